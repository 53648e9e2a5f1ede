"""``cec-native merge``: one results folder from shards or parts."""

import argparse

from ..experiment._progress import warn
from ..results import merge
from ._arguments import add_json_option
from ._experiments import add_allow_changed_option, summarise


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parts", nargs="+", metavar="PART", help="a results folder or file")
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the whole")
    add_allow_changed_option(parser)
    add_json_option(parser)


def execute(args: argparse.Namespace) -> int:
    results = merge(args.parts, args.out, allow_changed=args.allow_changed)
    for warning in results.warnings:
        warn(warning)
    advice = "Merge the remaining parts into it, or make the rest with cec-native run."
    summarise(results, args, [] if results.complete else [advice])
    return 0
