"""Which problems to check, and at which points."""

from __future__ import annotations

import os
import zlib
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, cast

import numpy as np

from .._core import Problem, data_folder, revisions
from ..competitions import competition
from ..problems import catalog, describe
from ..problems import problem as create
from ._tolerance import Floats

PathLike = str | os.PathLike[str]

_UNIFORM = 52
_NEAR = np.array([0, *np.logspace(-11, -1, 11)])  # distances, as shares of the box
_OUTSIDE = 8


class ProblemKey(NamedTuple):
    id: str
    dim: int


class Settings(NamedTuple):
    """How our side of a comparison is created."""

    mode: str = "exact"
    revision: str = "current"
    data_dir: PathLike | None = None

    def problem(self, case: ProblemKey) -> Problem:
        revision = self.revision if self.revision in revisions(case.id) else "current"
        data_dir = self.data_dir if data_folder(case.id) else None
        return create(*case, mode=self.mode, revision=revision, data_dir=data_dir)


class Selection:
    """The problems that a suite's or a problem's name stands for; all, without a name."""

    def __init__(self, name: str | None, dims: Sequence[int] | None) -> None:
        self.name, self.dims = name, None if dims is None else tuple(dims)
        try:
            self.entries = catalog(name)
        except ValueError:
            self.entries = [describe(str(name))]
        self._ids = {info.id for info in self.entries}

    def includes(self, case: ProblemKey) -> bool:
        wanted = self.dims is None or case.dim in self.dims
        return wanted and case.id in self._ids

    def cases(self) -> list[ProblemKey]:
        cases = []
        for info in self.entries:
            least, most = info.dim_range or (1, 0)
            dims = [d for d in self.dims or info.dims if d in info.dims or least <= d <= most]
            cases += [ProblemKey(info.id, dim) for dim in dims]
        if not cases:
            known = ", ".join(map(str, sorted({d for info in self.entries for d in info.dims})))
            raise ValueError(
                f"{self.name or 'the catalogue'} has no such dimension; it has {known}"
            )
        return cases


def probes(problem: Problem) -> Floats:
    """Points all over the box, and ever closer to the best known one or the centre.

    They are the same in every call. None lies on a face of the box but those of the best point,
    since implementations may fairly guard such a place as the logarithm of 0.
    """
    rng = _generator(problem)
    lower, upper = problem.lower, problem.upper
    anywhere = rng.uniform(lower, upper, (_UNIFORM + len(_NEAR), problem.dim))
    centre = (lower + upper) / 2 if problem.x_best is None else problem.x_best
    near = centre + _NEAR[:, None] * (anywhere[_UNIFORM:] - centre)
    for row, best in enumerate(namesakes_best_points(problem).values(), 1):
        anywhere[_UNIFORM - row] = best
    return np.vstack([anywhere[:_UNIFORM], near])


def namesakes_best_points(problem: Problem) -> dict[str, Floats]:
    """By suite, where the optimum moves if the program reads that suite's files instead."""
    points = {}
    if files := competition(problem.suite).program.files(problem.name, problem.dim):
        for suite, id in _readers(problem.dim)[files[0]].items():
            best = create(id, problem.dim).x_best
            if best is not None and not np.allclose(best, cast(Floats, problem.x_best)):
                points[suite] = best
    return points


@cache
def _readers(dim: int) -> dict[str, dict[str, str]]:
    """By the name of a shift's file, a problem of each suite that reads it."""
    readers: dict[str, dict[str, str]] = defaultdict(dict)
    for info in catalog():
        if dim in info.dims and (files := competition(info.suite).program.files(info.name, dim)):
            readers[files[0]].setdefault(info.suite, info.id)
    return readers


def edge_probes(problem: Problem) -> Floats:
    """The corners and points outside the box, where the organisers' programs are defined too."""
    lower, upper = problem.lower, problem.upper
    if problem.name in competition(problem.suite).program.undefined_outside:
        return np.array([lower, upper])
    margin = (upper - lower) / 4
    outside = _generator(problem).uniform(lower - margin, upper + margin, (_OUTSIDE, problem.dim))
    return np.vstack([lower, upper, outside])


def _generator(problem: Problem) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(f"{problem.id} {problem.dim}".encode()))
