"""Print the table of other packages in docs/differences.md. It needs the extra `peers`."""

from collections.abc import Sequence
from importlib.metadata import version
from itertools import groupby

import numpy as np

import cec_native as cec
from cec_native._datamodel._records import number_of
from cec_native.fidelity import Finding
from cec_native.fidelity._peers import PEERS, suites_of

OTHER_REVISIONS = {("minionpy", "cec2020"): ["competition"]}


def spans(names: list[str]) -> str:
    """Shorten a list of problems' names to ranges, as in "F1, F3 to F6"."""
    parts = []
    for _, run in groupby(enumerate(names), lambda p: number_of(p[1]) - p[0]):
        found = [name for _, name in run]
        parts += found if len(found) < 3 else [f"{found[0]} to {found[-1]}"]
    return ", ".join(parts)


def differences(findings: Sequence[Finding]) -> str:
    """Describe the problems that differ, grouped by cause."""
    causes: dict[str, dict[str, None]] = {}
    for finding in findings:
        if finding.verdict in ("different", "failed"):
            cause = finding.note.partition(" (")[0] or "no known cause"
            causes.setdefault(cause, {})[finding.id.partition("/")[2]] = None
    return "<br>".join(f"{spans(list(names))}: {cause}" for cause, names in causes.items())


def row(peer: str, suite: str, revision: str = "current", dims: Sequence[int] | None = None) -> str:
    np.random.seed(0)  # noqa: NPY002  opfunu draws its noise from the global generator.
    result = cec.verify(suite, peer=peer, revision=revision, dims=dims)
    counts = result.counts
    cells = [
        f"{peer} {version(peer)}",
        suite if revision == "current" else f"{suite}, {revision}",
        counts.get("identical", 0),
        counts.get("equal to rounding", 0),
        counts.get("different", 0) + counts.get("failed", 0),
        differences(result.findings),
    ]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    print(
        "| Package | Compared with | Identical | Equal to rounding | Different | Where, and why |"
    )
    print("|---|---|--:|--:|--:|---|")
    for peer in PEERS:
        for suite in sorted(suites_of(peer)):
            for revision in ("current", *OTHER_REVISIONS.get((peer, suite), ())):
                print(row(peer, suite, revision), flush=True)


if __name__ == "__main__":
    main()
