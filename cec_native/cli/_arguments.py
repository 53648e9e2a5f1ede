"""The options that several commands share, and the parsers of their values."""

import argparse
import ast
import re
from contextlib import suppress
from typing import Any

from .._core import MODES, REVISIONS, Problem
from .._problem_source import ProblemOptions, ProblemSource
from ..problems import names_an_object

_WORDS = {"true": True, "false": False, "none": None, "null": None}


def parse_count(text: str) -> int:
    """Read a whole number, which may be written as 5e5."""
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        if float(text).is_integer():
            return int(float(text))
    raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a whole number")


def parse_counts(text: str) -> list[int]:
    """Read whole numbers that are separated by commas."""
    return [parse_count(part) for part in text.split(",")]


def _parse_value(text: str) -> Any:
    """Read a Python literal, or else text."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    with suppress(ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return ast.literal_eval(text)
    with suppress(ValueError):
        return float(text)  # This reads inf and nan.
    return text


def _parse_parameter(text: str) -> tuple[str, Any]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not name or not equals:
        raise argparse.ArgumentTypeError(f"{text[:80]!r} is not NAME=VALUE")
    return name, _parse_value(value)


def parse_grid(text: str) -> tuple[str, list[Any]]:
    """Read NAME=A,B. A comma between brackets or quotes is part of its value.

    >>> parse_grid("shape=(1, 2),'a,b',none,best/1")
    ('shape', [(1, 2), 'a,b', None, 'best/1'])
    """
    name, _, rest = (part.strip() for part in text.partition("="))
    values, depth = [""], 0
    for token in re.findall(r"""'[^']*'|"[^"]*"|.""", rest, re.DOTALL):
        if token in ("(", "[", "{"):
            depth += 1
        elif token in (")", "]", "}"):
            depth -= 1
        if token == "," and not depth:
            values.append("")
        else:
            values[-1] += token
    if not name or depth or not all(map(str.strip, values)):
        raise argparse.ArgumentTypeError(f"{text[:80]!r} is not NAME=A,B, such as scale=0.5,0.9")
    return name, [_parse_value(value.strip()) for value in values]


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_parameter_option(parser: argparse._ActionsContainer, help: str) -> None:
    parser.add_argument(
        "--param",
        type=_parse_parameter,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=help,
    )


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", metavar="PROBLEM", help="an id that cec-native list shows, such as g01"
    )
    parser.add_argument("--dim", type=int, metavar="D", help="the dimension")
    add_problem_options(parser)


def add_mode_and_revision(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--mode",
        choices=MODES,
        default="exact",
        help="the organisers' values bit for bit (exact, the default), or within 1e-9 of them",
    )
    parser.add_argument(
        "--revision",
        choices=REVISIONS,
        default="current",
        help="the organisers' current program (the default), the one that CEC 2020's entries used "
        "(competition), or the first of CEC 2017 constrained (original)",
    )


def add_problem_options(parser: argparse._ActionsContainer) -> None:
    add_mode_and_revision(parser)
    parser.add_argument(
        "--instance",
        type=parse_count,
        default=0,
        metavar="N",
        help="0 is the official problem; 1, 2, ... have other shifts and rotations",
    )
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        help="read the shifts and matrices from this folder of the organisers' files",
    )
    parser.add_argument(
        "--no-noise",
        action="store_false",
        dest="noise",
        help="turn off the noise of CEC 2005's F4, F17, F24 and F25",
    )


def chosen_problem(
    args: argparse.Namespace, source: type[ProblemSource] = ProblemSource
) -> Problem:
    """Create the problem that the arguments of `add_problem_arguments` name."""
    options = ProblemOptions(args.mode, args.revision, args.instance, args.data_dir, args.noise)
    if names_an_object(args.problem):
        if args.dim is not None or options != ProblemOptions():
            raise ValueError("a problem from a file keeps its own dimension and options")
        from ..algorithms._loading import load_problems  # Most commands start sooner without it.

        problem, *others = load_problems(args.problem)
        if others:
            raise ValueError(f"{args.problem!r} is a list; name one problem")
        return problem
    return source.create(args.problem, args.dim, options)
