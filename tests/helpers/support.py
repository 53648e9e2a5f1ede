"""What many tests need: outside files, outside programs, and the command line."""

import importlib
import io
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

from cec_native.cli import main

ROOT = Path(__file__).resolve().parents[2]
WINDOWS = sys.platform == "win32"
DOT_SO = ".dll" if WINDOWS else ".so"
_NOT_FOR_WINDOWS = {"pygmo"}


def missing(reason):
    """Skip for want of something outside the repository. CI must have it all."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    path = Path(os.environ.get("CEC_NATIVE_SHARED", ROOT.parent / "shared")) / relative
    if not path.exists():
        missing(f"{relative} is not in ../shared or CEC_NATIVE_SHARED")
    return path


def program(name):
    return shutil.which(name) or missing(f"{name} is not installed")


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        if WINDOWS and name in _NOT_FOR_WINDOWS:
            pytest.skip(f"pip has no {name} for Windows")
        return missing(f"{name} is not installed")


def cli(*args, stdin=None, env=None, cwd=None):
    """Run `cec-native` in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "cec_native", *map(str, args)],
        input=stdin,
        capture_output=True,
        text=True,
        env={**os.environ, **(env or {})},
        cwd=cwd,
        timeout=300,
    )


def cli_in_process(*args, stdin=""):
    """Run `cec-native` like `cli`, but in this process, which saves starting Python."""
    streams = {
        name: io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="\n", write_through=True)
        for name, text in {"stdin": stdin, "stdout": "", "stderr": ""}.items()
    }
    with mock.patch.multiple(sys, **streams):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as ending:
            status = ending.code
    stdout, stderr = (streams[name].buffer.getvalue().decode() for name in ("stdout", "stderr"))
    return subprocess.CompletedProcess(args, status, stdout, stderr)


def _is_reference_platform():
    if platform.machine() != "x86_64" or platform.libc_ver() != ("glibc", "2.36"):
        return False
    return "fma" in Path("/proc/cpuinfo").read_text().split()


# Another C library may round sin, pow and the rest differently.
REFERENCE_PLATFORM = _is_reference_platform()


def assert_same_bits(actual, expected, what=""):
    """Equal doubles, with the sign of zero. Any NaN equals any NaN."""
    actual, expected = np.asarray(actual, float), np.asarray(expected, float)
    if actual.shape == expected.shape and actual.tobytes() == expected.tobytes():
        return  # NumPy's assertions take a hundred times as long.
    np.testing.assert_array_equal(actual, expected, err_msg=what, strict=True)
    zeros = expected == 0
    np.testing.assert_array_equal(np.signbit(actual[zeros]), np.signbit(expected[zeros]), what)


def assert_within_fast_tolerance(actual, expected, what=""):
    actual, expected = np.asarray(actual, float), np.asarray(expected, float)
    assert actual.shape == expected.shape, what
    finite = np.isfinite(expected)
    if not finite.all():
        np.testing.assert_array_equal(actual[~finite], expected[~finite], err_msg=what)
    error = np.abs(actual[finite] - expected[finite]) / np.maximum(1, np.abs(expected[finite]))
    assert np.all(error <= 1e-9), f"{what}: off by {error.max():.3g}"


def assert_matches_reference(actual, expected, what=""):
    check = assert_same_bits if REFERENCE_PLATFORM else assert_within_fast_tolerance
    check(actual, expected, what)
