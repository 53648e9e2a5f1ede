"""The shipped extract of the organisers' values: a file for each revision that has one.

Its two thousand small arrays lie end to end, since an archive spends more on each than it holds.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ._tolerance import Floats

FOLDER = Path(__file__).with_name("extract")
MADE_WITH = "glibc 2.36 on x86-64"


def save(path: Path, arrays: dict[str, Floats]) -> None:
    np.savez_compressed(
        path,
        names=np.array(list(arrays), "S"),
        shapes=np.array([(len(array), array[0].size) for array in arrays.values()], np.int16),
        numbers=np.concatenate([array.ravel() for array in arrays.values()]),
    )


def load(path: Path) -> dict[str, Floats]:
    with np.load(path) as archive:
        names, shapes, numbers = archive["names"], archive["shapes"], archive["numbers"]
    parts = np.split(numbers, np.cumsum(shapes.prod(axis=1))[:-1])
    return {
        name.decode(): part.reshape(shape)
        for name, shape, part in zip(names, shapes, parts, strict=True)
    }
