"""Opening a library built from the organisers' sources, and keeping its global state apart."""

from __future__ import annotations

import ctypes
import re
from pathlib import Path

from .._system import open_library
from ..native import get_library_dir
from . import _loops

_POINTERS = ("OShift", "M", "M1", "M2", "y", "z", "z1", "z2", "x_bound", "SS")
_FLAGS = ("ini_flag", "n_flag", "func_flag", "f5_flag")

_host = ctypes.CDLL(_loops.__file__)
_variables: list[ctypes.c_void_p | ctypes.c_int] = [
    *(ctypes.c_void_p.in_dll(_host, name) for name in _POINTERS),
    *(ctypes.c_int.in_dll(_host, name) for name in _FLAGS),
]


def _open(path: Path) -> ctypes.CDLL:
    ours = Path(get_library_dir())
    try:
        return open_library(path, ours, own_first=True)
    except OSError as error:
        if not re.search(rf"symbol.*\b_?({'|'.join(_POINTERS + _FLAGS)})\b", str(error)):
            raise
    # Names as short as `y` are offered to the whole process only once a library needs them.
    ctypes.CDLL(_loops.__file__, ctypes.RTLD_GLOBAL)
    return open_library(path, ours, own_first=True)


class SharedObject:
    """An open library, and its own values of the variables that we define for all libraries."""

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise FileNotFoundError(f"there is no file {path}")
        try:
            self._handle = _open(path)
        except OSError as error:
            raise OSError(f"cannot load {path} as a shared library: {error}") from None
        # Each opening of one library has the same handle, as it has the same state.
        self.identity = self._handle._handle
        self._saved = [0] * len(_variables)
        self._flag = ctypes.c_int.in_dll(_host, "ini_flag")
        if address := self.address("ini_flag", "?ini_flag@@3HA"):
            self._flag = ctypes.c_int.from_address(address)

    def address(self, *names: str) -> int | None:
        """Return the address of the first of these symbols that the library has."""
        for name in names:
            if symbol := getattr(self._handle, name, None):
                return ctypes.cast(symbol, ctypes.c_void_p).value
        return None

    def suspend(self) -> None:
        self._saved = [variable.value or 0 for variable in _variables]

    def resume(self) -> None:
        for variable, value in zip(_variables, self._saved, strict=True):
            variable.value = value

    def forget_data(self) -> None:
        """Make the program read its data again, since it notices no new folder or setting."""
        self._flag.value = 0

    def forget_arrays(self) -> None:
        """Keep the program from freeing its arrays, which it may have freed already."""
        for name in _POINTERS:
            own = self.address(name, f"?{name}@@3PEANEA", f"?{name}@@3PEAHEA")
            ours = ctypes.c_void_p.in_dll(_host, name)
            (ctypes.c_void_p.from_address(own) if own else ours).value = None

    def has_read_data(self) -> bool:
        return bool(self._flag.value)
