"""Checking an implementation that is a Python function."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._core import Problem
from .._datamodel._records import Floats
from .._problem_source import ProblemOptions
from .._validation import signature_of
from ..algorithms._loading import describe_exception
from ..errors import DataError
from ._probes import Selection, our_problem, probes
from ._tolerance import PointValues
from ._verdicts import Finding, judge


def check_function(
    function: Callable[..., Any], selection: Selection, options: ProblemOptions
) -> list[Finding]:
    if not callable(function):
        raise TypeError(f"function must be callable or 'MODULE:NAME', not {function!r:.60}")
    if selection.name is None:
        raise ValueError("name the suite or the problem that the function implements")
    takes_id = _takes_id(function)
    if not takes_id and len(selection.entries) > 1:
        raise ValueError(
            "a function of x alone implements one problem: name that problem, or take (id, x)"
        )
    findings = []
    for key in selection.cases():
        try:
            problem = our_problem(key, options)
        except DataError as error:
            findings.append(Finding(*key, "skipped", note=str(error)))
        else:
            findings.append(_check(problem, partial(function, key.id) if takes_id else function))
    return findings


def _takes_id(function: Callable[..., Any]) -> bool:
    try:
        signature_of(function).bind("x")
    except TypeError:
        return True
    except ValueError:  # A compiled function may have no signature.
        pass
    return False


def _check(problem: Problem, function: Callable[[Floats], Any]) -> Finding:
    x = probes(problem)
    try:
        with np.errstate(all="ignore"):
            rows = [_as_arrays(function(point.copy())) for point in x]
        if len({tuple(map(len, row)) for row in rows}) > 1:
            raise TypeError("the number of values changes from point to point")
    except NotImplementedError as error:
        return Finding(problem.id, problem.dim, "skipped", note=str(error) or "not implemented")
    except (Exception, SystemExit) as error:
        return Finding(problem.id, problem.dim, "failed", note=describe_exception(error))
    f, *constraints = (np.array(part) for part in zip(*rows, strict=True))
    return judge(problem, PointValues(x, f[:, 0], *constraints))


def _as_arrays(result: Any) -> list[Floats]:
    """Convert what a function returned at one point to vectors of f, and of any g and h."""
    arrays = []
    for part in result if isinstance(result, tuple | list) else [result]:
        numbers = np.ravel([] if part is None else part)
        if numbers.dtype.kind not in "fiu":
            raise TypeError(f"it returned {part!r:.60}, where real numbers were expected")
        arrays.append(numbers.astype(float))
    if not 1 <= len(arrays) <= 3 or arrays[0].size != 1:
        raise TypeError(f"it returned {result!r:.60}, where f or (f, g, h) was expected")
    return arrays
