"""The verdicts on another implementation's values, and how they are reached and printed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from .._core import Problem
from .._formatting import plural, printable
from .._problem_source import ProblemOptions
from ..competitions import SUITES, competition
from ..errors import DataError
from ._known_causes import align, column_names, explain
from ._probes import ProblemKey, Selection, our_problem
from ._tolerance import PointValues, distance, expect, magnitude, same_bits

Verdict = Literal["identical", "equal to rounding", "different", "failed", "skipped"]

_AGREEING = ("identical", "equal to rounding")
_MOST_LISTED = 120  # Beyond this many findings, those that simply agree are only counted.
_LAST_BITS = 1e-14


class WorstPoint(NamedTuple):
    """The point at which two implementations differ most."""

    x: tuple[float, ...]
    quantity: str
    """The value that differs, such as "f", "g3" or "h1"."""
    ours: float
    theirs: float
    error: float
    """This is ``abs(theirs - ours) / max(1, abs(ours))``, or infinite if only one is finite."""


class Finding(NamedTuple):
    """The outcome for one problem at one dimension."""

    id: str
    dim: int
    verdict: Verdict
    points: int = 0
    worst: WorstPoint | None = None
    note: str = ""
    """The known cause of a difference, or why the check failed, was skipped or was partial."""


class CountedFinding(Finding):
    """A difference, with the number of points at which it is more than rounding.

    That number is no field of the tuple, since programs may unpack a `Finding`.
    """

    differing = 0

    def _replace(self, **fields: Any) -> CountedFinding:
        changed = super()._replace(**fields)
        changed.differing = self.differing
        return changed


@dataclass(frozen=True)
class Verification:
    """The findings of `verify`. It is true if they show no difference."""

    findings: tuple[Finding, ...]
    remark: str = ""
    """Why a sound installation does not have the reference values' very bits, if it does not."""

    @property
    def passed(self) -> bool:
        """Whether everything that was not skipped is identical or equal to rounding."""
        return not any(finding.verdict in ("different", "failed") for finding in self.findings)

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of findings with each verdict."""
        return dict(Counter(finding.verdict for finding in self.findings))

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Verification: {self._summary()}>"

    def __str__(self) -> str:
        width = max(len(finding.id) for finding in self.findings)
        suites: dict[str, list[Finding]] = {}
        for finding in self.findings:
            suites.setdefault(finding.id.partition("/")[0], []).append(finding)
        lines = []
        for suite, findings in suites.items():
            if len(self.findings) > _MOST_LISTED:
                agreeing = [finding for finding in findings if finding.verdict in _AGREEING]
                if agreeing:
                    lines.append(f"{suite:{width}}  {Verification(tuple(agreeing))._summary()}")
                findings = [f for f in findings if f.note or f.verdict not in _AGREEING]
            lines += [line for finding in findings for line in _lines(finding, width)]
        # A note may quote another program's output.
        return "\n".join([*map(printable, lines), *self.remark.splitlines(), self._summary()])

    def _summary(self) -> str:
        return ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())


def _lines(finding: Finding, width: int) -> list[str]:
    note = f": {finding.note}" if finding.note else ""
    head = f"{finding.id:{width}}  D = {finding.dim:<3}  {finding.verdict}{note}"
    worst = finding.worst
    if worst is None:
        return [head]
    if not isinstance(finding, CountedFinding):
        return [f"{head} (at worst {worst.error:.1e}, in {worst.quantity})"]
    return [
        head,
        f"    It differs at {finding.differing:,} of {plural(finding.points, 'point')}. "
        f"{worst.quantity} is {worst.theirs!r} there and {worst.ours!r} here, at the worst point:",
        "    " + " ".join(map(repr, worst.x)),
    ]


def judge(problem: Problem, theirs: PointValues) -> Finding:
    """Compare another implementation's values with ours at the same points."""
    columns, values, counts_fit = align(problem, theirs)
    ours = np.column_stack(problem.evaluate(theirs.x))[:, columns]
    names = column_names(problem)
    left_out = sorted({name[0] for column, name in enumerate(names) if column not in columns})
    note = f"{' and '.join(left_out)} not given" if left_out else ""
    if counts_fit and same_bits(ours, values):
        return Finding(problem.id, problem.dim, "identical", len(ours), note=note)

    expected = expect(problem, theirs.x)
    gaps = distance(ours, values)
    errors, beyond = gaps / magnitude(ours), gaps > expected.tolerance[:, columns]
    differing = int(beyond.any(axis=1).sum())
    ranked = np.where(beyond, errors, -1) if differing else errors
    row, place = np.unravel_index(np.argmax(ranked), ranked.shape)
    worst = WorstPoint(
        x=tuple(theirs.x[row].tolist()),
        quantity=names[columns[place]],
        ours=float(ours[row, place]),
        theirs=float(values[row, place]),
        error=float(errors[row, place]),
    )
    if counts_fit and not differing:
        if not note and not gaps.any():
            note = "only the sign of a zero differs"
        return Finding(problem.id, problem.dim, "equal to rounding", len(ours), worst, note)
    cause = explain(problem, theirs, expected)
    shown = worst if differing else None
    finding = CountedFinding(problem.id, problem.dim, "different", len(ours), shown, cause)
    finding.differing = differing
    return finding


def check_tables(
    tables: Iterable[tuple[ProblemKey, PointValues | None]],
    path: Path,
    selection: Selection,
    options: ProblemOptions,
) -> list[Finding]:
    """Judge the tables of values that were read from `path`, in the catalogue's order."""
    ids = [info.id for info in selection.entries]
    findings = []
    for key, theirs in tables:
        try:
            if theirs is None:
                raise DataError(f"{path.name} has its points but no values")
            findings.append(judge(our_problem(key, options), theirs))
        except DataError as error:
            findings.append(Finding(*key, "skipped", note=str(error)))
    return sorted(findings, key=lambda finding: (ids.index(finding.id), finding.dim))


def name_other_rounding(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Recognise a version that only rounds in another way, by the problems that it affects."""
    named = list(findings)
    for suite in SUITES:
        compared = [f for f in named if f.id.startswith(f"{suite}/") and f.verdict != "skipped"]
        for version, names in competition(suite).program.other_rounding.items():
            ids = {f"{suite}/{name}" for name in names}
            others = [f for f in compared if f.id not in ids]
            if len({f.id for f in others}) < len(ids) or any(f.worst for f in others):
                continue
            for i, finding in enumerate(named):
                if finding.id in ids and finding.worst and finding.worst.error < _LAST_BITS:
                    named[i] = finding._replace(note=f"as in {version}")
    return tuple(named)
