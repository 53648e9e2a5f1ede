"""The rules of CEC 2019, the 100-digit challenge."""

import io
import zipfile

import numpy as np
import pytest
from native_support import reference_cases
from oracle import cec2019
from reports_support import made, point, scores, submission, table
from support import assert_same_bits, cli_in_process

import cec_native as cec
from cec_native.fidelity import _check_installation


def test_each_function_has_its_own_dimension_and_box():
    shapes = [(p.dim, p.upper[0]) for p in cec.suite("cec2019")]
    assert shapes == [(9, 8192), (16, 16384), (18, 4), *[(10, 100)] * 7]


def test_the_oracle_in_doubles_gives_the_values_for_other_processors():
    for case in reference_cases("more/cec2019-double"):
        values = [cec2019.evaluate(case.number, list(x), np.float64) for x in case.x]
        assert_same_bits(values, case.f, case.label)


def test_verify_says_where_it_compares_doubles(monkeypatch):
    monkeypatch.setattr(_check_installation, "HAS_EXTENDED", False)
    notes = {finding.id: finding.note for finding in cec.verify("cec2019").findings}
    assert [id[8:] for id, note in notes.items() if "80-bit" in note] == ["F1", "F2", "F3"]


@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_both_sides_of_the_jump_of_f1(mode):
    p = cec.problem("cec2019/F1", mode=mode)
    values = p(np.array([p.x_best, p.x_best * (1 - 1e-9), 0 * p.x_best]))
    assert values.tolist() == [1, pytest.approx(10560.1, abs=0.1), 1]


def test_a_budget_must_be_given():
    done = cli_in_process("run", "cec2019", "--algorithm", "random", "--out", "never")
    assert done.returncode == 2 and "CEC 2019 has no official budget" in done.stderr
    assert "--budget" in done.stderr


def test_the_score_of_the_organisers_example():
    errors = [5e-8] * 4 + [5e-9] * 26 + [5e-10] * 20
    results = made("cec2019", {"F4": errors, "F5": [1.0, 0.924] * 25}, budget=100)
    assert table(cec.report(results), "cec2019-digits").rows == [
        ["F4", *"00000000", "4", "26", "20", "9.80"],
        ["F5", "25", "25", *"000000000", "1.00"],
        ["Total", *[""] * 11, "10.80"],
    ]


def test_a_comparison_ranks_by_score_and_has_the_errors_too():
    a = made("cec2019", {"F4": [1e-12, 900]}, budget=100)
    b = made("cec2019", {"F4": [0.5, 0.5]}, "B", budget=100)
    comparison = cec.compare(a, b)
    assert list(scores(comparison).items()) == [("A", 10), ("B", 1)]
    assert "4.50e+02" in str(comparison).replace("4.5000e+02", "4.50e+02")


def test_a_file_has_the_evaluations_at_each_digit_for_the_better_half():
    runs = [[point(3, 0.5), point(8, 0.002)], 5, [point(6, 1e-11)], 7]
    content = submission(made("cec2019", {"F2": runs}, budget=100))[1]
    text = zipfile.ZipFile(io.BytesIO(content)).read("A_2_16.txt").decode()
    best, second = zip(*(line.split("\t") for line in text.splitlines()), strict=True)
    assert best == ("6",) * 11 and second == ("3", "8", "8", *[""] * 7, "100")


def test_the_origin_of_f1_and_the_floor_of_f3_trip_no_check(tmp_path):
    f3 = cec.problem("cec2019/F3")
    lowest = f3(f3.x_best)
    assert lowest < f3.f_best == 1
    finals = {"F1": [1.0] * 3, "F3": [lowest, lowest, 1.409]}
    rows = [f"{n},{k},{f!r},1000\n" for n, fs in finals.items() for k, f in enumerate(fs, 1)]
    (tmp_path / "rival.csv").write_text("problem,run,f,budget\n" + "".join(rows))
    comparison = cec.compare(
        tmp_path / "rival.csv",
        cec.benchmark(at_best, ["cec2019/F1", f3.id], runs=3, budget=1000, progress=False),
        suite="cec2019",
    )
    assert scores(comparison) == {"rival": 20, "at_best": 20}
    assert not [text for text in comparison.warnings if "below" in text or "optimum" in text]


def test_the_names_of_the_matlab_port_are_read_with_a_warning(tmp_path):
    (tmp_path / "paper.csv").write_text("Function,mean f\nCEC01,5e4\ncec10,21\n")
    done = cli_in_process("import", tmp_path / "paper.csv", "--suite", "cec2019")
    assert "2 problems (F1, F10)" in done.stdout and done.stderr.count("a Matlab port") == 1


def test_the_command_for_a_missing_baseline_asks_for_a_budget():
    with pytest.raises(ValueError, match="run cec2019 --budget N --algorithm jso"):
        cec.compare(made("cec2019", {"F4": [1]}, budget=100), "jso")


def at_best(run, rng):
    p = cec.problem(run.id)
    run(p.x_best * (p.name != "F1"))


def test_the_organisers_files_are_refused_with_the_reason(tmp_path):
    (tmp_path / "jDE100_1_9.txt").write_text("1\t2\n" * 11)
    with pytest.raises(ValueError, match="counts of evaluations, and no values"):
        cec.import_results(tmp_path)
