"""Every problem in plain Python, written from the reports and sharing no code with the product.

Each formula keeps the organisers' order of operations, and `math` calls the C library, so the
values are theirs bit for bit. It is slow, and meant to be read.
"""

from . import (
    cec2005,
    cec2006,
    cec2010,
    cec2013,
    cec2014,
    cec2017,
    cec2017_bound,
    cec2019,
    cec2020,
    cec2020_rw,
    cec2021,
    cec2022,
    kleeminty,
)

PLAIN = {"cec2013": cec2013, "cec2014": cec2014, "cec2017-bound": cec2017_bound, "cec2022": cec2022}
PLAIN |= {"cec2005": cec2005, "cec2019": cec2019}


def evaluate(id, x, *, revision="current", data_dir=None, noise=False):
    """The objective, and the lists of inequalities and equalities, at one point."""
    assert not noise
    suite, _, name = id.partition("/")
    x = [float(value) for value in x]
    match suite:
        case "cec2006":
            return getattr(cec2006, name)(*x)
        case "cec2010":
            return cec2010.evaluate(int(name[1:]), x)
        case "cec2017":
            return cec2017.evaluate(int(name[1:]), x, data_dir, revision)
        case "cec2020":
            return cec2020.evaluate(int(name[1:]), x, revision), [], []
        case "cec2020-rw":
            return cec2020_rw.evaluate(name, x)
        case "cec2021":
            number, _, setting = name[1:].partition("_")
            return cec2021.evaluate(int(number), setting, x), [], []
        case _ if suite in PLAIN:
            return PLAIN[suite].evaluate(int(name[1:]), x), [], []
        case "kleeminty":
            return kleeminty.evaluate(x)
    raise ValueError(id)
