"""CEC 2014: 30 bound-constrained functions."""

from .._datamodel._protocol import Protocol, on_one_problem
from ..statistics._groups import classes
from ._competition import Citation, Competition, Program
from ._organisers_program import NUMBERED_FILES
from ._rankings import BY_MEAN_ERROR
from ._submission_files import SubmissionFiles
from ._t0_programs import started_anew

CEC2014 = Competition(
    Protocol(
        "cec2014",
        "CEC 2014",
        runs=51,
        dims=(10, 30, 50, 100),
        budget_per_dim=10_000,
        checkpoint_percents=(1, 2, 3, 5, *range(10, 101, 10)),
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem("cec2014/F18", (10, 30, 50), started_anew),
    ),
    Citation(
        "liang2014cec",
        "J. J. Liang, B. Y. Qu and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the CEC 2014 Special Session and "
        "Competition on Single Objective Real-Parameter Numerical Optimization",
        "Zhengzhou University and Nanyang Technological University",
        2013,
        number="201311",
    ),
    BY_MEAN_ERROR,
    subgroups=classes(Unimodal=(1, 3), Multimodal=(4, 16), Hybrid=(17, 22), Composition=(23, 30)),
    submission=SubmissionFiles(),
    program=Program("cec14_test_func", peers=["pygmo", "minionpy", "opfunu"], opens=NUMBERED_FILES),
)
