"""The algorithms in files of tables, and the problems that their rows are of."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import USER_SUITE, number_of, setting_of
from .._formatting import listed, plural, printable
from ..problems import similar_titles
from ..textfiles._cells import Row
from ..textfiles._numbers import to_number
from ..textfiles._sheets import Sheet, read_sheets
from ..textfiles._text import errors_in, in_code_page, quoted
from ._columns import columns_of, is_header
from ._labels import DIMENSION, looks_like_ours, meaning, names_a_problem, problem_in, suites_of_row
from ._long_tables import LongTable, add_rows, joined, long_table, with_numbers
from ._options import ImportOptions
from ._reading import ProblemNumber, RawResults, Reading
from ._source_files import OFFICIAL_DIMS, SourceFile
from ._table_rows import agreed_count, read_problems
from ._user_problem_rows import read_user_problems

_YEAR = re.compile(r"cec[ _'-]?(?:20)?(\d\d)(?!\d)", re.IGNORECASE)


def _problem_of(file: SourceFile, sheet: str) -> str:
    """Return the label of the one problem that a file's name or its sheet's gives, if any."""
    if file.name.number is None:
        return sheet if names_a_problem(sheet) else ""
    return f"{file.name.number}_{file.name.setting}".rstrip("_")


def sheets_in(file: SourceFile, options: ImportOptions) -> dict[str, Sheet | None]:
    """Read a file's sheets by name. One in which no header is found is None."""

    def is_sheet_header(name: str, cells: list[str]) -> bool:
        has_values = any(meaning(cell).quantity for cell in cells)
        return is_header(cells, options.roles) or (has_values and bool(_problem_of(file, name)))

    with errors_in(file.shown):
        sheets = read_sheets(file.read(), None if options.header else is_sheet_header)
        if options.header:
            return {name: s and _with_header(s, options.header) for name, s in sheets.items()}
    return sheets


def _with_header(sheet: Sheet, roles: Sequence[str]) -> Sheet:
    """Name the columns in order. A last "run..." or "problem..." stands for all that remain."""
    *names, last = roles
    width = len(sheet.rows[0].cells)
    if last.endswith("..."):
        names += [f"{last.removesuffix('...')} {k}" for k in range(1, width - len(names) + 1)]
    else:
        names.append(last)
    if len(names) != width or any(len(row.cells) > width for row in sheet.rows):
        raise ValueError(f"has {plural(width, 'column')}, and --columns names {len(roles)}")
    return sheet._replace(header=Row(0, names))


def _check_algorithm_columns(table: LongTable, title: str) -> None:
    """Refuse columns that were taken for algorithms' means, if the sheet shows otherwise."""
    if set(table["statistic"]) != {"mean"}:
        return
    roles = {meaning(word).role for word in re.split(r"[\W_]+", title)}
    if "std" in roles and "mean" not in roles and len(set(table["line"])) < len(table):
        raise ValueError("is named like a table of deviations; if these are means, rename it")
    if len(lines := table.groups("line").values()) < 5:
        return
    rows = [np.array([to_number(text) for text in line["text"]], float) for line in lines]
    are_ranks = (len(r) > 2 and r.min() >= 1 and 2 * r.sum() == len(r) * (len(r) + 1) for r in rows)
    if all(are_ranks) and len(set(map(tuple, rows))) > 1:
        raise ValueError("holds the algorithms' ranks, and not their errors")
    names = list(dict.fromkeys(table["algorithm"]))
    are_numbered = len(names) > 4 and len({re.sub(r"[\d.,]+", "", name) for name in names}) == 1
    if are_numbered and all((np.diff(row) <= 0).all() for row in rows):
        raise ValueError(
            f"the errors fall from column {quoted(names[0])} to the last, as at checkpoints; take "
            f"the last with --columns '{names[-1]}=mean'"
        )


def _from_sheet(
    file: SourceFile, name: str, sheet: Sheet, options: ImportOptions, left_out: dict[str, bool]
) -> LongTable:
    """Bring a sheet to the long form, with what its name and its file's say of its rows."""
    origin = printable(f"{file.shown}, sheet {name!r}" if name else file.shown)
    problem = _problem_of(file, name)
    with errors_in(origin):
        columns = columns_of(sheet, options.roles, bool(problem))
        table = long_table(sheet, columns, left_out, options.all_user_defined)
        table = table.with_fields(origin=origin)
        if not options.has_columns:
            _check_algorithm_columns(table, name or file.stem)
    for field, number in (("problem", file.name.number), ("dim", file.name.dim)):
        cells = set(table.fields.get(field, ())) if options.pattern and number is not None else ()
        if any(number_of(cell) != number for cell in cells):
            raise ValueError(f"{origin}: its {field} is not {number}, as --pattern says it is")
    if "dim" not in table.fields and file.name.dim is not None:
        table = table.with_fields(dim=str(file.name.dim))
    if "problem" not in table.fields:
        if problem:
            table = table.with_fields(problem=problem)
        elif options.header:
            # There is a row for each problem, which is checked once the suite is known.
            places = np.searchsorted([row.line for row in sheet.rows], table["line"]) + 1
            labels = places.astype(str).astype(object)
            table = table.with_fields(problem=labels, rows=str(len(sheet.rows)))
        else:
            raise ValueError(f"{origin} has no column of problems; name it with --columns")
    # The sheet has the first word, since a file may have one for each dimension.
    if name.isdecimal() and int(name) in OFFICIAL_DIMS and int(name) >= 10:
        name = f"D{name}"
    titles = " ".join([name, *(cell for row in sheet.titles for cell in row.cells)])
    return table.with_fields(titles="\n".join([titles, file.stem, Path(file.folder).name]))


def _from_file(file: SourceFile, options: ImportOptions, left_out: dict[str, bool]) -> LongTable:
    """Bring all of a file's sheets to one long table."""
    sheets = sheets_in(file, options)
    left_out |= {f"sheet {quoted(name)}": False for name, sheet in sheets.items() if not sheet}
    if not (found := {name: sheet for name, sheet in sheets.items() if sheet}):
        raise ValueError(
            f"{printable(file.shown)} holds neither results nor a table with a header, such as "
            "problem,dim,error or problem,dim,mean,std; give its columns' roles with --columns"
        )
    headers = (enumerate(sheet.header.cells, 1) for sheet in found.values())
    labels = {key for header in headers for i, label in header for key in (label.lower(), f"#{i}")}
    if absent := sorted(options.roles.keys() - labels):
        raise ValueError(f"{file.shown} has no column {quoted(absent[0])}, which --columns names")
    return joined([_from_sheet(file, *item, options, left_out) for item in found.items()])


def tables(
    files: Sequence[SourceFile], unnamed: str, source: str, options: ImportOptions
) -> list[RawResults]:
    """Find each algorithm in some files. One that they do not name is called `unnamed`."""
    parts, warnings = defaultdict(list), []
    left_out: dict[str, bool] = {}
    for file in files:
        by_name = _from_file(file, options, left_out).groups("algorithm")
        for (name,), table in by_name.items():
            with errors_in(file.shown):
                parts[name or unnamed].append(with_numbers(table))
        names = {name for t in by_name.values() for name in (t["algorithm"][0], *t["problem"])}
        if not all(map(str.isascii, names)) and in_code_page(file.read()):
            message = f"{file.inner} is not Unicode, so its names may be wrong; save it as UTF-8."
            warnings.append(Diagnostic("code-page", message))
    if not parts:
        raise ValueError(f"{source} holds no numbers")
    if unknown := [what for what, is_understood in left_out.items() if not is_understood]:
        message = f"{Path(source).name} is read without {listed(unknown)}, whose role is not known."
        warnings.append(Diagnostic("left-out", message))

    found = []
    for name, pieces in parts.items():
        table = joined(pieces)
        labels = dict.fromkeys(zip(table["suite"], table["problem"], strict=True))
        suites = [s for pair in labels for s in suites_of_row(*pair, options.all_user_defined)]
        familiar = next((label for _, label in labels if looks_like_ours(label)), None)
        raw = RawResults(
            name,
            source,
            files[0].shown,
            options,
            partial(_read, table),
            suites=list(dict.fromkeys(suites or ([USER_SUITE] if familiar is None else []))),
            suite_is_stated=bool(suites) or familiar is not None,
            familiar_name=familiar or "",
            protocols=" ".join(set(table["protocol"])).split(),
            states_dims=all(table["dim"]),
            left_out=list(left_out),
            warnings=warnings,
        )
        found.append(raw)
    return found


def _dimension(sheet: LongTable, reading: Reading) -> int:
    """Take the dimension of a sheet that has no column of them from its names, or the others."""
    origin, texts = sheet["origin"][0], sheet["titles"][0].split("\n")
    *named, of_folder = ({int(a or b) for a, b in DIMENSION.findall(text)} for text in texts)
    mentioned = next(filter(None, [*named, of_folder & OFFICIAL_DIMS]), None)
    dims = sorted(mentioned or reading.other_dims)
    official = set(map(str, reading.competition.protocol.dims))
    for name in filter(sheet.has, sheet.unknown):
        if set(map(str, dims)) != set(sheet[name]) <= official:
            raise ValueError(f"{origin}: {name} may hold the dimension; say so with --columns")
    if len(dims) != 1:
        choice = f", and may be at D = {listed(dims)}" if dims else ""
        raise ValueError(f"{origin} has no column named dim{choice}; add one, or give --pattern")
    why = "its name or title says" if mentioned else "the others are"
    message = f"A table has no column of dimensions. It is taken at D = {dims[0]}, as {why}."
    reading.warn("assumed-dimension", message)
    return dims[0]


def _number(table: LongTable, reading: Reading) -> tuple[int, str]:
    """Read the number and the setting of the problem that these rows name."""
    label, catalog = table["problem"][0], reading.catalog()
    first, last = next(iter(catalog.values())), catalog[max(catalog)]
    if first is last and label.lower() in (first.id, first.name):
        return number_of(first.id), ""
    prefix = reading.competition.program.port_prefix
    if prefix and (match := re.fullmatch(rf"{prefix}[ _-]?(0[1-9]|10)", label, re.IGNORECASE)):
        reading.warn(
            "port-names",
            f"Names such as {prefix}01 are those of a Matlab port that gives other values than "
            f"{reading.competition.protocol.title} on every function. If these results are from "
            "it, they cannot be compared with the suite's.",
        )
        return int(match[1]), ""
    if problem := problem_in(label) or problem_in(f"{first.suite}/{label}"):
        key = problem.number, problem.setting or "1" * len(setting_of(first.id))
        if key in catalog and (len(problem.letter) != 1 or problem.letter == first.name[0].lower()):
            return key
    titles = similar_titles(label, list(catalog.values()))
    remedy = f"did you mean {' or '.join(titles)}?" if titles else "correct it, or delete the line."
    raise table.fault(
        f"{quoted(label)} is no problem of {reading.competition.protocol.title}, which has "
        f"{first.name} to {last.name}; {remedy} A problem of your own is "
        f"written as {USER_SUITE}/NAME"
    )


def _check_suite(sheet: LongTable, reading: Reading) -> None:
    """Hold a sheet that names no suite against what else it shows of one."""
    rules, size = reading.competition.protocol, max(reading.catalog())[0]
    if (rows := sheet["rows"][0]) and int(rows) not in (size, size - len(rules.withdrawn)):
        raise ValueError(
            f"{sheet['origin'][0]} has no column of problems, and its {rows} rows are not one for "
            f"each of the {size} of {rules.title}; name that column in --columns"
        )
    years = _YEAR.findall(sheet["titles"][0].rpartition("\n")[0])
    is_stated = sheet.has("suite") or "/" in sheet["problem"][0]
    if years and not is_stated and not any(y in f"{rules.title} {rules.suite}" for y in years):
        message = (
            f"Its name or title speaks of CEC 20{years[0]}; if that is its suite, give --suite."
        )
        reading.warn("other-suite", message)


def _read(table: LongTable, reading: Reading) -> None:
    """Sort one algorithm's rows by problem, now that the suite is known, and read them."""
    rules = reading.competition.protocol
    found: dict[ProblemNumber, list[LongTable]] = defaultdict(list)
    of_users = []
    for sheet in table.groups("origin").values():
        if rules.suite != USER_SUITE:
            _check_suite(sheet, reading)
        assumed = _dimension(sheet, reading) if rules.dims and not sheet.has("dim") else 0
        for (stated, label, _), rows in sheet.groups("suite", "problem", "dim").items():
            suites = suites_of_row(stated, label, reading.options.all_user_defined)
            if suites and rules.suite not in suites:
                reading.leave_out(f"the rows of {suites[0]}")
                continue
            if rules.suite == USER_SUITE:
                of_users.append(rows)
                continue
            dim = (assumed or agreed_count(rows, "dim", required=True)) if rules.dims else 0
            add_rows(found[ProblemNumber(dim, *_number(rows, reading))], rows)
    if rules.suite == USER_SUITE:
        read_user_problems(of_users, reading)
        return
    if not all("/" in label for label in set(table["problem"])):
        reading.settle_numbering(found, reading.source)
    elif reading.competition.renumbered:
        reading.numbering = "program"  # That is the numbering of a full id.
    read_problems({key: joined(found[key]) for key in sorted(found)}, reading)
