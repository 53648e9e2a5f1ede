"""CEC 2021: CEC 2020's ten functions, with switches for the bias, the shift and the rotation.

We do not have its report. The rules are those of the organisers' example and the entries' papers.
"""

from fractions import Fraction

from .._datamodel._protocol import Protocol, on_one_problem
from ..statistics._groups import settings
from ..statistics._run_sets import Detail
from ._competition import Citation, Competition, Program
from ._rankings import errors_and_ranks, normalised_best_errors
from ._submission_files import SubmissionFiles
from ._t0_programs import carried_over

_ENTRY_POINTS = {
    "000": "cec21_basic_func",
    "001": "cec21_rot_func",
    "010": "cec21_shift_func",
    "011": "cec21_shift_rot_func",
    "100": "cec21_bias_func",
    "101": "cec21_bias_rot_func",
    "110": "cec21_bias_shift_func",
    "111": "cec21_bias_shift_rot_func",
}

CEC2021 = Competition(
    Protocol(
        "cec2021",
        "CEC 2021",
        runs=30,
        dims=(10, 20),
        budget_by_dim={10: 200_000, 20: 1_000_000},
        rounds_checkpoints=True,
        switches=("bias", "shift", "rotation"),
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem("cec2021/F1_111", (10, 20), carried_over),
    ),
    Citation(
        "mohamed2021cec",
        "A. W. Mohamed, A. A. Hadi, A. K. Mohamed, P. Agrawal, A. Kumar and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the CEC 2021 Special Session and "
        "Competition on Single Objective Bound Constrained Numerical Optimization",
        "Nanyang Technological University",
        2020,
    ),
    errors_and_ranks(
        "CEC 2021 score",
        normalised_best_errors,
        lambda dim: Fraction(1, 2),
        "SNE",
        "The rule is that of the entries' papers, as we do not have the report. SNE is half the "
        "sum of the normalised best errors, and SR of the ranks of the mean errors, over every "
        "setting. Higher scores are better, up to 100.",
        needs=Detail.BEST,
    ),
    subgroups=settings(3),
    submission=SubmissionFiles("{name}_({setting})_{number}_{dim}.txt"),
    program=Program(
        _ENTRY_POINTS,
        peers=["opfunu"],
        opens={
            setting: (
                "shift_data_{number}.txt" if setting[1] == "1" else "shift_data_{number}_ns.txt",
                "M_{number}_D{dim}.txt" if setting[2] == "1" else "M_{number}_D{dim}_nr.txt",
            )
            for setting in _ENTRY_POINTS
        },
        mixups={
            (f"F{k}_{ours}", f"F{k}_{theirs}"): "the C program keeps an earlier setting's data "
            "unless ini_flag is reset"
            for k in range(1, 11)
            for ours in _ENTRY_POINTS
            for theirs in _ENTRY_POINTS
        },
    ),
)
