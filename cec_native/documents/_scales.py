"""The limits and ticks of a plot's axes."""

from __future__ import annotations

import math
import re

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator, NullLocator

from .._datamodel._records import Floats
from .._formatting import power_of_ten

# Matplotlib's arithmetic overflows near the ends of the doubles.
_LARGEST = 1e250


def _set_ticks(axis: Axis, ticks: dict[float, str]) -> None:
    axis.set_ticks(list(ticks), list(ticks.values()))
    axis.set_minor_locator(NullLocator())


def _decades(low: float, high: float, most: int) -> dict[float, str]:
    first, last = math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9)
    step = max(1, math.ceil((last - first + 1) / (most + 1)))
    return {10.0**k: power_of_ten(k) for k in range(first, last + 1) if k % step == 0}


def _linear(low: float, high: float, most: int) -> dict[float, str]:
    values = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    ticks = [float(tick) + 0.0 for tick in values if low <= tick <= high]
    return {tick: _short(tick) for tick in ticks}


def _short(value: float) -> str:
    """Write a tick's label in few characters.

    >>> _short(500_000), _short(-0.25), _short(2e6)
    ('500k', '−0.25', '2M')
    """
    for size, unit in ((1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1000 * size:
            return _short(value / size) + unit
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.5g}").replace("-", "−")


def _logarithmic(low: float, high: float, most: int) -> dict[float, str]:
    """Put ticks at the decades, or at other round numbers if the range has fewer than two."""
    if len(ticks := _decades(low, high, most)) > 1:
        return ticks
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    rounds = (float(f"{digit}e{k}") for k in powers for digit in (1, 2, 5))
    ticks = {tick: _short(tick) for tick in rounds if low <= tick <= high}
    return ticks if len(ticks) > 1 else _linear(low, high, 4)


def set_x_scale(axes: Axes, scale: str, x: Floats, most: int) -> None:
    low, high = float(x.min()), float(x.max())
    if scale == "linear":
        _set_ticks(axes.xaxis, _linear(0, high, min(most, 6)))
        axes.set_xlim(-0.02 * high, 1.02 * high)
        return
    axes.set_xscale("log")
    if scale == "dimension":
        _set_ticks(axes.xaxis, {dim: f"{dim:g}" for dim in np.unique(x)})
        axes.set_xlim(low / 1.15, high * 1.15)
    else:
        low = min(low, high / 1.1)
        _set_ticks(axes.xaxis, _logarithmic(low, high, most))
        axes.set_xlim(low, high * (high / low) ** 0.02)


def _set_log(axes: Axes, low: float, high: float, most: int) -> None:
    if high < 1.1 * low:  # The curve is flat.
        low, high = low / 2, high * 2
    margin = 10 ** (0.05 * (math.log10(high) - math.log10(low)))
    axes.set_yscale("log")
    _set_ticks(axes.yaxis, _logarithmic(low / margin, high * margin, most))
    axes.set_ylim(low / margin, high * margin)


def _set_log_through_zero(axes: Axes, y: Floats, most: int) -> None:
    """Make the y axis logarithmic on either side of a linear band around zero."""
    low, high = min(0.0, float(y.min())), max(0.0, float(y.max()))
    least = float(np.abs(y[y != 0]).min())
    inner = 10.0 ** max(math.floor(math.log10(least)), 0 if low < -1 else -30)
    reach = [math.log10(max(end, inner) / inner) for end in (-low, high)]
    step = max(1, math.ceil(sum(reach) / (most - 1)))
    axes.set_yscale("symlog", linthresh=inner, linscale=step)
    ticks = {0.0: "0"}
    for sign, prefix, decades in zip((-1, 1), ("−", ""), reach, strict=True):
        for k in range(0, math.floor(decades) + 1 if decades else 0, step):
            ticks[sign * inner * 10.0**k] = prefix + power_of_ten(round(math.log10(inner)) + k)
    _set_ticks(axes.yaxis, ticks)
    margin = 10 ** (0.05 * (sum(reach) + step))
    axes.set_ylim(min(low * margin, -0.2 * inner), max(high * margin, 0.2 * inner))


def set_y_scale(axes: Axes, scale: str, y: Floats, most: int) -> None:
    """Fit the y axis to finite values. A "log" scale passes through zero if any is negative."""
    if scale == "share":
        _set_ticks(axes.yaxis, {k / 4: f"{25 * k}%" for k in range(5)})
        axes.set_ylim(-0.03, 1.03)
        return
    y = np.where(np.abs(y) < 1 / _LARGEST, 0.0, np.clip(y, -_LARGEST, _LARGEST))
    low, high = float(y.min()), float(y.max())
    if scale == "log" and low < 0:
        _set_log_through_zero(axes, y, most)
    elif scale == "log" or 0 < 100 * low < high:
        _set_log(axes, max(low, 1 / _LARGEST), max(high, 1 / _LARGEST), most)
    elif low <= 0 < high and high > 100 * max(-low, float(y[y > 0].min())):
        _set_log_through_zero(axes, y, most)
    else:
        margin = max(0.06 * (high - low), 0.005 * max(abs(low), abs(high))) or 1.0
        _set_ticks(axes.yaxis, _linear(low - margin, high + margin, most + 1))
        axes.set_ylim(low - margin, high + margin)
