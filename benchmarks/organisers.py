"""Our time for a point beside that of the organisers' C code, or of an earlier build."""

import ctypes
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import geometric_mean

import cec_native as cec
from cec_native._datamodel._records import Floats
from cec_native.reference import Library

from .c_calls import OUR_LIBRARIES, batch_job, drop_in_job, entry_point_job
from .cec2005 import Builds
from .harness import Job, groups, print_table, seconds_each

POINTS = 1000
CASES = ("Exact, batch", "Exact, drop-in", "Fast, batch", "Fast, drop-in")
Times = dict[str, float]
Points = Callable[[cec.Problem, int], Floats]
Rival = Library | Builds | Path
"""A rival that is a folder holds an earlier build of ours."""


def our_jobs(folder: Path, p: cec.Problem, x: Floats) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    for mode in ("Exact", "Fast"):
        batch = batch_job(folder, p, x, mode.lower())
        if batch and (drop_in := drop_in_job(folder, p, x, mode.lower())):
            jobs |= {f"{mode}, batch": batch, f"{mode}, drop-in": drop_in}
    return jobs


def nanoseconds(p: cec.Problem, x: Floats, rival: Rival | None) -> tuple[Times, Times]:
    """Time us and the rival in each case."""
    theirs = our_jobs(rival, p, x) if isinstance(rival, Path) else {}
    if isinstance(rival, Library):
        rival.problem(p.id, p.dim)(x[0])  # This makes it read its data.
        library = ctypes.CDLL(str(rival.path))
        theirs["batch"] = entry_point_job(library, p, x, len(x))
        theirs["drop-in"] = entry_point_job(library, p, x, 1)
    if isinstance(rival, Builds):
        theirs["batch"] = theirs["drop-in"] = rival.job(p, x)
    jobs = our_jobs(OUR_LIBRARIES, p, x) | {f"their {name}": job for name, job in theirs.items()}
    times = {name: seconds * 1e9 / len(x) for name, seconds in seconds_each(jobs).items()}
    names = {case: case if case in theirs else case.partition(", ")[2] for case in CASES}
    return (
        {case: times[case] for case in CASES},
        {case: times[f"their {name}"] for case, name in names.items() if theirs},
    )


def mean(rows: Sequence[Times]) -> Times:
    return {name: geometric_mean(row[name] for row in rows) for name in rows[0]}


def cells(times: Times, digits: int) -> list[str]:
    return [f"{times[case]:,.{digits}f}" for case in CASES]


def print_times(suites: Sequence[str] | None, points: Points, each: bool) -> None:
    rows = []
    for label, problems in groups(suites):
        times = {p.name: nanoseconds(p, points(p, POINTS), None)[0] for p in problems}
        rows.append([label, *cells(mean(list(times.values())), 0)])
        if each:
            rows += [[f"  {name}", *cells(row, 0)] for name, row in times.items()]
    print_table("Nanoseconds a point (geometric means)", ["Suite", *CASES], rows)


def ratios_to(rival: Rival, problems: Sequence[cec.Problem], points: Points) -> dict[str, Times]:
    """Return the rival's times over ours, for each problem that it has."""
    ratios = {}
    for p in problems:
        ours, theirs = nanoseconds(p, points(p, POINTS), rival)
        if theirs:
            ratios[p.name] = {case: theirs[case] / ours[case] for case in CASES}
    return ratios


def compare(
    title: str,
    rivals: Sequence[Rival],
    suites: Sequence[str] | None,
    points: Points,
    each: bool,
) -> dict[str, list[Times]]:
    """Print the rivals' times over ours, and return those ratios by suite and dimension."""
    rows, compared = [], {}
    for suite_label, problems in groups(suites):
        able = [r for r in rivals if isinstance(r, Path) or problems[0].id in r.ids]
        for number, rival in enumerate(able):
            label = suite_label
            if number and isinstance(rival, Library):
                label += f" ({rival.path.stem})"
            ratios = ratios_to(rival, problems, points)
            if not ratios:
                continue
            compared[label] = list(ratios.values())
            least, worst = min((row["Exact, drop-in"], name) for name, row in ratios.items())
            rows.append([label, *cells(mean(compared[label]), 2), f"{least:.2f} ({worst})"])
            if each:
                rows += [[f"  {name}", *cells(row, 2), ""] for name, row in ratios.items()]
    # Each suite counts once, whatever its numbers of problems and dimensions.
    by_suite = []
    for year in (2010, 2017, 2020):
        labels = (f"CEC {year}, D = {dim}" for dim in range(31))
        by_suite.append([mean(compared[label]) for label in labels if label in compared])
    if all(by_suite):
        overall = mean([mean(dims) for dims in by_suite])
        rows.append(["2010, 2017 and 2020, D ≤ 30", *cells(overall, 2), ""])
    print_table(f"{title} (geometric means)", ["Suite", *CASES, "Least exact drop-in"], rows)
    return compared


def draw(compared: dict[str, list[Times]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 5.8), layout="constrained")
    axes = figure.subplots(1, len(CASES), sharey=True, sharex=True)
    for axis, case in zip(axes, CASES, strict=True):
        for place, rows in enumerate(compared.values()):
            values = [row[case] for row in rows]
            axis.plot(values, [place] * len(values), "|", color="#8fb3d9", label="a problem")
            axis.plot(geometric_mean(values), place, "o", color="#12406e", label="geometric mean")
        axis.axvline(1, color="0.3", linewidth=0.8)
        axis.set(title=case, xscale="log")
        axis.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
        axis.minorticks_off()
        axis.grid(axis="x", color="0.92")
        axis.spines[["top", "right"]].set_visible(False)
    axes[0].set_yticks(range(len(compared)), list(compared))
    axes[0].invert_yaxis()
    figure.supxlabel("Times faster than the organisers' C code", fontsize="medium")
    figure.legend(handles=axes[0].lines[:2], loc="outside lower right", ncols=2, frameon=False)
    figure.savefig(path, dpi=110)
