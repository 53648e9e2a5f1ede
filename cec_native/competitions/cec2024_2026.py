"""CEC 2024, 2025 and 2026: the two suites of CEC 2017 at D = 30, sampled every 10 D evaluations.

The years make the same runs. They differ in their scores, their files' names and their cut-off.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import median
from typing import NamedTuple
from weakref import WeakKeyDictionary

from .._datamodel._protocol import MEAN_OVER_PROBLEMS
from ..statistics._ranks import ProblemResults, mean_ranks, totals
from ..statistics._run_sets import RunSet, mean
from ..statistics._u_score import Trials, accuracy, speed, trials_of, u_scores
from ._competition import ByProblem, Citation, Competition
from ._rankings import Ranking, Standings, halves, plain, scaled_remark
from ._sample_files import Limits, SampleFiles
from .cec2017 import CEC2017
from .cec2017_bound import CEC2017_BOUND

Scores = Mapping[str, list[Fraction]]
_CACHE: WeakKeyDictionary[RunSet, dict[object, Scores]] = WeakKeyDictionary()


class _Method(NamedTuple):
    name: str
    parts: Mapping[str, Callable[[Sequence[Trials]], list[Fraction]]]
    """The score is the sum of these."""
    explanation: str


_U_SCORE = (
    "On each problem all runs are ranked together: those that reach the {} final value by when "
    "they do, then the others by how they end. The score counts the rivals' runs that an "
    "algorithm's runs beat, and half of those that they tie."
)
_METHODS = {
    2024: _Method(
        "U-score", {"score": partial(u_scores, centre=median)}, _U_SCORE.format("median")
    ),
    2025: _Method("U-score", {"score": partial(u_scores, centre=mean)}, _U_SCORE.format("mean")),
    2026: _Method(
        "accuracy plus speed",
        {"accuracy": accuracy, "speed": speed},
        "On each problem every pair of runs is compared twice, for a point each time: by which "
        "ends better, and by which is first as good as the worse one ends.",
    ),
}

# C15 and C24 need cos f + sin f = 0, of an f that is now a magnitude, so f is at least 3 pi / 4.
_ORIGINAL = Limits("only the original revision allows that, so it is another problem", 2.35)
_AVERAGED = "no sum of violations is so small there, so it may be a mean or a signed sum"
_LIMITS = {
    "F3": Limits("that is the size of the withdrawn F2, so check the numbers", greatest_value=1e25),
    **dict.fromkeys(("C15", "C24"), _ORIGINAL),
    # At most one of the D signs in g is positive.
    **dict.fromkeys(("C17", "C26"), Limits(_AVERAGED, least_violation=29)),
    # g1 is at least 10 (D - 1) (e^5 - 1), which is 42,749.8.
    **dict.fromkeys(("C19", "C28"), Limits(_AVERAGED, least_violation=42_500)),
}


def _scores(year: int, results: ProblemResults) -> Scores:
    """Work out the score and its parts. A comparison asks a dozen times, so they are cached."""
    first, *rivals = results
    kept = _CACHE.setdefault(first, {})
    if (key := (year, *rivals)) not in kept:
        trials = [trials_of(run_set) for run_set in results]
        parts = {name: part(trials) for name, part in _METHODS[year].parts.items()}
        scores = [sum(terms, Fraction(0)) for terms in zip(*parts.values(), strict=True)]
        kept[key] = {"score": scores, **parts}
    return kept[key]


def _score_part(year: int, name: str, results: ProblemResults) -> list[float]:
    return [float(value) for value in _scores(year, results)[name]]


def _ranks(year: int, results: ProblemResults) -> list[float]:
    return mean_ranks([-score for score in _scores(year, results)["score"]])


def _standings(year: int, problems: Sequence[ProblemResults]) -> Standings:
    def total(name: str) -> list[Fraction]:
        return totals(problems, lambda results: _scores(year, results)[name])

    sums = {name: total(name) for name in _scores(year, problems[0])}
    values = {**sums, "rank_sum": totals(problems, partial(_ranks, year))}
    return Standings([-score for score in sums["score"]], values, scaled_remark(problems))


def _by_problem(year: int, name: str, note: str) -> ByProblem:
    values = partial(_score_part, year, name)

    def cells(results: ProblemResults) -> list[str]:
        return [halves(value) for value in values(results)]

    subject = f"{name.capitalize()} on each problem"
    return ByProblem(name, subject, note, cells, values, higher_is_better=True)


def _report(year: int, constrained: bool) -> Citation:
    """Cite a year's rules. From 2025 on, each track has a report of its own."""
    if year == 2024:
        return Citation(
            "qiao2024cec",
            "K. Qiao, X. Wen, X. Ban, P. Chen, K. V. Price, P. N. Suganthan, J. Liang, G. Wu and "
            "C. Yue",
            "Evaluation Criteria for CEC 2024 Competition and Special Session on Numerical "
            "Optimization Considering Accuracy and Speed",
            "Zhengzhou University",
            2023,
        )
    last = "J. Liang, V. Stanovov" if year == 2026 else "J. Liang"
    return Citation(
        f"ban{year}cec{'' if constrained else 'bound'}",
        f"X. Ban, H. Lin, K. Qiao, P. Chen, K. V. Price, C. Yue, {last} and P. N. Suganthan",
        f"Evaluation Criteria for CEC {year} Competition and Special Session on "
        f"{'' if constrained else 'Bound '}Constrained Single and Multi-Objective Optimization "
        f"Considering {'Both ' if year == 2026 else ''}Accuracy and Speed",
        "Zhengzhou University",
        year - 1,
    )


def _track(year: int, earlier: Competition, pattern: str) -> Competition:
    constrained = earlier is CEC2017
    method, parts, explanation = _METHODS[year]
    names = dict.fromkeys(("score", *parts))
    note = "Violations are sums here." if constrained else "Problems have the program's numbers."
    return replace(
        earlier,
        protocol=replace(
            earlier.protocol,
            name=f"cec{year}",
            title=f"CEC {year} {'constrained' if constrained else 'bound-constrained'}",
            runs=25,
            dims=(30,),
            stop_error=None,
            sample_step_per_dim=10,
            cutoff=1e-8 if year == 2026 else 0.0,
            complexity=MEAN_OVER_PROBLEMS,
        ),
        ranking=Ranking(
            method,
            partial(_standings, year),
            partial(_ranks, year),
            {**{name.capitalize(): halves for name in names}, "Rank sum": plain},
            f"{explanation} Higher is better. The rank sum adds up the places on the problems.",
            higher_is_better=True,
        ),
        presentation=earlier.presentation._replace(
            tables=["checkpoints", "summed violations"] if constrained else ["final errors"],
            comparison_tables=[_by_problem(year, name, note) for name in names],
        ),
        submission=SampleFiles(pattern, revised=("C09", "C15", "C24"), limits=_LIMITS),
        rules_citation=_report(year, constrained),
    )


CEC2024_BOUND = _track(2024, CEC2017_BOUND, "{name}_F{number}_Min_EV.mat")
CEC2025_BOUND = _track(2025, CEC2017_BOUND, "{name}_F{number}_Min_EV.mat")
CEC2026_BOUND = _track(2026, CEC2017_BOUND, "{name}_CEC26_SOP_F{number}.txt")
CEC2024 = _track(2024, CEC2017, "{name}_CP{number}.mat")
CEC2025 = _track(2025, CEC2017, "{name}_CP{number}.mat")
CEC2026 = _track(2026, CEC2017, "{name}_CEC26_CSOP_F{number}.txt")
