"""The cases, the stopwatch and the tables that every benchmark uses."""

import ctypes
import platform
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import cec_native as cec
from cec_native._datamodel._records import Floats
from cec_native._system import cpu_name

ROOT = Path(__file__).resolve().parent.parent
COMPETITION_DIMS: dict[str, tuple[int | None, ...]] = {
    "cec2006": (None,),
    "cec2010": (10, 30),
    "cec2017": (10, 30, 50, 100),
    "cec2020": (5, 10, 15, 20),
    "cec2013": (30,),
    "cec2014": (30,),
    "cec2017-bound": (10, 30),
    "cec2021": (20,),
    "cec2022": (10, 20),
    "cec2019": (None,),
    "cec2005": (30,),
}

Job = Callable[[int], object]
"""A job does its work as many times as its argument says."""


def label(suite: str, dim: int | None) -> str:
    return f"CEC {suite[3:]}".replace("-", " ") + (f", D = {dim}" if dim else "")


def groups(suites: Sequence[str] | None = None) -> Iterator[tuple[str, list[cec.Problem]]]:
    """Yield a label and the problems, in fast mode, of each suite at each of its dimensions."""
    for suite in suites or COMPETITION_DIMS:
        for dim in COMPETITION_DIMS[suite]:
            try:
                problems = cec.suite(suite, dim, mode="fast")
            except cec.DataError as error:
                print(f"(left out: {error})")
                break
            yield label(suite, dim), [p for p in problems if (p.name, dim) != ("F6", 5)]


def uniform(p: cec.Problem, n: int) -> Floats:
    return np.random.default_rng(0).uniform(p.lower, p.upper, (n, p.dim))


def near_optimum(p: cec.Problem, n: int) -> Floats:
    """Return points ever closer to the best point or the centre, as a converging optimiser asks."""
    centre = (p.lower + p.upper) / 2 if p.x_best is None else p.x_best
    return centre + np.geomspace(1e-3, 1e-12, n)[:, None] * (uniform(p, n) - centre)


def calls(function: Callable[..., object], *arguments: Any) -> Job:
    def job(times: int) -> None:
        for _ in range(times):
            function(*arguments)

    return job


def seconds_each(
    jobs: Mapping[str, Job],
    rounds: int = 7,
    span: float = 0.002,
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """Return the least time of each job. They take turns, so that a slow spell hits all alike.

    A job first runs untimed, since vector instructions may leave the clock lowered for the next.
    """

    def timed(job: Job, times: int) -> float:
        job(times if times > 1 else 0)
        start = clock()
        job(times)
        return (clock() - start) / times

    counts = {name: 1 + int(span / min(timed(job, 1), timed(job, 1))) for name, job in jobs.items()}
    samples = [
        {name: timed(job, counts[name]) for name, job in jobs.items()} for _ in range(rounds)
    ]
    return {name: min(sample[name] for sample in samples) for name in jobs}


def compile_library(source: str, *flags: str) -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        target = f"{folder}/library.so"
        command = ["cc", "-O2", "-shared", "-fPIC", f"-I{ROOT}/csrc", f"-I{ROOT}/csrc/include"]
        subprocess.run([*command, ROOT / "benchmarks" / source, *flags, "-o", target], check=True)
        return ctypes.CDLL(target)


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a table as Markdown, ready for the docs."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    print(f"\n{title}\n")
    for first, *rest in (header, rule, *rows):
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print(f"| {' | '.join(cells)} |", flush=True)


def has_avx2() -> bool:
    """Tell whether this is Linux on a processor that can run our AVX2 test programs."""
    cpu = Path("/proc/cpuinfo")
    return cpu.exists() and {"avx2", "fma"} <= set(cpu.read_text().split())


def describe_machine() -> str:
    return (
        f"cec-native {cec.__version__} on {cpu_name()}, "
        f"{cec.problem('g01').code_path} path, {' '.join(platform.libc_ver())}, "
        f"Python {platform.python_version()}, NumPy {np.__version__}"
    )
