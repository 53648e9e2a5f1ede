"""Print the tables of docs/performance.md, with the peers that are present."""

import argparse
from pathlib import Path

import cec_native as cec

from . import (
    algorithms,
    batch_sizes,
    compiled,
    limits,
    organisers,
    python_peers,
    real_world,
    scaling,
    vector_maths,
)
from .cec2005 import Builds
from .harness import describe_machine, near_optimum, uniform

PARTS = (
    "organisers",
    "batches",
    "real-world",
    "python",
    "scaling",
    "limits",
    "maths",
    "compiled",
    "algorithms",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument(
        "--library",
        action="append",
        default=[],
        help="a shared library of the organisers' code, with any data folder beside it; repeatable",
    )
    parser.add_argument(
        "--cec2005", type=Path, help="a folder of that suite's program, as f1.so to f25.so"
    )
    parser.add_argument("--earlier", type=Path, help="the folder of an earlier build's libraries")
    parser.add_argument(
        "--matlab", type=Path, help="the folder of the organisers' real-world cec20_func.m"
    )
    parser.add_argument("--port", type=Path, help="a shared library of that program's C++ port")
    parser.add_argument("--near", action="store_true", help="use points near the optimum")
    parser.add_argument("--suite", action="append", help="only this suite; repeatable")
    parser.add_argument("--each", action="store_true", help="also a line for each problem")
    parser.add_argument("--plot", type=Path, help="draw the ratios to the organisers' code here")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    for path in (args.matlab and args.matlab / "cec20_func.m", args.port):
        if path and not path.is_file():
            parser.error(f"there is no file {path}")
    try:
        libraries: list[organisers.Rival] = [cec.reference.load(path) for path in args.library]
        libraries += [Builds(args.cec2005)] if args.cec2005 else []
    except (OSError, ValueError) as error:
        parser.error(str(error))

    print(describe_machine())
    parts = args.parts or PARTS
    if "organisers" in parts:
        options = args.suite, near_optimum if args.near else uniform, args.each
        if libraries:
            ratios = organisers.compare("The organisers' time over ours", libraries, *options)
            if args.plot:
                organisers.draw(ratios, args.plot)
        if args.earlier:
            organisers.compare("The earlier build's time over ours", [args.earlier], *options)
        if not libraries and not args.earlier:
            organisers.print_times(*options)
            print("\nGive --library to compare with the organisers' code.")
    if "batches" in parts:
        batch_sizes.main(args.earlier, args.suite)
    if "real-world" in parts:
        real_world.main(args.matlab, args.port, args.each)
    if "python" in parts:
        python_peers.main()
    if "scaling" in parts:
        scaling.main()
    if "limits" in parts:
        limits.main(args.suite, args.each)
    if "maths" in parts:
        vector_maths.main()
    if "compiled" in parts:
        compiled.main()
    if "algorithms" in parts:
        algorithms.main(args.each)


if __name__ == "__main__":
    main()
