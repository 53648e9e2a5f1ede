"""Lists what each shared library exports, by reading the public headers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from c_headers import SOURCE, prototypes

# Each kind of entry point has one ending of its C++ name for Microsoft's compiler, and one for GCC.
_ENDINGS = {
    "function": ("PEAN000HHHH@Z", "PdS_S_S_iiii"),
    "objective": ("PEAN0HHH@Z", "PdS_iii"),
    "cec17_test_COP": ("PEAN000HHH@Z", "PdS_S_S_iii"),
    "cec_next_run": ("XZ", "v"),
    "cec_end_run": ("XZ", "v"),
}


class Exports(NamedTuple):
    names: list[str]
    on_windows: list[str]
    """These are further lines for a DLL's module-definition file."""

    def definition(self) -> str:
        return "\n".join(["EXPORTS", *self.on_windows, *self.names, ""])


def library(*private_names: str) -> Exports:
    # The MEX functions link these. They have numbers and no names, since they are not public.
    for_mex = ["cec_options_from_environment @1 NONAME", "cec_problem_create_here @2 NONAME"]
    return Exports([*sorted(prototypes("include/cec.h")), *private_names], for_mex)


def _entry_points() -> Iterator[tuple[str, str]]:
    header = (SOURCE / "include/cec_compat.h").read_text(encoding="utf-8")
    for kind, names in re.findall(r"^(?: \* )?cec_compat_(\w+) ([\w\s,]+);", header, re.M):
        yield from ((name, kind) for name in re.findall(r"\w+", names))
    yield from ((name, name) for name in re.findall(r"^void (\w+)\(", header, re.M))


def drop_in() -> Exports:
    exports = Exports(["cec_recorded"], [])
    for name, kind in _entry_points():
        microsoft, gcc = _ENDINGS[kind]
        exports.names.extend([name, f"_Z{len(name)}{name}{gcc}"])
        exports.on_windows.append(f"?{name}@@YAX{microsoft}={name}")
    return exports
