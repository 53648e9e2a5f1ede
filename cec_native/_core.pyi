from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, Final, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._datamodel._records import Floats
from .evaluation import Evaluation

_Integers = NDArray[np.int64]

version: str
HAS_EXTENDED: bool
MODES: tuple[str, ...]
REVISIONS: tuple[str, ...]

class _Evaluator:
    id: Final[str]
    dim: Final[int]
    n_ineq: Final[int]
    n_eq: Final[int]
    lower: Final[Floats]
    upper: Final[Floats]
    bounds: Final[Floats]
    bounded: Final[bool]
    def __call__(self, x: ArrayLike) -> Any: ...
    def evaluate(self, x: ArrayLike, out: Sequence[Any] | None = None) -> Evaluation: ...

class Problem(_Evaluator):
    suite: Final[str]
    name: Final[str]
    f_best: Final[float | None]
    x_best: Final[Floats | None]
    mode: Final[Literal["exact", "fast"]]
    threads: Final[int]
    revision: Final[Literal["current", "competition", "original"]]
    data_dir: Final[str | None]
    instance: Final[int]
    noise: Final[bool]
    address: Final[int]
    @property
    def code_path(self) -> str: ...
    @property
    def data_checksum(self) -> str: ...
    def __init__(
        self,
        id: str,
        dim: int | None = None,
        mode: str = "exact",
        threads: int = 1,
        revision: str = "current",
        data_dir: str | PathLike[str] | None = None,
        instance: int = 0,
        noise: bool = True,
    ) -> None: ...

class ForeignProblem(Problem):
    def __init__(
        self,
        id: str,
        lower: ArrayLike,
        upper: ArrayLike,
        n_ineq: int,
        n_eq: int,
        fill: Callable[[Floats, Floats, Floats, Floats], object],
        f_best: float | None = None,
        x_best: ArrayLike | None = None,
        instance: int = 0,
        fill_objective: Callable[[Floats, Floats], object] | None = None,
    ) -> None: ...
    def _inside_box_only(self) -> Problem: ...

class Run(_Evaluator):
    budget: Final[int]
    def __init__(
        self,
        problem: Problem,
        budget: int,
        *,
        box: str = "relaxable",
        stop_error: float | None = None,
        seed: int = 0,
        checkpoints: Sequence[int] = (),
        error_targets: Sequence[float] = (),
        violation_targets: Sequence[float] = (),
    ) -> None: ...
    @property
    def evaluations(self) -> int: ...
    @property
    def remaining(self) -> int: ...
    @property
    def best_x(self) -> Floats | None: ...
    @property
    def best_f(self) -> float: ...
    @property
    def best_violation(self) -> float: ...
    @property
    def _gave_constraints(self) -> bool: ...
    @property
    def _problem_error(self) -> BaseException | None: ...
    def _spend(self, evaluations: int) -> None: ...
    def _cut(self, evaluations: int) -> None: ...

class _RunLog(TypedDict):
    found_at: _Integers  # These five have a row for each checkpoint, then one for the final best.
    f: Floats
    violation: Floats
    violated: _Integers
    bands: _Integers
    path: int  # This is the sum of the bits of every f, modulo 2**64.
    first_feasible: int  # 0 means never, here and in the hits.
    error_hits: _Integers
    violation_hits: _Integers

class _Group(TypedDict):
    function: str
    share: float
    first: int  # This counts from 0.
    size: int
    scale: float

class _Component(TypedDict):
    groups: list[_Group]  # A hybrid has several.
    shifted: bool
    has_matrix: bool
    sigma: float  # These four matter only in a composition.
    factor: float
    divisor: float | None  # CEC 2005 divides the point, and gives every component one height.
    bias: float

def real_numbers(values: object) -> Floats: ...
def components(problem: Problem) -> list[_Component]: ...
def run_log(run: Run) -> _RunLog: ...
def catalog() -> list[dict[str, Any]]: ...
def find(id: str) -> str | None: ...
def revisions(id: str) -> tuple[str, ...]: ...
def data_folder(id: str) -> str | None: ...
def code_paths() -> list[str]: ...
def shortcut_obstacle(code_path: str) -> str | None: ...
def data_home() -> str: ...
def evaluate_address() -> int: ...
def violation(f: ArrayLike, g: ArrayLike, h: ArrayLike) -> Any: ...
def run_image(run: Run) -> bytes: ...
def restore_run(run: Run, image: bytes) -> None: ...

ALGORITHM_ADDRESSES: dict[str, int]

def lend_run(
    run: Run, address: int, seed: int, parameters: dict[str, float]
) -> tuple[int, bool, list[str]]: ...
