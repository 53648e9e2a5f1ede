"""Any Unicode text as ASCII LaTeX, which pdflatex sets in its default fonts."""

from __future__ import annotations

import re
import unicodedata

from .._formatting import MEAN_VIOLATION, SUPERSCRIPTS, code_point, printable

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu "
    "µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta "
    "ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SIGNS = (
    "≤leq ≥geq ×times ±pm ∞infty ≈approx †dagger ‡ddagger ·cdot →to \\backslash ~sim {lbrace "
    "}rbrace"
)

_CHARACTERS = {
    **{word[0]: f"$\\{word[1:]}$" for word in f"{_GREEK} {_SIGNS}".split()},
    **{c: f"\\{c}" for c in "#%&_"},
    **{c: f"${c}$" for c in "<>|"},
    # After a row's end or an \item, these would be read as its options.
    **{c: f"{{{c}}}" for c in "[]*"},
    **{
        c: f"\\{name}{{}}"
        for c, name in zip("ßøØłŁæÆœ", ("ss", "o", "O", "l", "L", "ae", "AE", "oe"), strict=True)
    },
    "$": r"$\mathdollar$",
    "^": r"\^{}",
    "`": r"\`{}",
    '"': r"\texttt{\char34}",
    "−": "$-$",
    "–": "--",
    "—": "---",
    "’": "'",
    "…": r"\dots{}",
}

_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_PLAIN_DIGITS = str.maketrans({raised: plain for plain, raised in SUPERSCRIPTS.items()})
_RAISED = "".join(SUPERSCRIPTS.values())
_TOKEN = re.compile(f"{MEAN_VIOLATION}|Δf|[{_RAISED}]+|.")
_LONGEST_WORD = 24


def _token(token: str) -> str:
    if token == MEAN_VIOLATION:
        return r"$\bar{v}$"
    if token == "Δf":
        return r"$\Delta f$"
    if token[0] in _RAISED:
        return f"$^{{{token.translate(_PLAIN_DIGITS)}}}$"
    if token in _CHARACTERS or token.isascii():
        return _CHARACTERS.get(token, token)
    letter, *marks = list(unicodedata.normalize("NFD", token))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{{code_point(token)}}}"


def escaped(text: str) -> str:
    r"""Write text so that LaTeX prints it as it is.

    >>> print(escaped("εDE_2 & 5×10³"))
    $\varepsilon$DE\_2 \& 5$\times$10$^{3}$
    """
    parts, unbroken, previous = [], 0, ""
    for token in _TOKEN.findall(unicodedata.normalize("NFC", printable(text))):
        if token == previous and token in "-'":
            parts.append("{}")  # This prevents a ligature.
        parts.append(_token(token))
        previous = token
        unbroken = 0 if token == " " else unbroken + len(parts[-1])
        if unbroken > _LONGEST_WORD:
            parts.append(r"\allowbreak{}")
            unbroken = 0
    return "".join(parts)


def numeric_cell(text: str) -> str:
    """Escape a cell of numbers, in which a hyphen is a minus sign."""
    return "$-$".join(map(escaped, text.split("-")))
