"""The ``cec-native`` command.

Each subcommand is a module with ``configure(parser)`` and ``execute(args)``, which returns the
exit status. Only the chosen one is imported.
"""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn, cast

from .._core import version
from .._system import expand_wildcards, is_broken_pipe
from .._system._streams import spell_out_what_streams_lack

COMMANDS = {
    "list": "list the problems",
    "info": "describe a problem",
    "eval": "evaluate points",
    "data": "install the CEC 2017 numbers, or show what is installed",
    "config": "print the flags that build a program against the C libraries",
    "mex": "build the MEX functions for Octave or Matlab",
    "verify": "check this installation, or another implementation, for fidelity",
    "identify": "say which version of an organisers' program a source file is",
    "run": "run an algorithm under a competition's protocol",
    "record": "store the runs of a C, C++ or Matlab program as a results folder",
    "merge": "join the shards or parts of an experiment",
    "report": "make the tables, plots and submission files of a results folder",
    "import": "read other people's results, and say how they were read",
    "compare": "rank algorithms and test their differences",
}

_LISTS_OF_FILES = {"compare": "sources", "identify": "files", "merge": "parts"}

USER_ERROR = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(USER_ERROR, f"{self.prog}: {_one_line(message)}\n")


def _one_line(message: str) -> str:
    return " ".join(message.splitlines())


def _parse(argv: Sequence[str]) -> tuple[str, argparse.Namespace]:
    if argv and argv[0] in COMMANDS:
        name = argv[0]
        command = _Parser(prog=f"cec-native {name}", description=COMMANDS[name])
        import_module(f".{name}", __name__).configure(command)
        args = command.parse_args(argv[1:])
        if option := _LISTS_OF_FILES.get(name):
            files = [file for word in getattr(args, option) for file in expand_wildcards(word)]
            setattr(args, option, files)
        return name, args
    parser = _Parser(prog="cec-native", description="The IEEE CEC benchmark suites.")
    parser.add_argument("--version", action="version", version=f"cec-native {version}")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(argv)
    parser.error(f"name a command: {', '.join(COMMANDS)}")


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    command = f"cec-native {argv[0]}" if argv and argv[0] in COMMANDS else "cec-native"

    spell_out_what_streams_lack()
    show_in_full: Any = warnings.showwarning

    def say(text: object) -> None:
        print(f"{command}: {_one_line(str(text))}", file=sys.stderr)

    def show_warning(message: Any, category: Any, filename: str, *rest: Any) -> None:
        """Print our own warnings as one line, and an algorithm's with their line of source."""
        if filename.startswith(os.path.dirname(os.path.dirname(__file__))):
            say(f"warning: {message}")
        else:
            show_in_full(message, category, filename, *rest)

    try:
        name, args = _parse(argv)
        with warnings.catch_warnings():
            warnings.showwarning = cast(Any, show_warning)
            status: int = import_module(f".{name}", __name__).execute(args)
        sys.stdout.flush()
        return status
    except (ValueError, OSError, ImportError) as error:
        if is_broken_pipe(error):
            # The reader has gone, as `head` does. Keep the flush at exit from complaining too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return BROKEN_PIPE
        say(error)
        return USER_ERROR
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
