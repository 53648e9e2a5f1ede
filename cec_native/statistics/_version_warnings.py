"""Warnings on which versions of the user's code made the runs, and on what replays showed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case, ReplayCheck, RunRecord, parts_that_differ
from .._formatting import listed, plural
from ._audit import CaseRuns

_MOST_NAMED = 4
_VERDICTS = {
    "changed": "The algorithm was changed after runs were stored, and no longer gives them",
    "unseeded": (
        "The algorithm is not seeded by its rng alone: a replayed run differs each time, so no "
        "run can be reproduced by itself"
    ),
    "other-machine": (
        "A replayed run differs from the stored one, perhaps as that was made on another kind of "
        "machine, or else as the algorithm has changed"
    ),
    "unchecked": "Stored runs could not be replayed, and may be those of a changed algorithm",
}


def checks_of(runs: Iterable[RunRecord]) -> list[ReplayCheck]:
    """Return the replays that bear on any of the runs, each once."""
    return list({id(check): check for run in runs for check in run.checks}.values())


def version_warnings(pairs: CaseRuns, share: Callable[[CaseRuns], str]) -> Iterator[Diagnostic]:
    """Yield the warnings on some runs. `share` words a part of them as a sentence's subject."""
    checks = checks_of(run for _, run in pairs)
    groups, differing = _by_version(pairs)
    harmless = [check for check in checks if check.verdict == "same" and check.differences]
    sentences = []
    if len(groups) > 1:
        sentences.append(f"{len(groups)} versions of the code differ in {_named(differing)}.")
        for number, group in enumerate(groups[:_MOST_NAMED], 1):
            numbers = listed(sorted({run.run for _, run in group}))
            sentences.append(f"Version {number} made {share(group)} numbered {numbers}.")
    if harmless:
        changes = _named(name for check in harmless for name in check.differences)
        replayed = plural(sum(check.repeated for check in harmless), "replay")
        sentences.append(
            f"Under another version of the code, {replayed} of stored runs gave the same outcome "
            f"(what differs: {changes})."
        )
    elif sentences and not any(check.differences for check in checks):
        sentences.append("No run was replayed to compare them.")
    if sentences:
        yield Diagnostic("versions", " ".join(sentences))
    for verdict, sentence in _VERDICTS.items():
        if found := [check for check in checks if check.verdict == verdict]:
            if changes := _named(name for check in found for name in check.differences):
                sentence += f". The runs are kept, as you allowed (what differs: {changes})"
            yield Diagnostic(verdict, f"{sentence}.")


def _named(parts: Iterable[str]) -> str:
    return listed(dict.fromkeys(parts), _MOST_NAMED)


def _by_version(pairs: CaseRuns) -> tuple[list[CaseRuns], list[str]]:
    """Group the runs whose versions do not differ, and name the parts that set the groups apart."""
    by_code: dict[str, list[tuple[Case, RunRecord]]] = {}
    for case, run in pairs:
        by_code.setdefault(run.code, []).append((case, run))
    groups: list[tuple[dict[str, str], list[tuple[Case, RunRecord]]]] = []
    differing = []
    for same_code in by_code.values():
        _, run = same_code[0]
        for version, members in groups:
            if not (unlike := parts_that_differ(run.version, version)):
                version.update(run.version)
                members += same_code
                break
            differing += unlike
        else:
            groups.append((dict(run.version), same_code))
    return [members for _, members in groups], differing
