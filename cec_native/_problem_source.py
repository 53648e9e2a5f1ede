"""The one seam between the runner and a suite: list its problems, and open a run on one."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import lru_cache, partial
from os import PathLike
from pathlib import Path
from typing import Any

from ._core import Problem, Run
from ._datamodel._records import Case
from ._defined_problems import DefinedProblem
from .problems import ProblemInfo, catalog, describe, problem


@dataclass(frozen=True)
class ProblemOptions:
    mode: str = "exact"
    revision: str = "current"
    instance: int = 0
    data_dir: str | PathLike[str] | None = None
    noise: bool = True
    defined: tuple[DefinedProblem, ...] = field(default=(), compare=False)
    """The user's own problems, which cannot be created anew from their ids."""

    @property
    def keywords(self) -> dict[str, Any]:
        """The options as `cec_native.problem` takes them."""
        return {name: value for name, value in vars(self).items() if name != "defined"}


class ProblemSource:
    """The suites of the C library. It keeps the problems that it made, since runs share them."""

    writes_logs = slow = False

    def __init__(self, options: ProblemOptions) -> None:
        self.options = options
        self.problem = lru_cache(maxsize=128)(partial(self.create, options=options))

    @staticmethod
    def size(suite: str) -> int:
        return len(catalog(suite))

    @staticmethod
    def catalog(suite: str | None) -> list[ProblemInfo]:
        return catalog(suite)

    @staticmethod
    def describe(id: str) -> ProblemInfo:
        return describe(id)

    @staticmethod
    def create(id: str, dim: int | None, options: ProblemOptions) -> Problem:
        return problem(id, dim, **options.keywords)

    def checksum(self, id: str, dim: int) -> str:
        return self.problem(id, dim).data_checksum

    def instance(self, number: int) -> int:
        """The instance on which the run of this number is made."""
        return self.options.instance

    def open_run(
        self, case: Case, number: int, logs: Path | None, name: str, **options: Any
    ) -> AbstractContextManager[Run]:
        return nullcontext(Run(self.problem(case.problem, case.dim), case.budget, **options))

    def f_best(self, case: Case, run: Run) -> float | None:
        return self.problem(case.problem, case.dim).f_best


class DefinedSource(ProblemSource):
    """The source of the user's own problems, which come with the options."""

    @staticmethod
    def create(id: str, dim: int | None, options: ProblemOptions) -> Problem:
        for defined in options.defined:
            if (defined.id, defined.dim) == (id, dim):
                return defined
        raise ValueError(f"{id} at D = {dim} is not among the problems that were given")

    @staticmethod
    def describe(id: str) -> ProblemInfo:
        """Describe a problem by its id alone, which is all that its stored results need."""
        return ProblemInfo(id, "", (), None, 0, 0, separable=False, rotated=False)

    def instance(self, number: int) -> int:
        return 0
