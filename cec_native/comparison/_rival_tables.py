"""A file of final errors, or of means and deviations, before it is settled which suite it is of."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._datamodel._records import number_of, setting_of
from .._formatting import listed, printable
from ..competitions import Competition
from ..problems import ProblemInfo, suite_named
from ..textfiles import Sheet, quoted, read_sheets
from ._rival_layouts import PROBLEM, Datum, data_of, is_header
from ._submission_origins import Numbering, is_renumbered, renumbered_note

_DIMENSION = re.compile(
    r"(?<![a-z\d])(?:(?:d|dim|dimension)[ _=:]{0,3}(\d{1,4})|(\d{1,4})-?d)(?![a-z\d])",
    re.IGNORECASE,
)
Key = tuple[ProblemInfo, int]


def whole(datum: Datum, name: str) -> int | None:
    """The whole number in a field, if it is filled. The dimension must be."""
    if not (text := datum.fields.get(name, "")) and name != "dim":
        return None
    plain = re.sub(r"(?<=\d)[,. ](?=\d{3}\b)" if name == "budget" else r"(?i)^d\W*|\W*d$", "", text)
    if not re.fullmatch(r"\d{1,9}([.,]0*)?|\d([.,]\d+)?e\+?0*\d", plain, re.IGNORECASE | re.ASCII):
        raise ValueError(f"line {datum.line}: {name} must be a whole number, not {quoted(text)}")
    return round(float(plain.replace(",", ".")))


def _suite(datum: Datum) -> str:
    stated = datum.fields.get("suite") or datum.fields["problem"].rpartition("/")[0]
    return (
        suite_named(stated.replace(" ", "")) if re.fullmatch(r"[A-Za-z][\w -]{3,}", stated) else ""
    )


def _problem(datum: Datum, infos: Sequence[ProblemInfo], title: str) -> tuple[int, str]:
    """Its number and setting, as the table has them."""
    text, first = datum.fields["problem"], infos[0]
    if len(infos) == 1 and text.lower() in (first.id, first.name):
        return number_of(first.id), ""
    if match := PROBLEM.fullmatch(text):
        letter = (match["letter"] or "").lower()
        key = int(match["number"]), match["setting"] or "1" * len(setting_of(first.id))
        fits = len(letter) != 1 or letter == first.name[0].lower()
        if fits and any(key == (number_of(info.id), setting_of(info.id)) for info in infos):
            return key
    raise ValueError(
        f"line {datum.line}: {quoted(text)} is no problem of {title}, which has {first.name} to "
        f"{infos[-1].name}; correct it, or delete the line"
    )


@dataclass(frozen=True)
class Part:
    """What one sheet has of one algorithm."""

    sheet: str
    data: Sequence[Datum]
    dims: Sequence[int]
    """Those that the sheet's name, its titles or the file's name mention."""


@dataclass(frozen=True)
class RivalTable:
    """What one file has of one algorithm."""

    name: str
    path: str
    parts: Sequence[Part]
    readings: Sequence[str]

    @property
    def suites(self) -> tuple[str, ...]:
        """Those that it states. There may be none."""
        stated = (_suite(datum) for part in self.parts for datum in part.data)
        return tuple(filter(None, dict.fromkeys(stated)))

    def by_problem(
        self, known: Competition, numbering: Numbering | None, others_dims: Sequence[int]
    ) -> tuple[dict[Key, tuple[str, list[Datum]]], list[str]]:
        """Each problem's sheet and figures, and what to say of how they were told."""
        rules, notes = known.protocol, []
        infos = known.source.catalog(rules.suite)
        found: dict[tuple[int, str, int | None], tuple[str, list[Datum]]] = {}
        for part in self.parts:
            own = [datum for datum in part.data if _suite(datum) in ("", rules.suite)]
            assumed = None
            if rules.dims and own and "dim" not in own[0].fields:
                assumed, note = self._dimension(part, others_dims)
                notes.append(note)
            try:
                for datum in own:
                    dim = (assumed or whole(datum, "dim")) if rules.dims else None
                    key = (*_problem(datum, infos, rules.title), dim)
                    sheet, data = found.setdefault(key, (part.sheet, []))
                    if sheet != part.sheet:
                        raise ValueError(f"line {datum.line}: sheet {sheet!r} has this problem too")
                    data.append(datum)
            except ValueError as error:
                raise self.fault(part.sheet, error) from None
        by_number = {(number_of(info.id), setting_of(info.id)): info for info in infos}
        by_dim = defaultdict(set)
        for number, _, dim in found:
            by_dim[dim or 0].add(number)
        ours = all("/" in datum.fields["problem"] for part in self.parts for datum in part.data)
        if known.renumbered and not ours and is_renumbered(by_dim, known, numbering, self.path):
            by_number = {(known.renumbered.get(info.id, 0), ""): info for info in infos}
            notes.append(f"The problems are {renumbered_note(known)}")
        keyed = {}
        for (number, setting, dim), figures in found.items():
            info = by_number[number, setting]
            keyed[info, info.dims[0] if dim is None else dim] = figures
        return keyed, list(dict.fromkeys(notes))

    def _dimension(self, part: Part, others: Sequence[int]) -> tuple[int, str]:
        dims, why = (
            (part.dims, "its name or title says") if part.dims else (others, "the others are")
        )
        if len(dims) != 1:
            hint = f", and may be at D = {listed(dims)}" * bool(dims)
            raise self.fault(part.sheet, f"has no column named dim{hint}; add one")
        what = f"Sheet {part.sheet!r}" if len(self.parts) > 1 else "The table"
        return dims[
            0
        ], f"{what} has no column of dimensions. It is taken at D = {dims[0]}, as {why}."

    def fault(self, sheet: str, cause: object) -> ValueError:
        return _fault(self.path, sheet, cause)


def _fault(path: object, sheet: str, cause: object) -> ValueError:
    return ValueError(f"{printable(str(path))}: {f'sheet {sheet!r}, ' * bool(sheet)}{cause}")


def _mentioned(path: Path, sheet: Sheet) -> list[int]:
    """The sheet has the first word, since a file may have one for each dimension."""
    titles = " ".join(cell for row in sheet.titles for cell in row.cells)
    for text in (f"{sheet.name} {titles}", path.stem):
        if dims := {int(a or b) for a, b in _DIMENSION.findall(text)}:
            return sorted(dims)
    return []


def read_rivals(path: Path) -> Iterator[RivalTable]:
    """Each algorithm of a file. One that the file does not name has the file's name."""
    sheets, skipped = read_sheets(path, is_header)
    if not sheets:
        raise ValueError(
            f"{printable(str(path))} holds neither results nor a table of a rival. Such a table "
            "has a header, such as problem,dim,error or problem,dim,mean,std, above its numbers"
        )
    left_out = [f"sheet {quoted(name)}" for name in skipped]
    unnamed = _DIMENSION.sub("", path.stem).strip(" _-.") or path.stem
    parts = defaultdict(list)
    for sheet in sheets:
        try:
            data, unread = data_of(sheet)
            by_name = defaultdict(list)
            for datum in data:
                if not (name := datum.fields.get("algorithm", unnamed)):
                    raise ValueError(f"line {datum.line}: the algorithm's cell is empty")
                by_name[name].append(datum)
        except ValueError as error:
            raise _fault(path, sheet.name, error) from None
        left_out += unread
        for name, own in by_name.items():
            parts[name].append(Part(sheet.name, own, _mentioned(path, sheet)))
    if not parts:
        raise _fault(path, "", "holds no figures")
    readings = [f"{path.name} is read without {listed(dict.fromkeys(left_out))}."] * bool(left_out)
    if sheets[0].in_code_page and not "".join(parts.keys() - {unnamed}).isascii():
        readings.append(f"{path.name} is not Unicode, so its names may be wrong; save it as UTF-8.")
    for name, same in parts.items():
        yield RivalTable(name, str(path), same, readings)
