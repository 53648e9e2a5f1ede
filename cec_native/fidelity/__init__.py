"""Checking this installation, or anyone's implementation, against the organisers' values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from .._core import REVISIONS
from ..errors import DataError
from . import _extract
from ._findings import Finding, Verification, WorstPoint
from ._function import check_function
from ._judging import judge, name_other_rounding
from ._peers import peer_function, suites_of
from ._probes import PathLike, ProblemKey, Selection, Settings, probes
from ._tolerance import PointValues
from ._values import EXAMPLE_NAME, from_arrays, read_samples, write_points

__all__ = ["Finding", "Verification", "WorstPoint", "export_probes", "verify"]


def verify(
    suite: str | None = None,
    *,
    library: PathLike | None = None,
    values: PathLike | None = None,
    function: Callable[..., Any] | str | None = None,
    peer: str | None = None,
    dims: Sequence[int] | None = None,
    mode: str = "exact",
    revision: str = "current",
    data_dir: PathLike | None = None,
) -> Verification:
    """Compare our values with another implementation's, or with the shipped reference values.

    Parameters
    ----------
    suite
        A suite, or one problem. By default, all that the other side has.
    library
        A shared library built from the organisers' sources. It runs in a child process.
    values
        Points and values in a ``.mat``, ``.npz`` or text file, or a folder of text files. See
        `export_probes`.
    function
        ``function(id, x)``, or ``function(x)`` for one problem, or its ``"MODULE:NAME"``. It takes
        one point and returns ``f`` or ``(f, g, h)``. It raises NotImplementedError to be skipped.
    peer
        ``"pygmo"``, ``"pymoo"``, ``"minionpy"``, ``"opfunu"`` or ``"ioh"``. Without a suite, it is
        compared on the first that it has.
    dims
        The dimensions to check. By default, all.
    mode, revision
        Those of our side.
    data_dir
        The library's data folder. Without a library, the numbers of our side.

    Examples
    --------
    >>> verify("g11").passed
    True
    >>> def mine(x):
    ...     return x[0] ** 2 + (x[1] - 1) ** 2, [x[1] - x[0] ** 2], []
    >>> verify("g11", function=mine).findings[0].note
    'h1 is an inequality there'
    """
    if sum(source is not None for source in (library, values, function, peer)) > 1:
        raise ValueError("give only one of library, values, function and peer")
    if revision not in REVISIONS:
        names = " or ".join(map(repr, REVISIONS))
        raise ValueError(f"the revision is {names}, not {revision!r:.60}")
    if data_dir is not None and not Path(data_dir).is_dir():
        raise NotADirectoryError(f"there is no folder {data_dir}")
    if peer is not None:
        function, suite = peer_function(peer), suite or suites_of(peer)[0]
    elif isinstance(function, str):
        from ..algorithms._loading import load_function

        function = load_function(function)
    selection, settings = Selection(suite, dims), Settings(mode, revision, data_dir)
    remark = ""
    if library is not None:
        from ._library import check_library

        findings = tuple(check_library(library, selection, settings))
    elif function is not None:
        findings = tuple(check_function(function, selection, settings))
    elif values is not None:
        samples = read_samples(Path(values), selection)
        findings = tuple(_check_samples(samples, Path(values), selection, settings))
        if not findings:
            raise ValueError(
                f"{values} has no values{f' for {suite}' if suite else ''}; "
                f"they are found by names such as {EXAMPLE_NAME}_x and {EXAMPLE_NAME}_f"
            )
    else:
        findings = tuple(_check_installation(selection, settings))
        if not findings:
            selection.cases()  # raises for a dimension that does not exist
            raise ValueError(
                f"no reference values are shipped for {suite or 'those dimensions'}; "
                "compare it with a library, a table of values or a function"
            )
        remark = _remark_on_rounding(findings, mode)
    if all(finding.verdict == "skipped" for finding in findings):
        raise ValueError(f"nothing could be compared: {findings[0].note}")
    return Verification(findings, remark) if remark else Verification(name_other_rounding(findings))


def export_probes(
    path: PathLike,
    suite: str,
    *,
    dims: Sequence[int] | None = None,
    revision: str = "current",
    data_dir: PathLike | None = None,
) -> None:
    """Write the points at which to evaluate another implementation, a point a row.

    A ``.mat`` or ``.npz`` file gets an array ``SUITE_PROBLEM_dDIM_x`` for each problem and
    dimension; add ``_f``, ``_g`` and ``_h``. A path with no suffix becomes a folder
    of text files, and any other is one text file; extend each row by f, g and h.
    """
    settings = Settings("exact", revision, data_dir)
    cases = Selection(suite, dims).cases()
    write_points(Path(path), {case: probes(settings.problem(case)) for case in cases})


def _check_samples(
    samples: Iterable[tuple[ProblemKey, PointValues | None]],
    path: Path,
    selection: Selection,
    settings: Settings,
) -> Iterator[Finding]:
    ids = [info.id for info in selection.entries]
    for case, sample in sorted(samples, key=lambda s: (ids.index(s[0].id), s[0].dim)):
        if sample is None:
            yield Finding(*case, "skipped", note=f"{path.name} has its points but no values")
            continue
        try:
            yield judge(settings.problem(case), sample)
        except DataError as error:
            yield Finding(*case, "skipped", note=str(error))


def _check_installation(selection: Selection, settings: Settings) -> Iterator[Finding]:
    for revision in REVISIONS:
        if not (path := _extract.FOLDER / f"{revision}.npz").exists():
            continue
        samples = from_arrays(_extract.load(path), path, selection)
        for finding in _check_samples(
            samples, path, selection, settings._replace(revision=revision)
        ):
            if revision != "current" and not finding.note:
                finding = finding._replace(note=f"{revision} revision")
            yield finding


def _remark_on_rounding(findings: Sequence[Finding], mode: str) -> str:
    """Exact mode promises bits, so say why a sound installation may lack the shipped ones."""
    errors = [f.worst.error for f in findings if f.verdict == "equal to rounding" and f.worst]
    if mode != "exact" or not errors or not Verification(tuple(findings)).passed:
        return ""
    return (
        f"The values here agree with the reference values to rounding (at worst {max(errors):.1e}),"
        f" not bit for bit.\nThose were made with {_extract.MADE_WITH}, and the last bits of sin, "
        "cos, exp, log and pow depend on the C library."
    )
