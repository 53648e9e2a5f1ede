"""Sorting every file of a source into an algorithm's results, or into those that are left out."""

from __future__ import annotations

import os
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._datamodel._diagnostic import Diagnostic
from .._formatting import listed
from ..competitions import COMPETITIONS
from ._labels import DIMENSION, meaning
from ._options import ImportOptions
from ._reading import RawResults
from ._source_files import (
    OFFICIAL_DIMS,
    SAMPLED_DIM,
    FileName,
    SourceFile,
    check_total_size,
    file_name,
    files_in_folder,
    files_in_zip,
    single_file,
)
from ._submissions import fitting, submission
from ._table_sources import sheets_in, tables

_TABLE = re.compile(r"\.(csv|tsv|txt|dat|xlsx|xlsm)$", re.IGNORECASE)
_NO_RESULTS = re.compile(
    r"(^|/)(\.|input_data/|__MACOSX/|readme|licen[sc]e|requirements|CMakeLists|Makefile)"
    r"|\.(c|cc|cpp|h|hpp|m|py|pyc|r|jl|java|sh|md|tex|pdf|docx?|png|jpe?g|svg|eps|fig|html)$",
    re.IGNORECASE,
)
Files = list[SourceFile]

_LEAST_SET = 3
"""So many files that are named alike are a set, and may be an algorithm's."""


def _grouped(files: Iterable[SourceFile], key: Callable[[SourceFile], Hashable]) -> list[Files]:
    groups = defaultdict(list)
    for file in files:
        groups[key(file)].append(file)
    return list(groups.values())


def _by_algorithm(files: Files) -> list[Files]:
    """Folders may divide one entry by dimension. If they repeat a problem, each is an entry."""
    groups = []
    for same in _grouped(files, lambda file: file.name.algorithm):
        problems = _grouped(same, lambda f: (f.name.number, f.name.dim, f.name.setting))
        repeats = any(len({file.folder for file in twins}) > 1 for twins in problems)
        groups += _grouped(same, lambda file: file.folder) if repeats else [same]
    return groups


def _settle_order(files: Files) -> list[Diagnostic]:
    """Decide which of a name's two bare numbers is the dimension. The organisers put it last."""

    def fits(numbers: set[Any], dims: set[Any]) -> bool:
        official = (dims & set(c.protocol.dims) for c in COMPETITIONS.values() if c.submission)
        return max(numbers) <= 30 and 2 * max(map(len, official)) > len(dims)

    firsts, seconds = {file.name.number for file in files}, {file.name.dim for file in files}
    if not all(file.name.bare or file.name.joined for file in files) or not fits(seconds, firsts):
        return []
    if files[0].name.joined and not fits(firsts, seconds):
        raise ValueError(
            f"{files[0].shown} may have the dimension first; give the order with --pattern"
        )
    if not fits(firsts, seconds):
        for file in files:
            file.name = file.name._replace(number=file.name.dim, dim=file.name.number)
        message = "The files' names are read with the dimension first, as no other order fits."
    elif len(firsts | seconds) > 1:
        message = (
            "The files' names are read with the function first, but fit the other order too. If "
            "the dimension is first, import them with --pattern '{name}_{dim}_{problem}.*'."
        )
    else:
        return []
    return [Diagnostic("name-order", message)]


def _is_table(file: SourceFile, options: ImportOptions) -> bool:
    """Whether a file that is named like a submission file has a table's header, or needs one."""
    if options.has_columns or (options.pattern and file.name.number is None):
        return True
    try:
        sheets = sheets_in(replace(file, name=FileName()), options)
    except ValueError:
        return False
    labels = [cell for sheet in sheets.values() if sheet for cell in sheet.header.cells]
    if any(re.match(r"[-+]?\d*[.,]\d", label) for label in labels):
        return False  # That is a row of runs, with a label such as "Function error".
    return "" not in sheets or any(meaning(label).role == "problem" for label in labels)


def _fits(files: Files) -> bool:
    try:
        return bool(fitting(files))
    except ValueError:
        return False


def _check_unknown_sets(others: Files, used: Files) -> None:
    """Refuse a set with the shape of submission files, unless its names extend those in use."""
    stems = [rf"{re.escape(file.stem)}\D" for file in used]
    candidates = (file for file in others if not _NO_RESULTS.search(file.inner))
    for same in _grouped(candidates, lambda file: re.sub(r"\d+", "0", file.inner)):
        if len(same) >= _LEAST_SET and not any(re.match(stem, same[0].stem) for stem in stems):
            guesses = (FileName(number=1, dim=dim) for dim in (10, SAMPLED_DIM))
            if any(_fits([replace(same[0], name=guess)]) for guess in guesses):
                raise _unknown_pattern(same)


def _check_numbered_names(groups: Sequence[Files]) -> None:
    """A number after the dimension, as in DE_5_10_20.txt, would make each problem an algorithm."""
    suspects = [
        group[0]
        for group in groups
        if re.search(r"[_ -]F?\d\d?$", group[0].name.algorithm)
        and (_has_one_problem(group) or {file.name.number for file in group} <= OFFICIAL_DIMS)
    ]
    for same in _grouped(suspects, lambda file: re.sub(r"\d+$", "", file.name.algorithm)):
        if len(same) >= _LEAST_SET:
            raise _unknown_pattern(same)


def _unknown_pattern(files: Files) -> ValueError:
    return ValueError(
        f"{files[0].shown} and {len(files) - 1} more look like results, but their names have no "
        "known pattern; import them with one, such as --pattern '{name}{problem}_{dim}_*.txt'"
    )


def _has_one_problem(files: Files) -> bool:
    return len({file.name.number for file in files}) == 1


def _named_files(
    files: Files, comment: str, options: ImportOptions
) -> Iterator[tuple[Files, list[RawResults]]]:
    """Yield each group of files whose names say what they hold, with the algorithms in it."""
    named = []
    for file in files:
        if name := file_name(file.inner, options.pattern):
            file.name = name
            named.append(file)
    check_total_size(named)
    groups = _by_algorithm(named)
    if not options.pattern:
        _check_numbered_names(groups)
    has_entry = len(groups) > 1 and not all(map(_has_one_problem, groups))
    for group in groups:
        folder = os.path.commonpath([os.path.abspath(file.folder) for file in group])
        algorithm = group[0].name.algorithm or Path(folder).name.removesuffix(".zip")
        if _is_table(group[0], options):
            yield group, tables(group, algorithm, group[0].folder, options)
            continue
        order = [] if options.pattern else _settle_order(group)
        # Beside an entry, these may be summaries, such as Table_10_20.txt, or workspaces.
        may_be_aside = _has_one_problem(group) or all(file.is_mat for file in group)
        if not (has_entry and may_be_aside) or _fits(group):
            yield group, [replace(submission(algorithm, group, comment, options), warnings=order)]


def _name_of(file: SourceFile) -> str:
    return DIMENSION.sub("", file.stem).strip(" _-.") or file.stem


def _loose_tables(files: Files, options: ImportOptions) -> Iterator[tuple[Files, list[RawResults]]]:
    """Yield each file that has a table. Those whose names end in dimensions go together."""
    chosen = [
        file for file in files if _TABLE.search(file.inner) and not _NO_RESULTS.search(file.inner)
    ]
    check_total_size(chosen)
    chosen = [file for file in chosen if any(sheets_in(file, options).values())]
    for same in _grouped(chosen, lambda file: re.sub(r"(?<=[_ -])\d+(?=\.\w+$)", "", file.inner)):
        ends = [re.fullmatch(r"(.*)[_ -](\d+)", file.stem) for file in same]
        if len(same) > 1 and all(end and int(end[2]) in OFFICIAL_DIMS for end in ends):
            for file, end in zip(same, filter(None, ends), strict=True):
                file.name = FileName(end[1], dim=int(end[2]))
            yield same, tables(same, same[0].name.algorithm, same[0].folder, options)
        else:
            for file in same:
                yield [file], tables([file], _name_of(file), file.shown, options)


def _zips(
    files: Files, options: ImportOptions, stored: Sequence[str]
) -> Iterator[tuple[Files, list[RawResults]]]:
    """Yield each zip in the folder itself that holds some algorithm's results."""
    for file in files:
        if file.inner.lower().endswith(".zip") and "/" not in file.inner:
            found, _ = discover(Path(file.shown), options, stored)
            if found:
                yield [file], found


def left_out_warning(path: Path, names: Sequence[str]) -> list[Diagnostic]:
    """Warn of the files that are left out, unless they are plainly code or documents."""
    if not (names := [name for name in names if not _NO_RESULTS.search(name)]):
        return []
    message = f"Files of {path.name} that are not understood are left out: {listed(names, 3)}."
    return [Diagnostic("left-out", message)]


def discover(
    path: Path, options: ImportOptions, stored: Sequence[str] = ()
) -> tuple[list[RawResults], list[str]]:
    """Find the algorithms in a file, a folder or a zip, and list the files that are left out.

    `stored` names the results in a folder that the caller loads. Tables beside those are not read.
    """
    suffix, comment = path.suffix.lower(), ""
    passed: list[str] = []
    if path.is_dir():
        files, passed = files_in_folder(path)
    elif suffix == ".zip" or (suffix not in (".xlsx", ".xlsm") and zipfile.is_zipfile(path)):
        files, comment = files_in_zip(path)
    else:
        files = [single_file(path, path.name)]
        if not options.pattern:
            return tables(files, _name_of(files[0]), str(path), options), []

    parts = list(_named_files(files, comment, options))
    if not parts and path.is_dir():  # Beside loose files, a zip is most likely a copy of them.
        parts = list(_zips(files, options, stored))
    if not parts and not stored and not options.pattern:
        parts = list(_loose_tables(files, options))
    used = dict.fromkeys(file for group, _ in parts for file in group)
    others = [file for file in files if file not in used]
    if not options.pattern:
        _check_unknown_sets(others, list(used))
    left_out = [file.inner for file in others] + [name for name in passed if name not in stored]
    warnings = left_out_warning(path, left_out)
    found = [
        replace(raw, left_out=[*raw.left_out, *left_out], warnings=[*raw.warnings, *warnings])
        for _, raws in parts
        for raw in raws
    ]
    return found, left_out
