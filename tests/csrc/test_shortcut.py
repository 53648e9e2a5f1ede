"""Exact mode's shortcut gives the C library's bits, and is taken only where that is known."""

import os
import subprocess
import sys

import numpy as np
import pytest
from support import REFERENCE_PLATFORM, ROOT, assert_same_bits, cli, cli_in_process, program

import cec_native as cec
from cec_native import _core

sys.path.insert(0, str(ROOT / "tools"))
import maths_tables
from code_paths import VECTOR_SETS

pytestmark = pytest.mark.linux
needs_shortcut = pytest.mark.skipif(
    not REFERENCE_PLATFORM and _core.shortcut_obstacle(_core.code_paths()[0]) is not None,
    reason="the shortcut is not taken on this platform",
)
WITHOUT_FMA = {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2,-AVX"}


@pytest.fixture(
    scope="module",
    params=[isa for isa in VECTOR_SETS if isa.has_shortcut],
    ids=lambda isa: isa.name,
)
def comparer(request, tmp_path_factory):
    if request.param.name not in _core.code_paths():
        pytest.skip(f"this processor has no {request.param.name}")
    folder = tmp_path_factory.mktemp("shortcut")
    (folder / "tables.c").write_text(maths_tables.source())
    flags = ["-O2", "-std=c11", "-ffp-contract=off", "-fno-builtin", *request.param.compiler_flags]
    sources = ROOT / "tests/csrc/rounded_maths.c", folder / "tables.c"
    command = [program("cc"), *flags, f"-I{ROOT}/csrc", *sources, "-lm", "-o", folder / "compare"]
    subprocess.run(command, check=True)
    return folder / "compare"


@needs_shortcut
@pytest.mark.parametrize("env", [{}, WITHOUT_FMA], ids=["fused", "unfused"])
def test_millions_of_arguments_get_the_librarys_bits(comparer, env):
    done = subprocess.run([comparer, "3e6"], env=os.environ | env, capture_output=True, text=True)
    rows = [line.split() for line in done.stdout.splitlines()]
    assert [wrong for *_, wrong in rows] == ["0"] * 14, done.stderr
    assert all(0.02 < float(asked) < 0.12 for _, _, asked, _ in rows)


@needs_shortcut
@pytest.mark.parametrize(
    ("suite", "dim"),
    [("cec2006", None), ("cec2020-rw", None)]
    + [(name, 10) for name in ("cec2010", "cec2013", "cec2014", "cec2022")]
    + [(name, 11) for name in ("cec2017", "cec2017-bound", "cec2020")],
)
def test_problems_have_the_same_values_without_it(suite, dim, monkeypatch):
    options = {"instance": int(dim == 11)}
    with_it = cec.suite(suite, dim, **options)
    monkeypatch.setenv("CEC_NATIVE_SHORTCUT", "off")
    rng = np.random.default_rng(0)
    for p, plain in zip(with_it, cec.suite(suite, dim, **options), strict=True):
        centre = (p.lower + p.upper) / 2 if p.x_best is None else p.x_best
        x = centre + np.geomspace(1e-14, 100, 603)[:, None] * rng.normal(size=(603, p.dim))
        x[:3, 0] = np.inf, np.nan, 1e200
        expected = np.column_stack(plain.evaluate(x))
        assert_same_bits(np.column_stack(p.evaluate(x)), expected, p.id)
        assert_same_bits([np.hstack(p.evaluate(point)) for point in x[::2]], expected[::2], p.id)


@needs_shortcut
def test_verify_says_whether_it_is_on(tmp_path, monkeypatch):
    assert "shortcut is on" in cli_in_process("verify", "g08").stdout
    with monkeypatch.context() as patch:
        patch.setenv("CEC_NATIVE_SHORTCUT", "off")
        assert "CEC_NATIVE_SHORTCUT" in cli_in_process("verify", "g08").stdout
    (tmp_path / "other.c").write_text("#include <math.h>\ndouble cos(double x) { return cosl(x); }")
    command = [
        program("cc"),
        "-shared",
        "-fPIC",
        "-fno-builtin",
        "other.c",
        "-lm",
        "-o",
        "other.so",
    ]
    subprocess.run(command, cwd=tmp_path, check=True)
    said = cli("verify", "g08", env={"LD_PRELOAD": str(tmp_path / "other.so")}).stdout
    assert "not glibc's" in said
