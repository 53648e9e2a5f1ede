"""The times and parameter values that an author states, since we cannot measure a program's."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .._datamodel._records import Complexity
from .._validation import check_number, check_parameter_names
from ..results import Results

Seconds = float | Mapping[int, float]
"""A user states one time, or one for each dimension."""


def with_parameters(results: Results, parameters: Mapping[str, Any]) -> Results:
    """Add parameter values to those that the runs stored, which they may not contradict."""
    check_parameter_names(parameters)
    stored = results.settings.parameters
    stated = json.loads(json.dumps({**parameters}, default=str))
    for name, value in stated.items():
        if stored.get(name, value) != value:
            raise ValueError(f"the runs were made with {name!r:.60} = {stored[name]!r:.60}")
    return replace(results, settings=replace(results.settings, parameters={**stored, **stated}))


def _by_dim(name: str, given: Seconds, results: Results) -> dict[int | None, Any]:
    """Check a stated time, and key it by dimension, or by None in a suite that has none."""
    dims = {case.dim for case in results.cases} if results.protocol.dims else {None}
    if isinstance(given, Mapping) and results.protocol.dims:
        if not given or set(given) - {*dims, *results.protocol.dims}:
            raise ValueError(f"{name} must be given for some of D = {results.protocol.dims}")
        times: dict[int | None, Any] = {int(dim): given[dim] for dim in sorted(given)}
    elif len(dims) == 1:
        times = {dims.pop(): given}
    else:
        raise ValueError(f"give {name} for each dimension: {{10: 0.5, 30: 2}}, or 10=0.5,30=2")
    for seconds in times.values():
        check_number(f"{name}, in seconds,", seconds, 1e-12)
    return times


def with_times(
    results: Results, t0: float | None, t1: Seconds | None, t2: Seconds | None
) -> Results:
    """Make the complexity table from stated times. Its rows name no problems, as we timed none."""
    title, recipe = results.protocol.title, results.protocol.complexity
    if recipe is None:
        raise ValueError(f"{title} has no table of complexity for t1 and t2")
    if t1 is None or t2 is None or (t0 is None) != (recipe.test_program is None):
        wanted = "t0, t1 and t2" if recipe.test_program else "t1 and t2, and no t0"
        raise ValueError(f"the table of complexity of {title} takes {wanted}")
    if t0 is not None:
        check_number("t0, in seconds,", t0, 1e-12)
        t0 = float(t0)
    first, second = _by_dim("t1", t1, results), _by_dim("t2", t2, results)
    if first.keys() != second.keys():
        raise ValueError("give t1 and t2 for the same dimensions")
    rows = [
        Complexity(results.suite, d, (), recipe.evaluations, t0, float(first[d]), float(second[d]))
        for d in first
    ]
    return replace(results, complexity=tuple(rows))
