"""The folder through which a program's processes and the recorder talk.

csrc/compat/spool.c is the other end. A run is counted in its file, which the program has mapped,
so nothing is lost whichever of the two is killed.

==========================  =========  ========================================================
``KEY.request``             program    A problem that it is about to evaluate
``KEY.blank``               recorder   The image of a new run on that problem; empty to refuse it
``KEY_PROCESS_N.run``       program    A head, a copy of that image, and a tail
``PROCESS.line``, ``.exit`` program    It has called cec_next_run; it has ended in good order
``recorder.lock``           recorder   Its options. It is locked while the recorder lives
==========================  =========  ========================================================
"""

from __future__ import annotations

import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from math import inf
from pathlib import Path
from typing import NamedTuple

from .._core import MODES, REVISIONS, version
from .._system import lock, retry_if_locked
from .._system._atomic_files import atomic_write

_HEAD = struct.Struct("8q")
_TAIL = struct.Struct("4q1024s")


class Ending(IntEnum):
    """This tells how a segment ended. csrc/compat/record.c has the same numbers."""

    STILL_OPEN = 0
    IN_PASSING = 1
    """It was ended by cec_next_run, another problem or the thread's end."""
    EXIT = 2
    END_RUN = 3


class Request(NamedTuple):
    """A problem that the program is about to evaluate."""

    problem: str
    dim: int
    mode: str
    revision: str
    data_checksum: str
    code_path: str
    language: str
    directory: Path
    noise: bool


class Tail(NamedTuple):
    """This follows a run's image. A program with an earlier library writes none."""

    probes: int = 0
    landed: int = 0
    stride: int = 1
    n_distances: int = 0
    distances: bytes = b""
    """How far every `stride`-th point was from the best so far, in hundredths of the box."""


class Segment(NamedTuple):
    """One thread's evaluations of one problem, between two boundaries. Times are nanoseconds."""

    file: Path
    key: str
    process: str
    started: int
    ended: int
    thread: int
    announced: int
    """It is 1 if cec_next_run started the segment."""
    offered: int
    outside: int
    nan: int
    ending: int

    def read(self, image_size: int) -> tuple[bytes, Tail]:
        """Return the run's image and its tail. A damaged file's image has another size."""
        data = retry_if_locked(self.file.read_bytes)[_HEAD.size :]
        if len(data) != image_size + _TAIL.size:
            return data, Tail()
        return data[:image_size], Tail(*_TAIL.unpack_from(data, image_size))

    def overlaps(self, other: Segment) -> bool:
        """Tell whether each started before the other ended. An open one has 0 for `ended`."""
        return self.started < (other.ended or inf) and other.started < (self.ended or inf)


class Spool:
    """The recorder's view of the folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.lock = folder / "recorder.lock"
        self.requests: set[str] = set()
        self.announcers: set[str] = set()
        """The processes that have called cec_next_run."""
        self.exits: dict[str, int] = {}
        """The time at which each process ended, if it did so in good order."""
        self.segments: dict[str, Segment] = {}
        self._spent: set[Path] = set()

    @contextmanager
    def attended(self, options: str) -> Iterator[None]:
        """Show the program that the recorder lives."""
        with open(self.lock, "wb", buffering=0) as file:
            file.write(options.encode())
            lock(file.fileno(), 0)
            yield

    def look(self) -> None:
        """Note the requests, marks and segments that the program has written since last time."""
        for name in os.listdir(self.folder):
            stem, _, kind = name.partition(".")
            if self.folder / name in self._spent:
                self._discard(self.folder / name)
            elif kind == "request":
                self.requests.add(stem)
            elif kind == "line":
                self.announcers.add(stem)
            elif kind == "exit" and stem not in self.exits:
                self.exits[stem] = (self.folder / name).stat().st_mtime_ns
            elif kind == "run" and not (stem in self.segments and self.segments[stem].ending):
                self._read_head(self.folder / name)

    def _read_head(self, path: Path) -> None:
        # The ending is written last, so a second reading has all that came before it.
        with retry_if_locked(lambda: path.open("rb", buffering=0)) as file:
            first = file.read(_HEAD.size)
            file.seek(0)
            second = file.read(_HEAD.size)
        if len(first) < _HEAD.size or path.stem.count("_") != 2:
            return
        key, process, _ = path.stem.split("_")
        earlier, later = (Segment(path, key, process, *_HEAD.unpack(h)) for h in (first, second))
        self.segments[path.stem] = later._replace(ending=earlier.ending)

    def in_order(self) -> Iterator[Segment]:
        """Yield the segments as they started. One that is still open ends with its process."""
        for segment in sorted(self.segments.values(), key=lambda segment: segment.started):
            if not segment.ending and segment.process in self.exits:
                self._read_head(segment.file)
                segment = self.segments[segment.file.stem]
                if not segment.ending:
                    ended = max(segment.started, self.exits[segment.process])
                    segment = segment._replace(ending=Ending.EXIT, ended=ended)
            yield segment

    def remove(self, segment: Segment) -> None:
        self._discard(segment.file)
        del self.segments[segment.file.stem]

    def _discard(self, file: Path) -> None:
        """Delete a file, or rename it where Windows keeps it because it is still mapped."""
        self._spent.discard(file)
        try:
            file.unlink()
        except PermissionError:
            with suppress(PermissionError):
                file = file.replace(file.with_suffix(".spent"))
            self._spent.add(file)

    def request(self, key: str) -> Request:
        text = os.fsdecode(retry_if_locked((self.folder / f"{key}.request").read_bytes))
        program_version, *fields = text.split("\n", 8)
        if program_version != version:
            raise ValueError(
                f"the program has the library of cec-native {program_version[:20]}, and this is "
                f"{version}; link it again"
            )
        try:
            problem, dim, mode, revision, checksum, code_path, language, directory = fields
            mode, revision = MODES[int(mode)], REVISIONS[int(revision)]
            id = problem.removesuffix(" noiseless")
            origin = code_path, language, Path(directory)
            return Request(id, int(dim), mode, revision, checksum, *origin, noise=id == problem)
        except (ValueError, IndexError):
            raise ValueError(f"{self.folder / key}.request is damaged") from None

    def answer(self, key: str, image: bytes) -> None:
        atomic_write(self.folder / f"{key}.blank", image)
