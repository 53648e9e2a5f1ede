"""Ranks, scores and tests, against small cases worked out by hand."""

import math
from itertools import combinations

import pytest
from reports_support import made, plot, point, scores, table

import cec_native as cec
from cec_native.statistics._per_problem_tests import holm


def compared(suite, **entries):
    return cec.compare([made(suite, runs, name) for name, runs in entries.items()])


def ranks(comparison, problem):
    return [r["rank"] for r in comparison.records("problems") if r["problem"].endswith(problem)]


def test_cec2010_ranks_by_feasibility_rate_then_mean_or_violation():
    comparison = compared(
        "cec2010",
        A={"C01": [5, 7], "C02": [(0, 3), (0, 5)], "C03": [1, (0, 9)]},
        B={"C01": [1, 9], "C02": [(9, 1), (9, 6)], "C03": [8, (0, 1)]},
        C={"C01": [-99, (0, 1)], "C02": [99, (0, 99)], "C03": [(0, 1e-9), (0, 1e-9)]},
    )
    assert ranks(comparison, "C01") == [2, 1, 3]
    assert ranks(comparison, "C02") == [3, 2, 1]
    assert ranks(comparison, "C03") == [1, 1, 3]  # equal partial rates tie
    assert list(scores(comparison).items()) == [("B", 4 / 3), ("A", 6 / 3), ("C", 7 / 3)]


def test_cec2010_in_total_and_by_dimension():
    comparison = compared(
        "cec2010",
        A={("C01", 10): [1], ("C02", 10): [1], ("C01", 30): [2]},
        B={("C01", 10): [2], ("C02", 10): [2], ("C01", 30): [1]},
    )
    assert scores(comparison) == {"A": 4 / 3, "B": 5 / 3}
    by_dimension = [
        (r["dim"], r["algorithm"], r["score"]) for r in comparison.records("by_dimension")
    ]
    assert by_dimension == [(10, "A", 1), (10, "B", 2), (30, "B", 1), (30, "A", 2)]


def test_cec2017_adds_the_ranks_by_mean_and_by_median():
    comparison = compared(
        "cec2017",
        A={"C01": [1, 2, 30], "C02": [9, (0, 1), (0, 8)]},
        B={"C01": [3, 4, 5], "C02": [9, (0, 2), (0, 3)]},
        C={"C01": [0, 0, (0, 1)], "C02": [(0, 0.5), (0, 0.5), (0, 0.5)]},
    )
    # C01: by mean B, A, C and by median C, A, B. C02: by mean B, A, C and by median C, A, B.
    assert scores(comparison, "mean_ranks") == {"A": 4, "B": 2, "C": 6}
    assert scores(comparison, "median_ranks") == {"A": 4, "B": 6, "C": 2}
    assert scores(comparison) == {"A": 8, "B": 8, "C": 8}
    assert scores(comparison, "rank") == {"A": 1, "B": 1, "C": 1}


def test_cec2020_score_by_equations_22_to_27():
    comparison = compared(
        "cec2020",
        A={("F1", 5): [0, 5e-9], ("F2", 5): [1, 9], ("F6", 5): [9, 9], ("F1", 20): [4, 4]},
        B={("F1", 5): [0, 0], ("F2", 5): [4, 4], ("F6", 5): [1, 1], ("F1", 20): [2, 3]},
    )
    # F1 at D = 5 is 0/0 and a tie; F6 at D = 5 does not count.
    sne = {"A": 0.1 * (0 + 1 / 4) + 0.4 * 1, "B": 0.1 * (0 + 1) + 0.4 * 2 / 4}
    sr = {"A": 0.1 * (1.5 + 2) + 0.4 * 2, "B": 0.1 * (1.5 + 1) + 0.4 * 1}
    assert scores(comparison, "sne") == pytest.approx(sne)
    assert scores(comparison, "sr") == pytest.approx(sr)
    score_a = (1 - (0.425 - 0.3) / 0.425) * 50 + (1 - (1.15 - 0.65) / 1.15) * 50
    assert scores(comparison) == pytest.approx({"B": 100, "A": score_a})
    at_5 = {r["algorithm"]: r["score"] for r in comparison.records("by_dimension") if r["dim"] == 5}
    assert at_5 == pytest.approx({"A": 50 + 50 * 2.5 / 3.5, "B": 12.5 + 50})


def test_cec2020_with_no_error_at_all_or_no_number():
    assert scores(compared("cec2020", A={"F1": [0]}, B={"F1": [0]})) == {"A": 100, "B": 100}
    assert scores(compared("cec2020", A={"F1": [3]}, B={"F1": [0]})) == {"B": 100, "A": 25}
    comparison = compared("cec2020", A={"F1": [[]]}, B={"F1": [1]}, C={"F1": [2]})
    assert scores(comparison, "sne") == {"B": 0.05, "C": 0.1, "A": 0.1}
    assert list(scores(comparison)) == ["B", "C", "A"]


def test_cec2006_sums_four_ranks_and_leaves_out_g20():
    quick, slow, failed = [point(100, 0)], [point(900, 0)], (1, 1)
    comparison = compared(
        "cec2006",
        half={"g01": [quick, 5], "g06": [quick, failed], "g20": [(0, 1)] * 2},
        slow={"g01": [slow, slow], "g06": [slow, slow], "g20": [(0, 2)] * 2},
        quick={"g01": [quick, slow], "g06": [quick, quick], "g20": [(0, 3)] * 2},
    )
    assert list(scores(comparison).items()) == [("quick", 4), ("slow", 6), ("half", 10)]
    assert scores(comparison, "success_rate") == {"quick": 1, "slow": 1, "half": 0.5}
    assert table(comparison, "cec2006-relative-performance").rows == [
        ["g01", "1.0000", "4.5000", "2.5000"],
        ["g06", "2.0000", "9.0000", "1.0000"],
        ["g20", "–", "–", "–"],
    ]
    half, slow, _ = plot(comparison, "cec2006-relative-performance").panels[0].lines
    assert (half.x[half.y == 1].min(), slow.x[slow.y > 0].min()) == (2, 4.5)
    assert scores(comparison, "feasible_rate")["half"] == 0.75
    assert table(comparison, "cec2006-success").rows[0][1:] == [
        "50% (200)",
        "100% (900)",
        "100% (500)",
    ]


def test_cec2006_without_any_success_falls_back_on_the_median():
    assert list(scores(compared("cec2006", A={"g01": [5]}, B={"g01": [4]}))) == ["B", "A"]


def test_kleeminty_ranks_by_targets_then_by_runtime():
    comparison = compared(
        "kleeminty",
        stuck={"kleeminty": [[point(1, 1.0)]]},
        slow={"kleeminty": [[point(90, 0)]]},
        quick={"kleeminty": [[point(20, 0)]]},
    )
    assert list(scores(comparison).items()) == [("quick", 1), ("slow", 1), ("stuck", 11 / 51)]


def test_holm_steps_down_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.9, 0.6]) == [1, 1]


def exact_rank_sum_p(own_ranks, total):
    """Count the ways of dealing the ranks that are as extreme."""
    centre = len(own_ranks) * (total + 1) / 2
    sums = [sum(hand) for hand in combinations(range(1, total + 1), len(own_ranks))]
    return sum(abs(s - centre) >= abs(sum(own_ranks) - centre) for s in sums) / len(sums)


def test_rank_sum_follows_the_feasibility_order():
    comparison = compared(
        "cec2010",
        A={"C01": [10, 11, 12, 13, 14], "C02": [1, 3, 4, (0, 2), (9, 1)], "C03": [0] * 5},
        # On C01 its objectives are lower, but no point is feasible.
        B={"C01": [(-k, k) for k in range(1, 6)], "C02": [2, 5, 6, (0, 3), (0, 4)], "C03": [0] * 5},
    )
    first, second, tied = comparison.records("rank_sum")
    assert (first["p"], first["a12"]) == (pytest.approx(2 / math.comb(10, 5)), 1)
    assert (first["p_holm"], first["verdict"]) == (pytest.approx(3 * first["p"]), "better")
    assert second["p"] == pytest.approx(exact_rank_sum_p([1, 3, 4, 7, 8], 10))
    assert second["a12"] == (5 + 4 + 4 + 2 + 2) / 25
    assert (tied["p"], tied["verdict"]) == (1, "same")
    assert table(comparison, "cec2010-rank-sum").rows == [
        ["A", "–", "1 / 2 / 0"],
        ["B", "0 / 2 / 1", "–"],
    ]
    *rows, totals = table(comparison, "cec2010-results-d10").rows
    assert ([row[2][-2] for row in rows], totals[2]) == (["−", "=", "="], "0 / 2 / 1")


def test_rank_sum_with_ties_uses_the_corrected_normal_law():
    [test] = compared("cec2020", A={"F1": [0] * 8 + [1] * 2}, B={"F1": [0] * 3 + [1] * 7}).records(
        "rank_sum"
    )
    u = 8 * 7 + (8 * 3 + 2 * 7) / 2
    variance = 100 / 12 * (21 - (11**3 - 11 + 9**3 - 9) / (20 * 19))
    assert test["p"] == pytest.approx(math.erfc((u - 50 - 0.5) / math.sqrt(2 * variance)))


def test_alpha_decides_the_verdict():
    entries = made("cec2020", {"F1": [1, 2, 3]}, "A"), made("cec2020", {"F1": [4, 5, 6]}, "B")
    verdicts = [
        cec.compare(entries, alpha=a).records("rank_sum")[0]["verdict"] for a in (0.05, 0.2)
    ]
    assert verdicts == ["same", "better"]
    assert "so few runs" in table(cec.compare(entries), "cec2020-rank-sum").note
    with pytest.raises(ValueError, match="between 0 and 1"):
        cec.compare(entries, alpha=5)


def test_friedman_by_its_formula():
    comparison = compared(
        "cec2010",
        A={"C01": [1], "C02": [1], "C03": [2], "C04": [50]},
        B={"C01": [2], "C02": [3], "C03": [1], "C04": [(1, 1)]},
        C={"C01": [3], "C02": [2], "C03": [3], "C04": [(0, 2)]},
    )
    total = [r for r in comparison.records("friedman") if r["dim"] is None]
    assert [r["mean_rank"] for r in total] == [5 / 4, 8 / 4, 11 / 4]
    statistic = 12 / (4 * 3 * 4) * (5**2 + 8**2 + 11**2) - 3 * 4 * 4
    assert (total[0]["statistic"], total[0]["p"]) == pytest.approx(
        (statistic, math.exp(-statistic / 2))
    )


@pytest.mark.filterwarnings("error")
def test_friedman_where_it_has_nothing_to_test():
    same = {"C01": [1], "C02": [1]}
    assert compared("cec2010", A=same, B=same, C=same).records("friedman")[0]["p"] == 1
    assert compared("cec2010", A=same, B=same).records("friedman")[0]["p"] is None
