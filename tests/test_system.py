"""What each operating system does in its own way: names, locks, encodings and processes."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack
from multiprocessing import Pipe
from pathlib import Path

import psutil
import pytest
from experiment_support import run_arguments, search, small, started
from support import WINDOWS, cli

import cec_native as cec
from cec_native import _core, _system
from cec_native._system._atomic_files import atomic_append, atomic_write
from cec_native.cli import COMMANDS
from cec_native.results._lock import FolderLock

PLACE = "мои опыты 試験 é"
# Drawing takes most of the time, and other tests cover it everywhere but on Windows.
BLANK_PLOTS = """
from cec_native.documents import _figures
_figures.draw = lambda plot, stamp, kinds: dict.fromkeys(kinds, b"")
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_both_systems_define_the_same_names():
    def public_names(module):
        source = Path(_system.__file__).with_name(module).read_text("utf-8")
        return set(re.findall(r"^(?:def |class )?([A-Za-z]\w*)(?:\(|:| =)", source, re.MULTILINE))

    assert public_names("_posix.py") == public_names("_windows.py") >= {"lock", "Connection"}


def commands_in(encoding, *commands, prelude=""):
    """What several commands print, in one process whose streams have that encoding."""
    script = f"""
{prelude}
from cec_native.cli import main
for words in {commands!a}:
    try:
        assert not main(words), words
    except SystemExit as ending:
        assert not ending.code, words
"""
    options = {"env": {"PYTHONIOENCODING": encoding}, "stdout": subprocess.PIPE, "text": False}
    with started("-c", script, **options) as process:
        printed = process.stdout.read()
        assert process.wait() == 0
    return printed.decode(encoding)


def test_any_path_and_name_with_a_console_that_is_not_utf8(monkeypatch):
    os.mkdir(PLACE)
    monkeypatch.chdir(PLACE)
    Path("поиск.py").write_text(
        "def solve(run, rng):\n    print('ж ≤ 10⁻⁴')\n    run(rng.uniform(run.lower, run.upper))",
        encoding="utf-8",
    )
    run, name = ["run", "g24", "--runs", "3", "--budget", "100", "--algorithm"], "ДЭ 試"
    printed = commands_in(
        "cp1252",
        [*run, "поиск.py:solve", "--name", name, "--out", name, "--timeout", "100"],
        [*run, "random", "--out", "a rival"],
        ["report", name],
        ["compare", name, "a rival", "--out", "итог"],
        prelude="" if WINDOWS else BLANK_PLOTS,
    )
    assert "\\u0436 <= 10^-4" in printed and "\\u8a66: 3 of 3 runs" in printed
    assert cec.load_results(name).name == name
    for folder in (name, "итог"):
        assert name in next(Path(folder).rglob("*.html")).read_text("utf-8")


def test_every_help_and_description_prints_in_ascii():
    helps = [[name, "--help"] for name in COMMANDS]
    printed = commands_in("ascii", *helps, ["list"], ["info", "cec2010/C06"], ["data", "status"])
    assert printed.count("usage:") == len(COMMANDS) and "cec2010/C06" in printed


def test_a_reader_that_goes_away_is_no_error():
    Path("points").write_text("1 2\n" * 100_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started("-m", "cec_native", "eval", "g24", "points", **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


def test_stored_bytes_do_not_depend_on_the_system():
    small(out="out").save("saved.zip")
    assert not any(b"\r" in file.read_bytes() for file in Path("out").iterdir())
    saved = Path("saved.zip").read_bytes()
    assert saved[saved.rindex(b"PK\1\2") + 5] == 3  # which says that Unix made it


def test_the_machine_is_described():
    (machine,) = small().machines
    name = {"linux": "Linux", "darwin": "Darwin", "win32": "Windows"}[sys.platform]
    assert machine.system.split()[0] == name and machine.system.split()[1][0].isdigit()
    assert machine.system.split()[2].lower() in ("x86_64", "amd64", "arm64", "aarch64")
    assert machine.cpu and 1 <= machine.cores <= os.cpu_count()
    assert machine.memory_gib == pytest.approx(psutil.virtual_memory().total / 2**30, abs=0.05)


def test_a_locked_folder_refuses_writers_but_can_be_copied():
    first = small(out="out")
    lock = FolderLock(Path("out"))
    lock.hold()
    with pytest.raises(OSError, match="another experiment is writing"):
        small(out="out")
    assert "another experiment is writing" in cli(*run_arguments("out", "search")).stderr
    with started("-c", "import shutil; shutil.copytree('out', 'copy')") as copying:
        assert copying.wait() == 0
    lock.close()
    assert small(out="copy") == small(out="out") == first
    assert sorted(os.listdir("out")) == ["experiment.json", "runs.jsonl"]


def test_a_file_is_replaced_though_a_reader_has_it_open_for_a_moment():
    Path("file").write_bytes(b"old")
    with open("file", "rb") as reader:
        threading.Timer(0.2, reader.close).start()
        atomic_write(Path("file"), b"new\n")
    assert Path("file").read_bytes() == b"new\n" and os.listdir() == ["file"]


@pytest.mark.windows
def test_a_file_that_stays_open_is_named_and_kept(monkeypatch):
    import _winapi

    monkeypatch.setattr("cec_native._system._windows._PATIENCE", 0.5)
    Path("file").write_bytes(b"old")
    with open("file"), pytest.raises(PermissionError, match=r"may have it open.*'file'"):
        atomic_write(Path("file"), b"new")
    assert Path("file").read_bytes() == b"old" and os.listdir() == ["file"]

    unshared = _winapi.CreateFile("file", _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    threading.Timer(0.1, _winapi.CloseHandle, [unshared]).start()
    atomic_append(Path("file"), b"er\n")
    assert Path("file").read_bytes() == b"older\n"


@pytest.mark.windows
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nul", "for a device"),
        ("aux.zip", "for a device"),
        ("COM1/out", "for a device"),
        ("run 12:30", "cannot hold"),
        ("what?", "cannot hold"),
        ("out.", "end with a dot"),
    ],
)
def test_a_name_that_windows_would_misread_is_refused(name, cause):
    with pytest.raises(OSError, match=cause):
        small(out=name)
    with pytest.raises(OSError, match=cause):
        small().save(name)
    assert os.listdir() == []


@pytest.mark.parametrize("name", ["./console", "../{here}/aux-1.x", "[1]; a&b %PATH% $HOME"])
def test_an_odd_name_that_is_sound(name):
    out = name.replace("{here}", Path.cwd().name)
    assert small(out=out) == cec.load_results(out)


@pytest.mark.windows
def test_wildcards_are_expanded_as_the_shell_does_not():
    for k in (1, 2):
        small(out=f"[parts]/part{k}", shard=(k, 2))
    assert cli("merge", "[parts]\\part*", "--out", "whole").returncode == 0
    assert cec.load_results("whole") == small()
    assert "absent*" in cli("merge", "absent*", "--out", "none").stderr


@pytest.mark.windows
def test_the_data_folder_is_in_local_app_data(monkeypatch, cec2017_folder):
    monkeypatch.delenv("CEC_NATIVE_DATA")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(home := Path(PLACE).absolute()))
    assert Path(_core.data_home()) == home / "cec-native/data"
    assert cli("data", "install", "cec2017", cec2017_folder).returncode == 0
    assert b"\r" not in (home / "cec-native/data/cec2017/shift_data_1.txt").read_bytes()
    theirs = cec.problem("cec2017/C02", 10, data_dir=cec2017_folder)
    assert cec.problem("cec2017/C02", 10)(theirs.upper) == theirs(theirs.upper)


def test_more_workers_than_windows_can_wait_for_at_once():
    with ExitStack() as stack:
        pipes = [[stack.enter_context(end) for end in Pipe()] for _ in range(70)]
        ours = [near for near, _ in pipes]
        assert _system.readable(ours, 0.01) == []
        pipes[3][1].close()
        pipes[69][1].send(None)
        assert set(_system.readable(ours, 60)) == {ours[3], ours[69]}


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_algorithm_can_start_a_pool_as_windows_does(jobs):
    Path("pooled.py").write_text(
        "import multiprocessing\n"
        "def solve(run, rng):\n"
        "    with multiprocessing.get_context('spawn').Pool(1) as pool:\n"
        "        run(pool.apply(abs, [run.upper]))\n"
    )
    options = ["--runs", 1, "--budget", 1, "--out", "out", "--jobs", jobs]
    done = cli("run", "g24", "--algorithm", "pooled.py:solve", *options)
    assert done.returncode == 0, done.stderr
    assert cec.load_results("out").runs[0].best_x == (3, 4)


def test_the_installed_command_runs_workers():
    command = shutil.which("cec-native", path=os.path.dirname(sys.executable)) or "cec-native"
    words = map(str, run_arguments("out", "search", "--jobs", 2, "--quiet"))
    subprocess.run([command, *words], check=True)
    assert cec.load_results("out").runs == small(search, ["g06", "g08", "g24"]).runs
