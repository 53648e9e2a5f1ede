"""The manylinux wheels, each in a new environment of its own Python, with no compiler."""

import os
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from native_support import build, drop_in_symbols, every_reference_case, output, public_functions
from support import ROOT, assert_matches_reference, missing, program, shared

sys.path.insert(0, str(ROOT / "tools"))
from forwarders import table_name
from wheels import pythons

pytestmark = [pytest.mark.wheels, pytest.mark.linux]
README = (ROOT / "README.md").read_text()
EVALUATE = """
import pickle, sys, numpy, cec_native as cec
for suite, label, x in pickle.load(sys.stdin.buffer):
    data = {"data_dir": sys.argv[1]} if suite == "cec2017" else {}
    p = cec.problem(f"{suite}/{label}", len(x[0]), **data)
    for values in (p.evaluate(x).f, p.evaluate(x[0]).f):
        sys.stdout.write(" ".join(map(float.hex, numpy.ravel(values).tolist())) + " ")
"""


@pytest.fixture(scope="module", params=[0, -1], ids=["oldest", "newest"])
def environment(request, tmp_path_factory):
    wheels = sorted(ROOT.glob("dist/*manylinux*.whl"))
    if len(wheels) < 2:
        missing("`make wheels` has not built for two Pythons")
    wheel, folder = wheels[request.param], tmp_path_factory.mktemp("environment")
    python = pythons()[int(re.search(r"-cp3(\d+)-", wheel.name)[1])]
    subprocess.run([python, "-m", "venv", "--without-pip", folder], check=True)
    pip = [sys.executable, "-m", "pip", "--python", folder, "install", "--quiet", "--no-compile"]
    variables = {**os.environ, "PYTHONPATH": "", "PATH": str(folder / "bin")}
    subprocess.run([*pip, "--only-binary", ":all:", wheel], env=variables, check=True)
    return folder


def inside(environment, *command, **options):
    return output(*command, env={"PYTHONPATH": "", "PATH": str(environment / "bin")}, **options)


def test_the_readmes_examples(environment, tmp_path):
    examples = re.findall(r"^```python\n(.*?)^```", README, re.M | re.S)
    assert "ede" in inside(environment, "python", "-c", "\n".join(examples), cwd=tmp_path)
    # The others need the user's own program.
    commands = re.findall(r"^cec-native (?:run|report|verify)\b[^#\n]*", README, re.M)
    assert len(commands) == 3
    for command in commands:
        inside(environment, *command.split(), cwd=tmp_path)
    assert list(tmp_path.glob("results/*/report/*.html"))


def test_exact_mode_keeps_its_bits(environment, tmp_path):
    cases = every_reference_case()
    asked = pickle.dumps([(case.suite, case.label, case.x.tolist()) for case in cases])
    command = ["python", "-c", EVALUATE, shared("official-data/cec2017")]
    said = inside(environment, *command, input=asked, cwd=tmp_path)
    expected = np.concatenate([np.append(case.f, case.f[0]) for case in cases])
    assert_matches_reference([float.fromhex(word) for word in said.split()], expected)


def test_its_libraries_serve_a_c_program(environment, tmp_path):
    def config(*options):
        return inside(environment, "cec-native", "config", *options, cwd=tmp_path).split()

    folder = config("--libdir")[0]
    former_flags = [f"-L{folder}", f"-Wl,-rpath,{folder}", "-lcec_compat", "-lcec", "-lm"]
    for flags in (
        config("--cflags", "--compat-libs", "--libs"),
        config("--cflags", "--compat-libs", "--libs", "--static"),
        [*config("--cflags"), *former_flags],
    ):
        threads = build(ROOT / "tests/csrc/threads.c", tmp_path / "threads", *flags, "-pthread")
        assert output(threads, cwd=tmp_path) == "0 failures\n"
    for name, exported in {
        "libcec_native.so": public_functions() | {table_name()},
        "libcec.so": public_functions(),
        "libcec_compat.so": drop_in_symbols(),
        "fcnsuite.so": drop_in_symbols(),
    }.items():
        listing = output(program("nm"), "--dynamic", name, cwd=folder)
        assert set(re.findall(r"^\w+ \w (\S+)$", listing, re.M)) == exported
    for name in ("libcec_native.so", "fcnsuite.so"):
        listing = output(program("nm"), "--dynamic", name, cwd=folder)
        # The linker has functions of these names too, with other bits.
        assert set(re.findall(r" U (\w+)", listing)) >= {"sin", "cos", "exp", "log", "pow", "fmod"}
