"""Submission files that hold a sample of every run at regular counts."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import fill
from typing import NamedTuple

import numpy as np

from .._datamodel._records import Floats
from .._formatting import count, plural
from ..statistics._run_sets import RunSet
from ..statistics._u_score import trials_of
from ._files import Files

_MAT_TITLE = b"MATLAB 5.0 MAT-file, written by cec-native".ljust(116)


class Limits(NamedTuple):
    """What no run on a problem can pass, and what a file that does so is likely to hold."""

    meaning: str
    least_value: float = -np.inf
    greatest_value: float = np.inf
    least_violation: float = -np.inf


@dataclass(frozen=True)
class SampleFiles(Files):
    """A file for each problem, with a row a sample. Problems are numbered without gaps."""

    limits: Mapping[str, Limits] = field(default_factory=dict)
    """By the problem's name."""

    def members(
        self,
        stem: str,
        run_sets: Sequence[RunSet],
        numbers: Mapping[str, int],
        about: Sequence[str],
    ) -> Iterator[tuple[str, str | bytes]]:
        # The names have no dimension, so only the protocol's can be sent.
        sent = [run_set for run_set in run_sets if run_set.protocol.includes(*run_set.case.key)]
        names = [
            self.pattern.format(name=stem, number=numbers.get(s.case.problem, s.case.number))
            for s in sent
        ]
        for name, run_set in zip(names, sent, strict=True):
            yield name, (_as_mat if name.endswith(".mat") else _as_text)(_table(run_set))
        if sent:
            files = [
                f"  {name}: {run_set.case.name}, {plural(len(run_set.runs), 'run')}"
                for name, run_set in zip(names, sent, strict=True)
            ]
            layout = fill(_layout(sent[0], names[0].endswith(".mat")), 96)
            heading = "Files, with each problem's number in the organisers' program"
            yield "Readme.txt", "\n".join([*about, "Layout", layout, "", heading, *files, ""])


def _table(run_set: RunSet) -> Floats:
    counts = [1, *run_set.protocol.samples(run_set.case.dim)]
    values, violations = trials_of(run_set, counts)
    values = np.where(np.isinf(values), np.nan, values)
    if not run_set.constrained:
        return values.T
    return np.vstack([counts, np.stack([values, violations], axis=1).reshape(-1, len(counts))]).T


def _as_text(table: Floats) -> str:
    """Seventeen digits keep every bit. NaN and Inf are spelled as Matlab's `load` wants them."""
    row = " ".join(["%.17g"] * table.shape[1]) + "\n"
    text = "".join(row % tuple(numbers) for numbers in table.tolist())
    return text.replace("nan", "NaN").replace("inf", "Inf")


def _as_mat(table: Floats) -> bytes:
    from scipy.io import savemat

    buffer = io.BytesIO()
    savemat(buffer, {"data": table}, do_compression=True)
    return _MAT_TITLE + buffer.getvalue()[len(_MAT_TITLE) :]  # SciPy's title has the time


def _layout(run_set: RunSet, is_mat: bool) -> str:
    rules = run_set.protocol
    counts = rules.samples(run_set.case.dim)
    text = (
        f"Each file holds one matrix{', named data,' * is_mat} with a row for each sample. Row 1 "
        f"is after the first evaluation. The other {count(len(counts))} are after every "
        f"{count(counts[0])} evaluations, up to {count(counts[-1])}. "
    )
    if run_set.constrained:
        text += (
            "Column 1 is the number of evaluations. Each run then has two columns: the least "
            "feasible f so far, which is NaN until there is one, and the least violation so far "
            "(LCV). A violation is the sum of max(0, g) over the inequalities, and of each |h| "
            "above 0.0001."
        )
    else:
        text += "Each run has a column, with its least error f(x) - f(x*) so far."
    return text + f" A value smaller in size than {rules.cutoff:g} is 0." * bool(rules.cutoff)
