"""Whose submission files these are: of which algorithm, which competition and which problems."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from .._datamodel._records import number_of, setting_of
from .._formatting import listed
from ..competitions import COMPETITIONS, Competition
from ..competitions._files import comment_title, name_ending
from ..problems import ProblemInfo, catalog
from ..textfiles import TRANSPOSED
from ._sample_rows import is_as_long, misfit, read_numbers
from ._submission_files import (
    SAMPLED_DIM,
    SubmissionFile,
    files_in_folder,
    files_in_zip,
    read_matrix,
    rises,
)

Numbering = Literal["program", "renumbered"]

_WITH_FILES = [known for known in COMPETITIONS.values() if known.submission]
_SAMPLED = [known for known in _WITH_FILES if known.protocol.is_sampled]
_FILES_TRIED = 3
_MOST_CHECKPOINT_ROWS, _MOST_CHECKPOINT_BYTES = 200, 100_000
_LAST_JOINED = 10
"""The last function whose number can be told from the digits that end an algorithm's name."""


class _Probe(NamedTuple):
    """What one file's length says of the competitions with regular samples."""

    is_long: bool = False
    fitting: Sequence[Competition] = ()
    fault: str = ""
    """What to say if none fits."""


def _probe(file: SubmissionFile) -> _Probe:
    try:
        shape = read_numbers(file, []).shape
    except ValueError as error:
        return _Probe(file.size > _MOST_CHECKPOINT_BYTES, fault=str(error))
    return _Probe(
        max(shape) > _MOST_CHECKPOINT_ROWS,
        [known for known in _SAMPLED if is_as_long(max(shape), known.protocol)],
        misfit(file, shape, [known.protocol for known in _SAMPLED]),
    )


@dataclass(frozen=True)
class Bundle:
    """One algorithm's files, before it is settled which suite they are of."""

    files: Sequence[SubmissionFile]
    comment: str = ""
    """That of their zip."""
    left_out: Sequence[SubmissionFile] = ()
    """Those beside them that are only named like submission files."""

    @cached_property
    def folder(self) -> Path:
        return Path(os.path.commonpath([os.path.abspath(file.folder) for file in self.files]))

    @property
    def name(self) -> str:
        return self.files[0].name.algorithm or self.folder.name.removesuffix(".zip")

    @property
    def shown(self) -> str:
        return self.files[0].shown + " and the files beside it" * (len(self.files) > 1)

    def _is_named(self, known: Competition, departs: bool) -> bool:
        """Whether the files' zip, or the folder that it was unpacked to, is named like ours."""
        holder = next((p for p in self.folder.parents if p.is_file()), self.folder)
        stem = holder.name.lower().removesuffix(".zip")
        return stem.endswith(name_ending(known.protocol, departs))

    def declared(self, known: Competition) -> list[str]:
        """The departures that our own zip states."""
        title, *departures = self.comment.splitlines() or [""]
        return departures if title in (comment_title(k.protocol) for k in _years(known)) else []

    def is_ours(self, known: Competition) -> bool:
        return any(map(self._is_unofficial, _years(known)))

    def _is_unofficial(self, known: Competition) -> bool:
        titled = self.comment.startswith(comment_title(known.protocol) + "\n")
        return titled or self._is_named(known, departs=True)

    @cached_property
    def _probe(self) -> _Probe:
        """The first file that is as long as one of regular samples, or else the very first."""
        probes = []
        for file in [file for file in self.files if file.name.dim == SAMPLED_DIM][:_FILES_TRIED]:
            probes.append(_probe(file))
            if probes[-1].fitting:
                return probes[-1]
        return probes[0] if probes else _Probe()

    @property
    def seems_sampled(self) -> bool:
        return self._probe.is_long or all(file.name.sampled for file in self.files)

    @cached_property
    def _fitting(self) -> list[Competition]:
        """Those that the files' names and rows suit best."""
        if self.seems_sampled:
            return list(self._probe.fitting)
        by_name = [known for known in _WITH_FILES if self._in_protocol(known)]
        if len(by_name) < 2:
            return by_name
        fits = [self._fit(known) for known in by_name]
        best = max(fits)
        return [known for known, fit in zip(by_name, fits, strict=True) if fit == best and fit[0]]

    def _in_protocol(self, known: Competition) -> list[SubmissionFile]:
        """Of a competition with checkpoints in its files."""
        rules = known.protocol
        return [
            file
            for file in self.files
            if file.name.dim in rules.dims and len(file.name.setting) == len(rules.switches)
            if not rules.is_sampled
        ]

    def _fit(self, known: Competition) -> tuple[float, ...]:
        """The weightiest sign first. A file may be transposed, so its rows alone do not decide."""
        files, matrices = self._in_protocol(known), []
        tried = files[:: -(-len(files) // _FILES_TRIED)]
        for file in tried:
            try:
                matrices.append(read_matrix(file, known))
            except ValueError:
                continue
        return (
            bool(matrices),
            sum(not rises(matrix.errors) for matrix in matrices) / len(tried),
            len(files),
            all(matrix.errors.shape[1] == known.protocol.runs for matrix in matrices),
            all(TRANSPOSED not in matrix.notes for matrix in matrices),
        )

    @cached_property
    def marked(self) -> list[Competition]:
        """The competition that the zip's comment or name states, if it does."""
        ours = [known for known in _WITH_FILES if self._is_unofficial(known)]
        return ours or [known for known in self._fitting if self._is_named(known, departs=False)]

    @cached_property
    def competitions(self) -> list[Competition]:
        """Those that the files may be of. There is at least one."""
        if self.marked:
            return self.marked
        if not self._fitting:
            raise ValueError(self._explain_misfit())
        if self.seems_sampled:
            return self._fitting
        # Only one competition has a file for every function but the withdrawn ones.
        numbers = {file.name.function for file in self.files}
        gapped = [k for k in self._fitting if k.renumbered and numbers == _program_numbers(k)]
        return gapped or self._fitting

    @property
    def suites(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(known.suite for known in self.competitions))

    @property
    def is_stray(self) -> bool:
        """Whether these may be summaries, as Table_10_20.txt: one number, and no known shape."""
        return len({file.name.function for file in self.files}) == 1 and not self._fitting

    def _explain_misfit(self) -> str:
        if self.seems_sampled:
            return self._probe.fault
        faults = []
        for known in _WITH_FILES:
            try:
                for file in self._in_protocol(known)[:1]:
                    read_matrix(file, known)
            except ValueError as error:
                faults.append((known.protocol.title, str(error)))
        if not faults:
            return f"{self.files[0].shown} is outside every protocol, as are all of {self.name}"
        title, fault = faults[0]
        others = f", and it is no file of {listed(t for t, _ in faults[1:])} either" * (
            len(faults) > 1
        )
        return fault if len({f for _, f in faults}) == 1 else f"{fault} for {title}{others}"

    def problems(
        self, known: Competition, numbering: Numbering | None
    ) -> tuple[dict[SubmissionFile, ProblemInfo], list[str]]:
        """Each file's problem, and what to say of how their numbers were taken."""
        rules = known.protocol
        infos = {info.id: info for info in catalog(rules.suite)}
        by_number = {(number_of(id), setting_of(id)): info for id, info in infos.items()}
        last = max(by_number)[0]
        for file in self.files:
            _check_name(file, known, last)
        notes = []
        if known.renumbered and self._is_renumbered(known, numbering):
            by_number = {(number, ""): infos[id] for id, number in known.renumbered.items()}
            notes += [f"The files are {renumbered_note(known)}"] * (not rules.is_sampled)
        elif known.renumbered and rules.is_sampled:
            notes.append("The files are taken to have the program's numbers, not those asked for.")
        return {f: by_number[f.name.function, f.name.setting] for f in self.files}, notes

    def _is_renumbered(self, known: Competition, numbering: Numbering | None) -> bool:
        by_dim = defaultdict(set)
        for file in self.files:
            by_dim[file.name.dim].add(file.name.function)
        if self.is_ours(known):
            return known.protocol.is_sampled
        return is_renumbered(by_dim, known, numbering, self.shown)


def is_renumbered(
    by_dim: Mapping[int, set[int]], known: Competition, numbering: Numbering | None, shown: str
) -> bool:
    """Whether the numbers that a source has at each dimension close the withdrawn ones' gaps."""
    closed_up, numbers = set(known.renumbered.values()), set().union(*by_dim.values())
    whole = [dim for dim, own in by_dim.items() if own == closed_up]
    if whole and numbers - closed_up:
        raise ValueError(
            f"{shown} may mix the two numberings of {known.protocol.title}: they go up "
            f"to {max(numbers)}, but are 1 to {max(closed_up)} at D = {listed(whole)}; "
            "put the dimensions in separate sources, or renumber them"
        )
    if whole or numbers - closed_up:
        return bool(whole)
    unmoved = {k for id, k in known.renumbered.items() if number_of(id) == k}
    if numbering is None and numbers - unmoved:
        raise ValueError(
            f"{shown} may follow either numbering of {known.protocol.title}: the "
            f"program's, up to {max(_program_numbers(known))}, or the renumbered 1 to "
            f"{max(closed_up)}; say which with --numbering program or --numbering renumbered"
        )
    return numbering == "renumbered"


def renumbered_note(known: Competition) -> str:
    moved = [(k, id.rpartition("/")[2]) for id, k in known.renumbered.items() if number_of(id) != k]
    return (
        f"taken as renumbered: their {moved[0][0]} to {moved[-1][0]} are the program's "
        f"{moved[0][1]} to {moved[-1][1]}, which are the names used here."
    )


def _years(known: Competition) -> list[Competition]:
    """Those whose files serve this one too."""
    return [k for k in _SAMPLED if k.suite == known.suite] if known.protocol.is_sampled else [known]


def _program_numbers(known: Competition) -> set[int]:
    return set(map(number_of, known.renumbered))


def _check_name(file: SubmissionFile, known: Competition, last: int) -> None:
    assert known.submission is not None
    rules, name = known.protocol, file.name
    if len(name.setting) != len(rules.switches) or (name.joined and last > _LAST_JOINED):
        example = known.submission.pattern.format(
            name="PSO", number=5, dim=rules.dims[0], setting="1" * len(rules.switches)
        )
        raise ValueError(f"{file.shown} is not named as {rules.title} needs, such as {example}")
    if not 1 <= name.function <= last:
        raise ValueError(
            f"{file.shown} names function {name.function}; {rules.title} has 1 to {last}"
        )


def find_bundles(path: Path) -> list[Bundle]:
    """Each algorithm whose files are in a folder, its subfolders, or a zip. There may be none."""
    files, comment = (files_in_folder(path), "") if path.is_dir() else files_in_zip(path)
    by_name = defaultdict(list)
    for file in files:
        by_name[file.name.algorithm].append(file)
    groups = []
    for same_name in by_name.values():
        usual = [file for file in same_name if not file.name.sampled]
        if 0 < len(usual) < len(same_name) and not Bundle(usual).seems_sampled:
            same_name = usual  # the others are such as the workspaces that they were saved from
        by_folder = defaultdict(list)
        for file in same_name:
            by_folder[file.folder].append(file)
        # Folders may part one entry by dimension. If they repeat a problem, each is an entry.
        repeats = len({file.name[:4] for file in same_name}) < len(same_name)
        groups += list(by_folder.values()) if repeats else [same_name]
    bundles = [Bundle(group, comment) for group in groups]
    strays = [bundle for bundle in bundles if bundle.is_stray]
    whole = [bundle for bundle in bundles if len({file.name.function for file in bundle.files}) > 1]
    if len(whole) == 1 and strays and len(strays) + 1 == len(bundles):
        return [replace(whole[0], left_out=[file for stray in strays for file in stray.files])]
    return bundles
