"""Runs are stamped with the version of the user's code, and no difference goes unrecorded."""

import importlib
import json
import linecache
import math
import os
import runpy
import shutil
import subprocess
import sys
import types
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from experiment_support import search, small

import cec_native as cec
from cec_native.cli import main
from cec_native.experiment import _versions
from cec_native.experiment._definitions import Definitions

SCRIPT = """
import argparse, collections, configparser, dataclasses, datetime, enum, functools, importlib
import json, logging, os, time, warnings
from pathlib import Path
import numpy as np
import cec_native as cec
{head}
def solve(run, rng):
    {before}
    run.evaluate(np.clip(0.5 + ({step}) * rng.random((50, run.dim)), run.lower, run.upper))
options = dict(runs=2, budget=50, progress=False, name="A") | OPTIONS
results = cec.benchmark({algorithm}, ["g08", "g24"], **options)
"""


def project(step="0.5", head="", before="pass", algorithm="solve", **files):
    """Return the files of a user's project. In them, $ stands for a number that is edited."""
    script = SCRIPT.format(step=step, head=head, before=before, algorithm=algorithm)
    names = {name: ".".join(name.replace("__", "/").rsplit("_", 1)) for name in files}
    return {"main.py": script} | {names[name]: text for name, text in files.items()}


def write(files, value):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text.replace("$", str(value)))


def start(**options):
    """Run main.py as a new process would."""
    modules, path = set(sys.modules), list(sys.path)
    sys.path.insert(0, os.getcwd())
    importlib.invalidate_caches()
    _versions._before_the_runs.clear()
    try:
        script = os.path.abspath("main.py")
        return runpy.run_path(script, {"OPTIONS": options}, "__main__")["results"]
    finally:
        sys.path[:] = path
        for name in set(sys.modules) - modules:
            if name.startswith(("aid", "pkg")):
                del sys.modules[name]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("STEP", "0")
    monkeypatch.setattr("cec_native.experiment._replay._CLOCK_TICK", 0)


def everywhere(results):
    """Return the warnings of a folder, which its zip, its report and a comparison must repeat."""
    stored = cec.load_results(results.path)
    stored.save("saved.zip")
    assert stored.warnings == results.warnings == cec.load_results("saved.zip").warnings
    assert cec.merge([stored]).warnings == cec.report(stored).warnings == stored.warnings
    compared = " ".join(cec.compare(stored, small(budget=50, runs=2)).warnings)
    assert all(warning in compared for warning in stored.warnings)
    return " ".join(stored.warnings)


HERE = "Path(__file__).parent"
SIZE = "def size(): return $"
EDITS = {
    "the function": ("solve", project("$")),
    "a constant": ("STEP", project("STEP", "STEP = $")),
    "a default": ("size", project("size()", "def size(s=$): return s")),
    "a closure": ("make", project("size()", "def make(s): return lambda: s\nsize = make($)")),
    "a lambda among others": (
        "lambda",
        project("f()", "f = {0.5: lambda: 0.5, 0.25: lambda: 0.25}[$]"),
    ),
    "a partial": ("size", project("size()", "size = functools.partial(abs, $)")),
    "a base class": (
        "A.size",
        project("B().size", "class A:\n @property\n def size(self): return $\nclass B(A): pass"),
    ),
    "a static method": ("A.size", project("A.size()", f"class A:\n @staticmethod\n {SIZE}")),
    "an object": (
        "config",
        project(
            "config.s",
            "@dataclasses.dataclass(slots=True)\nclass C:\n s: float\nconfig = C($)",
        ),
    ),
    "an object that answers any name": (
        "config",
        project(
            "config.s",
            "class C:\n def __getattr__(self, name): return self.values[name]\n"
            "config = C(); config.values = dict(s=$)",
        ),
    ),
    "a compiled object": ("T", project("T.total_seconds()", "T = datetime.timedelta(0, $)")),
    "a factory": ("<lambda>", project("D[0]", "D = collections.defaultdict(lambda: $)")),
    "a file in a hidden folder": (
        "./.cache/c.txt",
        project("np.loadtxt('.cache/c.txt')") | {".cache/c.txt": "$"},
    ),
    "a variable named by a constant": (
        "$STEP",
        project("float(os.environ[KEY])", "KEY = 'STEP'; os.environ[KEY] = '$'"),
    ),
    "an enum": ("E", project("E.S.value", "class E(enum.Enum): S = $")),
    "an option": ("s of args", project("args.s", "args = argparse.Namespace(s=$)")),
    "a long list": ("STEPS", project("STEPS[-1]", "STEPS = [0.0] * 5000 + [$]")),
    "an array": ("STEPS", project("STEPS[0]", "STEPS = np.array([$])")),
    "a cached helper": ("size", project("size()", f"@functools.cache\n{SIZE}")),
    "a library's object": ("<lambda>", project("f(1)", "f = np.vectorize(lambda _: $)")),
    "a name made of text": ("size", project("globals()['si' + str('ze')]()", SIZE)),
    "a module": ("size in aid.py", project("aid.size()", "import aid", aid_py=SIZE)),
    "a module's module": (
        "STEP in aid.py",
        project(
            "size()",
            "from aid import size",
            aid_py="from aid2 import STEP\ndef size(): return STEP",
            aid2_py="STEP = $",
        ),
    ),
    "a package": (
        "size in pkg/ops.py",
        project(
            "pkg.de.size()",
            "import pkg.de",
            pkg__de_py="def size():\n from . import ops\n return ops.size()",
            pkg__ops_py=SIZE,
        ),
    ),
    "a setting in a module": (
        "STEP in aid.py",
        project("aid.STEP", "import aid\naid.STEP = $", aid_py="STEP = 1"),
    ),
    "an import in a run": ("aid.py", project("size()", "", "from aid import size", aid_py=SIZE)),
    "an import in a branch": (
        "aid.py",
        project("aid.size()", "", "if run.dim: import aid", aid_py=SIZE),
    ),
    "an import by name": ("aid.py", project("importlib.import_module('aid').size()", aid_py=SIZE)),
    "a file": ("./c.json", project("json.loads(Path('c.json').read_text())", c_json="$")),
    "a file beside the code": ("c.txt", project(f"np.loadtxt({HERE} / 'c.txt')", c_txt="$")),
    "a file that is read once": (
        "./c.txt",
        project("size()", "@functools.cache\ndef size(): return np.loadtxt('c.txt')", c_txt="$"),
    ),
    "a file read at import": (
        "INI",
        project(
            "INI.getfloat('de', 's')",
            "INI = configparser.ConfigParser(); INI.read('c.ini')",
            c_ini="[de]\ns = $",
        ),
    ),
    "an optional file": (
        "./c.txt",
        project(
            "np.loadtxt('c.txt') if os.path.exists('c.txt') else 1",
            "if $ < 0.3: np.savetxt('c.txt', [$])",
        ),
    ),
    "an archive of arrays": ("Z", project("Z['s']", "np.savez('z', s=$); Z = np.load('z.npz')")),
    "the environment": (
        "$STEP",
        project("float(os.getenv('STEP'))", "os.environ['STEP'] = '$'"),
    ),
    "a wrapped function": (
        "size",
        project(
            head=SIZE,
            algorithm="cec.wrap(lambda f, _: f(size() * np.random.rand(50, 2)), penalty=1)",
        ),
    ),
}


@pytest.mark.parametrize(("named", "files"), EDITS.values(), ids=list(EDITS))
def test_an_edit_is_named_by_merge_and_by_resuming(named, files):
    write(files, 0.5)
    first = start(out="first", shard=(1, 2))
    same = cec.merge([first, start(shard=(2, 2))])
    assert same.complete and not same.warnings
    write(files, 0.25)
    for attempt in (lambda: cec.merge([first, start(shard=(2, 2))]), lambda: start(out="first")):
        with pytest.raises(ValueError, match="--allow-changed") as refusal:
            attempt()
        assert named in str(refusal.value)


LOG = "Path('log.json')"
NO_CHANGE = {
    "comments and layout": project(
        "aid.size(\n\n)",
        "import aid  # $",
        "'''Version $.'''",
        aid_py="'''$'''\n# $\ndef size():\n '$'\n return 0.5\nif __name__ == '__main__': print($)",
    ),
    "the rest of a script": project(
        head="dim = evaluate = size = $\ndef plot(): print($)",
        before="dim = dict(size=run.dim, of=run.lower.size)",
    ),
    "a module that no run uses": project(head="import aid", aid_py=SIZE),
    "an option that no run uses": project("args.s", "args = argparse.Namespace(s=0.5, shard=$)"),
    "a path into the project": project(head=f"DATA = {HERE} / 'data'", before="str(DATA)"),
    "a log": project(before="with open('log', 'a') as log: print(run.id, file=log)", log_txt="$"),
    "a log that is read back": project(
        before=f"{LOG}.write_text(json.dumps([*json.loads({LOG}.read_text()), 1]))", log_json="[$]"
    ),
    "the name of a log": project(head="LOG = Path('log-$.txt')", before="LOG.write_text('run')"),
    "the folder of logs": project(
        head="OUT = Path('logs-$'); OUT.mkdir(exist_ok=True)",
        before="(OUT / 'log').write_text('run')",
    ),
    "the time of the start": project(head="START = time.time()", before="time.time() - START"),
    "the date": project(head="START = datetime.datetime.now()", before="START.year"),
    "an open log": project(head="log = open(os.devnull, 'w'); log.close()", before="log.closed"),
    "a logger": project(head="log = logging.getLogger('$')", before="log.debug('run')"),
    "a warning that quotes the script": project(
        head="UNUSED = $", before="warnings.formatwarning('', UserWarning, __file__, 1)"
    ),
}


@pytest.mark.parametrize("files", NO_CHANGE.values(), ids=list(NO_CHANGE))
def test_what_is_no_change_in_a_moved_project(files, tmp_path):
    write(files, 0.5)
    start(out="first", shard=(1, 2))
    os.chdir(shutil.copytree(".", tmp_path / "some" / "where"))
    write(files, 0.25)
    assert not cec.merge(["first", start(shard=(2, 2))]).warnings
    assert not start(out="first").warnings
    assert tmp_path.name not in Path("first/runs.jsonl").read_text()


@pytest.mark.parametrize("prefix", [None, "bytecode"])
def test_a_module_that_is_loaded_from_its_bytecode_counts_as_its_source(prefix, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(sys, "pycache_prefix", prefix and os.path.abspath(prefix))
    write(project("aid.size()", "", "if run.dim: import aid", aid_py=SIZE), 0.5)
    compiled, cached = start().runs[0].version, start().runs[0].version
    assert compiled == cached and [name for name in cached if ".py" in name] == ["aid.py"]


@pytest.mark.parametrize(("installer", "is_users"), [("pip", True), ("conda", False)])
@pytest.mark.parametrize("step", ["__import__('aid').size()", "(open(AID).close() or 1)"])
def test_a_package_that_pip_installed_from_a_folder_is_the_users(installer, is_users, step):
    # The file hook itself reads pip's records here, and must not call itself for ever.
    head = "import sys; sys.path.append('site-packages'); AID = 'site-packages/aid.py'"
    files = project(step, head)
    files["site-packages/aid.py"] = SIZE
    files["site-packages/aid-1.dist-info/direct_url.json"] = '{"dir_info": {}}'
    files["site-packages/aid-1.dist-info/INSTALLER"] = installer
    write(files, 0.5)
    assert any(name.endswith("aid.py") for name in start().runs[0].version) == is_users


def test_an_edit_that_one_run_in_many_reaches_is_refused():
    files = project("aid.size(run, rng)", "import aid")
    files["aid.py"] = "def size(run, rng): return $ if rng.random() > 0.8 else 1"
    write(files, 0.5)
    start(out="out", runs=12)
    write(files, 0.25)
    with pytest.raises(ValueError, match=r"algorithm has changed.*size in aid\.py"):
        start(out="out", runs=12)


@pytest.mark.parametrize(
    ("old", "new"),
    [("pass", "print('start')"), ("solve", "igwo"), ("run, rng)", "run, rng, verbose=False)")],
)
def test_a_harmless_edit_goes_on_with_a_neutral_note(old, new):
    files = project()
    write(files, 0)
    before = start(out="out")
    write({"main.py": files["main.py"].replace(old, new)}, 0)
    assert "another version of the code, 4 replays" in start(out="out").warnings[0]
    grown = start(out="out", runs=3)
    assert grown == start(runs=3) == cec.load_results("out") and grown.reused == len(before.runs)
    assert grown.departures == start(runs=3).departures
    assert "4 replays" in grown.warnings[0] and len(grown.warnings) == 1
    if "solve" in grown.settings.algorithm:
        assert "Version 2 made 2 of 6 runs, on every problem, numbered 3." in grown.warnings[0]


def test_a_part_that_was_replayed_merges_with_those_of_the_later_version():
    files = project(before="print($)")
    write(files, 1)
    start(out="first", shard=(1, 2))
    write(files, 2)
    second = start(shard=(2, 2))
    merged = cec.merge([start(out="first", shard=(1, 2)), second], out="all")
    assert "2 versions of the code differ in solve" in everywhere(merged)
    assert not any("changed" in departure for departure in merged.departures)


def test_allow_changed_gives_a_way_on_after_any_edit_and_is_never_forgotten():
    write(project("0.5"), 0)
    old = start(out="out")
    write({"aid.py": "def igwo(run, rng, size=50): run.evaluate(rng.random((size, 2)))"}, 0)
    write(project(head="from aid import igwo", algorithm="igwo"), 0)
    with pytest.raises(ValueError, match="algorithm was '__main__:solve', now 'aid:igwo'"):
        start(out="out")
    kept = start(out="out", allow_changed=True)
    assert kept.runs == old.runs and "as you allowed" in everywhere(kept)
    mixed = start(out="out", runs=3)
    assert mixed.settings.parameters == {"size": 50} and mixed == cec.load_results("out")
    assert "The algorithm's code was changed between runs." in mixed.departures


def test_a_file_that_is_edited_while_the_experiment_runs_is_noted():
    def edited(run, rng):
        run.evaluate(np.loadtxt("c.txt") * rng.random((50, 2)))
        subprocess.run([sys.executable, "-I", "-S", "-c", "open('c.txt', 'w').write('0.25')"])

    Path("c.txt").write_text("0.5")
    (note,) = small(edited, "g24", runs=2, budget=50).warnings
    assert "differ in ./c.txt" in note and "No run was replayed" in note


def test_an_import_by_name_takes_in_only_the_module_that_is_named(monkeypatch):
    for name in ("named", "family_2", "unrelated"):
        Path(f"{name}.py").write_text("SIZE = 5")
        module = types.ModuleType(name)
        module.__file__ = str(Path(f"{name}.py").resolve())
        monkeypatch.setitem(sys.modules, name, module)

    def solve(run, rng):
        return __import__("named"), __import__(f"family_{run.dim}")

    assert Definitions(solve, {}).imported == {"named", "family_2"}


def cell(text, namespace, number):
    """Run a cell as a notebook does, which keeps its text for tracebacks."""
    name = f"<cell {number}>"
    linecache.cache[name] = len(text), None, text.splitlines(keepends=True), name
    exec(compile(text, name, "exec"), namespace)


def test_in_a_notebook_what_the_runs_keep_for_themselves_is_no_change():
    text = """
history, calls = [], 0
def solve(run, rng):
    global calls
    calls += 1
    history.append(run.evaluate(STEP * rng.random((50, 2))))
"""
    notebook = {"__name__": "__main__", "STEP": 1}
    cell(text, notebook, 1)
    parts = [small(notebook["solve"], budget=50, shard=(k, 2), out=f"{k}") for k in (1, 2)]
    assert not cec.merge(parts).warnings and notebook["calls"] == 6
    cell(text.replace("calls += 1", "calls += (  # once\n 1)"), notebook, 2)
    assert not small(notebook["solve"], budget=50, out="1").warnings
    notebook["STEP"] = 2
    with pytest.raises(ValueError, match="has changed: STEP"):
        small(notebook["solve"], budget=50, out="1")


def test_a_module_that_was_edited_but_not_reloaded_does_not_pass_for_the_new_one():
    files = project("aid.size()", "import aid", aid_py=SIZE)
    write(files, 0.25)
    new = start(shard=(1, 2))
    edit = "import aid\nPath('aid.py').write_text('def size(): return 0.25')"
    write(project("aid.size()", edit, aid_py=SIZE), 0.5)
    with pytest.raises(ValueError, match=r"size in aid\.py"):
        cec.merge([new, start(shard=(2, 2))])


def test_the_command_merges_a_renamed_function_if_allowed_and_warns(capsys):
    for k, name in ((1, "solve"), (2, "igwo")):
        write({"main.py": project()["main.py"].replace("solve", name)}, 0)
        start(out=str(k), shard=(k, 2))
    command = ["merge", "1", "2", "--out", "all"]
    assert main(command) == 2 and "--allow-changed" in capsys.readouterr().err
    assert main([*command, "--allow-changed"]) == 0 and "2 versions" in capsys.readouterr().err


def test_another_name_only_relabels():
    small(out="out", name="First")
    journal = Path("out/runs.jsonl").read_bytes()
    second = small(out="out", name="Second")
    assert (second.reused, second.warnings, cec.load_results("out").name) == (6, [], "Second")
    assert Path("out/runs.jsonl").read_bytes() == journal


def test_overwrite_keeps_the_old_results_until_a_new_run_is_stored(capsys):
    old = small(out="out")
    assert small(lambda run, rng: 1 / 0, out="out", overwrite=True).failures
    assert cec.load_results("out") == old and "out keeps any results" in capsys.readouterr().err

    def watching(run, rng):
        seen.append(len(cec.load_results("out").runs))
        search(run, rng)

    seen = []
    new = small(watching, "g06", out="out", budget=200, overwrite=True)
    assert seen == [6, 1, 2] and new == cec.load_results("out") and not new.reused
    command = ["run", "g24", "--algorithm=random", "--runs=1", "--budget=100", "--out=out"]
    assert (main(command), main([*command, "--overwrite"])) == (2, 0)
    assert cec.load_results("out").name == "random"


def test_an_algorithm_that_is_not_seeded_by_its_run_is_noted_from_the_start():
    results = small(lambda run, rng: search(run, np.random.default_rng()), budget=50, out="out")
    assert "not seeded by its rng" in everywhere(results)


def test_looking_for_that_adds_nothing_to_the_algorithms_log():
    def logging(run, rng):
        search(run, np.random.default_rng(rng))
        with open("log", "a") as log:
            log.write("x")

    assert len(small(logging, budget=50).runs) == len(Path("log").read_text())


def test_a_generator_without_a_seed_is_noted_though_the_algorithm_keeps_a_log():
    write(project("np.random.default_rng().random()", before="Path('log').write_text('x')"), 0)
    assert "not seeded by its rng" in start().warnings[0]


def test_a_late_error_does_not_tell_where_the_project_is():
    write(project(algorithm=f"lambda run, rng: (solve(run, rng), open({HERE} / 'absent'))"), 0)
    (warning,) = start().warnings
    assert warning.endswith("absent'") and "project" not in warning


def test_without_a_fork_the_caller_replays_a_workers_run_in_silence(monkeypatch, capsys):
    def in_fork(*_):
        raise NotImplementedError

    def epochs(run, rng):
        print("σ")
        for _ in range(int(math.tau)):
            run.evaluate(rng.uniform(run.lower, run.upper))

    monkeypatch.setattr("cec_native.experiment._replay.in_fork", in_fork)
    monkeypatch.setattr("math.tau", 100)
    with pytest.raises(ValueError, match="takes another path there than in the caller"):
        small(epochs, "g24", timeout=60)
    assert capsys.readouterr().out == ""


def test_a_built_in_algorithm_may_have_gained_a_parameter_since():
    results = small("random", budget=50)
    replace(results, settings=replace(results.settings, parameters={})).save("old.zip")
    shutil.unpack_archive("old.zip", "out")
    resumed = small("random", budget=50, out="out")
    assert (resumed.reused, resumed.warnings, cec.load_results("out")) == (6, [], results)


def test_ignored_constraints_and_late_errors_are_stored():
    def careless(run, rng):
        run(rng.uniform(run.lower, run.upper, (run.budget, run.dim)))
        raise KeyError("plot")

    text = everywhere(small(careless, budget=50, out="out"))
    assert "6 of 6 runs, on every problem, read no constraint" in text and "KeyError" in text


def test_any_two_runs_that_took_one_path_are_reported():
    results = small(runs=4)
    twin = replace(results.runs[0], run=3)
    (warning,) = replace(results, runs=(*results.runs[:2], twin, *results.runs[3:])).warnings
    assert warning.startswith("1 of 8 runs, on g08, took the identical path of another run")


def test_the_runs_of_an_earlier_release_are_replayed_and_then_watched():
    files = project("json.loads(Path('c.json').read_text())", c_json="$")
    write(files, 0.5)
    results = start()
    runs = tuple(replace(run, code="3.11:abc", state="def", version={}) for run in results.runs)
    replace(results, runs=runs).save("old.zip")
    shutil.unpack_archive("old.zip", "out")
    resumed = start(out="out", runs=3)
    assert (resumed.reused, resumed.warnings, resumed.departures) == (
        4,
        [],
        start(runs=3).departures,
    )
    lines = map(json.loads, Path("out/runs.jsonl").read_text().splitlines())
    (check,) = (line for line in lines if line["kind"] == "replay")
    assert (check["of"], check["repeated"]) == (["3.11:abc"], 4) and "./c.json" in check["by"]
    write(files, 0.25)
    old = replace(resumed, runs=tuple(run for run in resumed.runs if not run.version))
    with pytest.raises(ValueError, match=r"changed between .* in \./c\.json"):
        cec.merge([old, start(runs=3, shard=(5, 6))])
