"""A subclass of pymoo's `Problem`. Its own module lets it be imported late and still pickled."""

from typing import Any

from pymoo.core.problem import Problem

from .._datamodel._records import Floats
from ._evaluator import TableEvaluator


class PymooProblem(Problem):
    def __init__(self, source: TableEvaluator) -> None:
        super().__init__(
            n_var=source.dim,
            n_obj=1,
            n_ieq_constr=source.n_ineq,
            n_eq_constr=source.n_eq,
            xl=source.lower,
            xu=source.upper,
            vtype=float,
        )
        self._source = source

    def _evaluate(self, x: Floats, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        table = self._source.table(x)
        first_h = 1 + self._source.n_ineq
        out["F"] = table[:, :1]
        if self._source.n_ineq:
            out["G"] = table[:, 1:first_h]
        if self._source.n_eq:
            out["H"] = table[:, first_h:]

    def name(self) -> str:
        return self._source.id
