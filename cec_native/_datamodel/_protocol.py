"""A protocol: the runs, budgets, checkpoints and targets under which a suite is run."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal


def _five_a_decade(high: int, low: int) -> tuple[float, ...]:
    # Rounding makes them the same doubles under every C library.
    return tuple(float(f"{10 ** (k / 5):.12g}") for k in range(5 * high, 5 * low - 1, -1))


ERROR_TARGETS = _five_a_decade(2, -8)
"""These are COCO's 51 targets for the error of a feasible point."""

TEN_DIGIT_TARGETS = _five_a_decade(2, -9)
"""These go on for one more decade, to the tenth digit of a value of 1."""

VIOLATION_TARGETS = (*_five_a_decade(4, -6), 0.0)
"""These are the targets for the mean violation. The last one is feasibility."""

_TRACE_LOG_STEPS = 120
_TRACE_LINEAR_STEPS = 25


def trace_grid(budget: int) -> tuple[int, ...]:
    """List the evaluation counts at which a run's best point is sampled for its convergence trace.

    Their number is bounded whatever the budget. Most are log-spaced, for runtime distributions;
    the rest are evenly spaced, for the reports' graphs over a linear axis.

    >>> len(trace_grid(500_000)), len(trace_grid(5_000_000))
    (133, 136)
    """
    logarithmic = (round(budget ** (k / _TRACE_LOG_STEPS)) for k in range(_TRACE_LOG_STEPS))
    linear = (budget * k // _TRACE_LINEAR_STEPS for k in range(1, _TRACE_LINEAR_STEPS + 1))
    return tuple(sorted({*logarithmic, *linear} - {0}))


@dataclass(frozen=True)
class ComplexityRecipe:
    """How a report times an algorithm. T1 is `evaluations` alone, T2 the algorithm with as many."""

    evaluations: int
    figure: Literal["(T2-T1)/T1", "(T2-T1)/T0"]
    problem: str | None = None
    """The one problem that is timed. None is the mean over all."""
    dims: tuple[int, ...] | None = None
    """The dimensions that are timed. None is all."""
    repeats: int = 1
    """T2 is the mean of this many runs."""
    test_program: Callable[[], object] | None = None
    """T0 is the time of this program."""


@dataclass(frozen=True)
class Protocol:
    """The rules under which one competition runs one suite."""

    suite: str
    title: str
    runs: int
    dims: tuple[int, ...]
    """It is empty where each problem has its own single dimension."""
    fixed_budget: int | None = None
    """The budget at every dimension that `budget_by_dim` lacks."""
    budget_per_dim: int | None = None
    budget_by_dim: Mapping[int, int] = field(default_factory=dict)
    budget_is_official: bool = True
    """It is False where the budget is the user's choice, and ours only a default."""
    checkpoint_percents: tuple[int, ...] | None = None
    """These are shares of the budget. None means CEC 2020's sixteen powers of the dimension."""
    excluded: frozenset[tuple[str, int]] = frozenset()
    """The (problem, dimension) pairs that are not run."""
    runs_are_instances: bool = False
    """Whether run k is made on the problem's k-th instance."""
    box: str = "relaxable"
    """The treatment of a point outside the box."""
    stop_error: float | None = None
    """A run ends at a feasible error below this. CEC 2020's tables show such an error as 0."""
    success_error: float | None = None
    """A run succeeds at a feasible error of at most this. It is one of `error_targets`."""
    error_targets: tuple[float, ...] = ERROR_TARGETS
    """Reports use these if the optimum is known. Runs record at least the usual targets."""
    violation_targets: tuple[float, ...] = VIOLATION_TARGETS
    complexity: ComplexityRecipe | None = None
    name: str = ""
    """The competition's name. It is empty for the suite's own competition."""
    withdrawn: frozenset[str] = frozenset()
    """The problems that are not run at any dimension."""
    rounds_checkpoints: bool = False
    """Whether the powers of the dimension go to the nearest evaluation, and not down."""
    switches: tuple[str, ...] = ()
    """What the digits of a problem's setting turn on, as in F3_110."""
    sample_step_per_dim: int = 0
    """If not 0, a run is also sampled after every so many evaluations a dimension."""
    cutoff: float = 0.0
    """A feasible value smaller in size than this counts as 0, though the run goes on."""
    counts_tiny_violations: bool = False
    """Whether the last of the three counts c includes violations of 0.0001 or less."""
    checkpoint_counts: tuple[int, ...] = ()
    """If given, these are the checkpoints before the end, where the budget is the official one."""
    success_errors: Mapping[str, float] = field(default_factory=dict)
    """It maps the id of a problem with an accuracy of its own to that, for `success_error`."""
    keeps_solved_errors: bool = False
    """Whether one algorithm's report shows an error below `stop_error` as it is, and not as 0."""
    seeded_like: Mapping[str, str] = field(default_factory=dict)
    """It maps an id to the problem whose seeds it takes, so that both have the same start."""

    def accuracy(self, problem: str) -> float | None:
        """The error at which a run on this problem, given by its full id, succeeds."""
        return self.success_errors.get(problem, self.success_error)

    @property
    def has_budget(self) -> bool:
        """Whether there is a budget at any dimension. Otherwise the user must give one."""
        return bool(self.fixed_budget or self.budget_per_dim or self.budget_by_dim)

    def budget(self, dim: int) -> int | None:
        """The evaluations of one run, or None if the protocol names none at this dimension."""
        if self.budget_per_dim is not None:
            return self.budget_per_dim * dim
        return self.budget_by_dim.get(dim, self.fixed_budget)

    @property
    def is_sampled(self) -> bool:
        return self.sample_step_per_dim > 0

    def samples(self, dim: int) -> range:
        """The evaluation counts of the regular samples, up to the official budget."""
        step = self.sample_step_per_dim * dim
        return range(step, (self.budget(dim) or 0) + 1, step) if step else range(0)

    def includes(self, problem: str, dim: int) -> bool:
        """Whether the protocol runs this problem, given by its full id, at this dimension."""
        return (not self.dims or dim in self.dims) and not self.excludes(problem, dim)

    def excludes(self, problem: str, dim: int) -> bool:
        """Whether it singles this problem out, as one that is not to be run at this dimension."""
        return problem in self.withdrawn or (problem, dim) in self.excluded

    def checkpoints(self, dim: int, budget: int | None = None) -> tuple[int, ...]:
        """The evaluation counts at which the best point is tabled. The last is the budget.

        Under another budget they keep their shares of it and their number, so a tiny budget
        repeats some.
        """
        budget = self.budget(dim) if budget is None else budget
        if budget is None:
            where = f" at D = {dim}" if self.has_budget else ""
            raise ValueError(
                f"{self.title} has no official budget{where}; give one (budget or --budget)"
            )
        if self.checkpoint_counts:
            official = self.budget(dim) or budget
            earlier = (count for count in self.checkpoint_counts if count < official)
            counts = [*(count * budget // official for count in earlier), budget]
        elif self.checkpoint_percents is not None:
            counts = [budget * percent // 100 for percent in self.checkpoint_percents]
        else:
            # This is floor(2 D^(k/5 - 3) * budget). In doubles, a whole number could fall short.
            halves = [_fifth_root((2 * budget) ** 5 // dim ** (15 - k)) for k in range(16)]
            counts = [(half + 1) // 2 if self.rounds_checkpoints else half // 2 for half in halves]
        return tuple(max(1, count) for count in counts)


def _fifth_root(n: int) -> int:
    low, high = 0, 1 << (n.bit_length() // 5 + 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if middle**5 <= n else (low, middle)
    return low


MEAN_OVER_PROBLEMS = ComplexityRecipe(10_000, "(T2-T1)/T1")


def on_one_problem(
    problem: str, dims: tuple[int, ...], test_program: Callable[[], object]
) -> ComplexityRecipe:
    """Make the complexity recipe of the bound-constrained competitions, which time one problem."""
    return ComplexityRecipe(200_000, "(T2-T1)/T0", problem, dims, 5, test_program)
