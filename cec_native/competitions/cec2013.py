"""CEC 2013: 28 bound-constrained functions."""

from functools import partial

import numpy as np

from .._datamodel._protocol import Protocol, on_one_problem
from .._datamodel._records import Floats
from ..problems import problem
from ..statistics._groups import classes
from ._competition import Citation, Competition, Program
from ._rankings import BY_MEAN_ERROR
from ._submission_files import SubmissionFiles
from ._t0_programs import started_anew


def _printed_f5(x: Floats) -> Floats:
    dim = x.shape[1]
    powers = np.abs(x - np.asarray(problem("cec2013/F5", dim).x_best)) ** np.linspace(2, 6, dim)
    f: Floats = np.sqrt(powers.sum(axis=1)) - 1000
    return f


CEC2013 = Competition(
    Protocol(
        "cec2013",
        "CEC 2013",
        runs=51,
        dims=(10, 30, 50),
        budget_per_dim=10_000,
        checkpoint_percents=(1, *range(10, 101, 10)),
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem(
            "cec2013/F14", (10, 30, 50), partial(started_anew, by_itself=True)
        ),
    ),
    Citation(
        "liang2013cec",
        "J. J. Liang, B. Y. Qu, P. N. Suganthan and A. G. Hernández-Díaz",
        "Problem Definitions and Evaluation Criteria for the CEC 2013 Special Session on "
        "Real-Parameter Optimization",
        "Zhengzhou University and Nanyang Technological University",
        2013,
        number="201212",
    ),
    BY_MEAN_ERROR,
    subgroups=classes(Unimodal=(1, 5), Multimodal=(6, 20), Composition=(21, 28)),
    submission=SubmissionFiles(),
    program=Program(
        "test_func",
        peers=["pygmo", "opfunu"],
        opens=["shift_data.txt", "M_D{dim}.txt"],
        other_objectives={
            "F5": (_printed_f5, "the report's exponents, which the program makes whole")
        },
    ),
)
