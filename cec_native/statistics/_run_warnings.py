"""Signs that an experiment's runs are not what their author takes them for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._datamodel._records import Case, RunRecord
from .._formatting import count, listed, plural
from ._audit import audit_findings
from ._run_sets import RunSet, beats_best_known, has_valid_point, stopped_early

_MOST_NAMED = 4


def _one_path(runs: Sequence[RunRecord]) -> bool:
    if len(runs) < 2 or not all(map(has_valid_point, runs)):
        return False
    if runs[0].best_x is None and len(runs[0].trace.f) < 2:
        return False  # one value without its point, as a solved submission has, shows no path
    return len({(run.best_x, *(column.tobytes() for column in run.trace)) for run in runs}) == 1


def named(cases: Sequence[Case], among: Sequence[Case]) -> str:
    """Some of an experiment's problems, in a few words however many they are."""
    if len(cases) == len(among) > 1:
        return "every problem"
    suites, dims = {case.suite for case in among}, {case.dim for case in among}
    scaled = len(dims) > 1 and len({case.problem for case in among}) < len(among)
    names = [
        (case.problem if len(suites) > 1 else case.name) + f" at D = {case.dim}" * scaled
        for case in cases[:_MOST_NAMED]
    ]
    return ", ".join(names) + f" and {len(cases) - len(names)} more" * (len(cases) > len(names))


def _span(numbers: Sequence[int]) -> str:
    return " to ".join(f"{n:,}" for n in sorted({min(numbers), max(numbers)}))


def cautions(groups: Sequence[tuple[Case, Sequence[RunRecord]]]) -> Iterator[str]:
    """At most a sentence for each sign. `groups` has each case with its finished runs."""
    cases = [case for case, _ in groups]
    pairs = [(case, run) for case, runs in groups for run in runs]

    def share(found: Sequence[tuple[Case, RunRecord]]) -> str:
        where = named(list(dict.fromkeys(case for case, _ in found)), cases)
        return f"{len(found):,} of {plural(len(pairs), 'run')}, on {where},"

    if early := [pair for pair in pairs if stopped_early(*pair)]:
        used = _span([run.evaluations for _, run in early])
        budget = _span([case.budget for case, _ in early])
        yield (
            f"{share(early)} stopped early and used only {used} of {budget} evaluations; "
            "the algorithm may have a limit of its own on iterations, or a tolerance."
        )
    if alike := [case for case, runs in groups if _one_path(runs)]:
        yield (
            f"All runs take an identical path on {named(alike, cases)}, so they count as one: "
            "the algorithm fixes its own seed, or is deterministic."
        )
    if empty := [(case, run) for case, run in pairs if not has_valid_point(run)]:
        yield (
            f"{share(empty)} found no valid point: each was outside the box, or its value was "
            "NaN or infinite."
        )
    yield from audit_findings(pairs, share)


def _better_than_known(run_sets: Sequence[RunSet]) -> list[str]:
    found = []
    for run_set in run_sets:
        if runs := [r for r in run_set.runs if r.best.feasible and beats_best_known(r.best.f, r)]:
            run = min(runs, key=lambda run: run.error or 0.0)
            name = run_set.full_name.replace(",", " at")
            found.append(f"{name} ({run.best.f:.10g} against {run.f_best:.10g})")
    sentence = (
        f"A feasible value is better than the best known on {listed(found, 4)}, so its error is "
        "negative."
    )
    return [sentence] if found else []


def run_warnings(run_sets: Sequence[RunSet]) -> list[str]:
    return [*cautions([(s.case, s.runs) for s in run_sets]), *_better_than_known(run_sets)]


def evaluations_used(run_sets: Sequence[RunSet]) -> str:
    """The least and the most that a run made."""
    used = [run.evaluations for run_set in run_sets for run in run_set.runs]
    return _span(used) if used else count(None)
