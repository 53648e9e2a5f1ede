"""``cec-native identify``: say which version of an organisers' program a source file is."""

import argparse
from collections.abc import Iterator

from .._formatting import listed, printable
from ..fidelity._identify import Identity, identify
from ._arguments import add_json_option
from ._printing import print_json

UNKNOWN = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The exit status is 1 if a file is no known version."
    parser.add_argument("files", nargs="+", metavar="FILE", help="C, C++ or Matlab source")
    add_json_option(parser)


def _lines(found: Identity) -> Iterator[str]:
    if not found.known:
        yield "unknown"
        if found.differences:
            yield f"The nearest is {found.suite}, {found.version}."
            yield f"It differs in {listed(found.differences)}."
            yield "cec-native verify can tell whether the values differ."
    else:
        yield f"{found.suite}, {found.version}"
        if found.revision is None:
            yield "No setting reproduces all of it."
        elif found.revision == "current":
            yield 'The default reproduces it: revision="current", or no CEC_NATIVE_REVISION.'
        else:
            yield (
                f'To reproduce it, use revision="{found.revision}", --revision {found.revision} '
                f"or CEC_NATIVE_REVISION={found.revision}."
            )
    if found.note:
        yield f"{found.note[0].upper()}{found.note[1:]}."


def execute(args: argparse.Namespace) -> int:
    results = [(file, identify(file)) for file in args.files]
    if args.json:
        print_json([{"file": file, **found._asdict()} for file, found in results])
    else:
        for file, found in results:
            print(f"{printable(file)}: " + "\n    ".join(_lines(found)))
    return 0 if all(found.known for _, found in results) else UNKNOWN
