"""The parts of a competition."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .._datamodel._protocol import Protocol
from .._problem_source import ProblemSource
from ..documents._bibtex import Citation as Citation
from ..documents._model import Plot, Record, Table
from ..plots._convergence_plots import Curves, median_runs
from ..statistics._groups import FEATURES, Subgroups
from ..statistics._run_sets import Entries, RunSet
from ..tables._result_tables import ByProblem, final_errors
from ._files import Files
from ._organisers_program import Program as Program
from ._rankings import Ranking

Plotter = Callable[[Entries, Curves], Iterable[Plot]]


@dataclass(frozen=True)
class Competition:
    protocol: Protocol
    citation: Citation
    ranking: Ranking
    tables: Sequence[Callable[[Sequence[RunSet]], Iterable[Table]]] = (final_errors,)
    plots: Sequence[Plotter] = (median_runs,)
    """Of a report. Every sample has a run."""
    records: Mapping[str, Callable[[Sequence[RunSet]], Iterable[Record]]] = field(
        default_factory=dict
    )
    """Those that a report has besides the usual ones."""
    compared: Sequence[ByProblem] = ()
    """Figures that a comparison tables besides the final values."""
    comparison_plots: Sequence[Plotter] = (median_runs,)
    subgroups: Subgroups = FEATURES
    submission: Files | None = None
    program: Program = field(default_factory=Program)
    source: type[ProblemSource] = ProblemSource
    counts_vary: bool = False
    """Whether the number of constraints depends on the dimension."""
    superseded: Mapping[str, str] = field(default_factory=dict)
    """The revisions that are departures from the protocol, and what to say of each."""
    rules_citation: Citation | None = None
    """The report of the rules, where it is not the one that defines the problems."""

    @property
    def references(self) -> list[Citation]:
        return [self.citation, *filter(None, [self.rules_citation])]

    @property
    def suite(self) -> str:
        return self.protocol.suite

    @property
    def name(self) -> str:
        return self.protocol.name or self.suite

    @cached_property
    def renumbered(self) -> Mapping[str, int]:
        """By id, the numbers that close the gaps of withdrawn problems. Empty if there are none."""
        if not (withdrawn := self.protocol.withdrawn):
            return {}
        kept = [info.id for info in self.source.catalog(self.suite) if info.id not in withdrawn]
        return {id: number for number, id in enumerate(kept, 1)}
