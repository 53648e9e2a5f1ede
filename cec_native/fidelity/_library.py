"""Checking a shared library that was built from the organisers' sources."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from .._core import Problem
from ..competitions import competition
from ..errors import DataError
from ..reference._folders import find_folder
from ._child import Crash, RemoteLibrary
from ._findings import Finding
from ._judging import judge
from ._known_causes import agrees
from ._probes import PathLike, ProblemKey, Selection, Settings, edge_probes, probes
from ._tolerance import PointValues


def _ours(case: ProblemKey, settings: Settings, their_folder: Path | None) -> Problem:
    """With our own numbers where we have them, so that the library's data is checked too."""
    try:
        return settings._replace(data_dir=None).problem(case)
    except DataError:
        return settings._replace(data_dir=their_folder).problem(case)


def _check(
    library: RemoteLibrary, case: ProblemKey, settings: Settings, folder: Path | None
) -> Finding:
    problem = _ours(case, settings, folder)
    x = np.vstack([probes(problem), edge_probes(problem)])
    try:
        sample = PointValues(x, *library.evaluate(case, x))
    except Crash as crash:
        return Finding(*case, "failed", note=str(crash))
    finding = judge(problem, sample)
    if finding.verdict == "different" and folder is not None:
        on_its_data = settings._replace(data_dir=folder).problem(case)
        if agrees(on_its_data, sample):
            owner = competition(problem.suite).program.other_data.get((problem.name, case.dim))
            known = f", as {owner} does" if owner else ""
            note = f"the formula agrees, but {folder.name} holds other numbers{known}"
            return finding._replace(note=note)
    return finding


def check_library(path: PathLike, selection: Selection, settings: Settings) -> Iterator[Finding]:
    data_dir = None if settings.data_dir is None else Path(settings.data_dir)
    with closing(RemoteLibrary(path, data_dir)) as library:
        try:
            ids = library.ids()
        except Crash as crash:
            raise OSError(f"cannot load {path}: {crash}") from None
        suites = dict.fromkeys(id.partition("/")[0] for id in ids)
        cases = [case for case in selection.cases() if case.id.partition("/")[0] in suites]
        if not cases:
            raise ValueError(f"{path} has {', '.join(suites)}, and none of the chosen problems")
        for case in cases:
            if case.id not in ids:
                yield Finding(*case, "skipped", note="the library does not have it")
                continue
            try:
                folder = find_folder(Path(path), case.id, data_dir, Path.cwd())
                yield _check(library, case, settings, folder)
            except DataError as error:
                yield Finding(*case, "skipped", note=str(error))
