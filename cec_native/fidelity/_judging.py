"""Giving a verdict on another implementation's values."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._core import Problem
from ..competitions import SUITES, competition
from ._findings import Finding, WorstPoint
from ._known_causes import explain, line_up, quantities
from ._tolerance import PointValues, distance, expect, magnitude, same_bits

_LAST_BITS = 1e-14


def judge(problem: Problem, sample: PointValues) -> Finding:
    columns, theirs, counts_fit = line_up(problem, sample)
    ours = np.column_stack(problem.evaluate(sample.x))[:, columns]
    names = [quantities(problem)[column] for column in columns]
    left_out = sorted({name[0] for name in quantities(problem) if name not in names})
    partial = f"{' and '.join(left_out)} not given" if left_out else ""
    if counts_fit and same_bits(ours, theirs):
        return Finding(problem.id, problem.dim, "identical", len(ours), note=partial)

    expected = expect(problem, sample.x)
    gaps, slack = distance(ours, theirs), expected.slack[:, columns]
    errors, beyond = gaps / magnitude(ours), gaps > slack
    ranked = np.where(beyond, errors, -1) if beyond.any() else errors
    at = np.unravel_index(np.argmax(ranked), ranked.shape)
    x = tuple(sample.x[at[0]].tolist())
    worst = WorstPoint(x, names[at[1]], float(ours[at]), float(theirs[at]), float(errors[at]))
    if counts_fit and not beyond.any():
        note = partial or ("" if gaps.any() else "only the sign of a zero differs")
        return Finding(problem.id, problem.dim, "equal to rounding", len(ours), worst, note)
    cause = explain(problem, sample, expected)
    shown = worst if beyond.any() else None
    return Finding(problem.id, problem.dim, "different", len(ours), shown, cause)


def name_other_rounding(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """A version that only rounds in another way shows in which problems are not identical."""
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
