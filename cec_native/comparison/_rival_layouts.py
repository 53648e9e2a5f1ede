"""The ways in which people lay out final errors, or means and deviations, brought to one form."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from .._formatting import listed
from ..textfiles import Sheet, is_summary_name, quoted

PROBLEM = re.compile(
    r"(?:(?P<suite>[\w-]+)/)?(?P<letter>[cfg]|func?(?:tion)?|prob(?:lem)?)?[ _.]?"
    r"(?P<number>\d{1,3})(?:[ _]\(?(?P<setting>[01]{3})\)?)?",
    re.IGNORECASE | re.ASCII,
)
_ERROR, _F = r"err(?:or)?s?", r"f(?:x| x|val)?|fitness|objective|(?:function|objective) values?"
_ROLES = {
    "algorithm": r"alg(?:o|orithm)?s?|methods?|optimi[sz]er|solver",
    "suite": r"suite",
    "problem": r"(?:prob(?:lem)?|fun(?:c|ction)?)s?(?: (?:id|no|num|number|name))?|fid",
    "dim": r"d|dims?|dimensions?",
    "run": r"(?:run|trial)(?: (?:id|no|number))?",
    "runs": r"runs|n|n runs|trials",
    "budget": r"budget|checkpoint|max ?fes",
    "instance": r"instance",
    "quantity": r"quantity",
    "error": rf"(?:final )?{_ERROR}",
    "f": rf"(?:final )?(?:{_F})",
    "violation": r"(?:mean )?violation",
    "feasible": r"feasible",
    "feasible_rate": r"fr|feasib(?:le|ility) rate",
    "mean": r"mean|average|avg|ave",
    "std": r"sd|std|st(?:d|andard)? ?dev(?:iation)?",
    "best": r"best|min",
    "unused": r"median|worst|max|rank|seed|seconds|time|notes?|remarks?|comments?|evaluations|fes"
    r"|violated|found at|first feasible|success at|unnamed 0|index|id|",
}
_SHARED = ("algorithm", "suite", "problem", "dim", "run", "runs", "budget", "instance", "quantity")
STATISTICS = ("mean", "std", "best", "feasible_rate")
_MAY_BE_THE_PROBLEMS = ("", "f", "no", "nr")
_RUN_COLUMN = re.compile(r"(?:run|r|trial|v|var)? ?\d{1,4}")
_VERDICT = re.compile(r"(?<=[\d)])\s*(?:[-+=≈~†‡]|\([-+=≈~]\))$")
_WITH_DEVIATION = re.compile(r"(.+?)\s*(?:(?:±|\+/-)\s*(.+)|\((.+)\))")
_MISSING = re.compile(r"|-+|—|n/?a|#n/a|null|none", re.IGNORECASE)

Fields = dict[str, str]


class Datum(NamedTuple):
    """One run's result, or some of the statistics of one algorithm on one problem."""

    line: int
    fields: Fields
    """Text, by the names of `_ROLES`. A run whose column does not say what it holds has "value"."""


class _Column(NamedTuple):
    role: str
    """Empty if its name is none that we know."""
    owner: str = ""
    """The algorithm that its name starts with."""
    quantity: str = ""


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def _column(name: str) -> _Column:
    words = _words(name)
    for role, pattern in _ROLES.items():
        if re.fullmatch(pattern, words):
            return _Column(role)
    for role in ("mean", "std", "best"):
        for quantity, what in (("error", _ERROR), ("f", _F)):
            if re.fullmatch(rf"(?:{_ROLES[role]}) (?:{what})|(?:{what}) (?:{_ROLES[role]})", words):
                return _Column(role, quantity=quantity)
    for role, pattern in (*((r, _ROLES[r]) for r in STATISTICS), ("unused", "median|worst")):
        if match := re.fullmatch(rf"(.+?)[ _:.(-]+(?:{pattern})[.)]?", name, re.IGNORECASE):
            return _Column(role, match[1])
    if re.fullmatch(rf"(?:{_ROLES['mean']})(?: (?:{_ERROR}))? (?:{_ROLES['std']})", words):
        return _Column("mean")
    return _Column("")


def _names_a_problem(text: str) -> bool:
    return bool((match := PROBLEM.fullmatch(text)) and (match["letter"] or match["suite"]))


def is_header(names: list[str]) -> bool:
    if len(names) > 1 and _words(names[0]) in _MAY_BE_THE_PROBLEMS:
        return any(re.search(r"[^\W\deE]", name) for name in names[1:])
    numbers = any(re.match(r"[-+.]*\d", name) for name in names)  # as in a row of data
    by_problem = any(map(_names_a_problem, names)) and not numbers
    return by_problem or any(_column(name).role == "problem" for name in names)


def _columns(sheet: Sheet) -> list[_Column]:
    names = sheet.header.cells
    columns = [_column(name) for name in names]
    if _Column("problem") not in columns and not any(map(_names_a_problem, names)):
        columns[0] = _Column("problem")
    if sum(column.role == "mean" and not column.owner for column in columns) > 1 and sheet.titles:
        # Each algorithm's name stands above the first of its columns.
        owner, above = "", [*sheet.titles[-1].cells, *[""] * len(names)]
        for i, column in enumerate(columns):
            if column.role not in _SHARED:
                owner = above[i] or owner
                columns[i] = column._replace(owner=owner)
    known = Counter(column[:2] for column in columns if column.role not in ("", "unused"))
    for name, column in zip(names, columns, strict=True):
        if known[column[:2]] > 1:
            raise ValueError(
                f"line {sheet.header.line}: two columns mean {quoted(name)}; delete one, or start "
                "each name with its algorithm's, as in 'jSO mean'"
            )
    return columns


def _statistic(role: str, text: str) -> Fields:
    """A mean may come with its deviation, and with the mark of another paper's test."""
    if _MISSING.fullmatch(text):
        return {}
    text = _VERDICT.sub("", text)
    if role == "mean" and (match := _WITH_DEVIATION.fullmatch(text)):
        return {"mean": match[1], "std": match[2] or match[3]}
    return {role: text}


def _column_of_statistics(sheet: Sheet) -> int | None:
    """The one that says of each row whether it holds means or deviations."""
    for i in range(len(sheet.header.cells)):
        if any(_column(row.cells[i]).role == "mean" for row in sheet.rows[:10]):
            return i
    return None


class _Reader:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.names, self.columns = sheet, sheet.header.cells, _columns(sheet)
        self.roles = {column.role for column in self.columns}
        self.unknown = [i for i, column in enumerate(self.columns) if not column.role]
        self.left_out: list[str] = []

    def rows(self, *roles: str) -> Iterator[tuple[int, Fields, list[str]]]:
        """Each with those of its cells that have these roles, or hold for the whole row."""
        wanted = [(i, c.role) for i, c in enumerate(self.columns) if c.role in (*_SHARED, *roles)]
        quantities = {column.quantity for column in self.columns} - {""}
        if len(quantities) > 1:
            raise ValueError(
                f"line {self.sheet.header.line}: there are statistics both of errors and of "
                "function values; keep one kind"
            )
        stated = {"quantity": quantities.pop()} if quantities else {}
        for line, cells in self.sheet.rows:
            yield line, stated | {role: cells[i] for i, role in wanted}, cells

    def leave_out(self, columns: list[int]) -> None:
        self.left_out += [f"column {quoted(self.names[i])}" for i in columns]

    def problem_in_each_column(self) -> Iterator[Datum]:
        problems = [i for i, name in enumerate(self.names) if _names_a_problem(name)]
        self.leave_out([i for i in self.unknown if i not in problems])
        for line, shared, cells in self.rows():
            if label := next(filter(is_summary_name, cells[: problems[0]]), None):
                self.left_out.append(f"row {quoted(label)}")
                continue
            for i in problems:
                if not _MISSING.fullmatch(cells[i]):
                    yield Datum(line, shared | {"problem": self.names[i], "value": cells[i]})

    def run_in_each_column(self, runs: list[int]) -> Iterator[Datum]:
        self.leave_out([i for i in self.unknown if i not in runs])
        for line, shared, cells in self.rows():
            for i in runs:
                if not _MISSING.fullmatch(cells[i]):
                    yield Datum(line, shared | {"run": self.names[i], "value": cells[i]})

    def run_in_each_row(self) -> Iterator[Datum]:
        self.leave_out(self.unknown)
        for line, fields, _ in self.rows("error", "f", "best", "violation", "feasible"):
            if not self.roles & {"error", "f"}:
                fields["value"] = fields["best"]
            yield Datum(line, {k: v for k, v in fields.items() if k != "best"})

    def statistic_in_each_column(self) -> Iterator[Datum]:
        self.leave_out(self.unknown)
        for line, shared, cells in self.rows():
            for (role, owner, _), cell in zip(self.columns, cells, strict=True):
                if role in STATISTICS:
                    whose = {"algorithm": owner} if owner else {}
                    yield Datum(line, shared | whose | _statistic(role, cell))

    def algorithm_in_each_column(self) -> Iterator[Datum]:
        labels = _column_of_statistics(self.sheet)
        above: Fields = {}
        for line, shared, cells in self.rows():
            role = "mean" if labels is None else _column(cells[labels]).role
            if labels is not None:  # a problem is named once, beside the first of its rows
                above = shared = {key: text or above.get(key, "") for key, text in shared.items()}
                if quantity := _column(cells[labels]).quantity:
                    shared = shared | {"quantity": quantity}
                if role not in (*STATISTICS, "unused"):
                    self.left_out.append(f"row {quoted(cells[labels])}")
            for i in self.unknown:
                if i != labels and role in STATISTICS:
                    yield Datum(
                        line, shared | {"algorithm": self.names[i]} | _statistic(role, cells[i])
                    )

    def data(self) -> Iterator[Datum]:
        finals = self.roles & {"error", "f"} or ({"run", "best"} <= self.roles)
        runs = [i for i in self.unknown if _RUN_COLUMN.fullmatch(_words(self.names[i]))]
        if "problem" not in self.roles:
            return self.problem_in_each_column()
        if len(runs) > 2:
            return self.run_in_each_column(runs)
        if finals and "mean" not in self.roles:
            return self.run_in_each_row()
        if "mean" in self.roles and not finals:
            return self.statistic_in_each_column()
        if self.unknown and not finals and not self.roles & {"run", "algorithm"}:
            return self.algorithm_in_each_column()
        raise ValueError(
            f"line {self.sheet.header.line}: there must be a column named error, f or mean, and "
            f"not both a mean and single runs; the columns are {listed(map(quoted, self.names))}"
        )


def data_of(sheet: Sheet) -> tuple[list[Datum], list[str]]:
    """Its figures, and the columns and rows that were not understood, or are no runs."""
    reader = _Reader(sheet)
    data = list(reader.data())
    unnamed = [i for i, name in enumerate(reader.names) if i and not name]
    filled = [i for i in unnamed if any(row.cells[i] for row in sheet.rows)]
    if stray := [i for i in filled if i != _column_of_statistics(sheet)]:
        raise ValueError(f"line {sheet.header.line}: column {stray[0] + 1} has no name")
    return data, list(dict.fromkeys(reader.left_out))
