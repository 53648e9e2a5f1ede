"""Checking a shared library, which runs in a child process so that its crash can be reported."""

from __future__ import annotations

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._datamodel._records import Floats
from .._problem_source import ProblemOptions
from .._system import Connection, crash_of, crash_quietly
from .._system._child_process import Child
from ..competitions import competition
from ..errors import DataError
from ..reference import load
from ..reference._data_folders import find_folder
from ._known_causes import agrees
from ._probes import ProblemKey, Selection, edge_probes, our_problem, probes
from ._tolerance import PointValues
from ._verdicts import Finding, judge

TIMEOUT = 30.0  # These seconds are for work that takes milliseconds.


class _Crash(Exception):
    """The library ended or hung its process."""


class RemoteLibrary:
    """A library in a child process, which starts on first use and again after a crash."""

    def __init__(self, path: Path, data_dir: Path | None) -> None:
        self.path, self.data_dir = path, data_dir
        self._child: Child | None = None

    def ids(self) -> list[str]:
        return list(self._ask(None, None))

    def evaluate(self, key: ProblemKey, x: Floats) -> PointValues:
        return PointValues(x, *self._ask(key, x))

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def _ask(self, key: ProblemKey | None, x: Floats | None) -> Any:
        child = self._child = self._child or Child(_serve, capture_output=True)
        child.send((self.path, self.data_dir, key, x))
        try:
            answer = child.receive(TIMEOUT)
        except TimeoutError:
            ending = f"gave no answer in {TIMEOUT:g} s"
        except EOFError:
            status = child.status()
            crash = crash_of(status)
            ending = f"crashed ({crash[1]})" if crash else f"exited ({status})"
        else:
            if isinstance(answer, Exception):
                raise answer
            return answer
        if last_line := child.last_line():
            ending += f" after printing {last_line!r}"
        self.close()
        raise _Crash(f"the library {ending}")


def _serve(parent: Connection, notes: int) -> None:
    crash_quietly()
    library = None
    while True:
        path, data_dir, key, x = parent.recv()
        try:
            library = library or load(path, data_dir=data_dir)
            answer: Any = tuple(library.problem(*key).evaluate(x)) if key else library.ids
        except (ValueError, OSError) as error:
            answer = error
        parent.send(answer)


def check_library(path: Path, selection: Selection, options: ProblemOptions) -> list[Finding]:
    data_dir = None if options.data_dir is None else Path(options.data_dir)
    with closing(RemoteLibrary(path, data_dir)) as library:
        try:
            ids = library.ids()
        except _Crash as crash:
            raise OSError(f"cannot load {path}: {crash}") from None
        suites = dict.fromkeys(id.partition("/")[0] for id in ids)
        keys = [key for key in selection.cases() if key.id.partition("/")[0] in suites]
        if not keys:
            raise ValueError(f"{path} has {', '.join(suites)}, and none of the chosen problems")
        findings = []
        for key in keys:
            try:
                if key.id not in ids:
                    raise DataError("the library does not have it")
                findings.append(_check(library, key, options))
            except DataError as error:
                findings.append(Finding(*key, "skipped", note=str(error)))
            except _Crash as crash:
                findings.append(Finding(*key, "failed", note=str(crash)))
    return findings


def _check(library: RemoteLibrary, key: ProblemKey, options: ProblemOptions) -> Finding:
    folder = find_folder(library.path, key.id, library.data_dir, Path.cwd())
    with_its_data = replace(options, data_dir=folder)
    try:
        # Our own numbers come first, so that the library's data is checked too.
        problem = our_problem(key, replace(options, data_dir=None))
    except DataError:
        problem = our_problem(key, with_its_data)
    theirs = library.evaluate(key, np.vstack([probes(problem), edge_probes(problem)]))
    finding = judge(problem, theirs)
    if finding.verdict != "different" or folder is None:
        return finding
    if agrees(our_problem(key, with_its_data), theirs):
        note = f"the formula agrees, but {folder.name} holds other numbers"
        if owner := competition(problem.suite).program.other_data.get((problem.name, key.dim)):
            note += f", as {owner} does"
        return finding._replace(note=note)
    return finding
