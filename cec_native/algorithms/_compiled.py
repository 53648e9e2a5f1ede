"""A C function in a shared library, as an algorithm."""

from __future__ import annotations

import ctypes
import hashlib
import numbers
import os
import re
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .._core import Run, lend_run, version
from .._system import HOW_TO_EXPORT, library_name, open_library, seed_other_c_libraries
from ..native import get_library_dir

_LIBRARY_FOLDER = Path(get_library_dir())
# The second is the library's former name, and its only name on Windows.
_OUR_LIBRARIES = [_LIBRARY_FOLDER / library_name(stem) for stem in ("cec_native", "cec")]
_RUN_FINISHED = 1
_MAX_BYTES = 2**30
_loaded: set[Path] = set()  # The loader would answer these paths with what they held before.


def names_a_library(source: str) -> bool:
    return re.search(r"\.(so(\.\d+)*|dylib|(?i:dll))$", source) is not None


class CompiledAlgorithm:
    """A C function, with the bytes that its library had when the function was named.

    So a rebuild cannot reach a running experiment, and a cluster needs no copy of the file. Only a
    process that calls the function loads the library.
    """

    language = "C or C++"

    def __init__(self, source: str, name: str) -> None:
        if not (name.isascii() and name.isidentifier()):
            raise ValueError(
                f"{name[:80]!r} is not a C function's name, as in ./libmine.so:optimise"
            )
        self._path = Path(os.path.expanduser(source)).absolute()
        if not self._path.is_file():
            raise FileNotFoundError(f"there is no file {source!r}")
        if self._path.stat().st_size > _MAX_BYTES:
            raise ValueError(f"{source!r} is over 1 GiB, which is too large to send to workers")
        self._content = self._path.read_bytes()
        self._symbol = name
        self.short_name, self.identity = name, f"{self._path.name}:{name}"
        self.checksum = hashlib.sha256(_undated(self._content)).hexdigest()[:12]

    def __call__(self, run: Run, rng: np.random.Generator, /, **parameters: float) -> None:
        values = {name: _as_double(name, value) for name, value in parameters.items()}
        address = _address(self._path, self._content, self._symbol)
        # Changing this seed would change every published result. docs/protocols.md states it.
        seed = int(rng.bit_generator.random_raw())
        seed_other_c_libraries(seed)
        status, was_cut, unread = lend_run(run, address, seed, values)
        if was_cut and unread and not run.evaluations:
            raise ValueError(
                f"{self._symbol} has no parameter {unread[0][:80]!r}: it did not ask "
                "cec_run_parameter for it before its first evaluation"
            )
        if was_cut or not status or (status == _RUN_FINISHED and not run.remaining):
            return
        if not run.evaluations:
            raise ValueError(f"{self._symbol} returned {status} before its first evaluation")
        raise RuntimeError(f"{self._symbol} returned {status}")


def _undated(library: bytes) -> bytes:
    """Remove the link time from a DLL's bytes, so that two equal builds count as the same."""
    header = int.from_bytes(library[0x3C:0x40], "little")
    if not (library.startswith(b"MZ") and library.startswith(b"PE\0\0", header)):
        return library
    time, checksum = library[header + 8 : header + 12], header + 88
    return (library[:checksum] + library[checksum + 4 :]).replace(time, bytes(len(time)))


def _as_double(name: str, value: Any) -> float:
    with suppress(OverflowError):
        if isinstance(value, numbers.Real | np.bool_):
            return float(value)
    raise TypeError(f"the parameter {name!r} of a C function must be a number, not {value!r:.80}")


@cache
def _address(path: Path, content: bytes, symbol: str) -> int:
    # Ours goes first, so that it serves a library that was linked elsewhere, or not at all.
    ours = [ctypes.CDLL(str(file), ctypes.RTLD_GLOBAL) for file in _OUR_LIBRARIES if file.exists()]
    library = _load(path, content)

    def own_address(name: str) -> int:
        """Return a symbol's address, or 0 if the loader found it only in ours or the C library."""
        found = _pointer(getattr(library, name, None))
        return 0 if found in (_pointer(getattr(other, name, None)) for other in ours) else found

    built_for = version
    if hasattr(library, "cec_built_for"):
        built_for = ctypes.string_at(_pointer(library.cec_built_for)).decode(errors="replace")
    elif own_address("cec_version"):
        built_for = "of an earlier release"
    if built_for != version:
        raise ImportError(
            f"{path.name} was built for cec-native {built_for[:30]}, and this is {version}; "
            "build it again with $(cec-native config --cflags --libs)"
        )
    address = own_address(symbol)
    if not address:
        raise ImportError(
            f"{path.name} exports no function {symbol!r}. {HOW_TO_EXPORT}, and "
            'in C++ it must be extern "C"'
        )
    return address


def _pointer(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def _load(path: Path, content: bytes) -> ctypes.CDLL:
    """Load a library from its own folder, where it finds its neighbours, or else from a copy."""
    # Windows cannot delete a loaded copy.
    with tempfile.TemporaryDirectory(prefix="cec-", ignore_cleanup_errors=True) as scratch:
        file = path
        if path in _loaded or not path.is_file() or path.read_bytes() != content:
            file = Path(scratch, path.name)
            file.write_bytes(content)
        _loaded.add(path)
        try:
            return open_library(file, _LIBRARY_FOLDER)
        except OSError as error:
            lacks_symbol = re.search("symbol: cec_|lacks a function", str(error))
            hint = "; it may be built for a later cec-native" if lacks_symbol else ""
            raise ImportError(f"cannot load {path.name}: {error}{hint}") from None
