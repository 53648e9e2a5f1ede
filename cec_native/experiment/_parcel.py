"""An experiment packed for another process, and the checks that the process is fit for it.

A worker that imports the user's modules gets them as they are on disk, and not as the caller has
set them. So it compares what it imported with the caller's survey, and otherwise takes a copy.
"""

from __future__ import annotations

import contextlib
import importlib
import pickle
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import cloudpickle

from .._datamodel._records import Case
from ._algorithm import Algorithm
from ._causes import describe_error
from ._fingerprint import Survey
from ._machine import core_versions
from ._opening import Opening, callers_opening
from ._tasks import Context, Job, Unfit, Watchdog

_ADVICE = "give such settings as parameters, or make them inside the algorithm"


@dataclass(frozen=True)
class WorkerPayload:
    job: Job
    versions: Mapping[str, str]
    by_name: bytes
    """The algorithm and its keywords, referring to modules by their names."""
    by_value: bytes | None
    """The same with the user's modules themselves, where those can be pickled."""
    modules: frozenset[str]
    """The user's, as in `Survey`. Empty if a worker imports none of them."""
    imported: frozenset[str]
    opening: Opening | None = None

    def with_opening(self, context: Context, case: Case) -> WorkerPayload:
        load = partial(self.open, contextlib.nullcontext)
        return replace(self, opening=callers_opening(context, case, load))

    def check_versions(self) -> None:
        for name, here in core_versions().items():
            wanted = self.versions[name]
            # Python's patch releases change neither bytecode nor arithmetic.
            parts = 2 if name == "python" else None
            if here.split(".")[:parts] != wanted.split(".")[:parts]:
                raise Unfit(f"it has {name} {here}, and the caller has {wanted}")

    def open(self, watchdog: Watchdog) -> Context:
        self.check_versions()
        fault = f"a module that it imports differs from the caller's and cannot be sent; {_ADVICE}"
        for load in (self._import, self._copy):
            try:
                contents = load()
            except Exception as error:
                fault = f"it cannot load the algorithm: {describe_error(error)}"
                continue
            if contents is None:
                continue
            context = Context(self.job, *contents, watchdog)
            if self.opening is None or not self.opening.differs_in(context):
                return context
            fault = (
                "the algorithm takes another path there than in the caller, where a library's "
                f"setting, a file or the environment must differ; {_ADVICE}"
            )
        raise Unfit(fault)

    def _import(self) -> tuple[Algorithm, Mapping[str, Any]] | None:
        algorithm, keywords = pickle.loads(self.by_name)
        for name in self.imported:
            importlib.import_module(name)
        is_users = self.modules.__contains__
        if self.modules and Survey([algorithm, keywords], is_users).checksum != self.job.state:
            return None
        return algorithm, keywords

    def _copy(self) -> tuple[Algorithm, Mapping[str, Any]] | None:
        if self.by_value is None:
            return None
        algorithm, keywords, imported = pickle.loads(self.by_value)
        sys.modules.update(imported)
        return algorithm, keywords


def pack(context: Context, survey: Survey) -> WorkerPayload:
    contents = context.algorithm, context.keywords
    try:
        by_name = cloudpickle.dumps(contents)
    except Exception as error:
        raise ValueError(
            f"the algorithm cannot be sent to other processes ({describe_error(error)}); "
            "create what it refers to inside the function, or use one job and no timeout"
        ) from error
    by_value = None
    if named := survey.modules.intersection(sys.modules) - {"__main__"}:
        with contextlib.suppress(Exception), _pickled_by_value(named):
            imported = {name: sys.modules[name] for name in survey.imported}
            by_value = cloudpickle.dumps((*contents, imported))
    modules = frozenset(survey.modules if named else ())
    imported_names = frozenset(survey.imported)
    return WorkerPayload(context.job, core_versions(), by_name, by_value, modules, imported_names)


@contextlib.contextmanager
def _pickled_by_value(names: set[str]) -> Iterator[None]:
    with contextlib.ExitStack() as undo:
        for name in names - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            undo.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
        yield
