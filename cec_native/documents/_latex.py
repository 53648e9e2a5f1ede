"""LaTeX: a whole document, and each table alone, for a paper that loads booktabs and graphicx."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ._latex_text import escaped, numeric_cell
from ._model import Block, Document, Facts, Plot, Strong, Table, pages

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,float,graphicx}
\usepackage[font=small,labelfont=bf,skip=4pt]{caption}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedbottom
\begin{document}
\raggedright"""

_SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
_ROWS_ON_A_PAGE = 56
# A wider table spans both columns of a paper.
_CHARACTERS_IN_A_COLUMN = 56


def _row(cells: Sequence[str], labels: int) -> str:
    texts = []
    for column, cell in enumerate(cells):
        text = escaped(cell) if column < labels else numeric_cell(cell)
        texts.append(rf"\textbf{{\boldmath {text}}}" if isinstance(cell, Strong) else text)
    return " & ".join(texts) + r" \\"


def _tabular(table: Table, rows: Sequence[int]) -> Iterator[str]:
    columns = len(table.header)
    yield _SHRINK_TO_FIT
    yield rf"\begin{{tabular}}{{{'l' * table.labels}{'r' * (columns - table.labels)}}}"
    yield r"\toprule"
    yield _row(table.header, columns)
    for index in rows:
        if index == rows[0] or index in table.rules:
            yield r"\midrule"
        yield _row(table.rows[index], table.labels)
    yield r"\bottomrule"
    yield r"\end{tabular}}"


def _table(table: Table, environment: str, placement: str, lead: str, note: str) -> Iterator[str]:
    for page, rows in pages(range(len(table.rows)), _ROWS_ON_A_PAGE):
        yield rf"\begin{{{environment}}}[{placement}]"
        yield r"\centering\footnotesize"
        yield rf"\caption{{{escaped(lead + table.caption)}}}\label{{tab:{table.key}{page}}}"
        yield from _tabular(table, rows)
        if note:
            yield rf"\par\smallskip{{\scriptsize {escaped(note)}\par}}"
        yield rf"\end{{{environment}}}"


def _items(items: Sequence[str]) -> Iterator[str]:
    for item in items:
        yield rf"{{\parskip=0pt\leftskip=1em\hangindent=1em {item}\par}}"


def _block(block: Block | Plot) -> Iterator[str]:
    if isinstance(block, Table):
        yield from _table(block, "table", "H", "", block.typeset_note)
    elif isinstance(block, Plot):
        yield r"\begin{figure}[H]\centering"
        width = "0.52" if len(block.panels) == 1 else ""
        size = rf"width={width}\linewidth,height=0.85\textheight,keepaspectratio"
        yield rf"\includegraphics[{size}]{{plots/{block.key}.pdf}}"
        yield rf"\caption{{{escaped(block.caption)}}}\label{{fig:{block.key}}}"
        yield r"\end{figure}"
    elif isinstance(block, Facts):
        yield rf"\subsection*{{{escaped(block.title)}}}"
        yield from _items([rf"\emph{{{escaped(a)}:}} {escaped(b)}" for a, b in block.items])
    else:
        yield escaped(block) + r"\par"


def render(document: Document, *, with_plots: bool) -> str:
    lines = [_PREAMBLE, rf"{{\LARGE\bfseries {escaped(document.title)}\par}}"]
    if document.notes:
        lines.append(rf"\subsection*{{{document.notes_title}}}")
        lines += _items([escaped(note) for note in document.notes])
    for title, blocks in document.contents(with_plots):
        lines += ["", rf"\section*{{{escaped(title)}}}"]
        lines += [line for block in blocks for line in _block(block)]
    return "\n".join([*lines, r"\end{document}", ""])


def snippet(table: Table, document: Document) -> str:
    """Render a table to stand alone, with its experiment's name and the document's notes."""
    width = sum(max(map(len, column)) + 2 for column in zip(table.header, *table.rows, strict=True))
    environment = "table*" if width > _CHARACTERS_IN_A_COLUMN else "table"
    notes = f"{document.notes_title}: {' '.join(document.notes)}" if document.notes else ""
    note = f"{table.typeset_note} {notes}".strip()
    lines = _table(table, environment, "tp", f"{document.title}. ", note)
    return "\n".join([r"% Needs \usepackage{booktabs,graphicx}", *lines, ""])
