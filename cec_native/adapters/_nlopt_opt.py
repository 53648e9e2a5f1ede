"""A subclass of `nlopt.opt`. It has a module of its own so that NLopt is imported only on use."""

import math
import signal
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import nlopt

from .._datamodel._records import Floats

# These ignore `force_stop`. They end only at `stopval`, `maxeval` or `maxtime`.
_STOGO = (nlopt.GD_STOGO, nlopt.GD_STOGO_RAND)


class Opt(nlopt.opt):
    """An `nlopt.opt` whose `optimize` ends at a callback's exception, and raises it as it was.

    NLopt would leave the exception pending and give the solver infinity. Some solvers then call
    again, which garbles the exception, and some never return. So it waits here for the solver.
    """

    def __init__(self, algorithm: int, dim: int, budget: int | None) -> None:
        super().__init__(algorithm, dim)
        self._budget = budget
        self._stogo = algorithm in _STOGO
        self._running = False
        self._error: BaseException | None = None

    def optimize(self, *arguments: Any) -> Any:
        stopval = self.get_stopval()
        try:
            self._running = True
            if self._stogo:
                self.set_stopval(max(stopval, -sys.float_info.max))  # -inf must pass it.
            with self._keeping_interrupts():
                x = super().optimize(*arguments)
        except BaseException as error:
            self._keep(error)
        finally:
            raised, self._error, self._running = self._error, None, False
            self.set_stopval(stopval)
        if raised is not None:
            raise raised
        return x

    def set_local_optimizer(self, local: Any) -> None:
        stogo = local.get_algorithm() in _STOGO
        self._stogo = stogo or self.get_algorithm() in _STOGO
        if stogo and self._budget and local.get_maxeval() <= 0:
            # With constraints, AUGLAG hands down no `stopval`.
            local = nlopt.opt(local)
            local.set_maxeval(min(self._budget + 1, 2**31 - 1))
        super().set_local_optimizer(local)

    def set_min_objective(self, function: Any) -> None:
        super().set_min_objective(self._guard(function))

    def set_max_objective(self, function: Any) -> None:
        super().set_max_objective(self._guard(function))

    def add_inequality_constraint(self, function: Any, *tolerance: Any) -> None:
        super().add_inequality_constraint(self._guard(function), *tolerance)

    def add_equality_constraint(self, function: Any, *tolerance: Any) -> None:
        super().add_equality_constraint(self._guard(function), *tolerance)

    def add_inequality_mconstraint(self, function: Any, tolerances: Any) -> None:
        super().add_inequality_mconstraint(self._guard(function), tolerances)

    def add_equality_mconstraint(self, function: Any, tolerances: Any) -> None:
        super().add_equality_mconstraint(self._guard(function), tolerances)

    @contextmanager
    def _keeping_interrupts(self) -> Iterator[None]:
        """Keep a Ctrl-C that Python raises on entering a callback, before the callback's `try`."""
        handler = signal.getsignal(signal.SIGINT)
        if not callable(handler) or threading.current_thread() is not threading.main_thread():
            yield
            return

        def keeping(number: int, frame: Any) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                if frame.f_globals is not globals():
                    raise
                self._keep(error)

        try:
            signal.signal(signal.SIGINT, keeping)
            yield
        finally:
            signal.signal(signal.SIGINT, handler)

    def _keep(self, error: BaseException) -> None:
        # Another signal's exception may pass through NLopt, and comes back wrapped.
        while isinstance(error, SystemError) and error.__cause__:
            error = error.__cause__
        if self._error is None:
            self._error = error

    def _guard(self, function: Callable[..., Any]) -> Callable[..., Any]:
        owner = weakref.ref(self)  # The garbage collector cannot see a cycle through NLopt.
        last: Any = 0.0

        def guarded(*arrays: Floats) -> Any:
            nonlocal last
            try:
                opt = owner()
                if opt is None or opt._error is None:
                    last = function(*arrays)
                    return last
            except BaseException as error:
                opt = owner()
                if opt is None or not opt._running:
                    raise  # A plain copy is calling, and would never raise it.
                opt._keep(error)
            # Until the solver is out it gets flat, finite values, with constraints violated.
            opt.force_stop()
            *results, _, gradient = arrays
            gradient.fill(0)
            for result in results:
                result.fill(1)
            return -math.inf if opt._stogo else last

        return guarded
