"""One algorithm's runs on one problem, and the statistics that the competitions ask of them."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._datamodel._protocol import Protocol
from .._datamodel._records import Best, Case, RunRecord

# An algorithm that makes whole generations leaves part of the last one's evaluations unused.
_NEARLY_WHOLE_BUDGET = 0.9


def _is_valid(best: Best, run: RunRecord) -> bool:
    if run.best_x is None and best.violation > 0:
        return True  # A submission file need not give an infeasible point's f.
    return math.isfinite(best.f) and not math.isnan(best.violation)


def has_valid_point(run: RunRecord) -> bool:
    return _is_valid(run.best, run)


def reached_stop(case: Case, run: RunRecord) -> bool:
    stop, error = case.stop_error, run.error
    return stop is not None and error is not None and run.best.feasible and error <= stop


def stopped_early(case: Case, run: RunRecord) -> bool:
    """Whether a run ended well short of its budget, and not because it reached the stop target."""
    return run.evaluations < _NEARLY_WHOLE_BUDGET * case.budget and not reached_stop(case, run)


def beats_best_known(f: float, run: RunRecord) -> bool:
    """Whether a value is below the problem's best known one by more than rounding explains."""
    if run.f_best is None:
        return False
    return -math.inf < f < run.f_best - max(1e-8, 1e-9 * abs(run.f_best))


def subtracted_optimum(run: RunRecord) -> float:
    """Return what tables and plots subtract from f. It is 0 where a protocol has raw values."""
    return (run.f_best or 0.0) if run.error_hits else 0.0


class Outcome(NamedTuple):
    """A run's best point at a checkpoint."""

    value: float
    """The error where the protocol measures errors, else the objective."""
    violation: float
    violated: int = 0
    bands: tuple[int, int, int] = (0, 0, 0)

    @property
    def feasible(self) -> bool:
        return self.violation == 0 and not math.isnan(self.value)

    @property
    def order(self) -> tuple[int, float]:
        """The feasibility order: feasible points by value, others by violation, and NaN last."""
        if self.feasible:
            return 0, self.value
        return (1, self.violation) if self.violation > 0 else (2, 0.0)


class Summary(NamedTuple):
    """The statistics of a problem's runs at one checkpoint, as a report's table has them."""

    best: Outcome
    median: Outcome
    worst: Outcome
    median_value: float
    """The median run's value; with no constraints, it is the usual median."""
    mean: float
    std: float
    feasible_rate: float
    vio: float


class Success(NamedTuple):
    """The evaluations that the successful runs needed, and CEC 2006's statistics of them."""

    best: float
    median: float
    worst: float
    mean: float
    std: float
    rate: float
    performance: float


class Detail(IntEnum):
    """How much is known of an algorithm's runs on a problem. Each level includes the lower ones."""

    MEAN = 0
    BEST = 1
    FINALS = 2
    """Each run's final value is known."""
    HISTORY = 3


class Rounding(NamedTuple):
    """How far the values that were read from a printed table may be from the true ones."""

    mean: float = 0.0
    std: float = 0.0
    best: float = 0.0
    median: float = 0.0
    runs: tuple[float, ...] = ()


def mean(values: Sequence[float]) -> float:
    """Round the exact mean once, so that equal values tie whatever their order and number."""
    if not values:
        return math.nan
    # A sum and its remainder are nearly always exact, and far quicker than all the fractions.
    if set(map(type, values)) <= {float, bool}:
        with suppress(OverflowError, ValueError):
            total = math.fsum(values)
            remainder = math.fsum([*values, -total])
            if math.fsum([*values, -total, -remainder]) == 0:
                return float((Fraction(total) + Fraction(remainder)) / len(values))
    return float(statistics.mean(values))


def std(values: Sequence[float]) -> float:
    """Return the sample standard deviation, which divides by n - 1 as Matlab does."""
    if len(values) < 2:
        return math.nan
    centre = mean(values)
    return math.hypot(*(value - centre for value in values)) / math.sqrt(len(values) - 1)


@dataclass(frozen=True, eq=False)
class RunSet:
    """One algorithm's finished runs on one problem at one dimension. There may be none."""

    case: Case
    runs: Sequence[RunRecord]
    protocol: Protocol
    detail: Detail = Detail.HISTORY
    stated: Summary | None = None
    """If given, it is the final summary, and there need be no runs."""
    rounding: Rounding | None = None
    keeps_solved_errors: bool = False
    """Whether an error below the stop target stays as it is. Otherwise it counts as 0."""

    @property
    def size(self) -> int:
        return len(self.runs) if self.detail >= Detail.FINALS else self.case.runs

    @property
    def full_name(self) -> str:
        return f"{self.case.name}, D = {self.case.dim}" if self._is_scalable else self.case.name

    @property
    def name_in_prose(self) -> str:
        return f"{self.case.name} at D = {self.case.dim}" if self._is_scalable else self.case.name

    @property
    def _is_scalable(self) -> bool:
        """Whether the name may stand for the problem at other dimensions too."""
        return bool(self.protocol.dims or (self.case.is_user_defined and self.case.dim))

    @property
    def feasible_rate(self) -> Fraction:
        """The share of feasible runs, as a fraction so that equal sums of rates tie."""
        return Fraction(sum(outcome.feasible for outcome in self.outcomes()), len(self.runs))

    @property
    def success_rate(self) -> Fraction:
        return Fraction(len(self.successes()), len(self.runs))

    @property
    def constrained(self) -> bool:
        return self.case.constraints > 0

    @property
    def stopped_early(self) -> bool:
        return any(stopped_early(self.case, run) for run in self.runs)

    @cached_property
    def invalid_rate(self) -> float:
        """The share of the runs that found no valid point."""
        return mean([not has_valid_point(run) for run in self.runs] or [0])

    def outcome(self, run: RunRecord, checkpoint: int = -1) -> Outcome:
        best = run.checkpoints[checkpoint]
        value = best.f - subtracted_optimum(run)
        if not math.isfinite(value) and not _is_valid(best, run):
            return Outcome(math.inf if value > 0 else math.nan, math.nan, best.violated, best.bands)
        floor = None if self.keeps_solved_errors else self.case.stop_error
        solved = run.f_best is not None and floor and best.feasible and value < floor
        negligible = best.feasible and abs(value) < self.protocol.cutoff
        if negligible or (solved and not beats_best_known(best.f, run)):
            value = 0.0
        large, medium, small = best.bands
        if self.protocol.counts_tiny_violations:
            small = best.violated - large - medium
        return Outcome(value, best.violation, best.violated, (large, medium, small))

    def solved_at(self, run: RunRecord) -> int | None:
        """The evaluation at which a run ended by reaching the stop target, if it did."""
        outcome, target = self.outcome(run), self.case.stop_error
        return run.best.found_at if target and outcome.feasible and outcome.value < target else None

    def outcomes(self, checkpoint: int = -1) -> list[Outcome]:
        if checkpoint == -1:
            return list(self._final_outcomes)
        return [self.outcome(run, checkpoint) for run in self.runs]

    @cached_property
    def _final_outcomes(self) -> list[Outcome]:
        return [self.outcome(run) for run in self.runs]

    @cached_property
    def final_orders(self) -> NDArray[np.complex128]:
        """Each run's place in the feasibility order, kept for the tests against every rival.

        The tier is the real part and the value the imaginary one, which is how NumPy sorts them.
        """
        return np.array([complex(*outcome.order) for outcome in self._final_outcomes], complex)

    def _ranking(self, checkpoint: int) -> list[tuple[RunRecord, Outcome]]:
        """Sort the runs, best first. The objective settles equal violations, then the time."""

        def key(pair: tuple[RunRecord, Outcome]) -> tuple[int, float, float, int]:
            run, outcome = pair
            value = math.inf if math.isnan(outcome.value) else outcome.value
            return *outcome.order, value, run.checkpoints[checkpoint].found_at

        return sorted(zip(self.runs, self.outcomes(checkpoint), strict=True), key=key)

    def ranked(self) -> list[RunRecord]:
        """Return the runs, best first."""
        return [run for run, _ in self._ranking(-1)]

    def best_run(self) -> RunRecord:
        return self.ranked()[0]

    def median_run(self) -> RunRecord:
        """Return the median run. Of an even number, it is the worse of the middle two."""
        return self.ranked()[len(self.runs) // 2]

    def summary(self, checkpoint: int = -1) -> Summary:
        return self._final_summary if checkpoint == -1 else self._summary_at(checkpoint)

    @cached_property
    def _final_summary(self) -> Summary:
        return self.stated or self._summary_at(-1)

    def _summary_at(self, checkpoint: int) -> Summary:
        nothing = Outcome(math.nan, math.nan)
        outcomes = [outcome for _, outcome in self._ranking(checkpoint)] or [nothing]
        values = [outcome.value for outcome in outcomes]
        middle = len(outcomes) // 2
        return Summary(
            best=outcomes[0],
            median=outcomes[middle],
            worst=outcomes[-1],
            median_value=(
                values[middle] if self.constrained else mean([values[middle], values[~middle]])
            ),
            mean=mean(values),
            std=std(values),
            feasible_rate=mean([o.feasible for o in outcomes]) if self.runs else math.nan,
            vio=mean([outcome.violation for outcome in outcomes]),
        )

    def successes(self) -> list[int]:
        """The evaluations that each successful run needed."""
        accuracy = self.protocol.accuracy(self.case.problem)
        if accuracy not in self.case.error_targets:
            return []
        index = self.case.error_targets.index(accuracy)
        return [hit for run in self.runs if (hit := run.error_hits[index]) is not None]

    def success(self) -> Success:
        hits, runs = self.successes(), len(self.runs)
        if not hits:
            nan = math.nan
            return Success(nan, nan, nan, nan, nan, 0.0 if runs else nan, math.inf if runs else nan)
        return Success(
            best=min(hits),
            median=statistics.median(hits),
            worst=max(hits),
            mean=mean(hits),
            std=std(hits),
            rate=len(hits) / runs,
            performance=sum(hits) * runs / len(hits) ** 2,
        )


def with_raw_values(run_set: RunSet) -> RunSet:
    """Return runs whose tables and plots have f, even if a best value is known."""
    runs = [replace(run, error_hits=()) for run in run_set.runs]
    return replace(run_set, case=replace(run_set.case, error_targets=()), runs=runs)


def any_constrained(run_sets: Iterable[RunSet]) -> bool:
    """Tell whether some problem has constraints. A constrained suite may have one without."""
    return any(run_set.constrained for run_set in run_sets)


Entries = Mapping[str, Sequence[RunSet]]
"""It maps each algorithm's label to its run sets, which are on the same problems for all."""
