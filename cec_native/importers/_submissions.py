"""One algorithm's submission files: which competition they are of, and which problem each holds."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from .._datamodel._records import Case, number_of
from .._formatting import listed
from ..competitions import COMPETITIONS, Competition
from ..competitions._sample_files import has_samples
from ..competitions._submission_files import RunMatrix, comment_title, name_ending, rises
from ._options import ImportOptions
from ._reading import ProblemNumber, RawResults, Reading
from ._source_files import SAMPLED_DIM, SourceFile

_WITH_FILES = [competition for competition in COMPETITIONS.values() if competition.submission]
_FILES_PROBED = 3
_MOST_CHECKPOINTS = 200
_LAST_JOINED = 10
"""The last function whose number can be told from the digits that end an algorithm's name."""


def _dim(file: SourceFile) -> int:
    return file.name.dim or SAMPLED_DIM


def _shown(files: Sequence[SourceFile]) -> str:
    return files[0].shown if len(files) == 1 else f"{files[0].shown} and the files beside it"


def _length(file: SourceFile) -> int:
    """The longer side of a file's matrix, or 0 if it cannot be read."""
    try:
        return int(max(file.numbers[0].shape))
    except ValueError:
        return 0


def _spread(files: Sequence[SourceFile]) -> Sequence[SourceFile]:
    return files[:: len(files) // _FILES_PROBED + 1]


def _fit(files: Sequence[SourceFile], competition: Competition) -> tuple[float, ...]:
    """Score a few files as a competition's, with the weightiest sign first, or refuse them."""
    rules = competition.protocol
    assert competition.submission is not None
    matrices, faults = [], []
    for file in (probed := _spread(files)):
        checkpoints = rules.checkpoints(_dim(file))
        case = Case(f"{rules.suite}/", _dim(file), 0, checkpoints[-1], checkpoints)
        try:
            matrix = RunMatrix(file.shown, case, file.numbers[0])
            if not (rules.is_sampled and has_samples(_length(file), rules)):
                competition.submission.read([matrix], rules, is_ours=True)
            matrices.append(matrix)
        except ValueError as error:
            faults.append(error)
    if not matrices:
        raise faults[0]
    return (
        sum(not rises(matrix.values) for matrix in matrices) / len(probed),
        len(files),
        all(matrix.values.shape[1] == rules.runs for matrix in matrices),
        all(warning.code != "transposed" for matrix in matrices for warning in matrix.warnings),
    )


def fitting(files: Sequence[SourceFile]) -> list[Competition]:
    """Find the competitions whose files these are most like. If there is none, say why."""
    probed = _spread([file for file in files if _dim(file) == SAMPLED_DIM])
    is_sampled = any(not file.name.dim or _length(file) > _MOST_CHECKPOINTS for file in probed)
    fits, faults = [], []
    for competition in _WITH_FILES:
        rules = competition.protocol
        named = [
            f for f in files if _dim(f) in rules.dims and len(f.name.setting) == len(rules.switches)
        ]
        if named and rules.is_sampled == is_sampled:
            try:
                fits.append((_fit(named, competition), competition))
            except ValueError as error:
                faults.append(error)
    if not fits:
        outside = f"{files[0].shown} is outside every protocol, and so are the files beside it"
        raise ValueError(
            min(map(str, faults), key=lambda fault: "expected" in fault, default=outside)
        )
    if is_sampled:
        return [competition for _, competition in fits if competition.suite == fits[0][1].suite]
    best = max(fit for fit, _ in fits)
    return [competition for fit, competition in fits if fit == best]


def submission(
    name: str, files: Sequence[SourceFile], comment: str, options: ImportOptions
) -> RawResults:
    """Find out what a zip's name and `comment`, or else the files, say of their competition."""
    folder = Path(os.path.commonpath([os.path.abspath(file.folder) for file in files]))
    holder = next((path for path in folder.parents if path.is_file()), folder)
    stem = holder.name.lower().removesuffix(".zip")
    title, *declared = comment.splitlines() or [""]
    titled = [c for c in _WITH_FILES if title == comment_title(c.protocol)]
    ours = titled or [c for c in _WITH_FILES if stem.endswith(name_ending(c.protocol, True))]
    possible = ours or fitting(files)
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
    """Of two files of one problem, one may be a copy, or the workspace that the other came from."""
    texts = [file for file in (first, second) if not file.is_mat]
    if len(texts) == 1 and not is_sampled:
        return texts[0]
    if is_sampled and first.read() == second.read():
        return first
    raise ValueError(f"{first.shown} and {second.shown} are of one problem")


def _read(
    files: Sequence[SourceFile], is_ours: bool, declared: Sequence[str], reading: Reading
) -> None:
    competition = reading.competition
    rules = competition.protocol
    if competition.submission is None:
        raise ValueError(f"{files[0].shown} cannot be of {rules.title}, which has no such files")
    _check_names(files, reading)
    numbers = {f: ProblemNumber(_dim(f), f.name.number or 0, f.name.setting) for f in files}
    if not is_ours:
        reading.settle_numbering(numbers.values(), _shown(files))
    elif competition.renumbered:
        reading.numbering = "renumbered" if rules.is_sampled else "program"

    catalog, outside = reading.catalog(), []
    chosen: dict[Case, SourceFile] = {}
    for file in sorted(files, key=numbers.__getitem__):
        info = catalog[numbers[file].number, file.name.setting]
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

    matrices = []
    for case, file in chosen.items():
        values, summaries = file.numbers
        matrices.append(RunMatrix(file.shown, case, values))
        matrices[-1].note_summaries(summaries)
    with np.errstate(invalid="ignore"):
        competition.submission.read(matrices, rules, is_ours)
    [(usual, _)] = Counter(matrix.values.shape[1] for matrix in matrices).most_common(1)
    for matrix in matrices:
        if (runs := matrix.values.shape[1]) != usual and not declared:
            raise ValueError(f"{matrix.place} has {runs} runs, and other files {usual}")
        matrix.case = replace(matrix.case, runs=runs)
        reading.matrices[matrix.case.key] = matrix
    moment = "sample" if rules.is_sampled else "checkpoint"
    reading.layout = f"submission files with each run at each {moment}"
    reading.declared = declared
