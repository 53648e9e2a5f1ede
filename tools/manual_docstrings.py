"""An extension of Griffe, which reads the docstrings for the API reference."""

import inspect
import re
from pathlib import Path
from typing import Any

import griffe

from cec_native import _core


def _tidied(text: str, name: str) -> str:
    # A compiled function states its signature for `help`, and the page shows it already.
    text = re.sub(rf"\A{re.escape(name)}\(.*\)\n\n", "", text)
    # Parameters that share a description would all be given the first one's type.
    text = re.sub(
        r"^(\w+(?:, \w+)+)(\n(?: {4}.*(?:\n|\Z))+)",
        lambda shared: "".join(f"{n}{shared[2].rstrip()}\n" for n in shared[1].split(", ")),
        text,
        flags=re.M,
    )
    if "Examples\n---" in text:
        return text
    # Without that heading, Markdown would take an example for a quotation.
    return text.replace("\n\n>>> ", "\n\nExamples\n--------\n>>> ", 1)


class Tidy(griffe.Extension):  # type: ignore[misc, unused-ignore]
    def on_instance(self, *, obj: griffe.Object, **details: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _tidied(obj.docstring.value, obj.name)

    def on_package(self, *, pkg: griffe.Module, **details: Any) -> None:
        """The compiled classes have signatures in the stub, and docstrings only at run time."""
        path = Path(_core.__file__).with_name("_core.pyi")
        stub = griffe.visit("_core", path, path.read_text(encoding="utf-8"))
        for kind in _core.Problem, _core.Run:
            shown = pkg["_core"][kind.__name__]
            shown["__init__"].parameters = stub[kind.__name__]["__init__"].parameters
            for name, member in shown.members.items():
                text = inspect.getdoc(getattr(kind, name, None))
                if text and name in ("bounds", "evaluate", "__call__"):  # They are inherited.
                    member.docstring = griffe.Docstring(_tidied(text, name), parent=member)
