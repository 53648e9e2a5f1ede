"""How an experiment differs from its suite's official protocol."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._protocol import Protocol
from .._datamodel._records import Case, Failure, RunRecord, Settings
from .._formatting import listed, plural
from ..competitions import COMPETITIONS, source_of

BOX_TREATMENTS = {
    "relaxable": "Points outside the box could not become the best.",
    "unrelaxable": "Points outside the box had no values.",
    "none": "Points outside the box could become the best.",
}


def departures(
    settings: Settings, runs: Sequence[RunRecord], failures: Sequence[Failure]
) -> Iterator[Diagnostic]:
    """Yield each way in which an experiment is not the official one."""
    suites = dict.fromkeys((case.suite, case.competition) for case in settings.cases)
    competitions = [COMPETITIONS[key] for key in suites if key in COMPETITIONS]
    for competition in competitions:
        rules = competition.protocol
        cases = [case for case in settings.cases if case.suite == rules.suite]
        prefix = f"{rules.title}: " if len(suites) > 1 else ""
        yield from (Diagnostic("problems", prefix + text) for text in _coverage(rules, cases))
        yield from (Diagnostic("effort", prefix + text) for text in _effort(rules, cases))
        if settings.revision in competition.superseded:
            yield Diagnostic("revision", prefix + competition.superseded[settings.revision])
    if settings.instance:
        text = f"Unofficial instance {settings.instance}: not the organisers' data."
        yield Diagnostic("instance", text)
    if settings.custom_data:
        text = "The problems' numbers came from a folder, and differ from the usual ones."
        yield Diagnostic("custom-data", text)
    if settings.mode != "exact":
        text = "Fast mode: values are close to the organisers', not equal bit for bit."
        yield Diagnostic("fast-mode", text)
    if quiet := dict.fromkeys(case.name for case in settings.cases if case.noiseless):
        yield Diagnostic("noise", f"The noise of {listed(quiet)} was turned off.")
    usual = {competition.protocol.box for competition in competitions} or {Protocol.box}
    if usual != {settings.box} and settings.box in BOX_TREATMENTS:
        yield Diagnostic("box", BOX_TREATMENTS[settings.box])
    if bytecodes_differ(run.code for run in runs) or len({run.edition for run in runs}) > 1:
        has_problems = any(case.is_user_defined for case in settings.cases)
        whose = "The algorithm's or a problem's" if has_problems else "The algorithm's"
        yield Diagnostic("changed-code", f"{whose} code was changed between runs.")
    planned = sum(case.runs for case in settings.cases)
    if len(runs) < planned:
        failed = f", and {len(failures):,} failed" if failures else ""
        text = f"Incomplete: {len(runs):,} of {planned:,} runs are finished{failed}."
        yield Diagnostic("incomplete", text)


def bytecodes_differ(codes: Iterable[str]) -> bool:
    """Compare earlier releases' checksums, as far as one version of Python made them."""
    checksums = {code for code in codes if ":" in code}
    return len(checksums) > len({code.partition(":")[0] for code in checksums})


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))


def _coverage(rules: Protocol, cases: Sequence[Case]) -> Iterator[str]:
    dims = {case.dim for case in cases}
    if rules.dims and dims != set(rules.dims):
        yield f"D = {_listed(dims)}, where the protocol has D = {_listed(rules.dims)}."
    left_out = {i for i, _ in rules.excluded if all((i, d) in rules.excluded for d in dims)}
    left_out |= rules.withdrawn
    official = source_of(rules.suite).size(rules.suite) - len(left_out)
    ran = {case.problem for case in cases} - left_out
    if len(ran) < official:
        yield f"{len(ran)} of the protocol's {official} problems."
    for name in dict.fromkeys(case.name for case in cases if case.problem in rules.withdrawn):
        yield f"{name} was withdrawn, and is outside the protocol."
    for case in cases:
        if (case.problem, case.dim) in rules.excluded:
            yield f"{case.name} at D = {case.dim} is outside the protocol."


def _effort(rules: Protocol, cases: Sequence[Case]) -> Iterator[str]:
    for runs in sorted({case.runs for case in cases} - {rules.runs}):
        yield f"{plural(runs, 'run')} a problem, where the protocol has {rules.runs}."
    if not rules.budget_is_official:
        return
    officials = defaultdict(set)
    for case in cases:
        if (official := rules.budget(case.dim)) is not None and official != case.budget:
            officials[case.dim if rules.dims else 0, case.budget].add(official)
    for (dim, budget), replaced in sorted(officials.items()):
        span = " to ".join(f"{end:,}" for end in sorted({min(replaced), max(replaced)}))
        yield (
            f"A budget of {budget:,} evaluations{f' at D = {dim}' if dim else ''}, where the "
            f"protocol has {span}; the checkpoints are scaled with it."
        )
