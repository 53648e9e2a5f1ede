"""What is known of an organisers' program, and of its copies."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from .._datamodel._records import Floats, number_of, setting_of

Symptom = Callable[[Floats, Floats, int], bool]
"""It tells whether a fault shows, from our errors ``f - f_best``, a copy's and the dimension."""

NUMBERED_FILES = ("shift_data_{number}.txt", "M_{number}_D{dim}.txt")


@dataclass(frozen=True)
class Program:
    """The organisers' program, and the known ways in which it or its copies go astray."""

    entry_point: str | Mapping[str, str] = ""
    """The name of its C function, or one for each setting, such as the "110" of F3_110.
    ``{name}`` stands for the problem's name."""
    form: Literal["point", "constrained", "objective"] = "objective"
    """Which arguments that function takes; cec_compat.h has the three forms."""
    peers: Sequence[str] = ()
    """The Python packages that `verify` can compare."""
    opens: Sequence[str] | Mapping[str, Sequence[str]] = ()
    """The files of the shift and the matrix that it opens, or those of each setting. It crashes
    without one, even where the numbers have no effect."""
    opens_none: Sequence[str] = ()
    """The problems for which it opens no file."""
    undefined_outside: Sequence[str] = ()
    """The problems on which it reads an unset variable outside the box."""
    other_objectives: Mapping[str, tuple[Callable[[Floats], Floats], str]] = field(
        default_factory=dict
    )
    """It maps a problem to the objective that some copies have instead, and its description."""
    symptoms: Mapping[str, Mapping[str, Symptom]] = field(default_factory=dict)
    """It maps a problem to the faults of some copies, each with a test for it."""
    inequality_symptoms: Mapping[str, Mapping[str, Callable[[Floats, Floats], bool]]] = field(
        default_factory=dict
    )
    """It is like `symptoms`, with tests that take our inequalities and a copy's."""
    miscounted: Mapping[str, int] = field(default_factory=dict)
    """It maps a problem to the wrong number of inequalities that the organisers list for it."""
    exact_within: Mapping[str, float] = field(default_factory=dict)
    """It maps a problem whose bits exact mode does not promise to its relative tolerance."""
    in_extended: Sequence[str] = ()
    """The problems that it computes in x86's 80-bit arithmetic."""
    port_prefix: str = ""
    """A common port with other values has this before its functions' numbers, as do papers."""
    mixups: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """It maps two problems to the reason why a copy may have the second in place of the first."""
    other_rounding: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """It maps a version to the only problems that it rounds in another way."""
    other_data: Mapping[tuple[str, int], str] = field(default_factory=dict)
    """It maps a problem and a dimension to the copy that has other data there."""
    first_point_only: Mapping[str, str] = field(default_factory=dict)
    """It maps a problem to the copy that gets h right for a population's first point alone."""

    def symbol(self, name: str) -> str:
        if isinstance(self.entry_point, str):
            return self.entry_point.format(name=name)
        return self.entry_point[setting_of(name)]

    def files(self, name: str, dim: int) -> list[str]:
        if name in self.opens_none:
            return []
        patterns = self.opens[setting_of(name)] if isinstance(self.opens, Mapping) else self.opens
        return [pattern.format(number=number_of(name), dim=dim) for pattern in patterns]


def never_written(ours: Floats, theirs: Floats, dim: int) -> bool:
    """Detect that f is still what its array was filled with."""
    return len(theirs) > 1 and len(np.unique(theirs)) == 1


def powers_of_whole_numbers(ours: Floats, theirs: Floats, dim: int) -> bool:
    """Detect a sum of ``abs(z[i])**i`` in which each z[i] was first cut to a whole number."""
    whole = (theirs == np.floor(theirs)) & (theirs >= 0) & (theirs <= ours * (1 + 1e-9))
    some_term_left = (theirs > 0) | (ours < dim)
    return bool(np.all(whole & some_term_left) and np.any(theirs < 0.99 * ours - 1))
