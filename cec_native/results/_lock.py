"""One writer to a folder at a time."""

from __future__ import annotations

import os
import threading
from pathlib import Path

from .._system import close_and_remove, is_still_at, lock

_LOCK_FILE = ".lock"
_LOCKED_BYTE = 2**30  # It is far past the file's end, so the folder can be copied meanwhile.

# The lock may belong to the whole process, and then does not keep out its own threads.
_held: set[tuple[int, Path]] = set()
_guard = threading.Lock()


class FolderLock:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._file = folder.resolve() / _LOCK_FILE
        self._owner = os.getpid(), self._file
        self._descriptor: int | None = None

    def _is_held(self) -> bool:
        return self._descriptor is not None and is_still_at(self._descriptor, self._file)

    def hold(self) -> None:
        """Take the lock, or take it again if its file has been removed."""
        with _guard:
            while not self._is_held():
                self._let_go()
                self._take()

    def _take(self) -> None:
        busy = OSError(f"another experiment is writing to {self._folder} now")
        if self._owner in _held:
            raise busy
        self._file.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(self._file, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            lock(descriptor, _LOCKED_BYTE)
        except OSError as error:
            os.close(descriptor)
            if isinstance(error, BlockingIOError | PermissionError):
                raise busy from None
            message = f"the file system of {self._folder} has no locks ({error.strerror})"
            raise OSError(message) from None
        self._descriptor = descriptor
        _held.add(self._owner)

    def _let_go(self, *, remove: bool = False) -> None:
        if (descriptor := self._descriptor) is not None:
            self._descriptor = None
            _held.remove(self._owner)
            if remove:
                close_and_remove(descriptor, self._file)
            else:
                os.close(descriptor)

    def close(self) -> None:
        with _guard:
            self._let_go(remove=self._is_held())
