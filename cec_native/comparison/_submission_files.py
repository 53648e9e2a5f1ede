"""Finding submission files in a folder or a zip, and reading each one."""

from __future__ import annotations

import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from .._datamodel._records import Floats
from ..competitions import COMPETITIONS, Competition
from ..results import holds_results
from ..textfiles import TRANSPOSED, read_table, summaries_note
from ._summary_columns import without_summaries

_MOST_MIB = 1
_MOST_MIB_IN_ALL = 64
_ROOM_FOR_SAMPLES = 16
"""How many times larger both limits are for files that may hold regular samples."""
_MOST_FILES = 5000
_DEEPEST = 3
_PROBLEM_DATA = "input_data"
"""The organisers' folder, which lies beside many entries' results. Its files are named alike."""

_TAIL = r"\.?[_ -]D?(?P<dim>\d{1,4})D?\.(txt|dat|csv|tsv)"
_FLAGS = re.IGNORECASE | re.ASCII | re.DOTALL
_NAMES = (
    re.compile(rf"((?P<name>.*)[_ -])?F?(?P<function>\d{{1,2}}){_TAIL}", _FLAGS),
    # As IMODE10_5.dat. There is no function 0, so a name that ends in a digit is no trouble.
    re.compile(rf"(?P<name>.+?)(?P<function>10|[1-9]){_TAIL}", _FLAGS),
)
# Only files of regular samples are named so. Their protocols have one dimension.
[SAMPLED_DIM] = {d for c in COMPETITIONS.values() if c.protocol.is_sampled for d in c.protocol.dims}
_SAMPLED_NAMES = tuple(
    re.compile(rf"((?P<name>.*?)[_ -])?{middle}\.(txt|dat|csv|tsv|mat)", _FLAGS)
    for middle in (
        r"CEC\d\d_C?SOP_F(?P<function>\d\d?)",
        r"F(?P<function>\d\d?)_Min_EV",
        r"CP(?P<function>\d\d?)",
        rf"D{SAMPLED_DIM}_[SF](?P<function>\d\d?)",
        rf"F#?(?P<function>\d\d?)_D#?{SAMPLED_DIM}",
    )
)
_SETTING = re.compile(r"(?P<name>.*?)[_ -]?\((?P<setting>[01]{3})\)", _FLAGS)


class FileName(NamedTuple):
    algorithm: str
    function: int
    dim: int
    setting: str = ""
    joined: bool = False
    """Whether nothing parts the algorithm from the function, which only 1 to 10 allow."""
    sampled: bool = False
    """Whether only files of regular samples are named so."""


class SubmissionFile(NamedTuple):
    shown: str
    """What messages call it."""
    folder: str
    name: FileName
    size: int
    read: Callable[[], bytes]
    """A field of entries is too large to hold at once."""


def parse_name(name: str) -> FileName | None:
    """
    >>> parse_name("j2020_10_5.txt")[:3], parse_name("DE_(110)_5_10.txt")[:4]
    (('j2020', 10, 5), ('DE', 5, 10, '110'))
    """
    for joined, pattern in enumerate(_NAMES):
        if not name.startswith(".") and (match := pattern.fullmatch(name)):
            algorithm, setting = (match["name"] or "").rstrip("_ "), ""
            if parts := _SETTING.fullmatch(algorithm):
                algorithm, setting = parts.groups()
            function, dim = int(match["function"]), int(match["dim"])
            return FileName(algorithm, function, dim, setting, bool(joined))
    for pattern in _SAMPLED_NAMES:
        if not name.startswith(".") and (match := pattern.fullmatch(name)):
            return FileName(match["name"] or "", int(match["function"]), SAMPLED_DIM, sampled=True)
    return None


def _checked_sizes(files: list[SubmissionFile]) -> list[SubmissionFile]:
    total = 0.0
    for file in files:
        room = _ROOM_FOR_SAMPLES if file.name.dim == SAMPLED_DIM else 1
        total += (share := file.size / 2**20 / room)
        if share > _MOST_MIB:
            raise ValueError(
                f"{file.shown} is over {_MOST_MIB * room} MiB, too large for a submission file"
            )
        if total > _MOST_MIB_IN_ALL:
            raise ValueError(
                f"with {file.shown}, the submission files are over the limit of "
                f"{_MOST_MIB_IN_ALL * room:,} MiB"
            )
    return files


def _check_count(source: Path, count: int) -> None:
    if count > _MOST_FILES:
        raise ValueError(
            f"{source} holds over {_MOST_FILES:,} files; name the entries' own folders"
        )


def _raise(error: OSError) -> None:
    raise error


def files_in_folder(root: Path) -> list[SubmissionFile]:
    files: list[SubmissionFile] = []
    seen = 0
    for folder, subfolders, names in os.walk(root, onerror=_raise):
        if holds_results(folder):
            subfolders.clear()
            continue
        deep = len(Path(folder).relative_to(root).parts) >= _DEEPEST
        wanted = (s for s in subfolders if not s.startswith(".") and s != _PROBLEM_DATA)
        subfolders[:] = [] if deep else sorted(wanted)
        seen += len(names) + len(subfolders)
        _check_count(root, seen)
        for path in (Path(folder, name) for name in sorted(names)):
            if (parsed := parse_name(path.name)) and path.is_file():
                size = path.stat().st_size
                files.append(SubmissionFile(str(path), folder, parsed, size, path.read_bytes))
    return _checked_sizes(files)


@contextmanager
def _unzipping(path: Path) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError) as error:
        # RuntimeError is a password, or a method of compression that zipfile lacks.
        raise ValueError(f"{path} is not a zip file that can be read: {error}") from None


def files_in_zip(path: Path) -> tuple[list[SubmissionFile], str]:
    """The files, and the zip's comment. The zip stays open for as long as they are kept."""
    with _unzipping(path):
        archive = zipfile.ZipFile(path)

    def read(member: zipfile.ZipInfo) -> bytes:
        with _unzipping(path):
            return archive.read(member)

    _check_count(path, len(archive.infolist()))
    files = []
    for member in archive.infolist():
        inner = PurePosixPath(member.filename.replace("\\", "/"))
        if (parsed := parse_name(inner.name)) and _PROBLEM_DATA not in inner.parts:
            shown, folder = f"{path}/{inner}", str(PurePosixPath(f"{path}/{inner.parent}"))
            files.append(
                SubmissionFile(shown, folder, parsed, member.file_size, partial(read, member))
            )
    return _checked_sizes(files), archive.comment.decode(errors="replace")


def rises(errors: Floats) -> bool:
    """Whether a run gets worse, as the best so far cannot."""
    return bool((errors[1:] > errors[:-1]).any())


class Matrix(NamedTuple):
    errors: Floats
    """A row for each checkpoint, and a column for each run."""
    evaluations: Floats | None
    """The last row, where that has each run's FEterm."""
    notes: list[str]
    """On how it was read."""
    violations: Floats | None = None
    """Sums. Beside them, `errors` holds the objective."""


def read_matrix(file: SubmissionFile, competition: Competition) -> Matrix:
    assert competition.submission is not None
    rules, counted = competition.protocol, competition.submission.ends_with_evaluations
    checkpoints = len(rules.checkpoints(file.name.dim))
    rows = checkpoints + counted
    notes: list[str] = []
    read = partial(read_table, file.read(), name=file.shown, rows=rows, of_runs=True)
    try:
        table = read(columns=rules.runs, notes=notes)
    except ValueError:
        table = read(notes=notes)

    def counts_checkpoints(table: Floats) -> bool:
        """Of the first column. No run's error rises at every step."""
        return bool(np.all(np.diff(table[:checkpoints, 0]) > 0))

    def runs_in(table: Floats, *more: str) -> Matrix:
        runs, summaries = without_summaries(table[:, int(counts_checkpoints(table)) :], rules.runs)
        said = [*notes, *more, *[summaries_note(summaries)] * bool(summaries)]
        return Matrix(runs[:checkpoints], runs[-1] if counted else None, said)

    with np.errstate(invalid="ignore"):
        if table.shape[1] == 1 and counts_checkpoints(table):
            raise ValueError(f"{file.shown}: holds checkpoints, and no runs")
        readings = [runs_in(table)]
        if table.shape[1] == rows:
            readings = [m for m in (*readings, runs_in(table.T, TRANSPOSED)) if not rises(m.errors)]
    if not readings:
        raise ValueError(
            f"{file.shown}: is square, and the errors fall neither down its columns nor along its "
            "rows, so its runs cannot be told from its checkpoints"
        )
    last = readings[0].evaluations
    if (
        last is not None
        and (odd := last[~(np.isfinite(last) & (last == np.abs(last).round()))]).size
    ):
        raise ValueError(
            f"{file.shown}: its last row holds {odd[0]:g}, where {rules.title} has each run's "
            "number of evaluations (FEterm)"
        )
    return readings[0]
