"""A matrix as Matlab and Octave display it: under a common factor, and in blocks of columns."""

from __future__ import annotations

import math
import re
from decimal import Decimal

import numpy as np

from .._datamodel._records import Floats
from ._text import TextLine, quoted

_NUMBER = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d{1,3})?)"
_FACTOR = re.compile(
    rf"(?:[^=]*=\s*)?(?:{_NUMBER}\s*\.?[*×]|common scale factor(?: is|:)?\s*{_NUMBER})",
    re.IGNORECASE | re.ASCII,
)
_LIKE_A_FACTOR = re.compile(
    r"\d(e[-+]?|\^[-+]?)\d+\W{0,9}[*×]|[*×]\s*(1(\.0*)?e|10\^)[-+]?\d|scale factor", re.IGNORECASE
)
_BLOCK = re.compile(r"columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?", re.IGNORECASE)


def _match(pattern: re.Pattern[str], line: TextLine) -> re.Match[str] | None:
    return pattern.fullmatch(" ".join(line.text[:200].split()).strip(' ,;"'))


def factor_in(line: TextLine) -> Decimal | None:
    """Read the number of a line such as ``1.0e+03 *``."""
    match = _match(_FACTOR, line)
    factor = Decimal((match[1] or match[2]).replace(",", ".")) if match else None
    return factor if factor and math.isfinite(factor) else None


def common_factor(heading: list[TextLine], body: list[TextLine]) -> Decimal | None:
    """Find the factor above the numbers. Whatever else may be one must not pass for a title."""
    factor = None
    for line in heading:
        if factor is None and (factor := factor_in(line)):
            continue
        if factor_in(line) or _LIKE_A_FACTOR.search(line.text):
            raise _unclear(line)
    for line in body:
        if "*" in line.text and factor_in(line):
            raise _unclear(line)
    return factor


def _unclear(line: TextLine) -> ValueError:
    return ValueError(
        f"line {line.number}: {quoted(line.text.strip())} may be a scale factor, but not one for "
        "the whole table; save the numbers in full, or start a title with #"
    )


def scaled(values: Floats, factor: Decimal) -> Floats:
    """Multiply in decimal, so that 0.5793 under 1.0e+03 is the double that 579.3 is."""
    products = [float(Decimal(repr(value)) * factor) for value in values.ravel().tolist()]
    return np.array(products).reshape(values.shape)


def side_by_side(lines: list[TextLine], within: int) -> list[TextLine]:
    """Join the blocks under ``Columns 1 through 7`` and so on, if they start `within` lines."""
    likely = (
        (i, line) for i, line in enumerate(lines[:within]) if "col" in line.text[:200].lower()
    )
    starts = (i for i, line in likely if (m := _match(_BLOCK, line)) and m[2])
    start = next(starts, None)
    if start is None:
        return lines
    blocks: list[tuple[TextLine, range, list[TextLine]]] = []
    for line in lines[start:]:
        if match := _match(_BLOCK, line):
            blocks.append((line, range(int(match[1]), int(match[2] or match[1]) + 1), []))
        else:
            blocks[-1][2].append(line)
    height, column = len(blocks[0][2]), 1
    for title, columns, rows in blocks:
        widths = {len(row.text.split()) for row in rows}
        if columns.start != column or len(rows) != height or widths != {len(columns)}:
            raise ValueError(
                f"line {title.number}: the numbers under {quoted(title.text.strip())} do not fit "
                "it, or the other blocks of one matrix; save each row on one line"
            )
        column = columns.stop
    joined = zip(*(rows for _, _, rows in blocks), strict=True)
    return lines[:start] + [
        TextLine(row[0].number, " ".join(p.text for p in row)) for row in joined
    ]
