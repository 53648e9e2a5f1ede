"""``cec-native run``. The exit status is 1 if a run failed."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from .._system import flush_c_streams
from ..experiment import benchmark, study
from ..results import Results
from ._arguments import (
    add_json_option,
    add_parameter_option,
    add_problem_options,
    parse_count,
    parse_counts,
    parse_grid,
)
from ._experiments import add_allow_changed_option, summarise, summarise_study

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
    add(
        "problems",
        nargs="+",
        metavar="SUITE_OR_PROBLEM",
        help="as cec-native list names them, or your own as FILE.py:NAME",
    )
    add(
        "--algorithm",
        required=True,
        action="append",
        metavar="NAME",
        help="a built-in name such as lshade, or your own function as FILE.py:NAME, MODULE:NAME "
        "or LIB.so:NAME; repeat it for a study, which has a subfolder for each",
    )
    add(
        "--out", required=True, metavar="DIR", help="the results folder, to start, resume or extend"
    )
    add("--name", action="append", help="what reports call the algorithm; one for each --algorithm")
    add_parameter_option(parser, "a parameter of the algorithm; may be repeated")
    add(
        "--grid",
        type=parse_grid,
        action="append",
        default=[],
        metavar="NAME=A,B",
        help="the values of a parameter, for a study of every combination; may be repeated",
    )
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


def _without_repeats(what: str, pairs: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _ in pairs]
    if len(set(names)) < len(names):
        raise ValueError(f"the {what} {max(names, key=names.count)!r} is given twice")
    return dict(pairs)


def _is_study(args: argparse.Namespace) -> bool:
    return len(args.algorithm) > 1 or bool(args.grid)


def _run(args: argparse.Namespace) -> list[Results]:
    passed_on = (
        "out protocol dims runs budget seed mode revision instance data_dir noise box jobs "
        "scheduler complexity shard timeout allow_changed overwrite"
    )
    options = {name: getattr(args, name) for name in passed_on.split()}
    options |= {"parameters": _without_repeats("parameter", args.param), "progress": not args.quiet}
    try:
        if not _is_study(args):
            name = args.name[-1] if args.name else None
            return [benchmark(args.algorithm[0], args.problems, name=name, **options)]
        algorithms = args.algorithm
        if args.name:
            if len(args.name) != len(algorithms):
                raise ValueError("give one --name for each --algorithm, or none")
            algorithms = _without_repeats("name", list(zip(args.name, algorithms, strict=True)))
        grid = _without_repeats("grid of", args.grid)
        return list(study(algorithms, args.problems, grid=grid, **options).values())
    except TypeError as error:
        raise ValueError(str(error)) from error
    except KeyboardInterrupt:
        command = "the command without --overwrite" if args.overwrite else "the same command"
        print(f"Finished runs are kept, and {command} resumes.", file=sys.stderr)
        raise


def _counts(results: Results) -> dict[str, int]:
    return {"made": len(results.runs) - results.reused, "reused": results.reused}


def execute(args: argparse.Namespace) -> int:
    with _output_to_stderr() if args.json else contextlib.nullcontext():
        variants = _run(args)
    has_failures = any(results.failures for results in variants)
    remarks = []
    if has_failures:
        remarks.append("The same command tries the failed runs again.")
    elif args.shard and not all(results.complete for results in variants):
        share = "{}/{}".format(*args.shard)
        remarks.append(f"Shard {share} is finished. Join the shards with cec-native merge.")
    if _is_study(args):
        summarise_study(variants, args, remarks, _counts)
    else:
        summarise(variants[0], args, remarks, **_counts(variants[0]))
    return RUNS_FAILED if has_failures else 0
