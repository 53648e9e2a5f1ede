"""An experiment packed for another process, and the checks that the process is fit for it.

A worker that imports the user's modules gets them as they are on disk, and not as the caller has
set them. So it compares what it imported with the caller's digests, and otherwise takes a copy.
"""

from __future__ import annotations

import contextlib
import importlib
import io
import pickle
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import Any

import cloudpickle

from .._datamodel._records import Version, parts_that_differ
from ._algorithm import Algorithm
from ._causes import describe_error
from ._definitions import Definitions
from ._machine import core_versions
from ._tasks import Context, Job, Unfit, Watchdog

ADVICE = "give such settings as parameters, or make them inside the algorithm"


@dataclass(frozen=True)
class WorkerPayload:
    """All that a worker needs to make runs."""

    job: Job
    versions: Mapping[str, str]
    by_name: bytes
    """The algorithm and its keywords, referring to modules by their names."""
    by_value: bytes | None
    """The same with the user's modules themselves, where those can be pickled."""
    digests: Version
    """The digests of those parts of the code that are in the user's modules."""
    imported: frozenset[str]
    """The user's modules that a function imports when it is called."""

    def check_versions(self) -> None:
        for name, here in core_versions().items():
            wanted = self.versions[name]
            # Python's patch releases change neither bytecode nor arithmetic.
            parts = 2 if name == "python" else None
            if here.split(".")[:parts] != wanted.split(".")[:parts]:
                raise Unfit(f"it has {name} {here}, and the caller has {wanted}")

    def open(self, watchdog: Watchdog) -> Context:
        self.check_versions()
        fault = f"a module that it imports differs from the caller's and cannot be sent; {ADVICE}"
        for load in (self._import, self._copy):
            try:
                if contents := load():
                    return Context(self.job, *contents, watchdog)
            except Exception as error:
                fault = f"it cannot load the algorithm: {describe_error(error)}"
        raise Unfit(fault)

    def _import(self) -> tuple[Algorithm, Mapping[str, Any]] | None:
        algorithm, keywords = pickle.loads(self.by_name)
        for name in self.imported:
            importlib.import_module(name)
        here = Definitions(algorithm, keywords).digests if self.digests else {}
        return None if parts_that_differ(here, self.digests) else (algorithm, keywords)

    def _copy(self) -> tuple[Algorithm, Mapping[str, Any]] | None:
        if self.by_value is None:
            return None
        algorithm, keywords, imported = pickle.loads(self.by_value)
        sys.modules.update(imported)
        return algorithm, keywords


class _FunctionPickler(cloudpickle.Pickler):
    """A pickler that leaves out the annotations that Python 3.14 cannot evaluate."""

    def reducer_override(self, obj: Any) -> Any:
        try:
            return super().reducer_override(obj)
        except NameError:
            if not isinstance(obj, FunctionType) or not hasattr(obj, "__annotate__"):
                raise
        annotate = obj.__annotate__
        obj.__annotations__ = {}
        try:
            return super().reducer_override(obj)
        finally:
            obj.__annotate__ = annotate


def _dumps(value: object) -> bytes:
    file = io.BytesIO()
    _FunctionPickler(file).dump(value)
    return file.getvalue()


def pack(context: Context, definitions: Definitions) -> WorkerPayload:
    contents = context.algorithm, context.keywords
    try:
        by_name = _dumps(contents)
    except Exception as error:
        raise ValueError(
            f"the algorithm cannot be sent to other processes ({describe_error(error)}); "
            "create what it refers to inside the function, or use one job and no timeout"
        ) from error
    imported = {name: sys.modules[name] for name in definitions.imported}
    by_value = None
    if modules := definitions.modules.intersection(sys.modules):
        with contextlib.suppress(Exception), contextlib.ExitStack() as undo:
            for name in modules - cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(sys.modules[name])
                undo.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
            by_value = _dumps((*contents, imported))
    digests = {name: text for name, text in definitions.digests.items() if ".py" in name}
    return WorkerPayload(
        context.job, core_versions(), by_name, by_value, digests, frozenset(imported)
    )
