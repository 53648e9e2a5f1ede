"""Calling a problem: inputs, outputs, and values that depend on the point alone."""

import array
import ctypes
import math
import mmap
import multiprocessing
import time
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from support import assert_same_bits, assert_within_fast_tolerance

import cec_native as cec
from cec_native import _core

G05 = cec.problem("g05")


def uniform(p, n):
    return np.random.default_rng(0).uniform(p.lower, p.upper, (n, p.dim))


def table(p, x):
    return np.column_stack(p.evaluate(x))


def one_of_each(mode):
    for info in cec.catalog():
        dim = 10 if 10 in info.dims else None
        yield cec.problem(
            info.id, dim, mode=mode, instance=int(info.suite == "cec2017"), noise=False
        )


def test_shapes():
    x = uniform(G05, 7)
    assert type(G05(x[0])) is float and G05(x).shape == (7,)
    f, g, h = G05.evaluate(x[0])
    assert (type(f), g.shape, h.shape) == (float, (2,), (3,))
    assert [part.shape for part in G05.evaluate(x[:1])] == [(1,), (1, 2), (1, 3)]
    assert cec.problem("F1", 5).evaluate(np.zeros((3, 5))).g.shape == (3, 0)


@pytest.mark.parametrize("empty", [[], np.empty((0, 4))])
def test_empty_batch(empty):
    result = G05.evaluate(empty)
    assert [part.shape for part in result] == [(0,), (0, 2), (0, 3)]
    assert G05(empty).shape == result.violation.shape == result.feasible.shape == (0,)


WHOLE = np.arange(12.0).reshape(3, 4)


@pytest.mark.parametrize(
    "x",
    [
        WHOLE.tolist(),
        WHOLE.astype(np.float32),
        WHOLE.astype(np.uint8),
        WHOLE.astype(">f8"),
        np.asfortranarray(WHOLE),
        np.repeat(WHOLE, 2, axis=1)[:, ::2],
        np.frombuffer(WHOLE.tobytes()).reshape(3, 4),
        np.frombuffer(b"." + WHOLE.tobytes(), offset=1).reshape(3, 4),
        memoryview(WHOLE),
        [[Fraction(value) for value in row] for row in WHOLE],
    ],
)
def test_any_real_input(x):
    assert_same_bits(table(G05, x), table(G05, WHOLE))


def test_a_result_is_never_overwritten_while_it_can_be_seen():
    x = uniform(G05, 20)
    expected = G05.evaluate(x).g
    kept = [G05.evaluate(point).g for point in x[:5]]
    kept += [G05.evaluate(point).g[:] for point in x[5:10]]
    kept += [memoryview(G05.evaluate(point).g) for point in x[10:]]
    weak = weakref.ref(G05.evaluate(x[0]).g)
    G05.evaluate(x[1]).g.flags.writeable = False
    G05.evaluate(x[2]).h.resize((3, 1), refcheck=False)
    for point in x[3:]:
        _, g, h = G05.evaluate(point)
        assert g.flags.writeable and h.shape == (3,) and g is not weak()
    assert_same_bits(kept, expected)


def test_masked_entries_are_nan():
    assert np.isnan(G05(np.ma.masked_equal(WHOLE, 4))).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        (np.zeros(5), ValueError, r"\(4,\), or \(N, 4\).*not \(5,\)"),
        (np.zeros((4, 9)), ValueError, "transposed"),
        (np.zeros((2, 3, 4)), ValueError, r"not \(2, 3, 4\)"),
        (1.0, ValueError, r"not \(\)"),
        ([[1, 2, 3, 4], [1]], ValueError, "rows of equal length"),
        (np.zeros(4, complex), TypeError, "real numbers, not complex"),
        (["1", "2", "3", "4"], TypeError, "real numbers, not text"),
        ([10**400, 1, 1, 1], ValueError, "too large for a double"),
        ("1234", TypeError, "not text"),
        ([1, 2, 3, None], TypeError, "not NoneType"),
        (np.array([1, 2, 3, "4"], object), TypeError, "not str"),
    ],
)
def test_bad_points(x, error, message):
    for call in (G05, G05.evaluate):
        with pytest.raises(error, match=message):
            call(x)


def test_out_is_filled_with_no_allocation():
    x = uniform(G05, 10_000)
    out = np.empty(10_000), np.empty((10_000, 2)), np.empty((10_000, 3))
    tracemalloc.start()
    result = G05.evaluate(x, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2000
    assert all(given is returned for given, returned in zip(out, result, strict=True))
    assert_same_bits(np.column_stack(out), table(G05, x))


def test_out_may_be_any_buffer():
    out = [array.array("d", [0] * size) for size in (1, 2, 3)]
    assert G05.evaluate(array.array("d", WHOLE[1]), out=out).f == out[0][0]
    assert_same_bits(np.concatenate(out), table(G05, WHOLE)[1])


def test_bad_out_is_refused_untouched():
    x, f, g, h = WHOLE.copy(), np.zeros(3), np.zeros((3, 2)), np.zeros((3, 3))
    for out, error, message in [
        (f, TypeError, "three arrays"),
        ((f, g), TypeError, "three arrays"),
        (([0, 0, 0], g, h), TypeError, "f must be a writable float64 array"),
        ((f, h, g), ValueError, r"g must have shape \(3, 2\), not \(3, 3\)"),
        ((f, g, h.astype(np.float32)), TypeError, "h must be float64"),
        ((np.frombuffer(f.tobytes()), g, h), ValueError, "read-only"),
        ((f, g, h.T), ValueError, "contiguous"),
        ((h[0], g, h), ValueError, "overlap each other"),
        ((x.ravel()[9:], g, h), ValueError, "overlap x"),
    ]:
        with pytest.raises(error, match=message):
            G05.evaluate(x, out=out)
    assert not (f.any() or g.any() or h.any()) and np.array_equal(x, WHOLE)


def test_violation_is_the_reports_mean():
    g = np.array([[-1.0, 0], [3, -2], [0, 0], [5e-324, 0], [np.nan, 0]])
    h = np.array([[1e-4], [-1.5], [-2e-4], [0], [0]])
    result = cec.Evaluation(np.zeros(5), g, h)
    np.testing.assert_array_equal(result.violation, [0, 1.5, 2e-4 / 3, 5e-324, np.nan])
    assert result.feasible.tolist() == [True, False, False, False, False]
    assert cec.problem("F1", 2).evaluate([0, 0]).feasible is True


@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_nan_is_never_feasible_and_stays_in_its_row(mode, code_path):
    for p in one_of_each(mode):
        start = p.lower if p.x_best is None else p.x_best
        x = np.tile(start, (2 * p.dim, 1))
        x[::2][np.diag_indices(p.dim)] = np.nan
        assert not p.evaluate(x).feasible[::2].any(), p
        assert_same_bits(table(p, x)[1::2], np.tile(table(p, [start]), (p.dim, 1)), str(p))


def awkward_points(p):
    x = uniform(p, 43)
    x[1::3] *= 10.0 ** np.arange(14)[:, None]
    x[[2, 5, 8, 11, 14], -1] = np.inf, -np.inf, 1e300, 5e-324, -0.0
    return x


@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_a_value_does_not_depend_on_the_batch(mode, code_path):
    for p in one_of_each(mode):
        x = awkward_points(p)
        whole = table(p, x)
        assert_same_bits(table(p, x[::-1])[::-1], whole, str(p))
        assert_same_bits([np.hstack(p.evaluate(point)) for point in x], whole, str(p))


@pytest.mark.linux
@pytest.mark.parametrize(("id", "dim"), [("cec2017/C06", 7), ("cec2017/C13", 10), ("F5", 13)])
def test_a_remainder_touches_nothing_past_the_arrays(id, dim, code_path):
    """Sanitizers do not see masked loads and stores, so each array ends at a forbidden page."""

    def at_end_of_page(shape):
        pages = np.frombuffer(mmap.mmap(-1, 2 * mmap.PAGESIZE), np.float64)
        end = mmap.PAGESIZE // 8
        forbidden = ctypes.c_void_p(pages[end:].ctypes.data)
        assert ctypes.CDLL(None).mprotect(forbidden, mmap.PAGESIZE, 0) == 0
        return pages[end - math.prod(shape) : end].reshape(shape)

    p = cec.problem(id, dim, instance=1)
    for n in range(1, 18):
        x, *out = map(at_end_of_page, [(n, dim), (n,), (n, p.n_ineq), (n, p.n_eq)])
        x[:] = uniform(p, n)
        p.evaluate(x, out)
        assert_same_bits(np.column_stack(out), [np.hstack(p.evaluate(point)) for point in x])


def test_a_value_does_not_depend_on_the_pauses_between_batches(monkeypatch):
    """Some processors get AVX-512 only while the batches follow each other closely."""
    monkeypatch.delenv("CEC_NATIVE_CODE_PATH", raising=False)
    p = cec.problem("cec2022/F12", 10, mode="fast")
    x = uniform(p, 102)
    time.sleep(0.01)
    assert_same_bits([p(x) for _ in range(100)], [[p(point) for point in x]] * 100)


@pytest.mark.parametrize("suite", ["cec2014", "cec2017-bound", "cec2017", "cec2022"])
def test_fast_mode_holds_on_both_sides_of_its_limits(suite):
    """Fused rotations, Weierstrass and Katsuura each change their method at some distance."""
    modes = (cec.suite(suite, 50, instance=1, mode=mode) for mode in ("exact", "fast"))
    for exact, fast in zip(*modes, strict=True):
        centre = 0 if exact.x_best is None else exact.x_best
        x = centre + np.geomspace(1e-14, 1e6, 200)[:, None] * uniform(exact, 200)
        assert_within_fast_tolerance(table(fast, x), table(exact, x), str(fast))
        assert_same_bits([np.hstack(fast.evaluate(point)) for point in x], table(fast, x))


def test_fast_mode_on_large_and_infinite_arguments(code_path):
    for exact, fast in zip(one_of_each("exact"), one_of_each("fast"), strict=True):
        x = awkward_points(exact)
        assert_within_fast_tolerance(table(fast, x), table(exact, x), str(fast))


def test_exact_mode_is_the_same_on_every_path(monkeypatch):
    on_each_path = []
    for path in _core.code_paths():
        monkeypatch.setenv("CEC_NATIVE_CODE_PATH", path)
        on_each_path.append(list(one_of_each("exact")))
    for *vectorised, scalar in zip(*on_each_path, strict=True):
        assert scalar.code_path == "scalar"
        x = np.vstack([awkward_points(scalar), uniform(scalar, 2000)])
        expected = table(scalar, x)
        for p in vectorised:
            assert_same_bits(table(p, x), expected, f"{p} on {p.code_path}")


@pytest.mark.parametrize(("id", "dim"), [("g17", 6), ("cec2010/C15", 10)])
def test_threads_change_nothing(id, dim):
    one, three = (cec.problem(id, dim, threads=n) for n in (1, 3))
    x = uniform(one, 100_003)
    with ThreadPoolExecutor(3) as pool:
        for values in pool.map(lambda _: table(three, x), range(3)):
            assert_same_bits(values, table(one, x))


def test_a_batch_longer_than_one_slice():
    p = cec.problem("g23")
    x = uniform(p, 1000)
    assert_same_bits(table(p, np.tile(x, (500, 1))), np.tile(table(p, x), (500, 1)))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.posix
def test_evaluating_after_fork():
    p = cec.problem("F9", 10, threads=2)
    x = uniform(p, 20_000)
    expected = p(x)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: assert_same_bits(p(x), expected)
    )
    child.start()
    child.join(60)
    assert child.exitcode == 0
