"""Shipped results of the built-in algorithms, to set beside your own.

>>> load("ede", suites("ede")[0]).planned
600
"""

from pathlib import Path

from .._validation import check_text
from ..problems import protocol_hint, suite_named
from ..results import Results, load_results

__all__ = ["load", "names", "suites"]


def _files() -> dict[str, dict[str, Path]]:
    """Find the shipped files, ``<algorithm>.<suite>.zip``, by algorithm and then by suite."""
    found: dict[str, dict[str, Path]] = {}
    for path in sorted(Path(__file__).parent.glob("*.*.zip")):
        name, _, suite = path.stem.partition(".")
        found.setdefault(name, {})[suite] = path
    return found


def _files_of(name: str) -> dict[str, Path]:
    check_text("a baseline's name", name, "ede")
    if (files := _files().get(name.lower())) is None:
        raise ValueError(f"unknown baseline {name[:80]!r}; the baselines are {', '.join(names())}")
    return files


def names() -> list[str]:
    """List the algorithms that have shipped results."""
    return list(_files())


def suites(name: str) -> list[str]:
    """List the suites on which an algorithm has shipped results."""
    return list(_files_of(name))


def load(name: str, suite: str) -> Results:
    """Read an algorithm's results under a suite's protocol, at its smallest dimension."""
    files = _files_of(name)
    check_text("a suite's name", suite, min(files))
    if suite_named(suite) not in files:
        raise ValueError(
            f"the baseline {name!r} has no results on {suite[:80]!r}, only on {', '.join(files)}"
            + protocol_hint(suite)
        )
    return load_results(files[suite_named(suite)])
