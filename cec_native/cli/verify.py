"""``cec-native verify``: check this installation, or another implementation, for fidelity."""

import argparse
import sys
import warnings
from contextlib import redirect_stdout

from .._core import shortcut_obstacle
from ..fidelity import Finding, export_probes, verify
from ..fidelity._peers import PEERS, suites_of
from ..problems import problem
from ._arguments import add_json_option, add_mode_and_revision, parse_counts
from ._printing import print_json

DIFFERENCE = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With no option, checks this installation against the shipped reference values. "
        "The exit status is 1 if anything differs or fails."
    )
    parser.add_argument("suite", nargs="?", metavar="SUITE", help="a suite, or one problem")
    other = parser.add_mutually_exclusive_group().add_argument
    other("--library", metavar="FILE", help="a shared library built from the organisers' sources")
    other("--values", metavar="FILE", help="points and values: .mat, .npz, text, or a folder")
    other("--function", metavar="MODULE:NAME", help="takes (id, x) or x; returns f or (f, g, h)")
    other("--peer", choices=list(PEERS), help="another package's implementation")
    other("--export-probes", metavar="FILE", help="write points to evaluate, for --values")
    parser.add_argument(
        "--dims",
        "--dim",
        type=parse_counts,
        metavar="10,30",
        help="the dimensions to check; by default, all",
    )
    add_mode_and_revision(parser)
    parser.add_argument("--data-dir", metavar="DIR", help="the library's data; else our side's")
    add_json_option(parser)


def _record(finding: Finding) -> dict[str, object]:
    record = {**finding._asdict(), "worst": finding.worst and finding.worst._asdict()}
    return record | {"differing": getattr(finding, "differing", 0)}


def execute(args: argparse.Namespace) -> int:
    options = {"dims": args.dims, "revision": args.revision, "data_dir": args.data_dir}
    if args.export_probes is not None:
        if args.suite is None:
            raise ValueError("name the suite or the problem whose probe points to export")
        export_probes(args.export_probes, args.suite, **options)
        return 0
    others = {name: getattr(args, name) for name in ("library", "values", "function", "peer")}
    # What a user's function prints is no part of our output.
    with redirect_stdout(sys.stderr), warnings.catch_warnings():
        if args.values is not None:
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_: print(f"note: {message}", file=sys.stderr)
        result = verify(args.suite, mode=args.mode, **others, **options)
    if args.peer and not args.suite and (rest := suites_of(args.peer)[1:]):
        print(f"note: name a suite to compare {args.peer} on {', '.join(rest)}", file=sys.stderr)
    obstacle = shortcut_obstacle(problem("g01").code_path)
    if args.json:
        findings = [_record(finding) for finding in result.findings]
        verdict = {"passed": result.passed, "counts": result.counts, "remark": result.remark}
        print_json(verdict | {"shortcut": obstacle is None, "findings": findings})
    else:
        if args.mode == "exact" and not any(others.values()):
            state = f"off: {obstacle}" if obstacle else "on"
            print(f"Exact mode's shortcut is {state}.")
        print(result)
    return 0 if result.passed else DIFFERENCE
