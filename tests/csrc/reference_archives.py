"""The archives of the organisers' values, and the cases in each."""

from functools import cache

import numpy as np
from support import REFERENCE_PLATFORM, shared

# Each archive's suite, revision and number of cases.
ARCHIVES = {
    "cec2006": ("cec2006", "current", 24),
    "cec2010": ("cec2010", "current", 36),
    "cec2013": ("cec2013", "current", 336),
    "cec2014": ("cec2014", "current", 172),
    "cec2017": ("cec2017", "current", 112),
    "cec2017-original": ("cec2017", "original", 12),
    "cec2017-bound": ("cec2017-bound", "current", 157),
    "cec2020": ("cec2020", "current", 76),
    "cec2020-competition": ("cec2020", "competition", 8),
    "cec2021": ("cec2021", "current", 216),
    "cec2022": ("cec2022", "current", 33),
    "more/cec2005": ("cec2005", "current", 100),
    "more/cec2019": ("cec2019", "current", 17),
}


@cache
def cases(archive):
    """Each problem's id and options, its points, and their f, g and h."""
    suite, revision, count = ARCHIVES[archive]
    folder = shared("official-data/cec2017/inputData") if suite == "cec2017" else None
    with np.load(shared(f"reference-values/{archive}.npz")) as values:
        keys = [key.removesuffix(".x") for key in values if key.endswith(".x")]
        assert len(keys) == count
        return [
            (
                f"{suite}/{key.partition('.')[0]}",
                {"revision": revision, "data_dir": folder, "noise": False},
                values[f"{key}.x"],
                [values[f"{key}.{part}"] for part in "fgh"],
            )
            for key in keys
        ]


def comparable_rows(id, x):
    """All but, on another C library, those where the last bit of pow decides F8 of CEC 2013."""
    if REFERENCE_PLATFORM or id != "cec2013/F8":
        return slice(None)
    return np.abs(x - x[9]).max(axis=1) < 1  # row 9 is the shift
