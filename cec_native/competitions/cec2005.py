"""CEC 2005: 25 functions, of which four are noisy and two have no box."""

from collections.abc import Mapping
from functools import partial
from typing import TypeVar

import numpy as np

from .._datamodel._protocol import Protocol, on_one_problem
from .._datamodel._records import Floats
from ..statistics._groups import classes
from ..statistics._ranks import relative_performances
from ._competition import Citation, Competition, Presentation, Program
from ._rankings import BY_MEAN_ERROR
from ._success_tables import success_tables
from ._t0_programs import started_anew

_T = TypeVar("_T")


def _by_id(spans: Mapping[tuple[int, int], _T]) -> dict[str, _T]:
    """Give each problem the value of the span, from a first to a last number, that it is in."""
    return {
        f"cec2005/F{number}": value
        for (first, last), value in spans.items()
        for number in range(first, last + 1)
    }


def _has_noise(ours: Floats, theirs: Floats, dim: int) -> bool:
    """Detect a factor that is a little above 1, and differs from point to point."""
    factors = theirs[ours > 1e-3] / ours[ours > 1e-3]
    return bool(
        factors.size > 1 and np.ptp(factors) > 0 and np.all(abs(np.log(abs(factors))) < 1.2)
    )


_NOISE = {"it seems to have noise; turn that off to compare": _has_noise}
_SAME_STARTS = ((1, 4), (9, 10), (15, 17), (18, 20), (21, 23), (24, 25))

CEC2005 = Competition(
    Protocol(
        "cec2005",
        "CEC 2005",
        runs=25,
        dims=(10, 30, 50),
        budget_per_dim=10_000,
        checkpoint_counts=(1000, 10_000, 100_000),
        stop_error=1e-8,
        keeps_solved_errors=True,
        success_errors=_by_id({(1, 5): 1e-6, (6, 16): 1e-2, (17, 25): 1e-1}),
        seeded_like=_by_id({span: f"cec2005/F{span[0]}" for span in _SAME_STARTS}),
        violation_targets=(),
        complexity=on_one_problem(
            "cec2005/F3", (10, 30, 50), partial(started_anew, by_itself=True, start=5.55)
        ),
    ),
    Citation(
        "suganthan2005cec",
        "P. N. Suganthan, N. Hansen, J. J. Liang, K. Deb, Y.-P. Chen, A. Auger and S. Tiwari",
        "Problem Definitions and Evaluation Criteria for the CEC 2005 Special Session on "
        "Real-Parameter Optimization",
        "Nanyang Technological University",
        2005,
    ),
    BY_MEAN_ERROR._replace(
        explanation=f"{BY_MEAN_ERROR.explanation} Runs end at an error of 10⁻⁸, so throughout "
        "this comparison a smaller one counts as 0."
    ),
    Presentation(
        tables=["sorted errors", "sorted successes"],
        plots=["named medians"],
        named_panels=[
            [f"F{number}" for number in range(first, last + 1)]
            for first, last in ((1, 5), (6, 10), (11, 14), (15, 20), (21, 25))
        ],
        comparison_tables=success_tables(
            "A run succeeds at an error of 10⁻⁶ on F1 to F5, 0.01 on F6 to F16, and 0.1 after.",
            best_by=relative_performances,
        ),
        comparison_plots=["median runs", "success performance"],
    ),
    subgroups=classes(Unimodal=(1, 5), Basic=(6, 12), Expanded=(13, 14), Composition=(15, 25)),
    program=Program(peers=["opfunu"], symptoms=dict.fromkeys(("F4", "F17", "F24", "F25"), _NOISE)),
)
