"""From a file's bytes to the lines that hold something."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

MAX_BYTES = 128 * 2**20

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"MATLAB 5.0 MAT": "a Matlab .mat file",
    b"MATLAB 7.3 MAT": "a Matlab .mat file",
    b"\x93NUMPY": "a NumPy array",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF-": "a PDF document",
}
_CONTROL_BYTES = bytes([*range(9), 11, *range(14, 32)])
_TYPOGRAPHY = {"−": "-", "–": "-", "\ufeff": "", "\u200b": "", "∞": "inf"}
_SPACED_THOUSANDS = re.compile(r"\d[\xa0\u2009\u202f]\d{3}(?![\d])")
# A spreadsheet's #N/A, #NUM! or ##### stands for a cell, so its row is no comment.
_COMMENT = re.compile(r"\s*(%|//|```|#(?![A-Z/0]+[!?]|N/?[AV]\b|#+[\s,;]+[-+.\d]))")


class TextLine(NamedTuple):
    number: int
    text: str


def quoted(text: str) -> str:
    """Make a piece of a file short and safe to print."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


@contextmanager
def errors_in(name: str) -> Iterator[None]:
    """Start the message of a ValueError with the name of the file that caused it."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{name if name.isprintable() else repr(name)}: {error}") from None


def read_bytes(source: str | os.PathLike[str] | BinaryIO | bytes) -> bytes:
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return read_bytes(file)
    data = source.read(MAX_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(data, bytes):
        raise TypeError(f"expected a path, bytes or a binary file, not {type(source).__name__}")
    if len(data) > MAX_BYTES:
        raise ValueError(f"is larger than the limit of {MAX_BYTES // 2**20} MiB; split it")
    return data


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    even, odd = data[0:4096:2], data[1:4096:2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if high.count(0) > max(len(high) / 2, 4 * low.count(0)):
            return encoding
    return None


def in_code_page(data: bytes) -> bool:
    """Tell whether a file is text but not Unicode, so that letters beyond ASCII are a guess."""
    is_unicode = _wide_encoding(data) or data.decode(errors="ignore").encode() == data
    return not is_unicode and not data.startswith(b"PK")


def decode(data: bytes) -> str:
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"is {kind}, not text; save the numbers as text or CSV")
    if encoding := _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError:
            raise ValueError(f"is binary, or {encoding.upper()} text that is damaged") from None
    data = data.rstrip(b"\x1a")  # This is DOS's end-of-file mark.
    if len(data.translate(None, _CONTROL_BYTES)) != len(data):
        raise ValueError("is binary or damaged, not text; save the numbers as text or CSV")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Numbers are the same in every code page. A reader that keeps names asks `in_code_page`.
        return data.decode("cp1252", errors="replace")


def _normalised(data: bytes) -> str:
    text = decode(data)
    if not text.isascii():
        for typeset, plain in _TYPOGRAPHY.items():
            text = text.replace(typeset, plain)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text


def comment_lines(data: bytes, before: int) -> list[TextLine]:
    """Return the comments above the line of this number, without their marks."""
    lines = enumerate(_normalised(data).split("\n", before)[:before], 1)
    return [TextLine(n, text.lstrip(" \t#%/")) for n, text in lines if _COMMENT.match(text)]


def content_lines(data: bytes) -> list[TextLine]:
    """Return the lines that are neither empty nor comments, with their numbers in the file."""
    text = _normalised(data)
    lines = [
        TextLine(number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t\f\xa0,;"[]') and not _COMMENT.match(line)
    ]
    if not text.isascii():
        for number, line in lines:
            if _SPACED_THOUSANDS.search(line) and not re.search(r"[^\W\deE]", line):
                raise ValueError(
                    f"line {number}: a no-break space may separate thousands or cells; "
                    "save the numbers without thousands separators"
                )
    return lines
