"""Generates the C through which our own binaries call the shared library, libcec_native.

Besides the functions of cec.h, that library exports one table of function pointers. The extension,
the drop-in and libcec (the library's former name) each hold small functions that call through it.
So the private functions need not be exported, and a program that has a `cec_evaluate` of its own
cannot take the place of ours.
"""

import hashlib

from c_headers import SOURCE, Prototype, prototypes, read_code, with_included_headers

# What the extension and the drop-in use beyond cec.h, by header.
PRIVATE_FUNCTIONS = {
    "algorithms/algorithms.h": list(prototypes("algorithms/algorithms.h")),
    "compat/entry_points.h": ["cec_options_from_environment", "cec_problem_create_here"],
    "engine/problem.h": [
        "cec_available_code_path",
        "cec_data_folder",
        "cec_data_home",
        "cec_earlier_revision",
        "cec_evaluate_serially",
        "cec_problem_blank",
        "cec_shortcut_obstacle",
    ],
    "engine/run.h": list(prototypes("engine/run.h")),
    "engine/suite.h": ["cec_find_entry"],
}
# The extension also reads the structures of composite/recipe.h.
_HEADERS = ["include/cec.h", *PRIVATE_FUNCTIONS, "composite/recipe.h"]


def _functions() -> list[Prototype]:
    functions = list(prototypes("include/cec.h").values())
    for header, names in PRIVATE_FUNCTIONS.items():
        declared = prototypes(header)
        functions += [declared[name] for name in names]
    return functions


def table_name() -> str:
    """The name holds a checksum of the private interface, so mismatched builds refuse to load."""
    headers = with_included_headers(*(SOURCE / header for header in _HEADERS))
    interface = [[read_code(header).split() for header in headers], PRIVATE_FUNCTIONS]
    return f"cec_native_interface_{hashlib.sha256(repr(interface).encode()).hexdigest()[:8]}"


def _declarations(on_windows: str) -> list[str]:
    return [
        *(f'#include "{header}"' for header in _HEADERS),
        "struct cec_interface {",
        *(f"    {f.result}(*{f.name})({f.parameters});" for f in _functions()),
        "};",
        "#ifdef _WIN32",
        f"__attribute__(({on_windows}))",
        "#else",
        '__attribute__((visibility("default")))',
        "#endif",
        f"extern const struct cec_interface {table_name()};",
    ]


def table_source() -> str:
    """Return the C of the table, for the shared library."""
    pointers = ", ".join(function.name for function in _functions())
    definition = f"const struct cec_interface {table_name()} = {{{pointers}}};"
    return "\n".join([*_declarations("dllexport"), definition, ""])


def forwarders_source() -> str:
    """Return the C of the functions that call through the table."""
    lines, table = _declarations("dllimport"), table_name()
    for function in _functions():
        call = f"{table}.{function.name}({function.arguments});"
        body = call if function.result.strip() == "void" else f"return {call}"
        lines.append(f"{function.result}{function.name}({function.parameters}) {{ {body} }}")
    return "\n".join([*lines, ""])
