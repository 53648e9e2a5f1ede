"""The rotated Klee-Minty problem. It had no competition, so the rules are ours."""

from .._datamodel._protocol import ERROR_TARGETS, Protocol
from ._competition import Citation, Competition
from ._rankings import by_targets

KLEE_MINTY = Competition(
    # COCO's dimensions, runs and final target, and CEC 2017's budget.
    Protocol(
        "kleeminty",
        "Rotated Klee–Minty",
        runs=15,
        dims=(2, 3, 5, 10, 20, 40),
        budget_per_dim=20_000,
        budget_is_official=False,
        checkpoint_percents=(10, 50, 100),
        stop_error=1e-8,
        success_error=1e-8,
    ),
    Citation(
        "hellwig2018kleeminty",
        "M. Hellwig and H.-G. Beyer",
        "A Linear Constrained Optimization Benchmark for Probabilistic Search Algorithms: The "
        "Rotated Klee-Minty Problem",
        "Theory and Practice of Natural Computing",
        2018,
        kind="inproceedings",
    ),
    by_targets(len(ERROR_TARGETS)),
    counts_vary=True,
)
