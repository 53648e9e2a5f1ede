"""The data folders that the organisers' programs read from the working directory."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from .._core import Problem, data_folder, data_home
from .._system import scans_long_doubles, show_folder_as, working_in
from ..competitions import competition
from ..errors import DataError


class _DataAccess(NamedTuple):
    """How a library reads its data, as far as the strings in its file show."""

    folders: frozenset[str]
    """The folders that it opens in the working directory, and crashes without."""
    misreads: bool
    """Whether it scans doubles as long doubles, and these are another type."""


def _data_access(library: Path) -> _DataAccess:
    status = library.stat()
    return _scan_library(library, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=16)
def _scan_library(library: Path, *version: int) -> _DataAccess:
    content = library.read_bytes()
    folders = set()
    for match in re.finditer(rb"(input_data|inputData)/(?:shift_data_%d|M_%d|M_D%d)", content):
        before = content[max(0, match.start() - 3) : match.start()]
        if not before.removesuffix(b"./").endswith((b"/", b".")):
            folders.add(match[1].decode())
    only_long_format = b"\0%Lf\0" in content and b"%lf" not in content
    return _DataAccess(frozenset(folders), only_long_format and scans_long_doubles(content))


def check_files(library: Path, ours: Problem, folder: Path) -> None:
    """Refuse what would crash the library, though our own problem can be made from the folder."""
    access = _data_access(library)
    if not access.folders:
        return
    if access.misreads:
        raise ValueError(
            f"{library.name} reads its numbers with %Lf, which on this platform loads rubbish and "
            "overruns its arrays; change %Lf to %lf in its source"
        )
    for name in competition(ours.suite).program.files(ours.name, ours.dim):
        if not (folder / name).is_file():
            raise DataError(f"{library.name} opens {name} for {ours.id}, but {folder} lacks it")


def find_folder(library: Path, id: str, data_dir: Path | None, start: Path) -> Path | None:
    """Return the folder from which the library is to read a problem's files, if it needs one."""
    name = data_folder(id)
    if name is None:
        return None
    if data_dir is not None:
        return data_dir / name if (data_dir / name).is_dir() else data_dir
    if (start / name).is_dir():
        return start / name
    if name not in _data_access(library).folders:
        return None
    for folder in (library.parent / name, Path(data_home(), id.partition("/")[0])):
        if folder.is_dir():
            return folder
    raise DataError(
        f"{library.name} reads the organisers' folder {name}, which is neither in the working "
        "directory nor beside it; name the folder with --data-dir or data_dir"
    )


@contextmanager
def working_beside(folder: Path, id: str, dim: int) -> Iterator[None]:
    """Work, for a moment, in a directory where the folder has the name that the program opens."""
    name = data_folder(id) or ""
    with ExitStack() as stack:
        parent = folder.parent
        if folder.name != name:
            # A program may leave a file open, which Windows then cannot delete.
            scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            parent = Path(stack.enter_context(scratch))
            show_folder_as(parent / name, folder, partial(_is_needed_at, dim))
        with working_in(parent):
            yield


def _is_needed_at(dim: int, file: str) -> bool:
    stated = re.search(r"_D(\d+)", file)
    return file.lower().endswith(".txt") and (stated is None or int(stated[1]) == dim)
