"""Results made to order, so that a test can work out what a report must say of them."""

import math
from dataclasses import replace

import numpy as np

from cec_native.problems import catalog
from cec_native.protocols import protocol
from cec_native.reports import _submission
from cec_native.results import Best, Case, Machine, Results, RunRecord, Settings, Trace
from cec_native.results._results import run_sets_of

MACHINE = Machine("Linux 6", "Test CPU", 4, 16.0, "avx2", {"python": "3.12.1", "numpy": "2.0.0"})
NOTHING = Best(0, math.nan, math.nan, 0, (0, 0, 0))


def point(at, f, violation=0.0, bands=None):
    """An improvement. Unless told, an infeasible one breaks one constraint by more than 1."""
    bands = bands or (int(violation > 0), 0, 0)
    return Best(at, float(f), float(violation), sum(bands), bands)


def _history(run):
    """A run is a list of points, or only its final f, or its final (f, violation)."""
    if isinstance(run, list):
        return run
    return [point(1, *run) if isinstance(run, tuple) else point(1, run)]


def _record(case, number, points):
    def first(reached):
        return next((p.found_at for p in points if reached(p)), None)

    stopped = first(lambda p: case.stop_error and p.feasible and p.f < case.stop_error)
    return RunRecord(
        case.problem,
        case.dim,
        number,
        evaluations=stopped or case.budget,
        f_best=0.0 if case.error_targets else None,
        best=[NOTHING, *points][-1],
        best_x=None,
        checkpoints=tuple(
            [p for p in (NOTHING, *points) if p.found_at <= at][-1] for at in case.checkpoints
        ),
        first_feasible=first(lambda p: p.feasible),
        error_hits=tuple(first(lambda p, t=t: p.feasible and p.f <= t) for t in case.error_targets),
        violation_hits=tuple(
            first(lambda p, t=t: p.violation <= t) for t in case.violation_targets
        ),
        trace=Trace(
            np.array([p.found_at for p in points], np.int64),
            np.array([p.f for p in points]),
            np.array([p.violation for p in points]),
        ),
    )


def made(suite, runs, name="A", budget=None, planned=None, **settings):
    """`runs` maps a problem's name, or (name, dim), to its runs. Every optimum is 0."""
    rules, infos = protocol(suite), {info.name: info for info in catalog(suite)}
    cases, records = [], []
    for key, histories in runs.items():
        info = infos[key if isinstance(key, str) else key[0]]
        dim = (rules.dims or info.dims)[0] if isinstance(key, str) else key[1]
        case = Case(
            info.id,
            dim,
            planned or len(histories),
            budget or rules.budget(dim),
            rules.checkpoints(dim, budget),
            2 * dim if suite == "kleeminty" else info.n_ineq,
            info.n_eq,
            info.separable,
            info.rotated,
            stop_error=rules.stop_error,
            error_targets=rules.error_targets,
            violation_targets=rules.violation_targets,
        )
        cases.append(case)
        records += [_record(case, k, _history(run)) for k, run in enumerate(histories, 1)]
    settings = Settings(name, "module:search", tuple(cases), **settings)
    return Results(settings, tuple(records), machines=(MACHINE,))


def with_cases(results, **changes):
    cases = tuple(replace(case, **changes) for case in results.cases)
    return replace(results, settings=replace(results.settings, cases=cases))


def sample(suite, problem, runs, **options):
    return run_sets_of(made(suite, {problem: runs}, **options))[0]


def submission(results):
    [(name, content)] = _submission.submission(results, results.name).items()
    return name, content


def table(report, key):
    return {t.key: t for t in report._document.tables}[key]


def plot(report, key):
    return {p.key: p for p in report._document.plots}[key]


def leave_plots_blank(monkeypatch):
    """For a test that writes files and looks at no plot. Drawing is most of the time."""
    monkeypatch.setattr(
        "cec_native.documents._figures.draw", lambda _, __, kinds: dict.fromkeys(kinds, b"")
    )


def scores(comparison, figure="score"):
    return {entry["algorithm"]: entry[figure] for entry in comparison.ranking}
