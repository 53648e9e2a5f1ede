"""``cec-native eval``: read points, and print their f, g and h."""

import argparse
import sys

import numpy as np

from .._formatting import plural
from ..textfiles import read_table
from ._arguments import add_json_option, add_problem_arguments, chosen_problem
from ._printing import print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Prints a line for each point: f, then every g, then every h, to the last bit."
    add_problem_arguments(parser)
    # With nargs="?", argparse before Python 3.12 refuses a file that follows an option.
    parser.add_argument(
        "file", default="-", metavar="[FILE]", help="a point a row; standard input by default"
    ).required = False
    add_json_option(parser)


def execute(args: argparse.Namespace) -> int:
    problem = chosen_problem(args)
    notes: list[str] = []
    if args.file != "-":
        points = read_table(args.file, columns=problem.dim, notes=notes)
    elif sys.stdin is None:
        raise OSError("standard input is closed; name a file of points")
    else:
        if sys.stdin.isatty():
            print(f"Type {problem.dim} numbers a line, then Ctrl-D.", file=sys.stderr)
        points = read_table(
            sys.stdin.buffer, name="standard input", columns=problem.dim, notes=notes
        )
    for note in notes:
        found = f"{plural(len(points), 'point')} of {problem.dim} numbers"
        print(f"note: the table is {note}, which gives {found}", file=sys.stderr)
    values = problem.evaluate(points)
    if args.json:
        verdicts = {"violation": values.violation, "feasible": values.feasible}
        print_json({"problem": problem.id, "dim": problem.dim, **values._asdict(), **verdicts})
    else:
        rows = np.column_stack(values)
        sys.stdout.writelines(" ".join(map(repr, row.tolist())) + "\n" for row in rows)
    return 0
