"""What each problem is, in words and equations. `list`, `info` and the manual all read this."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .._core import find
from .._datamodel._records import Case
from ..competitions import competition
from ..problems import ProblemInfo, problem
from ..statistics._groups import FEATURES
from ._composite import SHOWN_DIM, Composite
from ._formulas import FormulaSection, functions_used, written_formula


class Description(NamedTuple):
    """A problem in words and equations."""

    summary: str
    properties: list[str]
    formula: list[str]
    """The equations in the order of their evaluation. COCO's problems have none."""
    functions: list[str]
    """The definitions of the functions that the formula calls."""
    formula_dim: int | None
    """The one dimension at which the formula holds, if it has a hybrid."""
    components: list[dict[str, Any]]
    remark: str | None
    legend: str | None = None
    """What the variables mean, and the symbols that the equations do not define."""

    @property
    def symbols(self) -> str:
        """The meanings of the shifts, matrices and shuffles in a formula that has no legend."""
        if self.legend:
            return ""
        used = set(re.findall(r"\b([oMPN])\d?\b", " ".join(self.formula)))
        used -= {line.partition(" = ")[0] for line in self.formula}
        words = {"o": "o is a shift", "M": "M is a matrix", "P": "P shuffles the coordinates"}
        words["N"] = "N is a standard normal deviate, drawn for each evaluation"
        return ", ".join(text for symbol, text in words.items() if symbol in used)


def entry(info: ProblemInfo, dim: int | None = None, **options: Any) -> Description:
    """Describe a problem under the options of `problem`. This needs no installed numbers."""
    section = written_formula(info.suite, info.name, options.get("revision", "current"))
    facts, written = section or FormulaSection({}, {})
    notes = competition(info.suite).problem_notes.get(info.name), facts.get("note")
    remark = " ".join(filter(None, notes)) or None
    if section and "changes" not in facts:
        formula = list(written.values())
        about = facts.get("about")
        summary = f"{info.title}, with {about}" if about else info.title
        properties = _properties(info, any("x - o" in line for line in formula))
        return Description(summary, properties, formula, [], None, [], remark, facts.get("legend"))
    if find(info.id) is None:
        remark = "COCO defines and evaluates this problem; its documentation has the formula."
        return Description(info.title, _properties(info, shifted=True), [], [], None, [], remark)
    created = problem(info.id, dim or SHOWN_DIM, **options)
    composite = Composite(info, created, facts.get("point"))
    formula = [written.get(line.partition(" = ")[0], line) for line in composite.equations()]
    return Description(
        ", with ".join(filter(None, [composite.summary(), facts.get("about")])),
        _properties(info, composite.shifted, composite.rotated),
        formula,
        functions_used(formula),
        created.dim if composite.has_hybrid else None,
        composite.records(),
        remark,
    )


def parts_text(component: dict[str, Any]) -> str:
    """Name a component's function, or a hybrid's functions with their shares."""
    return ", ".join(
        f"{part['function']} {part['share']:.0%}" if part["share"] < 1 else part["function"]
        for part in component["parts"]
    )


def _properties(info: ProblemInfo, shifted: bool, rotated: bool = True) -> list[str]:
    case = Case(info.id, info.dims[0], 1, 1, (1,))
    subgroups = competition(info.suite).subgroups
    # A report may have its own classes of functions, such as "unimodal".
    classes = [] if subgroups is FEATURES else [name for name, has in subgroups if has(case)]
    traits = {"separable": info.separable, "shifted": shifted, "rotated": info.rotated and rotated}
    traits |= {"noisy": info.noisy, "unbounded": not info.bounded}
    return [*map(str.lower, classes), *(name for name, holds in traits.items() if holds)]
