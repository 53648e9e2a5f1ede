"""`import_results`, and the steps of reading that `compare` shares with it."""

from __future__ import annotations

import csv
import io
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from .._formatting import file_stem, listed, printable
from .._system._atomic_files import atomic_write
from ..competitions import COMPETITIONS, Competition, competition
from ..results import holds_results
from ..textfiles._sheets import MOST_ROWS
from ..textfiles._text import MAX_BYTES
from ._discovery import discover
from ._options import ImportOptions, compile_pattern, parse_columns
from ._plain_layout import FIRST_COLUMNS, plain_rows
from ._reading import RawResults, Reading
from ._source_files import SourceFile
from ._table_sources import tables
from ._value_checks import settle_values


def is_data_frame(source: object) -> bool:
    """Tell a DataFrame without importing pandas, which is optional."""
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def find_results(source: Any, options: ImportOptions) -> list[RawResults]:
    """Find the algorithms in a DataFrame, a file, a folder or a zip. There is at least one."""
    if is_data_frame(source):
        # A DataFrame is read as the CSV file that it would give.
        labels = [" ".join(map(str, own)) if isinstance(own, tuple) else str(own) for own in source]
        only_counts = source.index.names == [None] and 0 in source.index
        data = source.to_csv(header=labels, index=not only_counts).encode()
        file = SourceFile("the DataFrame", "", len(data), lambda: data)
        if options.pattern:
            raise ValueError("a pattern is for the names of files, and a DataFrame has none")
        return tables([file], "table", file.shown, options)
    path = Path(source)
    if not path.exists():
        raise FileNotFoundError(f"there are no results at {path}: no such folder or file")
    found, left_out = discover(path, options)
    if not found:
        has = f"; it has {listed(left_out, 3)}" if left_out else ""
        if options.pattern:
            raise ValueError(f"no file in {path} has a name of that pattern{has}")
        raise ValueError(
            f"{path} holds neither results nor submission files, such as PSO_5_10.txt, nor a table "
            f"with a header{has}. Import other forms with --pattern or --columns"
        )
    return found


def suite_of_protocol(protocol: str | None) -> str | None:
    """The suite that a protocol implies, if it has only one."""
    if protocol is None:
        return None
    if not isinstance(protocol, str):
        raise TypeError(f"protocol must be a name, such as 'cec2026', not {protocol!r:.80}")
    suites = [suite for suite, name in COMPETITIONS if name == protocol.lower()]
    if not suites:
        names = ", ".join(dict.fromkeys(name for _, name in COMPETITIONS))
        raise ValueError(f"unknown protocol {protocol!r:.80}; the protocols are {names}")
    return suites[0] if len(suites) == 1 else None


def read(raw: RawResults, chosen: Competition, other_dims: Sequence[int] = ()) -> Reading:
    reading = Reading(raw.name, raw.source, chosen, raw.options, other_dims)
    reading.left_out += raw.left_out
    reading.warnings += raw.warnings
    raw.fill(reading)
    settle_values(reading)
    reading.gather_warnings()
    return reading


def joined_readings(readings: Mapping[int, Reading]) -> dict[int, Reading]:
    """Join the readings of one algorithm that have no problem in common, as files by dimension.

    Each is returned under the place of its first part.
    """

    def stem(reading: Reading) -> str:
        dims = {dim for _, dim in reading.matrices}
        return re.sub(rf"[_ -]{dims.pop()}$", "", reading.name) if len(dims) == 1 else reading.name

    wholes: dict[int, Reading] = {}
    for place, part in sorted(readings.items()):
        for whole in wholes.values():
            alike = (stem(whole), whole.layout, whole.instance) == (
                stem(part),
                part.layout,
                part.instance,
            )
            if alike and whole.matrices.keys().isdisjoint(part.matrices):
                whole.name = whole.name if whole.name == part.name else stem(part)
                whole.add(part)
                break
        else:
            wholes[place] = part
    return wholes


class ImportedResults:
    """Other people's results, with the account of how they were read. `compare` takes them.

    `import_results` makes them, and ``print`` shows the account.
    """

    def __init__(self, raws: Sequence[RawResults], readings: Sequence[Reading]) -> None:
        self._raws, self._readings = raws, readings

    def __repr__(self) -> str:
        return "\n".join(
            [*self.account, *(f"Warning: {printable(text)}" for text in self.warnings)]
        )

    @property
    def names(self) -> list[str]:
        """The algorithms. One source may hold several."""
        return [reading.name for reading in self._readings]

    @property
    def account(self) -> list[str]:
        """A line for each algorithm: its layout, suite, problems, dimensions, runs and values."""
        return [f"{printable(reading.name)}: {reading.account}" for reading in self._readings]

    @property
    def left_out(self) -> list[str]:
        """Every file, sheet, column and row that was not used."""
        return list(dict.fromkeys(what for own in self._readings for what in own.left_out))

    @property
    def warnings(self) -> list[str]:
        """What had to be assumed, and what in the numbers is doubtful."""
        several = len(self._readings) > 1
        return [
            f"{own.name}: {text}" if several else str(text)
            for own in self._readings
            for text in own.warnings
        ]

    def records(self) -> list[dict[str, Any]]:
        """The rows of the plain layout, for ``pandas.DataFrame``."""
        protocols = sorted({name for raw in self._raws for name in raw.protocols})
        return [row for reading in self._readings for row in plain_rows(reading, protocols)]

    def save(self, path: str | PathLike[str]) -> Path:
        """Write a CSV file in the plain layout, and return its path. No other kind is replaced."""
        path = Path(path)
        if path.is_dir():
            path /= f"{file_stem(' '.join(self.names))}.csv"
        if path.suffix.lower() in (".zip", ".xlsx", ".xlsm"):
            raise ValueError(f"the plain layout is a CSV file, so {path.name} is no name for it")
        if path.exists() and not path.read_bytes().startswith(FIRST_COLUMNS.encode()):
            raise FileExistsError(
                f"{path} exists, and is not in the plain layout; choose another name"
            )
        rows, buffer = self.records(), io.StringIO()
        writer = csv.DictWriter(
            buffer, list(dict.fromkeys(k for row in rows for k in row)), lineterminator="\n"
        )
        writer.writeheader()
        for row in rows:
            # The apostrophe keeps a spreadsheet from running a name as a formula.
            writer.writerow(
                row | {"algorithm": re.sub(r"^(?=[=+@-])", "'", printable(row["algorithm"]))}
            )
        data = buffer.getvalue().encode()
        if (
            len(rows) >= MOST_ROWS
            or len(data) > MAX_BYTES
            or len(set(self.names)) < len(self.names)
        ):
            raise ValueError(
                "these results are too many for one table, or share a name; import each alone"
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        atomic_write(path, data)
        return path


def import_results(
    source: Any,
    *,
    suite: str | None = None,
    pattern: str | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    numbering: Literal["program", "renumbered"] | None = None,
    name: str | None = None,
    optima: Literal["program", "renumbered"] | None = None,
) -> ImportedResults:
    """Read other people's results, and account for every file, column and row of them.

    `compare` reads a source in the same way, but without these options.

    Parameters
    ----------
    source
        A folder or zip of files, a text file or workbook of a table, or a pandas DataFrame.
    suite
        Needed unless the source states its suite, or its files fit only one.
    pattern
        The files' names, with the fields ``{name}``, ``{problem}``, ``{dim}`` and ``{setting}``,
        and ``*`` for any text.
    columns
        The columns' roles: by label, as in ``"milestone=checkpoint,seed=ignore"``, or in order
        where there is no header, as in ``"best,worst,median,mean,std"``.
    numbering
        For a suite with two numberings, that of the source.
    name
        What to call the algorithm. Of several, it chooses the one of that name.
    optima
        It says that the values are function values, and whose optima to subtract: the program's,
        or those that a port gives its renumbered problems.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"Func": [1, 2], "D": 10, "Score": [0.5, 4.25]})
    >>> theirs = import_results(table, suite="cec2022", columns="Score=mean", name="DE")
    >>> theirs.account[0].split("; ")[1:4]
    ['CEC 2022', '2 problems (F1 to F2)', 'D = 10']
    """
    for label, value in (("suite", suite), ("pattern", pattern), ("name", name)):
        if not isinstance(value, str | None) or value == "":
            raise TypeError(f"{label} must be some text, not {value!r:.40}")
    if not is_data_frame(source) and holds_results(source):
        raise ValueError(f"{source} holds stored results, which compare takes as they are")
    roles, header = parse_columns(columns) if columns is not None else ({}, [])
    compiled = compile_pattern(pattern) if pattern else None
    raws = find_results(source, ImportOptions(compiled, roles, header, numbering, optima))
    names = list(dict.fromkeys(raw.name for raw in raws))
    if name and len(names) > 1 and name not in names:
        raise ValueError(
            f"--name must choose one of this source's algorithms: {listed(map(repr, names))}"
        )
    if name:
        others = [f"the results of {own}" for own in names if own != name and len(names) > 1]
        raws = [
            replace(raw, name=name, left_out=[*raw.left_out, *others])
            for raw in raws
            if raw.name == name or len(names) == 1
        ]

    [suite, *also] = common_suites(raws, suite)
    if also:
        raise ValueError(
            f"{raws[0].source} may be of {' or '.join([suite, *also])}; say which with --suite"
        )
    raws = [replace(raw, suites=[suite], suite_is_stated=True) for raw in raws]
    protocols = [own for raw in raws for own in raw.protocols if (suite, own) in COMPETITIONS]
    readings = [read(raw, competition(suite, min(protocols, default=None))) for raw in raws]
    for reading in readings:
        if reading.why_not_as_told:
            raise ValueError(f"--numbering {numbering} cannot apply, as {reading.why_not_as_told}")
    return ImportedResults(raws, list(joined_readings(dict(enumerate(readings))).values()))


def common_suites(found: Sequence[Any], suite: str | None) -> list[str]:
    """The suites that all may be of, or else the given one. Each has a name and `suites`."""
    telling = [own for own in found if own.suites]
    if suite is not None:
        rules = competition(suite).protocol
        for own in telling:
            # Files that do not state their suite are read as told, and refused if they do not fit.
            if own.suite_is_stated and rules.suite not in own.suites:
                has = " and ".join(own.suites)
                raise ValueError(f"{own.name!r} has no results on {rules.title}, only on {has}")
        return [rules.suite]
    if not telling:
        raise ValueError(
            "baselines and tables that state no suite need a suite; name one with --suite"
        )
    common = [name for name in telling[0].suites if all(name in own.suites for own in telling)]
    if not common:
        each = (
            f"{own.name!r} has {(' and ' if own.suite_is_stated else ' or ').join(own.suites)}"
            for own in telling
        )
        raise ValueError(f"these results have no suite in common: {listed(each)}")
    return common
