"""What CEC 2014, 2017 bound-constrained, 2021 and 2022 add to CEC 2020, and how they are built.

A suite is a table. Its entry is a basic function, a `Hybrid` or a `Composition`.
"""

from functools import cache
from itertools import pairwise
from math import cos, floor, pi, sin
from typing import NamedTuple

from . import cec2020
from .cec2020 import blend, lunacek
from .maths import numbers, power, product, shifted, sq, squares, times, total

WAVES = [(0.5**j, 2 * pi * 3**j) for j in range(21)]
POWERS_OF_TWO = [2.0**j for j in range(1, 33)]


def weierstrass(z):
    def u(t):
        return total([amplitude * cos(frequency * t) for amplitude, frequency in WAVES])

    return total(u(t + 0.5) for t in z) - len(z) * u(0.5)


def katsuura(z):
    def r(t):
        return total([abs(p * t - floor(p * t + 0.5)) / p for p in POWERS_OF_TWO])

    n = len(z)
    c = 10 / n / n
    return product(power(1 + i * r(t), 10 / power(n, 1.2)) for i, t in enumerate(z, 1)) * c - c


def powers(z):
    return total(power(abs(t), i) for i, t in enumerate(z, 1))


def zakharov(z):
    t = total(0.5 * i * v for i, v in enumerate(z, 1))
    return squares(z) + sq(t) + power(t, 4)


def levy_2022(z):
    *others, last = w = [1 + t / 4 for t in z]
    middle = total(sq(t - 1) * (1 + 10 * sq(sin(pi * t + 1))) for t in others)
    return sq(sin(pi * w[0])) + middle + sq(last - 1) * (1 + sq(sin(2 * pi * last)))


def levy(z):
    return levy_2022([t - 1 for t in z])


def schaffer_f7(z):
    def term(a, b):
        r = power(sq(a) + sq(b), 0.5)
        q, v = power(r, 0.5), sin(50 * power(r, 0.2))
        return q + q * v * v

    t = total(term(a, b) for a, b in pairwise(z))
    return t * t / (len(z) - 1) / (len(z) - 1)


SCALES = {**cec2020.SCALES, weierstrass: 0.5 / 100, katsuura: 5 / 100}


class Unrotated(NamedTuple):
    basic: object


class Hybrid:
    """Basic functions, each with its share of the variables in tenths."""

    def __init__(self, *parts):
        self.parts = list(zip(parts[::2], parts[1::2], strict=True))


class Composition(NamedTuple):
    components: list  # each alone, or with the (a, b) of its factor
    sigmas: list
    offsets: list = range(0, 600, 100)


class Data(NamedTuple):
    """A row, a block of rows, and a row for each component. No matrices means no rotation."""

    shifts: list
    matrices: list | None
    permutations: list | None


def scaled(basic, v):
    scale = SCALES.get(basic, 1)
    return [t * scale for t in v]


def hybrid(parts, y, o):
    values, start = [], 0
    for basic, tenths in parts:
        n = tenths * len(y) // 10
        group = y[:n] if basic is schaffer_f7 else y[start : start + n]
        values.append(lunacek(group, o, list) if basic is lunacek else basic(scaled(basic, group)))
        start += n
    return total(values)


def value(function, x, data, c=0):
    d, o = len(x), data.shifts[c]
    v = shifted(x, o)

    def turn(u):
        return u if data.matrices is None else times(data.matrices[c * d : (c + 1) * d], u)

    if isinstance(function, Composition):
        terms = []
        for k, component in enumerate(function.components):
            inner, a, b = component if type(component) is tuple else (component, 1, 1)
            terms.append(a * value(inner, x, data, k) / b + function.offsets[k])
        return blend(x, data.shifts, function.sigmas, terms)
    if isinstance(function, Hybrid):
        z = turn(v)
        return hybrid(function.parts, [z[int(i) - 1] for i in data.permutations[c]], o)
    if isinstance(function, Unrotated):
        return function.basic(scaled(function.basic, v))
    if function is lunacek:
        return lunacek(v, o, turn)
    return function(turn(scaled(function, v)))


@cache
def data_of(suite, number, d):
    def rows(key):
        try:
            return numbers(suite, key)
        except KeyError:
            return None

    keys = f"shift_data_{number}", f"M_{number}_D{d}", f"shuffle_data_{number}_D{d}"
    return Data(*map(rows, keys))
