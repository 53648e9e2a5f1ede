"""What each competition runs, tables, plots, ranks and submits. Each has a module here."""

from __future__ import annotations

from .._datamodel._records import USER_SUITE, Case
from .._problem_source import ProblemSource
from ..problems import explain_unknown_suite, suite_named
from . import (
    bbob_constrained,
    cec2005,
    cec2006,
    cec2010,
    cec2013,
    cec2014,
    cec2017,
    cec2017_bound,
    cec2019,
    cec2020,
    cec2020_rw,
    cec2021,
    cec2022,
    cec2024_2026,
    kleeminty,
)
from ._competition import Competition as Competition
from .user_defined import USER_DEFINED

_MODULES = (
    *(cec2006, cec2010, cec2017, cec2020, kleeminty, bbob_constrained),
    *(cec2013, cec2014, cec2017_bound, cec2021, cec2022, cec2024_2026, cec2020_rw),
    *(cec2019, cec2005),
)
COMPETITIONS: dict[tuple[str, str], Competition] = {
    (found.suite, found.name): found
    for module in _MODULES
    for found in vars(module).values()
    if isinstance(found, Competition)
}
SUITES = tuple(dict.fromkeys(suite for suite, _ in COMPETITIONS))


def competition(suite: str, protocol: str | None = None) -> Competition:
    """Find the competition of this name on a suite. By default it is the suite's own."""
    if (name := suite_named(suite)) == USER_SUITE:
        if protocol not in (None, USER_SUITE):
            raise ValueError(f"user-defined problems have no protocol, so not {protocol!r:.80}")
        return USER_DEFINED
    if name not in SUITES:
        raise ValueError(explain_unknown_suite(suite, SUITES))
    if not isinstance(protocol, str | None):
        raise TypeError(f"protocol must be a name, such as 'cec2026', not {protocol!r:.80}")
    if (found := COMPETITIONS.get((name, name if protocol is None else protocol.lower()))) is None:
        names = ", ".join(other.name for other in COMPETITIONS.values() if other.suite == name)
        raise ValueError(f"{name} has no protocol {protocol!r:.80}; it has {names}")
    return found


def is_user_suite(suite: object) -> bool:
    return isinstance(suite, str) and suite.lower() == USER_SUITE


def competition_of(case: Case) -> Competition:
    if case.is_user_defined:
        return USER_DEFINED
    if (found := COMPETITIONS.get((case.suite, case.competition))) is None:
        raise ValueError(f"{case.competition[:80]!r} is unknown here; upgrade cec-native")
    return found


def source_of(name: str) -> type[ProblemSource]:
    """Find the class that makes the problems of a suite, given its name or a problem's id."""
    suite = suite_named(name.partition("/")[0])
    return competition(suite).source if suite in (*SUITES, USER_SUITE) else ProblemSource
