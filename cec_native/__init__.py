"""The IEEE CEC benchmark suites: the organisers' values bit for bit, and their protocols."""

import os
import sys
from typing import TYPE_CHECKING

# The extension needs lib/cec.dll, and a DLL cannot say where to look for another.
if sys.platform == "win32" and os.path.isdir(_libraries := os.path.join(__path__[0], "lib")):
    os.add_dll_directory(_libraries)

try:
    from ._core import Problem, Run
    from ._core import version as __version__
except ModuleNotFoundError as error:
    if error.name != f"{__name__}._core":
        raise
    raise ImportError(
        f"{__path__[0]} is a source folder that has not been built, and it hides any installed "
        "copy. Work from another folder, or run `pip install -e .` in the clone."
    ) from None
from .errors import DataError, RunFinished
from .evaluation import Evaluation
from .problems import ProblemInfo, catalog, problem, suite

if TYPE_CHECKING:
    from . import adapters, algorithms, coco, reference
    from ._defined_problems import define
    from .adapters._function_wrapper import wrap
    from .comparison import compare
    from .experiment import benchmark, study
    from .feasibility import feasible_ratio
    from .fidelity import verify
    from .importers import import_results
    from .native import function_pointer, get_include
    from .reports import report
    from .results import Results, load_results, merge

__all__ = [
    "DataError",
    "Evaluation",
    "Problem",
    "ProblemInfo",
    "Results",
    "Run",
    "RunFinished",
    "__version__",
    "adapters",
    "algorithms",
    "benchmark",
    "catalog",
    "coco",
    "compare",
    "define",
    "feasible_ratio",
    "function_pointer",
    "get_include",
    "import_results",
    "load_results",
    "merge",
    "problem",
    "reference",
    "report",
    "study",
    "suite",
    "verify",
    "wrap",
]

# These are loaded on first use, so that importing the package costs little more than NumPy.
_LAZY_MODULES = ("adapters", "algorithms", "coco", "reference")
_LAZY_NAMES = {
    "Results": "results",
    "benchmark": "experiment",
    "compare": "comparison",
    "define": "_defined_problems",
    "feasible_ratio": "feasibility",
    "function_pointer": "native",
    "get_include": "native",
    "import_results": "importers",
    "load_results": "results",
    "merge": "results",
    "report": "reports",
    "study": "experiment",
    "verify": "fidelity",
    "wrap": "adapters._function_wrapper",
}


def __dir__() -> list[str]:
    return sorted(__all__)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name in _LAZY_MODULES:
            return import_module(f".{name}", __name__)
        if name in _LAZY_NAMES:
            return getattr(import_module(f".{_LAZY_NAMES[name]}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
