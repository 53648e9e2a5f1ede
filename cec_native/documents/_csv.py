"""CSV: a header, then a row for each record, at full precision."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence

from .._formatting import printable
from ._model import Record


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isnan(value):
        return None
    if isinstance(value, str):
        text = printable(value)
        # The apostrophe keeps a spreadsheet from running the text as a formula.
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return value


def render(records: Sequence[Record], notes: Sequence[str]) -> str:
    """Write the records. The notes are a column, so that they stay with a row that is copied."""
    rows = [{**record, "notes": " ".join(notes)} for record in records]
    columns = [*dict.fromkeys(name for record in records for name in record), "notes"]
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)
    return buffer.getvalue()
