"""Signs that an experiment's runs are not what their author takes them for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case, RunRecord
from .._formatting import count, listed, plural
from ._audit import audit_warnings, split_cases
from ._run_sets import RunSet, beats_best_known, has_valid_point, stopped_early
from ._version_warnings import version_warnings

Groups = Sequence[tuple[Case, Sequence[RunRecord]]]
"""Each case of an experiment, with its finished runs."""

_MOST_NAMED = 4


def _repeats(runs: Sequence[RunRecord]) -> list[RunRecord]:
    """Return the runs that took the very path of an earlier run of their problem."""
    first: dict[object, RunRecord] = {}
    repeats = []
    for run in filter(has_valid_point, runs):
        if run.best_x is None and len(run.trace.f) < 2:
            continue  # One value without its point, as a solved submission has, shows no path.
        path = run.path, run.best_x, *(column.tobytes() for column in run.trace)
        if first.setdefault(path, run) is not run:
            repeats.append(run)
    # A submission's few rounded values can agree by chance, though hardly in all its runs.
    if len(repeats) < len(runs) - 1:
        return [run for run in repeats if run.path or (run.best_x and len(run.trace.f) > 1)]
    return repeats


def _ended_in_starting_range(case: Case, run: RunRecord) -> bool:
    if case.starting_range is None or run.best_x is None:
        return False
    low, high = case.starting_range
    return low <= min(run.best_x) and max(run.best_x) <= high


def named(cases: Sequence[Case], among: Sequence[Case]) -> str:
    """Name some of an experiment's problems, in a few words however many they are."""
    if len(cases) == len(among) > 1:
        return "every problem"
    suites, dims = {case.suite for case in among}, {case.dim for case in among}
    scaled = len(dims) > 1 and len({case.problem for case in among}) < len(among)
    names = []
    for case in cases:
        name = case.problem if len(suites) > 1 else case.name
        names.append(f"{name} at D = {case.dim}" if scaled else name)
    return listed(names, _MOST_NAMED)


def _span(numbers: Sequence[int]) -> str:
    return " to ".join(f"{n:,}" for n in sorted({min(numbers), max(numbers)}))


def warnings_on_runs(groups: Groups) -> Iterator[Diagnostic]:
    """Yield at most one warning for each sign."""
    cases = [case for case, _ in groups]
    pairs = [(case, run) for case, runs in groups for run in runs]

    def share(found: Sequence[tuple[Case, RunRecord]]) -> str:
        where = named(list(dict.fromkeys(case for case, _ in found)), cases)
        return f"{len(found):,} of {plural(len(pairs), 'run')}, on {where},"

    split = split_cases(pairs)
    if early := [(c, run) for c, run in pairs if stopped_early(c, run) and c.key not in split]:
        used = _span([run.evaluations for _, run in early])
        budget = _span([case.budget for case, _ in early])
        yield Diagnostic(
            "stopped-early",
            f"{share(early)} stopped early and used only {used} of {budget} evaluations; "
            "the algorithm may have a limit of its own on iterations, or a tolerance.",
        )
    if cut := [(case, run) for case, run in pairs if run.cut_off]:
        argument = cut[0][1].cut_off
        yield Diagnostic(
            "cut-off",
            f"{share(cut)} reached the budget before the end of the optimiser's {argument} "
            "iterations, which handicaps it if it has a schedule over them. To fit them to the "
            f'budget, give wrap the option iterations="{argument}" and leave that parameter unset.',
        )
    if restarted := [(case, run) for case, run in pairs if run.ended_early]:
        argument = restarted[0][1].ended_early
        yield Diagnostic(
            "ended-early",
            f"{share(restarted)} started the optimiser again, since its {argument} iterations "
            "ended well before the budget to which they were fitted. It may have a tolerance, or "
            f"iterations whose cost varies; to choose their number, set the parameter {argument}.",
        )
    repeats = [(case, _repeats(runs), len(runs)) for case, runs in groups]
    if alike := [case for case, runs, total in repeats if 0 < len(runs) == total - 1]:
        yield Diagnostic(
            "one-path",
            f"All runs take an identical path on {named(alike, cases)}, so they count as one: "
            "the algorithm fixes its own seed, or is deterministic.",
        )
    if twins := [(case, run) for case, runs, _ in repeats if case not in alike for run in runs]:
        yield Diagnostic(
            "twin-runs",
            f"{share(twins)} took the identical path of another run, so the runs are not "
            "independent: the algorithm may have a generator of its own, or a seed from the clock.",
        )
    if empty := [(case, run) for case, run in pairs if not has_valid_point(run)]:
        yield Diagnostic(
            "no-valid-point",
            f"{share(empty)} found no valid point: each was outside the box, or its value was "
            "NaN or infinite.",
        )
    if confined := [(case, run) for case, run in pairs if _ended_in_starting_range(case, run)]:
        yield Diagnostic(
            "starting-range",
            f"{share(confined)} ended inside the starting range. That is no box, and the optimum "
            "lies outside it, so an algorithm that keeps to the bounds cannot reach the optimum.",
        )
    if blind := [(case, run) for case, run in pairs if run.ignored_constraints]:
        yield Diagnostic(
            "ignored-constraints",
            f"{share(blind)} read no constraint, and so found feasible points only by chance.",
        )
    if late := [(case, run) for case, run in pairs if run.late_error]:
        yield Diagnostic(
            "late-error",
            f"After the end of {len(late):,} of the runs, which are kept, the algorithm raised "
            f"{late[0][1].late_error}",
        )
    yield from version_warnings(pairs, share)
    yield from audit_warnings(pairs, share, partial(named, among=cases))


def _better_than_known(run_sets: Sequence[RunSet]) -> list[Diagnostic]:
    found = []
    for run_set in run_sets:
        if runs := [r for r in run_set.runs if r.best.feasible and beats_best_known(r.best.f, r)]:
            run = min(runs, key=lambda run: run.error or 0.0)
            found.append(f"{run_set.name_in_prose} ({run.best.f:.10g} against {run.f_best:.10g})")
    sentence = (
        f"A feasible value is better than the best known on {listed(found, 4)}, so its error is "
        "negative."
    )
    return [Diagnostic("better-than-known", sentence)] if found else []


def run_warnings(run_sets: Sequence[RunSet]) -> list[Diagnostic]:
    """Return the warnings of `Results.warnings`, and one on values below the best known."""
    groups = [(run_set.case, run_set.runs) for run_set in run_sets]
    return [*warnings_on_runs(groups), *_better_than_known(run_sets)]


def evaluations_used(run_sets: Sequence[RunSet]) -> str:
    """Give the least and the most evaluations that a run made."""
    used = [run.evaluations for run_set in run_sets for run in run_set.runs]
    return _span(used) if used else count(None)
