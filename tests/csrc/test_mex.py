"""The MEX functions, built by `cec-native mex` and run in Octave."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from native_support import (
    WITH_OBJECTIVE_FUNCTION,
    case_of,
    code_blocks,
    every_problem,
    every_reference_case,
    execute,
    invent_cec2017_data,
    invent_cec2020_data,
    reference_cases,
    write_built_in_data,
)
from support import assert_matches_reference, assert_same_bits, cli, cli_in_process, program

import cec_native as cec

pytestmark = pytest.mark.linux


@pytest.fixture(scope="module")
def mex_folder(tmp_path_factory):
    program("mkoctfile")
    folder = tmp_path_factory.mktemp("mex") / 'it\'s "$(odd)" [1]*' / "new"
    done = cli("mex", folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert {path.suffix for path in folder.iterdir()} == {".mex"}
    return folder


@pytest.fixture
def octave(mex_folder, tmp_path):
    def octave(script):
        (tmp_path / "script.m").write_text(f"addpath(getenv('MEX'));\n{script}\n")
        command = [program("octave-cli"), "--norc", "--no-history", "--quiet", "script.m"]
        done = execute(*command, cwd=tmp_path, env={"MEX": str(mex_folder)})
        return done.stdout.decode(), done.stderr.decode()

    return octave


def calls_of(case):
    """Each function that serves the case: its name, its arguments, and the outputs to expect."""
    x, f, g, h = case.x, case.f[:, None], case.g, case.h
    counts = [g.shape[1], h.shape[1]]
    if case.suite in ("cec2006", "cec2010"):
        yield "mlbsuite", [x.T, *counts, case.name], [f.T, g.T, h.T]
    if case.suite == "cec2006":
        yield "CEC2006", [x, case.number], [f, g, np.empty((0, 0)) if case.number == 24 else h]
    if case.suite == "cec2010":
        parts = [part if part.shape[1] else np.empty((0, 0)) for part in (g, h)]
        yield "cec10_cop", [x, *counts, case.number], [f, *parts]
    if name := {"cec2010": "TEC", "cec2017": "CEC2017"}.get(case.suite):
        parts = [part if part.shape[1] else np.zeros((len(x), 1)) for part in (g, h)]
        yield name, [x, case.number], [f, *parts]
    if case.suite == "cec2005":
        yield "benchmark_func", [x, case.number], [f]
    if case.suite in WITH_OBJECTIVE_FUNCTION:
        yield case.objective_function(mex=True), [x.T, case.number], [f.T]
    if case.suite == "cec2022":
        yield "cec22_test_func", [x.T, case.number], [f.T]


def cell(items):
    array = np.empty(len(items), object)
    for i, item in enumerate(items):
        array[i] = item
    return array


@pytest.fixture
def check(octave, tmp_path):
    def check(calls, same=assert_same_bits, before=""):
        requests = [cell([name, cell(inputs), len(outputs)]) for name, inputs, outputs in calls]
        scipy.io.savemat(tmp_path / "calls.mat", {"calls": cell(requests)})
        _, warnings = octave(f"""{before}
            load calls.mat
            for i = 1:numel(calls)
              [name, inputs, count] = calls{{i}}{{:}};
              outputs = cell(1, count);
              [outputs{{:}}] = feval(name, inputs{{:}});
              answers{{i}} = outputs;
            end
            save -v6 answers.mat answers""")
        answers = scipy.io.loadmat(tmp_path / "answers.mat")["answers"][0]
        for (name, inputs, outputs), answer in zip(calls, answers, strict=True):
            for actual, expected in zip(answer[0], outputs, strict=True):
                same(actual, expected, f"{name}{inputs[1:]} of {inputs[0].shape}")
        return warnings

    return check


def test_reference_values(check, tmp_path, cec2017_folder):
    (tmp_path / "inputData").symlink_to(cec2017_folder)
    calls = [call for case in every_reference_case() for call in calls_of(case)]
    assert "numbers" not in check(calls, assert_matches_reference)
    calls = [call for case in reference_cases("cec2017-original") for call in calls_of(case)]
    check(calls, assert_matches_reference, "setenv('CEC_NATIVE_REVISION', 'original');")


def test_cec2005_has_noise_unless_it_is_turned_off(check):
    calls = [call for case in reference_cases("more/cec2005") for call in calls_of(case)]
    check(calls, assert_matches_reference, "setenv('CEC_NATIVE_NOISE', 'off');")
    noisy = cec.problem("cec2005/F4", 10)
    check([call for n in (1, 0, 7) for call in calls_of(case_of(noisy, n))])


def test_another_benchmark_func_is_not_hidden_in_silence(octave, tmp_path):
    (tmp_path / "lsgo").mkdir()
    (tmp_path / "lsgo/benchmark_func.m").write_text("function f = benchmark_func(x, k)\nf = 1;\n")
    printed, _ = octave("""
        addpath('lsgo', '-end');
        try; benchmark_func([1 2], 1); catch e; disp(e.message); end
        rmpath('lsgo');
        printf('%.17g', benchmark_func([1 2], 1))""")
    message, value = printed.splitlines()
    assert "hides another function" in message and "lsgo/benchmark_func.m" in message
    assert float(value) == cec.problem("cec2005/F1", 2)([1, 2])


@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_values_and_shapes_for_any_number_of_points_and_outputs(check, tmp_path, mode):
    problems = every_problem(invent_cec2017_data(tmp_path), mode=mode)
    calls = [call for p in problems for n in (0, 1, 131) for call in calls_of(case_of(p, n))]
    fewer = [
        (name, inputs, outputs[: 1 + i % 2]) for i, (name, inputs, outputs) in enumerate(calls)
    ]
    warnings = check(calls + fewer, before=f"setenv('CEC_NATIVE_MODE', '{mode}');")
    assert re.findall(r"problem (\d+) is that of .* their (\w+)\.m", warnings) == [
        *((str(k), "CEC2006") for k in (17, 19, 20, 21)),
        *((str(k), "TEC") for k in (6, 12, 14, 15, 18)),
    ]
    assert warnings.count("inputData/shift_data_1.txt differs") == 1
    assert len(re.findall("^warning: (?!called from)", warnings, re.M)) == 10


def test_the_original_revision(check, tmp_path):
    problems = cec.suite("cec2017", 10, data_dir=invent_cec2017_data(tmp_path), revision="original")
    calls = [call for p in problems for call in calls_of(case_of(p))]
    check(calls, before="setenv('CEC_NATIVE_REVISION', 'original');")


def test_another_suites_folder_is_an_error(octave, tmp_path):
    write_built_in_data("cec2022", tmp_path)
    printed, warnings = octave("""
        x = zeros(10, 1);
        f = cec22_func(x, 1);
        assert(cec22_test_func(x, 1), f);
        clear cec22_func
        assert(cellfun(str2func('cec22_test_func'), {x}, {1}), f);
        clear functions
        assert(cec22_func(x, 1), f);
        try; cec17_func(x, 1); catch e; disp([e.identifier ' ' e.message]); end""")
    assert re.match("cec_native:problem .*numbers of cec2022, where cec2017-bound/F1", printed)
    assert warnings == ""


def test_files_that_are_copied_alone(octave, mex_folder, tmp_path):
    for name in ("cec20_func", "cec14_func"):
        shutil.copy(mex_folder / f"{name}.mex", tmp_path)
    assert sum(path.stat().st_size > 100_000 for path in mex_folder.iterdir()) == 5
    printed, _ = octave("""
        rmpath(getenv('MEX'));
        printf('%.17g\\n', cec20_func([1; 2], 1));
        try; cec14_func([1; 2], 1); catch e; disp(e.message); end""")
    value, message = printed.splitlines()
    assert float(value) == cec.problem("cec2020/F1", 2)([1, 2])
    assert "keep cec_native_library beside this file" in message


def test_counts_that_differ_from_the_problems(check):
    calls = []
    for name, ng, nh in [("g05", 4, 3), ("g06", 2, 2), ("C07", 0, 1), ("C11", 1, 0), ("C12", 1, 0)]:
        case = case_of(cec.problem(name) if name[0] == "g" else cec.problem(f"cec2010/{name}", 10))
        g, h = (np.pad(part.T, ((0, 4), (0, 0))) for part in (case.g, case.h))
        calls.append(("mlbsuite", [case.x.T, ng, nh, name], [case.f[None], g[:ng], h[:nh]]))
    calls.append(("cec10_cop", [case.x, 1, 0, 12], [case.f[:, None], case.g, case.h]))
    assert check(calls * 2).count("a constraint is left out") == 3


def test_other_classes_and_settings_that_change(octave, tmp_path):
    (tmp_path / "other").mkdir()
    invent_cec2020_data(tmp_path / "other")
    printed, _ = octave("""
        x = [1 2; 2 3]';
        for given = {single(x), int8(x), sparse(x)}
          assert(mlbsuite(given{1}, uint8(2), sparse(0), 'G24'), [-3 -5]);
        end
        assert(cec20_func((1:10)', 1, 'ignored'), cec20_func((1:10)', 1));
        assert(cec20_func(zeros(10, 1), 4) > 1900);
        setenv('CEC_NATIVE_REVISION', 'competition');
        assert(cec20_func(zeros(10, 1), 4), 1900);
        assert(cec20_func([1; 2], 1) ~= 4000101);
        cd other
        clear cec20_func
        disp(cec20_func([1; 2], 1))""")
    assert printed.split() == ["4000101"]


REAL_WORLD = cec.suite("cec2020-rw")
LISTED_COUNTS = {"RC17": (3, 0), "RC21": (7, 0), "RC31": (1, 1), "RC44": (105, 0)}


def test_the_real_world_suites_values_and_shapes(check):
    calls = []
    for number, problem in enumerate(REAL_WORLD, 1):
        for n in (0, 1, problem.dim, 67):
            case = case_of(problem, n)
            g, h = (part.T if part.shape[1] else np.zeros((1, n)) for part in (case.g, case.h))
            for count in (2, 3) if number <= 10 else (1, 2, 3):
                calls.append(("cec20_func", [case.x, number], [case.f[:, None], g, h][:count]))
    assert check(calls) == ""


def test_cal_par_has_the_organisers_fields_and_counts(octave, tmp_path):
    octave("for k = 1:57, par(k) = Cal_par(k); end; save -v6 par.mat par")
    answers = scipy.io.loadmat(tmp_path / "par.mat")["par"][0]
    assert answers.dtype.names == ("n", "gn", "hn", "g", "h", "xmin", "xmax")
    counts = [LISTED_COUNTS.get(p.name, (p.n_ineq, p.n_eq)) for p in REAL_WORLD]
    gn, hn = zip(*counts, strict=True)
    for par, problem, (g, h) in zip(answers, REAL_WORLD, counts, strict=True):
        expected = [[problem.dim], gn, hn, [g], [h], problem.lower, problem.upper]
        assert [field.tolist() for field in par] == [[list(row)] for row in expected]


def test_a_population_that_fits_both_suites_of_2020(octave):
    printed, warnings = octave(r"""
        function attempt(x, k)
          try; printf('%.17g ', cec20_func(x, k)); catch e; printf('%s', e.message); end
          printf('\n');
        end
        x = [1 0; 1 1];
        attempt(x, 8); attempt(x, 8);
        [f, ~] = cec20_func(x, 8); printf('%g %g\n', f);
        attempt(x, 8);
        cec20_func(x(:, 1), 8); attempt(x, 8);
        Cal_par(8); clear cec20_func; attempt(x, 8);
        clear global cec_native_last_suite
        cec20_func(x(:, 1), 8); attempt(x, 8);""")
    bound = "".join(f"{f:.17g} " for f in cec.problem("cec2020/F8", 2)([[1, 1], [0, 1]]))
    refusal = printed.splitlines()[3]
    assert "x fits both cec2020/F8 and cec2020-rw/RC08." in refusal
    assert printed.splitlines() == [bound, bound, "2 3", refusal, bound, refusal, bound]
    assert warnings.count("If you meant cec2020-rw/RC08") == 1


@pytest.fixture
def record(mex_folder, tmp_path):
    def record(*arguments):
        octave = [program("octave-cli"), "--norc", "--no-history", "--quiet", "--path", mex_folder]
        options = ["--out", tmp_path, "--budget", "1000"]
        done = cli_in_process("record", *options, "--", *octave, *arguments)
        assert done.returncode == 0, done.stderr
        return cec.load_results(tmp_path).runs

    return record


def test_a_recorded_search_over_whole_numbers_may_hit_the_optimum(record):
    best = cec.problem("RC22").x_best
    assert (best == best.round()).all()
    (run,) = record("--eval", f"x = {best.tolist()}; cec20_func([x; x + 0.3; x + 1; x], 22);")
    assert (run.evaluations, run.audit["probes"], run.audit["landed"]) == (3, 1, 1)


def test_recorded_runs_of_cec2005_have_their_own_noise_and_no_box(record, capfd):
    runs = record(
        "--eval",
        """for k = [4 4 7]
             cec_next_run; printf('%.17g\\n', min(benchmark_func(-ones(1000, 10), k)));
           end""",
    )
    printed = [float(line) for line in capfd.readouterr().out.split()]
    assert [(run.problem, run.best.f) for run in runs] == [
        (f"cec2005/F{k}", f) for k, f in zip((4, 4, 7), printed, strict=True)
    ]
    assert printed[0] != printed[1]


def test_record_stores_what_a_real_world_entry_logs(record, capfd):
    runs = record(Path(__file__).with_name("real_world_entry.m"))
    logs = np.loadtxt(capfd.readouterr().out.splitlines()).reshape(-1, 10, 3)
    assert [run.run for run in runs] == [1, 2] * 6
    for run, log in zip(runs, logs, strict=True):
        f, violation, listed_count = log.T
        problem = cec.problem(run.problem)
        assert run.evaluations == 1000 and not run.audit["uncounted"]
        assert [best.f for best in run.checkpoints] == f.tolist()
        sums = [best.violation * (problem.n_ineq + problem.n_eq) for best in run.checkpoints]
        assert sums == pytest.approx(violation * listed_count, rel=1e-13, abs=0)


BAD_CALLS = {
    "mlbsuite()": "usage: [f, g, h] = mlbsuite",
    "[a, b, c, d] = mlbsuite([1; 2], 2, 0, 'g06')": "usage",
    "mlbsuite([1 2], 2, 0, 'g06')": "no dimension 1; supported: 2 (x has a point a column)",
    "mlbsuite([], 2, 0, 'g06')": "x has 0 coordinates",
    "mlbsuite([1; 2], 1, 0, 'g06')": "g06 needs ng = 2 and nh = 0, not 1 and 0",
    "mlbsuite(ones(10, 1), 0, 1, 'g07')": "g07 needs ng = 8",
    "mlbsuite([1; 2], -1, 0, 'g06')": "ng must be a whole number",
    "mlbsuite([1; 2], 2, 1e12, 'g06')": "nh must be a whole number from 0 to 1000",
    "mlbsuite([1; 2], [], 0, 'g06')": "ng must be",
    **{
        f"mlbsuite([1; 2], 2, 0, {name})": "the name must be one of"
        for name in ["'g25'", "'C19'", "'g00'", "'%s%'", "''", "6", "{'g06'}", "blanks(9999)"]
    },
    **{
        f"cec20_func({x}, 1)": "x must be a real matrix with a point a column"
        for x in ["'ab'", "{1}", "struct()", "@sin", "[1i; 2]", "ones(2, 2, 2)", "true(2, 1)"]
    },
    **{
        f"cec20_func([1; 2], {k})": "k must be a whole number from 1 to 57"
        for k in ["0", "58", "1.5", "NaN", "Inf", "[1 2]", "'1'", "1i", "{}"]
    },
    "cec20_func(ones(10, 1))": "usage: f = cec20_func(x, k)",
    "[a, b] = cec20_func(ones(10, 1), 1)": "RC01 has no dimension 1; supported: 9",
    "[a, b] = cec20_func([1; 2], 8)": "(x has a point a row)",
    "[a, b, c, d] = cec20_func([1 2], 8)": "usage",
    "[a, b, c] = cec20_func([1 2], 8, 2)": "with no third input",
    "cec20_func([1 2], 8)": "for the real-world suite, write [f, ~] = cec20_func(x, k)",
    "cec20_func(ones(40, 9), 1)": "for the real-world suite, write [f, ~]",
    "cec20_func(ones(10, 1), 11)": "the bound-constrained suite has only k = 1 to 10",
    "Cal_par()": "usage: par = Cal_par(k)",
    "Cal_par(58)": "from 1 to 57",
    "cec20_func(ones(5, 1), 7)": "F7 has no dimension 5",
    "cec20_func(zeros(3e9, 0), 1)": "x has 3000000000 coordinates",
    "cec10_cop(ones(1, 10), 1)": "usage: [f, g, h] = cec10_cop",
    "cec10_cop(ones(10, 1), 2, 0, 1)": "supported: 10, 30 (x has a point a row)",
    "cec10_cop(ones(1, 10), 2, 0, 19)": "from 1 to 18",
    "CEC2006([1 2])": "usage: [f, g, h] = CEC2006",
    "CEC2006([1 2], 25)": "from 1 to 24",
    "TEC(ones(1, 10))": "usage: [f, g, h] = TEC",
    "TEC(ones(1, 20), 1)": "supported: 10, 30",
    "cec13_func([1; 2], 29)": "from 1 to 28",
    "cec19_func(ones(10, 1), 1)": "F1 has no dimension 10; supported: 9",
    "cec19_func(ones(2, 1), 3)": "F3 has no dimension 2; supported: 18",
    "benchmark_func(ones(1, 20), 3)": "supported: 2, 10, 30, 50 (x has a point a row)",
    "benchmark_func(ones(1, 10), 26)": "from 1 to 25",
    "benchmark_func(ones(1, 10))": "usage: f = benchmark_func(x, k)",
    "cec22_func([1; 2], 13)": "from 1 to 12",
    "cec21_rot_func([1; 2])": "usage: f = cec21_rot_func(x, k)",
    "cec17_func(ones(20, 1), 11)": "F11 has no dimension 20",
    "cec_native_library()": "needs the name of one of the organisers' functions",
    "CEC2017(ones(1, 10))": "usage: [f, g, h] = CEC2017",
    "CEC2017(ones(1, 10), 29)": "from 1 to 28",
    "CEC2017(ones(1, 10), 1)": "run: cec-native data install cec2017",
    "setenv('CEC_NATIVE_MODE', '%n'); cec20_func([1; 2], 1)": "CEC_NATIVE_MODE is '%n'",
}


def test_bad_input_is_an_error_that_names_the_cause(octave):
    report = "disp('accepted'); catch e; disp([e.identifier ' ' e.message]); end"
    printed, _ = octave("\n".join(f"try; {call}; {report}" for call in BAD_CALLS))
    for line, (call, cause) in zip(printed.splitlines(), BAD_CALLS.items(), strict=True):
        identifier = "cec_native:problem" if "install" in cause else "cec_native:input"
        assert line.startswith(identifier) and cause in line, call


def test_the_manuals_examples_run(octave):
    blocks = code_blocks("matlab.md", "matlab")
    assert blocks and octave("\n".join(blocks)) == ("", "")


def test_building_inside_a_session_takes_the_place_of_older_functions(octave, tmp_path):
    sources = cli("config", "--mexdir").stdout.strip()
    (tmp_path / "cec20_func.mex").write_text("an older build")
    (tmp_path / "cec10_cop.m").write_text("function f = cec10_cop(varargin)\nf = 'older';\n")
    printed, _ = octave(f"""
        assert(cec10_cop(), 'older');
        addpath('{sources}'); cec_native_mex; rmpath(getenv('MEX'));
        f = [cec10_cop(ones(3, 10), 2, 0, 1); cec20_func([1; 2], 1)];
        printf('%s %d', pwd, numel(f))""")
    assert printed == f"{tmp_path} 4"


def test_a_build_that_cannot_work_says_why(tmp_path):
    program("mkoctfile")
    (tmp_path / "file").touch()
    for done, cause in [
        (cli("mex", tmp_path, env={"PATH": str(tmp_path)}), "neither octave-cli nor matlab"),
        (cli("mex", tmp_path, "--matlab", env={"PATH": str(tmp_path)}), "matlab is not on"),
        (cli("mex", tmp_path / "file"), "is not a folder"),
        (cli("mex", tmp_path / "file" / "below"), "cannot create"),
        (cli("mex", tmp_path, env={"CC": "false"}), "could not compile the library"),
    ]:
        assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
