"""A shared library built from the organisers' sources, as problems with our interface."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from .._core import ForeignProblem, Problem
from .._datamodel._records import Floats, number_of, setting_of
from .._system import hold_across_forks
from ..competitions import competition
from ..problems import ProblemInfo, catalog, describe
from ..problems import problem as create
from . import _loops
from ._data_folders import check_files, find_folder, working_beside
from ._linking import SharedObject

__all__ = ["Library", "load"]

_Loop = Callable[[Floats, Floats, Floats, Floats], None]
_Request = tuple[str, int, int]
"""A program knows its data only by the suite, the function's number and the dimension."""
# Each form of entry point has a loop, and codes for its arguments in GCC's and Microsoft's C++.
_FORMS = {
    "point": (_loops.by_point, "PdS_S_S_iiii", "PEAN000HHHH"),
    "constrained": (_loops.constrained, "PdS_S_S_iii", "PEAN000HHH"),
    "objective": (_loops.objective, "PdS_iii", "PEAN0HHH"),
}


def _loop(shared: SharedObject, info: ProblemInfo) -> _Loop | None:
    """Find a problem's entry point by its C or C++ name, and bind it to the loop that calls it."""
    program = competition(info.suite).program
    name = program.symbol(info.name)
    loop, gcc, microsoft = _FORMS[program.form]
    symbols = name, f"_Z{len(name)}{name}{gcc}", f"?{name}@@YAX{microsoft}@Z"
    address = shared.address(*symbols) if name else None
    return partial(loop, address, number_of(info.name)) if address else None


class Library:
    """The problems of a shared library. `load` makes one."""

    path: Path
    ids: tuple[str, ...]
    """The problems that it has."""

    def __init__(
        self, path: str | os.PathLike[str], *, data_dir: str | os.PathLike[str] | None = None
    ) -> None:
        self.path = Path(path).absolute()
        self._data_dir = None if data_dir is None else Path(data_dir).absolute()
        self._start = Path.cwd()
        self._shared = SharedObject(self.path)
        loops = {info.id: _loop(self._shared, info) for info in catalog()}
        self._loops = {id: loop for id, loop in loops.items() if loop}
        self.ids = tuple(self._loops)
        self.suites = tuple(dict.fromkeys(id.partition("/")[0] for id in self.ids))
        if not self.ids:
            firsts = {info.suite: info for info in reversed(catalog())}.values()
            names = [competition(i.suite).program.symbol(i.name) for i in firsts]
            examples = ", ".join(sorted(filter(None, names)))
            raise ValueError(f"{path} has none of the organisers' entry points, such as {examples}")

    def problem(self, id: str, dim: int | None = None, *, revision: str = "current") -> Problem:
        """Create a problem. ``revision`` is the library's own, and sets ``x_best``."""
        # "C01" is ambiguous among all the suites, but not in a library of one.
        prefix = f"{self.suites[0]}/" if len(self.suites) == 1 and "/" not in str(id) else ""
        info = describe(f"{prefix}{id}")
        if info.id not in self.ids:
            raise ValueError(f"{self.path.name} has no {info.id}; it has {', '.join(self.suites)}")
        folder = find_folder(self.path, info.id, self._data_dir, self._start)
        return _LibraryProblem(self, self._checked_problem(info.id, dim, revision, folder), folder)

    def _checked_problem(
        self, id: str, dim: int | None, revision: str, folder: Path | None
    ) -> Problem:
        """Create our own problem, refusing a dimension or data on which the library would crash."""
        ours = create(id, dim, revision=revision, data_dir=folder)
        if folder is not None:
            check_files(self.path, ours, folder)
        return ours

    def suite(
        self, name: str | None = None, dim: int | None = None, *, revision: str = "current"
    ) -> list[Problem]:
        """Create a suite's problems that exist at ``dim``. A library of one suite needs no name."""
        if name is None and len(self.suites) > 1:
            raise ValueError(f"name one of {self.path.name}'s suites: {', '.join(self.suites)}")
        entries = catalog(name or self.suites[0])
        entries = [info for info in entries if info.id in self.ids] or entries
        chosen = [info for info in entries if dim is None or dim in info.dims] or entries
        return [self.problem(info.id, dim, revision=revision) for info in chosen]

    def __repr__(self) -> str:
        return f"<Library {self.path.name}: {', '.join(self.suites)}>"


def load(
    path: str | os.PathLike[str], *, data_dir: str | os.PathLike[str] | None = None
) -> Library:
    """Open a shared library that was built from the organisers' sources.

    Its entry points may have C or C++ names, and it need not define the globals that the
    organisers leave to the caller. It runs in this process, one call at a time, and so its crash
    ends the interpreter; `cec_native.verify` runs it in another.

    ``data_dir`` is the library's ``input_data`` or ``inputData`` folder, or that folder's parent.
    By default it is looked for in the working directory, then beside the library. While the library
    reads it, on each change of problem, the process's working directory changes for a moment.
    """
    return Library(path, data_dir=data_dir)


class _Active:
    """The problem whose data is loaded. The programs keep it in globals, so only one can be."""

    lock = threading.Lock()
    problem: _LibraryProblem | None = None
    shared: SharedObject | None = None
    last_read: ClassVar[dict[int, tuple[_Request, Path]]] = {}
    """For each library, this is the data that it read last, and the folder that held it."""


hold_across_forks(_Active.lock)


class _LibraryProblem(ForeignProblem):
    def __init__(self, library: Library, ours: Problem, folder: Path | None) -> None:
        bounds, counts = (ours.lower, ours.upper), (ours.n_ineq, ours.n_eq)
        super().__init__(ours.id, *bounds, *counts, self._fill, ours.f_best, ours.x_best)
        self._library, self._folder, self._built_from = library, folder, ours.revision
        self._loop = library._loops[ours.id]

    def _fill(self, x: Floats, f: Floats, g: Floats, h: Floats) -> None:
        with _Active.lock:
            if _Active.problem is not self:
                self._activate()
            self._loop(x, f, g, h)

    def _activate(self) -> None:
        _Active.problem = None
        shared = self._library._shared
        if _Active.shared is not shared:
            if _Active.shared is not None:
                _Active.shared.suspend()
            shared.resume()
            _Active.shared = shared
        if self._folder is not None:
            self._load_data(shared, self._folder)
        _Active.problem = self

    def _load_data(self, shared: SharedObject, folder: Path) -> None:
        number, setting = number_of(self.name), setting_of(self.name)
        request = self.suite, number, self.dim
        last_request, last_folder = _Active.last_read.get(shared.identity, (None, folder))
        only_folder_differs = last_request == request and last_folder != folder
        # CEC 2019's program frees its numbers for a function that has none, and then again.
        if (
            last_request
            and f"F{last_request[1]}" in competition(last_request[0]).program.opens_none
        ):
            shared.forget_arrays()
        self._read_data(self.id, folder)
        if not shared.has_read_data() and (setting or only_folder_differs):
            # Its ini_flag is hidden, so only a call of another function makes it read again.
            others = (info for info in catalog(self.suite) if setting_of(info.name) == setting)
            other = next(i.id for i in others if number_of(i.name) != number)
            self._read_data(other, folder)
            self._read_data(self.id, folder)
        _Active.last_read[shared.identity] = request, folder

    def _read_data(self, id: str, folder: Path) -> None:
        # The folder may have changed since the problem was created.
        self._library._checked_problem(id, self.dim, self._built_from, folder)
        self._library._shared.forget_data()
        outputs = np.empty(1), np.empty((1, self.n_ineq)), np.empty((1, self.n_eq))
        with working_beside(folder, id, self.dim):
            self._library._loops[id](np.array([self.upper]), *outputs)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._library.path, self._folder, self.id, self.dim, self._built_from)


def _restore(path: Path, folder: Path | None, id: str, dim: int, revision: str) -> Problem:
    return Library(path, data_dir=folder).problem(id, dim, revision=revision)
