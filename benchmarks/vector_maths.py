"""Fast mode's own polynomials, timed beside glibc's libmvec and SLEEF."""

import ctypes
from ctypes.util import find_library
from functools import partial

import numpy as np

from .harness import compile_library, has_avx2, print_table, seconds_each

SOURCES = {
    "C library": ("m", "-DWITH_LIBM"),
    "libmvec": ("mvec", "-DWITH_LIBMVEC"),
    "SLEEF": ("sleef", "-DWITH_SLEEF"),
    "ours": ("m", "-DWITH_OURS"),
}
RANGES = {"cos": (-600, 600), "exp": (-50, 5), "log": (0.001, 1000)}
VALUES = 1024


def main() -> None:
    if not has_avx2():
        print("\nThe comparison of vector maths needs AVX2.")
        return
    rng, y, rows = np.random.default_rng(0), np.empty(VALUES), []
    for source, (needs, macro) in SOURCES.items():
        if not find_library(needs):
            continue
        library = compile_library("vector_maths.c", "-mavx2", "-mfma", macro, f"-l{needs}", "-lm")
        cells = []
        for name, (low, high) in RANGES.items():
            x, loop = rng.uniform(low, high, VALUES), getattr(library, f"loop_{name}")
            loop.argtypes = [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.c_long]
            seconds = seconds_each({name: partial(loop, x.ctypes.data, y.ctypes.data, VALUES)})
            exact = getattr(np, name)(x.astype(np.longdouble))
            # Fast mode's cosine is good beside 1, which is all that the problems need.
            error = np.max(np.abs(y - exact) / np.spacing(0.5 if name == "cos" else np.abs(y)))
            cells.append(f"{seconds[name] / VALUES * 1e9:.2f} ({error:.1f})")
        rows.append([source, *cells])
    title = "Nanoseconds a value (and the largest error, in units in the last place)"
    print_table(title, ["Source", *RANGES], rows)
