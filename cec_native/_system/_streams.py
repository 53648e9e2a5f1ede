"""Printing where the encoding is not UTF-8, as Windows' pipes and files are by default."""

from __future__ import annotations

import codecs
import io
import re
import sys

from .._formatting import SUPERSCRIPTS

_HANDLER = "cec_native.spell_out"
_SIGNS = {
    "−": "-", "–": "-", "─": "-", "×": "x", "≤": "<=", "≥": ">=", "±": "~", "…": "...",
    "∞": "inf", "≈": "~", "→": "->", "†": "^", "‡": "!", "ε": "eps", "α": "a", "χ": "X", "Δ": "d",
    "\N{COMBINING MACRON}": "",
}  # fmt: skip
_PLAIN = {raised: plain for plain, raised in SUPERSCRIPTS.items()}
_EXPONENT = re.compile("(?<![{0}])[{0}]+".format("".join(_PLAIN)))
_UNDECODED = range(0xDC80, 0xDD00)


def _spell_out(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, at = error.object, error.start
    if exponent := _EXPONENT.match(text, at):
        return "^" + "".join(_PLAIN[sign] for sign in exponent[0]), exponent.end()
    if ord(text[at]) in _UNDECODED:  # It is a byte of a file's name.
        return bytes([ord(text[at]) & 0xFF]), at + 1
    return _SIGNS.get(text[at], ascii(text[at])[1:-1]), at + 1


def spell_out_what_streams_lack() -> None:
    r"""Make the standard streams print 10⁻⁴ as 10^-4, or σ as \u03c3, where they would fail."""
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if (
            isinstance(stream, io.TextIOWrapper)
            and stream.errors in ("strict", "surrogateescape", "backslashreplace")
            and not stream.encoding.lower().startswith("utf")
        ):
            stream.reconfigure(errors=_HANDLER)
