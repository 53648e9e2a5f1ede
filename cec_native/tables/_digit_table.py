"""The 100-digit challenge's table of correct digits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..documents._model import Record, Table
from ..statistics._digits import DIGIT_ERRORS, digit_score, final_digits
from ..statistics._run_sets import RunSet
from ._labelled_rows import marked_labels, with_shortfall

_DIGITS = range(len(DIGIT_ERRORS) + 1)


def _counts(run_set: RunSet) -> list[int]:
    digits = final_digits(run_set)
    return [digits.count(number) for number in _DIGITS]


def digit_record(run_set: RunSet) -> Record:
    return {
        "problem": run_set.case.problem,
        "dim": run_set.case.dim,
        "runs": len(run_set.runs),
        **{f"digits_{number}": runs for number, runs in enumerate(_counts(run_set))},
        "score": float(digit_score(run_set)),
    }


def digit_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    rows = [
        [label, *map(str, _counts(run_set)), f"{float(digit_score(run_set)):.2f}"]
        for label, run_set in zip(marked_labels(run_sets), run_sets, strict=True)
    ]
    official = [s for s in run_sets if not s.protocol.excludes(*s.case.key)]
    total = float(sum(map(digit_score, official)))
    rows.append(["Total", *("" for _ in _DIGITS), f"{total:.2f}"])
    note = (
        "A value has n correct digits if its error is below 10 to the power 1 − n. A score is the "
        "mean number in the better half of the runs. The greatest possible total is "
        f"{len(DIGIT_ERRORS) * len(official)}."
    )
    yield Table(
        f"{run_sets[0].case.suite}-digits",
        "Runs that ended with each number of correct digits, and the score.",
        ["Func.", *map(str, _DIGITS), "Score"],
        rows,
        rules=[len(run_sets)],
        note=with_shortfall(note, run_sets),
    )
