"""The one reader of Matlab's .mat files, of formats 4 to 7.

SciPy's reader is not used, because one damaged byte can crash its process.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np

from .._datamodel._records import Floats
from .._formatting import listed

_HEADER = 128
_ARRAY, _COMPRESSED = 14, 15
_STORED = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX = 0x800


def is_mat(content: bytes) -> bool:
    """Tell a .mat file by its content, since some entries give that suffix to text."""
    return content.startswith(b"MATLAB") and content[_HEADER - 2 : _HEADER] in (b"IM", b"MI")


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """Yield each element's type and body. One of up to four bytes shares eight with its tag."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        padding = 0 if kind == _COMPRESSED else -size % 8
        start, end = at + 8, at + 8 + size + padding
        if kind >> 16:
            kind, size, start, end = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        at = end


def _arrays(data: bytes, order: str, room: int) -> Iterator[bytes]:
    """Yield the body of each variable. Those that are compressed may unpack to `room` bytes."""
    for kind, body in _elements(data, order):
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            unpacked = stream.decompress(body, room + 1)
            if (room := room - len(unpacked)) < 0:
                raise OverflowError
            if not stream.eof:
                raise ValueError("it is cut short")
            [(kind, body)] = _elements(unpacked, order)
        if kind != _ARRAY:
            raise ValueError("it has something other than variables")
        yield body


def _variable(body: bytes, order: str) -> tuple[str, Floats | None]:
    (flags,) = struct.unpack_from(f"{order}I", body, 8)
    if flags & 0xFF not in _NUMERIC_CLASSES or flags & _COMPLEX:
        _, _, (_, name) = islice(_elements(body, order), 3)
        return name.decode(errors="replace"), None
    _, (_, sides), (_, name), (stored, numbers) = _elements(body, order)
    values = np.frombuffer(numbers, order + _STORED[stored]).astype(float)
    return name.decode(), values.reshape(np.frombuffer(sides, order + "u4"), order="F")


def _variables_of_format_4(data: bytes) -> Iterator[tuple[str, Floats | None]]:
    """Yield each variable, which has five integers, a name and numbers of the first one's type."""
    at = 0
    while at < len(data):
        kind, rows, columns, is_complex, length = struct.unpack_from("<5I", data, at)
        stored = np.dtype(("<f8", "<f4", "<i4", "<i2", "<u2", "u1")[kind // 10])
        start = at + 20 + length
        name, end = data[at + 20 : start - 1], start + rows * columns * stored.itemsize
        values = np.frombuffer(data[start:end], stored).astype(float).reshape(columns, rows).T
        yield name.decode(), None if is_complex or kind % 10 else values
        at = end + (end - start if is_complex else 0)


def read_mat(content: bytes, most_mib: int) -> dict[str, Floats | None]:
    """Read the variables by name. One that is not an array of real numbers is None."""
    if content.startswith((b"MATLAB 7.3", b"# Created by", b"\x89HDF")):
        raise ValueError("is not in a format of .mat file that we read; save it with -v7")
    order = "<" if content[_HEADER - 2 : _HEADER] == b"IM" else ">"
    try:
        if not is_mat(content):
            return dict(_variables_of_format_4(content))
        bodies = _arrays(content[_HEADER:], order, most_mib * 2**20)
        variables = dict(_variable(body, order) for body in bodies if body)
    except OverflowError:
        raise ValueError(f"unpacks to over {most_mib} MiB") from None
    except (ValueError, LookupError, struct.error, zlib.error):
        raise ValueError("is damaged, or no .mat file that we read; save it with -v7") from None
    variables.pop("", None)  # Matlab's own bookkeeping has no name.
    return variables


def only_matrix(variables: Mapping[str, Floats | None]) -> Floats:
    """Choose the one matrix, whatever its name. Scalars, vectors and text may stand beside it."""
    arrays = {k: a for k, a in variables.items() if a is not None and a.ndim == 2 and a.size > 1}
    names = [name for name, array in arrays.items() if min(array.shape) > 1] or list(arrays)
    if len(names) != 1:
        found = f"the matrices {listed(map(ascii, names), 4)}" if names else "no real matrix"
        raise ValueError(f"holds {found}; save one, with a row for each sample")
    return arrays[names[0]]
