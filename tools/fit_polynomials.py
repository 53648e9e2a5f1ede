"""Print the coefficients in csrc/lanes/fast_maths.h, highest power first.

Each minimises the largest error that it adds to its function, by Lawson's reweighted least squares.
"""

from collections.abc import Callable
from typing import Any

import mpmath as mp

mp.mp.dps = 60


Function = Callable[[Any], Any]


def fit(name: str, function: Function, effect: Function, low: Any, high: Any, terms: int) -> None:
    """Print one fit. `effect` is the result's relative change per unit of the polynomial."""
    nodes = [low + (high - low) * (1 + mp.cospi((k + mp.mpf(0.5)) / 80)) / 2 for k in range(80)]
    basis = mp.matrix([[effect(x) * x**power for power in reversed(range(terms))] for x in nodes])
    wanted = mp.matrix([effect(x) * function(x) for x in nodes])
    weights = [mp.mpf(1)] * len(nodes)
    for _ in range(30):
        weighted = basis.T * mp.diag(weights)
        coefficients = mp.lu_solve(weighted * basis, weighted * wanted)
        errors = [abs(error) for error in basis * coefficients - wanted]
        weights = [w * error / max(errors) for w, error in zip(weights, errors, strict=True)]
    print(f"{name} ({mp.nstr(max(errors), 2)}):", ", ".join(float(c).hex() for c in coefficients))


def main() -> None:
    def sinc(u: Any) -> Any:
        return mp.sinc(mp.sqrt(u))

    # sin r = r + r^3 P(r^2)
    fit("sin", lambda u: (sinc(u) - 1) / u, lambda u: u / sinc(u), 0, 2.4675, 7)
    # cos r = 1 + r^2 P(r^2), for the least absolute error
    fit("cos", lambda u: (mp.cos(mp.sqrt(u)) - 1) / u, lambda u: u, 0, 2.4675, 8)
    # 1 - cos 2 pi r = r^2 P(r^2)
    fit("versine", lambda u: (1 - mp.cospi(2 * mp.sqrt(u))) / u, lambda u: u + 0.01, 0, 0.25, 9)
    # exp r = 1 + r + r^2 P(r)
    fit("exp", lambda r: (mp.expm1(r) - r) / r**2, lambda r: r**2 / mp.exp(r), -0.3466, 0.3466, 10)
    # log((1 + s) / (1 - s)) = 2 s + s^3 P(s^2)
    fit("log", lambda u: (2 * mp.atanh(u**0.5) / u**0.5 - 2) / u, lambda u: u / 2, 0, 0.02944, 6)


if __name__ == "__main__":
    main()
