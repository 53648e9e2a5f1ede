"""From cells to numbers, in the spellings of C, Matlab, Fortran and spreadsheets."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation

import numpy as np

from .._datamodel._records import Floats
from ._text import quoted

_FLAGS = re.ASCII | re.IGNORECASE
_DECIMAL = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?", _FLAGS)
_HEXADECIMAL = re.compile(r"[-+]?0x[01](\.[\da-f]*)?p[-+]?\d{1,4}", _FLAGS)
# Microsoft's C library writes 1.#INF00, -1.#IND, 1.#QNAN and -nan(ind).
_INFINITY = re.compile(r"[-+]?(inf|infinity|1\.#inf0*(e\+0+)?)", _FLAGS)
_NAN = re.compile(r"[-+]?(nan(\(\w*\))?|1\.#(ind|qnan|snan)0*(e\+0+)?)", _FLAGS)
_DAMAGED = re.compile(r"[-+.]*\d.*|.[.,]\d+|[ol]\d*|n/?a|null|none|[-?.]+|#\S*[!?av#]", _FLAGS)
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
_TO_ONES = str.maketrans("23456789", "11111111")
_FULL_DIGITS = 15
_LEAST_DIGITS = 3


def to_number(cell: str) -> float | None:
    if _DECIMAL.fullmatch(cell):
        return float(cell.lower().replace("d", "e"))
    if _INFINITY.fullmatch(cell):
        return -math.inf if cell[0] == "-" else math.inf
    if _NAN.fullmatch(cell):
        return math.nan
    if _HEXADECIMAL.fullmatch(cell) and int(cell.lower().partition("p")[2]) < 1024:
        return float.fromhex(cell)
    return None


def is_word(cell: str) -> bool:
    """Tell text from a number, a mistyped number and the mark of a missing one."""
    return bool(cell) and to_number(cell) is None and not _DAMAGED.fullmatch(cell)


def counts_up(values: Floats) -> bool:
    """Tell whether these are 0, 1, 2, ... or 1, 2, 3, ..."""
    return values[0] in (0, 1) and bool(np.all(values == values[0] + np.arange(len(values))))


def with_decimal_points(cells: Sequence[str], lines: Sequence[int]) -> Sequence[str]:
    """Rewrite cells without the decimal comma or thousands separator that all of them agree on."""
    commas = [i for i, cell in enumerate(cells) if "," in cell]
    if not commas:
        return cells
    points = [i for i, cell in enumerate(cells) if "." in cell]
    for group, decimal, marked in ((",", ".", commas), (".", ",", points)):
        certain = any(decimal in cells[i] or cells[i].count(group) > 1 for i in marked)
        if certain and all(_GROUPED[group].fullmatch(cells[i]) for i in marked):
            return [cell.replace(group, "").replace(decimal, ".") for cell in cells]
    line, cell = lines[commas[0]], quoted(cells[commas[0]])
    if all(_GROUPED[","].fullmatch(cells[i]) for i in commas):
        raise ValueError(
            f"line {line}: {cell} may have a decimal comma or a thousands separator; "
            "save the numbers with decimal points and no thousands separators"
        )
    if points:
        raise ValueError(
            f"line {line} has a comma in {cell}, and line {lines[points[0]]} a point in "
            f"{quoted(cells[points[0]])}; use one decimal mark, and one separator between cells"
        )
    return [cell.replace(",", ".") for cell in cells]


def to_numbers(cells: Sequence[str], lines: Sequence[int]) -> Floats:
    """Convert cells that have decimal points. `lines` has each cell's line, for the message."""
    joined = "".join(cells)
    if joined.isascii() and "_" not in joined:  # Python would read 1_0 as 10.
        with suppress(ValueError):
            return np.array(list(map(float, cells)))
    numbers = list(map(to_number, cells))
    if None in numbers:
        first = numbers.index(None)
        fault = f"{quoted(cells[first])} is not a number" if cells[first] else "a cell is empty"
        raise ValueError(f"line {lines[first]}: {fault}")
    return np.array(numbers, float)


def _shape(cell: str) -> str:
    """Write 2.90E+04 as 1.10e+04, which is as precise. Many numbers have few such shapes."""
    digits, mark, exponent = cell.lower().replace("d", "e").partition("e")
    return digits.translate(_TO_ONES) + mark + exponent


def roundings(cells: Sequence[str], one_format: bool) -> Floats:
    """Return half a unit of each number's last digit, allowing for lost trailing zeros.

    Among numbers of 15 digits, none is rounded. A program prints all in `one_format`, so there a
    short one is as exact as the longest. Elsewhere it may have been typed so.

    >>> roundings(["2.9e+01", "0.0e+00", "0.00"], False).tolist()
    [0.5, 0.0, 0.005]
    """
    cells = list(map(_shape, cells))
    printed: dict[str, Decimal] = {}
    places: dict[str, int] = {}
    digits = _LEAST_DIGITS
    for cell in dict.fromkeys(cells):
        try:
            number = Decimal(cell)
        except InvalidOperation:
            continue
        if number.is_finite() and abs(number.adjusted()) < 300:
            printed[cell], places[cell] = number, int(number.as_tuple().exponent)
            # The zeros that end a whole number may only fill places.
            significant = number.normalize() if places[cell] == 0 else number
            digits = max(digits, len(significant.as_tuple().digits))
        if digits >= _FULL_DIGITS:
            return np.zeros(len(cells))
    finest = min((places[cell] for cell in printed if printed[cell]), default=0)
    units = {}
    for cell, number in printed.items():
        place = finest if one_format else places[cell]
        if number:
            units[cell] = 10.0 ** max(place, number.adjusted() - digits + 1)
        elif "." in cell and "e" not in cell:
            units[cell] = 10.0**place
    return np.array([units.get(cell, 0.0) / 2 for cell in cells])
