"""Tables whose columns have names and whose cells may be text, from a text file or a workbook."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .._system._zip_files import check_unpacked_size
from ._cells import Row, split, trimmed, without_markup
from ._matrices import separator_of
from ._text import MAX_BYTES, comment_lines, content_lines, errors_in

MOST_ROWS = 1_500_000
_MOST_CELLS = 5_000_000
_MOST_TITLES = 50
_SEPARATORS = (";", "\t", "|", ",", None)
_RULE = re.compile(r"[\s|:+=]*-{3}[-\s|:+=]*")
_DATUM = re.compile(r"[-+]?([.,]?\d|nan\b|inf\b)|(-+|n/?a)$", re.IGNORECASE)

IsHeader = Callable[[list[str]], bool]


class Sheet(NamedTuple):
    titles: list[Row]
    header: Row
    rows: list[Row]
    """No row is longer than the header."""


def _margin(*rows: Row) -> int:
    """Count the empty columns on the left of these rows."""
    return min(next((i for i, cell in enumerate(row.cells) if cell), 0) for row in rows)


def _header_at(rows: Sequence[Row], is_header: IsHeader, spaced: bool) -> int | None:
    """Find the header above the first numbers. Cells that spaces separate cannot be empty."""
    for index, (header, first) in enumerate(pairwise(rows[:_MOST_TITLES])):
        missing = len(header.cells) - len(first.cells)
        fits = (missing == 0 if spaced else missing >= 0) and any(map(_DATUM.match, first.cells))
        if fits and is_header(header.cells[_margin(header, first) :]):
            return index
    return None


def _sheet(rows: Sequence[Row], index: int, spaced: bool) -> Sheet:
    """Divide rows at the header's index, and take off their empty margin."""
    header = rows[index]
    margin, width = _margin(header, rows[index + 1]), len(header.cells)
    body = []
    for row in rows[index + 1 :]:
        line, cells = row
        if len(cells) > width or any(cells[:margin]) or (spaced and len(cells) < width):
            raise ValueError(
                f"line {line} has {len(cells)} cells, and the header in line {header.line} has "
                f"{width}"
            )
        if cells != header.cells:  # Joined files and printed pages repeat their header.
            body.append(Row(line, cells[margin:]) if margin else row)
    titles = [Row(row.line, row.cells[min(margin, _margin(row)) :]) for row in rows[:index]]
    return Sheet(titles, Row(header.line, header.cells[margin:]), body)


def _headless(rows: Sequence[Row]) -> Sheet | None:
    """Take the rows from the first that has numbers and is as wide as the last."""
    for index, row in enumerate(rows[:_MOST_TITLES]):
        if len(row.cells) >= len(rows[-1].cells) and any(map(_DATUM.match, row.cells)):
            return Sheet(list(rows[:index]), Row(0, []), list(rows[index:]))
    return None


def _text_sheet(data: bytes, is_header: IsHeader | None) -> Sheet | None:
    """Try each separator, and take the first with which a header is found."""
    if max(data.count(b"\n"), data.count(b"\r")) > MOST_ROWS:
        raise ValueError(f"has more lines than the limit of {MOST_ROWS:,}")
    lines = [t for t in content_lines(data) if "---" not in t.text or not _RULE.fullmatch(t.text)]
    if not lines:
        return None
    if is_header is None:
        return _headless(list(split(lines, separator_of([], lines[-_MOST_TITLES:][::-1], None))))
    comments = comment_lines(data, before=lines[0].number)
    for candidate in (lines, [*comments[-1:], *lines]):  # NumPy writes its header as a comment.
        for separator in _SEPARATORS:
            spaced = separator is None
            start = list(split(candidate[:_MOST_TITLES], separator))
            if (found := _header_at(start, is_header, spaced)) is None:
                continue
            if spaced or len(start[found].cells) > 1:
                sheet = _sheet(list(split(candidate, separator)), found, spaced)
                above = [Row(n, [text]) for n, text in comments if n < sheet.header.line]
                return sheet._replace(titles=[*above, *sheet.titles])
    return None


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else without_markup(re.sub("[−–]", "-", str(value)))


def _workbook_rows(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    sheets: dict[str, list[Row]] = {}
    seen = 0
    try:
        check_unpacked_size("it", zipfile.ZipFile(io.BytesIO(data)).infolist(), MAX_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, not values.
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # Some programs state them wrongly.
                for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    if (seen := seen + 1 + len(values)) > _MOST_CELLS:
                        raise ValueError(f"it has over {_MOST_CELLS:,} cells")
                    if cells := trimmed(list(map(_cell_text, values))):
                        sheets.setdefault(sheet.title, []).append(Row(line, cells))
    except Exception as error:  # A damaged file fails in many ways, in zipfile and in XML.
        raise ValueError(f"is not a workbook that can be read: {error}") from None
    return sheets


def read_sheets(
    data: bytes, is_header: Callable[[str, list[str]], bool] | None
) -> dict[str, Sheet | None]:
    """Read each sheet of a workbook by its name, or a text file as one sheet without a name.

    `is_header` takes a sheet's name and a row's cells. A sheet in which it accepts no row is None.
    Without that test, no header is looked for.
    """
    if not data.startswith(b"PK\x03\x04"):
        return {"": _text_sheet(data, partial(is_header, "") if is_header else None)}
    sheets = {}
    for name, rows in _workbook_rows(data).items():
        with errors_in(f"sheet {name!r}"):
            if is_header is None:
                sheets[name] = _headless(rows)
            else:
                found = _header_at(rows, partial(is_header, name), spaced=False)
                sheets[name] = None if found is None else _sheet(rows, found, spaced=False)
    return sheets
