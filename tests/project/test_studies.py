"""The scripts of examples/studies, with few runs."""

import json
import subprocess
import sys

import pytest
from support import ROOT


def study(script, *args):
    command = [sys.executable, ROOT / "examples/studies" / script, *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def test_table_2_stands_beside_the_paper_with_its_saving():
    done = study("fies_table2.py", "--problems", "g06", "g08", "--runs", 1, "--jobs", 2)
    assert done.returncode == 0, done.stderr
    rows = [[cell.strip() for cell in line.split("|")] for line in done.stdout.splitlines()]
    body = [row[1:-1] for row in rows if len(row) > 1][2:]
    assert [row[-1] for row in body] == ["optimum"] * 6
    assert body[0][:3] == ["g06", "30-50 (167k)", "-6961.814 (-6961.814)"]
    assert body[3][:3] == ["g08", "30-50 (167k)", "0.095825 (0.095826)"]
    assert "0-0 (240k): 240,100 evaluations a run" in done.stdout
    assert 29.5 < float(done.stdout.partition("saved ")[2].partition("%")[0]) < 30.5


def test_table_2_judges_equalities_at_the_papers_tolerance():
    rows = json.loads(study("fies_table2.py", "--problems", "g11", "--runs", 1, "--json").stdout)
    assert [row["feasible"] for row in rows] == [1, 1, 1]
    assert 0.749 <= min(row["best"] for row in rows) < 0.7499  # the optima at 1e-3 and 1e-4
    assert rows[0]["deviation"] is None


def test_the_ratios_study_has_a_control_for_each_inheritance_ratio():
    done = study("fies_ratios.py", "--problems", "g08", "--runs", 1, "--generations", 100, "--json")
    rows = json.loads(done.stdout)
    assert [row["inheritance"] for row in rows if not row["replacement"]] == [0, 0.3, 0.6, 0.9]
    for row in rows:
        # The 100 parents and the last generation's 300 children never inherit.
        expected = 100 + 300 + 99 * 300 * (1 - row["inheritance"])
        assert row["evaluations"] == pytest.approx(expected, rel=0.04)
    assert abs(rows[0]["median_error"]["g08"]) < 1e-9


def test_bad_options_are_refused():
    done = study("fies_table2.py", "--runs", 0)
    assert done.returncode == 2
    assert "--runs must be from 1 to 1000" in done.stderr
