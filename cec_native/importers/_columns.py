"""The role of each column of a table, from its header or from ``--columns``."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from .._formatting import listed
from ..textfiles._sheets import Sheet
from ..textfiles._text import quoted
from ._labels import (
    DIMENSION,
    STATISTICS,
    is_summary,
    meaning,
    mentions_a_statistic,
    names_a_problem,
)

RESULTS = ("error", "f", "value", *STATISTICS)
"""The roles of the columns that hold results. "value" does not say of which quantity."""
RUN_LABEL = re.compile(r"(?P<word>run|trial)?[ _#.]*(?:r|v|var)?\d{1,9}", re.IGNORECASE)
_VAGUE = re.compile(
    r"benchmark|cec|fn|experiment|abs|n(um)?_?var|\w+[ _]?(best|size)", re.IGNORECASE
)
"""A label that starts so may mean something else, as "benchmark" may mean the suite."""
_GAP = re.compile(r"[ _:.(-]+")


@dataclass(frozen=True)
class Column:
    label: str
    role: str
    """It is empty if the column is not understood."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """What the header says of all its cells, such as their dimension or their algorithm."""

    @property
    def algorithm(self) -> str:
        """The algorithm that the header names. That is all of a header which is not understood."""
        return self.fields.get("algorithm", "")


def column_named(label: str, text: str, with_dim: bool = True) -> Column:
    """Interpret a header's `text`. `with_dim` is whether it may hold a dimension, as Mean_D10."""
    fields, is_unchanged = {}, text == label
    spaced = re.sub(r"(?<=[a-z])(?=D\d|\d+D)|(?<=[\dD])(?=[A-Z][a-z])", " ", text)
    if meaning(DIMENSION.sub("", spaced)).role:
        text = spaced  # It is such as MeanD10.
    if with_dim and (match := DIMENSION.search(text)):
        fields["dim"] = match[1] or match[2]
        text = re.sub(r"\(\)|\[\]", "", DIMENSION.sub("", text)).strip(" _-,:")
        if not text:
            return Column(label, "", fields | {"algorithm": ""})
    role, quantity = meaning(text)
    if role:
        return Column(label, role, fields | {"quantity": quantity})
    for gap in _GAP.finditer(text[:200]):
        owner, (role, quantity) = text[: gap.start()], meaning(text[gap.end() :])
        is_statistic = role in STATISTICS or mentions_a_statistic(text[gap.end() :])
        if owner and role and is_statistic and not (is_unchanged and mentions_a_statistic(owner)):
            return Column(label, role, fields | {"quantity": quantity, "algorithm": owner})
    return Column(label, "", fields | {"algorithm": text})


def _named_columns(sheet: Sheet, roles: Mapping[str, str]) -> list[Column]:
    """Interpret each header, or the role that the user gave in its place."""
    labels = [label or f"#{i}" for i, label in enumerate(sheet.header.cells, 1)]
    texts = [
        roles.get(label.lower(), roles.get(f"#{i}", label))
        for i, label in enumerate(sheet.header.cells, 1)
    ]
    found = [meaning(text).role for text in texts]
    if found.count("mean") > 1 and sheet.titles:
        # An algorithm, a dimension or a problem stands above the first of its columns.
        owner, above = "", dict(enumerate(sheet.titles[-1].cells))
        for i, text in enumerate(texts):
            if is_summary(text) or found[i] in STATISTICS:
                owner = above.get(i) or owner
                texts[i] = f"{owner} {text}".strip()
    return [column_named(*pair, "dim" not in found) for pair in zip(labels, texts, strict=True)]


def is_header(cells: list[str], roles: Mapping[str, str]) -> bool:
    """Tell whether a row names the column of the problems, or the problems themselves."""
    names = [roles.get(cell.lower(), cell) for cell in cells]
    if any(meaning(name).role == "problem" for name in names) or names != cells:
        return True
    if len(names) > 1 and (meaning(names[0]).role == "index" or names[0].lower() == "f"):
        return any(re.search(r"[^\W\deE]", name) for name in names[1:])
    has_numbers = any(re.match(r"[-+.]*\d", name) for name in names)
    return not has_numbers and any(
        names_a_problem(DIMENSION.sub("", n).strip(" _-")) for n in names
    )


def _holds_statistics_names(cells: Sequence[str]) -> bool:
    """Tell whether a column says of each row that it holds means, deviations or the like."""
    named = [cell for cell in cells if cell]
    if 2 * len(named) <= len(cells) or any(map(RUN_LABEL.fullmatch, named)):
        return False
    return any(meaning(cell).role == "mean" for cell in named)


def _with_problems(columns: list[Column]) -> list[Column]:
    """Find the problems in the header, or else in the first column, if no column is theirs."""
    named = [names_a_problem(column.algorithm) for column in columns]
    if not any(named):
        first, *others = columns
        is_run = RUN_LABEL.fullmatch(first.algorithm)
        is_free = first.role in ("", "index", "f") and not is_run
        return [Column(first.label, "problem"), *others] if is_free else columns
    for i, column in enumerate(columns):
        if named[i]:
            fields = dict(column.fields)
            fields["problem"] = fields.pop("algorithm")
            columns[i] = Column(column.label, column.role or "value", fields)
    return columns


def _with_runs(columns: list[Column]) -> list[Column]:
    """Find the columns that are each a run, as "run 1" is, and three or more bare numbers are."""
    names = {i: column.algorithm for i, column in enumerate(columns) if not column.role}
    runs = {i: match for i, name in names.items() if (match := RUN_LABEL.fullmatch(name))}
    if len(runs) > 2 or any(run["word"] for run in runs.values()):
        for i, run in runs.items():
            fields = {
                **columns[i].fields,
                "algorithm": "",
                "run" if run["word"] else "index": run[0],
            }
            columns[i] = Column(columns[i].label, "value", fields)
    return columns


def _describes_another(name: str, names: Sequence[str]) -> bool:
    """Tell whether a name is another of these and a known label, as "jSO rank" is beside "jSO"."""
    return any(
        name[:end] in names and meaning(name[end:]).role in ("summary", "ignore", "evaluations")
        for end in (gap.start() for gap in _GAP.finditer(name))
    )


def _with_means(columns: list[Column], has_numbers: Sequence[bool]) -> list[Column]:
    """Take the unknown columns of numbers for the means of algorithms, or at dimensions."""
    roles = {column.role for column in columns if not column.algorithm}
    names = [column.algorithm for column in columns]
    for i, column in enumerate(columns):
        name = column.algorithm
        if column.role == "summary" or (column.role in STATISTICS and not has_numbers[i]):
            columns[i] = replace(column, role="")  # "SE" may be an algorithm, so it gets a warning.
        if column.role or not has_numbers[i] or roles & {"run", "std"}:
            continue
        if (name and "algorithm" in roles) or _describes_another(name, names):
            continue
        unit = re.sub(r"[\d.,]+", "", name)
        if mentions_a_statistic(name) or unit == "%" or meaning(unit).role == "evaluations":
            raise ValueError(
                f"column {quoted(column.label)} would become an algorithm, but is named like a "
                "statistic or a checkpoint; give its role, as in --columns "
                f"'{column.label}=jSO mean D10'"
            )
        columns[i] = replace(column, role="mean")
    return columns


def _with_results(columns: list[Column], has_numbers: Sequence[bool]) -> list[Column]:
    """Settle which columns hold the results. Any other statistics only sum those up."""
    roles = {column.role for column in columns}
    changes = {}
    if "value" in roles:
        changes = dict.fromkeys(("error", "f", *STATISTICS), "summary")
    elif "mean" in roles:
        # The "count" of pandas is the number of runs.
        if "runs" not in roles:
            columns = [
                replace(c, role="runs") if (c.label, c.role) == ("count", "summary") else c
                for c in columns
            ]
        # Where a statistic is given of both quantities, that of the errors is used.
        errors = [(c.role, c.fields) for c in columns if c.fields.get("quantity") == "error"]
        for i, column in enumerate(columns):
            is_of_f = column.fields.get("quantity") in ("f", "fitness")
            if is_of_f and (column.role, {**column.fields, "quantity": "error"}) in errors:
                columns[i] = replace(column, role="summary")
    elif roles & {"error", "f"}:
        changes = dict.fromkeys(STATISTICS, "summary")
    elif "best" in roles and roles & {"run", "seed"}:
        changes = dict.fromkeys(STATISTICS, "summary") | {"best": "value"}
    else:
        return _with_means(columns, has_numbers)
    return [replace(column, role=changes.get(column.role, column.role)) for column in columns]


def _check(columns: Sequence[Column]) -> None:
    """Refuse columns that hold no result, a statistic without its mean, or one role twice."""
    labels = listed(quoted(column.label) for column in columns)
    if not any(column.role in ("error", "f", "value", "mean") for column in columns):
        raise ValueError(
            f"there must be a column named error, f or mean, and the columns are {labels}; give "
            "their roles with --columns, as in --columns score=error"
        )
    means = {column.algorithm for column in columns if column.role == "mean"}
    seen = Counter((c.role, *sorted(c.fields.items())) for c in columns)
    for column in columns:
        owner = column.algorithm
        if column.role in STATISTICS and owner and owner not in means:
            raise ValueError(
                f"column {quoted(column.label)} may be an algorithm, or a statistic of {owner!r}, "
                f"which has no mean; give its role, as in --columns '{column.label}=NAME mean'"
            )
        is_used = column.role not in ("", "ignore", "summary", "index")
        if is_used and seen[(column.role, *sorted(column.fields.items()))] > 1:
            raise ValueError(
                f"two columns mean {quoted(column.label)}; give their roles with --columns, or "
                "start each name with its algorithm's, as in 'jSO mean'"
            )


def columns_of(sheet: Sheet, roles: Mapping[str, str], problem_is_known: bool) -> list[Column]:
    """Give each column its role. `roles` has those that the user gave, by lower-case label."""
    columns = _named_columns(sheet, roles)
    start = [row.cells + [""] * len(columns) for row in sheet.rows[:200]]
    samples = list(zip(*start, strict=False))[: len(columns)]
    for i, column in enumerate(columns):
        if column.role in ("", "index", "summary") and _holds_statistics_names(samples[i]):
            columns[i] = Column(column.label, "statistic")
        elif (
            column.role
            and column.label.lower() not in roles
            and _VAGUE.match(column.label)
            and not column.algorithm
        ):
            is_constant = column.role in ("problem", "run") and len(set(samples[i])) == 1
            rivals = [c for c in columns if c.role == column.role and not _VAGUE.match(c.label)]
            if is_constant or rivals:
                columns[i] = Column(column.label, "")
    if not problem_is_known and all(column.role != "problem" for column in columns):
        columns = _with_problems(columns)
    if any(column.role == "algorithm" for column in columns):
        # Beside a column of algorithms, "diversity mean" is no algorithm's mean.
        columns = [replace(c, role="") if c.algorithm else c for c in columns]
    has_numbers = [any(re.match(r"[-+.]*\d|nan|inf", c, re.I) for c in cells) for cells in samples]
    columns = _with_results(_with_runs(columns), has_numbers)
    _check(columns)
    return columns
