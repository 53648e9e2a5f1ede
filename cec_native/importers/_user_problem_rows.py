"""A table's rows of problems that are in no suite, of which only the table itself tells."""

from __future__ import annotations

from collections import defaultdict

from .._datamodel._records import USER_SUITE, Case
from .._defined_problems import problem_name
from ._labels import DIMENSION
from ._long_tables import LongTable, add_rows, joined
from ._reading import Reading
from ._table_rows import agreed_count, read_cases, shown_budget, stated_quantity


def _dimension(rows: LongTable) -> int:
    """Return the dimension in the rows, or in their sheet's or file's name. It is 0 if unknown."""
    if dim := agreed_count(rows, "dim"):
        return dim
    for text in rows["titles"][0].split("\n")[:2]:
        if len(mentioned := {int(a or b) for a, b in DIMENSION.findall(text)}) == 1:
            return mentioned.pop()
    return 0


def _case(id: str, dim: int, rows: LongTable, reading: Reading) -> Case:
    """Describe a problem by its rows. The runs and the budget are 0 where they do not tell."""
    budget = shown_budget(rows)
    rates = rows["number"][rows["statistic"] == "feasible_rate"]
    denied = (text.lower() in ("false", "no", "0") for text in rows["feasible"])
    is_constrained = (rows["violation_number"] > 0).any() or (rates < 1).any() or any(denied)
    rules = reading.competition.protocol
    return Case(
        id,
        dim,
        runs=0,
        budget=budget,
        checkpoints=rules.checkpoints(dim, budget),
        n_ineq=int(is_constrained),
        error_targets=rules.error_targets if stated_quantity(rows) == "error" else (),
        violation_targets=rules.violation_targets,
    )


def read_user_problems(parts: list[LongTable], reading: Reading) -> None:
    """Add the problems of these parts to a reading. Each part has one label and one dimension."""
    found: dict[tuple[str, int], list[LongTable]] = defaultdict(list)
    for rows in parts:
        try:
            name = problem_name(rows["problem"][0].removeprefix(f"{USER_SUITE}/"))
        except ValueError as error:
            raise rows.fault(str(error)) from None
        add_rows(found[f"{USER_SUITE}/{name}", _dimension(rows)], rows)
    problems = {}
    for (id, dim), pieces in found.items():
        rows = joined(pieces)
        if dim and (id, 0) in found:
            raise found[id, 0][0].fault("its dim is blank, and other rows of the problem have one")
        problems[_case(id, dim, rows, reading)] = rows
    read_cases(problems, reading)
