"""Reads the C sources: which headers a file includes, and which functions a header declares."""

import re
from pathlib import Path
from typing import NamedTuple

SOURCE = Path(__file__).resolve().parent.parent / "csrc"
INCLUDE_FOLDERS = (SOURCE, SOURCE / "include")

_INCLUDE = re.compile(rb'^[ \t]*#[ \t]*include "(.+?)"', re.M)
_PROTOTYPE = re.compile(r"^(?!typedef|static)(\w[\w ]*?[ *]+)(cec_\w+)\(([^()]*)\);", re.M)


class Prototype(NamedTuple):
    result: str
    name: str
    parameters: str

    @property
    def arguments(self) -> str:
        """The parameters' names, as a call would pass them on."""
        if self.parameters == "void":
            return ""
        return ", ".join(re.findall(r"(\w+)(?:\[\w*\])?(?:,|$)", self.parameters))


def read_code(path: Path) -> str:
    """Return a C file's text without its comments."""
    return re.sub(r"/\*.*?\*/", "", path.read_text(encoding="utf-8"), flags=re.S)


def prototypes(header: str) -> dict[str, Prototype]:
    """Return the functions that a header of csrc/ declares, by name."""
    return {
        name: Prototype(result, name, " ".join(parameters.split()))
        for result, name, parameters in _PROTOTYPE.findall(read_code(SOURCE / header))
    }


def with_included_headers(*files: Path) -> list[Path]:
    """Return the files, and every header of ours that they include, directly or not.

    It ignores #if, so it may list a header too many, but never one too few.
    """
    found = list(files)
    for file in found:  # The list grows as we go.
        for name in _INCLUDE.findall(file.read_bytes()):
            places = (folder / name.decode() for folder in (file.parent, *INCLUDE_FOLDERS))
            header = next(filter(Path.is_file, places), None)
            if header and header not in found:
                found.append(header)
    return found
