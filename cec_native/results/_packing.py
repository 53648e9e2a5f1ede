"""A long trace as one short text, with every bit kept. docs/results-format.md describes it."""

from __future__ import annotations

import base64
import zlib

import numpy as np

from .._datamodel._records import Trace

_ENTRY_BYTES = 24
_MOST_ENTRIES = 10_000


def pack(trace: Trace) -> str:
    """The numbers' first bytes come together, then their second: the high ones barely change."""
    gaps = np.diff(trace.found_at, prepend=0).astype("<i8")
    columns = gaps, trace.f.astype("<f8"), trace.violation.astype("<f8")
    planes = b"".join(column.view(np.uint8).reshape(-1, 8).T.tobytes() for column in columns)
    return base64.b64encode(zlib.compress(planes)).decode()


def unpack(text: str) -> Trace:
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(text), _ENTRY_BYTES * _MOST_ENTRIES)
    except zlib.error as error:
        raise ValueError(f"the trace cannot be unpacked: {error}") from None
    if not stream.eof or len(data) % _ENTRY_BYTES:
        raise ValueError("the trace is cut short, or too long")
    planes = np.frombuffer(data, np.uint8).reshape(3, 8, -1)
    gaps, f, violation = (plane.T.copy().ravel() for plane in planes)
    return Trace(np.cumsum(gaps.view("<i8")), f.view("<f8"), violation.view("<f8"))
