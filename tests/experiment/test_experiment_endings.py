"""How a run ends: its budget, a timeout, an exception, and the algorithm's own processes."""

import contextlib
import multiprocessing
import os
import subprocess

import psutil
import pytest
from experiment_support import (
    KILLED,
    hang,
    is_running,
    press_ctrl_c,
    run_arguments,
    search,
    small,
    started,
    wait_for,
)
from support import WINDOWS, cli, module

import cec_native as cec

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def answer_of_a_fork(call):
    def child():
        try:
            theirs.send(repr(call()))
        except ValueError as error:
            theirs.send(str(error))

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    return ours.recv()


@pytest.mark.posix
def test_a_forked_child_cannot_use_the_run_but_can_have_its_own():
    run = cec.Run(cec.problem("g24"), 10)
    for call in (run, run.evaluate):
        assert "only in the process" in answer_of_a_fork(lambda call=call: call(run.lower))
    assert answer_of_a_fork(lambda: cec.Run(cec.problem("g24"), 10)([1, 1])) == "-2.0"
    assert run([1, 1]) == -2


@pytest.mark.posix
def test_a_forked_child_cannot_use_a_coco_run():
    module("cocoex")
    with cec.coco.open_run("bbob-constrained/f1", 2, 1, 100) as run:
        for call in (run, run.evaluate, run.constraints):
            assert "only in the process" in answer_of_a_fork(lambda call=call: call(run.lower))


@pytest.mark.posix
def test_a_forked_child_that_returns_does_not_become_a_second_runner(tmp_path):
    def forking(run, rng):
        if child := os.fork():
            assert os.waitpid(child, 0)[1] != 0
        search(run, rng)

    assert small(forking, out=tmp_path).runs == small().runs
    assert len((tmp_path / "runs.jsonl").read_text().splitlines()) == 7


def test_an_algorithm_that_needs_whole_generations_passes_the_dry_start():
    def generations(run, rng, size=50):
        values = [run(rng.random((size, run.dim))).min() for _ in range(run.remaining // size)]
        return min(values)

    assert small(generations, parameters={"size": 20}).complete


@pytest.mark.parametrize("error", [RuntimeError("library failure"), SystemExit(1)])
def test_a_spent_run_is_kept_whatever_is_raised_then(error, capsys):
    def raising(run, rng):
        search(run, rng)
        raise error

    assert small(raising).runs == small().runs
    assert f"which are kept, the algorithm raised {type(error).__name__}" in capsys.readouterr().err


def test_an_algorithm_that_swallows_the_end_is_stopped():
    def stubborn(run, rng):
        while True:
            with contextlib.suppress(Exception):
                run.evaluate(rng.uniform(run.lower, run.upper, (50, run.dim)))

    assert small(stubborn).runs == small().runs


def test_a_failure_gives_our_cause_and_not_its_wrapper():
    def wrapping(run, rng):
        try:
            run([1, 2, 3])
        except ValueError:
            raise RuntimeError("callback failed") from None

    message = small(wrapping).failures[0].message
    assert message.startswith("ValueError: x must have shape") and "callback" not in message


def test_a_run_that_passes_the_timeout_fails_alone():
    def hanging(run, rng):
        if run.id == "cec2006/g11":
            hang()
        search(run, rng)

    results = small(hanging, ["g08", "g11", "g24"], runs=1, timeout=1)
    assert results.runs == small(runs=1).runs
    (failure,) = results.failures
    assert "timeout of 1 seconds" in failure.message and "in hanging" in failure.traceback


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), float("inf"), "5"])
def test_a_timeout_is_a_positive_number(timeout):
    with pytest.raises(ValueError, match="timeout must be a number"):
        small(timeout=timeout)


WITH_A_CHILD = """
import multiprocessing, os, time
METHOD = "fork" if hasattr(os, "fork") else "spawn"
def wait():
    open(f"{os.getpid()}.pid", "w").close()
    time.sleep(100)
def solve(run, rng):
    if "HANG" in os.environ:
        child = multiprocessing.get_context(METHOD).Process(target=wait)
        child.start()
        child.join()
    run(rng.uniform(run.lower, run.upper, (10, run.dim)))
"""
COMMAND = ["run", "g24", "--algorithm=mine.py:solve", "--runs=2", "--budget=10", "--out=out"]


@contextlib.contextmanager
def hanging_with_children(folder, count, *options):
    (folder / "mine.py").write_text(WITH_A_CHILD)
    with started(
        *("-m", "cec_native", *COMMAND, "--quiet", *options),
        cwd=folder,
        env={"HANG": 1},
        stderr=subprocess.PIPE,
    ) as process:
        wait_for(lambda: len(list(folder.glob("*.pid"))) >= count)
        yield process, [int(path.stem) for path in folder.glob("*.pid")]


def test_the_algorithms_orphans_do_not_hold_the_folder(tmp_path):
    with hanging_with_children(tmp_path, 1) as (process, (orphan,)):
        process.kill()
        process.wait()
        assert cli(*COMMAND, cwd=tmp_path).returncode == 0 and is_running(orphan)
        psutil.Process(orphan).kill()


@pytest.mark.parametrize("ending", ["Ctrl-C", "kill -9", "timeout"])
def test_the_algorithms_children_end_with_its_worker(ending, tmp_path):
    options = ["--jobs", 2, *(["--timeout", 5 if WINDOWS else 1] if ending == "timeout" else [])]
    with hanging_with_children(tmp_path, 2, *options) as (process, children):
        if ending == "Ctrl-C":
            press_ctrl_c(process)
        elif ending == "kill -9":
            process.kill()
        assert process.wait() == {"Ctrl-C": 130, "kill -9": KILLED, "timeout": 1}[ending]
        wait_for(lambda: not any(map(is_running, children)), 10)
        assert "Traceback" not in process.stderr.read()


def test_ctrl_c_while_workers_start_prints_no_traceback(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import sys, time\nif sys.argv == ['-c'] or '-c' in sys.orig_argv:\n"
        "    open('starting', 'w').close(); time.sleep(100)\n"
    )
    with started(
        *("-m", "cec_native", *run_arguments("out", "search", "--jobs", 2)),
        cwd=tmp_path,
        env={"PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])},
        stderr=subprocess.PIPE,
    ) as process:
        wait_for((tmp_path / "starting").exists)
        press_ctrl_c(process)
        assert process.wait() == 130 and "Traceback" not in process.stderr.read()


def test_the_run_warns_of_an_early_stop(capsys):
    small(lambda run, rng: run(rng.uniform(run.lower, run.upper, (120, run.dim))))
    assert "used only 120 of 1,000 evaluations" in capsys.readouterr().err
