"""Results as one zip file, with the same two members as a folder."""

from __future__ import annotations

import lzma
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from .._system import check_file_name
from .._system._atomic_files import atomic_write
from .._system._zip_files import check_unpacked_size, zip_bytes
from ._encoding import JOURNAL_FILE, SETTINGS_FILE

_LARGEST_UNPACKED = 2**30


def write_archive(path: Path, head: bytes, journal: bytes) -> None:
    check_file_name(path)
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder; name a file, such as results.zip")
    path.parent.mkdir(parents=True, exist_ok=True)
    members = [(SETTINGS_FILE, head), (JOURNAL_FILE, journal)]
    atomic_write(path, zip_bytes(members, compression=zipfile.ZIP_BZIP2))


def settings_members(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if PurePosixPath(name).name == SETTINGS_FILE]


def read_archive(path: Path) -> tuple[bytes, bytes]:
    """Return the settings and the journal, from wherever in the zip they are."""
    if not zipfile.is_zipfile(path):
        raise ValueError(f"{path} is neither a results folder nor a whole zip file")
    try:
        with zipfile.ZipFile(path) as archive:
            heads = settings_members(archive)
            if len(heads) != 1:
                raise ValueError(f"{path} holds {len(heads)} files named {SETTINGS_FILE}, not one")
            journal = heads[0].removesuffix(SETTINGS_FILE) + JOURNAL_FILE
            if journal not in archive.namelist():
                raise ValueError(f"{path} has no {JOURNAL_FILE} beside its {SETTINGS_FILE}")
            members = archive.getinfo(heads[0]), archive.getinfo(journal)
            check_unpacked_size(str(path), members, _LARGEST_UNPACKED)
            return archive.read(heads[0]), archive.read(journal)
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError) as e:
        raise ValueError(f"{path} cannot be unpacked: {e}") from None
