"""Checks of the arguments that users give."""

import inspect
import math
import operator
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

_LARGEST_DIM = 1000


class _NotWholeNumber(TypeError, ValueError):
    """A value is not a whole number. This is both errors, since callers may catch either."""


def whole_number(name: str, value: Any, low: int, high: float = 100_000) -> int:
    """Return `value` as an int from `low` to `high`. It may be a float, as in a budget of 1e5."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise _NotWholeNumber(f"{name} must be a whole number, not {value!r:.40}")
    if not low <= value <= high:
        wanted = f"from {low:,} to {high:,}" if high < math.inf else f"at least {low:,}"
        raise ValueError(f"{name} must be {wanted}, not {value!s:.40}")
    return operator.index(value)


def check_text(name: str, value: object, example: str) -> None:
    """Refuse a value that is not a string."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be text, such as {example!r}, not {value!r:.80}")


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    """Refuse a value that is not one of the two or more `choices`."""
    if value not in choices:
        *others, last = map(repr, choices)
        raise ValueError(f"{name} must be {', '.join(others)} or {last}, not {value!r:.40}")


def check_parameter_names(parameters: object) -> None:
    """Refuse an algorithm's parameters unless they are a mapping whose keys are strings."""
    if not isinstance(parameters, Mapping) or not all(isinstance(n, str) for n in parameters):
        raise TypeError(f"parameters must map names to values, not {parameters!r:.80}")


def dimension_list(dims: Any) -> list[int]:
    """Return one dimension, or several, as a list without repeats."""
    given = dims if isinstance(dims, Iterable) and not isinstance(dims, str) else [dims]
    return list(dict.fromkeys(whole_number("a dimension", dim, 1, _LARGEST_DIM) for dim in given))


def check_number(name: str, value: float, least: float, most: float | None = None) -> None:
    """Refuse a value that is not a number from `least` to `most`, which by default is finite."""
    limit = sys.float_info.max if most is None else most
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= value <= limit:
        wanted = f"of at least {least:g}" if most is None else f"from {least:g} to {most:g}"
        raise ValueError(f"{name} must be a number {wanted}, not {value!r:.80}")


def signature_of(function: Callable[..., object]) -> inspect.Signature:
    """Return the signature of a user's function, even if its annotations cannot be evaluated.

    From Python 3.14, an annotation may name something that only type checkers import.
    """
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)
