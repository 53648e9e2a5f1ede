"""``cec-native run``. The exit status is 1 if a run failed."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator

from .._system import flush_c_streams
from ..experiment import benchmark
from ..results import Results
from ._arguments import (
    add_json_option,
    add_parameter_option,
    add_problem_options,
    parse_count,
    parse_counts,
)
from ._experiments import add_allow_changed_option, summarise

RUNS_FAILED = 1


def _budget(text: str) -> int | str:
    """`benchmark` reads a formula, since only it knows the dimensions."""
    with contextlib.suppress(argparse.ArgumentTypeError):
        return parse_count(text)
    return text


def _shard(text: str) -> tuple[int, int]:
    share, slash, shares = text.partition("/")
    if not slash:
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not K/N, such as 1/8")
    return parse_count(share), parse_count(shares)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("problems", nargs="+", metavar="SUITE_OR_PROBLEM", help="as cec-native list names them")
    add(
        "--algorithm",
        required=True,
        metavar="NAME",
        help="a built-in name such as lshade, or your own function as FILE.py:NAME, MODULE:NAME "
        "or LIB.so:NAME",
    )
    add(
        "--out", required=True, metavar="DIR", help="the results folder, to start, resume or extend"
    )
    add("--name", help="what reports call the algorithm")
    add_parameter_option(parser, "a parameter of the algorithm; may be repeated")
    add_allow_changed_option(parser)
    add(
        "--overwrite",
        action="store_true",
        help="start the folder afresh; its old results stay until the first new run is stored",
    )
    add_json_option(parser)
    add("--quiet", action="store_true", help="show no progress")

    add = parser.add_argument_group("the protocol (official by default)").add_argument
    add("--protocol", metavar="P", help="a later competition on the suite, such as cec2026")
    add("--dims", type=parse_counts, metavar="D,D", help="the dimensions, such as 10,30")
    add("--runs", type=parse_count, metavar="N", help="runs of each problem")
    add(
        "--budget",
        type=_budget,
        metavar="N",
        help="evaluations of each run: a number, or a formula in the dimension such as '10000*D'",
    )
    add(
        "--seed", type=parse_count, default=0, metavar="S", help="the seed of all runs (default: 0)"
    )
    add(
        "--box",
        choices=["relaxable", "unrelaxable", "none"],
        help="a point outside the box is evaluated but never the best (relaxable, the default), "
        "has NaN values (unrelaxable), or is like any other (none)",
    )
    add(
        "--complexity",
        action=argparse.BooleanOptionalAction,
        help="time T0, T1 and T2; by default, if that adds at most a tenth to the experiment",
    )

    add_problem_options(parser.add_argument_group("the problems"))

    add = parser.add_argument_group("where to run").add_argument
    add(
        "--jobs", type=int, default=1, metavar="N", help="worker processes; -1 is one for each core"
    )
    add("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://HOST:8786")
    add("--shard", type=_shard, metavar="K/N", help="make only share K of N; merge joins them")
    add("--timeout", type=float, metavar="SECONDS", help="a run that takes longer fails")


@contextlib.contextmanager
def _output_to_stderr() -> Iterator[None]:
    """Keep what an algorithm prints, from C or from a worker too, out of the JSON."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        flush_c_streams()
        os.dup2(saved, 1)
        os.close(saved)


def _run(args: argparse.Namespace) -> Results:
    parameters = dict(args.param)
    if len(parameters) < len(args.param):
        names = [name for name, _ in args.param]
        raise ValueError(f"the parameter {max(names, key=names.count)!r} is given twice")
    passed_on = (
        "out name protocol dims runs budget seed mode revision instance data_dir box jobs "
        "scheduler complexity shard timeout allow_changed overwrite"
    )
    options = {name: getattr(args, name) for name in passed_on.split()}
    try:
        return benchmark(
            args.algorithm, args.problems, parameters=parameters, progress=not args.quiet, **options
        )
    except TypeError as error:
        raise ValueError(str(error)) from error
    except KeyboardInterrupt:
        command = "the command without --overwrite" if args.overwrite else "the same command"
        print(f"Finished runs are kept, and {command} resumes.", file=sys.stderr)
        raise


def execute(args: argparse.Namespace) -> int:
    with _output_to_stderr() if args.json else contextlib.nullcontext():
        results = _run(args)
    remarks = []
    if results.failures:
        remarks.append("The same command tries the failed runs again.")
    elif args.shard and not results.complete:
        share = "{}/{}".format(*args.shard)
        remarks.append(f"Shard {share} is finished. Join the shards with cec-native merge.")
    made = len(results.runs) - results.reused
    summarise(results, args, remarks, made=made, reused=results.reused)
    return RUNS_FAILED if results.failures else 0
