"""`cec-native record`, on a C++ program and an Octave script that log every point."""

import os
import shlex
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from experiment_support import KILLED, kill_with_children, press_ctrl_c, started, wait_for
from native_support import build, code_blocks, config, execute, invent_cec2020_data, output
from support import WINDOWS, cli, cli_in_process, program

import cec_native as cec
from cec_native._system import library_environment
from cec_native.native import get_library_dir

SOURCE = Path(__file__).with_name("optimiser.cpp")
RECORD = ["record", "--out", "out", "--budget", "300"]
NOTHING = [sys.executable, "-S", "-c", ""]
CRASHED = 0xC0000005 if WINDOWS else 137


@pytest.fixture(scope="module")
def optimiser(tmp_path_factory):
    target = tmp_path_factory.mktemp("program") / "climber"
    return build(SOURCE, target, "-pthread", *config("--compat-libs"), language="c++")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def record(optimiser, capfd):
    def record(steps, *options, status=0, env=None):
        arguments = [*RECORD, *options, "--", optimiser, *steps.split()]
        if WINDOWS:
            done = cli(*arguments, env=env)
        else:  # Staying in this process saves starting Python.
            with mock.patch.dict(os.environ, env or {}):
                done = cli_in_process(*arguments)
            programs = capfd.readouterr()
            done.stdout, done.stderr = programs.out + done.stdout, programs.err + done.stderr
        assert done.returncode == status, done.stderr
        return done

    return record


def stored(folder="out"):
    return cec.load_results(folder)


def sizes():
    return [(run.problem.partition("/")[2], run.run, run.evaluations) for run in stored().runs]


def assert_follows_log(run, log, budget=300, **options):
    """It equals the runner's record of the logged points, and what NumPy finds among them."""
    x = np.fromfile(log).reshape(-1, run.dim)
    (expected,) = cec.benchmark(
        lambda run, rng: run.evaluate(x),
        run.problem,
        dims=run.dim,
        runs=1,
        budget=budget,
        progress=False,
        **options,
    ).runs
    assert replace(run, run=1, audit={}) == expected and run.path == expected.path

    problem, counted = cec.problem(run.problem, run.dim), x[: run.evaluations]
    f, g, _ = problem.evaluate(counted)
    inside = ((counted >= problem.lower) & (counted <= problem.upper)).all(axis=1)
    first = np.lexsort((f, np.maximum(g, 0).sum(axis=1), ~inside))[0]
    assert (run.best.found_at, run.best.f, run.best_x) == (first + 1, f[first], tuple(x[first]))
    counts = [run.audit[key] for key in ("uncounted", "outside_box", "nan")]
    assert counts == [len(x) - len(counted), sum(~inside), 0]


def test_stored_runs_equal_the_log_and_the_program_is_unchanged(record, optimiser):
    steps = "line F1:300 line F1:333 line F9:290 line g06:300 exit:3"
    done = record(steps, status=3)
    runs = stored().runs
    assert sizes() == [("g06", 1, 300), ("F1", 1, 300), ("F1", 2, 300), ("F9", 1, 290)]
    for run, seed in zip(runs, (4, 1, 2, 3), strict=True):
        assert_follows_log(run, f"points{seed}")
    assert runs[0].audit["outside_box"] > 0
    for finding in ("by up to 33 evaluations", "outside the box", "up to 10 evaluations of the"):
        assert finding in done.stderr and finding in " ".join(stored().warnings)
    assert "2 runs a problem, where the protocol has 30" in done.stderr
    assert sorted(os.listdir("out")) == ["experiment.json", "runs.jsonl"]

    os.mkdir("plain")
    options = {"env": os.environ | library_environment(get_library_dir()), "cwd": "plain"}
    plain = subprocess.run([optimiser, *steps.split()], capture_output=True, text=True, **options)
    assert (plain.returncode, plain.stdout, plain.stderr) == (3, done.stdout, "")
    assert all(log.read_bytes() == Path(log.name).read_bytes() for log in Path("plain").iterdir())


def test_reports_comparisons_and_merges(record):
    record("line F1:300 line F1:300")
    record("seed:2 line F1:300 line F1:300 line F2:300", "--out", "more")
    page = cec.report("out").render("markdown")
    assert "C or C++; the problems in C" in page and "the program's own" in page
    assert "Python 3" not in page and "takes no parameters" not in page

    merged = cec.merge(["out", "more"], out="whole")
    assert [run.key[::2] for run in merged.runs] == [
        *(("cec2022/F1", k) for k in (1, 2, 3)),
        ("cec2022/F2", 1),
    ]
    assert merged.complete and cec.merge(["more", "out"], out="whole") == merged == stored("whole")

    rival = ["run", "cec2022/F1", "--dims", "10", "--budget", "300", "--algorithm", "random"]
    assert cli_in_process(*rival, "--runs", "2", "--out", "rival").returncode == 0
    assert cli_in_process("compare", "out", "rival").returncode == 0
    assert "algorithm was 'recorded program'" in cli_in_process(*rival, "--out", "out").stderr
    assert "now 'recorded program'" in record("F1:9", "--out", "rival", status=2).stderr


def test_recording_again_adds_only_new_runs(record):
    record("line F1:300")
    assert "1 run that the folder already had" in record("line F1:300 line F1:300").stderr
    assert sizes() == [("F1", 1, 300), ("F1", 2, 300)]
    assert "identical path on F2" in record("seed:7 line F2:300 seed:7 line F2:300").stderr

    before = stored()
    for options in (["--budget", "200"], ["--name", "other"], ["--box", "none"]):
        assert record("line F3:300", *options, status=2).stdout == ""
    done = record("line F3:300", env={"CEC_NATIVE_MODE": "fast"})
    assert "not recorded" in done.stderr and "mode was 'exact', now 'fast'" in done.stderr
    assert stored() == before


def test_without_the_line_no_boundary_is_guessed(record):
    done = record("F1:300 F1:300 F1:300 F2:100 F1:300")
    assert sizes() == [("F1", 1, 300), ("F1", 2, 300), ("F2", 1, 100)]
    assert "3.0 budgets' worth" in done.stderr and "add the line cec_next_run();" in done.stderr


def test_evaluations_outside_the_runs_are_not_runs(record):
    cec.problem("cec2022/F1", 10).x_best.tofile("x")
    done = record("best:x F2:300 F1:100 line F1:300 F3:300")
    assert sizes() == [("F1", 1, 300)]
    assert "700 evaluations on F1, F2, F3" in done.stderr
    assert "700 evaluations on F1, F2, F3" in stored().warnings[-1]


def test_the_stop_target_ends_the_run_but_not_the_values(record, optimiser):
    (cec.problem("cec2022/F1", 10).x_best + 1e-11).tofile("x")
    steps = "line nan F1:20 best:x F1:50"
    done = record(steps)
    (run,) = stored().runs
    assert (run.evaluations, run.error, run.audit["uncounted"], run.audit["nan"]) == (22, 0, 50, 1)
    assert "1 point with a NaN" in done.stderr and "budget," not in done.stderr.split("runs are")[0]
    assert done.stdout == output(optimiser, *steps.split())


def test_threads_have_their_own_runs(record):
    record("threads:300")
    by_thread = {run.path: run for run in stored().runs}
    record("seed:2 F1:300", "--out", "one")
    assert len(by_thread) == 2 and stored("one").runs[0].path in by_thread


@pytest.mark.posix
def test_a_forked_child_has_its_own_run(record):
    record("line F1:100 fork:300 F1:200", "--out", "forked")
    runs = stored("forked").runs
    assert [(run.evaluations, run.audit["uncounted"]) for run in runs] == [(300, 0)] * 2
    assert_follows_log(runs[1], "points100")


def test_a_shell_loop(optimiser, monkeypatch):
    loop = 'for s in 1 2 3; do "$0" seed:$s F1:295 & done; wait; "$0" seed:4 F1:99 crash; true'
    batch = ["@echo off", "for %%s in (1 2 3) do climber seed:%%s F1:295"]
    Path("loop.bat").write_text("\n".join([*batch, "climber seed:4 F1:99 crash", "exit /b 0"]))
    monkeypatch.setenv("PATH", str(optimiser.parent), prepend=os.pathsep)
    command = ["loop.bat"] if WINDOWS else ["sh", "-c", loop, optimiser]
    done = cli_in_process(*RECORD, "--", *command)
    assert sizes() == [("F1", k, 295) for k in (1, 2, 3)]
    assert "1 run on F1 had not finished" in done.stderr


def test_threads_that_share_a_population(record):
    assert "cannot share a population" in record("line shared:150").stderr
    assert os.listdir("out") == []
    assert "If they share a population" in record("shared:150").stderr


@pytest.mark.parametrize(("end", "status"), [("crash", CRASHED), ("exit:1", 1), ("quit", 0)])
def test_finished_runs_survive_the_program(record, end, status):
    done = record(f"line F1:200 line F1:300 line F1:50 {end}", status=status)
    assert sizes() == [("F1", 1, 200), ("F1", 2, 300)] and "had not finished" in done.stderr
    record(f"line F2:300 {end}", status=status)
    assert sizes()[2:] == [("F2", 1, 300)]


def sending(number):
    return lambda process: process.send_signal(number)


@pytest.mark.parametrize("how", ["kill", "Ctrl-C", pytest.param("end", marks=pytest.mark.posix)])
def test_finished_runs_survive_the_recorder(record, optimiser, how):
    stop, status = {
        "kill": (kill_with_children, KILLED),
        "Ctrl-C": (press_ctrl_c if WINDOWS else sending(signal.SIGINT), 130),
        "end": (sending(signal.SIGTERM), 143),
    }[how]
    steps = ["line", "F1:300", "line", "F1:300", "wait"]
    command = ["-m", "cec_native", *RECORD, "--", optimiser, *steps]
    with started(*command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as recorder:
        journal = Path("out/runs.jsonl")
        wait_for(lambda: Path("waiting").exists() and journal.exists() and stored().runs)
        stop(recorder)
        assert recorder.wait(60) == status
    if how == "kill":
        assert len(stored().runs) == 1
        assert "Recovered 1 run" in record("").stderr
    assert sizes() == [("F1", 1, 300), ("F1", 2, 300)] and stored().complete


def test_a_program_outlives_its_recorder(optimiser):
    command = ["-m", "cec_native", *RECORD, "--", optimiser, "wait", "F1:9"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with started(*command, text=False, **pipes) as recorder:
        wait_for(Path("waiting").exists)
        recorder.kill()
        recorder.wait()
        printed, said = recorder.communicate(b"\n", timeout=60)
    assert b"record has ended" in said and printed == execute(optimiser, "F1:9").stdout


def test_a_later_protocol(tmp_path):
    source = tmp_path / "main.c"
    source.write_text(
        "#include <cec_compat.h>\nint main(void) { double x[30] = {0}, f; cec_next_run();\n"
        "for (int i = 0; i < 300; i++) x[0] = -i / 9., cec17_test_func(x, &f, 30, 1, 5); }\n"
    )
    flags = config("--cflags", "--compat-libs", *["--static"] * (not WINDOWS))
    static = build(source, tmp_path / "main", *flags)
    assert cli_in_process(*RECORD, "--protocol", "cec2026", "--", static).returncode == 0
    points = np.zeros((300, 30))
    points[:, 0] = -np.arange(300) / 9
    (points + 0.0).tofile("log")
    assert stored().cases[0].competition == "cec2026"
    assert_follows_log(stored().runs[0], "log", protocol="cec2026")
    assert "with --protocol cec2026" in cli_in_process(*RECORD, "--", static).stderr


def test_the_programs_own_data_and_revision(tmp_path, monkeypatch):
    invent_cec2020_data(tmp_path)
    source = tmp_path / "main.c"
    source.write_text(
        "#include <cec_compat.h>\n"
        "int main(void) { double x[2] = {1, 2}, f; cec20_test_func(x, &f, 2, 1, 1); }\n"
    )
    main = build(source, tmp_path / "main", *config("--cflags", "--compat-libs"))
    assert (
        "no official budget at D = 2" in cli_in_process("record", "--out", "out", "--", main).stderr
    )
    monkeypatch.setenv("CEC_NATIVE_REVISION", "competition")
    cli_in_process(*RECORD, "--", main)
    results = stored()
    assert results.runs[0].best.f == 4000101
    assert (results.settings.revision, results.settings.custom_data) == ("competition", True)


def test_mistakes_are_named(record):
    assert "--compat-libs" in cli_in_process(*RECORD, "--", *NOTHING).stderr
    assert "still in use" in record("line").stderr
    for arguments, cause in [
        ([], "name the command"),
        (["--", "./absent"], "cannot start './absent'"),
        (["--protocol", "cec1999", "--", *NOTHING], "unknown protocol"),
        (["--budget", "0", "--", *NOTHING], "budget must be"),
    ]:
        done = cli_in_process(*RECORD, *arguments)
        assert done.returncode == 2 and cause in done.stderr
    assert os.listdir("out") == []


@pytest.mark.parametrize("linkage", ["", 'extern "C" '])
def test_a_program_may_declare_the_marks_around_a_stand_in(linkage):
    """One is declared above it. The other is used undeclared, and then declared below it."""
    above, below = f"{linkage}void cec_next_run();", f"{linkage}void cec_end_run(void);"
    Path("main.cpp").write_text(f"""{above}
        #include "cec22_test_func.cpp"
        static void search() {{ double x[10] = {{}}, f; cec22_test_func(x, &f, 10, 1, 1); }}
        static void undeclared() {{ cec_next_run(); search(); cec_end_run(); search(); }}
        {below}
        int main() {{ void (*end)() = cec_end_run; undeclared(); cec_next_run(); search(); end(); }}
    """)
    flags = config("--cflags", "--compat-libs")
    build("main.cpp", Path("main"), "-std=c++98", *flags, language="c++")
    cli_in_process(*RECORD, "--", "./main")
    assert sizes() == [("F1", 1, 1), ("F1", 2, 1)]


def test_the_manuals_example(tmp_path):
    (tmp_path / "main.cpp").write_text(code_blocks("recording.md", "cpp")[0])
    build("main.cpp", Path("search"), *config("--compat-libs"), language="c++")
    command = code_blocks("recording.md", "console")[0].splitlines()[1]
    done = cli_in_process(*shlex.split(command)[2:])
    assert done.returncode == 0 and len(stored("results/search").runs) == 6


SCRIPT = """
function climb(name, log, evaluate, dim, start, step)
  best = start * ones(dim, 1); least = Inf; file = fopen(log, 'w');
  for generation = 1:31
    x = best + step * randn(dim, 10);
    f = evaluate{1 + mod(generation, numel(evaluate))}(x);
    fwrite(file, x, 'double');
    if min(f) < least, [least, i] = min(f); best = x(:, i); end
    if generation == 15, clear(name); end
  end
  fclose(file); printf('%.17g\\n', least);
end
randn('seed', 1);
for k = 1:2
  cec_next_run();
  climb('cec20_func', sprintf('points%d', k), {@(x) cec20_func(x, 2)}, 5, 0, 30);
end
cec_next_run();
load optimum.txt; cec22_func(optimum, 3);
climb('cec22_func', 'points3', {@(x) cec22_func(x, 3)}, 10, 0, 30);
cec22_func([optimum, optimum], 3);
cec_end_run();
climb('cec22_func', 'rival', {@(x) cec22_func(x, 3)}, 10, 0, 3);
assert(CEC2017('F1'), 'mine');
cec_next_run();
climb('mlbsuite', 'points0', {@(x) mlbsuite(x, 2, 0, 'g06'), @(x) CEC2006(x', 6)}, 2, 30, 1);
"""


@pytest.mark.linux
def test_octave_with_every_kind_of_mex_file(capfd):
    program("mkoctfile")
    Path("CEC2017.m").write_text("function text = CEC2017(name)\n  text = 'mine';\nend\n")
    built = cli_in_process("mex")
    assert built.returncode == 0 and "CEC2017 is left alone" in built.stderr
    np.savetxt("optimum.txt", cec.problem("cec2022/F3", 10).x_best)
    Path("climber.m").write_text(f"1;{SCRIPT}")
    command = [program("octave-cli"), "--norc", "--no-history", "--quiet", "climber.m"]
    plain = output(*command)
    done = cli_in_process(*RECORD, "--", *command)
    assert (done.returncode, capfd.readouterr().out) == (0, plain), done.stderr
    results = stored()
    assert sorted(sizes()) == [("F2", 1, 300), ("F2", 2, 300), ("F3", 1, 300), ("g06", 1, 300)]
    for number, run in enumerate(results.runs):
        assert_follows_log(run, f"points{number}")
    assert [run.audit.get("probes") for run in results.runs] == [None, None, None, 3]
    assert (results.name, results.machines[0].versions["language"]) == ("climber", "Octave")


def test_a_dimension_that_only_the_programs_data_has(tmp_path, monkeypatch):
    folder = invent_cec2020_data(tmp_path)
    np.savetxt(folder / "shift_data_6.txt", np.zeros((1, 100)))
    np.savetxt(folder / "M_6_D5.txt", np.eye(5))
    np.savetxt(folder / "shuffle_data_6_D5.txt", [[1, 2, 3, 4, 5]], "%d")
    Path("main.c").write_text(
        "#include <cec_compat.h>\n"
        "int main(void) { double x[5] = {1}, f; cec20_test_func(x, &f, 5, 1, 7); }\n"
    )
    build("main.c", Path("main"), *config("--cflags", "--compat-libs"))
    monkeypatch.setenv("CEC_NATIVE_REVISION", "competition")
    done = cli_in_process(*RECORD, "--", "./main")
    assert sizes() == [("F7", 1, 1)] and "F7 at D = 5 is outside the protocol" in done.stderr


def test_what_a_killed_recorder_had_not_yet_stored(optimiser):
    steps = "line F1:1 wait F1:299 line F1:300 line F1:300"
    command = ["-m", "cec_native", *RECORD, "--", optimiser, *steps.split()]
    with started(*command, text=False, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as recorder:
        wait_for(Path("waiting").exists)
        recorder.kill()
        recorder.wait()
        recorder.communicate(b"\n", timeout=60)
    assert "record there again" in cli_in_process("report", "out").stderr
    last = max(Path("out").glob(".*/*.run"))
    last.write_bytes(last.read_bytes()[:-8])
    assert "--budget 300" in cli_in_process("record", "--out", "out", "--", *NOTHING).stderr
    done = cli_in_process(*RECORD, "--", *NOTHING)
    assert "Recovered 2 runs" in done.stderr and "1 run on F1 were damaged" in done.stderr
    assert sizes() == [("F1", 1, 300), ("F1", 2, 300)] and stored().name == "climber"


def test_the_audit_sees_every_coordinate(code_path, monkeypatch):
    """Each is put on both bounds, just past both, and at NaN."""
    Path("main.c").write_text("""
        #include <math.h>
        #include <cec_compat.h>
        static void visit(cec_compat_function *function, int dim, double lower, double upper) {
            const double values[] = {lower, upper, lower - 1e-12, upper + 1e-12, NAN};
            for (int i = 0; i < 5 * dim; i++) {
                double x[10] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, f, g[8], h[8];
                x[i / 5] = values[i % 5];
                function(x, &f, g, h, dim, 1, 8, 8);
            }
        }
        int main(void) { visit(g09, 7, -10, 10), visit(g12, 3, 0, 10), visit(C01, 10, 0, 10); }
    """)
    build("main.c", Path("main"), *config("--cflags", "--compat-libs"))
    monkeypatch.setenv("CEC_NATIVE_CODE_PATH", code_path)
    cli_in_process(*RECORD, "--", "./main")
    found = [(run.audit["outside_box"], run.audit["nan"]) for run in stored().runs]
    assert found == [(14, 7), (6, 3), (20, 10)]
