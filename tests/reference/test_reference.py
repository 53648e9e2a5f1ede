"""Wrapping and verifying shared libraries, which are small ones of our own."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from oracle.maths import numbers
from support import DOT_SO, ROOT, WINDOWS, assert_same_bits, cli_in_process, program

import cec_native as cec
from cec_native._system import library_name
from cec_native.fidelity import _check_library

SOURCES = ROOT / "tests/reference/libraries"
RECIPES = {
    "2006": ("cc", "by_point.c"),
    "2006++": ("c++", "by_point.c", "-xc++"),
    "2017": ("c++", "stateful.cpp", "-DCEC2017"),
    "2020": ("c++", "stateful.cpp"),
    "2020-own": ("c++", "stateful.cpp", "-DOWN_GLOBALS"),
    "2020-hidden": ("c++", "stateful.cpp", "-DHIDDEN_GLOBALS"),
    "2020-long": ("c++", "stateful.cpp", "-DLONG_DOUBLES", "-w"),
    "2021": ("c++", "stateful.cpp", "-DCEC2021"),
    "2021-hidden": ("c++", "stateful.cpp", "-DCEC2021", "-DHIDDEN_GLOBALS"),
    "empty": ("cc", "by_point.c", "-DRENAMED"),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The libraries by name. Each is compiled when it is first asked for."""
    folder = tmp_path_factory.mktemp("libraries")

    class Libraries(dict):
        def __missing__(self, name):
            compiler, source, *flags = RECIPES[name]
            if sys.platform == "darwin":
                flags += ["-undefined", "dynamic_lookup"]
            command = [program(compiler), "-shared", "-fPIC", "-ffp-contract=off", *flags]
            target = self[name] = folder / f"{name}{DOT_SO}"
            subprocess.run([*command, SOURCES / source, "-o", target], check=True)
            return target

    return Libraries(absent=folder / "absent", text=Path(__file__))


def write_data(parent, offset=0):
    """The files for F1 of CEC 2020, and a made-up shift for C08 of CEC 2017."""
    for name in ("input_data", "inputData"):
        (parent / name).mkdir(parents=True)
    for key in ("shift_data_1", "M_1_D5", "M_1_D10"):
        np.savetxt(parent / f"input_data/{key}.txt", np.add(numbers("cec2020", key), offset))
    np.savetxt(parent / "inputData/shift_data_8.txt", [np.arange(100) / 7 + offset])
    return parent


def assert_same_values(theirs, ours, n=20):
    x = np.random.default_rng(n).uniform(ours.lower, ours.upper, (n, ours.dim))
    for actual, expected in zip(theirs.evaluate(x), ours.evaluate(x), strict=True):
        assert_same_bits(actual, expected)


def verdicts(result):
    return {finding.id.partition("/")[2]: finding for finding in result.findings}


@pytest.mark.parametrize("name", ["2006", "2006++"])
def test_a_wrapped_problem_has_our_interface(built, name):
    library = cec.reference.load(built[name])
    assert [problem.name for problem in library.suite()] == ["g01", "g02", "g03", "g11", "g15"]
    problem = library.problem("g11")
    assert_same_values(problem, cec.problem("g11"))
    assert problem([0.5, 0.25]) == 0.8125 and problem(np.empty((0, 2))).shape == (0,)
    run = cec.Run(problem, 10)
    run.evaluate([[0.5, 0.25], [0, 1]])
    assert (run.evaluations, run.best_f) == (2, 0.8125)
    with pytest.raises(ValueError, match="has no cec2006/g24"):
        library.problem("g24")


def test_libraries_with_global_state_take_turns_among_threads(built, tmp_path):
    pairs, start = [], os.getcwd()
    for offset in (0, 1):
        folder = write_data(tmp_path / str(offset), offset)
        for name, id, dim in [
            ("2020", "cec2020/F1", 5),
            ("2020", "cec2020/F1", 10),
            ("2020-own", "cec2020/F1", 10),
            ("2017", "cec2017/C08", 10),
        ]:
            theirs = cec.reference.load(built[name], data_dir=folder).problem(id, dim)
            pairs.append((theirs, cec.problem(id, dim, data_dir=folder)))
    order = np.random.default_rng(0).integers(len(pairs), size=60)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda i: assert_same_values(*pairs[i], n=5000), order))
    assert os.getcwd() == start
    assert_same_values(pickle.loads(pickle.dumps(pairs[-1][0])), pairs[-1][1])


def test_data_is_found_in_the_working_directory_or_beside_the_library(built, tmp_path, monkeypatch):
    ours = cec.problem("cec2020/F1", 10)
    beside = shutil.copy(built["2020"], write_data(tmp_path))
    assert_same_values(cec.reference.load(beside).problem("F1", 10), ours)
    monkeypatch.chdir(tmp_path)
    library = cec.reference.load(built["2020"])
    monkeypatch.chdir(built["2020"].parent)
    assert_same_values(library.problem("F1", 10), ours)


def test_what_would_crash_the_library_is_refused_first(built, tmp_path):
    with pytest.raises(cec.DataError, match="reads the organisers' folder input_data"):
        cec.reference.load(built["2020"]).problem("F1", 10)
    library = cec.reference.load(built["2020"], data_dir=write_data(tmp_path))
    with pytest.raises(ValueError, match="10"):
        library.problem("F1", 7)
    with pytest.raises(cec.DataError, match="M_1_D20"):
        library.problem("F1", 20)
    problem = library.problem("F1", 10)
    (tmp_path / "input_data/M_1_D10.txt").write_text("1 2 3")
    with pytest.raises(cec.DataError, match="M_1_D10"):
        problem(problem.lower)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent", "no file"), ("text", "as a shared library"), ("empty", "entry points")],
)
def test_a_wrong_file_is_explained(built, name, cause):
    with pytest.raises((OSError, ValueError), match=cause):
        cec.verify(library=built[name])


def test_verify_outlives_a_crash_an_exit_and_a_hang(built, monkeypatch):
    evaluate = _check_library.RemoteLibrary.evaluate

    def impatient_with_g03(self, case, x):
        self.ids()  # so that the process has started
        with monkeypatch.context() as patch:
            if case.id == "cec2006/g03":
                patch.setattr(_check_library, "TIMEOUT", 0.1)
            return evaluate(self, case, x)

    monkeypatch.setattr(_check_library.RemoteLibrary, "evaluate", impatient_with_g03)
    result = cec.verify(library=built["2006"])
    found = verdicts(result)
    assert result.counts == {"failed": 3, "skipped": 19, "identical": 1, "different": 1}
    assert (
        f"crashed ({'Access violation' if WINDOWS else 'Segmentation fault'}" in found["g01"].note
    )
    assert "after printing 'about to fail'" in found["g01"].note
    assert "exited (3)" in found["g02"].note and "no answer" in found["g03"].note
    assert "another order (its h1 is our h2, h2 is our h1)" in found["g15"].note


def test_command_tells_other_data_from_another_formula(built, tmp_path, monkeypatch):
    def check(folder):
        args = "cec2020/F1", "--dims", "5,10", "--library", built["2020"], "--json"
        monkeypatch.chdir(folder)
        done = cli_in_process("verify", *args)
        return done.returncode, json.loads(done.stdout)

    status, report = check(write_data(tmp_path / "same"))
    assert (status, report["counts"]) == (0, {"identical": 2})
    status, report = check(write_data(tmp_path / "other", offset=1))
    assert status == 1 and "input_data holds other numbers" in report["findings"][0]["note"]
    monkeypatch.chdir(tmp_path)
    without = cli_in_process("verify", "--library", built["2020"])
    assert without.returncode == 2 and "--data-dir" in without.stderr


def test_cec2017_is_verified_on_the_librarys_data_where_none_is_installed(built, tmp_path):
    result = cec.verify("cec2017/C08", library=built["2017"], data_dir=write_data(tmp_path))
    assert result.counts == {"identical": 4}


def test_our_drop_in_library_is_identical(cec2017_folder):
    path = Path(cec.__file__).parent / "lib" / library_name("cec_compat")
    for suite in ("cec2006", "cec2010", "cec2020"):
        assert list(cec.verify(suite, library=path).counts) == ["identical"]
    assert cec.verify("cec2017", library=path, data_dir=cec2017_folder).counts == {"identical": 112}


@pytest.mark.parametrize("name", ["2021", "2021-hidden"])
def test_a_setting_never_gets_the_data_of_the_one_before(built, tmp_path, name):
    for k in (1, 2):
        for key in (f"shift_data_{k}", f"M_{k}_D10"):
            np.savetxt(tmp_path / f"{key}.txt", numbers("cec2021", key))
        np.savetxt(tmp_path / f"shift_data_{k}_ns.txt", np.zeros((1, 100)))
        np.savetxt(tmp_path / f"M_{k}_D10_nr.txt", np.eye(10))
    library = cec.reference.load(built[name], data_dir=tmp_path)
    for id in ("cec2021/F1_000", "cec2021/F1_010", "cec2021/F1_000"):
        assert_same_values(library.problem(id, 10), cec.problem(id, 10))
    (tmp_path / "shift_data_1_ns.txt").unlink()
    with pytest.raises(cec.DataError, match="shift_data_1_ns"):
        library.problem("F1_000", 10)


def test_a_library_with_hidden_state_never_keeps_another_folders_data(built, tmp_path):
    for offset in (0, 1, 0):
        folder = write_data(tmp_path / f"{len(os.listdir(tmp_path))}", offset) / "input_data"
        for key in ("shift_data_2", "M_2_D10"):
            np.savetxt(folder / f"{key}.txt", numbers("cec2020", key))
        theirs = cec.reference.load(built["2020-hidden"], data_dir=folder).problem("F1", 10)
        assert_same_values(theirs, cec.problem("cec2020/F1", 10, data_dir=folder))


@pytest.mark.skipif(np.finfo(np.longdouble).bits == 64 and not WINDOWS, reason="%Lf is sound here")
def test_a_library_that_scans_long_doubles_is_refused(built, tmp_path):
    with pytest.raises(ValueError, match="change %Lf to %lf"):
        cec.reference.load(built["2020-long"], data_dir=write_data(tmp_path)).problem("F1", 10)


def on_windows(tmp_path, source, *flags):
    target = tmp_path / "theirs.dll"
    subprocess.run([program("c++"), "-shared", SOURCES / source, *flags, "-o", target], check=True)
    return target


@pytest.mark.windows
@pytest.mark.parametrize(
    ("id", "dim", "source", "microsoft", "gcc"),
    [
        ("cec2006/g11", 2, ["by_point.c"], "?g11@@YAXPEAN000HHHH@Z", "_Z3g11PdS_S_S_iiii"),
        (
            "cec2017/C08",
            10,
            ["stateful.cpp", "-DCEC2017"],
            "?cec17_test_COP@@YAXPEAN000HHH@Z",
            "_Z14cec17_test_COPPdS_S_S_iii",
        ),
        (
            "cec2020/F1",
            10,
            # With Microsoft's scanf, for which a long double is a double.
            [
                "stateful.cpp",
                "-DLONG_DOUBLES",
                "-D__USE_MINGW_ANSI_STDIO=0",
                "-includestdio.h",
                "-w",
            ],
            "?cec20_test_func@@YAXPEAN0HHH@Z",
            "_Z15cec20_test_funcPdS_iii",
        ),
    ],
)
def test_a_dll_as_microsofts_compiler_makes_it(id, dim, source, microsoft, gcc, tmp_path):
    (names := tmp_path / "names.def").write_text(f'EXPORTS\n"{microsoft}" = {gcc}\n')
    library = cec.reference.load(
        on_windows(tmp_path, *source, names), data_dir=write_data(tmp_path)
    )
    theirs = library.problem(id, dim)
    assert_same_values(theirs, cec.problem(id, dim, data_dir=theirs._folder))


@pytest.mark.windows
def test_a_dll_that_cannot_be_loaded_is_explained(built, tmp_path):
    content = bytearray(built["2006"].read_bytes())
    (tmp_path / "needy.dll").write_bytes(content.replace(b"KERNEL32.dll", b"ABSENT32.dll"))
    with pytest.raises(OSError, match="needs a DLL that is neither beside it nor in PATH"):
        cec.reference.load(tmp_path / "needy.dll")
    machine = content.index(b"PE\0\0") + 4
    content[machine : machine + 2] = b"\x4c\x01"  # the 386, as in the organisers' own
    (tmp_path / "old.dll").write_bytes(content)
    with pytest.raises(OSError, match="not a 64-bit DLL"):
        cec.reference.load(tmp_path / "old.dll")
