"""Markdown, with GitHub's tables."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .._formatting import printable
from ._model import Block, Document, Facts, Plot, Strong, Table

# Punctuation that is markup anywhere, and what would turn an address into a link.
_INLINE = re.compile(r"[\\`*_\[\]<>|#~&$@{}]|:(?=\S)|(?<=www)\.", re.IGNORECASE)
_BLOCK_START = re.compile(r"^(\d*)([-+=.)])")


def _escaped(text: str) -> str:
    return _INLINE.sub(r"\\\g<0>", printable(text).strip())


def _paragraph(text: str) -> str:
    return _BLOCK_START.sub(r"\1\\\2", _escaped(text))


def _row(cells: Sequence[str]) -> str:
    shown = (f"**{_escaped(c)}**" if isinstance(c, Strong) else _escaped(c) for c in cells)
    return f"| {' | '.join(shown)} |"


def _block(block: Block | Plot) -> Iterator[str]:
    if isinstance(block, Table):
        alignment = [":--" if i < block.labels else "--:" for i in range(len(block.header))]
        yield f"**{_escaped(block.caption)}**"
        yield "\n".join([_row(block.header), f"|{'|'.join(alignment)}|", *map(_row, block.rows)])
        if block.typeset_note:
            yield _paragraph(block.typeset_note)
    elif isinstance(block, Plot):
        yield f"![{block.key}](plots/{block.key}.svg)"
        yield _paragraph(block.caption)
    elif isinstance(block, Facts):
        yield f"### {_escaped(block.title)}"
        yield "\n".join(f"- {_paragraph(f'{name}: {value}')}" for name, value in block.items)
    else:
        yield _paragraph(block)


def render(document: Document, *, with_plots: bool) -> str:
    parts = [f"# {_escaped(document.title)}"]
    if document.notes:
        notes = (f"> - {_paragraph(note)}" for note in document.notes)
        parts.append("\n".join([f"> **{document.notes_title}**", ">", *notes]))
    for title, blocks in document.contents(with_plots):
        parts.append(f"## {_escaped(title)}")
        parts += [part for block in blocks for part in _block(block)]
    return "\n\n".join(parts) + "\n"
