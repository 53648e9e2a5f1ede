"""``cec-native report``: an experiment's tables, plots and submission files."""

import argparse
from pathlib import Path

from ..reports import report
from ._arguments import add_parameter_option
from ._reporting import add_output_options, deliver


def _parse_seconds(text: str) -> float | dict[int, float]:
    try:
        if "=" not in text:
            return float(text)
        pairs = (part.split("=") for part in text.split(","))
        return {int(dim): float(seconds) for dim, seconds in pairs}
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not like 0.5 or 10=0.5,30=2") from None


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, metavar="DIR", help="a results folder or file")
    parser.add_argument("--protocol", metavar="P", help="another year that the same runs serve")
    parser.add_argument(
        "--paper-id", metavar="ID", help="starts the submission files' names, in place of the name"
    )
    stated = parser.add_argument_group("what only you know of a recorded program")
    add = stated.add_argument
    add("--t0", type=float, metavar="S", help="the test program's seconds, if the protocol has one")
    for flag, timed in (("--t1", "the evaluations alone"), ("--t2", "the algorithm")):
        add(flag, type=_parse_seconds, metavar="S", help=f"seconds of {timed}: S, or D=S,D=S")
    add_parameter_option(stated, "a parameter's value; may be repeated")
    add_output_options(parser, "where the files go; by default, report/ in the results folder")


def execute(args: argparse.Namespace) -> int:
    source, folder = args.results, args.out
    made = report(
        source,
        protocol=args.protocol,
        paper_id=args.paper_id,
        curves=args.curves,
        x_axis=args.x_axis,
        t0=args.t0,
        t1=args.t1,
        t2=args.t2,
        parameters=dict(args.param),
    )
    if folder is None and args.format is None:
        folder = source / "report" if source.is_dir() else source.with_name(f"{source.stem}-report")
    deliver(made, args.format, folder, args.per_problem)
    return 0
