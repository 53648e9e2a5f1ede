"""A matrix of numbers in a text file, without its titles, header and labels."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import BinaryIO

import numpy as np

from .._datamodel._records import Floats
from .._formatting import plural
from ._cells import Row, split
from ._matlab_display import common_factor, factor_in, scaled, side_by_side
from ._numbers import counts_up, is_word, to_number, to_numbers, with_decimal_points
from ._text import TextLine, content_lines, errors_in, quoted, read_bytes

TRANSPOSED = "read transposed, with its columns as rows"

_MOST_TITLES = 1000
_LINES_SAMPLED = 200
"""So many lines decide the separator. The others must then agree."""
_IN_PLAIN_NUMBERS = "0123456789.eE+- \t,;"
_TOKEN = re.compile(r'[^\s,;|"\[\]]+')
_LABELLED = re.compile(
    r'[\s,;|"]*([^\W\d][^,;|"\t=]{0,40}?|\d\d?%)[\s,;|"=]+(?:[-+.]*\d|nan\b|inf\b)', re.I
)
_ONE_COMMA = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_SPACED_NUMBERS = re.compile(r"\d\s+[-+.]?\d")
_SPACED_THOUSANDS = re.compile(r"(^|\t) *[-+]?[1-9]\d{0,2}( \d{3})+([.,]\d+)? *(\t|$)")
_INDEX_NAME = re.compile(r"|#|id|index|idx|no\.?|nr\.?|row|run|point|unnamed: 0", re.IGNORECASE)
_QUANTITY_NAME = re.compile(r"([xfgh])[\W_]?([0-9]{0,9})\W?")


def _body_start(lines: list[TextLine]) -> int:
    """Find the first line that is mostly numbers or, failing that, has any."""
    for least in (0.5, 0):
        for index, line in enumerate(lines[:_MOST_TITLES]):
            tokens = _TOKEN.findall(line.text[:2000])
            numbers = sum(to_number(token) is not None for token in tokens)
            if numbers > least * len(tokens) and not factor_in(line):
                return index
    if lines:
        raise ValueError(f"holds no numbers; line {lines[0].number} is {quoted(lines[0].text)}")
    raise ValueError("holds no numbers")


def _unbracketed(line: TextLine) -> TextLine:
    """Strip a row as Python or Matlab prints it. In ``[1,2;3,4]`` the commas are not decimal."""
    if "[" not in line.text and "]" not in line.text:
        return TextLine(line.number, line.text.rstrip().rstrip(";"))
    text = line.text.strip(" ")
    inner = text.lstrip("[ ").rstrip("],; ")
    if ";" in inner or (text.startswith("[") and "]" not in text and not text.endswith(";")):
        raise ValueError(f"line {line.number}: put each bracketed row on one line of its own")
    return TextLine(line.number, inner)


def _commas_are_decimal(heading: list[TextLine], body: list[TextLine], width: int | None) -> bool:
    """Tell whether lines such as ``1,5`` hold one number each, and not two."""
    if not all(_ONE_COMMA.fullmatch(line.text.strip()) for line in body):
        return False
    if any(re.search(r",0\d", line.text) for line in body):
        return True
    if width == 2 or (heading and heading[-1].text.count(",") == 1):
        return False
    if width != 1 and width in (None, len(body)) and all("," in line.text for line in body):
        raise ValueError(
            f"line {body[0].number}: {quoted(body[0].text)} may be one number or two; "
            "use decimal points, or a space after each separating comma"
        )
    return width in (None, 1, len(body))


def separator_of(heading: list[TextLine], body: list[TextLine], width: int | None) -> str | None:
    """Find what stands between the cells. None is any white space."""
    texts = [re.sub(r'"[^"]*"', "q", line.text.strip()) for line in body[:_LINES_SAMPLED]]
    for separator in ";|":
        if separator in texts[0]:
            return separator
    if all("\t" in text for text in texts) and not any(re.search(r",\s", text) for text in texts):
        for line in body:
            if " " in line.text and _SPACED_THOUSANDS.search(line.text):
                raise ValueError(
                    f"line {line.number}: a space may separate thousands or cells; "
                    "save the numbers without thousands separators"
                )
        # Tabs that only align the columns leave no cell empty in one row and full in another.
        filled = {tuple(bool(cell.strip()) for cell in text.split("\t")) for text in texts}
        aligned = len(filled) == 1 and not all(*filled)
        spaced = any(_SPACED_NUMBERS.search(text.replace("\t", "|")) for text in texts)
        return None if aligned or spaced else "\t"
    if not any("," in text for text in texts) or _SPACED_NUMBERS.search(texts[0]):
        return None
    return None if _commas_are_decimal(heading, body, width) else ","


def _are_numbering(cells: Sequence[str]) -> bool:
    plain = bool(cells) and all(re.fullmatch(r"[0-9]{1,9}", cell) for cell in cells)
    return plain and counts_up(np.array(cells, float))


def _without_labels(header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Remove an empty margin, a header of numbers, a column of labels and a column of remarks."""
    margin = min(next((i for i, cell in enumerate(row.cells) if cell), 0) for row in rows)
    header, rows = header[margin:], [Row(line, cells[margin:]) for line, cells in rows]

    corner, *rest = rows[0].cells
    if len(rows) > 1 and not header and _are_numbering(rest):
        # pandas writes ",0,1,2" above rows that each start with their index.
        labels = [row.cells[0] for row in rows[1:]]
        if (not corner and all(labels)) or (is_word(corner) and _are_numbering(labels)):
            header, rows = ["", *rest], rows[1:]
        elif is_word(corner) and len(rest) > 3:
            raise ValueError(f"line {rows[0].line} may be data or a header; start a header with #")

    if all(len(cells) > 1 and is_word(cells[0]) for _, cells in rows):
        header = header[1:] if len(header) == len(rows[0].cells) else header
        rows = [Row(line, cells[1:]) for line, cells in rows]

    last = len(header) - 1
    remarks = [cell for _, cells in rows for cell in cells[last:]]
    if last > 0 and re.fullmatch(r"\D{3,}", header[last]) and all(map(is_word, remarks)):
        header, rows = header[:last], [Row(line, cells[:last]) for line, cells in rows]
    return header, rows


def _to_matrix(rows: list[Row]) -> Floats:
    lines = [row.line for row in rows for _ in row.cells]
    cells = [cell for row in rows for cell in row.cells]
    values = to_numbers(with_decimal_points(cells, lines), lines)
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise ValueError(
                f"the rows differ in length: line {rows[0].line} has {len(rows[0].cells)} and "
                f"line {row.line} has {len(row.cells)} numbers"
            )
    return values.reshape(len(rows), -1)


def _check_title(title: Row, width: int) -> None:
    """Refuse a title that may be a row of data with a typing error."""
    cells = [cell for cell in title.cells if cell]
    numeric = [cell for cell in cells if not is_word(cell)]
    if (len(cells) == width and 2 * len(numeric) >= width) or len(numeric) == len(cells) > 1:
        odd = next((cell for cell in cells if to_number(cell) is None), cells[0])
        raise ValueError(
            f"line {title.line}: {quoted(odd)} is not a number; start a line of text with #"
        )


def _check_first_row(body: list[TextLine], separator: str | None) -> None:
    """Refuse a bare ``0,1,2`` above rows of fractions, since it may only number the columns."""
    first, *others = split(body[:_LINES_SAMPLED], separator)
    below = [cell for row in others for cell in row.cells]
    fractions = sum(not cell.lstrip("+-").isdigit() for cell in below)
    shortest = 2 if separator and first.cells[0] == "0" else 4  # pandas counts from 0
    if _are_numbering(first.cells) and len(first.cells) >= shortest and 3 * fractions > len(below):
        raise ValueError(
            f"line {first.line} may be data or the numbers of the columns; "
            "delete it, or write its numbers with decimal points"
        )


def _parse(lines: list[TextLine], width: int | None, of_points: bool) -> tuple[list[str], Floats]:
    """Return the columns' names, which may be none, and the numbers without a named index."""
    lines = side_by_side(lines, _MOST_TITLES)
    start = _body_start(lines)
    factor = common_factor(lines[:start], lines[start:])
    heading = [line for line in lines[:start] if not factor_in(line)]
    body = [_unbracketed(line) for line in lines[start:]]
    separator = separator_of(heading, body, width)
    titles = [row for line in heading for row in split([line], separator)]
    header = titles[-1].cells if titles else []
    try:
        values = np.loadtxt([t for _, t in body], delimiter=separator, comments=None, ndmin=2)
    except ValueError:  # That is the quick way, for plain numbers alone.
        header, rows = _without_labels(header, list(split(body, separator)))
        values = _to_matrix(rows)
    values = scaled(values, factor) if factor else values

    found = values.shape[1]
    for title in titles:
        _check_title(title, found)
    if len(header) > found and all(_QUANTITY_NAME.fullmatch(name.lower()) for name in header):
        raise ValueError(
            f"line {titles[-1].line} names {len(header)} columns, but {found} are filled"
        )
    if len(header) == found - 1 == width and len(values) > 1 and counts_up(values[:, 0]):
        return header, values[:, 1:]  # R leaves its row numbers without a name.
    if len(header) != found:
        if of_points:
            _check_first_row(body, separator)
        return [], values
    if found > 1 and _INDEX_NAME.fullmatch(header[0]) and (values[:, 0] % 1 == 0).all():
        return header[1:], values[:, 1:]
    return header, values


def _fitted(header: list[str], values: Floats, width: int) -> tuple[str, Floats]:
    """Find the one way in which a matrix of another width can be read as one of this `width`."""
    height, found = values.shape
    fitting = {}
    if height == width and not (header and re.fullmatch(r"(?i)x[\W_]?\d+\W?", header[0])):
        fitting["transposed"] = values.T
    if found == width + 1 and height > 1 and counts_up(values[:, 0]):
        fitting["numbered in its first column"] = values[:, 1:]
    shape = f"has {plural(height, 'row')} of {plural(found, 'number')}"
    expected = f"{width} numbers in each row"
    if not fitting:
        raise ValueError(f"{shape}; expected {expected}")
    if len(fitting) > 1:
        raise ValueError(f"{shape}, and may be {' or '.join(fitting)}; save it with {expected}")
    return fitting.popitem()


def read_table(
    source: str | os.PathLike[str] | BinaryIO | bytes,
    *,
    name: str | None = None,
    columns: int | None = None,
    notes: list[str] | None = None,
) -> Floats:
    r"""Read a matrix with a point in each row, from a path, an open binary file or bytes.

    docs/text-files.md lists the forms that are read. A matrix that has the expected number of
    `columns` only when transposed is transposed, and `notes` then gains a remark for the user.
    `name` stands for the file in messages.

    >>> read_table(b"x1;x2\r\n0,5;-2\r\n").tolist()
    [[0.5, -2.0]]
    >>> read_table(b"1\n2\n3\n", columns=3).tolist()
    [[1.0, 2.0, 3.0]]
    """
    if name is None:
        given = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
        name = os.fspath(given) if isinstance(given, str | os.PathLike) else "the input"
    with errors_in(name):
        header, values = _parse(content_lines(read_bytes(source)), columns, of_points=True)
        matches = [_QUANTITY_NAME.fullmatch(label.lower()) for label in header]
        places = [("xfgh".index(match[1]), int(match[2] or 0)) for match in matches if match]
        if len(places) == values.shape[1]:  # Names such as x1, x10, x2 give the columns' order.
            values = values[:, sorted(range(len(places)), key=places.__getitem__)]
        if columns not in (None, values.shape[1]):
            how, values = _fitted(header, values, columns)
            if notes is not None and how == "transposed":
                notes.append(TRANSPOSED)
    return np.ascontiguousarray(values)


def _summaries(labels: Sequence[str], is_summary: Callable[[str], bool]) -> dict[int, str]:
    """Find the summaries' labels by place. One that many share, such as "best", is a run's."""
    chosen = {label for label, n in Counter(labels).items() if n < 3 and is_summary(label)}
    return {i: label for i, label in enumerate(labels) if label in chosen}


def _with_runs_named(line: TextLine, is_summary: Callable[[str], bool]) -> TextLine:
    """Turn a header such as "0,1,2,mean" into "run0,run1,run2,mean", lest it pass for data."""
    tokens = _TOKEN.findall(line.text)
    words = [token for token in tokens if not token.isdigit()]
    is_numbered = _are_numbering([token for token in tokens if token.isdigit()])
    if is_numbered and all(map(is_word, words)) and _summaries(words, is_summary):
        return TextLine(line.number, re.sub(r"(?<![\w.])\d+\b", r"run\g<0>", line.text))
    return line


def read_runs(data: bytes, is_summary: Callable[[str], bool]) -> tuple[Floats, list[str]]:
    """Read a matrix of runs, and the labels of the summarising rows and columns that it loses."""
    lines = content_lines(data)
    for i, line in enumerate(lines[:5]):
        if line.text.strip(_IN_PLAIN_NUMBERS):
            lines[i] = _with_runs_named(line, is_summary)
    matches = (_LABELLED.match(line.text) for line in lines)
    rows = _summaries([match[1] if match else "" for match in matches], is_summary)
    if len(rows) < len(lines) or not rows:
        kept = [line for i, line in enumerate(lines) if i not in rows]
        header, values = _parse(kept, width=None, of_points=False)
        columns = _summaries(header, is_summary)
        if len(columns) < values.shape[1]:
            return np.delete(values, list(columns), axis=1), [*rows.values(), *columns.values()]
    raise ValueError("holds summaries, and no runs")
