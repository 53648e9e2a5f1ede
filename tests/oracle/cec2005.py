"""CEC 2005, with the deviates of its noise as arguments."""

from functools import cache, partial
from itertools import accumulate, pairwise
from math import ceil, cos, e, exp, log, pi, sin, sqrt

from .bound import WAVES
from .maths import (
    cosine_product,
    cyclic_pairs,
    dot,
    numbers,
    power,
    rastrigin,
    rounded,
    shifted,
    sq,
    squares,
    times,
    total,
)

OPTIMA = [-450] * 4 + [-310, 390, -180, -140, -330, -330, 90, -460, -130, -300]
OPTIMA += [120] * 3 + [10] * 3 + [360] * 3 + [260] * 2
FILES = {4: 2, 9: 10, 15: 16, 17: 16, 19: 18, 20: 18, 23: 21, 25: 24}


def deviate(seed, j):
    """Deviate j of a run, as docs/problems.md states it."""

    def mixed(z):
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    def uniform(k):
        return ((mixed((mixed(seed) + k * 0x9E3779B97F4A7C15) % 2**64) >> 11) + 1) / 2**53

    return sqrt(-2 * log(uniform(2 * j + 1))) * cos(2 * pi * uniform(2 * j + 2))


def step(t, centre=0):
    return t if abs(t - centre) < 0.5 else float(rounded(2 * t)) / 2


def prefixes(z):
    return total(map(sq, accumulate(z)))


def elliptic(z):
    return total(t * t * power(1e6, i / (len(z) - 1)) for i, t in enumerate(z))


def griewank(z):
    return 1 + squares(z) / 4000 - cosine_product(z)


def ackley(z):
    n, waves = len(z), total(cos(2 * pi * t) for t in z)
    return 20 + e - 20 * exp(-0.2 * sqrt(squares(z) / n)) - exp(waves / n)


def weierstrass(z):
    def u(t):
        return total([amplitude * cos(frequency * t) for amplitude, frequency in WAVES])

    return total(u(t + 0.5) for t in z) - total([u(0.5)] * len(z))


def valley(a, b):
    return 100 * sq(sq(a) - b) + sq(a - 1)


def ring(a, b):
    q = sq(a) + sq(b)
    return 0.5 + (sq(sin(sqrt(q))) - 0.5) / sq(1 + 0.001 * q)


def ripple(a, b):
    t = valley(a, b)
    return sq(t) / 4000 - cos(t) + 1


def cyclic(term, z, optimum=0):
    *others, last = (term(a, b) for a, b in cyclic_pairs(z))
    return total([*others, last + optimum])


schaffer, griewank_rosenbrock = partial(cyclic, ring), partial(cyclic, ripple)


def stepped(basic):
    return lambda z: basic([step(t) for t in z])


def twice(*basics):
    return [basic for basic in basics for _ in range(2)]


# Each composition has its functions, its lambdas and its sigmas.
COMPOSITIONS = {
    16: (
        twice(rastrigin, weierstrass, griewank, ackley, squares),
        twice(1, 10, 1 / 12, 5 / 32, 1 / 20),
        [1] * 10,
    ),
    18: (
        twice(ackley, rastrigin, squares, weierstrass, griewank),
        [5 / 16, 5 / 32, 2, 1, 1 / 10, 1 / 20, 20, 10, 1 / 6, 1 / 12],
        [1, 2, 1.5, 1.5, 1, 1, 1.5, 1.5, 2, 2],
    ),
    21: (
        twice(schaffer, rastrigin, griewank_rosenbrock, weierstrass, griewank),
        [1 / 4, 1 / 20, 5, 1, 5, 1, 50, 10, 1 / 8, 1 / 40],
        [1] * 5 + [2] * 5,
    ),
    24: (
        [
            *(weierstrass, schaffer, griewank_rosenbrock, ackley, rastrigin, griewank),
            *(stepped(schaffer), stepped(rastrigin), elliptic, squares),
        ],
        [10, 1 / 4, 1, 5 / 32, 1, 1 / 20, 1 / 10, 1, 1 / 20, 1 / 20],
        [2] * 10,
    ),
}
COMPOSITIONS[22] = COMPOSITIONS[21]


def shifts(number, d):
    rows = [row[:d] for row in numbers("cec2005", f"shift_data_{FILES.get(number, number)}")]
    for i in range(1, d + 1):
        if number == 5 and i >= 3 * d // 4:
            rows[0][i - 1] = 100.0
        elif number == 5 and i <= ceil(d / 4):
            rows[0][i - 1] = -100.0
        elif (number, i % 2) in ((8, 1), (20, 0)):
            rows[0][i - 1] = -32.0 if number == 8 else 5.0
    return rows


@cache
def columns(number, d, k):
    rows = numbers("cec2005", f"M_{FILES.get(number, number)}_D{d}")[k * d : (k + 1) * d]
    return list(zip(*rows, strict=True))


def turned(number, v, k=0):
    return v if number == 15 else times(columns(number, len(v), k), v)


@cache
def height(number, d, k, basic, divisor):
    return basic(turned(number, [5 / divisor] * d, k))


def composition(number, x, start, noise, run_noise):
    basics, divisors, sigmas = map(list, COMPOSITIONS[FILES.get(number, number)])
    d, centres = len(x), shifts(number, len(x))
    if number == 19:
        divisors[0], sigmas[0] = 1 / 64, 0.1
    if number == 23:
        x = list(map(step, x, centres[0]))
    values, weights = [], []
    for k, (basic, divisor, sigma) in enumerate(zip(basics, divisors, sigmas, strict=True)):
        v = shifted(x, centres[k])
        value = basic(turned(number, [t / divisor for t in v], k))
        m = height(number, d, k, basic, divisor)
        if number >= 24 and k == 9:
            value, m = value * (1 + 0.1 * abs(noise)), m * (1 + 0.1 * abs(run_noise))
        values.append(value * (2000 / m))
        weights.append(exp(-squares(v) / (2 * d * sigma * sigma)))
    most = max(weights)
    weights = [w if w == most else w * (1 - power(most, 10)) for w in weights]
    weights = [w / total(weights) if total(weights) else 1 / 10 for w in weights]
    for k, (weight, value) in enumerate(zip(weights, values, strict=True)):
        start += weight * (value + 100 * k)
    return start


def trigonometric_sums(v):
    a, b = (numbers("cec2005", name)[: len(v)] for name in ("a_12", "b_12"))
    return [
        total(s * sin(t) + c * cos(t) for s, c, t in zip(of_sines, of_cosines, v, strict=False))
        for of_sines, of_cosines in zip(a, b, strict=True)
    ]


def without_optimum(number, x, o):
    d, z = len(x), shifted(x, o)
    if number == 5:
        rows = [row[:d] for row in numbers("cec2005", "A_5")[:d]]
        return max(abs(dot(row, x) - dot(row, o)) for row in rows)
    if number == 6:
        return total(valley(a, b) for a, b in pairwise(shifted(x, [t - 1 for t in o])))
    if number == 12:
        return squares(shifted(trigonometric_sums(o), trigonometric_sums(x)))
    unrotated = {1: squares, 2: prefixes, 4: prefixes, 9: rastrigin}
    rotated = {3: elliptic, 7: griewank, 8: ackley, 10: rastrigin, 11: weierstrass}
    return unrotated[number](z) if number in unrotated else rotated[number](turned(number, z))


def evaluate(number, x, noise=0.0, run_noise=0.0):
    optimum, o = OPTIMA[number - 1], shifts(number, len(x))[0]
    if number == 13:
        return cyclic(ripple, shifted(x, [t - 1 for t in o]), optimum)
    if number == 14:
        return cyclic(ring, turned(number, shifted(x, o)), optimum)
    if number == 17:
        return composition(number, x, 0.0, 0, 0) * (1 + 0.2 * abs(noise)) + optimum
    if number >= 15:
        return composition(number, x, optimum, noise, run_noise)
    return without_optimum(number, x, o) * (1 + 0.4 * abs(noise) * (number == 4)) + optimum
