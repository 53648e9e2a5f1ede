"""Checking this installation, or anyone's implementation, against the organisers' values."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from .._core import REVISIONS
from .._problem_source import ProblemOptions
from .._validation import check_choice
from ..algorithms._loading import load_function
from ._check_function import check_function
from ._check_installation import check_installation, remark_on_rounding
from ._check_library import check_library
from ._peers import peer_function, suites_of
from ._probes import Selection, our_problem, probes
from ._values import EXAMPLE_NAME, read_values, write_points
from ._verdicts import Finding, Verification, WorstPoint, check_tables, name_other_rounding

__all__ = ["Finding", "Verification", "WorstPoint", "export_probes", "verify"]


def verify(
    suite: str | None = None,
    *,
    library: str | os.PathLike[str] | None = None,
    values: str | os.PathLike[str] | None = None,
    function: Callable[..., Any] | str | None = None,
    peer: str | None = None,
    dims: int | Sequence[int] | None = None,
    mode: str = "exact",
    revision: str = "current",
    data_dir: str | os.PathLike[str] | None = None,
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
        The dimension or dimensions to check. By default, all.
    mode, revision
        The options with which our problems are created.
    data_dir
        The library's data folder. Without a library, our problems read their data from it.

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
    check_choice("revision", revision, REVISIONS)
    if data_dir is not None and not Path(data_dir).is_dir():
        raise NotADirectoryError(f"there is no folder {data_dir}")
    if peer is not None:
        function = peer_function(peer)
        suite = suite or suites_of(peer)[0]
    elif isinstance(function, str):
        function = load_function(function)
    selection = Selection(suite, dims)
    options = ProblemOptions(mode, revision, data_dir=data_dir)
    remark = ""
    if library is not None:
        findings = check_library(Path(library), selection, options)
    elif function is not None:
        findings = check_function(function, selection, options)
    elif values is not None:
        tables = read_values(Path(values), selection)
        findings = check_tables(tables, Path(values), selection, options)
        if not findings:
            wanted = f"values for {suite}" if suite else "values"
            raise ValueError(
                f"{values} has no {wanted}; "
                f"they are found by names such as {EXAMPLE_NAME}_x and {EXAMPLE_NAME}_f"
            )
    else:
        findings = check_installation(selection, options)
        remark = remark_on_rounding(findings) if mode == "exact" else ""
    if all(finding.verdict == "skipped" for finding in findings):
        raise ValueError(f"nothing could be compared: {findings[0].note}")
    return Verification(tuple(findings) if remark else name_other_rounding(findings), remark)


def export_probes(
    path: str | os.PathLike[str],
    suite: str,
    *,
    dims: int | Sequence[int] | None = None,
    revision: str = "current",
    data_dir: str | os.PathLike[str] | None = None,
) -> None:
    """Write the points at which to evaluate another implementation, one in each row.

    A ``.mat`` or ``.npz`` file gets an array ``SUITE_PROBLEM_dDIM_x`` for each problem and
    dimension; add ``_f``, ``_g`` and ``_h``. A path with no suffix becomes a folder
    of text files, and any other is one text file; extend each row by f, g and h.
    """
    options = ProblemOptions(revision=revision, data_dir=data_dir)
    keys = Selection(suite, dims).cases()
    write_points(Path(path), {key: probes(our_problem(key, options)) for key in keys})
