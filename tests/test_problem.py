"""Creating problems, and what they say of themselves."""

import copy
import pickle
import subprocess
import sys
import weakref

import numpy as np
import pytest

import cec_native as cec


@pytest.mark.parametrize("name", ["cec2006/g01", "CEC2006/G01", "g01", "g1", "G1", "cec2006/1"])
def test_names(name):
    assert cec.problem(name).id == "cec2006/g01"


def test_facts():
    p = cec.problem("g05")
    assert (p.suite, p.name, p.dim, p.n_ineq, p.n_eq) == ("cec2006", "g05", 4, 2, 3)
    assert p.lower.tolist() == [0, 0, -0.55, -0.55]
    assert p.upper.tolist() == [1200, 1200, 0.55, 0.55]
    for unknown in (cec.problem("cec2010/C01", 10), cec.problem("g02", 7)):
        assert unknown.f_best is None and unknown.x_best is None


def test_suites():
    assert [len(cec.catalog(f"cec{year}")) for year in (2006, 2010, 2017, 2020)] == [24, 18, 28, 10]
    assert "F7" not in [p.name for p in cec.suite("cec2020", 5)]
    assert {p.mode for p in cec.suite("CEC2010", 30, mode="fast")} == {"fast"}
    with pytest.raises(ValueError, match="10, 30"):
        cec.suite("cec2010", 20)
    with pytest.raises(ValueError, match="the suites are cec2006"):
        cec.suite("cec2015")


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["g25"], {}, "nearest are cec2006/g24"),
        (["cec2020/F11"], {}, "nearest are cec2020/F1[0,]"),
        (["cec2016/g01"], {}, "nearest are cec2006/g01"),
        (["C01", 10], {}, "cec2010/C01 or cec2017/C01"),
        (["cec2010"], {}, "is a suite"),
        ([""], {}, "unknown problem"),
        (["g01\0"], {}, "unknown problem"),
        (["é" * 10**6], {}, "unknown problem"),
        (["cec2010/C01"], {}, "needs a dimension.*10, 30"),
        (["cec2010/C01", 20], {}, "no dimension 20; supported: 10, 30"),
        (["F7", 5], {}, "supported: 10, 15, 20, 30, 50, 100"),
        (["F5", 2], {}, "supported: 5, 10"),
        (["g01", 0], {}, "no dimension 0; supported: 13"),
        (["g01", -3], {}, "supported: 13"),
        (["g02", 1001], {}, "supported: 1 to 1000"),
        (["g02", 10**30], {}, "dim must be"),
        (["g01"], {"mode": "quick"}, "'exact' or 'fast'"),
        (["g01"], {"threads": 0}, "threads must be from 1"),
        (["g01"], {"revision": "competition"}, "g01 has no revision 'competition'"),
        (["g01"], {"instance": 1}, "no instances"),
        (["F1", 10], {"instance": -1}, "instance must be"),
        (["F1", 10], {"instance": 1, "data_dir": "."}, "drop data_dir"),
        (["cec2010/C01", 10], {"data_dir": "."}, "takes no data_dir"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_bad_requests(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        cec.problem(*arguments, **options)


@pytest.mark.parametrize("arguments", [[1], [None], ["F1", 10.0], ["F1", "10"], ["g02", True]])
def test_wrong_types(arguments):
    with pytest.raises(TypeError, match="must be"):
        cec.problem(*arguments)


@pytest.mark.parametrize("arguments", [[None], [2006], ["cec2006", "10"], ["kleeminty", [2, 3]]])
def test_wrong_types_for_a_suite(arguments):
    with pytest.raises(TypeError, match=r"must be (text|a whole number)"):
        cec.suite(*arguments)


def test_unusable_code_path(monkeypatch):
    monkeypatch.setenv("CEC_NATIVE_CODE_PATH", "mmx")
    with pytest.raises(ValueError, match=r"'mmx', but this machine runs: .*scalar"):
        cec.problem("g01")


def test_immutable():
    p = cec.problem("g01")
    with pytest.raises(AttributeError):
        p.dim = 3
    for array in (p.lower, p.upper, p.x_best):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 5
    with pytest.raises(TypeError, match="immutable"):
        p.__init__("g02")


@pytest.mark.parametrize("kind", [cec.Problem, cec.Run])
def test_an_uninitialised_object_does_not_crash(kind):
    with pytest.raises(TypeError, match="never initialised"):
        kind.__new__(kind).evaluate([])


def test_pickling_keeps_the_options():
    p = cec.problem("F4", 10, mode="fast", threads=2, revision="competition")
    twin = pickle.loads(pickle.dumps(p))
    assert twin == p == copy.deepcopy(p) and hash(twin) == hash(p)
    assert twin != cec.problem("F4", 10)
    assert twin(np.zeros(10)) == 1900


def test_a_problem_can_key_a_weak_cache():
    p = cec.problem("g01")
    cache = weakref.WeakKeyDictionary({p: 1})
    assert cache[cec.problem("g1")] == 1
    del p
    assert not cache


def test_importing_loads_nothing_heavy():
    code = "import sys, cec_native; cec_native.problem('g01'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "numpy" in loaded.split()
    assert not {"scipy", "matplotlib", "pooch", "tqdm", "cloudpickle"} & set(loaded.split())


def test_every_public_name_exists():
    assert all(hasattr(cec, name) for name in cec.__all__)
