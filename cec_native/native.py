"""These functions help to call the C library from C, C++, Cython, Numba and ctypes."""

from __future__ import annotations

import ctypes
from pathlib import Path
from typing import Any

from ._core import Problem, evaluate_address

__all__ = ["function_pointer", "get_include", "get_library_dir", "link_flags"]

_PACKAGE = Path(__file__).resolve().parent
_SIGNATURE = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.c_void_p, ctypes.c_size_t, *[ctypes.c_void_p] * 4
)


def get_include() -> str:
    """Return the folder that holds ``cec.h`` and ``cec_compat.h``.

    >>> Path(get_include(), "cec.h").is_file()
    True
    """
    return str(_PACKAGE / "include")


def get_library_dir() -> str:
    """Return the folder that holds the C library, the drop-in library and ``fcnsuite.so``."""
    return str(_PACKAGE / "lib")


def link_flags(*, compat: bool = False, static: bool = False) -> list[str]:
    """Return the compiler's arguments that link the C library, or with ``compat`` the drop-in.

    What is linked with them finds the library by itself when it runs, except on Windows. There
    the DLL must be beside the program, or its folder on the PATH.
    """
    from ._system import flags_to_link  # Imported here to keep the package's import quick.

    return flags_to_link(_PACKAGE / "lib", "cec_compat" if compat else "cec", static)


def function_pointer(problem: Problem) -> Any:
    """Return a ctypes pointer to the C function ``cec_evaluate``, which Numba can call too.

    Call it as ``evaluate(handle, n, x, f, g, h)``, where ``handle`` is its attribute of that name
    and the last four are the addresses of C-contiguous float64 arrays with a point a row. Pass 0
    for an output that you do not need. It returns 0 on success, and runs without the GIL. As in C,
    nothing checks the arrays' sizes. The problem lives at least as long as the pointer.

    >>> import numpy as np
    >>> import cec_native as cec
    >>> evaluate = function_pointer(cec.problem("g24"))
    >>> x, f = np.array([[1.0, 2.0], [2.0, 3.0]]), np.empty(2)
    >>> evaluate(evaluate.handle, len(x), x.ctypes, f.ctypes, 0, 0)
    0
    >>> f
    array([-3., -5.])
    """
    if not isinstance(problem, Problem):
        raise TypeError(
            f"function_pointer takes a problem, as from cec_native.problem('g01'), "
            f"not {type(problem).__name__}"
        )
    pointer: Any = _SIGNATURE(evaluate_address())
    pointer.handle = problem.address
    pointer.problem = problem
    return pointer
