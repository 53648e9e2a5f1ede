"""``cec-native data``: install the CEC 2017 numbers, or show what is installed."""

import argparse

from .._formatting import listed
from ..data import DataStatus, install, status
from ..data._organisers_files import SUITE
from ._arguments import add_json_option
from ._printing import print_columns, print_json


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(
        dest="action", required=True, metavar="{install,status}", help="what to do"
    )
    action = actions.add_parser("install", help="check a suite's numbers and store them")
    action.add_argument("suite", metavar="SUITE", help=f"the suite; only {SUITE} needs installing")
    action.add_argument(
        "source",
        nargs="?",
        metavar="ZIP_OR_FOLDER",
        help="the organisers' archive or its folder inputData; by default it is downloaded",
    )
    add_json_option(action)
    add_json_option(actions.add_parser("status", help="show and check each suite's numbers"))


def _record(status: DataStatus) -> dict[str, object]:
    return {**status._asdict(), "folder": status.folder and str(status.folder)}


def _detail(status: DataStatus) -> str:
    remedy = f"run: cec-native data install {status.suite}"
    if status.state == "damaged":
        return f"{listed(status.damaged, 3)} in {status.folder}; {remedy}"
    return remedy if status.state == "not installed" else str(status.folder or "")


def execute(args: argparse.Namespace) -> int:
    if args.action == "install":
        folder = install(args.suite, args.source)
        statuses = [DataStatus(folder.name, "installed", folder)]
    else:
        statuses = status()
    if args.json:
        print_json([_record(found) for found in statuses])
    else:
        print_columns((found.suite, found.state, _detail(found)) for found in statuses)
    return 0
