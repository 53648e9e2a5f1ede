"""CEC 2020: ten bound-constrained functions, with budgets that grow steeply with the dimension."""

from fractions import Fraction

from .._datamodel._protocol import Protocol, on_one_problem
from ..statistics._groups import classes
from ..statistics._run_sets import Detail
from ._competition import Citation, Competition, Program
from ._rankings import errors_and_ranks, normalised_best_errors
from ._submission_files import SubmissionFiles
from ._t0_programs import carried_over

CEC2020 = Competition(
    Protocol(
        "cec2020",
        "CEC 2020",
        runs=30,
        dims=(5, 10, 15, 20),
        budget_by_dim={5: 50_000, 10: 1_000_000, 15: 3_000_000, 20: 10_000_000},
        excluded=frozenset({("cec2020/F6", 5), ("cec2020/F7", 5)}),
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem("cec2020/F1", (5, 10, 15), carried_over),
    ),
    Citation(
        "yue2020cec",
        "C. T. Yue, K. V. Price, P. N. Suganthan, J. J. Liang, M. Z. Ali, B. Y. Qu, N. H. Awad "
        "and P. P. Biswas",
        "Problem Definitions and Evaluation Criteria for the CEC 2020 Special Session and "
        "Competition on Single Objective Bound Constrained Numerical Optimization",
        "Zhengzhou University and Nanyang Technological University",
        2019,
        number="201911",
    ),
    errors_and_ranks(
        "CEC 2020 score",
        normalised_best_errors,
        lambda dim: Fraction(dim, 50),  # These are the report's 0.1, 0.2, 0.3 and 0.4.
        "SNE",
        "SNE sums the normalised best errors and SR the ranks of the mean errors, each weighted "
        "by dimension. Higher scores are better, up to 100.",
        needs=Detail.BEST,
    ),
    subgroups=classes(Unimodal=(1, 1), Basic=(2, 4), Hybrid=(5, 7), Composition=(8, 10)),
    submission=SubmissionFiles(entries_revision="competition", revised=("F4", "F6")),
    program=Program(
        "cec20_test_func",
        peers=["minionpy", "opfunu"],
        other_data={("F5", 5): "the organisers' C package"},
    ),
)
