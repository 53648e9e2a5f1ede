"""Reading the signatures of users' functions, whose annotations Python 3.14 evaluates late."""

import sys

import pytest
from experiment_support import small

import cec_native as cec

# Before 3.14 only a quoted annotation may name what is not imported.
ABSENT = "Absent" if sys.version_info >= (3, 14) else "'Absent'"
SCRIPT = f"""
def search(run, rng: {ABSENT}, size: int | None = None):
    run.evaluate(rng.uniform(run.lower, run.upper, (size, run.dim)))

def optimiser(objective: {ABSENT}, bounds, size: int = 1):
    objective([bounds[:, 0]] * size)

class Search:
    def __init__(self, unused: {ABSENT} = None):
        self.unused = unused

    def __call__(self, run, rng: {ABSENT}, size: int = 1):
        search(run, rng, size)

def port(x: {ABSENT}) -> {ABSENT}:
    return -x[0] - x[1]
"""


@pytest.fixture
def script():
    names = {"__name__": "__main__"}
    exec(SCRIPT, names)
    return names


def test_an_algorithm_is_run_and_its_parameter_converted(script):
    for algorithm in script["search"], cec.wrap(script["optimiser"]), script["Search"]():
        results = small(algorithm, "g24", runs=1, parameters={"size": 1e1})
        assert results.runs[0].evaluations == 10


def test_an_algorithm_reaches_a_worker(script):
    assert small(script["search"], "g24", runs=1, parameters={"size": 5}, timeout=100).complete


def test_a_port_is_verified(script):
    assert cec.verify("g24", function=script["port"]).counts == {"identical": 1}
