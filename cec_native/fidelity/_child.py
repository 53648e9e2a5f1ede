"""A library in a process of its own, so that its crash is reported and is not ours."""

from __future__ import annotations

from typing import Any

from .._system import Connection, crash_of, crash_quietly
from .._system._child_process import Child
from ..reference import load
from ._probes import PathLike, ProblemKey
from ._tolerance import Floats

PATIENCE = 30.0  # seconds, for work that takes milliseconds


class Crash(Exception):
    """The library ended or hung its process."""


def serve(parent: Connection, notes: int) -> None:
    crash_quietly()
    library = None
    while True:
        path, data_dir, case, x = parent.recv()
        try:
            library = library or load(path, data_dir=data_dir)
            answer: Any = tuple(library.problem(*case).evaluate(x)) if case else library.ids
        except (ValueError, OSError) as error:
            answer = error
        parent.send(answer)


class RemoteLibrary:
    """The process starts on first use, and again after a crash."""

    def __init__(self, path: PathLike, data_dir: PathLike | None) -> None:
        self._library = path, data_dir
        self._child: Child | None = None

    def ids(self) -> tuple[str, ...]:
        ids: tuple[str, ...] = self._ask(None, None)
        return ids

    def evaluate(self, case: ProblemKey, x: Floats) -> tuple[Floats, Floats, Floats]:
        f, g, h = self._ask(case, x)
        return f, g, h

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def _ask(self, case: ProblemKey | None, x: Floats | None) -> Any:
        child = self._child = self._child or Child(serve, capture_output=True)
        child.send((*self._library, case, x))
        try:
            answer = child.receive(PATIENCE)
        except TimeoutError:
            raise self._crash(child, f"gave no answer in {PATIENCE:g} s") from None
        except EOFError:
            crash = crash_of(status := child.status())
            ending = f"crashed ({crash[1]})" if crash else f"exited ({status})"
            raise self._crash(child, ending) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _crash(self, child: Child, ending: str) -> Crash:
        said = child.notes(200, last=True).strip().rpartition("\n")[2].strip()
        self.close()
        return Crash(f"the library {ending}" + (f" after printing {said!r}" if said else ""))
