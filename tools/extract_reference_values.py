"""Make the extract that `cec-native verify` checks an installation against.

    python tools/extract_reference_values.py FOLDER

FOLDER holds the full sets of values that the organisers' programs gave, one archive a suite,
in it or below it.
CEC 2017 constrained is left out, because its values would give away numbers that are not ours to
ship.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from cec_native.fidelity._check_installation import FOLDER

Rows = Callable[[str, int], list[int]]


def of_forty(name: str, dim: int) -> list[int]:
    """Choose the rows to keep from an archive with forty points for each problem."""
    uniform, near_best, often_outside, corner, best = 0, 32, -1, 24, 27
    rows = [uniform, near_best, often_outside]
    return [*rows, corner, best] if dim <= 30 else rows


def of_sixteen(corner: int, near: int, near_only: str = "") -> Rows:
    """Keep two corners and the centre, which compress well, and at small dimensions two more."""

    def rows(name: str, dim: int) -> list[int]:
        if name == near_only:
            return [near - 1, near]
        return [corner, corner + 1, corner + 2, *([0, near] if dim <= 10 else [])]

    return rows


def of_real_world(name: str, dim: int) -> list[int]:
    """Keep a uniform point and the lower corner, and at small dimensions more."""
    if int(name[2:]) > 33:
        uniform, corner = 0, 10
        return [uniform, corner]
    uniform, corner, best, near_best, often_special = 0, 24, 27, 30, -1
    rows = [uniform, corner, best]
    # At the pole of RC17, the last bit of the C library's pow decides whether g2 is finite.
    return rows if dim > 10 or name == "RC17" else [*rows, near_best, often_special]


def of_2019(name: str, dim: int) -> list[int]:
    uniform, corner, best, near_best = 0, 20, 23, 25
    return [uniform, uniform + 1, corner, best, near_best]


ARCHIVES: dict[str, dict[str, Rows]] = {
    "current": {
        "cec2005": of_sixteen(8, 13),
        "cec2006": of_forty,
        "cec2010": of_forty,
        # Far from its optimum, the value of F8 hangs on the last bit of the C library's pow.
        "cec2013": of_sixteen(6, 12, near_only="F8"),
        "cec2014": of_sixteen(5, 11),
        "cec2017-bound": of_sixteen(5, 11),
        "cec2019": of_2019,
        "cec2020": of_forty,
        "cec2020-rw": of_real_world,
        "cec2021": of_sixteen(6, 12),
        "cec2022": of_sixteen(6, 12),
    },
    "competition": {"cec2020": of_forty},
    "double": {"cec2019": of_2019},
}


def extract(path: Path, suite: str, rows: Rows) -> dict[str, Any]:
    arrays = {}
    with np.load(path) as archive:
        for key, array in archive.items():
            name, dim, part = key.split(".")
            if array.size:
                arrays[f"{suite}_{name}_{dim}_{part}"] = array[rows(name, int(dim[1:]))]
    return arrays


def save_extract(path: Path, arrays: dict[str, Any]) -> None:
    """Write the arrays end to end, as `cec_native.fidelity` reads them."""
    np.savez_compressed(
        path,
        names=np.array(list(arrays), "S"),
        shapes=np.array([(len(array), array[0].size) for array in arrays.values()], np.int16),
        numbers=np.concatenate([array.ravel() for array in arrays.values()]),
    )


def main(folder: Path, target: Path = FOLDER) -> None:
    target.mkdir(exist_ok=True)
    for revision, suites in ARCHIVES.items():
        arrays: dict[str, Any] = {}
        for suite, rows in suites.items():
            stem = suite if revision == "current" else f"{suite}-{revision}"
            arrays |= extract(next(folder.rglob(f"{stem}.npz")), suite, rows)
        save_extract(target / f"{revision}.npz", arrays)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
