"""CEC 2019. F1 to F3 take NumPy's long double, where that is x86's 80-bit type."""

from itertools import combinations

import numpy as np

from .bound import data_of, value, weierstrass
from .cec2020 import ackley, griewank, happy_cat, schaffer, schwefel
from .maths import rastrigin, sq

EXTENDED = np.longdouble if np.finfo(np.longdouble).nmant == 63 else np.float64


def chebyshev(x, number):
    def p(y):
        result = number(x[0])
        for coefficient in x[1:]:
            result = y * result + coefficient
        return result

    a, b = number(1), number(1.2)
    for _ in range(7):
        a, b = b, 2.4 * b - a
    y, total = number(-1), number(0)
    for _ in range(289):
        if (size := abs(p(y))) > 1:
            total += sq(1 - size)
        y += number(2) / 288
    if (outside := p(number(1.2))) < b:
        total = total + sq(outside) + sq(outside)
    return float(total)


def hilbert(x, number):
    total = number(0)
    for i in range(4):
        for k in range(4):
            entry = number(0)
            for j in range(4):
                entry += number(1 / (i + j + 1)) * x[4 * j + k]
            total += abs(entry - (i == k))
    return float(total)


def lennard_jones(x, number):
    total = number(0)
    for one, other in combinations([x[i : i + 3] for i in range(0, 18, 3)], 2):
        a, b, c = (number(s - t) for s, t in zip(one, other, strict=True))
        r = sq(a) + sq(b) + sq(c)
        u = r * r * r
        total += (1 / u - 2) / u if u > 1e-10 else 1e20
    return float(total) + 12.7120622568


UNSHIFTED = [chebyshev, hilbert, lennard_jones]
ROTATED = [rastrigin, griewank, weierstrass, schwefel, schaffer, happy_cat, ackley]


def evaluate(number, x, arithmetic=EXTENDED):
    if number <= 3:
        return UNSHIFTED[number - 1](x, arithmetic) + 1
    return value(ROTATED[number - 4], x, data_of("cec2019", number, len(x))) + 1
