"""What the commands that write a results folder share."""

import argparse
from collections.abc import Sequence

from .._system import command_line
from ..results import Results
from ._printing import print_json


def add_allow_changed_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--allow-changed",
        action="store_true",
        help="keep runs that were made before the algorithm was changed; reports will say so",
    )


def summarise(
    results: Results, args: argparse.Namespace, remarks: Sequence[str], **counts: int
) -> None:
    if args.json:
        print_json(
            {
                "algorithm": results.name,
                "out": args.out,
                "planned": results.planned,
                "finished": len(results.runs),
                **counts,
                "failures": [failure._asdict() for failure in results.failures],
                "departures": results.departures,
                "warnings": results.warnings,
                "runs": results.records(),
            }
        )
        return
    folder = command_line([args.out]) if args.out.isprintable() else ascii(args.out)
    line = f"{results.name}: {len(results.runs):,} of {results.planned:,} runs are in {folder}"
    tally = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    print(f"{line} ({tally})" if tally else line)
    for departure in results.departures:
        print(f"  {departure}")
    for remark in remarks:
        print(remark)
    if results.runs:
        print(f"For the tables and plots: cec-native report {folder}")
