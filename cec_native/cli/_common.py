"""Options and output that several commands share."""

import argparse
import json
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from .._core import REVISIONS, Problem
from .._problem_source import ProblemOptions, ProblemSource


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", metavar="PROBLEM", help="an id that cec-native list shows, such as g01"
    )
    parser.add_argument("--dim", type=int, metavar="D", help="the dimension")
    add_problem_options(parser)


def add_problem_options(
    parser: argparse._ActionsContainer, whole_number: Callable[[str], int] = int
) -> None:
    parser.add_argument(
        "--mode",
        choices=["exact", "fast"],
        default="exact",
        help="the organisers' values bit for bit (exact, the default), or within 1e-9 of them",
    )
    parser.add_argument(
        "--revision",
        choices=REVISIONS,
        default="current",
        help="the organisers' current program (the default), the one that CEC 2020's entries used "
        "(competition), or the first of CEC 2017 constrained (original)",
    )
    parser.add_argument(
        "--instance",
        type=whole_number,
        default=0,
        metavar="N",
        help="0 is the official problem; 1, 2, ... have other shifts and rotations",
    )
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        help="read the shifts and matrices from this folder of the organisers' files",
    )


def chosen_problem(
    args: argparse.Namespace, source: type[ProblemSource] = ProblemSource
) -> Problem:
    options = ProblemOptions(args.mode, args.revision, args.instance, args.data_dir)
    return source.create(args.problem, args.dim, options)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def print_json(value: Any) -> None:
    """Print strict JSON, in which NaN and the infinities become null."""
    print(json.dumps(_plain(value), indent=2, allow_nan=False))


def print_columns(rows: Iterable[Sequence[object]]) -> None:
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
