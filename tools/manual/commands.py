"""The command reference, from the parsers themselves."""

from __future__ import annotations

import argparse
import html
import re
from collections.abc import Iterator
from importlib import import_module

from cec_native.cli import COMMANDS

from .catalogue import table


def parsers() -> Iterator[tuple[argparse.ArgumentParser, str]]:
    """Yield the parser of each command and subcommand, with its summary."""
    for name, summary in COMMANDS.items():
        parser = argparse.ArgumentParser(prog=f"cec-native {name}")
        import_module(f"cec_native.cli.{name}").configure(parser)
        yield parser, summary
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for choice in action._choices_actions:
                    yield action.choices[choice.dest], choice.help or ""


def options(parser: argparse.ArgumentParser) -> list[argparse.Action]:
    return [a for a in parser._actions if a.dest != "help" and a.help != argparse.SUPPRESS]


def _text(words: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]|])", r"\\\1", html.escape(words, quote=False))
    return re.sub(r"--[a-z][-a-z]*", r"`\g<0>`", escaped)


def page() -> str:
    parts = [
        "# Commands",
        "`cec-native COMMAND --help` prints the same text. A mistake in a command gets one line "
        "on standard error, and the exit status 2.",
    ]
    for parser, summary in parsers():
        formatter = argparse.HelpFormatter(parser.prog, width=90)
        formatter.add_usage(parser.usage, parser._actions, parser._mutually_exclusive_groups, "")
        rows = [
            (f"`{formatter._format_action_invocation(a)}`", _text(formatter._expand_help(a)))
            for a in options(parser)
        ]
        parts += [
            f"## {parser.prog.partition(' ')[2]}",
            _text(f"{summary[0].upper()}{summary[1:]}. {parser.epilog or ''}"),
            f"```text\n{formatter.format_help().strip()}\n```",
            table([("Argument", "Meaning"), *rows]),
        ]
    return "\n\n".join(parts) + "\n"
