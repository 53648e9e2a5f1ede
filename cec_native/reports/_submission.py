"""The zip that an entry sends to the organisers."""

from __future__ import annotations

from collections.abc import Iterator

from .._formatting import file_stem, printable
from ..competitions import competition_of
from ..competitions._files import name_ending, zipped
from ..documents._model import Facts, Table
from ..results import Results
from ..results._results import run_sets_of
from ._experimental_setup import complexity, statement


def _about(results: Results) -> Iterator[str]:
    """The lines that open a Readme."""
    yield from (f"{results.name} on {results.protocol.title}", "")
    if departures := results.departures:
        yield from ("Departures from the protocol", *(f"  {text}" for text in departures), "")
    for block in (*statement(results), *complexity(results)):
        if isinstance(block, Facts):
            yield from (block.title, *(f"  {name}: {value}" for name, value in block.items))
        elif isinstance(block, Table):
            yield block.caption
            for row in block.rows:
                pairs = zip(block.header, row, strict=True)
                yield "  " + ", ".join(f"{a} = {b}" for a, b in pairs).replace("−", "-")
            yield f"  {block.note}"
        else:
            yield str(block)
        yield ""


def submission(results: Results, name: str) -> dict[str, bytes]:
    """One suite's zip under its file name. Nothing if its competition has none, or no run fits."""
    competition = competition_of(results.cases[0])
    rules, stem, departures = competition.protocol, file_stem(name), results.departures
    if competition.submission is None:
        return {}
    run_sets = [s for s in run_sets_of(results) if s.runs and not rules.excludes(*s.case.key)]
    about = [printable(line) for line in _about(results)]
    members = competition.submission.members(stem, run_sets, competition.renumbered, about)
    content = zipped(members, rules, departures)
    return {f"{stem}{name_ending(rules, bool(departures))}.zip": content} if content else {}
