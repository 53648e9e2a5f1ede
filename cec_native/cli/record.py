"""``cec-native record`` stores a program's runs, and keeps its output and exit status."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path

from ..experiment._progress import warn
from ..recording import record
from ._arguments import parse_count
from ._experiments import summarise


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s --out DIR [options] -- COMMAND..."
    add = parser.add_argument
    add("--out", required=True, metavar="DIR", help="the results folder, to start or to add to")
    add("--protocol", metavar="P", help="a later competition on the suite, such as cec2026")
    add("--name", help="what reports call the algorithm; by default, the program's name")
    add("--budget", type=parse_count, metavar="N", help="a run's, if it is not the protocol's")
    add(
        "--box",
        choices=["relaxable", "none"],
        help="a point outside the box is never the best (default), or is like any",
    )
    add(
        "command",
        nargs=argparse.REMAINDER,
        metavar="COMMAND",
        help="a program that uses the drop-in library or the MEX functions, with its arguments",
    )
    parser.set_defaults(json=False)


def execute(args: argparse.Namespace) -> int:
    command = args.command[1:] if args.command[:1] == ["--"] else args.command
    if not command:
        raise ValueError("name the command to record, as in: record --out DIR -- ./my_optimiser")
    if not args.out:
        raise ValueError("--out is empty; name a folder")
    options = {name: getattr(args, name) for name in ("name", "protocol", "budget", "box")}
    status, results, added, warnings = record(command, Path(args.out), **options)
    for warning in [*warnings, *(results.warnings if results else ())]:
        warn(str(warning))
    if results:
        with redirect_stdout(sys.stderr):
            summarise(results, args, [], recorded=added)
    return status
