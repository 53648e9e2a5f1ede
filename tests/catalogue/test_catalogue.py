"""Every formula of the catalogue, evaluated as printed, gives the library's values."""

from functools import cache

import numpy as np
import pytest
from equations import evaluate
from oracle import cec2005
from oracle.cec2020 import FILE_NUMBERS
from oracle.cec2020_rw.mechanical import least
from oracle.cec2020_rw.structures import plate, truss
from support import ROOT

import cec_native as cec
from cec_native._catalogue import entry
from cec_native._catalogue._formulas import sections
from cec_native._core import revisions
from cec_native._datamodel._records import number_of
from cec_native.problems import describe

SUITES = list(dict.fromkeys(info.suite for info in cec.catalog()))


@cache
def archive(suite):
    return dict(np.load(ROOT / "data" / f"{suite}.npz"))


def real_world_data(number):
    """The data that a formula's legend names, and the procedures that it describes in words."""
    found = {k.removeprefix("Function"): np.squeeze(v) for k, v in archive("cec2020-rw").items()}
    if number == 24:
        return {
            "least": least,
            "greatest": lambda F, lo, hi: -least(lambda z: -F(z), lo, hi),
            "real": lambda t: 10000 if np.isnan(t) else t,
        }
    if number == 27:
        return {"frequency": lambda x, j: truss(x)[1][j - 1]}
    if number == 33:
        solved = cache(plate)
        return {"work": lambda x, i, j: solved(tuple(x))[i - 1, j - 1]}
    if number in (34, 37, 38, 39):
        return {name: found[f"{'PS1' if number == 34 else 'PS11'}_{name}"] for name in "GBPQ"}
    if 35 <= number <= 43:
        P, Q, lines = found["PS2_P"], found["PS2_Q"], found["PS14_linedata"]
        loads = {"P": P[:, 0], "alpha": P[:, 5], "Q": Q[:, 0], "beta": Q[:, 5]}
        if number in (35, 36, 41):
            return loads | {"G": found["PS2_G"], "B": found["PS2_B"]}
        buses = lines[:, :2].astype(int)
        return loads | {"I": buses[:, 0], "J": buses[:, 1], "R": lines[:, 2], "X": lines[:, 3]}
    return {"A": found["RM_feed" if number <= 54 else "RM_dairy"]} if number >= 51 else {}


def data_of_2005(number, dim):
    """The deviates are those of the first evaluation in a run with seed 0."""
    found, file = archive("cec2005"), cec2005.FILES.get(number, number)
    matrices = np.reshape(found.get(f"M_{file}_D{dim}", []), (-1, dim, dim))
    data = {f"o{k}": np.array(o) for k, o in enumerate(cec2005.shifts(number, dim), 1)}
    data |= {f"M{k}": matrix.T for k, matrix in enumerate(matrices, 1)}
    data |= {"o": data["o1"], "M": data.get("M1"), "B": found["b_12"]}
    data["A"] = found["A_5" if number == 5 else "a_12"][:dim, :dim]
    return data | {"N": cec2005.deviate(0, 1), "N0": cec2005.deviate(0, 0)}


def data_of(p):
    """The formula's symbols, from the organisers' numbers and not through the library."""
    number, dim = number_of(p.name), p.dim
    if p.suite in ("cec2006", "kleeminty") or (p.suite == "cec2019" and number <= 3):
        return {}
    if p.suite == "cec2005":
        return data_of_2005(number, dim)
    if p.suite == "cec2020-rw":
        return real_world_data(number)
    if p.suite == "cec2017":
        data = {"o": np.loadtxt(f"{p.data_dir}/shift_data_{number}.txt").ravel()[:dim]}
        for name in ("M1", "M2") if number == 5 else ("M",) * describe(p.id).rotated:
            data[name] = np.loadtxt(f"{p.data_dir}/{name}_{number}_D{dim}.txt").reshape(dim, dim)
        return data
    found = archive(p.suite)
    if p.suite == "cec2013":
        shifts, matrices = found["shift_data"][0, : 5 * dim].reshape(5, dim), found[f"M_D{dim}"]
        orders = []
    else:
        file = FILE_NUMBERS[number - 1] if p.suite == "cec2020" else number
        shifts, matrices = found[f"shift_data_{file}"][:, :dim], found.get(f"M_{file}_D{dim}", [])
        orders = found.get(f"shuffle_data_{file}_D{dim}", [])
    lists = {
        "o": shifts,
        "M": np.reshape(matrices, (-1, dim, dim)),
        "P": [np.eye(dim)[order.astype(int) - 1] for order in orders],
    }
    data = {f"{symbol}{k}": item for symbol, of in lists.items() for k, item in enumerate(of, 1)}
    return data | {symbol: of[0] for symbol, of in lists.items() if len(of)}


def check(p):
    described = entry(describe(p.id), p.dim, revision=p.revision)
    data, rng = data_of(p), np.random.default_rng(1)
    # Near each shift, where its component weighs most, and in the rest of the box.
    count = len(described.components) or 1
    centres = [data.get(f"o{k}", data.get("o")) for k in range(1, count + 1)]
    points = [centre + rng.normal(0, 1, p.dim) for centre in centres if centre is not None]
    if p.suite == "cec2020-rw":  # Its large formulas are slow, and have no branch to miss.
        points = rng.uniform(p.lower, p.upper, (10 if p.dim < 25 else 1, p.dim))
    elif p.id != "cec2013/F8":  # far out, its last bits decide its cosines
        points += list(rng.uniform(p.lower, p.upper, (2 if data else 20, p.dim)))
    for x in points:
        values = cec.Run(p, 1).evaluate(x)
        for ours, theirs in zip(evaluate(described, x, data), values, strict=True):
            assert np.shape(ours) == np.shape(theirs), p
            np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-9, err_msg=repr(p))
    return described


@pytest.mark.parametrize("suite", SUITES)
def test_formulas_give_the_library_s_values(suite, request):
    folder = request.getfixturevalue("cec2017_folder") if suite == "cec2017" else None
    for info in cec.catalog(suite):
        dim = 10 if 10 in info.dims else info.dims[0]
        for revision in revisions(info.id):
            check(cec.problem(info.id, dim, revision=revision, data_dir=folder))


@pytest.mark.parametrize(
    ("id", "dim"),
    [
        ("g02", 3),
        ("g03", 7),
        ("kleeminty", 2),
        ("cec2010/C04", 30),
        ("cec2013/F21", 5),
        ("cec2017-bound/F13", 30),
        ("cec2022/F7", 20),
        ("F5", 5),
        ("F6", 5),
        ("F6", 15),
    ],
)
def test_at_other_dimensions(id, dim):
    for revision in revisions(id):
        assert check(cec.problem(id, dim, revision=revision)).formula_dim in (None, dim)


def test_summaries_tell_a_suite_s_problems_apart():
    for suite in set(SUITES) - {"cec2013", "cec2014", "cec2017-bound", "cec2021"}:
        summaries = [entry(info).summary for info in cec.catalog(suite)]
        assert len(set(summaries)) == len(summaries), suite


def test_a_basic_function_has_the_title_of_the_problems_made_of_it():
    for info in cec.catalog():
        match entry(info).components:
            case [{"parts": [part]}]:
                assert part["function"] == info.title


def test_components():
    (hybrid,) = entry(describe("F5"), 15).components
    assert [tuple(part.values()) for part in hybrid["parts"]] == [
        ("Schwefel", 0.3, 4),
        ("Rastrigin", 0.3, 5),
        ("elliptic", 0.4, 6),
    ]
    rows = [
        (c["sigma"], c["lambda"], c["bias"], c["rotated"])
        for c in entry(describe("cec2022/F9")).components
    ]
    assert rows[2] == (30, 1e-26, 300, True) and rows[4] == (50, 1e-6, 400, False)


def test_a_composition_of_hybrids_names_them():
    assert entry(describe("cec2017-bound/F30")).summary.endswith("hybrids F15, F18 and F19")


def test_properties_follow_the_setting_and_the_revision():
    assert entry(describe("cec2014/F8")).properties == ["multimodal", "separable", "shifted"]
    assert entry(describe("cec2021/F1_101")).properties[-2:] == ["setting 101", "rotated"]
    earlier = entry(describe("F4"), revision="competition")
    assert (earlier.properties, earlier.formula[0]) == (["basic"], "z = 0.05*x")


def test_no_written_section_is_left_over():
    for suite in SUITES:
        assert {name.split()[0] for name in sections(suite)} <= {i.name for i in cec.catalog(suite)}
