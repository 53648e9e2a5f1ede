"""The formulas that are written out, in the files of formulas/.

A file has sections such as ``[g01]``, or ``[C09 original]`` for the lines that a revision changes.
A line is a fact, ``key: text``, or an equation in the notation of docs/catalogue.md. ``like: C12``
starts a section from another one's lines, ``about`` extends the title, ``legend`` explains symbols,
and ``note`` is a remark. A section with ``changes`` keeps the equations that come from the
library's plan, but for those that it has itself; its ``point`` then stands for x. The tests
evaluate every equation against the library.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class FormulaSection(NamedTuple):
    facts: dict[str, str]
    equations: dict[str, str]
    """The whole line of each equation, by its left side."""


@cache
def sections(file: str) -> dict[str, FormulaSection]:
    """Read the sections of a formula file by name. A file that does not exist has none."""
    path = files(__package__) / "formulas" / f"{file}.txt"
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    found: dict[str, FormulaSection] = {}
    for line in text.splitlines():
        if line.startswith("["):
            section = found[line.strip("[]")] = FormulaSection({}, {})
        elif fact := re.fullmatch(r"(\w+): (.+)", line):
            section.facts[fact[1]] = fact[2]
        elif line and not line.startswith("#"):
            section.equations[line.partition(" = ")[0]] = line
    return found


def written_formula(suite: str, name: str, revision: str = "current") -> FormulaSection | None:
    section = sections(suite).get(name)
    if section is None:
        return None
    base = (
        written_formula(suite, section.facts["like"], revision) if "like" in section.facts else None
    )
    whole = FormulaSection({}, {})
    for part in filter(None, (base, section, sections(suite).get(f"{name} {revision}"))):
        whole.facts.update(part.facts)
        whole.equations.update(part.equations)
    return whole


def functions_used(equations: Iterable[str]) -> list[str]:
    """Return the definitions of the functions that the equations call, directly or not."""
    found: dict[str, None] = {}
    waiting = list(equations)
    for line in waiting:
        for name in re.findall(r"(\w+)\(", line):
            defined = sections("functions").get(name, FormulaSection({}, {})).equations.values()
            waiting += [equation for equation in defined if equation not in found]
            found.update(dict.fromkeys(defined))
    return list(found)
