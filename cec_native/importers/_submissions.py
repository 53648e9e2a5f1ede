"""One algorithm's submission files: which competition they are of, and which problem each holds."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case, number_of
from .._formatting import listed
from ..competitions import COMPETITIONS, Competition
from ..competitions._paired_files import PairedFiles
from ..competitions._sample_files import has_samples
from ..competitions._submission_files import (
    RunMatrix,
    WrongShape,
    comment_title,
    name_ending,
    rises,
)
from ..problems import catalog
from ._labels import mentions_a_statistic
from ._options import ImportOptions
from ._paired_submissions import paired_matrices
from ._reading import ProblemNumber, RawResults, Reading
from ._source_files import SAMPLED_DIM, SourceFile

_WITH_FILES = [competition for competition in COMPETITIONS.values() if competition.submission]
_FILES_PROBED = 3
_MOST_CHECKPOINTS = 200
_LAST_FUNCTION = 30
_LAST_JOINED = 10
"""It is the last function whose number can be told from the digits that end an algorithm's name."""


def _dim(file: SourceFile) -> int:
    return file.name.dim or SAMPLED_DIM


def _problem(file: SourceFile) -> ProblemNumber:
    return ProblemNumber(_dim(file), file.name.number or 0, file.name.setting)


def _shown(files: Sequence[SourceFile]) -> str:
    return files[0].shown if len(files) == 1 else f"{files[0].shown} and the files beside it"


def _share_in_protocol(numbers: set[int], dims: set[int]) -> float:
    """Return the greatest share of these dimensions that a competition with such functions has."""
    if max(numbers) > _LAST_FUNCTION:
        return 0.0
    return max(len(dims & set(c.protocol.dims)) for c in _WITH_FILES) / len(dims)


def settle_order(files: Sequence[SourceFile]) -> list[Diagnostic]:
    """Decide which of a name's two bare numbers is the dimension. The organisers put it last."""
    if not all(file.name.bare or file.name.joined for file in files):
        return []
    firsts, seconds = {file.name.number or 0 for file in files}, set(map(_dim, files))
    as_usual, swapped = _share_in_protocol(firsts, seconds), _share_in_protocol(seconds, firsts)
    if swapped > as_usual and as_usual <= 0.5:
        if files[0].name.joined:
            raise ValueError(
                f"{files[0].shown} may have the dimension first; give the order with --pattern"
            )
        for file in files:
            file.name = file.name._replace(number=file.name.dim, dim=file.name.number)
        message = "The files' names are read with the dimension first, as no other order fits."
    elif len(firsts | seconds) > 1 and (swapped > 0.5 or swapped == as_usual > 0):
        message = (
            "The files' names are read with the function first, but fit the other order too. If "
            "the dimension is first, import them with --pattern '{name}_{dim}_{problem}.*'."
        )
    else:
        return []
    return [Diagnostic("name-order", message)]


def _length(file: SourceFile) -> int:
    """Return the longer side of a file's matrix, or 0 if it cannot be read."""
    try:
        return int(max(file.numbers[0].shape))
    except ValueError:
        return 0


def _probed(files: Sequence[SourceFile]) -> Sequence[SourceFile]:
    return files[:: len(files) // _FILES_PROBED + 1]


def _are_sampled(files: Sequence[SourceFile]) -> bool:
    """Tell files of regular samples, which alone need no dimension in their names, by length."""
    probed = _probed([file for file in files if _dim(file) == SAMPLED_DIM])
    if any(_length(file) > _MOST_CHECKPOINTS for file in probed):
        return True
    for file in probed:
        if not file.name.dim and _length(file):
            raise ValueError(
                f"{file.shown} has no dimension in its name; put the files in a folder such as "
                "D10, and give --pattern 'D{dim}/{name}_{problem}.txt' or the like"
            )
    return not all(file.name.dim for file in probed)


class Likeness(NamedTuple):
    """These signs say how like a competition's some files are. The weightiest is first."""

    share_never_rising: float
    files_at_its_dimensions: int
    have_its_runs: bool
    are_upright: bool


def _likeness(files: Sequence[SourceFile], competition: Competition) -> Likeness:
    """Read a few files as a competition's, and raise the first fault if none can be so read."""
    rules = competition.protocol
    assert competition.submission is not None
    matrices, faults = [], []
    for file in (probed := _probed(files)):
        checkpoints = rules.checkpoints(_dim(file))
        case = Case(f"{rules.suite}/", _dim(file), 0, checkpoints[-1], checkpoints)
        try:
            matrix = RunMatrix(file.shown, case, file.numbers[0])
            if not (rules.is_sampled and has_samples(_length(file), rules)):
                competition.submission.read([matrix], rules, is_ours=False)
            matrices.append(matrix)
        except ValueError as error:
            faults.append(error)
    if not matrices:
        raise faults[0]
    return Likeness(
        sum(not rises(matrix.values) for matrix in matrices) / len(probed),
        len(files),
        all(matrix.values.shape[1] == rules.runs for matrix in matrices),
        all(warning.code != "transposed" for matrix in matrices for warning in matrix.warnings),
    )


def _why_none_fits(file: SourceFile, faults: Sequence[ValueError]) -> ValueError:
    """Choose the most telling of the faults that the competitions found with some files."""
    shapes = [fault for fault in faults if isinstance(fault, WrongShape)]
    if others := [fault for fault in faults if fault not in shapes]:
        return others[0]
    if not shapes:
        return ValueError(f"{file.shown} is outside every protocol, and so are the files beside it")
    expected = ", or ".join(dict.fromkeys(shape.expected for shape in shapes))
    matrix = shapes[0].matrix
    if 1 in matrix.values.shape:
        columns = "error" if matrix.values.shape[1] == 1 else "run..."
        expected += f". If these are final errors, import them with --columns {columns}"
    return WrongShape(matrix, expected)


def _has_its_own_dimensions(files: Sequence[SourceFile], competition: Competition) -> bool:
    """Tell whether each file has its function's one dimension, and some no other protocol's."""
    own = {(number_of(info.name), *info.dims) for info in catalog(competition.suite)}
    shared = {dim for other in _WITH_FILES for dim in other.protocol.dims}
    named = {(file.name.number, _dim(file)) for file in files}
    return named <= own and any(dim not in shared for _, dim in named)


def _likeliest(files: Sequence[SourceFile]) -> list[Competition]:
    """Find the competitions whose files these are most like. If there is none, say why."""
    if files[0].name.quantity:
        return [c for c in _WITH_FILES if isinstance(c.submission, PairedFiles)]
    unreadable = [c for c in _WITH_FILES if c.submission and c.submission.unreadable]
    if found := [c for c in unreadable if _has_its_own_dimensions(files, c)]:
        return found
    is_sampled = _are_sampled(files)
    fits, faults = [], []
    for competition in _WITH_FILES:
        rules = competition.protocol
        named = [
            f for f in files if _dim(f) in rules.dims and len(f.name.setting) == len(rules.switches)
        ]
        if named and rules.is_sampled == is_sampled:
            try:
                fits.append((_likeness(named, competition), competition))
            except ValueError as error:
                faults.append(error)
    if not fits:
        raise _why_none_fits(files[0], faults)
    best, first = max(fits, key=lambda fit: fit[0])
    if is_sampled:  # The length tells the suite, and nothing tells the year.
        return [competition for _, competition in fits if competition.suite == first.suite]
    return [competition for likeness, competition in fits if likeness == best]


def has_submission_shape(files: Sequence[SourceFile]) -> bool:
    """Tell whether these could be the submission files of some competition."""
    try:
        return bool(_likeliest(files))
    except ValueError:
        return False


def submission(
    name: str, files: Sequence[SourceFile], folder: str, options: ImportOptions
) -> RawResults:
    """Find out what their zip, the name of their `folder` or the files say of their competition."""
    archive = files[0].archive
    stem = (archive.name or folder).lower().removesuffix(".zip")
    title, *declared = archive.comment.splitlines() or [""]
    titled = [c for c in _WITH_FILES if title == comment_title(c.protocol)]
    ours = titled or [c for c in _WITH_FILES if stem.endswith(name_ending(c.protocol, True))]
    possible = ours or _likeliest(files)
    stated = ours or [c for c in possible if stem.endswith(name_ending(c.protocol, False))]
    # Only one competition has a file for every function but the withdrawn ones.
    numbers = {file.name.number for file in files}
    gapped = [c for c in possible if numbers == set(map(number_of, c.renumbered))]
    possible = stated or gapped or possible
    return RawResults(
        name,
        os.path.commonpath([file.folder for file in files]) or ".",
        _shown(files),
        options,
        partial(_read, files, bool(ours), declared if titled else []),
        suites=list(dict.fromkeys(competition.suite for competition in possible)),
        suite_is_stated=bool(stated),
        protocols=[c.name for c in possible if stated or c.protocol.is_sampled],
    )


def _check_names(files: Sequence[SourceFile], reading: Reading) -> None:
    rules, last = reading.competition.protocol, max(reading.catalog())[0]
    for file in files:
        name = file.name
        if len(name.setting) != len(rules.switches) or (name.joined and last > _LAST_JOINED):
            raise ValueError(
                f"{file.shown} is not named as {rules.title} needs, such as PSO_5_10.txt or, with "
                "a setting, PSO_(110)_5_10.txt; describe its name with --pattern"
            )
        if not 1 <= (name.number or 0) <= last:
            raise ValueError(
                f"{file.shown} names function {name.number}; {rules.title} has 1 to {last}"
            )


def _choose(first: SourceFile, second: SourceFile, is_sampled: bool) -> SourceFile:
    """Choose between two files of one problem, if one is a copy or the other's workspace."""
    texts = [file for file in (first, second) if not file.is_mat]
    if len(texts) == 1 and not is_sampled:
        return texts[0]
    if is_sampled and first.read() == second.read():
        return first
    raise ValueError(f"{first.shown} and {second.shown} are of one problem")


def _file_of_each_case(files: Sequence[SourceFile], reading: Reading) -> dict[Case, SourceFile]:
    """Choose a file for each problem and dimension of the protocol, and leave the others out."""
    rules, infos, outside = reading.competition.protocol, reading.catalog(), []
    chosen: dict[Case, SourceFile] = {}
    for file in sorted(files, key=_problem):
        info = infos[_problem(file).number, file.name.setting]
        if rules.includes(info.id, _dim(file)):
            case = reading.case(info, _dim(file))
            chosen[case] = _choose(chosen[case], file, rules.is_sampled) if case in chosen else file
        else:
            outside.append(f"{info.name} at D = {_dim(file)}")
    if not chosen:
        raise ValueError(
            f"{files[0].shown} is outside the {rules.title} protocol, as are all beside it"
        )
    if outside:
        problems = listed(outside).replace(", ", "; ")
        reading.warn("outside-protocol", f"Files outside the protocol are left out: {problems}.")
    used = set(chosen.values())
    reading.left_out += [file.inner for file in files if file not in used]
    return chosen


def _matrices(files: Sequence[SourceFile], is_ours: bool, reading: Reading) -> list[RunMatrix]:
    """Make a matrix of each file, where a problem has one file."""
    competition, rules = reading.competition, reading.competition.protocol
    _check_names(files, reading)
    if not is_ours:
        reading.settle_numbering(list(map(_problem, files)), _shown(files))
    elif competition.renumbered:
        reading.numbering = "renumbered" if rules.is_sampled else "program"

    matrices, quantity = [], "error" if is_ours and rules.error_targets else ""
    for case, file in _file_of_each_case(files, reading).items():
        values, summaries = file.numbers
        matrices.append(RunMatrix(file.shown, case, values, quantity=quantity))
        matrices[-1].note_summaries(summaries)
    return matrices


def _read(
    files: Sequence[SourceFile], is_ours: bool, declared: Sequence[str], reading: Reading
) -> None:
    """Fill a reading from the files. `declared` are the departures that our own zip lists."""
    competition, rules = reading.competition, reading.competition.protocol
    is_paired = isinstance(competition.submission, PairedFiles)
    if competition.submission is None or (files[0].name.quantity and not is_paired):
        raise ValueError(f"{files[0].shown} cannot be of {rules.title}, which has no such files")
    if competition.submission.unreadable:
        raise ValueError(f"{files[0].shown} {competition.submission.unreadable}")
    matrices = paired_matrices(files, reading) if is_paired else _matrices(files, is_ours, reading)
    with np.errstate(invalid="ignore"):
        competition.submission.read(matrices, rules, is_ours)
    [(usual, _)] = Counter(matrix.values.shape[1] for matrix in matrices).most_common(1)
    if usual == 1 and mentions_a_statistic(files[0].name.algorithm) and not reading.options.pattern:
        raise ValueError(
            f"{files[0].shown} has one column, and is named like a statistic of runs; move such "
            "files away, or import with --name or --pattern"
        )
    for matrix in matrices:
        if (runs := matrix.values.shape[1]) != usual and not declared:
            raise ValueError(f"{matrix.place} has {runs} runs, and other files {usual}")
        matrix.case = replace(matrix.case, runs=runs)
        reading.matrices[matrix.case.key] = matrix
    moment = "sample" if rules.is_sampled else "checkpoint"
    reading.layout = f"submission files with each run at each {moment}"
    if len(matrices[0].counts) == 1:
        reading.layout = "a pair of files with each run's final value"
    reading.declared = declared
