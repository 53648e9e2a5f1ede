"""The one tokenizer, which splits lines into cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._text import TextLine

# A mean keeps its deviation, as in "1.5 ± 1" or "1.5 (1)", though spaces separate the two.
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?:\s*(?:±|\+/-)\s*\S+|\s+\([^()\s]+\))*)')
_MARKED_UP = re.compile(r"""["'*]""")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """The last one is never empty."""


def without_markup(cell: str) -> str:
    """Remove Markdown's bold, and the apostrophe that keeps a spreadsheet from running a cell."""
    return re.sub(r"^\*\*(.+)\*\*$|^'(?=[=+@-])", r"\1", " ".join(cell.split()))


def trimmed(cells: list[str]) -> list[str]:
    """Remove the empty cells at the end of a row."""
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split(lines: Sequence[TextLine], separator: str | None) -> Iterator[Row]:
    """Yield the rows that are not empty. A separator of None stands for any white space."""
    if separator is None:
        for number, text in lines:
            yield Row(number, [without_markup(a or b) for a, b in _SPACED_CELL.findall(text)])
        return
    texts = (f"{line.text}\n" for line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    start = 0  # A quoted cell may span several lines.
    try:
        for cells in reader:
            number, text = lines[start]
            clean = without_markup if _MARKED_UP.search(text) else str.strip
            if cells := trimmed(list(map(clean, cells))):
                yield Row(number, cells)
            start = reader.line_num
    except csv.Error as error:
        raise ValueError(f"line {lines[start].number}: {error}") from None
