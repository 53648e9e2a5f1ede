"""Other Python packages' implementations, each as a function of a problem's id and a point."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

from .._core import find
from .._datamodel._records import Floats, number_of
from .._extras import require
from ..competitions import SUITES, competition

_AtPoint = Callable[[Floats], Any]


def _year(suite: str) -> str:
    return suite[3:7]


def _pygmo(pygmo: Any, suite: str, number: int, dim: int) -> _AtPoint:
    is_scalable = competition(suite).program.form == "objective"
    arguments = (number, dim) if is_scalable else (number,)
    problem = pygmo.problem(getattr(pygmo, suite)(*arguments))
    first_g = 1 + problem.get_nec()

    def evaluate(x: Floats) -> Any:
        values = problem.fitness(x)
        return values[0], values[first_g:], values[1:first_g]

    return evaluate


def _pymoo(problems: Any, suite: str, number: int, dim: int) -> _AtPoint:
    problem = problems.get_problem(f"g{number}")
    return lambda x: problem.evaluate(x, return_values_of=["F", "G", "H"])


def _minionpy(minionpy: Any, suite: str, number: int, dim: int) -> _AtPoint:
    try:
        problem = getattr(minionpy, f"CEC{_year(suite)}Functions")(number, dim)
    except Exception as error:  # minionpy raises nothing narrower.
        if "dimension" not in str(error).lower():
            raise
        raise NotImplementedError("minionpy lacks this dimension") from None

    def evaluate(x: Floats) -> Any:
        try:
            return problem([x.tolist()])[0]
        except RuntimeError as error:
            if "NOT defined" not in str(error):
                raise
            raise NotImplementedError("minionpy lacks this dimension") from None

    return evaluate


def _opfunu(opfunu: Any, suite: str, number: int, dim: int) -> _AtPoint:
    kind = getattr(opfunu, f"F{number}{_year(suite)}", None)
    if kind is None:
        raise NotImplementedError("opfunu has no function of this number")
    if dim not in (kind().dim_supported or [dim]):  # It is None where any dimension will do.
        raise NotImplementedError("opfunu lacks this dimension")
    evaluate: _AtPoint = kind(ndim=dim).evaluate
    return evaluate


def _ioh(ioh: Any, suite: str, number: int, dim: int) -> _AtPoint:
    kind = getattr(ioh.problem, f"CEC{_year(suite)}")
    evaluate: _AtPoint = kind.create(min(kind.problems) + number - 1, 1, dim)
    return evaluate


PEERS: dict[str, tuple[str, Callable[[Any, str, int, int], _AtPoint]]] = {
    "pygmo": ("pygmo", _pygmo),
    "pymoo": ("pymoo.problems", _pymoo),
    "minionpy": ("minionpy", _minionpy),
    "opfunu": ("opfunu.cec_based", _opfunu),
    "ioh": ("ioh", _ioh),
}


def suites_of(peer: str) -> list[str]:
    return [suite for suite in SUITES if peer in competition(suite).program.peers]


def peer_function(name: str) -> Callable[[str, Floats], Any]:
    if name not in PEERS:
        raise ValueError(f"unknown peer {name!r:.60}; the peers are {', '.join(PEERS)}")
    module_name, make = PEERS[name]
    suites = suites_of(name)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "pkg_resources is deprecated")  # opfunu imports it.
        module = require(module_name, "peers")

    @cache
    def create(id: str, dim: int) -> _AtPoint:
        suite, _, problem = id.partition("/")
        if suite not in suites:
            raise NotImplementedError(f"{name} is compared on {', '.join(suites)} only")
        if find(f"{suite}/{problem.partition('_')[0]}") != id:
            raise NotImplementedError(f"{name} lacks this setting")
        return make(module, suite, number_of(problem), dim)

    return lambda id, x: create(id, len(x))(x)
