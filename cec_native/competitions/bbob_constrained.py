"""COCO's bbob-constrained, which COCO's own package evaluates and logs."""

from .._datamodel._protocol import ERROR_TARGETS, Protocol
from .._problem_source import ProblemSource
from ._competition import Citation, Competition, Presentation
from ._rankings import by_targets

_TARGETS = tuple(target for target in ERROR_TARGETS if target >= 1e-6)  # cocopp stops there.


def _coco_source() -> type[ProblemSource]:
    from ..coco._runner_source import CocoSource

    return CocoSource


BBOB_CONSTRAINED = Competition(
    Protocol(
        "bbob-constrained",
        "COCO bbob-constrained",
        runs=15,
        dims=(2, 3, 5, 10, 20, 40),
        budget_per_dim=10_000,
        budget_is_official=False,
        checkpoint_percents=(10, 50, 100),
        runs_are_instances=True,
        box="none",
        stop_error=1e-8,
        success_error=1e-6,
        error_targets=_TARGETS,
    ),
    Citation(
        "hansen2021coco",
        "N. Hansen, A. Auger, R. Ros, O. Mersmann, T. Tušar and D. Brockhoff",
        "COCO: A Platform for Comparing Continuous Optimizers in a Black-Box Setting",
        "Optimization Methods and Software",
        2021,
        kind="article",
        volume="36",
        number="1",
        pages="114–144",
        doi="10.1080/10556788.2020.1808977",
    ),
    by_targets(len(_TARGETS)),
    # Its runs are on different instances, and COCO judges by runtime alone.
    Presentation(tables=["final errors", "timing"], plots=(), comparison_plots=()),
    import_source=_coco_source,
    counts_vary=True,
)
