"""Worker processes, and what survives a kill, Ctrl-C, a full disk or an exception."""

import contextlib
import os
import signal
import subprocess
import threading

import pytest
from experiment_support import (
    KILLED,
    crash,
    is_running,
    press_ctrl_c,
    run_arguments,
    search,
    small,
    started,
    wait_for,
    waiting_at,
)
from support import WINDOWS, cli_in_process

import cec_native as cec

PROBLEMS = ["g06", "g08", "g24"]


def test_jobs_do_not_change_the_results():
    assert small(jobs=2) == small()


def test_a_function_with_no_file_runs_in_workers(tmp_path):
    notebook = f"""
import os, cec_native as cec
SIZE = 50
def sample(run, rng):
    return rng.uniform(run.lower, run.upper, (SIZE, run.dim))
def mine(run, rng):
    assert os.getpid() != caller and os.environ["OPENBLAS_NUM_THREADS"] == "1"
    while run.remaining:
        run.evaluate(sample(run, rng))
caller = os.getpid()
os.environ.pop("OPENBLAS_NUM_THREADS", None)
cec.benchmark(mine, ["g08", "g24"], runs=3, budget=1000, jobs=2, out={str(tmp_path)!r})
"""
    with started("-c", notebook) as process:
        assert process.wait() == 0
    assert cec.load_results(tmp_path).runs == small().runs


def test_an_algorithm_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(ValueError, match="cannot be sent to other processes"):
        small(lambda run, rng: lock, jobs=2)


def test_a_crash_fails_its_own_run_alone():
    def crashing(run, rng):
        if run.id == "cec2006/g06":
            crash()
        if run.id == "cec2006/g11":
            os._exit(7)
        search(run, rng)

    results = small(crashing, [*PROBLEMS, "g11"], runs=1, jobs=2)
    assert results.runs == small(runs=1).runs
    segfault, exited = (failure.message for failure in results.failures)
    cause = "0xC0000005 (Access violation)" if WINDOWS else f"signal {signal.SIGSEGV:d}"
    assert cause in segfault and "status 7" in exited


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("ending", ["kill -9", "Ctrl-C"])
def test_an_ended_experiment_resumes_to_the_uninterrupted_one(ending, jobs, tmp_path, monkeypatch):
    out, env = tmp_path / "out", {"GATE": str(tmp_path)}
    command = run_arguments(out, "gated", "--jobs", jobs)
    with started("-m", "cec_native", *command, env=env, stderr=subprocess.PIPE) as process:
        wait_for(lambda: len(waiting_at(tmp_path)) == jobs)
        with pytest.raises(OSError, match="another experiment is writing"):
            small(out=out)
        if ending == "kill -9":
            process.kill()
        else:
            press_ctrl_c(process)
        assert process.wait() == (KILLED if ending == "kill -9" else 130)
        wait_for(lambda: not any(map(is_running, waiting_at(tmp_path))))
        assert "Traceback" not in process.stderr.read()
    assert len(cec.load_results(out).runs) == 2 * jobs
    kept = (out / "runs.jsonl").read_bytes()

    (tmp_path / "open").touch()
    monkeypatch.setenv("GATE", str(tmp_path))
    done = cli_in_process(*run_arguments(out, "gated"))
    assert done.returncode == 0 and "Resuming" in done.stderr
    assert (out / "runs.jsonl").read_bytes().startswith(kept)
    assert cec.load_results(out).runs == small(search, PROBLEMS).runs


def test_a_run_that_swallows_ctrl_c_is_not_kept_as_finished(tmp_path):
    def polite(run, rng):
        with contextlib.suppress(KeyboardInterrupt):
            run(run.lower)
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            small(polite, out=tmp_path)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert cec.load_results(tmp_path).runs == ()


def test_one_machine_is_stated_once_whatever_it_has_imported(tmp_path):
    def importing(run, rng):
        if run.id == "cec2006/g24":
            import scipy  # noqa: F401
        run(run.lower)

    small(importing, out=tmp_path, jobs=2)
    (machine,) = cec.load_results(tmp_path).machines
    assert set(machine.versions) == {"cec-native", "python", "numpy", "scipy"}


@pytest.mark.posix
@pytest.mark.parametrize("room", [100, 6000])
def test_a_full_disk_loses_no_finished_run(room, tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    command = ["-B", "-m", "cec_native", *run_arguments(tmp_path, "search", "--quiet")]
    with started(*command, limits=limit, stderr=subprocess.PIPE) as process:
        (line,) = process.stderr.read().splitlines()
        assert process.wait() == 2
    kept = len(cec.load_results(tmp_path).runs) if room > 100 else 0
    assert (kept > 0) == (room > 100)
    assert f"The {kept} finished runs there are safe" in line
    assert small(search, PROBLEMS, out=tmp_path) == small(search, PROBLEMS)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["experiment.json", "runs.jsonl"]


def test_a_journal_cut_anywhere_resumes(tmp_path):
    whole = small(out=tmp_path)
    journal = tmp_path / "runs.jsonl"
    data = journal.read_bytes()
    for size in [*range(0, len(data), 997), len(data) - 2, len(data) - 1]:
        for debris in (b"", b"\0" * 64):
            journal.write_bytes(data[:size] + debris)
            kept = cec.load_results(tmp_path).runs
            assert len(kept) >= data[:size].count(b"\n") - 1
            assert all(record in whole.runs for record in kept)
            assert small(out=tmp_path) == whole == cec.load_results(tmp_path)


def test_a_damaged_line_is_reported_and_its_run_repeated(tmp_path):
    whole = small(out=tmp_path)
    journal = tmp_path / "runs.jsonl"
    journal.write_text(journal.read_text().replace('"evaluations":1000', '"evaluations":900', 1))
    with pytest.warns(UserWarning, match="line 2 is left out, because its checksum is wrong"):
        assert len(cec.load_results(tmp_path).runs) == 5
    assert small(out=tmp_path) == whole


def test_an_exception_fails_one_run_is_shown_and_is_retried(tmp_path, capsys):
    calls = []

    def flaky(run, rng):
        calls.append(run.id)
        if len(calls) == 2:
            raise KeyError("\x1b[2Jbad luck")
        search(run, rng)

    first = small(flaky, out=tmp_path)
    shown = capsys.readouterr().err
    assert "cec2006/g24 at D = 2, run 1 failed: KeyError" in shown and "in flaky" in shown
    assert "\x1b" not in shown
    assert first.failures == cec.load_results(tmp_path).failures
    assert first.departures[-1] == "Incomplete: 5 of 6 runs are finished, and 1 failed."
    second = small(flaky, out=tmp_path)
    # The failed run, and a finished one that shows the algorithm to be the same.
    assert (len(calls), second.failures, second.runs) == (6 + 2, (), small().runs)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"seed": 1}, "seed was 0, now 1"),
        ({"budget": 2000}, "budget was 1000, now 2000"),
        ({"mode": "fast"}, "mode was 'exact'"),
        ({"box": "none"}, "box was 'relaxable'"),
        ({"revision": "competition"}, "revision was 'current'"),
        ({"instance": 1}, "instance was 0"),
        ({"parameters": {"size": 10}}, "parameter 'size' was 50, now 10"),
        ({"algorithm": "random"}, "algorithm was"),
    ],
)
def test_other_settings_are_refused(other, cause, tmp_path):
    options = {"problems": "cec2020/F4", "dims": 5, "out": tmp_path}
    small(**options)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(ValueError, match=cause):
        small(**{**options, **other})
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def define(body):
    """As a notebook's cell does."""
    cell = {"__name__": "cell"}
    exec(f"def mine(run, rng): step(run)\ndef step(run):\n {body}", cell)
    return cell["mine"]


def test_edited_code_is_refused_but_an_edited_comment_is_not(tmp_path):
    first = small(define("run(run.lower)"), out=tmp_path)
    assert small(define("# why\n\n run( run.lower )"), out=tmp_path) == first
    with pytest.raises(ValueError, match="code has changed"):
        small(define("run(run.upper)"), out=tmp_path)


def test_an_operator_that_one_problem_reaches_is_seen_without_the_source(tmp_path):
    for problem in ("g08", "g24"):
        body = f"run(run.lower + (run.dim $ 0.2 if '{problem}' in run.id else 0.1))"
        small(define(body.replace("$", "+")), out=tmp_path / problem)
        with pytest.raises(ValueError, match="algorithm has changed"):
            small(define(body.replace("$", "*")), out=tmp_path / problem)


def test_numbers_in_a_closure_are_part_of_the_code(tmp_path):
    def sized(size):
        return lambda run, rng: run(rng.uniform(run.lower, run.upper, (size, run.dim)))

    assert small(sized(10), out=tmp_path) == small(sized(10), out=tmp_path)
    with pytest.raises(ValueError, match="code has changed"):
        small(sized(20), out=tmp_path)


def test_a_fix_after_a_failure_resumes_and_is_marked(tmp_path):
    assert small(define("run(run.lower); assert '24' in run.id"), out=tmp_path).failures
    fixed = small(define("run(run.lower)"), out=tmp_path)
    assert fixed.complete and "2 versions of the code differ in step" in " ".join(fixed.warnings)


def test_a_folder_with_no_finished_run_can_start_again(tmp_path):
    small(lambda run, rng: 1 / 0, out=tmp_path)
    assert small(out=tmp_path, seed=1) == cec.load_results(tmp_path) == small(seed=1)


@pytest.mark.parametrize("name", ["experiment.json", "runs.jsonl"])
def test_another_program_s_files_are_left_alone(name, tmp_path):
    (tmp_path / name).write_text('{"mine": 1}')
    with pytest.raises(ValueError, match=name):
        small(out=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ['{"mine": 1}']
