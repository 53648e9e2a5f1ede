"""Writing to a results folder: one writer at a time, and only under the folder's settings."""

from __future__ import annotations

import shutil
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from .._datamodel._records import RunRecord, Settings
from .._system import check_file_name, replace
from .._system._atomic_files import atomic_append, atomic_write
from ._encoding import (
    JOURNAL_FILE,
    SETTINGS_FILE,
    JournalLine,
    decode_settings,
    encode_journal,
    encode_line,
    encode_settings,
    is_whole,
)
from ._joining import differences, joined, with_algorithm_of
from ._load_results import contents, read_journal
from ._lock import FolderLock
from ._store import ResultStore


@contextmanager
def open_folder(
    path: Path, settings: Settings, *, any_algorithm: bool = False, overwrite: bool = False
) -> Iterator[ResultStore]:
    """Read what a folder has of an experiment. From the store's `plan` on, all is written at once.

    With `any_algorithm`, the store keeps the folder's name, algorithm and parameters until
    `relabel`. With `overwrite` it starts empty, and the folder stays as it is until a run is added.
    """
    check_file_name(path)
    if path.exists() and not path.is_dir():
        raise NotADirectoryError(f"{path} is a file; results are written to a folder")
    with closing(FolderLock(path)) as lock:
        lock.hold()
        folder = _Folder(settings, path, lock)
        folder.load(any_algorithm, overwrite)
        try:
            yield folder
        except KeyboardInterrupt:
            folder.restore()
            raise
        folder.restore()


class _Folder(ResultStore):
    def __init__(self, settings: Settings, path: Path, lock: FolderLock) -> None:
        self._root = path.absolute()  # An algorithm may change the working directory.
        self._head, self._journal = self._root / SETTINGS_FILE, self._root / JOURNAL_FILE
        self._lock = lock
        self._as_left: object = None
        self._written = bytearray()
        self._awaits_first_run = False
        super().__init__(settings, path)

    def load(self, any_algorithm: bool, overwrite: bool) -> None:
        assert self.path is not None
        path, written = self.path, contents(self._journal)
        if not self._head.exists():
            if written:
                raise ValueError(f"{path} has a {JOURNAL_FILE} but no {SETTINGS_FILE}")
            return
        stored = decode_settings(contents(self._head), str(path / SETTINGS_FILE))
        if overwrite:
            self._awaits_first_run = True
            return
        settings = with_algorithm_of(stored, self.settings) if any_algorithm else self.settings
        if differences(stored, self.settings):
            earlier = ResultStore(stored)
            if not read_journal(written, earlier) and not earlier.runs:
                return  # No run has finished, so there is nothing to mix or lose.
        if unlike := differences(stored, settings):
            remedy = "" if settings.recorded else ", start afresh with --overwrite (overwrite=True)"
            raise ValueError(
                f"{path} holds an experiment with other settings ({unlike}); "
                f"repeat those to resume it{remedy}, or choose another folder"
            )
        if b"\0" in written[:4] and written.strip(b"\0"):
            raise ValueError(f"{path / JOURNAL_FILE} was saved as UTF-16; save it as UTF-8")
        super().plan(joined(stored, settings))
        if damage := read_journal(written, self):
            self.damage = f"{path / JOURNAL_FILE}: {damage}"
        ended = max(written.rfind(b"\n"), written.rfind(b"\r")) + 1
        self._written += written + b"\n" if is_whole(written[ended:]) else written[:ended]

    def plan(self, settings: Settings) -> None:
        super().plan(settings)
        if self._awaits_first_run:
            return
        with self._writing():
            # In this order, a crash between the two leaves no line under another's settings.
            if contents(self._journal) != self._written:
                atomic_write(self._journal, bytes(self._written))
            self._write_settings()
            self._journal.touch()
        self._as_left = self._signature()

    def relabel(self, settings: Settings) -> None:
        stamps = self._stamps
        super().relabel(settings)
        if self._stamps == stamps:
            self.plan(self.settings)
        else:
            # Lines without stamps fit the old settings and the new, so a crash loses none.
            self._rewrite(None)
            self._rewrite(self.settings)

    def replace_runs(self, records: Iterable[RunRecord]) -> None:
        self.restore()
        super().replace_runs(records)
        self._rewrite(self.settings)

    def _rewrite(self, stamped_with: Settings | None) -> None:
        runs = map(self.completed, self.runs.values())
        entries: list[Any] = [*runs, *self.failures.values(), *self.complexity.values()]
        journal = encode_journal(stamped_with, self.machines, entries + self.checks)
        self._written = bytearray(journal)
        self.plan(self.settings)

    def _write_settings(self) -> None:
        head = contents(self._head)
        if not head or decode_settings(head, str(self._head)) != self.settings:
            atomic_write(self._head, encode_settings(self.settings))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OSError(
                error.errno,
                f"cannot write to {self.path}: {error.strerror}. The {len(self.runs)} finished "
                "runs there are safe, and the same command resumes",
            ) from None

    def _keep(self, line: JournalLine) -> None:
        self.restore()
        data = encode_line(line)
        if not self._awaits_first_run:
            with self._writing():
                atomic_append(self._journal, data)
        self._written += data
        super()._keep(line)
        if not self._awaits_first_run:
            self._as_left = self._signature()
        elif isinstance(line.entry, RunRecord):
            self._awaits_first_run = False
            self.plan(self.settings)
            for logs in set(self._root.glob("coco/*")) - {self._root / log_folder(line.entry)}:
                shutil.rmtree(logs, ignore_errors=True)

    def _signature(self) -> object:
        """Return a value that changes with either file, and is new if the journal is amiss."""
        try:
            head, journal = self._head.stat(), self._journal.stat()
        except FileNotFoundError:
            return object()
        if journal.st_size != len(self._written):
            return object()
        return [(file.st_ino, file.st_size, file.st_mtime_ns) for file in (head, journal)]

    def restore(self) -> None:
        """Undo what another program, such as git or a sync tool, has done to the files."""
        if self._as_left is None:
            return
        try:
            self._lock.hold()
            if self._signature() == self._as_left:
                return
            if head := contents(self._head):
                stored = decode_settings(head, str(self._head))
                if unlike := differences(self.settings, stored):
                    raise ValueError(f"its settings were replaced: {unlike}")
        except (OSError, ValueError) as error:
            self._as_left = None
            rescue = _unused(self._root.with_name(f"{self._root.name}-rescued.zip"))
            self.results().save(rescue)
            raise OSError(
                f"{self.path} was taken over while the experiment ran ({error}). Its "
                f"{len(self.runs)} finished runs are saved in {rescue}; unpack that to resume"
            ) from None
        found = contents(self._journal)
        if found != bytes(self._written):
            message = f"{self._journal} was changed by another program, and has been restored"
            if found and not set(found.splitlines()) <= set(bytes(self._written).splitlines()):
                aside = _unused(self._root / "runs-replaced.jsonl")
                replace(self._journal, aside)
                message += f"; what was there is now {aside.name}"
            warnings.warn(message, stacklevel=1)
        self.plan(self.settings)

    def attach(self, folder: str, files: dict[str, bytes]) -> None:
        draft, target = self._root / ".logs.part", self._root / folder
        with self._writing():
            shutil.rmtree(draft, ignore_errors=True)
            for name, data in files.items():
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                atomic_write(draft / name, data)
            target.parent.mkdir(exist_ok=True)
            shutil.rmtree(target, ignore_errors=True)
            replace(draft, target)


def _unused(file: Path) -> Path:
    names = (file.with_stem(f"{file.stem}-{n}") if n > 1 else file for n in count(1))
    return next(name for name in names if not name.exists())


def log_folder(record: RunRecord) -> str:
    """Return where a run's own log files are, within a results folder."""
    return f"coco/{record.problem.rpartition('/')[2]}_d{record.dim}_i{record.run}"


def files_under(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
