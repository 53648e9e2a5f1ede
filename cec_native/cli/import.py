"""``cec-native import``: read other people's results, and say how they were read."""

import argparse
import sys

from .._formatting import printable
from ..importers import import_results
from ..importers._options import NUMBERINGS

_OPTIONS = {
    "suite": "the suite; needed unless the source states it, or its files fit only one",
    "pattern": "the files' names, as in '{name}_{dim}_{problem}_*.txt'",
    "columns": "the columns' roles by label, as in milestone=checkpoint,seed=ignore, or in order "
    "where there is no header, as in best,worst,median,mean,std",
    "name": "what to call the algorithm; of several, the one to take",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", help="a folder, a zip, a text file or a workbook"
    )
    for name, text in _OPTIONS.items():
        parser.add_argument(f"--{name}", metavar=name[0].upper(), help=text)
    parser.add_argument(
        "--numbering", choices=NUMBERINGS, help="for a suite that has two numberings"
    )
    parser.add_argument(
        "--optima", choices=NUMBERINGS, help="subtract these optima from function values"
    )
    parser.add_argument(
        "--out", metavar="PATH", help="write a CSV file in the plain layout, for compare"
    )


def execute(args: argparse.Namespace) -> int:
    options = {name: getattr(args, name) or None for name in (*_OPTIONS, "numbering", "optima")}
    imported = import_results(args.source, **options)
    print(*imported.account, sep="\n")
    if imported.left_out:
        print("Left out:", *map(printable, imported.left_out), sep="\n  ")
    for warning in imported.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    if args.out:
        imported.save(args.out)
        print(f"Wrote {printable(args.out)}")
    return 0
