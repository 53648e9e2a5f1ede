"""Results as one zip file, with the same two members as a folder."""

from __future__ import annotations

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from .._datamodel._records import Complexity, Failure, Machine, RunRecord, Settings
from .._system import check_file_name
from .._system._atomic_files import atomic_write
from ._encoding import JOURNAL_FILE, SETTINGS_FILE, Line, encode_line, encode_settings, stamp

_LARGEST_MEMBER = 2**30
_UNIX = 3


def write_archive(
    settings: Settings,
    machines: Iterable[Machine],
    entries: Iterable[RunRecord | Failure | Complexity],
    path: Path,
) -> None:
    stamps = {case.key: stamp(settings, case) for case in settings.cases}
    lines = [Line(machine, number=index) for index, machine in enumerate(machines)]
    lines += [
        Line(e, stamp(settings) if isinstance(e, Complexity) else stamps[e.problem, e.dim])
        for e in entries
    ]
    journal = b"".join(map(encode_line, lines))
    members = {SETTINGS_FILE: encode_settings(settings), JOURNAL_FILE: journal}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            member = zipfile.ZipInfo(name)  # with no date, so equal results give equal bytes
            member.create_system, member.external_attr = _UNIX, 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_BZIP2)
    check_file_name(path)
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder; name a file, such as results.zip")
    path.parent.mkdir(parents=True, exist_ok=True)
    atomic_write(path, buffer.getvalue())


def settings_members(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if PurePosixPath(name).name == SETTINGS_FILE]


def read_archive(path: Path) -> tuple[bytes, bytes]:
    """The settings and the journal, from wherever in the zip they are."""
    if not zipfile.is_zipfile(path):
        raise ValueError(f"{path} is neither a results folder nor a whole zip file")
    try:
        with zipfile.ZipFile(path) as archive:
            heads = settings_members(archive)
            if len(heads) != 1:
                raise ValueError(f"{path} holds {len(heads)} files named {SETTINGS_FILE}, not one")
            names = heads[0], heads[0].removesuffix(SETTINGS_FILE) + JOURNAL_FILE
            if names[1] not in archive.namelist():
                raise ValueError(f"{path} has no {JOURNAL_FILE} beside its {SETTINGS_FILE}")
            if any(archive.getinfo(name).file_size > _LARGEST_MEMBER for name in names):
                raise ValueError(f"{path} unpacks to over 1 GiB; unpack it and open the folder")
            return archive.read(names[0]), archive.read(names[1])
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError) as e:
        raise ValueError(f"{path} cannot be unpacked: {e}") from None
