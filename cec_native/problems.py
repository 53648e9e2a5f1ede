"""Finding and creating problems."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, partial
from os import PathLike
from typing import Any, NamedTuple

from ._core import Problem, find
from ._core import catalog as _entries
from ._validation import check_text
from .errors import DataError


class ProblemInfo(NamedTuple):
    """What is known of a problem before it is created. It needs no installed data."""

    id: str
    title: str
    dims: tuple[int, ...]
    """The official dimensions."""
    dim_range: tuple[int, int] | None
    """The least and greatest dimension, for a problem that takes any."""
    n_ineq: int
    n_eq: int
    separable: bool
    """Whether the objective and every constraint are separable."""
    rotated: bool
    """Whether the objective or a constraint is rotated."""
    instance_dim_range: tuple[int, int] | None = None
    """The least and greatest dimension of its unofficial instances, if it has any."""

    @property
    def suite(self) -> str:
        return self.id.partition("/")[0]

    @property
    def name(self) -> str:
        return self.id.rpartition("/")[2]

    @property
    def rounded(self) -> tuple[int, ...]:
        """The indices, from 0, of the variables that the problem rounds to whole numbers."""
        return tuple(_entry(self.id).get("rounded", ()))

    @property
    def noisy(self) -> bool:
        """Whether each evaluation has a random factor, unless ``noise=False`` turns that off."""
        return bool(_entry(self.id).get("noisy", False))

    @property
    def bounded(self) -> bool:
        """It is False where the bounds are only a starting range, outside which the optimum is."""
        return bool(_entry(self.id).get("bounded", True))


def names_an_object(text: str) -> bool:
    """Tell whether a text is meant as ``FILE.py:NAME`` or ``MODULE:NAME``, and not as an id."""
    source, colon, _ = text.rpartition(":")
    return text.endswith(".py") or bool(colon and not find(f"{source}/1"))


def suite_named(name: str) -> str:
    """Return a suite's usual name, given any of its names. Other text only loses its capitals.

    >>> suite_named("CEC2017-constrained")
    'cec2017'
    """
    first = find(f"{name}/1")
    return first.partition("/")[0] if first else name.lower()


@cache
def _all_problems() -> tuple[ProblemInfo, ...]:
    fields = ProblemInfo._fields
    return tuple(
        ProblemInfo(*(entry[field] for field in fields)) for entry in _entries_by_id().values()
    )


@cache
def _entries_by_id() -> dict[str, dict[str, Any]]:
    return {entry["id"]: entry for entry in _entries()}


def _entry(id: str) -> dict[str, Any]:
    """Return the C library's facts on a problem. It has none on COCO's, or on the user's."""
    return _entries_by_id().get(id, {})


def catalog(suite: str | None = None) -> list[ProblemInfo]:
    """Describe every problem, or those of one suite.

    >>> [info.name for info in catalog("cec2020")][:3]
    ['F1', 'F2', 'F3']
    """
    if suite is None:
        return list(_all_problems())
    check_text("a suite's name", suite, "cec2006")
    wanted = suite_named(suite)
    chosen = [info for info in _all_problems() if info.suite == wanted]
    if not chosen:
        raise ValueError(explain_unknown_suite(suite))
    return chosen


def describe(id: str) -> ProblemInfo:
    """Look a problem up by any of its names."""
    check_text("a problem's id", id, "cec2006/g01")
    found = find(id)
    for info in catalog():
        if info.id == found:
            return info
    raise ValueError(_explain_unknown(id[:80]))


def explain_unknown_suite(name: str, suites: Iterable[str] = ()) -> str:
    """Word the refusal of a name that is none of `suites`, by default those of the C library."""
    listed = ", ".join(suites or dict.fromkeys(info.suite for info in catalog()))
    return f"unknown suite {name[:80]!r}; the suites are {listed}{protocol_hint(name)}"


def protocol_hint(name: str) -> str:
    """Return what to add to a refusal if `name` is a competition that has no suite of its own."""
    year = re.match(r"(?:cec)?[ _-]?(202[456])(?![0-9])", name, re.IGNORECASE)
    if not year:
        return ""
    return (
        f". CEC {year[1]} is a protocol on the problems of cec2017-bound and cec2017 at D = 30: "
        f"name one of those, and run or rank it with --protocol cec{year[1]} or "
        f"protocol='cec{year[1]}'"
    )


def _bound_suite_hint(suite: str) -> str:
    """Point to a year's bound-constrained suite, which is what most who name the year mean."""
    others = [info for info in catalog() if info.suite == f"{suite}-bound"]
    if not others:
        return ""
    return (
        f" ({suite} is the constrained suite; the bound-constrained {others[0].name} to "
        f"{others[-1].name} are {others[0].suite}, which is built in)"
    )


def _explain_unknown(id: str) -> str:
    entries = catalog()
    prefix, slash, name = id.partition("/")
    suite = suite_named(prefix)
    in_suite = [info for info in entries if info.suite == suite]
    if in_suite and not slash:
        return f"{id!r} is a suite; name one of its problems, such as {in_suite[0].id}"
    if in_suite:
        # A year's other suites, such as the real-world one, are easily taken for the first.
        of_year = [info for info in entries if info.suite.startswith(f"{suite}-")]
        meant = [info.id for info in of_year if find(f"{info.suite}/{name}") == info.id]
        if meant and not name.isdigit() and not _bound_suite_hint(suite):
            return f"unknown problem {id!r}; did you mean {meant[0]}?"
        return f"unknown problem {id!r}; {_nearest(name, in_suite)}{_bound_suite_hint(suite)}"
    if suite.startswith("bbob"):
        return f"{id!r} is COCO's, not the C library's: create it with cec_native.coco.problem"
    if protocol_hint(prefix):
        return explain_unknown_suite(prefix)
    namesakes = [info for info in entries if find(f"{info.suite}/{name or id}") == info.id]
    if slash and len(namesakes) == 1 and not name.isdigit():
        nearest = _nearest(name, catalog(namesakes[0].suite))
        return f"unknown suite {prefix!r} in {id!r}; {nearest}"
    if slash or suite.startswith("cec"):
        return explain_unknown_suite(prefix)
    if len(namesakes) == 1:
        return f"a title needs its suite in front: {namesakes[0].suite}/{id} is {namesakes[0].id}"
    if namesakes:
        ids = " or ".join(info.id for info in namesakes)
        return f"problem {id!r} is ambiguous without its suite; did you mean {ids}?"
    return f"unknown problem {id!r}; {_nearest(id, entries)}"


def _words(text: str) -> list[str]:
    return re.findall("[a-z0-9]+", text.lower().replace("'", ""))


def similar_titles(wanted: str, entries: list[ProblemInfo]) -> list[str]:
    """Return the ids by title that contain the wanted words, or else those spelt like them."""
    import difflib

    if not re.search("[a-z]{4}", wanted.lower()):
        return []
    by_title = {"-".join(_words(info.title)): info for info in entries}
    titles = [title for title, info in by_title.items() if find(f"{info.suite}/{title}") == info.id]
    words = _words(wanted)
    similar = [title for title in titles if words and set(words) <= set(_words(title))]
    similar = similar or difflib.get_close_matches("-".join(words), titles, cutoff=0.65)
    return [f"{by_title[title].suite}/{title} ({by_title[title].name})" for title in similar[:6]]


def _nearest(wanted: str, entries: list[ProblemInfo]) -> str:
    import difflib

    if titles := similar_titles(wanted, entries):
        return f"did you mean {' or '.join(titles)}?"

    def number(name: str) -> int:
        return int(re.findall("[0-9]+", f"{name} 0")[0])

    def likeness(info: ProblemInfo) -> tuple[float, float]:
        ratio = difflib.SequenceMatcher(None, wanted.lower(), info.name.lower()).ratio()
        return -abs(number(wanted) - number(info.name)), ratio

    same_letter = [info for info in entries if info.name[0].lower() == wanted[:1].lower()]
    nearest = sorted(same_letter or entries, key=likeness, reverse=True)[:3]
    return f"the nearest are {', '.join(info.id for info in nearest)}"


def problem(
    id: str,
    dim: int | None = None,
    *,
    mode: str = "exact",
    threads: int = 1,
    revision: str = "current",
    data_dir: str | PathLike[str] | None = None,
    instance: int = 0,
    noise: bool = True,
) -> Problem:
    """Create a problem.

    Parameters
    ----------
    id
        Such as ``"cec2006/g01"``, in any letter case. ``"g01"``, ``"g1"`` and ``"cec2006/1"``
        name it too. A real-world problem also has its title, as in ``"cec2020-rw/welded-beam"``.
    dim
        The dimension. Required where the problem has several.
    mode
        ``"exact"`` gives the organisers' values bit for bit. ``"fast"`` uses vector maths, and
        stays within ``1e-9 * max(1, abs(exact))``.
    threads
        The most threads that a large batch may use.
    revision
        ``"current"``, or an earlier program: ``"competition"`` is the one that CEC 2020's entries
        used, and ``"original"`` the first of CEC 2017 constrained.
    data_dir
        A folder in the organisers' layout, used instead of the built-in or installed numbers.
    instance
        0 is official. 1, 2, ... draw new shifts and rotations, at any dimension up to 1,000.
    noise
        False turns off the noise of CEC 2005's F4, F17, F24 and F25. No other problem has any.

    Examples
    --------
    >>> p = problem("g01")
    >>> p(p.x_best)
    -15.0
    >>> p.evaluate([p.lower, p.upper]).feasible
    array([ True, False])
    """
    if not isinstance(id, str) or find(id) is None:
        describe(id)  # This raises, with suggestions.
    try:
        return Problem(id, dim, mode, threads, revision, data_dir, instance, noise)
    except DataError as error:
        raise DataError(f"{error}{_bound_suite_hint(describe(id).suite)}") from None


def suite(
    name: str,
    dim: int | None = None,
    *,
    mode: str = "exact",
    threads: int = 1,
    revision: str = "current",
    data_dir: str | PathLike[str] | None = None,
    instance: int = 0,
    noise: bool = True,
) -> list[Problem]:
    """Create the problems of a suite that exist at ``dim``. The options are those of `problem`.

    >>> len(suite("cec2006")), len(suite("cec2010", dim=30)), len(suite("cec2020", dim=2))
    (24, 18, 7)
    """
    check_text("a suite's name", name, "cec2006")  # To `catalog`, None means every suite.
    entries = catalog(name)

    def exists(info: ProblemInfo) -> bool:
        # Creating the problem refuses a `dim` that is no whole number.
        if dim is None or not hasattr(dim, "__index__") or dim in info.dims:
            return True
        least, most = (info.instance_dim_range if instance else info.dim_range) or (1, 0)
        return least <= dim <= most

    # With none at this dimension, the first one's error lists those that it has.
    chosen = [info for info in entries if exists(info)] or entries
    create = partial(problem, mode=mode, threads=threads, revision=revision, data_dir=data_dir)
    return [create(info.id, dim, instance=instance, noise=noise) for info in chosen]
