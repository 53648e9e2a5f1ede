"""The scores of CEC 2024 to 2026, on the reports' examples and against their wording."""

import math
from itertools import combinations
from statistics import mean, median

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cec_native.statistics._u_score import Trials, accuracy, speed, u_scores

# The reports draw curves, and print only what they score. These curves have the same order.
U_EXAMPLE = """
9 1 1 1 1 1 1 1 / 9 9 9 1 1 1 1 1 / 9 9 9 9 9 1 1 1 / 9 9 9 9 9 9 9 5
9 9 1 1 1 1 1 1 / 9 9 9 9 1 1 1 1 / 9 9 9 9 9 9 9 3 / 9 9 9 9 9 9 9 6
9 9 9 9 9 9 1 1 / 9 9 9 9 9 9 9 4 / 9 9 9 9 9 9 9 7 / 9 9 9 9 9 9 9 8
"""
BOUND_EXAMPLE = """
9 2 2 2 2 2 2 2 2 2 / 9 9 9 5 4 4 4 4 4 4 / 9 9 9 9 5 5 5 5 5 5 / 9 9 9 9 9 9 7 7 7 7
9 9 1 1 1 1 1 1 1 1 / 9 9 9 9 9 3 3 3 3 3 / 9 9 9 9 9 9 9 6 6 6 / 9 9 9 9 9 9 9 9 8 8
"""
CONSTRAINED_EXAMPLE = (
    "v9 2 2 2 2 2 2 2 2 2 / v9 v9 v9 v9 4 4 4 4 4 4 / v9 v9 v9 v9 v9 v9 v2 v2 5 5 / "
    "v9 v9 v9 v9 v9 v9 v9 v9 v2 v2\n"
    "v9 v9 1 1 1 1 1 1 1 1 / v9 v9 v9 3 3 3 3 3 3 3 / v9 v9 v9 v9 v9 v1 v1 v1 v1 v1 / "
    "v9 v9 v9 v9 v9 v9 v9 v3 v3 v3"
)


def entry(runs):
    """In a run, v3 is an infeasible sample with a violation of 3."""
    cells = [run.split() for run in runs]
    return Trials.of(
        [[math.nan if cell[0] == "v" else float(cell) for cell in run] for run in cells],
        [[float(cell[1:]) if cell[0] == "v" else 0 for cell in run] for run in cells],
    )


def entries(text):
    return [entry(line.split("/")) for line in text.strip().splitlines()]


def singly(text):
    return entries(text.replace("/", "\n"))


@pytest.mark.parametrize("centre", [median, mean])
def test_the_u_score_of_the_reports(centre):
    assert u_scores(entries(U_EXAMPLE), centre) == [24, 19, 5]
    ranks = [score + 1 for score in u_scores(singly(U_EXAMPLE), centre)]
    assert ranks == [12, 10, 8, 4, 11, 9, 6, 3, 7, 5, 2, 1]


def test_the_u_score_of_the_reports_with_four_entries():
    ranks = [16, 14, 8, 7], [15, 13, 6, 5], [12, 9, 4, 2], [11, 10, 3, 1]
    field = [
        Trials.of([[0.0 if at > 16 - r else 1 for at in range(17)] for r in own]) for own in ranks
    ]
    assert u_scores(field, median) == [35, 29, 17, 15]


@pytest.mark.parametrize(
    ("example", "speeds", "totals"),
    [
        (BOUND_EXAMPLE, [7, 5, 4, 2, 6, 3, 1, 0], [32, 24]),
        (CONSTRAINED_EXAMPLE, [7, 4, 2, 0, 6, 5, 3, 1], [27, 29]),
    ],
)
def test_accuracy_and_speed_of_the_reports(example, speeds, totals):
    assert accuracy(singly(example)) == [6, 4, 3, 1, 7, 5, 2, 0]
    assert speed(singly(example)) == speeds
    assert accuracy(entries(example)) == [14, 14]
    assert [14 + points for points in speed(entries(example))] == totals


def test_the_target_is_that_of_the_year_and_of_feasible_trials_alone():
    field = entries("9 9 1\n9 9 2\n3 3 3\n90 90 90\nv9 v9 v1\nv1 v1 v2")
    assert u_scores(field, median) == [4.5, 4.5, 3, 2, 1, 0]
    assert u_scores(field, mean) == [4, 4, 4, 2, 1, 0]


def test_a_trial_that_ends_above_the_target_has_not_reached_it():
    assert u_scores(entries("0 9 9\n9 9 1\n0 0 v1"), median) == [1, 2, 0]


def test_an_infeasible_trial_can_be_the_faster():
    field = entries("v2 v2 v2\nv9 v9 5")
    assert (accuracy(field), speed(field)) == ([0, 1], [1, 0])


def test_a_trial_with_no_valid_point_wins_nothing():
    field = [Trials.of([[math.nan] * 2]), entry(["v9 v9"]), Trials.of([[math.nan, 5]])]
    assert accuracy(field) == u_scores(field, mean) == [0, 1, 2]
    assert speed(field) == [0, 2, 1]


def test_the_cutoff_spares_negative_values():
    assert Trials.of([[1e-8, 9e-9, -9e-9, -3]], cutoff=1e-8).values.tolist() == [[1e-8, 0, 0, -3]]


def test_more_runs_earn_no_more():
    once, twice = entries("9 1 / 9 5\n2 2 / 9 7"), entries("9 1 / 9 5 / 9 1 / 9 5\n2 2 / 9 7")
    doubled = [Trials(*(np.tile(part, (2, 1)) for part in own)) for own in once]
    assert (accuracy(twice), speed(twice)) == (accuracy(doubled), speed(doubled))


runs = st.lists(st.integers(0, 7), min_size=4, max_size=4).map(lambda run: sorted(run)[::-1])


@given(st.lists(st.lists(runs, min_size=3, max_size=3), min_size=2, max_size=4))
def test_scores_follow_the_wording_pair_by_pair(field):
    """A number above 3 stands for a violation, so that the numbers' order is that of quality."""
    trials = [(k, run) for k, own in enumerate(field) for run in own]

    def first(run, level):
        return next((at for at, x in enumerate(run) if x <= level), math.inf)

    def points(key, within=True):
        won = [0.0] * len(field)
        for (a, one), (b, other) in combinations(trials, 2):
            mine, theirs = key(one, other), key(other, one)
            share = 0.5 if mine == theirs else mine < theirs
            won[a] += share * (within or a != b)
            won[b] += (1 - share) * (within or a != b)
        return won

    made = [entry(" ".join(f"v{x}" if x > 3 else str(x) for x in r) for r in own) for own in field]
    assert accuracy(made) == points(lambda run, _: run[-1])
    assert speed(made) == points(lambda run, rival: first(run, max(run[-1], rival[-1])))
    ends = [run[-1] for _, run in trials if run[-1] <= 3]
    for centre in (mean, median):
        target = centre(ends) if ends else -1
        order = points(lambda r, _, t=target: (first(r, t), r[-1] * (r[-1] > t)), within=False)
        assert u_scores(made, centre) == order
