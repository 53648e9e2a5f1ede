"""The options and output that `report` and `compare` share."""

import argparse
import re
import sys
import unicodedata
from pathlib import Path

from .._formatting import SUPERSCRIPTS, plural, printable
from ..documents._report import FORMATS
from ..reports import Report

_IN_ASCII = str.maketrans("─–×≤Δ†‡±αχ…", "--x<d^!~aX~", "\N{COMBINING MACRON}")
_EXPONENT = re.compile(f"[{''.join(SUPERSCRIPTS.values())}]+")


def add_output_options(parser: argparse.ArgumentParser, out_help: str) -> None:
    parser.add_argument("--out", type=Path, metavar="DIR", help=out_help)
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument(
        "--format", choices=FORMATS, help="print this format, and write no files without --out"
    )
    formats.add_argument(
        "--json", action="store_const", const="json", dest="format", help="as --format json"
    )
    plots = parser.add_argument_group("plots")
    plots.add_argument(
        "--curves",
        choices=["run", "median", "mean"],
        default="run",
        help="what a convergence plot shows: one typical run (the default), or the median or the "
        "mean of all runs, with a band",
    )
    plots.add_argument(
        "--x-axis",
        choices=["log", "linear"],
        default="log",
        help="the scale of a convergence plot's evaluations (log)",
    )
    plots.add_argument(
        "--per-problem",
        action="store_true",
        help="also write each problem's plots as files of their own, as wide as a journal's column",
    )


def _print(text: str) -> None:
    """Print, with a stand-in for each sign that the terminal's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = unicodedata.normalize("NFKC", _EXPONENT.sub(r"^\g<0>", text.translate(_IN_ASCII)))
        text = text.replace("−", "-")
    print(text.encode(encoding, "replace").decode(encoding), end="", flush=True)


def deliver(made: Report, format: str | None, folder: Path | None, per_problem: bool) -> None:
    """Print a report and its warnings, then write its files and say where they are."""
    if per_problem and folder is None:
        raise ValueError("--per-problem writes files, so it needs a folder; name one with --out")
    if format in (None, "text"):
        _print(made.render("text"))
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(made.render(format).encode())
        sys.stdout.flush()
    # Text that a person reads opens with all the notes; only the gravest are said again.
    for warning in made._document.warnings if format in (None, "text") else made.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    if folder is None:
        return
    try:
        written = made.write(folder, per_problem=per_problem)
    except OSError as error:
        raise OSError(f"cannot write the files ({error}); choose a folder with --out") from None
    page, *others = (path for path in written if path.parent == folder)
    inner = dict.fromkeys(
        f"{path.relative_to(folder).parts[0]}/" for path in written if path.parent != folder
    )
    lines = [
        f"Wrote {plural(len(written), 'file')} to {folder}: "
        + ", ".join([page.name, *(path.name for path in others), *inner]),
        f"The page with the plots is {page}",
    ]
    message = "".join(f"\n{printable(line)}" for line in lines) + "\n"
    if format is None:
        _print(message)
    else:
        sys.stderr.write(message.lstrip())
