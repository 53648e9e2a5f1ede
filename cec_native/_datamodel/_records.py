"""The parts of an experiment's results: what was asked for, and what each run found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

RECORDED = "recorded program"
"""The `algorithm` of runs that `cec-native record` stored. They have no seeds of ours."""

USER_SUITE = "user"
"""The suite of the problems that users define. Their names are the users' text: escape them."""


def number_of(name: str) -> int:
    """Return the number in a problem's name or id, such as the 3 of F3_110, or else 0."""
    return int("".join(filter(str.isdecimal, name.rpartition("/")[2].partition("_")[0])) or 0)


def setting_of(name: str) -> str:
    """Return the switches in a problem's name or id, such as the 110 of F3_110, if it has any."""
    return name.rpartition("/")[2].partition("_")[2]


@dataclass(frozen=True)
class Case:
    """One problem at one dimension, and the rules under which it is run."""

    problem: str
    """The full id, with its suite."""
    dim: int
    runs: int
    budget: int
    checkpoints: tuple[int, ...]
    """The evaluation counts at which results are reported, in order. The last is the budget."""
    n_ineq: int = 0
    n_eq: int = 0
    separable: bool = False
    rotated: bool = False
    data_checksum: str = ""
    stop_error: float | None = None
    error_targets: tuple[float, ...] = ()
    violation_targets: tuple[float, ...] = ()
    competition: str = ""
    """The competition whose protocol applies. By default it is the one named like the suite."""
    sample_step: int = 0
    """If not 0, traces are also exact at every multiple of this many evaluations."""
    noiseless: bool = False
    """Whether the problem is a noisy one, and its noise was turned off."""
    starting_range: tuple[float, float] | None = None
    """Where every variable starts, in a problem that has no box."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "competition", self.competition or self.suite)

    @property
    def constraints(self) -> int:
        return self.n_ineq + self.n_eq

    @property
    def number(self) -> int:
        return 0 if self.is_user_defined else number_of(self.name)

    @property
    def setting(self) -> str:
        return "" if self.is_user_defined else setting_of(self.name)

    @property
    def is_user_defined(self) -> bool:
        return self.suite == USER_SUITE

    @property
    def key(self) -> tuple[str, int]:
        return self.problem, self.dim

    @property
    def suite(self) -> str:
        return self.problem.partition("/")[0]

    @property
    def name(self) -> str:
        return self.problem.split("/", 1)[-1]


@dataclass(frozen=True)
class Settings:
    """Everything that decides an experiment's outcome. In a folder, only the cases may grow."""

    name: str
    """What reports call the algorithm. It is the user's text: escape it."""
    algorithm: str
    """A built-in name, or the function's ``module:name``."""
    cases: tuple[Case, ...]
    parameters: Mapping[str, Any] = field(default_factory=dict)
    """The algorithm's parameters, with its defaults, as JSON values."""
    seed: int = 0
    mode: str = "exact"
    revision: str = "current"
    instance: int = 0
    box: str = "relaxable"
    custom_data: bool = False
    """Whether a `data_dir` gave other numbers than the built-in or installed ones."""

    @property
    def recorded(self) -> bool:
        return self.algorithm == RECORDED


class Best(NamedTuple):
    """A run's best point up to some moment. Before there is one, `f` and `violation` are NaN."""

    found_at: int
    """The evaluation that found it, counted from 1; 0 if there is none."""
    f: float
    violation: float
    """The reports' mean violation."""
    violated: int
    """The number of constraints that it breaks."""
    bands: tuple[int, int, int]
    """The reports' c: violations above 1, in (0.01, 1], and in (0.0001, 0.01]."""

    @property
    def feasible(self) -> bool:
        return self.violation == 0


class Trace(NamedTuple):
    """The distinct best points seen at `trace_grid`, the checkpoints and any regular samples.

    Each entry is a real improvement with the exact evaluation that found it, and the last is the
    final best. Improvements that were bettered before the next grid point are left out, so a
    runtime read from a trace is late by less than one step of the grid.
    """

    found_at: NDArray[np.int64]
    f: NDArray[np.float64]
    violation: NDArray[np.float64]


Version = Mapping[str, str]
"""A version of the user's code: the digest of each file, definition and value, by its name."""


def problem_part(name: str, dim: int) -> str:
    """Name the part of a version that stands for a user-defined problem."""
    return f"problem {name!r} at D = {dim}"


def parts_that_differ(first: Version, second: Version) -> list[str]:
    """Return the names that two versions both have, with different digests.

    A name that one of them lacks is no difference: only some runs may read a file.
    """
    names = [name for name, digest in first.items() if second.get(name, digest) != digest]
    files_of_named_parts = {name.partition(" in ")[2] for name in names}
    return [name for name in names if name not in files_of_named_parts]


class ReplayCheck(NamedTuple):
    """The outcome of replaying some stored runs with the present code."""

    of: tuple[str, ...]
    """The `code` of each version whose runs were in question."""
    by: Version
    """The version that replayed them."""
    differences: tuple[str, ...]
    """The names of the parts in which the versions differ."""
    verdict: str
    """It is one of "same", "changed", "unseeded", "other-machine" and "unchecked"."""
    repeated: int
    """The number of runs that came out the same."""

    @property
    def shows_change(self) -> bool:
        """Whether the runs must count as another algorithm's."""
        return self.verdict == "changed" or (self.verdict != "same" and bool(self.differences))


@dataclass(frozen=True, eq=False)
class RunRecord:
    """One finished run. Equality leaves out how it was made: `seconds` and the fields after it."""

    problem: str
    dim: int
    run: int
    """The run's number, counted from 1."""
    evaluations: int
    f_best: float | None
    """The problem's best known value, from which errors are measured."""
    best: Best
    best_x: tuple[float, ...] | None
    checkpoints: tuple[Best, ...]
    """The best point at each checkpoint. A run that ended early keeps its last best."""
    first_feasible: int | None
    """The evaluation that found the first feasible point. None is never, here and in the hits."""
    error_hits: tuple[int | None, ...]
    """The evaluation that first reached each of the case's error targets."""
    violation_hits: tuple[int | None, ...]
    trace: Trace = field(repr=False)
    instance: int = 0
    counts: Mapping[str, int] = field(default_factory=dict)
    """A suite's own counters, such as COCO's objective and constraint evaluations."""
    audit: Mapping[str, int] = field(default_factory=dict)
    """How many of a recorded run's evaluations were "uncounted", "outside_box" or "nan"."""
    seconds: float = 0.0
    machine: int = 0
    """An index into `Results.machines`."""
    code: str = ""
    """A checksum of `version`. Earlier releases stored one of the bytecode, after a colon."""
    state: str = ""
    """Earlier releases' checksum of the values that the algorithm refers to."""
    edition: int = 0
    """How often the folder had been continued with a changed algorithm."""
    path: str = ""
    """A checksum of every objective value. It is empty in the earliest results."""
    version: Version = field(default_factory=dict, repr=False)
    """The version of the user's code that made it. It is empty where that is not known."""
    checks: tuple[ReplayCheck, ...] = field(default=(), repr=False)
    """The replays that bear on the runs of that version, in the order of time."""
    late_error: str = ""
    """The error that the algorithm itself raised after the run had ended, if any."""
    ignored_constraints: bool = False
    """Whether the problem has constraints, and the algorithm read none."""
    cut_off: str = ""
    """A wrapped optimiser's argument, such as ``max_iter``, if the budget ended before its loop."""
    ended_early: str = ""
    """That argument, if it was fitted to the budget and yet the loop ended well before that did."""

    @property
    def key(self) -> tuple[str, int, int]:
        return self.problem, self.dim, self.run

    @property
    def error(self) -> float | None:
        """The final ``f - f_best``, feasible or not. None where no optimum is known."""
        return None if self.f_best is None else self.best.f - self.f_best

    def _outcome(self) -> str:
        # As text, in which NaN equals NaN.
        values = dict(takewhile(lambda item: item[0] != "seconds", vars(self).items()))
        values["trace"] = [column.tolist() for column in self.trace]
        values["counts"] = sorted(self.counts.items())
        values["audit"] = sorted(self.audit.items())
        return repr(sorted(values.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RunRecord) and self._outcome() == other._outcome()


class Failure(NamedTuple):
    """A run that an exception, or the death of its process, ended. Resumption retries it."""

    problem: str
    dim: int
    run: int
    message: str
    traceback: str = ""

    @property
    def key(self) -> tuple[str, int, int]:
        return self.problem, self.dim, self.run


class Complexity(NamedTuple):
    """A row of a report's algorithm complexity table. Times are in seconds."""

    suite: str
    dim: int | None
    """The dimension. It is None for CEC 2006, whose problems each have their own."""
    problems: tuple[str, ...]
    """The problems that were timed. `t1` and `t2` are means over them."""
    evaluations: int
    t0: float | None
    """The time of CEC 2020's test program. The other reports have none."""
    t1: float
    t2: float
    machine: int = 0

    @property
    def ratio(self) -> float:
        """The report's measure: (T2 - T1) / T0 where there is a T0, else (T2 - T1) / T1."""
        return (self.t2 - self.t1) / (self.t1 if self.t0 is None else self.t0)


class Machine(NamedTuple):
    """Where runs were made. It holds no host name, user name or path."""

    system: str
    cpu: str
    cores: int
    memory_gib: float
    code_path: str
    """The library's instruction set, such as ``"avx2"``."""
    versions: Mapping[str, str]
    """The versions of ``"cec-native"``, ``"python"``, ``"numpy"`` and other libraries in use. An
    algorithm that is not in Python has a ``"language"`` in place of the last two."""

    @property
    def kind(self) -> tuple[str | None, ...]:
        """What may change a run's last bits. The kernel's release, second in `system`, cannot."""
        name, *words = self.system.split(" ")
        python = self.versions.get("python", "").rpartition(".")[0]
        return name, *words[1:], self.cpu, self.code_path, python, self.versions.get("numpy")
