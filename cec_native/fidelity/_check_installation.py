"""Checking this installation against the shipped extract of the organisers' values.

Each revision that has an extract has one file. Its two thousand small arrays lie end to end, since
an archive spends more on each array than that holds.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from .._core import HAS_EXTENDED, REVISIONS
from .._datamodel._records import Floats
from .._problem_source import ProblemOptions
from ..competitions import competition
from ._probes import Selection
from ._values import from_arrays
from ._verdicts import Finding, Verification, check_tables

FOLDER = Path(__file__).with_name("extract")


def check_installation(selection: Selection, options: ProblemOptions) -> list[Finding]:
    findings: list[Finding] = []
    for revision in REVISIONS:
        path = FOLDER / f"{revision}.npz"
        if not path.exists():
            continue
        arrays = load_extract(path)
        if revision == "current" and not HAS_EXTENDED:
            arrays |= load_extract(FOLDER / "double.npz")  # The same steps, in doubles.
        tables = from_arrays(arrays, path, selection)
        for finding in check_tables(tables, path, selection, replace(options, revision=revision)):
            if revision != "current" and not finding.note:
                finding = finding._replace(note=f"{revision} revision")
            if not HAS_EXTENDED and _takes_extended(finding) and not finding.note:
                finding = finding._replace(note="in doubles, for want of 80-bit arithmetic")
            if tolerance := _kept_tolerance(finding):
                finding = finding._replace(note=f"exact mode promises {tolerance:g} here")
            findings.append(finding)
    if not findings:
        selection.cases()  # This raises for a dimension that does not exist.
        raise ValueError(
            f"no reference values are shipped for {selection.name or 'those dimensions'}; "
            "compare it with a library, a table of values or a function"
        )
    return findings


def _takes_extended(finding: Finding) -> bool:
    suite, _, name = finding.id.partition("/")
    return name in competition(suite).program.in_extended


def _kept_tolerance(finding: Finding) -> float | None:
    """Return what exact mode promises in place of equal bits, if the finding is within that."""
    suite, _, name = finding.id.partition("/")
    tolerance = competition(suite).program.exact_within.get(name, 0)
    return tolerance if finding.worst and 0 < finding.worst.error <= tolerance else None


def remark_on_rounding(findings: list[Finding]) -> str:
    """Say why a sound installation lacks the shipped bits, which exact mode promises."""
    errors = [f.worst.error for f in findings if f.worst and not _kept_tolerance(f)]
    if not errors or not Verification(tuple(findings)).passed:
        return ""
    return (
        f"The values here agree with the reference values to rounding (at worst {max(errors):.1e}),"
        " not bit for bit.\nThose were made with glibc 2.36 on x86-64, and the last bits of sin, "
        "cos, exp, log and pow depend on the C library."
    )


def load_extract(path: Path) -> dict[str, Floats]:
    with np.load(path) as archive:
        names, shapes, numbers = archive["names"], archive["shapes"], archive["numbers"]
    parts = np.split(numbers, np.cumsum(shapes.prod(axis=1))[:-1])
    return {
        name.decode(): part.reshape(shape)
        for name, shape, part in zip(names, shapes, parts, strict=True)
    }
