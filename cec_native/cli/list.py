"""``cec-native list``: print a line for each problem."""

import argparse

from .._catalogue import entry
from ..competitions import SUITES, competition, source_of
from ..problems import ProblemInfo
from ._arguments import add_json_option
from ._printing import print_columns, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "suite",
        metavar="SUITE",
        nargs="?",
        help=f"one of {', '.join(SUITES)} (default: every built-in problem)",
    )
    add_json_option(parser)


def dimensions(info: ProblemInfo) -> str:
    official = ", ".join(map(str, info.dims))
    if info.dim_range is None:
        return official
    least, most = info.dim_range
    return f"{official} (or {least} to {most})"


def facts(info: ProblemInfo) -> dict[str, object]:
    found = {"id": info.id, "suite": info.suite, "name": info.name, **info._asdict()}
    found |= {"rounded": info.rounded, "noisy": info.noisy, "bounded": info.bounded}
    numbers = competition(info.suite).renumbered
    return found | ({"renumbered": numbers.get(info.id)} if numbers else {})


def description(info: ProblemInfo, summary: str) -> str:
    if not (numbers := competition(info.suite).renumbered):
        return summary
    other = f"renumbered F{numbers[info.id]}" if info.id in numbers else "withdrawn"
    return f"{summary} ({other})"


def execute(args: argparse.Namespace) -> int:
    entries = source_of(args.suite or "").catalog(args.suite)
    if args.json:
        print_json([facts(info) | {"summary": entry(info).summary} for info in entries])
    else:
        rows = [
            (e.id, dimensions(e), e.n_ineq, e.n_eq, description(e, entry(e).summary))
            for e in entries
        ]
        print_columns([("problem", "dimensions", "g", "h", "description"), *rows])
    return 0
