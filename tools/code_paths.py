"""The code paths, the builds of the formulas that each consists of, and the C tables of both.

A code path is an instruction set. A build is one compilation of a file of formulas: for one
instruction set, with one kind of elementary functions, and for batches or for single points.
"""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from c_headers import SOURCE, read_code

# In the order of cec_maths, in csrc/engine/code_path.h.
MATHS = ("exact", "fast", "rounded")


class InstructionSet(NamedTuple):
    name: str
    width: int
    """The number of doubles in a register."""
    flags: tuple[str, ...] = ()
    condition: str = "1"
    """A preprocessor condition that holds if the compiler can build it."""
    run_time_check: str = "NULL"
    """The function of csrc/engine/code_path.c that says whether the processor can run it."""
    has_shortcut: bool = False
    """Whether exact mode's shortcut, csrc/lanes/rounded_maths.c, is written for it."""
    only_batches: bool = False
    """Whether it leaves single points, and whatever is not built for it, to the next set."""
    c_name: str = ""
    """A C expression for the name that users see, if that is not `name`."""

    @property
    def compiler_flags(self) -> tuple[str, ...]:
        return (*self.flags, f"-DCEC_WIDTH={self.width}")


SCALAR = InstructionSet("scalar", width=1)
# The fastest comes first.
VECTOR_SETS = (
    InstructionSet(
        "avx512",
        width=8,
        flags=("-mavx512f", "-mavx512dq", "-mavx512vl", "-mfma"),
        condition="__GNUC__ && __x86_64__ && __AVX512DQ__ && __AVX512VL__",
        run_time_check="cec_processor_has_avx512",
        has_shortcut=True,
        only_batches=True,
    ),
    InstructionSet(
        "avx2",
        width=4,
        flags=("-mavx2", "-mfma"),
        condition="__GNUC__ && __x86_64__ && __AVX2__",
        run_time_check="cec_processor_has_avx2",
        has_shortcut=True,
    ),
    InstructionSet(
        "baseline",
        width=2,
        condition="__GNUC__ && (__x86_64__ || __aarch64__)",
        c_name="CEC_BASELINE_NAME",
    ),
)


class FormulaBuild(NamedTuple):
    instruction_set: InstructionSet
    maths: str
    one_point: bool

    @property
    def family(self) -> str:
        """The name that stands for this build and for its partner, for batches or single points."""
        return f"{self.instruction_set.name}_{self.maths}"

    @property
    def name(self) -> str:
        if self.one_point and self.instruction_set is not SCALAR:
            return f"{self.family}_point"
        return self.family

    @property
    def compiler_flags(self) -> tuple[str, ...]:
        return (
            *self.instruction_set.compiler_flags,
            f"-DCEC_FAST_MATHS={self.maths == 'fast':d}",
            f"-DCEC_ROUNDED_MATHS={self.maths == 'rounded':d}",
            f"-DCEC_ONE_POINT={self.one_point:d}",
        )


def _possible_builds(instruction_set: InstructionSet) -> list[FormulaBuild]:
    if instruction_set is SCALAR:
        return [FormulaBuild(SCALAR, maths, one_point=True) for maths in ("exact", "fast")]
    # The C library takes one value at a time, so an exact single point gains nothing from vectors.
    builds = [FormulaBuild(instruction_set, "exact", one_point=False)]
    for maths in ("fast", "rounded") if instruction_set.has_shortcut else ("fast",):
        builds.append(FormulaBuild(instruction_set, maths, one_point=False))
        if not instruction_set.only_batches:
            builds.append(FormulaBuild(instruction_set, maths, one_point=True))
    return builds


_SCALAR_EXACT = FormulaBuild(SCALAR, "exact", one_point=True)


def _fallback_of(build: FormulaBuild) -> str:
    """Return the family of the build that serves where this one's partners are not listed."""
    instruction_set = build.instruction_set
    if instruction_set.only_batches:
        instruction_set = VECTOR_SETS[VECTOR_SETS.index(instruction_set) + 1]
    return f"{instruction_set.name}_exact"


class Formulas:
    """A file of formulas, with the builds that it asks for and that the compiler can make."""

    def __init__(self, source: Path, instruction_sets: Sequence[InstructionSet]) -> None:
        code = read_code(source)
        table = re.search(r"^KERNEL_TABLE\((\w+)\)", code, re.M)
        listed = re.search(r"^BUILDS\((.*?)\)", code, re.M | re.S)
        if not (table and listed):
            raise SystemExit(f"{source} needs a line BUILDS(...) and a KERNEL_TABLE(...)")
        self.source, self.name = source, table[1]
        wanted = set(re.findall(r"\w+", listed[1]))
        known: dict[str, list[FormulaBuild]] = {}
        for instruction_set in (*VECTOR_SETS, SCALAR):
            for build in _possible_builds(instruction_set):
                known.setdefault(instruction_set.name, []).append(build)
                known.setdefault(build.family, []).append(build)
        if unknown := wanted - known.keys():
            raise SystemExit(f"{source} lists {min(unknown)}; the builds are {', '.join(known)}")
        builds = dict.fromkeys(build for name in known if name in wanted for build in known[name])
        for needed in {_SCALAR_EXACT.family, *map(_fallback_of, builds)}:
            if not any(build.family == needed for build in builds):
                raise SystemExit(f"{source} must list {needed}, which the others fall back on")
        self.builds = [build for build in builds if build.instruction_set in instruction_sets]

    def symbol(self, build: FormulaBuild) -> str:
        return f"cec_kernels_{self.name}_{build.name}"

    def row(self, instruction_set: InstructionSet) -> str:
        """Return the C of one code path's cec_kernel_tables. Exact builds fill in for others."""
        if instruction_set.only_batches:
            builds = [FormulaBuild(instruction_set, maths, one_point=False) for maths in MATHS]
            symbols = ", ".join(self.symbol(b) if b in self.builds else "NULL" for b in builds)
            return f"{{{{NULL}}, {{{symbols}}}}}"
        exact_batch = FormulaBuild(instruction_set, "exact", one_point=False)
        if instruction_set is not SCALAR and exact_batch not in self.builds:
            return "{{NULL}, {NULL}}"

        def tables(one_point: bool, fallback: FormulaBuild) -> str:
            builds = [FormulaBuild(instruction_set, maths, one_point) for maths in MATHS]
            return ", ".join(self.symbol(b if b in self.builds else fallback) for b in builds)

        batches = "NULL" if instruction_set is SCALAR else tables(False, exact_batch)
        return f"{{{{{tables(True, _SCALAR_EXACT)}}}, {{{batches}}}}}"


def all_formulas(instruction_sets: Sequence[InstructionSet]) -> list[Formulas]:
    return [Formulas(source, instruction_sets) for source in sorted(SOURCE.rglob("formulas.c"))]


def tables_source(instruction_sets: Sequence[InstructionSet], files: Sequence[Formulas]) -> str:
    """Return the C of the tables that csrc/engine/code_path.h declares."""
    lines, paths = ['#include "engine/code_path.h"'], []
    for isa in instruction_sets:
        multiply_point = "NULL"
        if not isa.only_batches:
            multiply_point = f"cec_multiply_point_{isa.name}"
            lines.append(f"cec_multiply {multiply_point};")
        fields = {
            "name": isa.c_name or f'"{isa.name}"',
            "width": isa.width,
            "is_usable": isa.run_time_check,
            "has_shortcut": int(isa.has_shortcut),
            "multiply_point": multiply_point,
        }
        paths.append("{" + ", ".join(f".{key} = {value}" for key, value in fields.items()) + "},")
    lines += ["const cec_code_path_row cec_code_paths[] = {", *paths, "{0}};"]
    for file in files:
        lines += [f"extern const cec_kernel {file.symbol(build)}[];" for build in file.builds]
        rows = ",\n".join(map(file.row, instruction_sets))
        lines.append(f"const cec_kernel_tables cec_kernels_{file.name}[] = {{\n{rows}}};")
    return "\n".join([*lines, ""])
