"""The times and parameter values that an author gives to `report`, and a submission's runs."""

import pytest

import cec_native as cec
from cec_native.reports._submission import submission


def made(problem, **options):
    return cec.benchmark(
        "random", problem, **{"runs": 1, "budget": 20, "progress": False} | options
    )


def test_times_for_each_dimension():
    results = made("cec2022/F1")
    report = cec.report(results, t0=0.5, t1={20: 2, 10: 1}, t2={10: 2, 20: 6})
    assert [(row["dim"], row["ratio"]) for row in report.records("complexity")] == [
        (10, 2),
        (20, 8),
    ]
    assert "as the author states" in report.render("markdown")
    (row,) = cec.report(made("g06"), t1=1, t2=4).records("complexity")
    assert (row["dim"], row["ratio"]) == (None, 3)


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        ({"t1": 1, "t2": 2}, "takes t0, t1 and t2"),
        ({"t0": 1, "t1": 1, "t2": 2}, "t1 for each dimension"),
        ({"t0": 1, "t1": {10: 1}, "t2": {20: 2}}, "the same dimensions"),
        ({"t0": 1, "t1": {7: 1}, "t2": {7: 2}}, "some of D"),
        ({"t0": 0, "t1": {10: 1}, "t2": {10: 2}}, "t0, in seconds"),
        ({"t0": 1, "t1": {10: float("nan")}, "t2": {10: 2}}, "t1, in seconds"),
        ({"t0": 1, "t1": {10: 1}, "t2": {10: "2"}}, "t2, in seconds"),
        ({"parameters": ["NP"]}, "must map names to values"),
    ],
)
def test_what_cannot_be_stated(stated, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        cec.report(made("cec2022/F1"), **stated)


def test_a_stored_parameter_cannot_be_contradicted():
    def search(run, rng, size=3):
        run.evaluate(rng.uniform(run.lower, run.upper, (size, run.dim)))

    results = cec.benchmark(search, "cec2022/F1", dims=10, runs=1, budget=3, progress=False)
    with pytest.raises(ValueError, match="made with 'size' = 3"):
        cec.report(results, parameters={"size": 4})


def test_surplus_runs_are_no_departure_of_the_submission():
    def idle(run, rng):
        run.evaluate(rng.uniform(run.lower, run.upper))

    whole = cec.benchmark(idle, "cec2022", runs=31, complexity=False, progress=False)
    assert whole.departures and list(submission(whole, "idle")) == ["idle_cec2022.zip"]
    report = cec.report(made("cec2022/F1", dims=10, runs=32))
    assert any("first 30 runs" in text and "leaves out 2" in text for text in report.warnings)
    assert not any("first 30" in text for text in cec.report(made("cec2022/F1")).warnings)
