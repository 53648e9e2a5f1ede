"""``cec-native info``: describe one problem, with its formula, feasible ratio and landscape."""

import argparse
import io
import shutil
import textwrap
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from .._catalogue import Description, entry, parts_text
from .._core import Problem, data_home
from .._formatting import printable
from .._system._atomic_files import atomic_write
from ..competitions import COMPETITIONS, competition, is_user_suite, source_of
from ..errors import DataError
from ..feasibility import feasible_ratio
from ..landscape import plot
from ..problems import ProblemInfo, names_an_object
from ._arguments import (
    add_json_option,
    add_problem_arguments,
    chosen_problem,
    parse_count,
    parse_counts,
)
from ._printing import print_columns, print_json
from .list import description, dimensions, facts

_FORMATS = (".png", ".pdf", ".svg")
_SHOWN_COORDINATES = 30


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers, not {text[:40]!r}") from None


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    add_json_option(parser)
    ratio = parser.add_argument_group("feasible ratio")
    ratio.add_argument(
        "--samples",
        type=parse_count,
        metavar="N",
        help="the points from which the feasible ratio is estimated, or 0 for none (default: 1e6, "
        "and fewer where they are slow)",
    )
    ratio.add_argument(
        "--seed", type=int, default=0, metavar="S", help="the seed of those points (default: 0)"
    )
    picture = parser.add_argument_group("landscape")
    picture.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="FILE",
        help="draw the landscape to a .png, .pdf or .svg file (default: SUITE-PROBLEM-dD.png)",
    )
    picture.add_argument(
        "--variables",
        type=parse_counts,
        metavar="I,J",
        help="the two variables that the plot varies (default: 1,2)",
    )
    picture.add_argument(
        "--through",
        type=_numbers,
        metavar="X1,X2,...",
        help="a point of the slice (default: the best known); write --through=-1,2 after a minus",
    )
    picture.add_argument(
        "--zoom", type=float, metavar="Z", help="magnify the plot around that point"
    )


def execute(args: argparse.Namespace) -> int:
    view = {
        name: getattr(args, name)
        for name in ("variables", "through", "zoom")
        if getattr(args, name) is not None
    }
    if view and args.plot is None:
        raise ValueError(f"--{next(iter(view))} needs --plot")
    if args.plot and Path(args.plot).suffix.lower() not in _FORMATS:
        raise ValueError(f"the plot's name must end in {', '.join(_FORMATS)}, unlike {args.plot!r}")
    info, problem, note = _look_up(args)
    options = {name: getattr(args, name) for name in ("revision", "instance", "data_dir")}
    described = entry(info, args.dim, **options)
    report = facts(info) | described._asdict() | {"note": note}
    report |= _problem_facts(problem) if problem else {"dim": args.dim}
    report["protocol"] = _protocol_facts(info, report["dim"])
    report["later_protocols"] = [
        later.name
        for later in COMPETITIONS.values()
        if later.suite == info.suite != later.name and info.id not in later.protocol.withdrawn
    ]
    report["citation"] = str(competition(info.suite).citation)
    if problem and args.plot is not None:
        report["plot"] = _save_plot(problem, args.plot, view)
    report["feasible_ratio"] = _ratio(problem, args) if problem else None
    if args.json:
        print_json(report)
    else:
        print_columns(_rows(info, report))
        for line in _formula_lines(described):
            print(line)
    return 0


def _look_up(args: argparse.Namespace) -> tuple[ProblemInfo, Problem | None, str | None]:
    """Return the catalogue's entry, and either the problem or the reason why there is none."""
    if names_an_object(args.problem) or is_user_suite(args.problem.partition("/")[0]):
        raise ValueError(
            "info describes the suites' problems; for one of your own, call "
            "cec_native.feasible_ratio or cec_native.landscape.plot"
        )
    source = source_of(args.problem)
    info = source.describe(args.problem)
    particular = args.instance or args.data_dir or args.revision != "current"
    needed = args.plot is not None or args.samples or particular
    if args.dim is None and len(info.dims) > 1 and not needed:
        return info, None, "give --dim for the bounds, the optimum and the feasible ratio"
    try:
        return info, chosen_problem(args, source), None
    except DataError as error:
        # Where something is installed it is damaged, which is not to be passed over.
        if needed or Path(data_home(), info.suite).exists():
            raise
        return info, None, str(error)


def _problem_facts(problem: Problem) -> dict[str, Any]:
    names = ("dim", "n_ineq", "n_eq", "instance", "revision", "lower", "upper", "f_best", "x_best")
    found = {name: getattr(problem, name) for name in names}
    found["official"] = (
        not problem.instance or competition(problem.suite).protocol.runs_are_instances
    )
    found["initial_solution"] = getattr(problem, "initial_solution", None)
    best = problem.x_best
    found["x_best_violation"] = None if best is None else problem.evaluate(best).violation
    return found


def _protocol_facts(info: ProblemInfo, dim: Any) -> dict[str, Any] | None:
    rules = competition(info.suite).protocol
    dims = [d for d in info.dims if rules.includes(info.id, d) and dim in (None, d)]
    if not dims:
        return None
    return {
        "runs": rules.runs,
        "dims": dims,
        "budgets": [rules.budget(d) for d in dims],
        "budget_is_official": rules.budget_is_official,
    }


def _ratio(problem: Problem, args: argparse.Namespace) -> dict[str, Any] | None:
    samples = args.samples
    if samples is None:
        if not problem.n_ineq + problem.n_eq:
            return None
        large = problem.dim > 30 or problem.dim * (problem.n_ineq + problem.n_eq) > 600
        reasons_to_save = [source_of(problem.id).slow, large, problem.dim > 100]
        samples = 10 ** (6 - reasons_to_save.count(True))
    return feasible_ratio(problem, samples, seed=args.seed)._asdict() if samples else None


def _save_plot(problem: Problem, name: str, view: dict[str, Any]) -> str:
    instance = f"-i{problem.instance}" if problem.instance else ""
    path = Path(name or f"{problem.id.replace('/', '-')}-d{problem.dim}{instance}.png")
    picture = io.BytesIO()
    plot(problem, **view).savefig(picture, format=path.suffix[1:].lower())
    atomic_write(path, picture.getvalue())
    return str(path)


def _rows(info: ProblemInfo, report: dict[str, Any]) -> list[tuple[str, str]]:
    created = "lower" in report
    counts = f"{report['n_ineq']} g <= 0, {report['n_eq']} h = 0"
    if not created and competition(info.suite).counts_vary:
        counts += f" at D = {info.dims[0]}"
    only_bounds = "bounds only" if info.bounded else "none"
    rows = [
        ("problem", info.id),
        ("description", description(info, report["summary"])),
        ("dimensions", dimensions(info)),
        ("constraints", counts if report["n_ineq"] + report["n_eq"] else only_bounds),
        ("rounded", ", ".join(f"x{index + 1}" for index in info.rounded)),
        ("properties", ", ".join(report["properties"])),
        *_component_rows(report["components"]),
    ]
    if created:
        rows += _problem_rows(info, report)
    withdrawn = info.id in competition(info.suite).protocol.withdrawn
    text = "leaves it out; it runs if named" if withdrawn else _protocol_text(report["protocol"])
    rows += [("protocol", text), ("later protocols", ", ".join(report["later_protocols"]))]
    if report["feasible_ratio"]:
        rows.append(("feasible ratio", _ratio_text(report["feasible_ratio"])))
    rows += [(key, printable(report.get(key) or "")) for key in ("citation", "plot", "note")]
    return [(label, text) for label, text in rows if text]


def _component_rows(components: list[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    for number, component in enumerate(components, 1):
        text = parts_text(component)
        if len(components) > 1:
            numbers = ", ".join(f"{key} {component[key]:g}" for key in ("sigma", "lambda", "bias"))
            yield f"component {number}", f"{text} ({numbers})"
        elif len(component["parts"]) > 1:
            yield "shares", text


def _formula_lines(described: Description) -> Iterator[str]:
    width = max(40, shutil.get_terminal_size().columns)
    at = f" at D = {described.formula_dim}" if described.formula_dim else ""
    symbols = f" ({described.symbols})" if described.symbols else ""
    blocks = {
        f"The formula{at}{symbols}:": described.formula,
        "Its functions (n is the length of the first argument):": described.functions,
    }
    for heading, equations in blocks.items():
        if equations:
            yield f"\n{heading}"
        for equation in equations:
            yield from textwrap.wrap(
                equation,
                width,
                initial_indent=" " * 2,
                subsequent_indent=" " * 6,
                break_long_words=False,
                break_on_hyphens=False,
            )
    for paragraph in filter(None, (described.legend, described.remark)):
        yield "\n" + textwrap.fill(paragraph, width, break_on_hyphens=False)


def _problem_rows(info: ProblemInfo, report: dict[str, Any]) -> list[tuple[str, str]]:
    shown = [f"D = {report['dim']}"] if len(info.dims) > 1 or info.dim_range else []
    if report["instance"]:
        status = "" if report["official"] else " (unofficial)"
        shown.append(f"instance {report['instance']}{status}")
    if report["revision"] != "current":
        shown.append(f"{report['revision']} revision")
    # An optimum often lies on a constraint, and fewer digits could put it on the wrong side.
    style = "" if report["n_ineq"] + report["n_eq"] else ".10g"
    point = _point_text(report["x_best"], style)
    if report["x_best_violation"]:
        point += f" (mean violation {report['x_best_violation']:.2g})"
    return [
        ("shown for", ", ".join(shown)),
        (
            "bounds" if info.bounded else "starting range",
            bounds_text(report["lower"], report["upper"]),
        ),
        ("best known f", "none" if report["f_best"] is None else f"{report['f_best']:.15g}"),
        ("best known x", point),
        ("feasible start", _point_text(report["initial_solution"], style)),
    ]


def bounds_text(lower: Any, upper: Any) -> str:
    parts, first = [], 1
    for (low, high), alike in groupby(zip(lower, upper, strict=True)):
        last = first + len(list(alike)) - 1
        names = f"x{first}" if last == first else f"x{first}..x{last}"
        parts.append(f"{names} in [{low:.12g}, {high:.12g}]")
        first = last + 1
    return ", ".join(parts)


def _point_text(x: Any, style: str) -> str:
    if x is None:
        return ""
    text = " ".join(f"{value:{style}}".removesuffix(".0") for value in x[:_SHOWN_COORDINATES])
    return text if len(x) <= _SHOWN_COORDINATES else f"{text} ... (--json has all)"


def _protocol_text(rules: dict[str, Any] | None) -> str:
    if rules is None:
        return "has no runs at this dimension"
    if None in rules["budgets"]:
        return f"{rules['runs']} runs; it has no budget, so you must give one"
    budgets = " / ".join(f"{budget:,}" for budget in rules["budgets"])
    text = f"{rules['runs']} runs of {budgets} evaluations"
    if len(rules["dims"]) > 1:
        text += f" at D = {' / '.join(map(str, rules['dims']))}"
    return text if rules["budget_is_official"] else f"{text} (a default; no budget is official)"


def _ratio_text(estimate: dict[str, Any]) -> str:
    decimals = max(2, len(str(estimate["samples"])) - 3)  # These show the share of one point.
    ratio, low, high = (f"{estimate[key]:.{decimals}%}" for key in ("ratio", "low", "high"))
    return (
        f"{ratio} ({estimate['feasible']:,} of {estimate['samples']:,} points; "
        f"{estimate['confidence']:.0%} interval {low} to {high})"
    )
