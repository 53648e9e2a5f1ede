"""The real entries of CEC 2024 to 2026."""

import io
import re
import zipfile
from pathlib import Path
from statistics import median

import numpy as np
import pytest
from scipy.io import loadmat
from support import shared

import cec_native as cec
from cec_native.statistics._run_sets import mean
from cec_native.statistics._u_score import Trials, accuracy, speed, u_scores

ENTRIES = {"bound-constrained": ("RDE", "L-SRTDE", "jSOa"), "constrained": ("CL-SRDE", "RDEx-CASK")}


def zips(track):
    return [shared(f"competition-results/cec2024-2026/{track}/{n}.zip") for n in ENTRIES[track]]


def expected(track):
    """By problem, figure and entry."""
    rows = map(
        str.split, Path(__file__).with_name("sampled_scores.txt").read_text("utf-8").splitlines()
    )
    table = np.array([row[2:] for row in rows if row[0] == track], float)
    return table.reshape(len(table), 4, -1)


def tables(path):
    """In the order of their numbers, and without the product's reader."""
    with zipfile.ZipFile(path) as archive:
        for name in sorted(archive.namelist(), key=lambda n: int(re.search(r"_[FS](\d+)", n)[1])):
            file = io.BytesIO(archive.read(name))
            delimiter = "," if name.startswith("jSOa") else None
            yield loadmat(file)["data"] if ".mat" in name else np.loadtxt(file, delimiter=delimiter)


def figures(field):
    return [accuracy(field), speed(field), u_scores(field, median), u_scores(field, mean)]


def ranked(track):
    return cec.compare(zips(track), protocol="cec2026").to_dict()


@pytest.mark.parametrize(
    ("track", "trials", "totals"),
    [
        ("bound-constrained", lambda t: (t[:1000].T, 0), [55_869, 75_014.5, 30_066.5]),
        ("constrained", lambda t: (t[:, ::2].T, t[:, 1::2].T), [28_099, 40_501]),
    ],
)
def test_the_same_rows_get_the_independent_scores(track, trials, totals):
    problems = zip(*map(tables, zips(track)), strict=True)
    found = np.array([figures([Trials.of(*trials(t), 1e-8) for t in p]) for p in problems], float)
    np.testing.assert_array_equal(found, expected(track))
    assert found[:, :2].sum(axis=(0, 1)).tolist() == totals


def test_the_bound_constrained_zips_are_aligned_by_evaluations():
    """RDE alone has an initial row, and L-SRTDE a last row of counts."""
    problems = zip(*map(tables, zips("bound-constrained")), strict=True)
    fields = [[Trials.of(t.T, 0, 1e-8) for t in (a[1:], b[:-1], c)] for a, b, c in problems]
    scores = np.array([figures(field)[:2] for field in fields], float).sum(axis=1)
    found = ranked("bound-constrained")
    assert [row["score"] for row in found["problems"]] == scores.ravel().tolist()
    assert [(row["algorithm"], row["score"], row["rank_sum"]) for row in found["ranking"]] == [
        ("L-SRTDE", 75_001, 38),
        ("RDE", 55_902, 52),
        ("jSOa", 30_047, 84),
    ]


def test_the_constrained_zips_rank_with_a_warning_of_signed_sums():
    found = ranked("constrained")
    parts = [[row["accuracy"], row["speed"]] for row in found["problems"]]
    assert parts == expected("constrained")[:, :2].transpose(0, 2, 1).reshape(-1, 2).tolist()
    assert [row["score"] for row in found["ranking"]] == [40_501, 28_099]
    assert all(warning.startswith("RDEx_CASK: ") for warning in found["warnings"])
    assert "A violation is negative in RDEx_CASK_F1_D30.txt" in found["warnings"][0]
