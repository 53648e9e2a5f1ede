"""One algorithm's results as they were read, in any layout, with the account of how."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case, number_of, setting_of
from .._formatting import listed, plural, printable
from ..competitions import Competition
from ..competitions._submission_files import FileWarning, RunMatrix
from ..problems import ProblemInfo
from ._options import ImportOptions


@dataclass
class StatedStatistics(RunMatrix):
    """A table's statistics of one problem's runs. `values` is one row, the mean and the best."""

    std: float = float("nan")
    std_rounding: float = 0.0
    feasible_rate: float = 1.0


class ProblemNumber(NamedTuple):
    """A problem as a source gives it, before it is settled in which numbering."""

    dim: int
    number: int
    setting: str


@dataclass(frozen=True)
class RawResults:
    """One algorithm's files or rows, before it is settled which competition they are of."""

    name: str
    source: str
    example: str
    """The file by which messages refer to these results."""
    options: ImportOptions
    fill: Callable[[Reading], None]
    """The function that reads them into a `Reading`, as results of its competition."""
    suites: Sequence[str] = ()
    """The suites that they may be of. With none, they may be of any."""
    suite_is_stated: bool = True
    """If not, `suites` are only those that the files look like."""
    protocols: Sequence[str] = ()
    """The competitions that they may be of. With none, they may be of any on their suite."""
    familiar_name: str = ""
    """A problem's name that looks like one of the suites', so that it is not taken for a user's."""
    states_dims: bool = True
    left_out: Sequence[str] = ()
    warnings: Sequence[Diagnostic] = ()


@dataclass
class Reading:
    """One algorithm's numbers on each problem, and what was decided in reading them."""

    name: str
    source: str
    competition: Competition
    options: ImportOptions
    other_dims: Sequence[int] = ()
    """The dimensions of the other entries, for a table that states none."""
    matrices: dict[tuple[str, int], RunMatrix] = field(default_factory=dict)
    joined_sources: Sequence[str] = ()
    layout: str = ""
    numbering: str = ""
    """It is "program" or "renumbered", or empty in a suite with one numbering."""
    quantity: str = "errors"
    """What the values were, and which optima were subtracted from them."""
    instance: int = 0
    tells_feasibility: bool = True
    declared: Sequence[str] = ()
    """The departures from the protocol that our own zip states."""
    left_out: list[str] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)

    @property
    def dims(self) -> set[int]:
        return {matrix.case.dim for matrix in self.matrices.values()}

    def warn(self, code: str, message: str) -> None:
        if (warning := Diagnostic(code, message)) not in self.warnings:
            self.warnings.append(warning)

    def leave_out(self, *what: str) -> None:
        self.left_out = list(dict.fromkeys([*self.left_out, *what]))

    def add(self, other: Reading) -> None:
        """Take in a reading of the same algorithm on other problems."""
        matrices = self.matrices | other.matrices
        self.matrices = dict(sorted(matrices.items(), key=lambda item: item[1].case.dim))
        self.joined_sources = [*(self.joined_sources or [self.source]), other.source]
        with suppress(ValueError):  # Relative and absolute paths have nothing in common.
            self.source = os.path.commonpath(self.joined_sources) or self.source
        if other.quantity not in self.quantity:
            self.quantity += f", and {other.quantity}"
        self.leave_out(*other.left_out)
        self.warnings = list(dict.fromkeys(self.warnings + other.warnings))

    def gather_warnings(self) -> None:
        """Take over the matrices' warnings, each once with the places that it applies to."""
        places: dict[FileWarning, dict[str, None]] = defaultdict(dict)
        for matrix in self.matrices.values():
            for warning in matrix.warnings:
                places[warning][Path(matrix.place).name] = None
        for warning, names in places.items():
            self.warn(warning.code, f"{warning.opening} {listed(names, 3)}{warning.closing}")

    def case(self, info: ProblemInfo, dim: int, budget: int | None = None) -> Case:
        """Describe a problem at a dimension under the protocol, or with another budget.

        A budget of 0 is one that is not known.
        """
        rules = self.competition.protocol
        checkpoints = rules.checkpoints(dim, budget)
        return Case(
            info.id,
            dim,
            rules.runs,
            checkpoints[-1] if budget is None else budget,
            checkpoints,
            separable=info.separable,
            rotated=info.rotated,
            n_ineq=info.n_ineq,
            n_eq=info.n_eq,
            stop_error=rules.stop_error,
            violation_targets=rules.violation_targets,
            sample_step=rules.sample_step_per_dim * dim,
            error_targets=rules.error_targets,
            competition=rules.name,
        )

    def catalog(self) -> dict[tuple[int, str], ProblemInfo]:
        """Return the suite's problems by number and setting, in this reading's numbering."""
        competition = self.competition
        infos = competition.source.catalog(competition.suite)
        if self.numbering == "renumbered":
            numbers = competition.renumbered
            return {(numbers[info.id], ""): info for info in infos if info.id in numbers}
        return {(number_of(info.id), setting_of(info.id)): info for info in infos}

    def settle_numbering(self, found: Collection[ProblemNumber], shown: str) -> None:
        """Choose between a suite's two numberings, by the numbers found or else by the option."""
        renumbered, given = self.competition.renumbered, self.options.numbering
        if not renumbered:
            return
        title, closed_up = self.competition.protocol.title, set(renumbered.values())
        numbers, by_dim = {problem.number for problem in found}, defaultdict(set)
        for problem in found:
            by_dim[problem.dim].add(problem.number)
        whole = [dim for dim in by_dim if by_dim[dim] == closed_up]
        moved = {k: id.rpartition("/")[2] for id, k in renumbered.items() if number_of(id) != k}
        shift = (
            f"their {min(moved)} to {max(moved)} are the program's {moved[min(moved)]} to "
            f"{moved[max(moved)]}"
        )
        if numbers - closed_up:
            if whole and given != "program":
                raise ValueError(
                    f"{shown} may mix the two numberings of {title}: they go up to "
                    f"{max(numbers)}, but are 1 to {max(closed_up)} at D = {listed(whole)}; put "
                    "the dimensions in separate sources, or give --numbering program"
                )
            self.numbering = "program"
        elif given or whole or not numbers & set(moved):
            self.numbering = given or ("renumbered" if whole else "program")
        else:
            raise ValueError(
                f"{shown} may follow either numbering of {title}: the program's, or the "
                f"renumbered 1 to {max(closed_up)}; say which with --numbering program or "
                "--numbering renumbered"
            )
        if whole and given == "program":
            self.warn(
                "numbering",
                f"The numbers 1 to {max(closed_up)} are read as the program's, as --numbering "
                f"says, though they also fit the renumbered suite, in which {shift}.",
            )
        elif self.numbering == "renumbered" and not self.competition.protocol.is_sampled:
            self.warn(
                "numbering",
                f"The problems are taken as renumbered: {shift}, which are the names used here. "
                "If they have the program's numbers, give --numbering program.",
            )
        elif self.numbering == "program" and self.competition.protocol.is_sampled:
            self.warn("numbering", "The problems have the program's numbers, not those asked for.")

    @property
    def why_not_as_told(self) -> str:
        """Say why --numbering did not apply. The text is empty if it did, or was not given."""
        if self.options.numbering in (None, self.numbering):
            return ""
        if not self.competition.renumbered:
            return f"{self.competition.protocol.title} has one numbering"
        return (
            f"{self.source} shows its own, by its names or by going beyond the renumbered problems"
        )

    @property
    def account(self) -> str:
        """Say in one line how the results were read."""
        cases = [matrix.case for matrix in self.matrices.values()]
        problems = plural(len({case.problem for case in cases}), "problem")
        numbering = {"program": " in the program's numbering", "renumbered": ", renumbered"}
        fewest, most = min(case.runs for case in cases), max(case.runs for case in cases)
        parts = [
            f"{self.layout}, from {listed(self.joined_sources) or self.source}",
            self.competition.protocol.title,
            f"{problems} ({_spans(cases)}){numbering.get(self.numbering, '')}",
        ]
        # A table of user-defined problems may state neither of these.
        if dims := sorted(self.dims - {0}):
            parts.append(f"D = {listed(dims)}")
        if fewest:
            parts.append(plural(most, "run") if fewest == most else f"{fewest:,} to {most:,} runs")
        parts.append(self.quantity)
        if self.left_out:
            parts.append(f"without {listed(self.left_out, 4)}")
        return printable("; ".join(parts))


def _spans(cases: Sequence[Case]) -> str:
    """Name problems briefly, as in "F1, F3 to F30"."""
    if cases[0].is_user_defined:
        return listed(dict.fromkeys(case.name for case in cases))
    names = {case.number: case.name.partition("_")[0] for case in cases}
    starts = [number for number in sorted(names) if number - 1 not in names]
    ends = [number for number in sorted(names) if number + 1 not in names]
    spans = zip(starts, ends, strict=True)
    return listed(names[a] if a == b else f"{names[a]} to {names[b]}" for a, b in spans)
