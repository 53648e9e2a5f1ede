"""Finds a C compiler, and links in the way that each system needs.

CC, AR, CFLAGS and LDFLAGS mean what they usually do. CEC_NATIVE_LINKER replaces CC for linking.
"""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from exports import Exports

Word = str | Path
# A library linked with these would change the rounding of every program that loads it.
_UNSAFE = ("-ffast-math", "-Ofast", "-funsafe-math-optimizations")
_ADVICE = {
    "win32": "Unset CC and install with pip, which brings Clang in the package ziglang. "
    "Microsoft's compiler lacks the vector types and arrays that the source uses",
    "darwin": "Run `xcode-select --install`",
    "linux": "Install GCC or Clang, as with `apt install build-essential` or `dnf install gcc`",
}
# Zig has its own versions of these. We take Windows', as Microsoft's compiler does.
_FROM_WINDOWS = ("sin", "cos", "exp", "log", "pow", "fmod")
_WINDOWS_TARGETS = {"win-amd64": "x86_64-windows-gnu", "win-arm64": "aarch64-windows-gnu"}


def words_in(variable: str) -> list[str]:
    text = os.environ.get(variable, "")
    return shlex.split(text.replace("\\", "/") if os.name == "nt" else text)


def zig(*arguments: str) -> list[str]:
    """Return a command of Zig, which holds Clang and the headers and libraries of many systems."""
    package = find_spec("ziglang")
    if package is None or package.origin is None:
        raise SystemExit("This build needs Clang from the package ziglang: pip install ziglang")
    return [str(Path(package.origin).with_name("zig")), *arguments]


def _default_compiler() -> list[str]:
    if sys.platform == "win32":
        if sysconfig.get_platform() not in _WINDOWS_TARGETS:
            raise SystemExit("cec-native needs a 64-bit Python")
        return zig("cc", "-target", _WINDOWS_TARGETS[sysconfig.get_platform()])
    return [next(filter(shutil.which, ("cc", "gcc", "clang")), "cc")]


def run(command: Sequence[Word]) -> None:
    subprocess.run([word for word in command if word not in _UNSAFE], check=True)


class Toolchain:
    def __init__(
        self, compiler: Sequence[str] | None = None, flags: Sequence[str] | None = None
    ) -> None:
        self.compiler = list(compiler or words_in("CC") or _default_compiler())
        if flags is None:
            flags = [*words_in("CFLAGS"), *words_in("ARCHFLAGS")]
        self.flags = ["-O2", "-g0", *flags]
        self.linker = words_in("CEC_NATIVE_LINKER") or self.compiler
        # MinGW's GCC misaligns the stack for AVX, and brings elementary functions of its own.
        if errors := self._probe_errors("!_WIN32 || (__MINGW64__ && __clang__ && defined _UCRT)"):
            advice = _ADVICE.get(sys.platform, _ADVICE["linux"])
            raise SystemExit(
                f"{errors}\ncec-native cannot be built with the C compiler {self.compiler[0]!r}. "
                f"{advice}."
            )
        self.for_windows = self.holds("_WIN32")
        self.for_macos = self.holds("__APPLE__")
        self.suffix = ".dll" if self.for_windows else ".dylib" if self.for_macos else ".so"

    def holds(self, condition: str, flags: Sequence[str] = ()) -> bool:
        """Say whether a file compiles with these flags, and a preprocessor condition holds."""
        return not self._probe_errors(condition, flags)

    def _probe_errors(self, condition: str, flags: Sequence[str] = ()) -> str:
        with tempfile.TemporaryDirectory() as scratch:
            probe = Path(scratch, "probe.c")
            probe.write_text(
                f"#include <stdio.h>\n#if !({condition})\n#error unsuitable\n#endif\nint i;\n"
            )
            command = [*self.compiler, *self.flags, *flags, "-c", str(probe), "-o", f"{probe}.o"]
            try:
                done = subprocess.run(command, capture_output=True, text=True, errors="replace")
            except OSError as error:
                return str(error)
            return (done.stderr.strip() or "It failed.") if done.returncode else ""

    def archive(self, target: Path, objects: Sequence[Path]) -> Path:
        is_zig = Path(self.compiler[0]).stem == "zig"
        archiver = words_in("AR") or ([self.compiler[0], "ar"] if is_zig else ["ar"])
        target.unlink(missing_ok=True)
        run([*archiver, "rcs", target, *objects])
        return target

    def _link(self, target: Path, inputs: Sequence[Word], options: Sequence[Word]) -> None:
        if self.for_windows:
            options = [*options, "-s", *(f"-Wl,-u,__imp_{name}" for name in _FROM_WINDOWS)]
        else:
            inputs = [*inputs, "-lm", "-lpthread"]
        run([*self.linker, *self.flags, *words_in("LDFLAGS"), *options, *inputs, "-o", target])

    def _search_path(self, inputs: Sequence[Path], folder: str) -> list[Word]:
        """Return the options by which a binary finds our shared library, relative to itself."""
        if not any(file.suffix == self.suffix for file in inputs):
            return []
        if self.for_macos:
            return [f"-Wl,-rpath,@loader_path{folder}"]
        # The older kind of entry comes before LD_LIBRARY_PATH, which may name another release.
        return [f"-Wl,-rpath,$ORIGIN{folder}", "-Wl,--disable-new-dtags"]

    def library(self, target: Path, inputs: Sequence[Path], exports: Exports) -> list[Path]:
        """Link a shared library. Return it, and on Windows its import library too."""
        made = [target]
        if self.for_windows:
            made.append(target.with_suffix(".lib"))
            listing = _written(target.with_suffix(".def"), exports.definition())
            options: list[Word] = [listing, "-Xlinker", "--out-implib", "-Xlinker", made[1]]
        elif self.for_macos:
            options = [f"-Wl,-install_name,@rpath/{target.name}"]
        else:
            options = [f"-Wl,-soname,{target.name}", "-Wl,-Bsymbolic", "-Wl,-z,noexecstack"]
            # The drop-in keeps its problems, so a program that reopens it must find them again.
            options += ["-Wl,-z,nodelete"]
            options += _version_script(target, f"global: {'; '.join(exports.names)}; local: *;")
        self._link(target, inputs, ["-shared", *options, *self._search_path(inputs, "")])
        return made

    def extension(self, target: Path, inputs: Sequence[Path]) -> None:
        """Link a Python extension. One that uses our shared library finds it in the folder lib."""
        words: list[Word] = [*inputs]
        if self.for_windows:
            options: list[Word] = ["-shared"]
            if os.name == "nt":
                words.append(f"-L{Path(sys.base_prefix, 'libs')}")
            words.append(f"-lpython3{sys.version_info.minor}")
        elif self.for_macos:
            options = ["-shared", "-undefined", "dynamic_lookup"]
        else:
            options = ["-shared", *_version_script(inputs[0], "local: cec_*;")]
        self._link(target, words, [*options, *self._search_path(inputs, "/lib")])


def _written(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def _version_script(beside: Path, rules: str) -> list[Word]:
    script = _written(beside.with_suffix(".map"), f"{{ {rules} }};\n")
    return ["-Xlinker", "--version-script", "-Xlinker", script]
