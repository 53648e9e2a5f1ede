"""The one matrix of a Matlab .mat file, of format 5 to 7.

SciPy's reader is not used, because one damaged byte can crash its process.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from .._datamodel._records import Floats
from .._formatting import listed

_HEADER = 128
_MOST_MIB = 16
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
    """By what it holds, as some entries give that suffix to text."""
    return content.startswith(b"MATLAB") and content[_HEADER - 2 : _HEADER] in (b"IM", b"MI")


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """Each has a type, a size and a body. One of up to four bytes has all three in eight."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        start, end = at + 8, at + 8 + size + -size % 8 * (kind != _COMPRESSED)
        if kind >> 16:
            kind, size, start, end = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        at = end


def _unpacked(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    room = _MOST_MIB * 2**20
    for kind, body in _elements(data, order):
        if kind != _COMPRESSED:
            yield kind, body
            continue
        stream = zlib.decompressobj()
        inner = stream.decompress(body, room + 1)
        if (room := room - len(inner)) < 0:
            raise OverflowError
        if not stream.eof:
            raise ValueError("it is cut short")
        yield from _elements(inner, order)


def _real_arrays(data: bytes, order: str) -> Iterator[tuple[str, Floats]]:
    for kind, body in _unpacked(data, order):
        if kind != _ARRAY or not body:
            continue
        (flags,) = struct.unpack_from(f"{order}I", body, 8)
        if flags & 0xFF in _NUMERIC_CLASSES and not flags & _COMPLEX:
            _, (_, sides), (_, name), (stored, numbers) = _elements(body, order)
            values = np.frombuffer(numbers, order + _STORED[stored]).astype(float)
            if name:  # Matlab's own bookkeeping has none
                yield name.decode(), values.reshape(np.frombuffer(sides, order + "u4"), order="F")


def read_mat(content: bytes, shown: str) -> Floats:
    """The variable may have any name. Scalars, vectors and text beside it are left out."""
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError(f"{shown}: has Matlab's format 7.3; save it with -v7, or as text")
    order = "<" if content[_HEADER - 2 : _HEADER] == b"IM" else ">"
    try:
        arrays = dict(_real_arrays(content[_HEADER:], order))
    except OverflowError:
        raise ValueError(f"{shown}: unpacks to over {_MOST_MIB} MiB") from None
    except (ValueError, KeyError, struct.error, zlib.error):
        raise ValueError(f"{shown}: is a damaged .mat file") from None
    names = [name for name, array in arrays.items() if array.ndim == 2 and array.size > 1]
    names = [name for name in names if min(arrays[name].shape) > 1] or names
    if len(names) != 1:
        found = f"the matrices {listed(map(ascii, names), 4)}" if names else "no real matrix"
        raise ValueError(f"{shown}: holds {found}; save one, with a row for each sample")
    return arrays[names[0]]
