"""Noting the files that runs read and the modules that they load, through Python's audit hooks."""

from __future__ import annotations

import importlib.util
import os
import sys
import time
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from ._algorithm import digest
from ._source_code import file_digest, is_users_file

_EVENTS = frozenset({"open", "import", "os.rename", "ctypes.dlopen"})
_WRITING = os.O_WRONLY | os.O_RDWR
_NOT_THE_ALGORITHM = ("linecache", "tokenize", file_digest.__module__)
"""These read the source for a warning or a traceback, and the last for a digest."""
_MOST_REMEMBERED = 100
_LIBRARIES_CACHES = os.path.expanduser(os.path.join("~", ".cache", ""))

_watching: list[Inputs] = []


class WatchList(NamedTuple):
    """The inputs and output paths that an algorithm's code names, known before it runs."""

    code_folder: str
    """The folder from which the user's code is imported."""
    inputs: Set[str]
    """The environment variables and the optional files that it names, as in `Inputs`."""
    paths: Mapping[str, str]
    """The values of those parts of the code that may be the path of a file or a folder."""


class Inputs:
    """Collects the digests of what the algorithm reads while it runs in a ``with`` block.

    An input's name is ``$NAME`` for an environment variable, ``./NAME`` for a file that was opened
    from the working directory, and otherwise a path from the folder of the user's code.
    A part of the code that only says where the algorithm writes gets an empty digest.
    """

    def __init__(self, watch_list: WatchList) -> None:
        self._code_folder, self._paths = watch_list.code_folder, watch_list.paths
        self._working_directory = os.getcwd()
        self.written: set[str] = set()
        """The full paths of the files that the algorithm has written."""
        self._read = self.look_up(watch_list.inputs)
        self._most = len(self._read) + _MOST_REMEMBERED
        self._started = 0
        # A file is read again only if its time or its size has changed.
        self._digest = cache(lambda path, *_: file_digest(path))

    def __enter__(self) -> None:
        _install_hook()
        self._started = time.time_ns()
        _watching.append(self)

    def __exit__(self, *_: object) -> None:
        _watching.remove(self)

    def collect(self) -> dict[str, str]:
        """Return what has been read. That of earlier runs counts too, as it may have been kept."""
        found = dict(self._read)
        while len(self._read) > self._most:
            self._read.popitem()
        return found

    def look_up(self, names: Iterable[str]) -> dict[str, str]:
        """Return the present digests of those parts of a version that name an input."""
        found = {}
        for name in names:
            folder = self._working_directory if name.startswith("./") else self._code_folder
            path = os.path.normpath(os.path.join(folder, name))
            if name.startswith("$"):
                found[name] = digest(repr(os.environ.get(name.removeprefix("$"))))
            elif name.startswith("./") or os.path.isfile(path):
                found[name] = file_digest(path)
        return found

    def note(self, path: str, is_written: bool) -> None:
        """Note a file that is being opened. One that the algorithm writes is no input."""
        full_path = os.path.abspath(path)
        if full_path in self.written or not is_users_file(full_path):
            return
        if not os.path.isabs(path):
            name = "./" + relative_path(full_path, self._working_directory)
        elif _LIBRARIES_CACHES in path and _LIBRARIES_CACHES not in self._code_folder:
            return
        else:
            name = relative_path(path, self._code_folder)
        status = os.stat(path) if os.path.isfile(path) else None
        # A file that is newer than the run was written by compiled code or by a child process.
        is_new = status is not None and self._started < status.st_mtime_ns <= time.time_ns()
        if is_written or (is_new and name not in self._read):
            self._note_output(name, full_path)
        elif status is None:
            self._read[name] = "absent"
        else:
            self._read[name] = self._digest(full_path, status.st_mtime_ns, status.st_size)

    def _note_output(self, name: str, full_path: str) -> None:
        self.written.add(full_path)
        self._read.pop(name, None)
        for part, text in self._paths.items():
            # A bare word may be a setting that also names a folder.
            place = os.path.abspath(text)
            is_folder = os.path.dirname(text) and full_path.startswith(place + os.sep)
            if is_folder or place == full_path:
                self._read[part] = ""


def relative_path(path: str, folder: str) -> str:
    """Return the way from a folder to a file, or only the file's name if it is on another drive."""
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:
        return os.path.basename(path)


@cache
def _install_hook() -> None:
    """Install the hook once, since Python cannot remove one."""
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _EVENTS or not _watching:
        return
    # An error here would be raised in the algorithm.
    with suppress(OSError, TypeError, ValueError):
        if sys._getframe(1).f_globals.get("__name__") in _NOT_THE_ALGORITHM:
            return
        path = os.fsdecode(arguments[1 if event in ("import", "os.rename") else 0])
        is_written = event == "os.rename" or (event == "open" and bool(arguments[2] & _WRITING))
        if ".pyc" in os.path.basename(path) or "__pycache__" in path:
            # Bytecode counts as its source. Any other file there gives ValueError.
            path, is_written = importlib.util.source_from_cache(path), False
        for inputs in _watching:
            inputs.note(path, is_written)
