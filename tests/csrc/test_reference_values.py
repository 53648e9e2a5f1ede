"""Our values against those that the organisers' programs gave."""

import math

import numpy as np
import oracle
import pytest
from native_support import reference_cases
from reference_archives import ARCHIVES, cases, comparable_rows
from support import assert_matches_reference, assert_same_bits, assert_within_fast_tolerance, shared

import cec_native as cec
from cec_native import _core


def test_every_archive_is_checked():
    assert {path.stem for path in shared("reference-values").glob("*.npz")} <= set(ARCHIVES)


@pytest.mark.parametrize("archive", ARCHIVES)
@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_reference_values(archive, mode, code_path):
    check = assert_matches_reference if mode == "exact" else assert_within_fast_tolerance
    for id, options, x, expected in cases(archive):
        problem = cec.problem(id, x.shape[1], mode=mode, **options)
        rows = comparable_rows(id, x)
        assert problem.code_path == code_path
        batch = problem.evaluate(x)
        singly = zip(*map(problem.evaluate, x), strict=True)
        for part, ours, alone, theirs in zip("fgh", batch, singly, expected, strict=True):
            check(ours[rows], theirs[rows], f"{problem} {part}")
            assert_same_bits(alone, ours, f"{problem} {part}, a point at a time")
        assert_same_bits(problem(x), batch.f, f"{problem}, the objective alone")
        assert_same_bits([problem(point) for point in x], batch.f, f"{problem}, one objective")


@pytest.mark.parametrize("number", range(1, 25))
def test_cec2006_test_points(number):
    def table(letter, rows):
        words = (shared("official-data/cec2006-test-points") / f"{letter}{number}.txt").read_text()
        return np.array(words.split(), float).reshape(rows, 10).T

    p = cec.problem(f"g{number}")
    f, g, h = p.evaluate(table("x", p.dim))
    for ours, theirs in ((f[:, None], "f"), (g, "g"), (h, "h")):
        np.testing.assert_allclose(ours, table(theirs, ours.shape[1]), rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("mode", ["exact", "fast"])
@pytest.mark.parametrize("number", range(1, 25))
def test_cec2006_optima(number, mode, code_path):
    p = cec.problem(f"g{number}", mode=mode)
    f, g, h = p.evaluate(p.x_best)
    assert f == pytest.approx(p.f_best, rel=0, abs=1e-10)  # Table 4's last digit
    assert np.all((p.lower <= p.x_best) & (p.x_best <= p.upper))
    excess = np.concatenate([g, np.abs(h) - 1e-4]).max()
    if p.name == "g20":
        assert excess == pytest.approx(0.14, abs=0.005)
    else:
        assert excess <= 0
        assert p.evaluate(np.tile(p.x_best, (9, 1))).feasible.all()


@pytest.mark.parametrize("name", ["g05", "g09", "g17", "g21", "g22"])
@pytest.mark.parametrize("direction", [-math.inf, math.inf])
def test_optima_stay_feasible_with_another_last_bit(name, direction, monkeypatch):
    for function in ("sin", "cos", "log", "power"):
        exact = getattr(oracle.cec2006, function)
        monkeypatch.setattr(
            oracle.cec2006, function, lambda *a, exact=exact: math.nextafter(exact(*a), direction)
        )
    p = cec.problem(name)
    _, g, h = oracle.evaluate(p.id, p.x_best)
    assert max(g, default=0) <= 0 and max(map(abs, h), default=0) <= 1e-4


@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_submitting_the_best_known_point_is_a_success(mode):
    def submit(run, rng):
        run(cec.problem(run.id).x_best)

    options = {"runs": 1, "budget": 1, "progress": False, "complexity": False}
    results = cec.benchmark(submit, "cec2006", mode=mode, **options)
    assert len(results.runs) == 24
    assert [run.problem for run in results.runs if results.success_at(run) != 1] == ["cec2006/g20"]


def test_documented_figures():
    assert cec.problem("g01").f_best == -15
    assert cec.problem("g24").f_best == -5.5080132716
    optima = [p.f_best for p in cec.suite("cec2020", 10)]
    assert optima == [100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500]


@pytest.mark.parametrize("mode", ["exact", "fast"])
@pytest.mark.parametrize("revision", ["current", "competition"])
@pytest.mark.parametrize("dim", [2, 5, 10, 15, 20, 30, 50, 100])
def test_cec2020_optima(dim, revision, mode):
    for p in cec.suite("cec2020", dim, revision=revision, mode=mode):
        assert p(p.x_best) == pytest.approx(p.f_best, rel=0, abs=1e-9), p


OPTIMA = {
    "cec2013": [*range(-1400, 0, 100), *range(100, 1500, 100)],
    "cec2014": range(100, 3100, 100),
    "cec2017-bound": range(100, 3100, 100),
    "cec2021": [100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500],
    "cec2022": [300, 400, 600, 800, 900, 1800, 2000, 2200, 2300, 2400, 2600, 2700],
}


@pytest.mark.parametrize("mode", ["exact", "fast"])
@pytest.mark.parametrize("suite", OPTIMA)
def test_the_best_point_gives_the_optimum_and_no_neighbour_is_better(suite, mode):
    rng = np.random.default_rng(0)
    for info in cec.catalog(suite):
        number, _, setting = info.name[1:].partition("_")
        optimum = 0 if setting.startswith("0") else OPTIMA[suite][int(number) - 1]
        for dim in info.dims:
            p = cec.problem(info.id, dim, mode=mode)
            assert p.f_best == optimum and np.all(np.abs(p.x_best) <= 100), p
            # Schwefel's constant leaves up to 1.1e-10.
            assert p(p.x_best) == pytest.approx(optimum, rel=0, abs=2e-10), p
            steps = rng.normal(size=(8, dim)) * np.logspace(-7, 0, 8)[:, None]
            assert p(p.x_best + steps).min() >= optimum - 2e-10, p


def test_the_best_point_of_levy_is_not_its_shift():
    p = cec.problem("cec2017-bound/F9", 10)
    shift = oracle.maths.numbers("cec2017-bound", "shift_data_9")[0][:10]
    assert (round(p(shift), 3), p(p.x_best)) == (901.443, 900)


def test_the_first_three_of_cec2019_have_their_bits_with_any_c_library(code_path):
    """They call no elementary function. Windows must be told to keep all 80 bits."""
    variant = "" if _core.HAS_EXTENDED else "-double"
    for case in reference_cases(f"more/cec2019{variant}"):
        if case.number <= 3:
            assert_same_bits(cec.problem(f"cec2019/{case.label}")(case.x), case.f, case.label)
