"""What turns an optimiser with another interface into an algorithm."""

from __future__ import annotations

from collections.abc import Iterable
from inspect import Parameter, Signature
from typing import Any

import numpy as np

from .._core import Run
from .._system._global_seeds import globals_seeded
from .._validation import check_number
from ._common import starts
from ._evaluator import Floats
from ._objective import Objective, until_the_end

_LEAST_PENALTY = 1e-12


class Wrapper:
    """An algorithm ``f(run, rng, **parameters)``. The runner identifies it by `__wrapped__`."""

    def __init__(
        self, optimiser: Any, parameters: Iterable[Parameter], penalty: float | None, restart: bool
    ) -> None:
        if penalty is not None:
            check_number("penalty", penalty, _LEAST_PENALTY)
        self.__wrapped__ = optimiser
        self.penalty = None if penalty is None else float(penalty)
        self.restart = restart
        first = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in ("_run", "_rng")]
        self.__signature__ = Signature([*first, *parameters])

    def settings(self) -> dict[str, Any]:
        """What results record besides the parameters."""
        chosen = {"wrapper_penalty": self.penalty, "wrapper_restart": self.restart}
        return {name: value for name, value in chosen.items() if value}

    def attempt(
        self,
        objective: Objective,
        run: Run,
        rng: np.random.Generator,
        start: Floats,
        parameters: dict[str, Any],
    ) -> None:
        """Call the optimiser once."""
        raise NotImplementedError

    def restarts(self, parameters: dict[str, Any]) -> bool:
        return self.restart

    def __call__(self, run: Run, rng: np.random.Generator, /, **parameters: Any) -> None:
        if not isinstance(run, Run):
            raise TypeError("a wrapped optimiser takes (run, rng); give it to benchmark")
        objective = Objective(run, self.penalty)
        with globals_seeded(rng.integers(2**32, size=8, dtype=np.uint32)), until_the_end(run):
            for start in starts(run, rng):
                before = run.evaluations
                self.attempt(objective, run, rng, start, parameters)
                if run.evaluations == before or not self.restarts(parameters):
                    return
