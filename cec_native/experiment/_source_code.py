"""Telling the user's files from libraries', and reading them without their comments and layout."""

from __future__ import annotations

import ast
import json
import linecache
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from ._algorithm import digest

_MOST_BYTES = 2**26
_SCRIPT_GUARD = "if __name__ == '__main__':"
_NEVER_THE_USERS = ("cec_native", "numpy", "scipy")
_LIBRARY_FOLDERS = tuple(
    os.path.join(os.path.realpath(folder), "")
    for folder in (
        os.path.dirname(os.path.dirname(__file__)),
        os.path.dirname(os.__file__),
        *(os.path.join(sys.base_prefix, name) for name in ("DLLs", "lib", "share")),
        *("/dev", "/etc", "/proc", "/sys", "/usr/lib", "/usr/share"),
    )
)


@lru_cache(4096)
def is_users_file(path: str) -> bool:
    """Tell whether an absolute path is the user's, and no library's or the system's."""
    real = Path(os.path.realpath(path))
    for place in (real, *real.parents):
        if place.parent.name in ("site-packages", "dist-packages"):
            return _was_installed_from_a_folder(place.parent, place.name.partition(".")[0])
    return not str(real).startswith(_LIBRARY_FOLDERS)


@lru_cache(256)
def _was_installed_from_a_folder(site: Path, package: str) -> bool:
    """Tell whether ``pip install FOLDER`` made a package. Conda's builds only look like that."""
    if package.isidentifier() and package not in _NEVER_THE_USERS:
        for origin in site.glob(f"{package}-*.dist-info/direct_url.json"):
            with suppress(OSError, ValueError):
                by_conda = "conda" in origin.with_name("INSTALLER").read_text()
                return "dir_info" in json.loads(origin.read_bytes()) and not by_conda
    return False


def file_digest(path: str) -> str:
    """Return a digest of a file's first 64 MiB and its size, or of a module's statements."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return "absent"
    with open(path, "rb") as file:
        content = file.read(_MOST_BYTES)
    if path.endswith(".py"):
        statements = map(_plain_text, _parse(content).statements)
        return digest("\n".join(text for text in statements if not text.startswith(_SCRIPT_GUARD)))
    rest = os.path.getsize(path) - len(content)
    return digest(b"%d %s" % (rest, content.replace(b"\r\n", b"\n")))


@lru_cache(4096)
def _plain_text(node: ast.AST) -> str:
    return ast.unparse(node)


def _statements_in(node: ast.AST) -> Iterator[Any]:
    """Yield a piece of syntax and all the statements in it. This is far quicker than `ast.walk`."""
    yield node
    for field in ("body", "orelse", "handlers", "finalbody", "cases"):
        if isinstance(block := getattr(node, field, None), list):
            for statement in block:
                yield from _statements_in(statement)


def nested_code(code: CodeType) -> Iterator[CodeType]:
    """Yield some code and that of every function, class and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


class _Syntax(NamedTuple):
    statements: list[ast.stmt]
    functions: dict[int, ast.FunctionDef]
    """Every function, by its first line."""


@lru_cache(256)
def _parse(source: str | bytes) -> _Syntax:
    """Return a source's syntax without its docstrings."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python has shown them once already.
            tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return _Syntax([], {})
    functions = {}
    for node in _statements_in(tree):
        if isinstance(node, ast.FunctionDef):
            functions[min([node.lineno, *(line.lineno for line in node.decorator_list)])] = node
        is_scope = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
        if is_scope and ast.get_docstring(node, clean=False):
            del node.body[0]
    return _Syntax(tree.body, functions)


@lru_cache(256)
def _compiled(source: str | bytes) -> frozenset[CodeType]:
    with suppress(SyntaxError, ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return frozenset(nested_code(compile(source, "", "exec", dont_inherit=True)))
    return frozenset()


class FunctionSource(NamedTuple):
    """A function as it was written."""

    text: str
    """The function's text, in a standard layout."""
    imports: dict[str, bool]
    """The modules that it imports, perhaps by relative names, and whether it always does."""


def source_of(code: CodeType) -> FunctionSource | None:
    """Find the source that a function was made from, unless its file has been edited since."""
    source: str | bytes
    if is_whole_file := os.path.isfile(code.co_filename):
        source = Path(code.co_filename).read_bytes()
    elif is_whole_file := code.co_filename == "<string>" and sys.argv[:1] == ["-c"]:
        source = sys.orig_argv[-len(sys.argv)]
    else:
        source = "".join(linecache.getlines(code.co_filename))  # A notebook keeps its cells there.
    if is_whole_file and code not in _compiled(source):
        return None
    syntax, line = _parse(source), code.co_firstlineno
    if code.co_name != "<lambda>":
        node = syntax.functions.get(line)
        return FunctionSource(_plain_text(node), dict(_imports(node))) if node else None
    around = [s for s in syntax.statements if s.lineno <= line <= (s.end_lineno or line)]
    inside = [part for statement in around for part in ast.walk(statement)]
    lambdas = [part for part in inside if isinstance(part, ast.Lambda) and part.lineno == line]
    return FunctionSource("\n".join(map(_plain_text, lambdas)), {}) if lambdas else None


def _imports(function: ast.FunctionDef) -> Iterator[tuple[str, bool]]:
    for node in _statements_in(function):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node in function.body) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = "." * node.level + (f"{node.module}." if node.module else "")
            yield from ((package + alias.name, node in function.body) for alias in node.names)
