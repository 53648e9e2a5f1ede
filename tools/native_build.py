"""Builds the C libraries with nothing but a C compiler.

setup.py uses this, and so do the tests that need sanitizers or another compiler. With
CEC_NATIVE_STRICT=1, as with --strict, warnings are errors.
"""

import argparse
import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import code_paths
import embedded_tables
import exports
import forwarders
import maths_tables
from c_headers import INCLUDE_FOLDERS, SOURCE, with_included_headers
from code_paths import SCALAR, VECTOR_SETS
from toolchain import Toolchain, run

ROOT = SOURCE.parent

# These follow the user's flags and so override them: bit for bit depends on the first five.
# A compiler that knows pow may turn pow(x, 0.5) into sqrt(x), which is not always the same double,
# and one that knows sin and cos may merge them in one build of a formula but not in another.
REQUIRED_FLAGS = [
    *("-fno-fast-math", "-ffp-contract=off", "-fno-builtin-pow", "-fno-builtin-sin"),
    *("-fno-builtin-cos", "-fno-math-errno", "-std=c11"),
    *("-D_POSIX_C_SOURCE=200809L", "-DCEC_BUILDING", "-fvisibility=hidden"),
]
COMMON_FLAGS = ["-fPIC", *(f"-I{folder}" for folder in INCLUDE_FOLDERS)]
STRICT_FLAGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wno-unused-parameter", "-Werror"]
# These suites have no drop-in, so a drop-in that stands alone need not carry their numbers.
WITHOUT_DROP_IN = ("cec2005", "cec2020-rw")


class Unit(NamedTuple):
    """One compilation of one C file."""

    source: Path
    variant: str = ""
    """A name that tells several compilations of the same file apart."""
    flags: tuple[str, ...] = ()
    is_ours: bool = True
    """False for what Cython writes, which gets neither our flags nor our warnings."""


class Build:
    """Compiles into one folder, and only what has changed since the last time.

    `without` names instruction sets to leave out.
    """

    def __init__(
        self, toolchain: Toolchain, folder: Path | None = None, without: Sequence[str] = ()
    ) -> None:
        self.toolchain = toolchain
        candidates = [isa for isa in VECTOR_SETS if isa.name not in without]
        self.vector_sets = [isa for isa in candidates if toolchain.holds(isa.condition, isa.flags)]
        self._system = "windows" if toolchain.for_windows else "posix"
        self._flags = [*REQUIRED_FLAGS, *(f"-DCEC_WITH_{s.name.upper()}" for s in self.vector_sets)]
        if not (toolchain.for_windows or toolchain.for_macos):
            self._flags.append("-fno-plt")
        if toolchain.holds("!__clang__", ["-include", str(SOURCE / "lanes/avx2_intrinsics.h")]):
            self._flags.append("-DCEC_FEW_INTRINSICS")
        # Zig's Clang keeps AVX-512 to 256 bits unless it is told otherwise.
        self._needs_evex512 = toolchain.holds("__clang__ && !__EVEX512__", ["-mavx512f"])
        self._needs_evex512 &= toolchain.holds("__EVEX512__", ["-mavx512f", "-mevex512"])
        if os.environ.get("CEC_NATIVE_STRICT"):
            self._flags += STRICT_FLAGS
        # The folder's name depends only on these, so builds for several Pythons share the library.
        settings = [Path(toolchain.compiler[0]).name, *toolchain.compiler[1:], *toolchain.flags]
        key = hashlib.sha256(repr([settings, "-Werror" in self._flags]).encode()).hexdigest()
        self.folder = folder or ROOT / "build" / f"libcec-{key[:8]}"
        (self.folder / "generated").mkdir(parents=True, exist_ok=True)

    # ---- Compiling ----

    def compile(self, unit: Unit) -> Path:
        """Return the unit's object. It is made anew if its command, source or headers changed."""
        flags = [*self._flags, f"-DCEC_VARIANT={unit.variant}"] if unit.is_ours else []
        command = [*self.toolchain.compiler, *self.toolchain.flags, *flags, *unit.flags]
        if self._needs_evex512 and "-mavx512f" in unit.flags:
            command.append("-mevex512")
        command += [*COMMON_FLAGS, "-c", str(unit.source)]
        name = "_".join(filter(None, (unit.source.parent.name, unit.source.stem, unit.variant)))
        target, stamp = self.folder / f"{name}.o", self.folder / f"{name}.stamp"
        inputs = hashlib.sha256(repr(command).encode())
        for file in with_included_headers(unit.source):
            inputs.update(file.read_bytes())
        if not (target.exists() and stamp.exists() and stamp.read_text() == inputs.hexdigest()):
            stamp.unlink(missing_ok=True)
            run([*command, "-o", target])
            stamp.write_text(inputs.hexdigest())
        return target

    def _compile_all(self, units: Iterable[Unit]) -> list[Path]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(self.compile, units))

    def _generated(self, name: str, text: str) -> Path:
        path = self.folder / "generated" / name
        path.write_text(text, encoding="utf-8")
        return path

    def _library_units(self) -> Iterator[Unit]:
        instruction_sets = [*self.vector_sets, SCALAR]
        all_formulas = code_paths.all_formulas(instruction_sets)
        for formulas in all_formulas:
            for build in formulas.builds:
                yield Unit(formulas.source, build.name, build.compiler_flags)
        for isa in instruction_sets:
            flags = isa.compiler_flags
            yield Unit(SOURCE / "lanes/multiply.c", isa.name, flags)
            if isa.has_shortcut:
                yield Unit(SOURCE / "lanes/rounded_maths.c", isa.name, flags)
            if isa is not SCALAR:
                yield Unit(SOURCE / "lanes/batch.c", isa.name, (*flags, "-DCEC_ONE_POINT=0"))
        yield Unit(self._generated("maths.c", maths_tables.source()))
        tables = code_paths.tables_source(instruction_sets, all_formulas)
        yield Unit(self._generated("code_paths.c", tables))
        for pattern in ("engine/*.c", "composite/prepare.c", "suites/*/suite.c"):
            yield from map(Unit, sorted(SOURCE.glob(pattern)))
        for source in sorted(SOURCE.glob("algorithms/*.c")):
            yield Unit(source, flags=("-O3",))  # GCC's -O2 leaves their loops unvectorised.
        yield Unit(SOURCE / f"system/{self._system}.c")

    @cached_property
    def _code_objects(self) -> list[Path]:
        return self._compile_all(self._library_units())

    def _numbers(self, name: str, without: Sequence[str] = ()) -> Path:
        return self.compile(Unit(self._generated(name, embedded_tables.source(without))))

    @cached_property
    def _library_objects(self) -> list[Path]:
        return [*self._code_objects, self._numbers("numbers.c")]

    @cached_property
    def _drop_in_objects(self) -> list[Path]:
        sources = sorted(SOURCE.glob("compat/*.c"))
        sources.append(SOURCE / f"system/{self._system}_recording.c")
        if self.toolchain.for_macos:
            sources.append(SOURCE / "system/macos_stay_loaded.c")
        return self._compile_all(map(Unit, sources))

    @cached_property
    def _standalone_drop_in_objects(self) -> list[Path]:
        numbers = self._numbers("drop_in_numbers.c", WITHOUT_DROP_IN)
        return [*self._drop_in_objects, *self._code_objects, numbers]

    @cached_property
    def _forwarders(self) -> Path:
        return self.compile(Unit(self._generated("forwarders.c", forwarders.forwarders_source())))

    # ---- Linking ----

    @cached_property
    def static_library(self) -> Path:
        return self.toolchain.archive(self.folder / "libcec.a", self._library_objects)

    @cached_property
    def static_drop_in(self) -> Path:
        """The drop-in's own objects. A program names `static_library` after it."""
        return self.toolchain.archive(self.folder / "libcec_compat.a", self._drop_in_objects)

    @cached_property
    def _shared_library(self) -> list[Path]:
        """The library itself, and last the file that a linker is given for it."""
        table = self.compile(Unit(self._generated("interface.c", forwarders.table_source())))
        stem = "cec" if self.toolchain.for_windows else "libcec_native"
        target = self.folder / f"{stem}{self.toolchain.suffix}"
        exported = exports.library(forwarders.table_name())
        return self.toolchain.library(target, [*self._library_objects, table], exported)

    def inputs_of_extension(self) -> list[Path]:
        """Return what the Python extension links in order to call the library."""
        return [self._forwarders, self._shared_library[-1]]

    def libraries(self) -> list[Path]:
        """Link and return every library that the package ships."""
        return self._windows_libraries() if self.toolchain.for_windows else self._posix_libraries()

    def _posix_libraries(self) -> list[Path]:
        link, folder, suffix = self.toolchain.library, self.folder, self.toolchain.suffix
        made = [*self._shared_library, self.static_library, self.static_drop_in]
        forwarding = self.inputs_of_extension()
        # A wheel cannot hold a symbolic link, so the former name is a small library.
        made += link(folder / f"libcec{suffix}", forwarding, exports.library())
        system = self.compile(Unit(SOURCE / "system/posix.c"))
        inputs = [*self._drop_in_objects, system, *forwarding]
        made += link(folder / f"libcec_compat{suffix}", inputs, exports.drop_in())
        # Users copy this one alone, in place of the organisers' file.
        made += link(folder / "fcnsuite.so", self._standalone_drop_in_objects, exports.drop_in())
        if not self.toolchain.for_macos:
            made.append(folder / "libcec_native.a")
            script = "/* A linker script, so that -lcec_native works with -static. */\n"
            made[-1].write_text(f"{script}INPUT(libcec.a)\n")
        return made

    def _windows_libraries(self) -> list[Path]:
        """Each DLL stands alone, since users copy just the one they link beside their program.

        There are no archives, since one would suit only the toolchain that made it.
        """
        made, inputs = list(self._shared_library), self._standalone_drop_in_objects
        for name in ("cec_compat.dll", "fcnsuite.dll"):
            made += self.toolchain.library(self.folder / name, inputs, exports.drop_in())
        return made


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the C libraries without the binding.")
    parser.add_argument("folder", type=Path, nargs="?", help="by default, one under build/")
    parser.add_argument("--strict", action="store_true", help="make warnings errors")
    args = parser.parse_args()
    if args.strict:
        os.environ["CEC_NATIVE_STRICT"] = "1"
    print(*Build(Toolchain(), args.folder).libraries(), sep="\n")


if __name__ == "__main__":
    main()
