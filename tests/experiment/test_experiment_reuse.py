"""Stored runs are reused only if they are the algorithm's, and workers run the caller's."""

import importlib
import json
import os
import shutil
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from experiment_support import search, small
from support import cli_in_process

import cec_native as cec
from cec_native.experiment import _versions

SOLVE = """
import functools, numpy as np, threading
{head}
def solve(run, rng{parameters}):
    while run.remaining:
        x = run.best_x if run.best_x is not None else (run.lower + run.upper) / 2
        step = {step}
        run.evaluate(np.clip(x + step * rng.normal(size=(10, run.dim)), run.lower, run.upper))
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes the modules `mine` and `aid`, with a value for each $, and imports `mine` afresh."""

    def forget():
        for name in ("mine", "aid"):
            sys.modules.pop(name, None)
        importlib.invalidate_caches()

    def write(value, step, head="", parameters="", aid=""):
        text = SOLVE.format(step=step, head=head, parameters=parameters)
        (tmp_path / "mine.py").write_text(text.replace("$", str(value)))
        (tmp_path / "aid.py").write_text(aid.replace("$", str(value)))
        (tmp_path / "step.txt").write_text(str(value))
        forget()
        return importlib.import_module("mine")

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    yield write
    forget()


@pytest.fixture
def no_wait(monkeypatch):
    monkeypatch.setattr("cec_native.experiment._replay._CLOCK_TICK", 0)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


EDITS = {
    "constant": {"head": "STEP = $", "step": "STEP"},
    "default": {"head": "def size(s=$): return s", "step": "size()"},
    "method": {"head": "class A:\n def size(self): return $", "step": "A().size()"},
    "cached helper": {"head": "@functools.cache\ndef size(): return $", "step": "size()"},
    "imported helper": {"head": "import aid", "aid": "def size(): return $", "step": "aid.size()"},
    "object": {
        "head": "class A:\n def __init__(self, s): self.s = s",
        "parameters": ", a=A($)",
        "step": "a.s",
    },
    "file": {"step": "float(np.loadtxt('step.txt'))"},
    "late in a run": {"head": "STEP = $", "step": "STEP if run.remaining < 20 else 0.3"},
    "one problem": {"head": "STEP = {'cec2006/g24': $}", "step": "STEP.get(run.id, 0.3)"},
    "other problem": {"head": "STEP = {'cec2006/g08': $}", "step": "STEP.get(run.id, 0.3)"},
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=list(EDITS))
def test_an_edit_is_refused_and_undoing_it_resumes(edit, write, no_wait, capsys):
    first = small(write(0.5, **edit).solve, budget=300, out="out")
    before = contents("out")
    with pytest.raises(ValueError, match=r"algorithm has changed.*--allow-changed"):
        small(write(0.001, **edit).solve, budget=300, out="out", runs=4)
    assert contents("out") == before
    again = small(write(0.5, **edit).solve, budget=300, out="out")
    assert (again, again.reused) == (first, 6)
    assert capsys.readouterr().err == "solve: 0 runs made, 6 reused.\n"


def test_a_change_that_is_allowed_is_marked_and_need_be_allowed_only_once(write, no_wait, capsys):
    old = small(write(0.5, **EDITS["constant"]).solve, "g24", out="out")
    new = write(0.001, **EDITS["constant"]).solve
    mixed = small(new, "g24", out="out", runs=4, allow_changed=True)
    assert mixed.runs == (*old.runs, small(new, "g24", runs=4).runs[3])
    assert "changed between runs" in " ".join(cec.load_results("out").departures)
    assert "as you allowed" in capsys.readouterr().err
    assert small(new, "g24", out="out", runs=5).reused == 4


def test_a_failure_does_not_excuse_a_change_to_finished_runs(write, no_wait):
    edit = {"head": "STEP = $", "step": "STEP / ('24' in run.id)"}
    assert small(write(0.5, **edit).solve, out="out").failures
    with pytest.raises(ValueError, match="algorithm has changed"):
        small(write(0.001, **edit).solve, out="out")


def test_a_harmless_change_resumes_with_a_word(write):
    edit = {"head": "VERBOSITY = $", "step": "0.3 + 0 * VERBOSITY"}
    assert small(write(1, **edit).solve, out="out") == small(write(2, **edit).solve, out="out")
    assert "6 replays of stored runs" in cec.load_results("out").warnings[0]


def test_of_a_long_run_only_the_beginning_is_made_again(write, no_wait, monkeypatch):
    edit = {"head": "used = []", "step": "used.append(1) or float(np.loadtxt('step.txt'))"}
    small(write(0.5, **edit).solve, "g24", runs=1, budget=5000, out="out")
    monkeypatch.setattr(_versions, "_SECONDS", 1e-6)
    module = write(0.5, **edit)
    assert small(module.solve, "g24", runs=1, budget=5000, out="out").reused == 1
    assert 0 < len(module.used) < 150
    with pytest.raises(ValueError, match="algorithm has changed"):
        small(write(0.001, **edit).solve, "g24", runs=1, budget=5000, out="out")


@pytest.mark.parametrize("seed", [lambda: None, lambda: int(time.time())], ids=["none", "clock"])
def test_an_unseeded_algorithm_resumes_with_a_warning(seed, tmp_path, capsys):
    def unseeded(run, rng):
        search(run, np.random.default_rng(seed()))

    first = small(unseeded, out=tmp_path)
    if seed():
        time.sleep(1)
    assert small(unseeded, out=tmp_path, runs=4).runs[:3] == first.runs[:3]
    assert "not seeded by its rng" in capsys.readouterr().err


def test_runs_from_another_kind_of_machine_resume_with_a_warning(write, no_wait, monkeypatch):
    solve = write(0, head="import math", step="math.tau / 10").solve
    results = small(solve)
    replace(results, machines=(results.machines[0]._replace(cpu="Other"),)).save("theirs.zip")
    shutil.unpack_archive("theirs.zip", "out")
    monkeypatch.setattr("math.tau", 6.2831)
    assert small(solve, out="out") == results
    assert "another kind of machine" in cec.load_results("out").warnings[0]


def test_the_command_counts_runs_made_and_reused_and_has_the_option(write, no_wait):
    write(0.5, **EDITS["constant"])

    def run(*options):
        sys.modules.pop("mine", None)
        command = "run g24 --algorithm mine.py:solve --budget 300 --out out --quiet --runs"
        return cli_in_process(*command.split(), *options)

    assert "(2 made, 0 reused)" in run(2).stdout
    printed = json.loads(run(3, "--json", "--jobs", 2).stdout)
    assert (printed["made"], printed["reused"]) == (1, 2)
    write(0.001, **EDITS["constant"])
    refused = run(3, "--jobs", 2)
    assert refused.returncode == 2 and "--allow-changed" in refused.stderr
    assert run(3, "--allow-changed").returncode == 0


def in_a_worker(algorithm, **options):
    """A timeout sends the runs to one worker, which costs half as much as two jobs."""
    return small(algorithm, timeout=300, **options)


SETTINGS = {
    "constant": ("mine.STEP = 0.001", EDITS["constant"]),
    "late in a run": ("mine.STEP = 0.001", EDITS["late in a run"]),
    "other problem": ("mine.STEP['cec2006/g24'] = 0.001", EDITS["one problem"]),
    "class": ("mine.A.size = lambda self: 0.001", EDITS["method"]),
    "helper": ("aid.STEP = 0.001", {"head": "import aid", "aid": "STEP = $", "step": "aid.STEP"}),
    "imported late": (
        "aid.STEP = 0.001",
        {"head": "def size():\n import aid\n return aid.STEP", "aid": "STEP = $", "step": "size()"},
    ),
}


@pytest.mark.parametrize(("assignment", "source"), SETTINGS.values(), ids=list(SETTINGS))
def test_workers_have_what_the_caller_set_in_a_module(assignment, source, write):
    mine = write(0.5, **source)
    unset = small(mine.solve)
    exec(assignment, {"mine": mine, "aid": importlib.import_module("aid")})
    assert in_a_worker(mine.solve) == small(mine.solve) != unset


def test_a_module_that_cannot_be_copied_is_imported_only_if_it_is_the_same(write):
    mine = write(0.5, head="STEP = $; LOCK = threading.Lock()", step="LOCK and STEP")
    assert in_a_worker(mine.solve) == small(mine.solve)
    mine.STEP = 0.001
    with pytest.raises(ValueError, match="differs from the caller's and cannot be sent"):
        in_a_worker(mine.solve)


def test_workers_that_lack_the_callers_change_to_a_library_are_refused(write, monkeypatch):
    mine = write(0.5, head="import math", step="math.tau / 10")
    monkeypatch.setattr("math.tau", 0.01)
    with pytest.raises(ValueError, match="takes another path there than in the caller"):
        in_a_worker(mine.solve, out="out")
    assert not cec.load_results("out").runs


def test_an_unseeded_algorithm_runs_in_workers():
    assert in_a_worker(lambda run, rng: search(run, np.random.default_rng())).complete


@pytest.mark.posix
def test_a_workers_algorithm_can_have_a_pool_of_its_own(write):
    head = """
import multiprocessing
def half(x): return x / 2
def size():
    with multiprocessing.get_context("fork").Pool(1) as pool: return pool.apply(half, [1])
"""
    assert in_a_worker(write(0, head=head, step="size()").solve, budget=10).complete
    assert sorted(os.listdir()) == ["aid.py", "mine.py", "step.txt"]
