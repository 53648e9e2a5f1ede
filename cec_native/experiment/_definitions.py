"""Digests of the user's definitions, values and modules that an algorithm uses."""

from __future__ import annotations

import argparse
import ctypes
import datetime
import importlib.util
import marshal
import numbers
import os
import random
import re
import sys
import time
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import PurePath
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import psutil

from .._core import Problem
from .._datamodel._records import problem_part
from .._defined_problems import DefinedProblem
from ..algorithms._compiled import CompiledAlgorithm
from ._algorithm import Algorithm, as_json, digest, unwrapped
from ._inputs import WatchList, relative_path
from ._source_code import file_digest, is_users_file, nested_code, source_of

_PLAIN = (numbers.Number, np.generic, bytes, bytearray, range, slice, type(None))
_GENERATORS = (np.random.Generator, np.random.RandomState, np.random.SeedSequence, random.Random)
_HOLDERS = (
    *("__name__", "__self__", "__func__", "__wrapped__"),
    *("_objects", "fget", "func", "args", "keywords"),
)
"""In these attributes, methods, decorators, properties and partials keep what they wrap."""
_WITHOUT_SETTINGS = {
    *("_io", "concurrent", "logging", "multiprocessing", "os", "tempfile", "threading", "uuid"),
    *("_pytest", "distributed", "matplotlib", "tqdm"),
}
"""The objects of these libraries differ in every process, and do not steer a search."""
_MAKE_GENERATORS = {"default_rng", "RandomState", "Generator", "Random", "SystemRandom", "seed"}
_UNSEEDED_CALL = re.compile(r"\b(default_rng|RandomState|Random|seed)\((\)|None|.*time)|urandom")
_VARIABLE = re.compile(r"(?<![.\w])\w+\b(?!=)")
_FILE_NAME = re.compile(r"\w[\w./-]*\.[A-Za-z]+")
_LEAST_CLOCK_READING = 100
_MOST_ITEMS = 1000
_MOST_OBJECTS = 100_000


class Definitions:
    """Follows every reference from an algorithm through the user's code, and stops at libraries.

    A part is named ``step`` if it is a script's or a notebook's, ``step in algs.py`` if it is a
    module's, and ``algs.py`` for the whole of that module's file. Each of the user's own problems
    is one part, with all that its functions refer to.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        keywords: Mapping[str, Any],
        problems: Sequence[DefinedProblem] = (),
    ) -> None:
        self.roots = algorithm, keywords, problems
        self.digests: dict[str, str] = {}
        self.modules: set[str] = set()
        """The user's modules that were reached."""
        self.imported: set[str] = set()
        """The user's modules that a function imports when it is called."""
        self.has_own_generator = False
        """Whether the code keeps a random generator, or plainly makes one without its `rng`."""
        self.may_be_unseeded = False
        """Whether the code makes any random generator, or calls a library that may."""
        self._folder = ""
        self._paths: dict[str, str] = {}
        self._package = str(getattr(unwrapped(algorithm), "__module__", "")).partition(".")[0]
        self._names: set[str] = set()
        self._strings: set[str] = set()
        self._seen: dict[int, tuple[object, str]] = {}
        self._parts: dict[str, list[object]] = defaultdict(list)
        self._waiting: deque[tuple[str, object]] = deque()
        self._namespaces: list[tuple[str, dict[str, Any]]] = []

        self._add("the algorithm", algorithm)
        for name, value in keywords.items():
            self._add(f"parameter {name!r}", value)
        while self._waiting:
            self._part, value = self._waiting.popleft()
            self._most_seen = len(self._seen) + _MOST_OBJECTS
            self.digests[self._part] = digest(self.digests.get(self._part, "") + self._text(value))
            if issubclass(type(value), str | PurePath):
                self._paths[self._part] = value if isinstance(value, str) else f"{value}{os.sep}"
            if not self._waiting:
                if self._mentions("import_module", "__import__"):
                    self._reach_modules(self._modules_named_by_text())
                self._add_named_attributes()
        self.may_be_unseeded |= self._mentions(*_MAKE_GENERATORS)
        self.in_modules = {name: text for name, text in self.digests.items() if ".py" in name}
        """The digests of those parts that are in the user's modules, which a worker imports."""
        for problem in problems:
            self._add_problem(problem)

    def _add_problem(self, problem: DefinedProblem) -> None:
        part = problem_part(problem.name, problem.dim)
        code = _ProblemDefinitions(problem)
        # A whole file is left out, as it may also hold an algorithm or another problem.
        names = [name for name in code.digests if " in " in name or not name.endswith(".py")]
        texts = sorted((name.partition(" in ")[0], code.digests[name]) for name in names)
        self.digests[part] = digest(repr(texts))
        self.in_modules |= {f"{name} of {part}": text for name, text in code.in_modules.items()}
        self.modules |= code.modules
        self.imported |= code.imported
        self.has_own_generator |= code.has_own_generator
        self._folder = self._folder or code._folder
        self._names |= code._names
        self._strings |= code._strings

    def watch_list(self) -> WatchList:
        """Return what the code says about its inputs and outputs."""
        inputs = set()
        if self._mentions("environ", "getenv"):
            inputs |= {f"${text}" for text in self._strings if text.isidentifier()}
        if self._mentions("exists", "isfile", "is_file"):
            inputs |= {f"./{text}" for text in self._strings if _FILE_NAME.fullmatch(text)}
        return WatchList(self._folder or os.getcwd(), inputs, self._paths)

    def _mentions(self, *names: str) -> bool:
        return any(name in self._names or name in self._strings for name in names)

    def _add(self, name: str, value: object) -> str:
        """Make a value a named part, and return the text that stands for it elsewhere."""
        namesakes = self._parts[name]
        if not any(other is value for other in namesakes):
            namesakes.append(value)
            self._waiting.append((name, value))
        return f"{name} {[other is value for other in namesakes].index(True)}"

    def _add_named_attributes(self) -> None:
        """Add those attributes of modules and of parsed options that the code may ask for."""
        any_function = self._mentions("getattr", "globals", "eval")
        for place, attributes in self._namespaces:
            for name in sorted(name for name in attributes if not name.startswith("__")):
                if self._mentions(name, "vars") or (any_function and callable(attributes[name])):
                    self._add(name + place, attributes.pop(name))

    def _place(self, namespace: Mapping[str, Any]) -> str | None:
        """Reach a module, and return how its parts' names end. A library's gives None."""
        module = str(namespace.get("__name__"))
        file = namespace.get("__file__") or next(iter(namespace.get("__path__", ())), None)
        package = module.partition(".")[0]
        if module in sys.builtin_module_names or package == "cec_native":
            return None
        if file is None:
            return ""
        file = os.path.abspath(file)
        if not is_users_file(file) and package != self._package:
            self.may_be_unseeded |= package not in ("numpy", *sys.stdlib_module_names)
            return None
        depth = len(module.split(".")) + int(file.endswith("__init__.py"))
        self._folder = self._folder or os.path.normpath(os.path.join(file, *[".."] * depth))
        if module == "__main__":
            return ""
        name = "/".join(file.split(os.sep)[-depth:])
        if module not in self.modules:
            self.modules.add(module)
            self.digests[name] = file_digest(file)
        return f" in {name}"

    def _text(self, value: Any) -> str:
        """Return a text that is equal for equal values, in every process."""
        kind = type(value)
        if issubclass(kind, str | PurePath):
            return self._text_of_string(str(value))
        if issubclass(kind, datetime.date) or (issubclass(kind, float) and _is_now(value)):
            return "a time"
        if issubclass(kind, _PLAIN):
            return hex(value) if issubclass(kind, int) else str(value)  # str(int) has a limit.
        if issubclass(kind, FunctionType | type) and (text := self._text_of_definition(value)):
            return text
        if id(value) not in self._seen:
            self._seen[id(value)] = value, kind.__name__
            with suppress(Exception):  # A proxy may answer anything with an error.
                if len(self._seen) < self._most_seen:
                    self._seen[id(value)] = value, self._joined(*self._contents(value))
        return self._seen[id(value)][1]

    def _joined(self, *values: object) -> str:
        return digest("\n".join(map(self._text, values)))

    def _text_of_string(self, text: str) -> str:
        self._strings.add(text)
        if os.path.isabs(text):
            # A path in or beside the project must not change when the project is moved.
            relative = relative_path(text, self._folder or os.getcwd())
            return repr(text if relative.startswith("../..") else relative)
        return repr(text)

    def _text_of_definition(self, value: Any) -> str | None:
        """Return the text of a function or a class, unless it is a library's."""
        is_class = isinstance(value, type)
        place = self._place(_module_of(value) if is_class else value.__globals__)
        if place is None:
            return None
        if self._part != value.__qualname__ + place:
            return self._add(value.__qualname__ + place, value)
        if id(value) in self._seen:
            return self._part
        self._seen[id(value)] = value, self._part
        members = {
            name: member
            for name, member in sorted(vars(value).items())
            if callable(member) or not name.startswith("__")
        }
        if is_class:
            return self._joined(value.__bases__, members)
        defaults = value.__defaults__, value.__kwdefaults__
        return self._joined(self._code_of(value, place), defaults, _closure(value), members)

    def _code_of(self, function: FunctionType, place: str) -> list[object]:
        """Return a function's text, and the parts that its global names stand for."""
        codes, namespace = list(nested_code(function.__code__)), function.__globals__
        names = {name for code in codes for name in code.co_names}
        constants = [c for code in codes for c in code.co_consts if _is_value(c, function)]
        self._names |= names
        self._strings |= {constant for constant in constants if isinstance(constant, str)}
        if "argv" in names:
            self._add("sys.argv", " ".join(sys.argv[1:]))
        if names & {"globals", "eval"}:
            self._namespaces.append((place, dict(namespace)))

        # Attributes are among a code's names, so `dim = run.dim` must not reach a global `dim`.
        used = {name for code in codes for name in set(code.co_names) - _locals(code, codes[0])}
        source, imported = source_of(function.__code__), names
        contents: list[object] = []
        if source is not None:
            contents.append(digest(source.text))
            used.intersection_update(_VARIABLE.findall(source.text))
            imported = set(_import_early(source.imports, namespace.get("__package__")))
            self.has_own_generator |= bool(_UNSEEDED_CALL.search(source.text))
        elif function.__name__ == "__call__" or not function.__name__.startswith("__"):
            # Only its compiled bytes show an edit of an operator. Python writes the other special
            # methods of a dataclass, and their bytes would differ between its versions.
            contents.append([code.co_code for code in codes])
        # Names and constants tell apart the lambdas of one line, and stand in for a lost source.
        if source is None or "\nlambda" in source.text:
            contents += [[code.co_names + code.co_varnames for code in codes], constants]
        for name in sorted(used.intersection(namespace) - {"__name__"}):
            contents.append(self._add(name + place, namespace[name]))

        self._reach_modules(imported)
        return contents

    def _reach_modules(self, names: set[str]) -> None:
        """Take in those of these modules that are loaded and are the user's."""
        for name in sorted(names.intersection(sys.modules)):
            if self._place(getattr(sys.modules[name], "__dict__", {})):
                self.imported.add(name)
                self._text(sys.modules[name])

    def _modules_named_by_text(self) -> set[str]:
        """Find the loaded modules whose names, or the start or end of them, are among the texts."""
        starts = tuple(text for text in self._strings if re.fullmatch(r"[a-z][\w.]*[._]", text))
        return {
            name
            for name in list(sys.modules)
            if name.startswith(starts) or {name, name.rpartition(".")[2]} & self._strings
        }

    def _contents(self, value: Any) -> list[object]:
        """Return the values that an object consists of."""
        if isinstance(value, list | tuple | dict) and len(value) > _MOST_ITEMS:
            with suppress(ValueError):  # This is far quicker, but takes only plain data.
                return [digest(marshal.dumps(value, 2))]
        if isinstance(value, type):
            return [value.__qualname__]
        kind, attributes = type(value), dict(getattr(value, "__dict__", {}))
        if isinstance(value, ModuleType):
            if (place := self._place(attributes)) is not None:
                self._namespaces.append((place, attributes))
            return [value.__name__]
        if isinstance(value, argparse.Namespace | SimpleNamespace):
            self._namespaces.append((f" of {self._part}", attributes))
            return [kind]
        if isinstance(value, _GENERATORS):
            self.has_own_generator = True
            return [kind]
        if isinstance(value, CompiledAlgorithm):
            self.digests[value.identity.partition(":")[0]] = value.checksum
            return [value.short_name]
        if kind.__module__.partition(".")[0] in _WITHOUT_SETTINGS:
            return [kind]
        if self._place(_module_of(kind)) is not None:
            slots = [name for base in kind.__mro__ for name in getattr(base, "__slots__", ())]
            attributes |= {name: getattr(value, name, None) for name in slots if name[:2] != "__"}
        else:
            # A library's private attributes are mostly caches.
            attributes = {name: item for name, item in attributes.items() if name[0] != "_"}
            self._place(_module_of(value))  # It may be a function in an extension of the user's.
        contents = [kind, *attributes, *attributes.values()]
        with suppress(Exception):  # A class of settings may answer an unknown name with any error.
            contents += self._held_by(value)
        return contents

    def _held_by(self, value: Any) -> list[object]:
        """Return what an object holds besides its attributes."""
        if isinstance(value, list | tuple | deque):
            return list(value)
        if isinstance(value, Mapping):
            factory = value.default_factory if isinstance(value, defaultdict) else None
            return [*value, *value.values(), factory]
        if isinstance(value, set | frozenset):
            return [sorted(map(self._text, value))]
        if isinstance(value, ctypes.CDLL):
            return [file_digest(value._name)]
        if hasattr(type(value), "__array__"):
            array = np.asarray(value)
            items = array.tolist() if array.dtype.hasobject else digest(array.tobytes())
            return [array.shape, items]
        if isinstance(value, FunctionType):  # A library's decorator may hold one of the user's.
            return [value.__qualname__, *filter(callable, _closure(value))]
        held = [getattr(value, name, None) for name in _HOLDERS]
        # A compiled object, such as a pattern or a span of time, shows its value only as text.
        if not hasattr(value, "__dict__") and type(value).__module__ in sys.stdlib_module_names:
            held.append("" if repr(value).startswith("<") else as_json(value))
        return held


class _ProblemDefinitions(Definitions):
    """A problem's definitions, whose digests are the same in a script and in a module."""

    def __init__(self, problem: DefinedProblem) -> None:
        super().__init__(problem, {})

    def _add(self, name: str, value: object) -> str:
        return super()._add(name, value).partition(" in ")[0].removesuffix(" 0")

    def _contents(self, value: Any) -> list[object]:
        if isinstance(value, DefinedProblem):
            return [value.data_checksum, value.functions]
        if isinstance(value, Problem):  # The user's problem may be a variation of one of ours.
            options = [value.id, value.dim, value.mode, value.revision, value.data_checksum]
            return [*options] if value.noise else [*options, "noiseless"]
        return super()._contents(value)


def _module_of(value: object) -> Mapping[str, Any]:
    return getattr(sys.modules.get(str(getattr(value, "__module__", ""))), "__dict__", {})


def _is_now(number: float) -> bool:
    """Tell whether a number is a time at which this process ran, as a script notes at its start."""
    if number < _LEAST_CLOCK_READING or number.is_integer():
        return False
    age = time.time() - psutil.Process().create_time() + 1
    return any(0 <= now - number <= age for now in (time.time(), time.perf_counter()))


def _is_value(constant: object, function: FunctionType) -> bool:
    return not isinstance(constant, CodeType) and constant not in (None, function.__doc__)


def _locals(*codes: CodeType) -> set[str]:
    return {name for c in codes for name in (*c.co_varnames, *c.co_cellvars, *c.co_freevars)}


def _closure(function: FunctionType) -> list[object]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The cell is empty.
            values.append(cell.cell_contents)
    return values


def _import_early(imports: Mapping[str, bool], package: str | None) -> Iterator[str]:
    """Yield all modules that some imports may name, and load the user's that are always needed."""
    for name, is_always in imports.items():
        with suppress(Exception):  # The runs will report an import that fails.
            words = importlib.util.resolve_name(name, package).split(".")
            yield from (".".join(words[:end]) for end in range(1, len(words) + 1))
            spec = importlib.util.find_spec(words[0]) if is_always else None
            if spec and is_users_file(spec.origin or min(spec.submodule_search_locations or ())):
                importlib.import_module(".".join(words))
