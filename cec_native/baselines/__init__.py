"""Shipped results of the built-in algorithms, to set beside your own.

They are runs of our implementations, and not of the programs of the methods' authors.

>>> load("ede", suites("ede")[0]).planned
600
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from .._formatting import listed
from .._validation import check_text, dimension_list
from ..competitions import SUITES, competition
from ..problems import protocol_hint, suite_named
from ..results import Results, load_results
from ..results._joining import joined

__all__ = ["dims", "load", "names", "suites"]

_FOLDER = Path(__file__).parent


def _file_names() -> list[list[str]]:
    """Split the names ``<algorithm>.<suite>.zip`` and ``<algorithm>.<suite>.d<dim>.zip``."""
    return sorted(path.stem.split(".") for path in _FOLDER.glob("*.*.zip"))


def names() -> list[str]:
    """List the algorithms that have shipped results."""
    return list(dict.fromkeys(name for name, *_ in _file_names()))


def suites(name: str) -> list[str]:
    """List the suites on which an algorithm has shipped results."""
    check_text("a baseline's name", name, "ede")
    found = [suite for algorithm, suite, *_ in _file_names() if algorithm == name.lower()]
    if not found:
        raise ValueError(f"unknown baseline {name[:80]!r}; the baselines are {', '.join(names())}")
    return list(dict.fromkeys(found))


def dims(name: str, suite: str) -> list[int]:
    """List the shipped dimensions. There are none where each problem has its own."""
    shipped = suites(name)
    check_text("a suite's name", suite, shipped[0])
    if suite_named(suite) not in shipped:
        advice = protocol_hint(suite)
        if not advice and suite_named(suite) in SUITES:
            advice = f"; make them with: {_command(name, suite_named(suite))}"
        raise ValueError(
            f"the baseline {name!r} has no results on {suite[:80]!r}, only on "
            f"{', '.join(shipped)}{advice}"
        )
    files = _FOLDER.glob(f"{name.lower()}.{suite_named(suite)}.d*.zip")
    return sorted(int(path.stem.rpartition(".d")[2]) for path in files)


def load(name: str, suite: str, dims: int | Iterable[int] | None = None) -> Results:
    """Read an algorithm's results under a suite's protocol, by default at the least dimension."""
    shipped = _shipped_dims(name, suite)
    name, suite = name.lower(), suite_named(suite)
    if not shipped:
        if dims is not None:
            raise ValueError(f"each problem of {suite} has its own dimension; leave dims out")
        return load_results(_FOLDER / f"{name}.{suite}.zip")
    wanted = shipped[:1] if dims is None else sorted(dimension_list(dims))
    if not wanted:
        raise ValueError("dims is empty; give None for the smallest dimension")
    if missing := [dim for dim in wanted if dim not in shipped]:
        raise ValueError(explain_missing(name, suite, missing))
    first, *others = (load_results(_FOLDER / f"{name}.{suite}.d{dim}.zip") for dim in wanted)
    for part in others:
        runs = (replace(run, machine=run.machine + len(first.machines)) for run in part.runs)
        first = Results(
            joined(first.settings, part.settings),
            (*first.runs, *runs),
            machines=first.machines + part.machines,
        )
    return first


_shipped_dims = dims  # `load` has a parameter of that name.


def explain_missing(name: str, suite: str, missing: Sequence[int]) -> str:
    """Say which dimensions are shipped, and give the command that makes the missing ones."""
    return (
        f"the baseline {name!r} is shipped for {competition(suite).protocol.title} at "
        f"D = {listed(dims(name, suite))}, and not at D = {listed(missing)}; make those runs "
        f"with: {_command(name, suite, missing)}"
    )


def _command(name: str, suite: str, dims: Sequence[int] = ()) -> str:
    option = f" --dims {','.join(map(str, dims))}" if dims else ""
    if not competition(suite).protocol.has_budget:
        option += " --budget N"
    return f"cec-native run {suite}{option} --algorithm {name.lower()} --out results/{name.lower()}"
