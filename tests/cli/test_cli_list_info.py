"""The commands `list` and `info`."""

import json

import pytest
from support import cli_in_process, module

import cec_native as cec


@pytest.fixture
def call(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*args):
        done = cli_in_process(*args)
        return done.returncode, done.stdout, done.stderr

    return call


@pytest.fixture
def data(call):
    def data(*args):
        status, out, err = call(*args, "--json")
        assert (status, err) == (0, "")
        return json.loads(out)

    return data


def test_list_shows_every_problem_without_any_data():
    done = cli_in_process("list")
    assert done.returncode == 0
    ids = [line.split()[0] for line in done.stdout.splitlines()[1:]]
    assert ids == [info.id for info in cec.catalog()]
    assert len(ids) == 24 + 18 + 28 + 10 + 1 + 28 + 30 + 30 + 80 + 12 + 57 + 10 + 25


def test_list_of_a_suite(data):
    entries = data("list", "CEC2010")
    assert len(entries) == 18
    wanted = {"id": "cec2010/C02", "name": "C02", "dims": [10, 30], "n_ineq": 2, "n_eq": 1}
    assert wanted.items() <= entries[1].items()


def test_info_as_text(call):
    status, out, _ = call("info", "g1", "--samples", "1e4")
    assert status == 0
    assert "x1..x9 in [0, 1], x10..x12 in [0, 100], x13 in [0, 1]" in out
    assert "25 runs of 500,000 evaluations" in out
    assert "0.00% (0 of 10,000 points; 95% interval 0.00% to 0.04%)" in out


def test_info_as_json(data):
    p = cec.problem("g24")
    found = data("info", "g24", "--seed", 3)
    assert (found["f_best"], found["x_best"]) == (p.f_best, list(p.x_best))
    assert (found["lower"], found["upper"]) == ([0, 0], [3, 4])
    assert found["feasible_ratio"] == cec.feasible_ratio(p, seed=3)._asdict()


def test_list_tells_alike_problems_apart(call):
    assert "Schwefel 1.2, with a rotated inequality of wide ripples" in call("list", "cec2017")[1]
    assert "rotated hybrid of Schwefel, Rastrigin and elliptic" in call("list", "cec2020")[1]


def test_info_shows_the_formula_and_the_components(call, data):
    assert "\n  h1 = x2 - x1^2\n" in call("info", "g11", "--samples", 0)[1]
    assert "g1 = sum(z[i]^2 - 5000*cos(0.1*pi*z[i])" in call("info", "cec2017/C01")[1]
    out = call("info", "F5")[1]
    assert "Schwefel 30%, Rastrigin 30%, elliptic 40%" in out and "formula at D = 10" in out
    assert "\n  rastrigin(z) = " in out
    assert "Griewank (sigma 20, lambda 10, bias 100)" in call("info", "F8")[1]
    found = data("info", "F6", "--dim", 15, "--revision", "competition")
    assert [part["variables"] for part in found["components"][0]["parts"]] == [3, 3, 5, 4]


def test_info_tells_that_the_best_point_of_g20_is_infeasible(call):
    assert "mean violation 0.0072" in call("info", "g20", "--samples", 0)[1]


def test_info_without_a_dimension_gives_the_catalogue_and_the_protocol(data):
    found = data("info", "cec2020/F6")
    assert found["protocol"]["dims"] == [10, 15, 20]
    assert found["protocol"]["budgets"] == [1_000_000, 3_000_000, 10_000_000]
    assert "--dim" in found["note"]


def test_info_without_the_cec2017_numbers_says_how_to_get_them(data):
    found = data("info", "cec2017/C06", "--dim", 10)
    assert (found["n_eq"], found["feasible_ratio"]) == (6, None)
    assert "cec-native data install cec2017" in found["note"]


def test_info_with_the_cec2017_numbers(data, cec2017_folder):
    found = data("info", "cec2017/C19", "--dim", 10, "--data-dir", cec2017_folder, "--samples", 99)
    assert (found["upper"], found["feasible_ratio"]["feasible"]) == ([50] * 10, 0)


def test_info_names_a_damaged_file(call, tmp_path, monkeypatch):
    (tmp_path / "cec2017").mkdir()
    (tmp_path / "cec2017/shift_data_1.txt").write_text("1 2")
    monkeypatch.setenv("CEC_NATIVE_DATA", str(tmp_path))
    status, _, err = call("info", "cec2017/C01", "--dim", 10)
    assert status == 2
    assert "shift_data_1.txt" in err


def test_info_marks_an_instance(call):
    out = call("info", "cec2017/C01", "--dim", 7, "--instance", 2, "--samples", 10)[1]
    assert "D = 7, instance 2 (unofficial)" in out


def test_coco_in_list_and_info(data):
    module("cocoex")
    assert len(data("list", "bbob-constrained")) == 54
    found = data("info", "bbob-constrained/f06", "--dim", 2, "--instance", 4, "--samples", 100)
    assert (found["n_ineq"], found["instance"], found["official"]) == (18, 4, True)
    assert len(found["initial_solution"]) == 2


@pytest.mark.parametrize(
    ("given", "name", "start"),
    [([], "cec2006-g06-d2.png", b"\x89PNG"), (["my plot.PDF"], "my plot.PDF", b"%PDF")],
)
def test_plot_writes_a_picture(data, tmp_path, given, name, start):
    assert data("info", "g06", "--samples", 0, "--zoom", 8, "--plot", *given)["plot"] == name
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("list cec2007", "the suites are cec2006"),
        ("info g99", "the nearest are"),
        ("info cec2010/C01 --dim 11", "10, 30"),
        ("info cec2010/C01 --plot", "needs a dimension"),
        ("info cec2017/C01 --dim 10 --plot", "cec-native data install cec2017"),
        ("info g06 --samples 1e15", "samples must be"),
        ("info g06 --samples lots", "whole number"),
        ("info g06 --zoom 2", "--zoom needs --plot"),
        ("info g06 --plot notes.txt", "must end in .png"),
        ("info g06 --plot absent/a.png", "No such file or directory: 'absent"),
        ("info g06 --plot --variables 1,3", "from 1 to 2"),
        ("info g06 --plot --through 1,2,3", "2 finite numbers"),
        ("info g02 --dim 1 --plot", "two variables"),
    ],
)
def test_a_mistake_gets_one_line(call, tmp_path, arguments, cause):
    status, out, err = call(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert not list(tmp_path.iterdir())
