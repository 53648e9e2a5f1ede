"""What a competition consists of. Each competition's module fills this in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from .._datamodel._citation import Citation as Citation
from .._datamodel._protocol import Protocol
from .._datamodel._records import Case
from .._problem_source import ProblemSource
from ..statistics._groups import FEATURES, Subgroups
from ..statistics._ranks import ProblemResults
from ..statistics._run_sets import Detail
from ._organisers_program import Program as Program
from ._rankings import Ranking
from ._submission_files import SubmissionFiles

TableKind = Literal[
    "final errors",
    "final solutions",
    "checkpoints",
    "success",
    "summed violations",
    "timing",
    "sorted errors",
    "sorted successes",
    "digits",
]
PlotKind = Literal[
    "median runs",
    "best runs",
    "median errors",
    "named runs",
    "named medians",
    "success performance",
]


class ByProblem(NamedTuple):
    """A table of a comparison, with a row for each problem and a column for each algorithm."""

    key: str
    subject: str
    note: str
    cells: Callable[[ProblemResults], Sequence[str]]
    values: Callable[[ProblemResults], Sequence[float]] | None = None
    """If given, the records have these under `key`, and they decide the best of a row."""
    higher_is_better: bool = False
    needs: Detail = Detail.MEAN
    """The table is left out unless so much is known of every algorithm."""
    best_by: Callable[[ProblemResults], Sequence[float]] | None = None
    """This decides the best of a row where there are no `values`. By default the ranking does."""


class Presentation(NamedTuple):
    """The tables and plots that a competition asks for.

    They are only named here, so that running and storing need none of the code that makes them.
    """

    tables: Sequence[TableKind] = ("final errors",)
    checkpoint_rows: Sequence[str] = ()
    """The statistics that the "checkpoints" tables have at each checkpoint."""
    final_rows: Sequence[str] = ()
    """The further statistics that they have at the last checkpoint."""
    plots: Sequence[PlotKind] = ("median runs",)
    named_panels: Sequence[Sequence[str]] = ()
    """The problems in each panel of "named runs", or in each plot of "named medians"."""
    comparison_tables: Sequence[ByProblem] = ()
    """The tables that a comparison has besides that of the final values."""
    comparison_plots: Sequence[PlotKind] = ("median runs",)
    best_known: bool = False
    """Whether a table sets the runs against the best known values, as the others have raw ones."""
    best_points: Callable[[Case], bool] | None = None
    """It chooses the problems on which reports and comparisons table the best points."""


@dataclass(frozen=True)
class Competition:
    """A suite with a protocol, a ranking, tables and plots, submission files and a citation."""

    protocol: Protocol
    citation: Citation | None
    ranking: Ranking
    presentation: Presentation = field(default_factory=Presentation)
    subgroups: Subgroups = FEATURES
    submission: SubmissionFiles | None = None
    program: Program = field(default_factory=Program)
    import_source: Callable[[], type[ProblemSource]] | None = None
    """Where another library makes the problems, this imports the class that wraps it."""
    counts_vary: bool = False
    """Whether the number of constraints depends on the dimension."""
    superseded: Mapping[str, str] = field(default_factory=dict)
    """The revisions that are departures from the protocol, and what to say of each."""
    rules_citation: Citation | None = None
    """The report of the rules, where it is not the one that defines the problems."""
    problem_notes: Mapping[str, str] = field(default_factory=dict)
    """What a reader must know of a problem's best known value, by the problem's name."""
    other_forms: Sequence[str] = ()
    """The names of the problems whose titles many papers use for a form with another optimum."""

    @property
    def source(self) -> type[ProblemSource]:
        return self.import_source() if self.import_source else ProblemSource

    @property
    def references(self) -> list[Citation]:
        return list(filter(None, [self.citation, self.rules_citation]))

    @property
    def suite(self) -> str:
        return self.protocol.suite

    @property
    def name(self) -> str:
        return self.protocol.name or self.suite

    @cached_property
    def renumbered(self) -> Mapping[str, int]:
        """Each id's number once withdrawn problems leave no gaps. It is empty if none was."""
        if not (withdrawn := self.protocol.withdrawn):
            return {}
        kept = [info.id for info in self.source.catalog(self.suite) if info.id not in withdrawn]
        return {id: number for number, id in enumerate(kept, 1)}
