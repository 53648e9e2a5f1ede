"""Jobs that call a C library from a C loop."""

import ctypes
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np

import cec_native as cec
from cec_native._datamodel._records import Floats, number_of
from cec_native.competitions import competition

from .harness import Job, compile_library

OUR_LIBRARIES = Path(cec.__file__).parent / "lib"
ARGUMENTS = {"point": "PdS_S_S_iiii", "constrained": "PdS_S_S_iii", "objective": "PdS_iii"}


class Batch(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in "xfgh"),
        *((name, ctypes.c_int) for name in ("n", "dim", "n_ineq", "n_eq", "number", "step")),
    )


@cache
def callers() -> ctypes.CDLL:
    return compile_library("callers.c")


@cache
def private_copy(library: Path, mode: str) -> ctypes.CDLL:
    """Load a copy for each mode, since the drop-in keeps a problem in its first call's mode."""
    with tempfile.TemporaryDirectory() as folder:
        return ctypes.CDLL(shutil.copy(library, f"{folder}/{mode}.so"))


def loop_job(
    loop: str, function: object, p: cec.Problem, x: Floats, argument: object, step: int = 1
) -> Job:
    arrays = [x, *(np.zeros((len(x), n or 1)) for n in (1, p.n_ineq, p.n_eq))]

    def job(times: int) -> None:
        sizes = len(x), p.dim, p.n_ineq, p.n_eq, number_of(p.name), step
        batch = Batch(*(array.ctypes.data for array in arrays), *sizes)
        getattr(callers(), loop)(function, ctypes.byref(batch), argument, ctypes.c_long(times))

    return job


def entry_point_job(library: ctypes.CDLL, p: cec.Problem, x: Floats, step: int) -> Job:
    """Make a job that gives the points to the organisers' entry point, `step` in each call."""
    program = competition(p.suite).program
    name = program.symbol(p.name)
    function = (
        getattr(library, name, None) or library[f"_Z{len(name)}{name}{ARGUMENTS[program.form]}"]
    )
    return loop_job(f"call_{program.form}", function, p, x, step)


def drop_in_job(folder: Path, p: cec.Problem, x: Floats, mode: str) -> Job | None:
    """Make a job with a point in each call. For a suite with no drop-in, it calls cec_evaluate."""
    if not competition(p.suite).program.entry_point:
        return batch_job(folder, p, x, mode, 1)
    job = entry_point_job(private_copy(folder / "fcnsuite.so", mode), p, x, 1)
    with mock.patch.dict(os.environ, CEC_NATIVE_MODE=mode):
        job(1)
    return job


def batch_job(
    folder: Path, p: cec.Problem, x: Floats, mode: str, step: int | None = None
) -> Job | None:
    """Make a job that gives cec_evaluate all the points, or `step` in each call.

    Return None if that build lacks the problem.
    """
    # In an earlier release, libcec.so is the library itself.
    path = next(filter(Path.exists, (folder / "libcec_native.so", folder / "libcec.so")))
    library, handle = private_copy(path, ""), ctypes.c_void_p()
    options = (ctypes.c_int * 16)(mode == "fast")
    if library.cec_problem_create(ctypes.byref(handle), p.id.encode(), p.dim, options, None):
        return None
    return loop_job("call_library", library.cec_evaluate, p, x, handle, step or len(x))
