"""The global generators of `random` and `numpy.random`, which much older code draws from."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray


@contextmanager
def globals_seeded(words: NDArray[np.uint32]) -> Iterator[None]:
    """Seed each global generator with four of eight words, and restore its state afterwards."""
    states = random.getstate(), np.random.get_state()  # noqa: NPY002
    for_python, for_numpy = words.reshape(2, 4)
    random.seed(for_python.astype("<u4").tobytes())
    np.random.seed(for_numpy)  # noqa: NPY002
    try:
        yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])  # noqa: NPY002
