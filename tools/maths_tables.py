"""Computes the tables of csrc/lanes/rounded_maths.c, working to 60 digits."""

from collections.abc import Iterable, Iterator
from decimal import Decimal, localcontext

STEPS, OCTAVE = 256, 128
PI = "3.14159265358979323846264338327950288419716939937510582097494459"


def _sine(step: int) -> Decimal:
    if step % (STEPS // 2) == 0:
        return Decimal(0)
    term = angle = 2 * Decimal(PI) * step / STEPS
    total = Decimal(0)
    for n in range(2, 160, 2):
        total, term = total + term, -term * angle * angle / (n * (n + 1))
    return round(total, 45)  # This leaves a whole value with no low part.


def _pair(value: Decimal, high: float | None = None) -> tuple[float, float]:
    high = float(value) if high is None else high
    return high, float(value - Decimal(high))


def _logarithms() -> Iterator[tuple[float, ...]]:
    for j in range(182, 182 + OCTAVE):
        inverse = 256 / j if j < 256 else 128 / (j - 128)
        log = -Decimal(inverse).ln()
        # The high part is a multiple of 2^-42, so it adds exactly to multiples of ln 2's.
        yield inverse, 0.0, *_pair(log, round(log * 2**42) / 2**42)


def _table(name: str, rows: Iterable[tuple[float, ...]]) -> str:
    listed = list(rows)
    lines = ",\n".join("{" + ", ".join(map(float.hex, row)) + "}" for row in listed)
    return f"_Alignas(64) const double cec_{name}[{len(listed)}][{len(listed[0])}] = {{{lines}}};\n"


def source() -> str:
    with localcontext() as context:
        context.prec = 60
        return (
            _table("sines", (_pair(_sine(j)) for j in range(STEPS + STEPS // 4)))
            + _table("powers_of_two", (_pair(2 ** (Decimal(j) / OCTAVE)) for j in range(OCTAVE)))
            + _table("logarithms", _logarithms())
        )
