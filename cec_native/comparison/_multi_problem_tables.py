"""The tables and diagrams of the tests over all problems."""

from __future__ import annotations

from collections.abc import Iterator

from .._formatting import ABSENT, number, plural
from ..documents._model import Panel, Plot, Ranks, Table
from ..statistics._groups import Group
from ..statistics._multi_problem_tests import cliques
from ._analysis import Analysis
from ._comparison_tables import MARKS, embolden


def _scopes(analysis: Analysis) -> list[Group]:
    """All problems, and each dimension if there are several."""
    return analysis.scopes if len(analysis.dimensions) > 1 else analysis.scopes[:1]


def _subject(analysis: Analysis) -> str:
    quantity = "error" if analysis.cases[0].error_targets else "objective"
    return f"{analysis.tests.average} final {quantity}s"


def _by_scope(
    analysis: Analysis,
    key: str,
    caption: str,
    header: list[str],
    parts: list[list[list[str]]],
    note: str,
) -> Table:
    """`parts` has the rows of each scope, which start with an algorithm."""
    rows: list[list[str]] = []
    scopes, rules = _scopes(analysis), []
    for scope, part in zip(scopes, parts, strict=True):
        rules += [len(rows)] * bool(rows and len(part) > 1)
        rows += [[str(scope.dim or "All") * (i == 0), *row] for i, row in enumerate(part)]
    skipped = int(len(scopes) == 1)
    return Table(
        f"{analysis.suite}-{key}",
        caption,
        ["D", *header][skipped:],
        [row[skipped:] for row in rows],
        labels=2 - skipped,
        rules=rules,
        note=note,
    )


def signed_rank_table(analysis: Analysis) -> Table:
    tests, first = analysis.tests, analysis.labels[0]
    rivals = len(analysis.labels) - 1
    adjusted = tests.corrected and rivals > 1
    parts, powerless = [], False
    for scope in _scopes(analysis):
        rows = []
        for k, test, p_holm, verdict in tests.signed_ranks(scope.dim):
            weak = verdict == "same" and test.least_p * (rivals if adjusted else 1) > tests.alpha
            powerless |= weak
            sums = f"{test.r_plus:.1f}", f"{test.r_minus:.1f}"
            ps = [number(p, 2) for p in (test.p, p_holm)[: 1 + adjusted]]
            found = "no‡" if weak else "no" if verdict == "same" else "yes"
            rows.append([analysis.labels[k], " / ".join(map(str, test[:3])), *sums, *ps, found])
        parts.append(rows)
    note = (
        f"W / T / L: the problems that {first} wins, ties and loses. R+ sums the ranks of its "
        "wins, and R− those of its losses; tied problems are split evenly. p is two-sided and "
        f"exact. Significant: at α = {tests.alpha:g}"
        + ", by Holm's p over the rivals" * adjusted
        + "."
        + " A lead in feasibility outranks any in value." * analysis.first[0].constrained
        + " ‡ So few problems differ that even winning them all would not be significant."
        * powerless
    )
    header = ["Rival", "W / T / L", "R+", "R−", "p", *["Holm's p"] * adjusted, "Significant"]
    caption = (
        f"Wilcoxon's signed-rank test of {first} against each rival, on the {_subject(analysis)}."
    )
    return _by_scope(analysis, "signed-rank", caption, header, parts, note)


def friedman_table(analysis: Analysis) -> Table:
    scopes, alpha = _scopes(analysis), analysis.tests.alpha
    tests = [analysis.tests.friedman[scope.dim] for scope in scopes]
    made = tests[0].p is not None
    rows = []
    for scope, test in zip(scopes, tests, strict=True):
        ranks = [test.mean_ranks[k] for k in analysis.order]
        figures = [ABSENT if test.statistic is None else f"{test.statistic:.2f}", number(test.p, 2)]
        rows.append([scope.label, *embolden([f"{x:.3f}" for x in ranks], ranks), *figures * made])
    weak = any(test.p is not None and test.least_p > alpha for test in tests)
    return Table(
        f"{analysis.suite}-friedman",
        f"Friedman's test: mean ranks by the {_subject(analysis)}"
        f"{', under the feasibility order' * analysis.first[0].constrained}.",
        ["", *(analysis.labels[k] for k in analysis.order), *["χ²", "p"] * made],
        rows,
        note=(
            "Lower is better."
            + " χ² is corrected for ties." * made
            + " The test, its post-hoc tests and their diagram need three algorithms and two "
            "problems."
            * any(test.p is None for test in tests)
            + f" With so few problems, the test cannot reach significance at α = {alpha:g}." * weak
        ),
    )


def post_hoc_tables(analysis: Analysis) -> Iterator[Table]:
    tests, scopes = analysis.tests, _scopes(analysis)
    if tests.friedman[None].p is None:
        return
    parts = [
        [
            [analysis.labels[k], f"{z:.3f}", number(p, 2), number(p_holm, 2), MARKS[verdict]]
            for k, z, p, p_holm, verdict in tests.post_hoc(scope.dim)
        ]
        for scope in scopes
    ]
    barred = any(
        part and not tests.friedman[s.dim].rejects(tests.alpha)
        for s, part in zip(scopes, parts, strict=True)
    )
    note = (
        f"+, =, −: the rival is better than, not distinguishable from, or worse than "
        f"{analysis.labels[0]}, at α = {tests.alpha:g}."
        + " Where Friedman's test finds no difference, none is claimed here."
        * barred
    )
    caption = f"Holm's post-hoc test of the mean ranks, with {analysis.labels[0]} as the control."
    yield _by_scope(analysis, "post-hoc", caption, ["Rival", "z", "p", "Holm's p", ""], parts, note)


def critical_difference_plots(analysis: Analysis) -> Iterator[Plot]:
    alpha, count = analysis.tests.alpha, len(analysis.labels)
    for scope in _scopes(analysis):
        test = analysis.tests.friedman[scope.dim]
        if test.p is None:
            continue
        order = sorted(range(count), key=test.mean_ranks.__getitem__)
        ranks, critical = [test.mean_ranks[k] for k in order], test.critical_difference(alpha)
        joined = cliques(ranks, critical) if test.rejects(alpha) else [(0, count - 1)]
        diagram = Ranks([analysis.labels[k] for k in order], ranks, critical, joined)
        only = analysis.dimensions[0].dim if len(analysis.dimensions) == 1 else None
        yield Plot(
            f"{analysis.suite}-critical-difference{scope.suffix}",
            f"Mean ranks by the {_subject(analysis)} on {plural(test.problems, 'problem')}"
            f"{scope.at}. A bar joins algorithms that Nemenyi's test cannot tell apart at "
            f"α = {alpha:g}, since they are closer than the critical difference (CD)."
            + " Friedman's test finds no difference, so all are joined." * (not test.rejects(alpha))
            + " With so few problems, no two could differ." * (critical > count - 1),
            [Panel("", ranks=diagram, dim=scope.dim or only)],
            kind="critical-difference",
        )
