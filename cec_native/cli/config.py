"""``cec-native config``: print the flags that build a program against the C libraries."""

import argparse
from pathlib import Path

from .._system import command_line
from ..native import get_include, get_library_dir, link_flags
from ._arguments import add_json_option
from ._printing import print_json

_FLAGS = {
    "cflags": "the flags that find the headers, and the stand-ins for the organisers' files",
    "libs": "the flags that link the C library",
    "compat-libs": "the flags that link the drop-in library, libcec_compat",
}
_FOLDERS = {
    "includedir": "the folder of the headers",
    "libdir": "the folder of the libraries, with fcnsuite.so or fcnsuite.dll",
    "pkgconfigdir": "the folder for PKG_CONFIG_PATH",
    "cmakedir": "the folder for CMAKE_PREFIX_PATH",
    "mexdir": "the folder of the MEX sources and cec_native_mex.m",
}


def configure(parser: argparse.ArgumentParser) -> None:
    for name, meaning in {**_FLAGS, **_FOLDERS}.items():
        parser.add_argument(
            f"--{name}", action="append_const", const=name, dest="wanted", help=meaning
        )
    parser.add_argument("--static", action="store_true", help="link the static libraries")
    add_json_option(parser)


def _answers(static: bool) -> dict[str, str | list[str]]:
    libraries = Path(get_library_dir())
    return {
        "cflags": [f"-I{Path(get_include()).as_posix()}"],
        "libs": link_flags(static=static),
        "compat-libs": link_flags(static=static, compat=True),
        "includedir": get_include(),
        "libdir": str(libraries),
        "pkgconfigdir": str(libraries / "pkgconfig"),
        "cmakedir": str(libraries / "cmake"),
        "mexdir": str(libraries.with_name("mex")),
    }


def execute(args: argparse.Namespace) -> int:
    answers = _answers(args.static)
    if not (args.wanted or args.json):
        raise ValueError(f"name what to print: {', '.join(f'--{name}' for name in answers)}")
    chosen = {name: answers[name] for name in args.wanted or answers}
    if args.json:
        print_json(chosen)
        return 0
    flags = [flag for name in chosen if name in _FLAGS for flag in chosen[name]]
    if flags:
        print(command_line(flags))
    for name in chosen:
        if name in _FOLDERS:
            print(chosen[name])
    return 0
