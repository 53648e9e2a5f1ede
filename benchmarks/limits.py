"""How far fast mode is from the least time that its arithmetic allows.

Valgrind counts the vector instructions that each kernel executes. The limit is the time that the
busiest of three units needs for its share: multiplies (fused or not), adds, or divides and roots.
"""

import ctypes
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from unittest import mock

import cec_native as cec
from cec_native.native import get_library_dir

from .harness import calls, compile_library, groups, has_avx2, print_table, seconds_each, uniform

LIBRARY = Path(get_library_dir(), "libcec_native.so").resolve()
KINDS = {"multiply": "vmul|vfn?m", "add": "vadd|vsub", "divide": "vdiv", "root": "vsqrt"}
COUNTED_POINTS = 16
PROGRAM = f"""
import sys, numpy as np, cec_native as cec
for word in sys.argv[1:]:
    id, dim = word.split()
    p = cec.problem(id, int(dim), mode="fast")
    p.evaluate(np.random.default_rng(0).uniform(p.lower, p.upper, ({COUNTED_POINTS}, p.dim)))
"""


def kinds_by_address() -> dict[int, str]:
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", LIBRARY])
    return {
        int(address, 16): kind
        for kind, pattern in KINDS.items()
        for address in re.findall(rf"^ *(\w+):\t(?:{pattern})\w*pd ", listing.decode(), re.M)
    }


def read_counts(dump: Path, kinds: dict[int, str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    ours = False
    for line in dump.read_text().splitlines():
        if line.startswith("ob="):
            ours = line.endswith(LIBRARY.name)
        elif ours and line.startswith("0x"):
            address, _, executed = line.split()
            counts[kinds.get(int(address, 16), "other")] += int(executed)
    return counts


def count_instructions(problems: Sequence[cec.Problem]) -> list[Counter[str]]:
    with tempfile.TemporaryDirectory() as folder:
        options = [
            *("--tool=callgrind", "--quiet", f"--callgrind-out-file={folder}/counts"),
            *("--zero-before=cec_evaluate", "--dump-after=cec_evaluate", "--dump-instr=yes"),
            *("--compress-pos=no", "--compress-strings=no"),
        ]
        words = [f"{p.id} {p.dim}" for p in problems]
        command = ["valgrind", *options, sys.executable, "-c", PROGRAM, *words]
        subprocess.run(command, check=True, capture_output=True)
        kinds = kinds_by_address()
        # Every second dump is that of the extension's forwarder, which is also cec_evaluate.
        dumps = [Path(folder, f"counts.{2 * i + 1}") for i in range(len(problems))]
        return [read_counts(dump, kinds) for dump in dumps]


def nanoseconds_an_instruction() -> dict[str, float]:
    library = compile_library("arithmetic.c", "-mavx2")
    jobs = {kind: getattr(library, kind) for kind in KINDS}
    for job in jobs.values():
        job.argtypes = [ctypes.c_long]
    return {kind: seconds * 1e9 / 1200 for kind, seconds in seconds_each(jobs).items()}


def measure(p: cec.Problem, counts: Counter[str], cost: dict[str, float]) -> tuple[float, ...]:
    """Return one point's operations, its limit, its measured time, and the ratio of those two."""
    busy = {kind: counts[kind] * cost[kind] / COUNTED_POINTS for kind in KINDS}
    limit = max(busy["multiply"], busy["add"], busy["divide"] + busy["root"])
    x = uniform(p, 1000)
    measured = seconds_each({"": calls(p.evaluate, x, p.evaluate(x))})[""] * 1e9 / len(x)
    operations = 4 * sum(counts[kind] for kind in KINDS) / COUNTED_POINTS
    return operations, limit, measured, measured / limit


def main(suites: Sequence[str] | None, each: bool) -> None:
    if not (has_avx2() and shutil.which("valgrind") and shutil.which("objdump")):
        print("\nThe operation counts need AVX2, valgrind and objdump.")
        return
    with mock.patch.dict(os.environ, CEC_NATIVE_CODE_PATH="avx2"):  # Valgrind has no AVX-512.
        chosen = dict(groups(suites))
    problems = [p for group in chosen.values() for p in group]
    counts = dict(zip(problems, count_instructions(problems), strict=True))
    cost, rows = nanoseconds_an_instruction(), []
    for label, group in chosen.items():
        table = {f"  {p.name}": measure(p, counts[p], cost) for p in group}
        means = tuple(map(geometric_mean, zip(*table.values(), strict=True)))
        shown = {label: means, **table} if each else {label: means}
        for name, (operations, *times) in shown.items():
            rows.append([name, f"{operations:.0f}", *(f"{value:.1f}" for value in times)])
    header = ["Suite", "operations", "limit, ns", "measured, ns", "ratio"]
    print_table("Fast mode against its arithmetic, for a point (geometric means)", header, rows)
    print("\nNanoseconds an instruction:", ", ".join(f"{k} {ns:.2f}" for k, ns in cost.items()))
