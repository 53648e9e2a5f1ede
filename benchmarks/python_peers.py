"""Our time for a point beside other Python packages', each called in its quickest way."""

import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from statistics import geometric_mean
from typing import Any

import cec_native as cec
from cec_native._datamodel._records import number_of

from .harness import Job, calls, label, print_table, seconds_each, uniform

POINTS = 1000
Calls = tuple[Job, Job | None]
"""A peer's call for one point, and for a batch where it has one."""


def pygmo_calls(pygmo: Any, p: cec.Problem, x: Any) -> Calls:
    dim = [] if p.n_ineq + p.n_eq else [p.dim]
    return calls(
        pygmo.problem(getattr(pygmo, p.suite)(number_of(p.name), *dim)).fitness, x[0]
    ), None


def pymoo_calls(problems: Any, p: cec.Problem, x: Any) -> Calls:
    evaluate = problems.get_problem(f"g{number_of(p.name)}").evaluate
    return calls(evaluate, x[0]), calls(evaluate, x)


def minionpy_calls(minionpy: Any, p: cec.Problem, x: Any) -> Calls:
    function = getattr(minionpy, f"CEC{p.suite[3:7]}Functions")(number_of(p.name), p.dim)
    return calls(function, x[:1].tolist()), calls(function, x.tolist())


def opfunu_calls(opfunu: Any, p: cec.Problem, x: Any) -> Calls:
    return calls(
        getattr(opfunu, f"F{number_of(p.name)}{p.suite[3:7]}")(ndim=p.dim).evaluate, x[0]
    ), None


PEERS: dict[tuple[str, int | None], dict[str, Callable[[Any, cec.Problem, Any], Calls]]] = {
    ("cec2006", None): {"pygmo": pygmo_calls, "pymoo.problems": pymoo_calls},
    ("cec2020", 10): {"minionpy": minionpy_calls, "opfunu.cec_based": opfunu_calls},
    ("cec2013", 30): {"pygmo": pygmo_calls},
    ("cec2014", 30): {"pygmo": pygmo_calls, "minionpy": minionpy_calls},
    ("cec2017-bound", 30): {"minionpy": minionpy_calls},
    ("cec2022", 20): {"minionpy": minionpy_calls},
    ("cec2019", None): {"minionpy": minionpy_calls},
    ("cec2005", 30): {"opfunu.cec_based": opfunu_calls},
}


def installed(module: str) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return import_module(module)
    except ImportError:
        print(f"(left out: {module.partition('.')[0]} is not installed)")
        return None


def ratios(p: cec.Problem, make_calls: Callable[[Any], Calls]) -> list[float]:
    """Return a peer's time over ours: for one point, and for a batch in each mode."""
    x, fast = uniform(p, POINTS), cec.problem(p.id, p.dim, mode="fast")
    single, batch = make_calls(x)
    jobs = {"point": calls(p, x[0]), "exact": calls(p.evaluate, x), "fast": calls(fast.evaluate, x)}
    times = seconds_each(jobs | {"single": single, "batch": batch or single}, rounds=3)
    theirs = times["batch"] * (1 if batch else POINTS)
    return [times["single"] / times["point"], theirs / times["exact"], theirs / times["fast"]]


def main() -> None:
    rows = []
    for (suite, dim), peers in PEERS.items():
        for name, make_calls in peers.items():
            if module := installed(name):
                each = [ratios(p, partial(make_calls, module, p)) for p in cec.suite(suite, dim)]
                means = (f"{geometric_mean(column):,.1f}" for column in zip(*each, strict=True))
                rows.append([f"{label(suite, dim)}: {name.partition('.')[0]}", *means])
    header = ["Suite and package", "One point", "Exact, batch", "Fast, batch"]
    print_table("Their time over ours, from Python (geometric means)", header, rows)
