"""The problems that a check covers, and the points at which it probes them."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple, cast

import numpy as np

from .._core import Problem, data_folder, revisions
from .._datamodel._records import Floats
from .._problem_source import ProblemOptions
from .._validation import dimension_list
from ..competitions import competition
from ..problems import ProblemInfo, catalog, describe
from ..problems import problem as create

_UNIFORM = 52
_NEAR = np.array([0, *np.logspace(-11, -1, 11)])  # These distances are shares of the box.
_OUTSIDE = 8
_WHOLE = 8


class ProblemKey(NamedTuple):
    id: str
    dim: int


def our_problem(key: ProblemKey, options: ProblemOptions) -> Problem:
    """Create our side of a comparison, without noise or the options that its suite lacks."""
    revision = options.revision if options.revision in revisions(key.id) else "current"
    data_dir = options.data_dir if data_folder(key.id) else None
    return create(*key, mode=options.mode, revision=revision, data_dir=data_dir, noise=False)


class Selection:
    """The problems that a suite's or a problem's name stands for. No name stands for all."""

    def __init__(self, name: str | None, dims: int | Iterable[int] | None) -> None:
        self.name = name
        self.dims = None if dims is None else dimension_list(dims)
        try:
            self.entries = catalog(name)
        except ValueError:
            self.entries = [describe(str(name))]
        self._ids = {info.id for info in self.entries}

    def includes(self, key: ProblemKey) -> bool:
        return key.id in self._ids and (self.dims is None or key.dim in self.dims)

    def cases(self) -> list[ProblemKey]:
        """List each problem at each of its chosen dimensions, or refuse if there is none."""
        keys = [ProblemKey(info.id, dim) for info in self.entries for dim in self._dims_of(info)]
        if not keys:
            dims = ", ".join(map(str, sorted({d for info in self.entries for d in info.dims})))
            raise ValueError(f"{self.name or 'the catalogue'} has no such dimension; it has {dims}")
        return keys

    def _dims_of(self, info: ProblemInfo) -> list[int]:
        least, most = info.dim_range or (1, 0)
        return [dim for dim in self.dims or info.dims if dim in info.dims or least <= dim <= most]


def probes(problem: Problem) -> Floats:
    """Return points all over the box, and ever closer to the best known point or the centre.

    They are the same in every call. None lies on a face of the box but those of the best point,
    since implementations may fairly guard such a place as the logarithm of 0. The first few are
    whole in the variables that the problem rounds, to show an implementation that does not.
    """
    lower, upper = problem.lower, problem.upper
    anywhere = _generator(problem).uniform(lower, upper, (_UNIFORM + len(_NEAR), problem.dim))
    for i in describe(problem.id).rounded:
        anywhere[:_WHOLE, i] = anywhere[:_WHOLE, i].round().clip(np.ceil(lower[i]), upper[i])
    centre = (lower + upper) / 2 if problem.x_best is None else problem.x_best
    if not np.isfinite(np.hstack(problem.evaluate(centre))).all():
        centre = anywhere[_UNIFORM]  # A pole may fairly be NaN there and infinite here.
    near = centre + _NEAR[:, None] * (anywhere[_UNIFORM:] - centre)
    for row, best in enumerate(optima_under_other_data(problem).values(), 1):
        anywhere[_UNIFORM - row] = best
    return np.vstack([anywhere[:_UNIFORM], near])


def edge_probes(problem: Problem) -> Floats:
    """Return two corners, and points outside the box if the organisers' program allows them."""
    lower, upper = problem.lower, problem.upper
    if problem.name in competition(problem.suite).program.undefined_outside:
        return np.array([lower, upper])
    margin = (upper - lower) / 4
    outside = _generator(problem).uniform(lower - margin, upper + margin, (_OUTSIDE, problem.dim))
    return np.vstack([lower, upper, outside])


def _generator(problem: Problem) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(f"{problem.id} {problem.dim}".encode()))


def optima_under_other_data(problem: Problem) -> dict[str, Floats]:
    """Map each other suite to where the optimum moves if a program reads that suite's files."""
    points = {}
    if files := competition(problem.suite).program.files(problem.name, problem.dim):
        for suite, id in _problems_by_shift_file(problem.dim)[files[0]].items():
            best = create(id, problem.dim).x_best
            if best is not None and not np.allclose(best, cast(Floats, problem.x_best)):
                points[suite] = best
    return points


@cache
def _problems_by_shift_file(dim: int) -> dict[str, dict[str, str]]:
    """Map the name of each shift file to the first problem of each suite that reads it."""
    problems: dict[str, dict[str, str]] = defaultdict(dict)
    for info in catalog():
        if dim in info.dims and (files := competition(info.suite).program.files(info.name, dim)):
            problems[files[0]].setdefault(info.suite, info.id)
    return problems
