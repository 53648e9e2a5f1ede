"""The oracle against the organisers' values, and the product against the oracle."""

import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from reference_archives import ARCHIVES, cases, comparable_rows
from support import assert_matches_reference, assert_same_bits

import cec_native as cec

CEC2017_DIMS = (10, 30, 50, 100)
TESTED_APART = ("kleeminty", "cec2020-rw")
WRITTEN_OUT = ("cec2006", "cec2010", "cec2017", "cec2020")


def oracle_values(id, points, **options):
    rows = [oracle.evaluate(id, x, **options) for x in points]
    return [np.array(part, float) for part in zip(*rows, strict=True)]


@pytest.mark.parametrize("archive", ARCHIVES)
def test_oracle_gives_the_organisers_values(archive):
    for id, options, x, expected in cases(archive):
        rows = np.arange(len(x))[comparable_rows(id, x)]
        if x.shape[1] > 30 and len(x) < 20:  # plain Python is slow there
            rows = rows[[0, -1]]
        actual = oracle_values(id, x[rows], **options)
        for part, ours, theirs in zip("fgh", actual, expected, strict=True):
            assert_matches_reference(ours, theirs[rows], f"{id} at D = {x.shape[1]}: {part}")


@pytest.fixture(scope="module")
def made_up_cec2017(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("inputData"), np.random.default_rng(2017)
    for k in range(1, 29):
        np.savetxt(folder / f"shift_data_{k}.txt", rng.uniform(-5, 5, (1, 100)))
    for name in ("M_2", "M1_5", "M2_5", *(f"M_{k}" for k in range(21, 29))):
        for dim in CEC2017_DIMS:
            np.savetxt(folder / f"{name}_D{dim}.txt", rng.normal(0, dim**-0.5, (dim, dim)))
    return folder


def draw_points(data, problem):
    """A point of Hypothesis's choosing, which favours edges, and others all over and near the best.

    The box is widened by a tenth on each side.
    """
    shares = arrays(float, problem.dim, elements=st.floats(-0.1, 1.1))
    rng = np.random.default_rng(data.draw(st.integers(0, 2**32)))
    shares = np.array([data.draw(shares), *rng.uniform(-0.1, 1.1, (2, problem.dim))])
    points = problem.lower + shares * (problem.upper - problem.lower)
    if problem.x_best is not None:
        points[-1] = problem.x_best + shares[-1] * 10.0 ** rng.integers(-12, 1)
    return points


def assert_agrees(data, id, dim, **options):
    problem = cec.problem(id, dim, noise=False, **options)
    points = draw_points(data, problem)
    expected = oracle_values(id, points, **options)
    for part, ours, theirs in zip("fgh", problem.evaluate(points), expected, strict=True):
        assert_same_bits(ours, theirs, f"{id} at D = {dim}: {part}")


@pytest.mark.parametrize(
    "info",
    [info for info in cec.catalog() if info.suite not in TESTED_APART],
    ids=lambda info: info.id,
)
def test_product_agrees(made_up_cec2017, info):
    options = {"data_dir": made_up_cec2017} if info.suite == "cec2017" else {}

    # The suites of many problems share their basic functions.
    @settings(max_examples=15 if info.suite in WRITTEN_OUT else 4)
    @given(st.data())
    def check(data):
        assert_agrees(data, info.id, data.draw(st.sampled_from(info.dims)), **options)

    check()


@given(st.data(), st.sampled_from(["F4", "F6"]), st.sampled_from([5, 10, 15, 20, 30]))
def test_product_agrees_on_the_competition_revision(data, name, dim):
    assert_agrees(data, f"cec2020/{name}", dim, revision="competition")


@given(data=st.data(), name=st.sampled_from(["C09", "C15", "C24"]))
def test_product_agrees_on_the_original_revision(made_up_cec2017, data, name):
    dim = data.draw(st.sampled_from(CEC2017_DIMS))
    assert_agrees(data, f"cec2017/{name}", dim, revision="original", data_dir=made_up_cec2017)


@given(st.data(), st.sampled_from(["g02", "g03"]), st.integers(2, 150))
def test_product_agrees_at_any_dimension(data, name, dim):
    assert_agrees(data, f"cec2006/{name}", dim)


@given(st.data(), st.integers(2, 40))
def test_product_agrees_on_klee_minty(data, dim):
    problem = cec.problem("kleeminty", dim)
    points = draw_points(data, problem)
    f, g, _ = oracle_values("kleeminty", points)
    assert_same_bits(problem(points), f)
    # No program fixes the order of these sums, whose terms are as large as the box.
    np.testing.assert_allclose(problem.evaluate(points).g, g, rtol=0, atol=1e-14 * problem.upper[0])
