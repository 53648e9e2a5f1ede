"""The CPU time that recording adds to a call, and that the runner adds to a C algorithm."""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import cec_native as cec
from cec_native.experiment._tracking import run_seed, seeded
from cec_native.native import link_flags

from .harness import ROOT, print_table

ROUNDS = 3
EXAMPLE = ROOT / "examples/c/differential_evolution.c"
COMMAND = [sys.executable, "-m", "cec_native"]

Command = Sequence[str | Path]


def build(target: Path, *inputs: str | Path, compat: bool = False) -> Path:
    flags = [f"-I{cec.get_include()}", *link_flags(compat=compat)]
    subprocess.run(["cc", "-O2", *inputs, *flags, "-o", target], check=True)
    return target


def run(command: Command) -> tuple[str, float]:
    """Run a command in a new folder. Return its output and the CPU seconds of its processes."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def recording(folder: Path) -> None:
    program = build(folder / "calls", ROOT / "benchmarks/recorded_calls.c", compat=True)
    commands: list[Command] = [[program], [*COMMAND, "record", "--out", "out", "--", program]]
    times: dict[str, tuple[list[float], list[float]]] = {}
    for _ in range(3 * ROUNDS):
        for way, command in enumerate(commands):
            for line in run(command)[0].splitlines():
                name, each = line.split("\t")
                times.setdefault(name, ([], []))[way].append(float(each))
    rows = [
        [name, *(f"{t:.1f}" for t in (min(plain), min(recorded), min(recorded) - min(plain)))]
        for name, (plain, recorded) in times.items()
    ]
    print_table("Nanoseconds a call to the drop-in", ["", "Plain", "Recorded", "Added"], rows)


def runner(folder: Path) -> None:
    """Time the example on problems that it never solves, so that it uses the whole budget."""
    library = build(folder / "libde.so", "-shared", "-fPIC", EXAMPLE)
    program = build(folder / "alone", ROOT / "benchmarks/alone.c", EXAMPLE)
    rows = []
    for problem, dim, budget in [("cec2022/F12", 10, 200_000), ("cec2022/F9", 20, 1_000_000)]:
        seeds = []
        for number in range(1, 31):
            with seeded(run_seed(0, problem, dim, 0, number)) as rng:
                seeds.append(str(rng.bit_generator.random_raw()))
        options = ["--dims", str(dim), "--algorithm", f"{library}:optimise", "--out", "out"]
        commands: list[Command] = [
            [program, problem, str(dim), str(budget), *seeds],
            [*COMMAND, "run", problem, *options],
        ]
        rounds = [[run(command)[1] for command in commands] for _ in range(ROUNDS)]
        alone, under_run = map(min, zip(*rounds, strict=True))
        cells = (f"{value:.2f}" for value in (alone, under_run, under_run / alone))
        rows.append([f"{problem}, D = {dim}", *cells])
    header = ["", "Alone", "Under run", "Ratio"]
    print_table("Seconds of the C example's 30 runs, with start-up", header, rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        recording(Path(folder))
        runner(Path(folder))
