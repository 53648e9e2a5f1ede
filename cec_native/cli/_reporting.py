"""The options and output that `report` and `compare` share."""

import argparse
import sys
from pathlib import Path

from .._formatting import plural, printable
from ..documents._report import FORMATS
from ..reports import Report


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


def deliver(made: Report, format: str | None, folder: Path | None, per_problem: bool) -> None:
    """Print a report and its warnings, then write its files and say where they are."""
    if per_problem and folder is None:
        raise ValueError("--per-problem writes files, so it needs a folder; name one with --out")
    if format in (None, "text"):
        print(made.render("text"), end="", flush=True)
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
    files = [path.name for path in written if path.parent == folder]
    inner = [f"{path.relative_to(folder).parts[0]}/" for path in written if path.parent != folder]
    names = ", ".join(dict.fromkeys(files + inner))
    # Output in a chosen format must hold nothing else.
    stream = sys.stdout if format is None else sys.stderr
    if format is None:
        print()
    print(printable(f"Wrote {plural(len(written), 'file')} to {folder}: {names}"), file=stream)
    print(printable(f"The page with the plots is {folder / files[0]}"), file=stream)
