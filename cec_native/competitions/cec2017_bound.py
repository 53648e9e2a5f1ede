"""CEC 2017, bound-constrained: the program's F1 to F30, of which F2 was withdrawn."""

from fractions import Fraction

from .._datamodel._protocol import Protocol, on_one_problem
from ..statistics._groups import classes
from ..statistics._run_sets import Detail
from ._competition import Citation, Competition, Program
from ._organisers_program import NUMBERED_FILES, never_written, powers_of_whole_numbers
from ._rankings import errors_and_ranks, mean_errors
from ._submission_files import SubmissionFiles
from ._t0_programs import carried_over

_TENTHS = {10: 1, 30: 2, 50: 3, 100: 4}


def _weight(dim: int) -> Fraction:
    """A dimension outside the protocol weighs as the nearest in it."""
    return Fraction(_TENTHS[min(_TENTHS, key=lambda official: abs(official - dim))], 10)


CEC2017_BOUND = Competition(
    Protocol(
        "cec2017-bound",
        "CEC 2017 bound-constrained",
        runs=51,
        dims=(10, 30, 50, 100),
        budget_per_dim=10_000,
        checkpoint_percents=(1, 2, 3, 5, *range(10, 101, 10)),
        withdrawn=frozenset({"cec2017-bound/F2"}),
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem("cec2017-bound/F18", (10, 30, 50), carried_over),
    ),
    Citation(
        "awad2017cec",
        "N. H. Awad, M. Z. Ali, P. N. Suganthan, J. J. Liang and B. Y. Qu",
        "Problem Definitions and Evaluation Criteria for the CEC 2017 Special Session and "
        "Competition on Single Objective Real-Parameter Numerical Optimization",
        "Nanyang Technological University",
        2016,
    ),
    errors_and_ranks(
        "CEC 2017 score",
        mean_errors,
        _weight,
        "SE",
        "SE sums the mean errors and SR their ranks, each weighted by dimension. Higher scores "
        "are better, up to 100.",
        needs=Detail.MEAN,
    ),
    subgroups=classes(Unimodal=(1, 3), Multimodal=(4, 10), Hybrid=(11, 20), Composition=(21, 30)),
    submission=SubmissionFiles(),
    program=Program(
        "cec17_test_func",
        peers=["minionpy", "opfunu"],
        opens=NUMBERED_FILES,
        symptoms={
            "F2": {
                "it gives no value, like the copies from which F2 was deleted": never_written,
                "it is whole, as with C's integer abs; use fabs": powers_of_whole_numbers,
            }
        },
        mixups={
            (f"F{k}", f"F{k + step}"): f"{side} the other numbering, which leaves out F2"
            for step, side in ((1, "it has"), (-1, "its number was lowered as if for"))
            for k in range(2, 31)
        },
        other_rounding={"the fast_pow version": ["F2", "F3", "F11"]},
    ),
)
