"""The known reasons why an implementation differs. Each is tested on the values, not assumed."""

from __future__ import annotations

from functools import cache

import numpy as np

from .._core import Problem, revisions
from .._datamodel._records import number_of
from ..competitions import competition
from ..evaluation import EQUALITY_TOLERANCE
from ..problems import ProblemInfo, catalog
from ..problems import problem as create
from ._probes import namesakes_best_points
from ._tolerance import Expected, Floats, PointValues, distance, expect

_FEWEST_DIGITS, _MOST_DIGITS = 5, 13


def quantities(problem: Problem) -> list[str]:
    g = [f"g{i + 1}" for i in range(problem.n_ineq)]
    return ["f", *g, *(f"h{i + 1}" for i in range(problem.n_eq))]


def line_up(problem: Problem, sample: PointValues) -> tuple[list[int], Floats, bool]:
    """Which of our columns the sample has, its values for them, and whether its counts are ours."""
    columns, parts, counts_fit = [0], [sample.f], True
    places = (1, problem.n_ineq), (1 + problem.n_ineq, problem.n_eq)
    for part, (first, count) in zip((sample.g, sample.h), places, strict=True):
        # The organisers' CEC 2017 programs give one 0 in place of no constraint.
        if part is None or (count == 0 and part.shape[1] == 1 and not part.any()):
            continue
        if part.shape[1] == count:
            columns += range(first, first + count)
            parts.append(part)
        else:
            counts_fit = False
    return columns, np.column_stack(parts), counts_fit


def agrees(problem: Problem, sample: PointValues, digits: int | None = None) -> bool:
    expected = expect(problem, sample.x, digits)
    columns, theirs, counts_fit = line_up(problem, sample)
    return counts_fit and all(map(expected.admits, columns, theirs.T))


def explain(problem: Problem, sample: PointValues, expected: Expected) -> str:
    if whole := _other_revision(problem, sample) or _lost_digits(problem, sample):
        return whole
    causes = [] if expected.admits(0, sample.f) else [_objective(problem, sample, expected)]
    causes += _first_row_only(problem, sample, expected) or _constraints(problem, sample, expected)
    return "; ".join(filter(None, causes))


def _other_revision(problem: Problem, sample: PointValues) -> str:
    for other in set(revisions(problem.id)) - {problem.revision}:
        twin = create(problem.id, problem.dim, revision=other, data_dir=problem.data_dir)
        if agrees(twin, sample):
            return f"it is the {other} revision of {competition(problem.suite).protocol.title}"
    return ""


def _lost_digits(problem: Problem, sample: PointValues) -> str:
    def holds_all(values: Floats, digits: int) -> bool:
        return all(float(f"{value:.{digits}g}") == value for value in values.tolist())

    # Long values at short points show that the points lost nothing, and the other way round.
    for part in (sample.f, sample.x):
        values = part[np.isfinite(part)][:1000]
        for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1):
            if holds_all(values, digits) and agrees(problem, sample, digits):
                return f"the numbers have only {digits} digits, and agree that far; save 17"
    with np.errstate(over="ignore"):
        single = np.array_equal(sample.f.astype(np.float32), sample.f, equal_nan=True)
    return "it is in single precision" if single and agrees(problem, sample, 7) else ""


def _objective(problem: Problem, sample: PointValues, expected: Expected) -> str:
    if expected.admits(0, -sample.f):
        return "the objective has the other sign"
    program = competition(problem.suite).program
    if problem.name in program.other_objectives:
        objective, text = program.other_objectives[problem.name]
        if np.all(distance(objective(sample.x), sample.f) <= expected.slack[:, 0]):
            return f"it has {text}"
    if problem.f_best and expected.admits(0, sample.f + problem.f_best):
        return f"the objective is an error: it leaves out the optimum, {problem.f_best:g}"
    if offset := _offset(expected, sample.f):
        return _other_optimum(problem, offset)
    best = problem.f_best or 0
    for text, shows in program.symptoms.get(problem.name, {}).items():
        if shows(expected.values[:, 0] - best, sample.f - best, problem.dim):
            return text
    if mixup := _other_problem(problem, sample) or _other_suites_data(problem, sample):
        return mixup
    if owner := program.other_data.get((problem.name, problem.dim)):
        return f"it may use the data of {owner}, which differs here"
    return ""


def _offset(expected: Expected, f: Floats) -> float | None:
    """The constant by which f exceeds ours, if there is one and the points can tell."""
    if expected.admits(0, f):
        return 0.0
    ours, slack = expected.values[:, 0], expected.slack[:, 0]
    sharpest = np.argmin(np.where(np.isfinite(ours), slack, np.inf))
    gap = float(f[sharpest]) - float(ours[sharpest])
    telling = np.isfinite(ours) & (100 * slack < abs(gap))
    if np.isfinite(gap) and len(np.unique(ours[telling])) > 2:
        for offset in (float(f"{gap:.6g}"), gap):
            if expected.admits(0, f - offset):
                return offset
    return None


def _other_optimum(problem: Problem, offset: float) -> str:
    if problem.f_best is None:
        return f"the objective is ours {'plus' if offset > 0 else 'less'} {abs(offset):.10g}"
    return f"it has another optimum value ({problem.f_best + offset:.10g}, not {problem.f_best:g})"


@cache
def _unconstrained(dim: int) -> list[ProblemInfo]:
    return [info for info in catalog() if dim in info.dims and not info.n_ineq + info.n_eq]


def _other_problem(problem: Problem, sample: PointValues) -> str:
    """Another of its suite, or one of its number in another suite, with any optimum value."""
    if problem.n_ineq + problem.n_eq:
        return ""
    matches = []
    for info in _unconstrained(problem.dim):
        related = info.suite == problem.suite or number_of(info.name) == number_of(problem.name)
        if not related or info.id == problem.id:
            continue
        other = create(info.id, problem.dim)
        # A few points rule out nearly all, at a small part of the cost.
        with np.errstate(invalid="ignore"):
            gaps = sample.f[-3:] - other(sample.x[-3:])
            if np.ptp(gaps) > 1e-3 * np.abs(sample.f[-3:]).max() + 1e-6:
                continue
        if (offset := _offset(expect(other, sample.x), sample.f)) is not None:
            matches.append((other, offset))
    if not matches:
        return ""
    other, offset = min(matches, key=lambda m: (m[0].suite != problem.suite, m[1] != 0))
    text = f"it is our {other.id}" + (f" with {offset:+.10g} added" if offset else "")
    why = competition(problem.suite).program.mixups.get((problem.name, other.name))
    return f"{text}: {why}" if why and other.suite == problem.suite else text


def _other_suites_data(problem: Problem, sample: PointValues) -> str:
    optimal = sample.x[np.abs(sample.f - (problem.f_best or 0)) < 1e-8]
    if len(optimal) > len(sample.x) / 2:
        return ""
    titles = [
        competition(suite).protocol.title
        for suite, best in namesakes_best_points(problem).items()
        if any(np.allclose(x, best) for x in optimal)
    ]
    return (
        f"its optimum is that of {' or '.join(titles)}: it reads another suite's data"
        if titles
        else ""
    )


def _first_row_only(problem: Problem, sample: PointValues, expected: Expected) -> list[str]:
    owner = competition(problem.suite).program.first_point_only.get(problem.name)
    if owner is None or sample.h is None:
        return []
    if sample.h.shape[1] != 1 or expected.admits(-1, sample.h[:, 0]):
        return []
    first = Expected(expected.values[:1], expected.slack[:1])
    if not first.admits(-1, sample.h[:1, 0]):
        return []
    return [f"h is right for the first point, as in {owner}"]


def _match(name: str, theirs: Floats, free: dict[str, int], expected: Expected) -> tuple[str, str]:
    """The constraint of ours that a column is, and in which form. Its own name is tried first."""
    for ours in sorted(free, key=lambda ours: ours != name):
        if expected.admits(free[ours], theirs):
            return ours, "plain"
    for ours in sorted(free, key=lambda ours: ours != name):
        column = free[ours]
        if expected.admits(column, -theirs):
            return ours, "negated"
        if ours[0] == "h":
            absolute = Expected(np.abs(expected.values), expected.slack)
            if any(absolute.admits(column, theirs + band) for band in (0, EQUALITY_TOLERANCE)):
                return ours, "absolute"
    return "", ""


def _constraints(problem: Problem, sample: PointValues, expected: Expected) -> list[str]:
    given = {kind: part for kind, part in (("g", sample.g), ("h", sample.h)) if part is not None}
    free = {name: column for column, name in enumerate(quantities(problem)) if name[0] in given}
    causes, moved, unknown = [], [], False
    for kind, part in given.items():
        for index, theirs in enumerate(part.T):
            name = f"{kind}{index + 1}"
            ours, form = _match(name, theirs, free, expected)
            if not ours:
                unknown = unknown or bool(theirs.any())
                continue
            del free[ours]
            if ours[0] != kind:
                change = "an inequality" if kind == "g" else "an equality"
                causes.append(f"{ours} is {change} there")
            elif ours != name:
                moved.append(f"{name} is our {ours}")
            if form == "negated":
                causes.append(f"{ours} has the other sign")
            elif form == "absolute":
                causes.append(f"{ours} is given by its absolute value")
    if moved:
        causes.insert(0, f"the constraints are in another order (its {', '.join(moved)})")
    if (free or unknown) and not line_up(problem, sample)[2]:
        counts = " and ".join(f"{part.shape[1]} {kind}" for kind, part in given.items())
        causes.append(f"it has {counts}, where we have {problem.n_ineq} g and {problem.n_eq} h")
    return causes
