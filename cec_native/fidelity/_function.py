"""Checking an implementation in Python."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from .._core import Problem
from .._validation import signature_of
from ..errors import DataError
from ._findings import Finding
from ._judging import judge
from ._probes import Selection, Settings, probes
from ._tolerance import Floats, PointValues


def _takes_id(function: Callable[..., Any]) -> bool:
    try:
        signature_of(function).bind("x")
    except TypeError:
        return True
    except ValueError:  # compiled, with no signature
        pass
    return False


def _numbers(part: Any) -> Floats:
    numbers = np.ravel([] if part is None else part)
    if numbers.dtype.kind not in "fiu":
        raise TypeError(f"it returned {part!r:.60}, where real numbers were expected")
    return numbers.astype(float)


def _parts(result: Any) -> list[Floats]:
    parts = [_numbers(part) for part in (result if isinstance(result, tuple | list) else [result])]
    if not 1 <= len(parts) <= 3 or parts[0].size != 1:
        raise TypeError(f"it returned {result!r:.60}, where f or (f, g, h) was expected")
    return parts


def _check(problem: Problem, function: Callable[[Floats], Any]) -> Finding:
    x = probes(problem)
    try:
        with np.errstate(all="ignore"):
            rows = [_parts(function(point.copy())) for point in x]
        if len({tuple(map(len, row)) for row in rows}) > 1:
            raise TypeError("the number of values changes from point to point")
    except NotImplementedError as error:
        return Finding(problem.id, problem.dim, "skipped", note=str(error) or "not implemented")
    except (Exception, SystemExit) as error:
        return Finding(problem.id, problem.dim, "failed", note=f"{type(error).__name__}: {error}")
    f, *constraints = (np.array(part) for part in zip(*rows, strict=True))
    return judge(problem, PointValues(x, f[:, 0], *constraints))


def check_function(
    function: Callable[..., Any], selection: Selection, settings: Settings
) -> Iterator[Finding]:
    if not callable(function):
        raise TypeError(f"function must be callable or 'MODULE:NAME', not {function!r:.60}")
    if selection.name is None:
        raise ValueError("name the suite or the problem that the function implements")
    takes_id = _takes_id(function)
    if not takes_id and len(selection.entries) > 1:
        raise ValueError(
            "a function of x alone implements one problem: name that problem, or take (id, x)"
        )
    for case in selection.cases():
        try:
            problem = settings.problem(case)
        except DataError as error:
            yield Finding(*case, "skipped", note=str(error))
        else:
            yield _check(problem, partial(function, case.id) if takes_id else function)
