import io
import json

import numpy as np
import pytest
from support import assert_same_bits, cli, cli_in_process

import cec_native as cec


def test_output_has_every_bit_and_a_file_may_follow_an_option(tmp_path):
    problem = cec.problem("cec2010/C02", 10)
    points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (7, 10))
    np.savetxt(tmp_path / "x.csv", points.T, delimiter=",", header="title", encoding="utf-16")
    done = cli_in_process("eval", "cec2010/C02", "--dim", 10, tmp_path / "x.csv")
    assert_same_bits(
        np.loadtxt(io.StringIO(done.stdout)), np.column_stack(problem.evaluate(points))
    )


def test_standard_input_is_the_default():
    assert cli("eval", "g24", stdin="1 2\n").stdout == "-3.0 -2.0 2.0\n"


def test_json():
    done = cli_in_process("eval", "g11", "--json", "-", stdin="0.5 0.25\n0 1\nNaN 0\n")
    assert json.loads(done.stdout) | {"violation": None} == {
        "problem": "cec2006/g11",
        "dim": 2,
        "f": [0.8125, 0, None],
        "g": [[], [], []],
        "h": [[0], [1], [None]],
        "violation": None,
        "feasible": [True, False, False],
    }


@pytest.mark.parametrize(
    ("args", "stdin", "cause"),
    [
        (["g24"], "1 2 3", "standard input: has 1 row of 3 numbers; expected 2"),
        (["g24"], "1 2.O\n1 2", "line 1: '2.O' is not a number"),
        (["g24", "absent.txt"], "", "absent.txt"),
        (["cec2017/C01", "--dim", 10], "", "cec-native data install cec2017"),
    ],
)
def test_a_mistake_gets_one_line(args, stdin, cause):
    done = cli_in_process("eval", *args, stdin=stdin)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


@pytest.mark.parametrize("command", [["eval", "g24"], ["verify", "g24", "--values"]])
def test_a_transposed_table_gets_a_note(command, tmp_path):
    x = np.random.default_rng(0).uniform(size=(7, 2))
    rows = x if command[0] == "eval" else np.column_stack([x, -x.sum(axis=1)])
    np.savetxt(tmp_path / "rows.txt", rows)
    np.savetxt(tmp_path / "columns.txt", rows.T)
    plain, turned = (
        cli_in_process(*command, tmp_path / name) for name in ("rows.txt", "columns.txt")
    )
    assert (plain.stderr, turned.stdout) == ("", plain.stdout)
    assert turned.stderr.startswith("note: ") and "transposed" in turned.stderr
