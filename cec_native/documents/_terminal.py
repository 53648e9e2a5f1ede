"""Plain text for a terminal. It has the tables, and leaves out the plots."""

from __future__ import annotations

import shutil
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from .._formatting import printable, shortened
from ._model import Document, Facts, Plot, Strong, Table

_GAP = "  "
_BEST = "*"
_PROSE_WIDTH = 100


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.combining(c) > 0 for c in text)


def _wrapped(text: str, width: int, first: str = "") -> str:
    return (
        textwrap.fill(
            printable(text) or " ",
            min(width, _PROSE_WIDTH),
            initial_indent=first,
            subsequent_indent=" " * _width(first),
            break_on_hyphens=False,
        )
        or first.rstrip()
    )


def _column_sets(widths: Sequence[int], labels: int, width: int) -> list[list[int]]:
    """Part a table that is too wide. Each part repeats the labels."""
    sets = [list(range(labels))]
    for column in range(labels, len(widths)):
        used = sum(widths[i] + len(_GAP) for i in sets[-1])
        if used + widths[column] > width and len(sets[-1]) > labels:
            sets.append(list(range(labels)))
        sets[-1].append(column)
    return sets


def _folded(heading: str, width: int) -> list[str]:
    return textwrap.wrap(heading, width, break_on_hyphens=False) or [""]


def _cut(text: str, width: int) -> str:
    shorter = (shortened(text, n) for n in range(len(text), 0, -1))
    return next(cut for cut in shorter if _width(cut) <= width)


def _table(table: Table, width: int) -> str:
    labels = table.labels
    header = [printable(cell) for cell in table.header]
    rows = [[_BEST * isinstance(c, Strong) + printable(c) for c in row] for row in table.rows]
    widths = [max(map(_width, column)) for column in zip(header, *rows, strict=True)]
    if sum(widths) + len(_GAP) * (len(widths) - 1) > width:
        # Headings are folded before the table is parted, and names are cut only as a last resort.
        for i, column in enumerate(zip(*rows, strict=True)):
            word = max(map(_width, header[i].split() or [""]))
            widths[i] = max(min(word, width // 3), *map(_width, column), 1)
        if labels and labels < len(widths):
            excess = sum(widths[:labels]) + max(widths[labels:]) + len(_GAP) * labels - width
            longest = max(range(labels), key=widths.__getitem__)
            widths[longest] = max(min(widths[longest], 4), widths[longest] - max(excess, 0))
    folded = [_folded(heading, max(most, 1)) for heading, most in zip(header, widths, strict=True)]

    def line(row: Sequence[str], columns: Sequence[int]) -> str:
        cells = {i: _cut(row[i], widths[i]) if row[i] else "" for i in columns}
        spaces = {i: " " * (widths[i] - _width(cell)) for i, cell in cells.items()}
        padded = (c + spaces[i] if i < labels else spaces[i] + c for i, c in cells.items())
        return _GAP.join(padded).rstrip()

    lines = [_wrapped(table.caption, width)]
    for columns in _column_sets(widths, labels, width):
        rule = "─" * (sum(widths[i] + len(_GAP) for i in columns) - len(_GAP))
        lines.append(rule)
        for up in range(max(len(folded[i]) for i in columns), 0, -1):
            lines.append(line([own[-up] if up <= len(own) else "" for own in folded], columns))
        for index, row in enumerate(rows):
            lines += [rule] * (index == 0 or index in table.rules) + [line(row, columns)]
        lines.append(rule + "\n")
    return "\n".join(lines).rstrip()


def _facts(facts: Facts, width: int) -> str:
    items = [_wrapped(f"{name}: {value}", width, "  ") for name, value in facts.items]
    return "\n".join([printable(facts.title), *items])


def _underlined(title: str, sign: str, width: int) -> str:
    text = _wrapped(title, width)
    return f"{text}\n{sign * min(width, max(map(_width, text.splitlines())))}"


def _paragraphs(document: Document, width: int) -> Iterator[str]:
    yield _underlined(document.title, "=", width)
    if document.notes:
        notes = [_wrapped(note, width, "  ! ") for note in document.notes]
        yield "\n".join([_wrapped(f"{document.notes_title}:", width), *notes])
    explained = {""}
    for section in document.sections:
        blocks = [block for block in section.blocks if not isinstance(block, Plot)]
        if blocks:
            yield _underlined(section.title, "-", width)
        for block in blocks:
            if isinstance(block, Table):
                note = (block.note + f" {_BEST} The best of its row." * block.has_best).strip()
                yield _table(block, width) + f"\n{_wrapped(note, width)}" * (note not in explained)
                explained.add(note)
            else:
                yield _facts(block, width) if isinstance(block, Facts) else _wrapped(block, width)


def render(document: Document) -> str:
    width = max(40, shutil.get_terminal_size().columns)
    return "\n\n".join(_paragraphs(document, width)) + "\n"
