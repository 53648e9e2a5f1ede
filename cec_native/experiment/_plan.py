"""From what the user asked for to the cases that will be run."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from .._core import Problem
from .._datamodel._protocol import ERROR_TARGETS, Protocol
from .._datamodel._records import Case
from .._defined_problems import DefinedProblem
from .._problem_source import ProblemOptions, ProblemSource
from .._validation import check_choice, dimension_list, whole_number
from ..competitions import SUITES, competition, competition_of, source_of
from ..errors import DataError
from ..problems import ProblemInfo, suite_named
from ..results._departures import BOX_TREATMENTS
from ..results._joining import in_order
from ._benchmark_arguments import Choice, evaluations_at, listed_choices

MOST_RUNS = 10_000
LARGEST_BUDGET = 10**15


class Sources:
    """Finds the source of a suite's or a problem's name."""

    def __init__(self, options: ProblemOptions) -> None:
        self.options = options
        self._made: dict[type[ProblemSource], ProblemSource] = {}

    def __getitem__(self, name: str) -> ProblemSource:
        kind = source_of(name)
        if kind not in self._made:
            self._made[kind] = kind(self.options)
        return self._made[kind]


def plan_cases(
    problems: Choice | Iterable[Choice],
    dims: int | Iterable[int] | None,
    runs: int | None,
    budget: int | str | None,
    sources: Sources,
    protocol: str | None = None,
) -> tuple[Case, ...]:
    """Return the cases in a fixed order, so that the order of naming them does not matter."""
    if runs is not None:
        runs = whole_number("runs", runs, 1, MOST_RUNS)
    chosen_dims = None if dims is None else sorted(dimension_list(dims))
    if chosen_dims == []:
        raise ValueError("dims is empty; give None for the protocol's dimensions")
    chosen: dict[tuple[str, int], ProblemInfo] = {}
    choices = listed_choices(problems)
    defined = [choice for choice in choices if isinstance(choice, DefinedProblem)]
    if defined and (runs is None or budget is None):
        raise ValueError(
            f"{defined[0].name!r} has no official protocol, so give both runs and budget "
            "(--runs and --budget)"
        )
    for choice in choices:
        if isinstance(choice, DefinedProblem):
            # Beside the suites' problems, dims is meant for those.
            _check_dim(choice, chosen_dims if len(defined) == len(choices) else None)
            found = iter([(sources[choice.id].describe(choice.id), choice.dim)])
        elif isinstance(choice, Problem):
            found = _of_object(choice, chosen_dims, sources)
        else:
            expand = _of_suite if suite_named(choice) in SUITES else _of_problem
            found = expand(choice, chosen_dims, sources, protocol)
        chosen.update(((info.id, dim), info) for info, dim in found)

    return in_order(
        _case(info, dim, runs, budget, sources[info.id], competition(info.suite, protocol).protocol)
        for (_, dim), info in chosen.items()
    )


def runs_to_make(cases: Sequence[Case], shard: tuple[int, int]) -> Iterator[tuple[Case, int]]:
    """Yield a shard's runs, every case's first run first, which gives an early view of all.

    Runs are dealt to the shards in turn. Rounds start at later and later cases, or a shard would
    always get the same ones. Further runs leave the earlier ones in their shards.
    """
    share, shares = shard
    rounds_to_a_turn = shares // math.gcd(len(cases), shares)
    for round in range(max(case.runs for case in cases)):
        for place, case in enumerate(cases):
            seat = round * len(cases) + (place + round // rounds_to_a_turn) % len(cases)
            if round < case.runs and seat % shares == share - 1:
                yield case, round + 1


def box_treatment(box: str | None, cases: Sequence[Case]) -> str:
    """Return what becomes of points outside the box, which by default the protocol says."""
    if box is None:
        box, *others = {competition_of(case).protocol.box for case in cases}
        if others:
            raise ValueError("these suites treat the box differently; run them apart, or give box")
    check_choice("box", box, list(BOX_TREATMENTS))
    return box


def _official_dims(info: ProblemInfo, rules: Protocol) -> list[int]:
    return [dim for dim in rules.dims or info.dims if rules.includes(info.id, dim)]


def _check_dim(problem: Problem, dims: Sequence[int] | None) -> None:
    if dims is not None and problem.dim not in dims:
        raise ValueError(
            f"{problem.id} was created with dim={problem.dim}, which is not in dims; a problem "
            "keeps its dimension, so leave dims out or give its id"
        )


def _of_object(
    problem: Problem, dims: Sequence[int] | None, sources: Sources
) -> Iterator[tuple[ProblemInfo, int]]:
    _check_dim(problem, dims)
    source = sources[problem.id]
    if source.checksum(problem.id, problem.dim) != problem.data_checksum:
        raise ValueError(f"the data files of {problem.id} have changed since it was created")
    yield source.describe(problem.id), problem.dim


def _of_problem(
    name: str, dims: Sequence[int] | None, sources: Sources, protocol: str | None
) -> Iterator[tuple[ProblemInfo, int]]:
    info = sources[name].describe(name)
    rules = competition(info.suite, protocol).protocol
    # A withdrawn problem is still run for whoever names it.
    for dim in dims or _official_dims(info, rules) or rules.dims:
        yield info, dim


def _of_suite(
    name: str, dims: Sequence[int] | None, sources: Sources, protocol: str | None
) -> Iterator[tuple[ProblemInfo, int]]:
    rules = competition(name, protocol).protocol
    entries = sources[name].catalog(rules.suite)
    if dims is None:
        yield from ((info, dim) for info in entries for dim in _official_dims(info, rules))
        return
    if not rules.dims:
        raise ValueError(f"each problem of {rules.suite} has its own dimension; leave dims out")
    for dim in dims:
        # Hybrids do not exist in few dimensions, nor everywhere that the rest do. Creation
        # explains any other lack.
        least = min(info.dims[0] for info in entries)
        others_have_data = not sources.options.instance and any(dim in e.dims for e in entries)
        for info in entries:
            too_small = least <= dim < info.dims[0]
            lacks_data = others_have_data and dim not in info.dims and info.dim_range is None
            if not (too_small or lacks_data or rules.excludes(info.id, dim)):
                yield info, dim


def _budget_at(budget: int | str | None, dim: int) -> int | None:
    if isinstance(budget, str):
        budget = evaluations_at(budget, dim)
    return None if budget is None else whole_number("budget", budget, 1, LARGEST_BUDGET)


def _case(
    info: ProblemInfo,
    dim: int,
    runs: int | None,
    budget: int | str | None,
    source: ProblemSource,
    rules: Protocol,
) -> Case:
    problem = source.problem(info.id, dim)
    checkpoints = rules.checkpoints(dim, _budget_at(budget, dim))
    if rules.runs_are_instances and (runs or 0) > rules.runs:
        raise ValueError(f"{rules.suite} has {rules.runs} instances, and so at most as many runs")
    if (samples := rules.samples(dim)) and checkpoints[-1] > samples[-1]:
        raise ValueError(
            f"{rules.title} scores no evaluation after {samples[-1]:,} at D = {dim}; for a larger "
            "budget, leave the protocol out"
        )
    low, high = float(problem.lower[0]), float(problem.upper[0])
    has_errors = rules.error_targets and problem.f_best is not None
    return Case(
        problem=info.id,
        dim=dim,
        runs=runs or rules.runs,
        budget=checkpoints[-1],
        checkpoints=checkpoints,
        n_ineq=problem.n_ineq,
        n_eq=problem.n_eq,
        separable=bool(info.separable),
        rotated=bool(info.rotated),
        data_checksum=source.checksum(info.id, dim),
        stop_error=rules.stop_error,
        error_targets=max(ERROR_TARGETS, rules.error_targets, key=len) if has_errors else (),
        violation_targets=rules.violation_targets,
        competition=rules.name,
        sample_step=rules.sample_step_per_dim * dim,
        noiseless=info.noisy and not problem.noise,
        starting_range=None if problem.bounded else (low, high),
    )


def uses_custom_data(cases: Iterable[Case], sources: Sources) -> bool:
    """Tell whether a data folder gave other numbers than the library has without it."""
    if sources.options.data_dir is None:
        return False
    usual = Sources(replace(sources.options, data_dir=None))
    for case in cases:
        # The folder may stand in for data that is not installed, or for a dimension that we lack.
        with suppress(DataError, ValueError):
            if usual[case.problem].checksum(*case.key) != case.data_checksum:
                return True
    return False
