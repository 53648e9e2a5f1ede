"""``cec-native mex``: build the MEX functions, by running cec_native_mex.m in Octave or Matlab."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .._formatting import printable
from ..native import get_library_dir

# The folder goes through the environment, so that its name is never read as code.
_SCRIPT = (
    "[built, notes] = cec_native_mex(getenv('CEC_NATIVE_MEX_FOLDER')); "
    "fprintf('built %s\\n', built); for note = notes, fprintf('warning: %s\\n', note{1}); end"
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", default=".", metavar="DIR", help="where they go; by default, here"
    )
    parser.add_argument(
        "--matlab", action="store_true", help="build for Matlab, though Octave is installed too"
    )


def _command(prefer_matlab: bool) -> list[str]:
    octave, matlab = shutil.which("octave-cli"), shutil.which("matlab")
    if octave and not prefer_matlab:
        return [octave, "--no-init-file", "--no-history", "--quiet", "--eval", _SCRIPT]
    if matlab:
        # A preference can make Matlab start in another folder.
        return [matlab, "-batch", f"cd(getenv('CEC_NATIVE_MEX_SOURCES')); {_SCRIPT}"]
    raise FileNotFoundError(
        f"{'matlab is not' if prefer_matlab else 'neither octave-cli nor matlab is'} on the PATH; "
        f"inside either, add {_sources()} to the path and run cec_native_mex"
    )


def _sources() -> Path:
    return Path(get_library_dir()).with_name("mex")


def execute(args: argparse.Namespace) -> int:
    command, folder = _command(args.matlab), Path(args.folder).resolve()
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is not a folder")
    places = {"CEC_NATIVE_MEX_FOLDER": str(folder), "CEC_NATIVE_MEX_SOURCES": str(_sources())}
    done = subprocess.run(
        command,
        cwd=_sources(),
        env={**os.environ, **places},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        cause = done.stdout.partition("error: called from")[0].strip()
        raise OSError(f"{Path(command[0]).name} could not build them: {cause}")
    for line in map(printable, done.stdout.splitlines()):
        if line.startswith("built "):
            print(f"{line} in {folder}")
        elif line.startswith("warning: "):
            print(line, file=sys.stderr)
    return 0
