"""Writes that a crash or a full disk cannot leave half done."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from . import check_file_name, replace, retry_if_locked, sync_folder


def atomic_write(path: Path, data: bytes) -> None:
    """Write a file so that afterwards it is either as it was or holds all of `data`."""
    check_file_name(path)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        replace(draft, path)
    except OSError as error:
        raise type(error)(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        retry_if_locked(lambda: draft.unlink(missing_ok=True))
    sync_folder(path.parent)


def atomic_append(path: Path, data: bytes) -> None:
    """Append to a file, or leave it as it was."""
    with retry_if_locked(lambda: path.open("ab", buffering=0)) as file:
        size = file.tell()
        try:
            while data:
                data = data[file.write(data) :]
            os.fsync(file.fileno())
        except BaseException:
            with contextlib.suppress(OSError):
                file.truncate(size)
            raise
