"""The results of an experiment: in memory, in a folder, and in one file."""

from .._datamodel._records import (
    Best,
    Case,
    Complexity,
    Failure,
    Machine,
    RunRecord,
    Settings,
    Trace,
)
from ._load_results import holds_results, load_results
from ._merging import merge
from ._results import Results

__all__ = [
    "Best",
    "Case",
    "Complexity",
    "Failure",
    "Machine",
    "Results",
    "RunRecord",
    "Settings",
    "Trace",
    "holds_results",
    "load_results",
    "merge",
]
