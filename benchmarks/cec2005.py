"""The organisers' C program of CEC 2005, which has one function in each build."""

import contextlib
import ctypes
import os
from collections.abc import Iterator
from pathlib import Path

import cec_native as cec
from cec_native._datamodel._records import Floats, number_of
from cec_native._system import flush_c_streams, working_in

from .c_calls import loop_job
from .harness import Job

FIRST_COMPOSITION = 15


class Builds:
    """A folder with input_data/ and the libraries f1.so to f25.so, which compute in doubles."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.ids = [info.id for info in cec.catalog("cec2005")]
        for file in map(self._file, self.ids):
            if not file.is_file():
                raise ValueError(f"there is no file {file}")

    def _file(self, problem: str) -> Path:
        return self.path / f"f{number_of(problem.partition('/')[2])}.so"

    def job(self, p: cec.Problem, x: Floats) -> Job:
        """Set a library up as the organisers' example does, and give it a point in each call."""
        library = ctypes.CDLL(str(self._file(p.id)))
        is_composition = number_of(p.name) >= FIRST_COMPOSITION
        ctypes.c_int.in_dll(library, "nreal").value = p.dim
        ctypes.c_int.in_dll(library, "nfunc").value = 10 if is_composition else 1
        ctypes.c_double.in_dll(library, "seed").value = 0.5
        steps = ["randomize", "initrandomnormaldeviate", "allocate_memory", "initialize"]
        with working_in(self.path), _silence():
            for step in steps + ["calc_benchmark_norm"] * is_composition:
                library[step]()
        return loop_job("call_returning", library.calc_benchmark_func, p, x, 1)


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    """The program prints every number that it reads."""
    saved = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        flush_c_streams()
        os.dup2(saved, 1)
        os.close(saved)
