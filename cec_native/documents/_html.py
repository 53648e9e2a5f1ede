"""One HTML page that needs no other file and runs no script."""

from __future__ import annotations

import base64
import html
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files

from .._formatting import printable
from ._model import Document, Facts, Plot, Strong, Table

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def _row(cells: Sequence[str], labels: int, tag: str, opens_group: bool = False) -> str:
    parts = ['<tr class="group">' if opens_group else "<tr>"]
    for column, cell in enumerate(cells):
        text = f"<b>{_escaped(cell)}</b>" if isinstance(cell, Strong) else _escaped(cell)
        parts.append(
            f'<th class="label">{text}</th>' if column < labels else f"<{tag}>{text}</{tag}>"
        )
    return "".join(parts) + "</tr>"


def _table(table: Table, number: int) -> Iterator[str]:
    yield f'<figure id="{table.key}">'
    yield f"<figcaption><b>Table {number}.</b> {_escaped(table.caption)}</figcaption>"
    yield '<div class="scroll"><table>'
    yield f"<thead>{_row(table.header, table.labels, 'th')}</thead><tbody>"
    for index, row in enumerate(table.rows):
        yield _row(row, table.labels, "td", index in table.rules)
    yield "</tbody></table></div>"
    if table.typeset_note:
        yield f'<p class="note">{_escaped(table.typeset_note)}</p>'
    yield "</figure>"


def _plot(plot: Plot, number: int, svg: bytes) -> Iterator[str]:
    source = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
    size = "half" if len(plot.panels) == 1 else "full"
    yield f'<figure id="{plot.key}"><img class="{size}" alt="Figure {number}" src="{source}">'
    yield f"<figcaption><b>Figure {number}.</b> {_escaped(plot.caption)}</figcaption></figure>"


def _facts(facts: Facts) -> Iterator[str]:
    yield f"<h3>{_escaped(facts.title)}</h3><dl>"
    for name, value in facts.items:
        yield f"<dt>{_escaped(name)}</dt><dd>{_escaped(value)}</dd>"
    yield "</dl>"


def _body(document: Document, svg: Mapping[str, bytes]) -> Iterator[str]:
    contents = list(document.contents(with_plots=True))
    yield f"<h1>{_escaped(document.title)}</h1><nav>"
    for index, (title, _) in enumerate(contents, 1):
        yield f'<a href="#section-{index}">{_escaped(title)}</a>'
    yield "</nav>"
    if document.notes:
        yield f"<aside><b>{document.notes_title}</b><ul>"
        yield from (f"<li>{_escaped(note)}</li>" for note in document.notes)
        yield "</ul></aside>"
    seen: Counter[type] = Counter()
    for index, (title, blocks) in enumerate(contents, 1):
        yield f'<h2 id="section-{index}">{_escaped(title)}</h2>'
        for block in blocks:
            seen[type(block)] += 1
            if isinstance(block, Table):
                yield from _table(block, seen[Table])
            elif isinstance(block, Plot):
                yield from _plot(block, seen[Plot], svg[block.key])
            elif isinstance(block, Facts):
                yield from _facts(block)
            else:
                yield f"<p>{_escaped(block)}</p>"


def _style() -> str:
    return f"<style>\n{files(__package__).joinpath('page.css').read_text('utf-8')}</style>"


def _article(document: Document, svg: Mapping[str, bytes]) -> str:
    return "\n".join(['<article class="cec-report">', *_body(document, svg), "</article>"])


def fragment(document: Document, svg: Mapping[str, bytes]) -> str:
    """Render the document for a notebook, with a style that reaches nothing outside it."""
    return _style() + _article(document, svg)


def render(document: Document, svg: Mapping[str, bytes]) -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{_escaped(document.title)}</title>
{_style()}
</head>
<body>
{_article(document, svg)}
</body>
</html>
"""
