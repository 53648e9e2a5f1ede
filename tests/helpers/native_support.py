"""Building and running programs against the installed libraries, and what they must compute."""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from support import ROOT, WINDOWS, cli_in_process, program, shared

import cec_native as cec
from cec_native import native

WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
BOUND_CONSTRAINED = ("cec2013", "cec2014", "cec2017-bound", "cec2020", "cec2021", "cec2022")
WITH_OBJECTIVE_FUNCTION = (*BOUND_CONSTRAINED, "cec2019")
# The organisers' names for the settings of CEC 2021, from 000 to 111.
SETTINGS = ["basic", "rot", "shift", "shift_rot"]
SETTINGS += ["bias", "bias_rot", "bias_shift", "bias_shift_rot"]
OBJECTIVES = ["test_func", *(f"cec{year}_test_func" for year in (14, 17, 19, 20, 22))]
OBJECTIVES += [f"cec21_{setting}_func" for setting in SETTINGS]
BY_POINT = [f"g{k:02}" for k in range(1, 25)] + [f"C{k:02}" for k in range(1, 19)]
LINKINGS = pytest.mark.parametrize(
    "linking", [(), pytest.param(("--static",), marks=pytest.mark.posix)], ids=["shared", "static"]
)


def public_functions():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "csrc/include/cec.h").read_text(), flags=re.S)
    return set(re.findall(r"(cec_\w+)\(", re.sub(r"typedef int .*", "", header)))


def drop_in_symbols():
    """With C linkage, and with GCC's C++ linkage."""
    names = {*BY_POINT, *(f"_Z3{name}PdS_S_S_iiii" for name in BY_POINT)}
    names |= {"cec17_test_COP", "_Z14cec17_test_COPPdS_S_S_iii"}
    names |= {*OBJECTIVES, *(f"_Z{len(name)}{name}PdS_iii" for name in OBJECTIVES)}
    names |= {"cec_next_run", "_Z12cec_next_runv", "cec_end_run", "_Z11cec_end_runv"}
    return names | {"cec_recorded"}


def execute(*command, env=None, **options):
    """Run a program that must succeed, with no more help in finding libraries than users give."""
    environment = {**os.environ, **(env or {})}
    environment.pop("LD_LIBRARY_PATH", None)
    if WINDOWS:
        environment["PATH"] += os.pathsep + native.get_library_dir()
    done = subprocess.run(command, env=environment, capture_output=True, timeout=300, **options)
    assert done.returncode == 0, (done.stdout[-2000:] + done.stderr).decode(errors="replace")
    return done


def output(*command, **options):
    return execute(*command, **options).stdout.decode().replace("\r\n", "\n")


@functools.cache
def config(*options):
    done = cli_in_process("config", *options)
    assert done.returncode == 0, done.stderr
    return shlex.split(done.stdout.replace("\\", "/") if WINDOWS else done.stdout)


def build(source, target, *flags, language="c"):
    compiler = program("cc" if language == "c" else "c++")
    if WINDOWS and not target.suffix:
        target = target.with_suffix(".exe")
        # Under Wine, Python has Microsoft's C library beside it, and Wine's has other bits.
        for library in Path(sys.base_prefix).glob("ucrtbase.dll"):
            if not target.with_name(library.name).exists():
                shutil.copy(library, target.parent)
    execute(compiler, *WARNINGS, "-x", language, source, "-x", "none", *flags, "-o", target)
    return target


class Case(NamedTuple):
    suite: str
    label: str  # such as "F3_110"
    x: np.ndarray
    f: np.ndarray
    g: np.ndarray
    h: np.ndarray

    @property
    def number(self):
        return int(self.label[1:].partition("_")[0])

    @property
    def name(self):
        return f"{'g' if self.suite == 'cec2006' else 'C'}{self.number:02}"

    def objective_function(self, mex=False):
        """The organisers' name for a bound-constrained suite's function."""
        if self.suite == "cec2021":
            return f"cec21_{SETTINGS[int(self.label[-3:], 2)]}_func"
        if mex:
            return f"cec{self.suite[5:7]}_func"
        return "test_func" if self.suite == "cec2013" else f"cec{self.suite[5:7]}_test_func"


def reference_cases(archive):
    suite = archive if archive in BOUND_CONSTRAINED else archive.removeprefix("more/")[:7]
    with np.load(shared(f"reference-values/{archive}.npz")) as values:
        keys = [key.removesuffix(".x") for key in values if key.endswith(".x")]
        return [
            Case(suite, key.split(".")[0], *(values[f"{key}.{p}"] for p in "xfgh")) for key in keys
        ]


@functools.cache
def every_reference_case():
    suites = ("cec2006", "cec2010", "cec2017", *BOUND_CONSTRAINED, "more/cec2019")
    return [case for suite in suites for case in reference_cases(suite)]


def case_of(problem, points=7):
    """Random points, with the values that the Python interface gives."""
    x = np.random.default_rng(1).uniform(problem.lower, problem.upper, (points, problem.dim))
    return Case(problem.suite, problem.name, x, *problem.evaluate(x))


def invent_cec2017_data(folder):
    """Write made-up numbers for D = 10 where the organisers' programs look for theirs."""
    folder = folder / "inputData"
    folder.mkdir()
    rng = np.random.default_rng(2017)
    for k in range(1, 29):
        np.savetxt(folder / f"shift_data_{k}.txt", rng.uniform(-5, 5, (1, 100)))
    for name in ["M1_5", "M2_5", *(f"M_{k}" for k in range(1, 29))]:
        np.savetxt(folder / f"{name}_D10.txt", rng.uniform(-1, 1, (10, 10)))
    return folder


def invent_cec2020_data(folder):
    """Make F1 at D = 2 the plain bent cigar, which is 4000101 at (1, 2)."""
    folder = folder / "input_data"
    folder.mkdir()
    np.savetxt(folder / "shift_data_1.txt", np.zeros((1, 100)))
    np.savetxt(folder / "M_1_D2.txt", np.eye(2))
    return folder


def write_built_in_data(suite, folder):
    """A suite's numbers for D = 10, as the folder input_data."""
    folder = folder / "input_data"
    folder.mkdir(exist_ok=True)
    with np.load(ROOT / f"data/{suite}.npz") as tables:
        for name in tables:
            if name.endswith("_D10") or "_D" not in name:
                np.savetxt(folder / f"{name}.txt", tables[name], "%.16e")
    return folder


def every_problem(cec2017_data, **options):
    return [
        *cec.suite("cec2006", **options),
        *cec.suite("cec2010", 30, **options),
        *cec.suite("cec2017", 10, data_dir=cec2017_data, **options),
        *cec.suite("cec2019", **options),
        *cec.suite("cec2020", 15, **options),
        *(p for s in BOUND_CONSTRAINED if s != "cec2020" for p in cec.suite(s, 10, **options)),
    ]


def code_blocks(page, language):
    parts = (ROOT / "docs" / page).read_text("utf-8").split("```")[1::2]
    return [part.partition("\n")[2] for part in parts if part.startswith(f"{language}\n")]
