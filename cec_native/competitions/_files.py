"""The files that an entry sends to the organisers."""

from __future__ import annotations

import io
import math
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from .._datamodel._protocol import Protocol
from ..statistics._run_sets import RunSet


@dataclass(frozen=True)
class Files:
    """A file for each problem and dimension, with a row a checkpoint and a column a run."""

    pattern: str = "{name}_{number}_{dim}.txt"
    entries_revision: str = "current"
    """That on which the published entries ran."""
    revised: Sequence[str] = ()
    """The problems on which it differs from the current one."""
    ends_with_evaluations: bool = False
    """Whether a last row has each run's FEterm. A solved run then holds the target, and not 0."""

    def members(
        self,
        stem: str,
        run_sets: Sequence[RunSet],
        numbers: Mapping[str, int],
        about: Sequence[str],
    ) -> Iterator[tuple[str, str | bytes]]:
        """Each file's name and content. `numbers` and `about` are for those that have a use."""
        for run_set in run_sets:
            case = run_set.case
            fields = {"number": case.number, "setting": case.setting, "dim": case.dim}
            yield self.pattern.format(name=stem, **fields), self._matrix(run_set)

    def _matrix(self, run_set: RunSet) -> str:
        case = run_set.case
        least = case.stop_error if self.ends_with_evaluations and case.stop_error else -math.inf
        rows = [
            [f"{max(outcome.value, least):.16e}" for outcome in run_set.outcomes(index)]
            for index in range(len(case.checkpoints))
        ]
        if self.ends_with_evaluations:
            rows.append([str(run_set.solved_at(run) or case.budget) for run in run_set.runs])
        return "".join(" ".join(row) + "\n" for row in rows)


def zipped(
    members: Iterable[tuple[str, str | bytes]], rules: Protocol, departures: Sequence[str]
) -> bytes:
    """Empty if there is no member."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members:
            member = zipfile.ZipInfo(name)  # with a fixed date, so equal results give equal bytes
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
        if departures:
            archive.comment = "\n".join([comment_title(rules), *departures]).encode()
    return buffer.getvalue() if archive.namelist() else b""


def name_ending(rules: Protocol, departs: bool) -> str:
    """Of the zip, whose files alone may not tell their competition."""
    return f"_{rules.suite}" + f"_{rules.name}" * bool(rules.name) + "_unofficial" * departs


def comment_title(rules: Protocol) -> str:
    """Opens the zip's comment, which marks the departures without adding a file."""
    return f"Departures from the {rules.title} protocol:"
