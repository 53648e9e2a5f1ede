"""The warnings that the `audit` counts of a recorded program's runs give.

Some counts concern a problem, and are stored with its first run. Those of a problem that has no
run are stored with another problem's, under a key that names it, as in ``stray:F2``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case, RunRecord
from .._formatting import listed, plural
from ._run_sets import reached_stop, stopped_early

CaseRuns = Sequence[tuple[Case, RunRecord]]
NameCases = Callable[[Sequence[Case]], str]

_TARGETS_IN_A_LEAP = 25
"""A run's targets are five to a decade, so this is a fall of the error by a factor of 100,000."""

_ABOUT_A_RUN = {
    "outside_box": "evaluated {points} outside the box.",
    "nan": "evaluated {points} with a NaN coordinate or value.",
    "probes": "evaluated the optimum (the best known point, or the shift) with no search leading "
    "up to it, as programs do to learn f*. That did not count ({evaluations}).",
    "landed": "stepped from nearby onto the exact optimum, which counts. If that was the program "
    "looking up f*, call cec_end_run() before it, and record into a new folder.",
    "second_search": "may hold two searches, such as a rival's after your own. If so, call "
    "cec_end_run() where yours ends and record into a new folder; that call also clears this "
    "warning for an algorithm that restarts.",
    "interrupted": "ended short of the budget when the command failed, and may have been cut off.",
}
_ABOUT_A_PROBLEM = {
    "cut_short": "{runs} on {where} had not finished when the command failed, or when the process "
    "was killed or called _exit. Such a run is not stored.",
    "stray": "{evaluations} on {where} fell outside the runs, and did not count. A run starts at "
    "cec_next_run() in the thread that evaluates, and ends when that thread changes problem or "
    "dimension. If they belong to no run, call cec_end_run() before them.",
    "alternated": "A thread alternates between problems or dimensions, and each change ends its "
    "run. So on {where} a stored run is only one turn. Finish a run before the next, or give each "
    "its own thread, and record into a new folder.",
    "shared": "{runs} on {where} could not be stored, as other threads made some of the "
    "evaluations. Each thread has its own run, so threads cannot share a population: use one "
    "(OMP_NUM_THREADS=1).",
    "side_by_side": "Several threads evaluated {where} at once, and each is stored as a run. If "
    "they share a population, these are not its runs: record into a new folder with one thread "
    "(OMP_NUM_THREADS=1).",
    "damaged": "The counts of {runs} on {where} were damaged, perhaps by a stray write of the "
    "program's, and are not stored.",
}


def audit_warning(key: str, total: int, where: str) -> Diagnostic:
    """Word one count of the audit. `where` names the runs or the problems that it concerns."""
    template = _ABOUT_A_PROBLEM.get(key) or "{where} " + _ABOUT_A_RUN[key]
    amounts = {f"{noun}s": plural(total, noun) for noun in ("run", "point", "evaluation")}
    return Diagnostic(key.replace("_", "-"), template.format(where=where, **amounts))


def split_cases(runs: CaseRuns) -> set[tuple[str, int]]:
    """Return the problems whose stored runs are only pieces, so that they did not stop early."""
    return {case.key for case, run in runs if run.audit.keys() & {"alternated", "side_by_side"}}


def _problem_warnings(runs: CaseRuns, name: NameCases) -> Iterator[Diagnostic]:
    """Word the counts that concern a problem's recording, and not one of its runs."""
    counts: Counter[str] = Counter()
    for _, run in runs:
        counts.update(run.audit)
    for key in _ABOUT_A_PROBLEM:
        cases = list(dict.fromkeys(case for case, run in runs if run.audit.get(key)))
        runless = {k.partition(":")[2]: n for k, n in counts.items() if k.startswith(f"{key}:")}
        if total := counts[key] + sum(runless.values()):
            places = [name(cases), *runless] if cases else list(runless)
            yield audit_warning(key, total, listed(places, 4))


def _budgets_used(case: Case, run: RunRecord) -> float:
    return (run.evaluations + run.audit.get("uncounted", 0)) / case.budget


def _leaps(case: Case, run: RunRecord) -> bool:
    """Tell whether one evaluation took the error down as far as only a long search should."""
    # Under constraints, the first feasible point may well be a very good one.
    if case.constraints or run.audit.get("landed"):
        return False
    return any(hit and run.error_hits.count(hit) > _TARGETS_IN_A_LEAP for hit in run.error_hits)


def audit_warnings(
    runs: CaseRuns, share: Callable[[CaseRuns], str], name: NameCases
) -> Iterator[Diagnostic]:
    """Yield the recorded runs' warnings. `share` words some runs as a sentence's subject."""
    runs = [(case, run) for case, run in runs if run.audit]
    if several := [pair for pair in runs if _budgets_used(*pair) >= 2]:
        most = max(_budgets_used(*pair) for pair in several)
        yield Diagnostic(
            "several-budgets",
            f"{share(several)} held up to {most:,.1f} budgets' worth of evaluations, of which only "
            "the first counted. If those were several runs, add the line cec_next_run(); where a "
            "run starts and cec_end_run(); where it ends, and record into a new folder.",
        )
    if over := [pair for pair in runs if 1 < _budgets_used(*pair) < 2]:
        excess = max(run.evaluations + run.audit["uncounted"] - case.budget for case, run in over)
        text = f"went past the budget, by up to {plural(excess, 'evaluation')}"
        yield Diagnostic("past-budget", f"{share(over)} {text}, which did not count.")
    for key in _ABOUT_A_RUN:
        if found := [(case, run) for case, run in runs if run.audit.get(key)]:
            total = sum(run.audit[key] for _, run in found)
            yield audit_warning(key, total, share(found))
    if leaping := [pair for pair in runs if _leaps(*pair)]:
        yield Diagnostic(
            "leap",
            f"{share(leaping)} cut the error over 100,000-fold in one evaluation, which counts. If "
            "the program only looks up f* there, do that outside its runs, and record again.",
        )
    # Runs that stop well short have a warning of their own, recorded or not.
    unused = [
        (case, run)
        for case, run in runs
        if run.evaluations < case.budget
        if not (reached_stop(case, run) or stopped_early(case, run))
    ]
    if unused:
        left = plural(max(case.budget - run.evaluations for case, run in unused), "evaluation")
        yield Diagnostic(
            "unused-budget", f"{share(unused)} left up to {left} of the budget unused."
        )
    yield from _problem_warnings(runs, name)
