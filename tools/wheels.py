"""On Linux, build wheels for x86-64: manylinux, and Windows.

A wheel serves one version of Python. The stable ABI would serve all, but slows a single call.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.metadata import version
from pathlib import Path

import windows_python
from toolchain import zig

ROOT = Path(__file__).resolve().parent.parent
GLIBC = "2.17"
MAX_BYTES = 23_000_000


def _run(*command: str | Path, **variables: str) -> None:
    scripts = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = {**os.environ, "PATH": scripts, **variables}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        output = done.stdout[-3000:] + done.stderr[-9000:]
        raise SystemExit(f"{shlex.join(map(str, command))} failed:\n{output}")


def pythons() -> dict[int, Path]:
    """Return this CPython and the supported ones of pyenv and the PATH, by minor version."""
    found = {sys.version_info.minor: Path(sys.executable)}
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    question = "import pip, sysconfig; print(sysconfig.get_config_var('SOABI'), end='')"
    for folder in (*sorted(pyenv.glob("versions/*/bin")), *map(Path, os.get_exec_path())):
        for python in folder.glob("python3.[1-9][0-9]"):
            if (minor := int(python.suffix[1:])) not in found:
                answer = subprocess.run([python, "-c", question], capture_output=True, text=True)
                if answer.stdout == f"cpython-3{minor}-x86_64-linux-gnu":
                    found[minor] = python
    return found


def _build(python: Path, scratch: Path, **variables: str) -> Path:
    for earlier in ROOT.glob("build/lib.*"):
        shutil.rmtree(earlier)  # Otherwise setuptools ships files that were deleted since.
    if python == Path(sys.executable):
        how = ["build", "--wheel", "--no-isolation", "--skip-dependency-check", "--outdir"]
    else:
        how = ["pip", "wheel", "--no-deps", "--wheel-dir"]
    _run(python, "-m", *how, scratch, ROOT, **variables)
    return next(scratch.glob("*.whl"))


def manylinux(python: Path, scratch: Path) -> Path:
    """Build a manylinux wheel.

    The system's compiler makes the code, so that it is as fast as a local build. Zig only links it,
    against an old glibc.
    """
    wheel = _build(
        python,
        scratch,
        CEC_NATIVE_LINKER=shlex.join(zig("cc", "-target", f"x86_64-linux-gnu.{GLIBC}", "-s")),
        CFLAGS=f"{os.environ.get('CFLAGS', '')} -DCEC_ANY_GLIBC",
    )
    tag = f"manylinux_{GLIBC.replace('.', '_')}_x86_64"
    audit = ["auditwheel", "repair", "--only-plat", "--plat", tag, "--wheel-dir"]
    _run(sys.executable, "-m", *audit, scratch / tag, wheel)
    return next(scratch.glob(f"{tag}/*.whl"))


def windows(python: Path, scratch: Path) -> Path:
    home = windows_python.unpack(ROOT / "build/windows")
    # NumPy's headers hold the sizes of the system's integers.
    numpy = home.with_name(f"numpy-{version('numpy')}")
    if not numpy.is_dir():
        wanted = ["--platform", "win_amd64", "--only-binary", ":all:", f"numpy=={version('numpy')}"]
        _run(python, "-m", "pip", "install", "--no-compile", "--target", scratch / "site", *wanted)
        shutil.move(scratch / "site/numpy/_core/include", numpy)
    return _build(
        python,
        scratch,
        _PYTHON_HOST_PLATFORM="win-amd64",
        CC=shlex.join(zig("cc", "-target", "x86_64-windows-gnu")),
        CPPFLAGS=shlex.join([f"-I{home / 'include'}", f"-I{numpy}"]),
        LDFLAGS=shlex.join([f"-L{home / 'libs'}"]),
    )


def _default_pythons(kind: str) -> list[Path]:
    found = pythons()
    if kind == "manylinux":
        own = found.pop(sys.version_info.minor)
        return [own, found[max(found)]] if found else [own]
    if (minor := int(windows_python.VERSION[2:])) not in found:
        raise SystemExit(f"the Windows wheel needs Python {windows_python.VERSION} here too")
    return [found[minor]]


def main() -> None:
    builders = {"manylinux": manylinux, "windows": windows}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="manylinux or windows; else both")
    parser.add_argument(
        "--python", action="append", type=Path, help="by default this one, and the newest other"
    )
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    args = parser.parse_args()
    if unknown := set(args.kinds) - set(builders):
        parser.error(f"there is no kind of wheel {unknown.pop()!r}")
    args.out.mkdir(parents=True, exist_ok=True)
    for kind in args.kinds or builders:
        chosen = args.python if kind == "manylinux" else None
        for python in chosen or _default_pythons(kind):
            with tempfile.TemporaryDirectory() as scratch:
                wheel = builders[kind](python, Path(scratch))
                if (size := wheel.stat().st_size) > MAX_BYTES:
                    raise SystemExit(f"{wheel.name} has {size:,} bytes, of at most {MAX_BYTES:,}")
                print(shutil.copy(wheel, args.out), f"({size / 1e6:.1f} MB)", flush=True)


if __name__ == "__main__":
    main()
