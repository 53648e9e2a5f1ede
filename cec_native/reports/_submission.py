"""The zip that an entry sends to the organisers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from .._datamodel._diagnostic import Diagnostic
from .._formatting import file_stem, plural, printable
from ..competitions import competition_of
from ..competitions._submission_files import name_ending, zipped
from ..documents._model import Facts, Table
from ..results import Results
from ..results._results import run_sets_of
from ._experimental_setup import complexity, experimental_setup


def _submitted_runs(results: Results) -> Results:
    """Keep the protocol's number of runs: the first, passing over any that may be cut off."""
    most = results.protocol.runs
    kept = set()
    cut_off = {run.key for run in results.runs if run.audit.get("interrupted")}
    for case in results.cases:
        keys = [(case.problem, case.dim, number) for number in range(1, case.runs + 1)]
        kept.update(sorted(keys, key=lambda key: key in cut_off)[:most])
    cases = tuple(replace(case, runs=min(case.runs, most)) for case in results.cases)
    return replace(
        results,
        settings=replace(results.settings, cases=cases),
        runs=tuple(run for run in results.runs if run.key in kept),
        failures=tuple(failure for failure in results.failures if failure.key in kept),
    )


def surplus_warnings(results: Results) -> Iterator[Diagnostic]:
    """Say so if one suite's submission leaves runs out."""
    surplus = len(results.runs) - len(_submitted_runs(results).runs)
    if surplus and competition_of(results.cases[0]).submission:
        which = f"the first {results.protocol.runs} runs of each problem, as the protocol asks"
        if any(run.audit.get("interrupted") for run in results.runs):
            which += ", passing over any that a failure may have cut off"
        text = f"The submission takes {which}, and leaves out {plural(surplus, 'run')}."
        yield Diagnostic("surplus-runs", text)


def _readme_opening(results: Results) -> Iterator[str]:
    """Yield the Readme's lines on the departures, the setting and the complexity."""
    yield from (f"{results.name} on {results.protocol.title}", "")
    for warning in surplus_warnings(results):
        yield from (warning.message, "")
    results = _submitted_runs(results)
    if departures := results.departures:
        yield from ("Departures from the protocol", *(f"  {text}" for text in departures), "")
    for block in (*experimental_setup(results), *complexity(results)):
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
    """Return one suite's zip under its name, unless its competition has none or no run fits."""
    competition = competition_of(results.cases[0])
    if competition.submission is None:
        return {}
    submitted = _submitted_runs(results)
    protocol, stem, departures = competition.protocol, file_stem(name), submitted.departures
    run_sets = [s for s in run_sets_of(submitted) if s.runs and not protocol.excludes(*s.case.key)]
    about = [printable(line) for line in _readme_opening(results)]
    members = competition.submission.members(stem, run_sets, competition.renumbered, about)
    content = zipped(members, protocol, departures)
    return {f"{stem}{name_ending(protocol, bool(departures))}.zip": content} if content else {}
