"""Telling the user's files from libraries', and digests of them that ignore comments and layout."""

from __future__ import annotations

import ast
import json
import linecache
import os
import site
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

from ._algorithm import digest

_MOST_BYTES = 2**26
_SYSTEM_FOLDERS = ("/dev", "/etc", "/proc", "/sys", "/usr/lib", "/usr/share")
_SCRIPT_GUARD = "__name__ == '__main__'"


@cache
def _library_folders() -> tuple[str, ...]:
    # Windows lists the environment's root too, which may be the user's project.
    sites = [*set(site.getsitepackages()) - {sys.prefix}, site.getusersitepackages()]
    ours = str(Path(__file__).parents[1])
    python = [os.path.join(sys.base_prefix, name) for name in ("DLLs", "lib", "share")]
    folders = [*sites, *python, ours, sysconfig.get_path("stdlib")]
    return tuple(os.path.join(os.path.realpath(name), "") for name in (*folders, *_SYSTEM_FOLDERS))


@cache
def _installed_from_a_folder() -> tuple[str, ...]:
    """Return the places of what ``pip install FOLDER`` has put among the libraries."""
    places = set()
    for folder in site.getsitepackages():
        for origin in Path(os.path.realpath(folder)).glob("*.dist-info/direct_url.json"):
            with suppress(OSError, ValueError):
                by_conda = "conda" in origin.with_name("INSTALLER").read_text()
                if "dir_info" in json.loads(origin.read_bytes()) and not by_conda:
                    rows = origin.with_name("RECORD").read_text("utf-8").splitlines()
                    places |= {origin.parents[1] / row.split(",")[0].split("/")[0] for row in rows}
    return tuple(str(p) for p in places if not p.name.startswith(("cec_native", "numpy", "scipy")))


@lru_cache(4096)
def is_users_file(path: str) -> bool:
    """Tell whether an absolute path is the user's, and no library's or the system's."""
    real = Path(os.path.realpath(path))
    if any(map(real.is_relative_to, _installed_from_a_folder())):
        return True
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(real.parts)
    return not is_installed and not str(real).startswith(_library_folders())


def file_digest(path: str) -> str:
    """Return a digest of a file's first 64 MiB and its size, or of a module's statements."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return "absent"
    with open(path, "rb") as file:
        content = file.read(_MOST_BYTES)
    if path.endswith(".py"):
        return _module_digest(content)
    rest = os.path.getsize(path) - len(content)
    return digest(b"%d %s" % (rest, content.replace(b"\r\n", b"\n")))


@lru_cache(256)
def _module_digest(source: bytes) -> str:
    statements = [
        node
        for node in _parse(source)[0].body
        if not (isinstance(node, ast.If) and ast.unparse(node.test) == _SCRIPT_GUARD)
    ]
    return digest("\n".join(map(plain_text, statements)))


@lru_cache(4096)
def plain_text(node: ast.AST) -> str:
    """Return a piece of syntax as text, in a standard layout."""
    return ast.unparse(node)


def statements_in(node: ast.AST) -> Iterator[Any]:
    """Yield a piece of syntax and all the statements in it. This is far quicker than `ast.walk`."""
    yield node
    for field in ("body", "orelse", "handlers", "finalbody", "cases"):
        if isinstance(block := getattr(node, field, None), list):
            for statement in block:
                yield from statements_in(statement)


@lru_cache(256)
def _parse(source: str | bytes) -> tuple[ast.Module, dict[int, ast.FunctionDef]]:
    """Return a source's syntax without its docstrings, and its functions by their first lines."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Python has shown them once already.
            tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return ast.Module([], []), {}
    functions = {}
    for node in statements_in(tree):
        if isinstance(node, ast.FunctionDef):
            functions[min([node.lineno, *(line.lineno for line in node.decorator_list)])] = node
        is_scope = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
        if is_scope and ast.get_docstring(node):
            del node.body[0]
    return tree, functions


def nested_code(code: CodeType) -> Iterator[CodeType]:
    """Yield some code and that of every function, class and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


@lru_cache(256)
def _compiled(source: str | bytes) -> frozenset[CodeType]:
    with suppress(SyntaxError, ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return frozenset(nested_code(compile(source, "", "exec", dont_inherit=True)))
    return frozenset()


def definition_of(code: CodeType) -> ast.AST | None:
    """Find the syntax that a function was made from, unless its file has been edited since."""
    source: str | bytes
    if is_file := os.path.isfile(code.co_filename):
        source = Path(code.co_filename).read_bytes()
    elif code.co_filename == "<string>" and sys.argv[:1] == ["-c"]:
        source, is_file = sys.orig_argv[-len(sys.argv)], True
    else:
        source = "".join(linecache.getlines(code.co_filename))  # A notebook keeps its cells there.
    if is_file and code not in _compiled(source):
        return None
    tree, functions = _parse(source)
    line = code.co_firstlineno
    if code.co_name != "<lambda>":
        return functions.get(line)
    around = [node for node in tree.body if node.lineno <= line <= (node.end_lineno or line)]
    inside = [node for statement in around for node in ast.walk(statement)]
    lambdas = [node for node in inside if isinstance(node, ast.Lambda) and node.lineno == line]
    return lambdas[0] if len(lambdas) == 1 else None
