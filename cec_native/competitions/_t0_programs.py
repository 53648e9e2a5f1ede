"""The reports' test programs, whose time is T0. They are in Python, as the algorithm is."""

import math


def carried_over(passes: int = 1_000_000) -> float:
    """Run the program of CEC 2017 and later, in which each pass takes the x of the one before."""
    sqrt, log, exp = math.sqrt, math.log, math.exp
    x = 0.55
    for _ in range(passes):
        x = x + x
        x = x / 2
        x = x * x
        x = sqrt(x)
        x = log(x) if x else -math.inf  # x soon underflows, and Python's log raises at 0.
        x = exp(x)
        x = x / (x + 2)
    return x


def started_anew(
    passes: int = 1_000_000, *, by_itself: bool = False, start: float | None = None
) -> float:
    """Run the earlier program, in which each pass has its own x, or else `start`.

    CEC 2005 and 2013 end with x / x.
    """
    sqrt, log, exp = math.sqrt, math.log, math.exp
    x = math.nan
    for i in range(1, passes + 1):
        x = start or 0.55 + i
        x = x + x
        x = x / 2
        x = x * x
        x = sqrt(x)
        x = log(x)
        x = exp(x)
        x = x / x if by_itself else x / (x + 2)
    return x
