"""Installing CEC 2017's numbers, which state no licence and so are not shipped."""

from __future__ import annotations

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from .._core import data_home
from .._datamodel._records import Floats
from .._system import replace
from .._system._atomic_files import atomic_write
from ..errors import DataError
from ..problems import catalog
from ._organisers_files import SUITE, download, is_intact, known_checksums, read

__all__ = ["DataStatus", "install", "status"]


class DataStatus(NamedTuple):
    """Whether a suite's numbers are at hand, and where."""

    suite: str
    state: Literal["built in", "installed", "not installed", "damaged"]
    folder: Path | None = None
    """The folder in which the numbers are, or would be, installed."""
    damaged: tuple[str, ...] = ()
    """The files that are missing or hold other numbers."""


def install(suite: str, source: str | os.PathLike[str] | None = None) -> Path:
    """Check a suite's numbers, store them in the user's data folder, and return their folder.

    ``source`` is the organisers' zip archive, or a folder that it was unpacked into. Without one
    the archive is downloaded, unless the numbers are installed already. Nothing is stored until
    every file has passed its checksum, and a failure leaves an earlier installation as it was.
    """
    if catalog(suite)[0].suite != SUITE:
        raise ValueError(f"{suite} is built in; only {SUITE} has numbers to install")
    if source is not None:
        _store(read(Path(source)))
    elif _installed().state != "installed":
        _store(download())
    return _folder()


def status() -> list[DataStatus]:
    """Say where each suite's numbers are. Installed files are checked against their checksums.

    >>> status()[0].state
    'built in'
    """
    suites = dict.fromkeys(info.suite for info in catalog())
    return [_installed() if name == SUITE else DataStatus(name, "built in") for name in suites]


def _folder() -> Path:
    return Path(data_home(), SUITE)


def _installed() -> DataStatus:
    folder, names = _folder(), list(known_checksums())
    if not any((folder / name).exists() for name in names):
        return DataStatus(SUITE, "not installed", folder)
    damaged = tuple(name for name in names if not is_intact(folder / name))
    return DataStatus(SUITE, "damaged" if damaged else "installed", folder, damaged)


def _store(files: dict[str, Floats]) -> None:
    folder = _folder()
    # tempfile is not used, since the files could take its private permissions with them.
    staged = (folder if folder.is_dir() else folder.parent) / f".installing-{uuid.uuid4().hex[:8]}"
    try:
        staged.mkdir(parents=True)
        for name, numbers in files.items():
            text = "".join(" ".join(map(repr, row)) + "\n" for row in numbers.tolist())
            atomic_write(staged / name, text.encode())
        if not folder.exists():
            with suppress(OSError):  # Another installation has just made it.
                replace(staged, folder)
                return
        # Every installation holds the same numbers, so a reader may meet any mixture of files.
        for name in files:
            replace(staged / name, folder / name)
    except OSError as error:
        raise DataError(
            f"cannot store the numbers in {folder}: {error.strerror or error}; "
            "CEC_NATIVE_DATA can name another folder"
        ) from None
    finally:
        shutil.rmtree(staged, ignore_errors=True)
