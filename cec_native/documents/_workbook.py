"""An Excel workbook: the tables as they are printed, and a sheet of numbers for each record set."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .._formatting import printable, shortened
from ._model import Document, Strong

_LONGEST_TEXT = 32_000  # A cell holds 32,767 characters.
_CODE_OF_A_CHARACTER = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST_COLUMN = 40


def _about(document: Document) -> Iterator[Sequence[object]]:
    yield [Strong(document.title)]
    for title, texts in (
        (document.notes_title, document.notes),
        ("References", document.references),
    ):
        if texts:
            yield []
            yield [Strong(title)]
            yield from ([str(text)] for text in texts)


def _tables(document: Document) -> Iterator[Sequence[object]]:
    for table in document.tables:
        yield from ([Strong(table.caption)], [*map(Strong, table.header)], *table.rows)
        yield from ([table.typeset_note], [])


def _add_sheet(book: Any, name: str, rows: Iterable[Sequence[object]], frozen: bool) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet, bold, rows = book.create_sheet(name), Font(name="Calibri", size=11, bold=True), [*rows]

    def cell(value: object) -> object:
        if isinstance(value, float) and not math.isfinite(value):
            value = "" if math.isnan(value) else str(value)  # A workbook has no such numbers.
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = _CODE_OF_A_CHARACTER.sub("_x005F_", shortened(printable(value), _LONGEST_TEXT))
        made = WriteOnlyCell(sheet, text)
        made.data_type = "s"  # Otherwise "=1+1" is a formula, and "#N/A" an error.
        if text.startswith(("=", "+", "-", "@")):
            made.quotePrefix = True  # This keeps it text after an edit.
        if isinstance(value, Strong):
            made.font = bold
        return made

    widths: dict[int, int] = {}
    for row in (row for row in rows if len(row) > 1):  # A caption runs over the cells beside it.
        for column, value in enumerate(row, 1):
            widths[column] = max(
                widths.get(column, 11), len(value) if isinstance(value, str) else 0
            )
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 2, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2" if frozen else None
    for row in rows:
        sheet.append([cell(value) for value in row])


def render(document: Document) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "cec-native"
    _add_sheet(book, "about", _about(document), frozen=False)
    _add_sheet(book, "tables", _tables(document), frozen=False)
    for name, records in document.data.items():
        if columns := list(dict.fromkeys(key for record in records for key in record)):
            rows = ([record.get(key) for key in columns] for record in records)
            _add_sheet(book, name, [[*map(Strong, columns)], *rows], frozen=True)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
