"""The suite as the runner and the commands see it."""

from __future__ import annotations

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from .._core import Problem, Run
from .._datamodel._records import Case
from .._problem_source import ProblemOptions, ProblemSource
from ..problems import ProblemInfo
from ._problems import FUNCTIONS, SUITE, catalog, function_number, problem
from ._run import open_run


class CocoSource(ProblemSource):
    """The source of COCO's problems, on which run k is made on instance k."""

    writes_logs = slow = True

    def __init__(self, options: ProblemOptions) -> None:
        if options != ProblemOptions():
            raise ValueError(
                f"{SUITE} takes no mode, revision, data folder or instance: "
                "COCO evaluates it, and its runs are its instances"
            )
        super().__init__(options)

    @staticmethod
    def size(suite: str) -> int:
        return FUNCTIONS

    @staticmethod
    def catalog(suite: str | None) -> list[ProblemInfo]:
        return catalog()

    @staticmethod
    def describe(id: str) -> ProblemInfo:
        return catalog()[function_number(id) - 1]

    @staticmethod
    def create(id: str, dim: int | None, options: ProblemOptions) -> Problem:
        if options != ProblemOptions(instance=options.instance):
            raise ValueError(f"--data-dir, --revision and --mode do not apply to {SUITE}")
        return problem(id, dim, options.instance or 1)

    def checksum(self, id: str, dim: int) -> str:
        """Return COCO's version, which stands for the numbers that it generates."""
        from importlib.metadata import version

        return f"coco-experiment {version('coco-experiment')}"

    def instance(self, number: int) -> int:
        return number

    def open_run(
        self, case: Case, number: int, logs: Path | None, name: str, **options: Any
    ) -> AbstractContextManager[Run]:
        return open_run(*case.key, number, case.budget, log_folder=logs, name=name, **options)

    def f_best(self, case: Case, run: Run) -> float | None:
        return getattr(run, "_f_best", None)
