"""Our time for the real-world problems, beside the organisers' Matlab program and a C++ port."""

import ctypes
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import cec_native as cec

from .c_calls import OUR_LIBRARIES, batch_job, loop_job
from .harness import print_table, seconds_each, uniform

POINTS = 100
Times = dict[str, float]

# It prints each problem's CPU seconds a point. A problem that takes over 10 ms a point loops over
# its points, so two of them say as much as a whole batch.
OCTAVE_SCRIPT = """
global initial_flag
for k = 1:{count}
  file = fopen(sprintf('%d.points', k));
  x = fread(file, [{points}, Inf], 'double');
  fclose(file);
  initial_flag = 0;
  [f, g, h] = cec20_func(x(1, :), k);
  start = cputime;
  [f, g, h] = cec20_func(x(2, :), k);
  if cputime - start > 0.01, x = x(1:2, :); end
  start = cputime;
  calls = 0;
  while cputime - start < 0.05
    [f, g, h] = cec20_func(x, k);
    calls = calls + 1;
  end
  printf('%g\\n', (cputime - start) / calls / rows(x));
end
"""


def seconds_in_octave(program: Path, problems: list[cec.Problem]) -> list[float]:
    """Time the organisers' `cec20_func.m`, which is in the folder `program`, on each problem."""
    octave = shutil.which("octave-cli")
    if not octave:
        raise SystemExit("--matlab needs Octave")
    with tempfile.TemporaryDirectory() as folder:
        # The program's paths have a backslash, which outside Windows is part of a file's name.
        for file in (program / "input data").iterdir():
            shutil.copy(file, Path(folder, f"input data\\{file.name}"))
        for number, p in enumerate(problems, 1):
            uniform(p, POINTS).T.tofile(Path(folder, f"{number}.points"))
        script = OCTAVE_SCRIPT.format(count=len(problems), points=POINTS)
        command = [octave, "--norc", "--no-history", "--path", str(program.resolve())]
        printed = subprocess.check_output([*command, "--eval", script], cwd=folder, text=True)
    return [float(word) for word in printed.split()]


def seconds_in_c(p: cec.Problem, port: ctypes.CDLL | None) -> Times:
    x = uniform(p, POINTS)
    jobs = {
        "Exact": batch_job(OUR_LIBRARIES, p, x, "exact"),
        "Fast": batch_job(OUR_LIBRARIES, p, x, "fast"),
        "Exact, singly": batch_job(OUR_LIBRARIES, p, x, "exact", step=1),
        "C++ port": port and loop_job("call_port", port.cec20_func, p, np.copy(x), 0),
    }
    times = seconds_each(
        {name: job for name, job in jobs.items() if job},
        rounds=15,
        span=0.001,
        clock=time.thread_time,
    )
    return {name: seconds / POINTS for name, seconds in times.items()}


def main(program: Path | None, port: Path | None, each: bool) -> None:
    problems = cec.suite("cec2020-rw")
    library = ctypes.CDLL(str(port.resolve())) if port else None
    times = {p.name: seconds_in_c(p, library) for p in problems}
    if program:
        for row, seconds in zip(times.values(), seconds_in_octave(program, problems), strict=True):
            row["Octave"] = seconds
    columns = list(times[problems[0].name])
    peers = [name for name in columns if name in ("C++ port", "Octave")]
    means = {name: geometric_mean(row[name] for row in times.values()) for name in columns}

    def cells(row: Times) -> list[str]:
        ratios = [f"{row[peer] / row['Exact']:,.1f}" for peer in peers]
        return [*(f"{row[name] * 1e9:,.1f}" for name in columns), *ratios]

    rows = [["Geometric mean", *cells(means)]]
    if each:
        rows += [[f"  {name}", *cells(row)] for name, row in times.items()]
    header = ["", *columns, *(f"{peer} over exact" for peer in peers)]
    print_table(f"Nanoseconds a real-world point, in batches of {POINTS}", header, rows)
    for peer in peers:
        ratio, name = min((row[peer] / row["Exact"], name) for name, row in times.items())
        print(f"\n{peer} over exact is least on {name}: {ratio:.2f}")
    if not peers:
        print("\nGive --matlab or --port to compare with the organisers' program or its C++ port.")
