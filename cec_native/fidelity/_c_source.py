"""Reducing a C or C++ file to a normal form, which edits with no effect on values leave alone.

Whatever is not recognised as harmless is kept, so that a mistake here can only make a file unknown.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

Node = str | tuple["Node", ...]
"""A node is a token, or a group whose first and last items are its brackets."""

_TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|\n"""
    r"""|\.?\d(?:[eEpP][-+]|[\w.])*|\w+|\+\+|--|&&|\|\||<<|>>|::|->|[-+*/%&|^<>=!]=|\S""",
    re.DOTALL,
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 100
_TYPES = {"int", "double", "float", "long", "char", "FILE"}
_IGNORED_WORDS = {"const", "inline", "register", "DLLIMPORT", "__cdecl", "__stdcall"}
_STORAGE = {"extern", "static", "thread_local", "_Thread_local", "__thread", '"C"'}
_MESSAGES = {"printf", "fprintf", "puts", "perror", "mexPrintf", "mexErrMsgTxt", "cout", "cerr"}
_IGNORED_CALLS = _MESSAGES | {"exit", "abort", "fflush", "fclose"}
_ASSIGNMENTS = {"=", "++", "--", *(f"{sign}=" for sign in "+-*/%&|^")}
_SPELLINGS = {"nullptr": "NULL", "fscanf_s": "fscanf", "sprintf_s": "sprintf", '"%Lf"': '"%lf"'}
_FAILURE = re.compile(r"\( (\w+ == NULL|fscanf \( .* \) (!= 1|< 1|== EOF)) \)")
_CONSTANTS = {"M_PI": "3.141592653589793", "M_E": "2.718281828459045"}


def _tokens(nodes: Sequence[Node]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, str):
            yield node
        else:
            yield from _tokens(node)


def _is_group(node: Node, bracket: str) -> bool:
    return isinstance(node, tuple) and node[0] == bracket


def _canonical(token: str) -> str:
    if re.fullmatch(r"(\d+\.\d*|\.\d+|\d+(?=[eE]))([eE][-+]?\d+)?", token):
        return repr(float(token))
    if token[0] == '"' and token.endswith('.txt"'):  # The data's folder does not matter.
        return '"' + re.split(r'["/\\]', token)[-2] + '"'
    return _SPELLINGS.get(token) or _CONSTANTS.get(token, token)


def _lines(text: str) -> Iterator[list[str]]:
    line: list[str] = []
    for token in [*_TOKEN.findall(text.replace("\\\n", "")), "\n"]:
        if token == "\n":
            yield line
            line = []
        elif token == "::" and line[-1:] == ["std"]:
            line.pop()
        elif not token.startswith(("//", "/*")) and token not in _IGNORED_WORDS:
            line.append(_canonical(token))


def _parse(text: str, macros: dict[str, list[str]]) -> list[Node]:
    """Return the top-level nodes. Directives stay only in brackets, where they may matter."""
    levels: list[list[Node]] = [[]]
    for line in _lines(text):
        if line[:1] == ["#"]:
            if line[1:2] == ["define"] and len(line) > 2:
                macros.setdefault(line[2], []).append(" ".join(line[3:]))
            if len(levels) == 1 or levels[-1][0] == "<":
                continue
        for token in line:
            level = levels[-1]
            if token == "{" and (level[-2:] == ["extern", '"C"'] or "namespace" in level[-2:]):
                level.append(";")
                levels.append(["<"])  # What it holds belongs to the level around it.
            elif token in _CLOSING:
                levels.append([token])
            elif token == "}" and len(levels) > 1 and level[0] == "<":
                levels.pop()
                levels[-1] += level[1:]
            elif len(levels) > 1 and token == _CLOSING.get(str(level[0])):
                levels.pop()
                levels[-1].append((*level, token))
            else:
                level.append(token)
            if len(levels) > _DEEPEST:
                raise RecursionError
    return levels[0]


def _split(nodes: Sequence[Node]) -> list[list[Node]]:
    items: list[list[Node]] = [[]]
    for node in nodes:
        if node == ",":
            items.append([])
        else:
            items[-1].append(node)
    return items


def _declared(nodes: Sequence[Node]) -> Iterator[tuple[str, list[Node]]]:
    """Yield each variable of a declaration, with the declaration that it would have alone."""
    first, *others = _split(nodes)
    end = next((i for i, n in enumerate(first) if n in ("*", "=") or _is_group(n, "[")), len(first))
    kind = first[: end if first[end : end + 1] == ["*"] else end - 1]
    for item in (first[len(kind) :], *others):
        name = next((node for node in item if node != "*"), None)
        if isinstance(name, str):
            yield name, [*kind, *item]


def _changes_nothing(nodes: Sequence[Node]) -> bool:
    """Tell whether the nodes assign nothing and call nothing."""
    flat = list(_tokens(nodes))
    calls = any(b == "(" and a.isidentifier() for a, b in pairwise(flat))
    return not calls and not _ASSIGNMENTS.intersection(flat)


class _Body:
    """A function's statements, without messages, checks that only complain, or unused variables."""

    def __init__(self, nodes: Sequence[Node], uses: Counter[str]) -> None:
        self._rest, self._uses = list(reversed(nodes)), uses

    def text(self) -> str:
        statements = []
        while self._rest:
            statements.append(self._statement())
        return " ".join(filter(None, statements))

    def _statement(self) -> str:
        if not self._rest:
            return ""
        first = self._rest.pop()
        if _is_group(first, "{"):
            inner = _Body(first[1:-1], self._uses).text()
            return f"{{ {inner} }}" if inner else ""
        if first in ("if", "for", "while", "switch") and self._rest:
            return self._controlled(str(first), self._rest.pop())
        nodes = [first]
        label = first in ("case", "default")
        while nodes[-1] != (":" if label else ";") and self._rest:
            nodes.append(self._rest.pop())
        return self._simple(nodes[:-1]) if nodes[-1] == ";" else " ".join(_tokens(nodes))

    def _branch(self) -> str:
        braced = self._rest and _is_group(self._rest[-1], "{")
        inner = self._statement()
        return inner if braced or not inner else f"{{ {inner} }}"

    def _controlled(self, keyword: str, head: Node) -> str:
        body, other = self._branch(), ""
        if keyword == "if" and self._rest[-1:] == ["else"]:
            self._rest.pop()
            other = self._branch()
        condition = " ".join(_tokens([head]))
        gives_up = body == "{ return ; }" and _FAILURE.fullmatch(condition)
        if keyword == "if" and (gives_up or not body) and not other:
            if _changes_nothing([head]):
                return ""
            if "fscanf" in head[1:3]:
                call = head.index("fscanf")
                if _changes_nothing(head[call + 2 :]):
                    return self._simple(head[call : call + 2])
        return f"{keyword} {condition} {body or '{ }'} else {other or '{ }'}"

    def _simple(self, nodes: Sequence[Node]) -> str:
        if nodes and nodes[0] == ("(", "void", ")"):
            nodes = nodes[1:]
        if not nodes or (nodes[0] in _IGNORED_CALLS and _changes_nothing(nodes[1:])):
            return ""
        if nodes[0] in _TYPES:
            return " ".join(
                " ".join([*_tokens(alone), ";"])
                for name, alone in _declared(nodes)
                if self._uses[name] > 1 or "=" in alone
            )
        if len(nodes) == 2 and _is_group(nodes[1], "("):
            arguments = _split(nodes[1][1:-1])
            if nodes[0] in ("sprintf", "snprintf") and len(arguments) > 2:
                if not str(arguments[1][:1]).startswith("['\""):
                    del arguments[1]  # This is the buffer's size.
                return f"sprintf ( {' , '.join(' '.join(_tokens(a)) for a in arguments)} ) ;"
            if nodes[0] == "fopen_s" and len(arguments) == 3:
                file, name, mode = (" ".join(_tokens(argument)) for argument in arguments)
                return f"{file.removeprefix('& ')} = fopen ( {name} , {mode} ) ;"
        return " ".join([*_tokens(nodes), ";"])


def _without_scan_results(body: str) -> str:
    """Drop a variable that only takes what fscanf returns, to quieten a compiler."""
    for name in set(re.findall(r" (\w+) = fscanf ", body)[:_DEEPEST]):
        plain = re.sub(rf" (int )?{name} = (?=fscanf )| int {name} ; ", " ", body)
        body = body if f" {name} " in plain else plain
    return body


def _expanded(text: str, macros: dict[str, list[str]]) -> str:
    """Write out each macro that names a number, and mark the uses of any other macro."""

    def meaning(word: str) -> str:
        values = set(macros.get(word, [word]))
        if len(values) == 1 and (values == {word} or re.fullmatch(r"\d\S*", min(values))):
            (number,) = values
            if number not in macros or set(macros[number]) == {number}:
                return number
        return f"{word} #define"

    return " ".join(map(meaning, text.split()))


def normalise_c(text: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return the normal forms of the functions and of the global variables, each by name."""
    functions: dict[str, list[str]] = {}
    variables: dict[str, set[str]] = {}
    macros: dict[str, list[str]] = {}
    pending: list[Node] = []
    for node in _parse(text, macros):
        if _is_group(node, "{") and len(pending) > 1 and _is_group(pending[-1], "("):
            body = _Body(node[1:-1], Counter(_tokens(node))).text()
            whole = _without_scan_results(f"{' '.join(_tokens(pending))} {body}")
            functions.setdefault(str(pending[-2]), []).append(_expanded(whole, macros))
            pending = []
        elif node == ";":
            declaration = pending[: pending.index("=")] if "=" in pending else pending
            if pending and not any(_is_group(node, "(") for node in declaration):
                for name, alone in _declared(pending):
                    spelt = re.sub(" = (0|NULL)$", "", " ".join(_tokens(alone)))
                    variables.setdefault(name, set()).add(_expanded(spelt, macros))
            pending = []
        elif pending[-1:] == ["__declspec"]:
            pending.pop()
        elif node not in _STORAGE:
            pending.append(node)
    return (
        {name: " | ".join(texts) for name, texts in functions.items()},
        {name: " | ".join(sorted(texts)) for name, texts in variables.items()},
    )
