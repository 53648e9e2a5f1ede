"""What a paper must say of an experiment: the machine, the parameters and the complexity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from .._core import revisions
from .._datamodel._records import Machine
from .._formatting import count, listed, number, plural, shortened, shown
from ..documents._model import Block, Facts, Table
from ..results import Results
from ..results._results import run_sets_of
from ..statistics._run_warnings import evaluations_used

_MOST_FAILURES = 10

_BOX = {
    "relaxable": "a point outside is evaluated and counted, but never becomes the best",
    "unrelaxable": "a point outside is counted, and has no values",
    "none": "a point outside is a point like any other",
}


def _configuration(machine: Machine, title: str, algorithm: str) -> Facts:
    versions = dict(machine.versions)
    language = versions.pop("language", None) or f"Python {versions.pop('python', '')}".strip()
    others = {"foreign": "C", "python": "Python"}
    evaluator = others.get(machine.code_path, f"C ({machine.code_path})")
    libraries = ", ".join(f"{name} {version}" for name, version in versions.items())
    return Facts(
        title,
        [
            ("System", machine.system),
            ("CPU", f"{machine.cpu}, {plural(machine.cores, 'core')}"),
            ("RAM", f"{machine.memory_gib:.1f} GiB"),
            ("Language", f"{language}; the problems in {evaluator}"),
            ("Libraries", libraries),
            ("Algorithm", algorithm),
        ],
    )


def _in_python(results: Results) -> bool:
    return not any("language" in machine.versions for machine in results.machines)


def _budgets(results: Results) -> str:
    budgets = {case.budget for case in results.cases}
    if len(budgets) == 1:
        return count(budgets.pop())
    run_sets = run_sets_of(results)
    phrases = [f"{count(s.case.budget)} at D = {s.case.dim}" for s in run_sets if s.protocol.dims]
    phrases += map(count, sorted(s.case.budget for s in run_sets if not s.protocol.dims))
    return "; ".join(dict.fromkeys(phrases))


def _experiment(results: Results) -> Facts:
    settings = results.settings
    items = [
        ("Runs per problem", listed(sorted({case.runs for case in results.cases}))),
        ("Evaluations per run", _budgets(results)),
        ("Evaluations used", evaluations_used(run_sets_of(results))),
        ("Seed", "the program's own" if settings.recorded else str(settings.seed)),
        ("Mode", settings.mode),
        ("Box", f"{settings.box} ({_BOX[settings.box]})" if settings.box in _BOX else settings.box),
    ]
    if unbounded := dict.fromkeys(case.name for case in results.cases if case.starting_range):
        items.append(("No box", f"{listed(unbounded)}, where every point counts"))
    for part in results.by_suite().values():
        if len(revisions(part.cases[0].problem)) > 1:
            items.append((f"{part.protocol.title} revision", settings.revision))
    if settings.instance:
        items.append(("Instance", f"{settings.instance}, unofficial"))
    return Facts("Experiment", items)


def experimental_setup(results: Results) -> Iterator[Block]:
    """Yield the machines, the parameter values and the experiment's settings."""
    settings = results.settings
    algorithm = shown(settings.name)
    if settings.algorithm != settings.name:
        algorithm += f" ({shown(settings.algorithm)})"
    for index, machine in enumerate(results.machines, 1):
        place = f" {index} of {len(results.machines)}" if len(results.machines) > 1 else ""
        yield _configuration(machine, f"PC configuration{place}", algorithm)
    values = [(shortened(name, 60), shown(value)) for name, value in settings.parameters.items()]
    if not values and not _in_python(results):
        values = [("Not known", "they are set in the code; state them with report --param")]
    elif not settings.recorded and not _in_python(results):
        values.append(("Others", "they are set in the algorithm's code"))
    yield Facts("Parameter values", values or [("None", "the algorithm takes no parameters")])
    yield _experiment(results)


def failures(results: Results) -> Iterator[Facts]:
    """Yield the failed runs, gathered by their message."""
    names = {run_set.case.key: run_set.full_name for run_set in run_sets_of(results)}
    runs = defaultdict(list)
    for failure in results.failures:
        runs[failure.message].append(f"{names[failure.problem, failure.dim]}, run {failure.run}")
    items = [
        (where[0] + (f" and {len(where) - 1:,} more" if len(where) > 1 else ""), shown(message))
        for message, where in runs.items()
    ]
    if len(items) > _MOST_FAILURES:
        rest = plural(len(items) - _MOST_FAILURES, "other message")
        items[_MOST_FAILURES:] = [("The rest", f"{rest}, which are in failures.csv")]
    if items:
        yield Facts("Failed runs", items)


def complexity(results: Results) -> Iterator[Block]:
    """Yield one suite's table of T1 and T2, if its protocol has one."""
    recipe = results.protocol.complexity
    if recipe is None:
        return
    if not results.complexity:
        remedy = "time it in its language, and state them with report --t1 and --t2"
        if _in_python(results):
            remedy = "run with --complexity for it"
        yield f"The algorithm's complexity (T1, T2) was not measured; {remedy}."
        return
    first = results.complexity[0]
    times = ["T1", "T2"] if first.t0 is None else ["T0", "T1", "T2"]
    labels = [] if first.dim is None else ["D"]
    rows = []
    for row in results.complexity:
        cells = [number(t, 3) for t in (row.t0, row.t1, row.t2, row.ratio) if t is not None]
        rows.append([str(row.dim), *cells] if labels else cells)
    if not first.problems:
        scope = "The times are as the author states them."
    elif recipe.problem is None:
        scope = f"Both are means over {plural(len(first.problems), 'problem')}."
    else:
        timed = recipe.problem.rpartition("/")[2]
        scope = (
            f"Both are on {timed}, and T2 is the mean of {recipe.repeats} runs. "
            "T0: the test program."
        )
    yield Table(
        f"{results.suite}-complexity",
        "Computational complexity, in seconds.",
        [*labels, *times, f"(T2 − T1)/{times[0]}"],
        rows,
        labels=len(labels),
        note=f"T1: {first.evaluations:,} evaluations. T2: the algorithm with as many. {scope}",
    )
