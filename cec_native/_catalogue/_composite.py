"""A bound-constrained problem in words and equations, from the plan that the library evaluates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .._core import Problem, components
from ..problems import ProblemInfo, catalog, problem
from ._formulas import sections

if TYPE_CHECKING:
    from .._core import _Component, _Group

SHOWN_DIM = 10
"""A hybrid's groups depend on the dimension. Every bound-constrained problem has this one."""


def _facts(group: _Group) -> dict[str, str]:
    return sections("functions")[group["function"]].facts


def _shares(component: _Component) -> list[tuple[str, float]]:
    return [(group["function"], group["share"]) for group in component["groups"]]


def _number(value: float) -> str:
    return f"{value:.12g}".replace("e-0", "e-")


def _times(factor: float) -> str:
    return "" if factor == 1 else f"{_number(factor)}*"


def _plus(value: float) -> str:
    return f" {'+' if value > 0 else '-'} {_number(abs(value))}" if value else ""


def _and(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


class Composite:
    """A basic function, a hybrid or a composition, as the library has built it."""

    def __init__(self, info: ProblemInfo, created: Problem, point: str | None = None) -> None:
        """`point` is an expression that takes the place of x, if any does."""
        self.components, self._point = components(created), point
        self._suite, self._bias = info.suite, created.f_best or 0
        # A setting that turns rotation off multiplies by the identity.
        self._may_rotate = info.rotated
        self.is_composition = len(self.components) > 1
        self.has_hybrid = any(len(component["groups"]) > 1 for component in self.components)
        self.shifted = any(component["shifted"] for component in self.components)
        self.rotated = any(map(self._rotated, self.components))

    def _rotated(self, component: _Component) -> bool:
        return component["has_matrix"] and self._may_rotate

    def summary(self) -> str:
        rotated = "rotated " if self.rotated else ""
        if not self.is_composition:
            names = _and([_facts(group)["title"] for group in self.components[0]["groups"]])
            return f"{rotated}hybrid of {names}" if self.has_hybrid else rotated + names
        if self.has_hybrid:
            names = _and([self._problem_like(component) for component in self.components])
            return f"composition of the hybrids {names}"
        counts = Counter(_facts(c["groups"][0])["title"] for c in self.components)
        names = _and([f"{name} ({n} times)" if n > 1 else name for name, n in counts.items()])
        return f"{rotated}composition of {names}"

    def _problem_like(self, hybrid: _Component) -> str:
        """Name the suite's problem that consists of this hybrid alone."""
        return next(
            info.name
            for info in catalog(self._suite)
            if list(map(_shares, components(problem(info.id, SHOWN_DIM)))) == [_shares(hybrid)]
        )

    def records(self) -> list[dict[str, Any]]:
        records = []
        for component in self.components:
            parts = [
                {"function": _facts(g)["title"], "share": g["share"], "variables": g["size"]}
                for g in component["groups"]
            ]
            record: dict[str, Any] = {"parts": parts, "rotated": self._rotated(component)}
            if self.is_composition:
                record["sigma"], record["bias"] = component["sigma"], component["bias"]
                record["lambda"] = float(_number(component["divisor"] or component["factor"]))
            records.append(record)
        return records

    def equations(self) -> Iterator[str]:
        if not self.is_composition:
            point, value = self._component(self.components[0], 0)
            yield from (point, f"f = {value}{_plus(self._bias)}")
            return
        if self.components[0]["divisor"]:
            yield from self._equations_of_2005()
            return
        for k, component in enumerate(self.components, 1):
            point, value = self._component(component, k)
            yield point
            yield f"f{k} = {_times(component['factor'])}{value}{_plus(component['bias'])}"
        for k, component in enumerate(self.components, 1):
            step = f"x - o{k}" if component["shifted"] else "x"
            yield f"w{k} = weight({step}, {_number(component['sigma'])})"
        each = f"for k in 1..{len(self.components)}"
        yield f"f = sum(w[k]*f[k] {each})/sum(w[k] {each}){_plus(self._bias)}"

    def _equations_of_2005(self) -> Iterator[str]:
        x, each = "u" if self._point else "x", f"for k in 1..{len(self.components)}"
        if self._point:
            yield f"u = {self._point}"
        for k, component in enumerate(self.components, 1):
            matrix = f"M{k}*" if self._rotated(component) else ""
            factor = _times(1 / (component["divisor"] or 1))
            group = component["groups"][0]
            value = _call(group, f"z{k}", None, "", "")
            height = _call(group, f"{factor}{matrix}fives(x)", None, "", "").replace("(N)", "(N0)")
            height = f"({height})" if "(N0)" in height else height
            yield f"z{k} = {factor}{matrix}({x} - o{k})"
            yield f"f{k} = 2000*{value}/{height}{_plus(component['bias'])}"
        for k, component in enumerate(self.components, 1):
            yield f"w{k} = nearness({x} - o{k}, {_number(component['sigma'])})"
        yield f"L = max(w[k] {each})"
        yield f"v[k] = w[k] if w[k] == L else w[k]*(1 - L^10) {each}"
        yield f"f = sum(v[k]*f[k] {each})/sum(v[k] {each}){_plus(self._bias)}"

    def _component(self, component: _Component, number: int) -> tuple[str, str]:
        """Write a component's transformed point and its value. A lone component has number 0."""
        k, groups = number or "", component["groups"]
        call = _facts(groups[0]).get("call", "")
        # A function with a second matrix borrows the next component's.
        first = number or (1 if "{B}" in call else "")
        a, b = (f"M{first}*", f"M{(number or 1) + 1}*") if self._rotated(component) else ("", "")
        origin = f"o{k}" if component["shifted"] else None
        if len(groups) > 1:
            steps = f"P{k}*{a}"
            terms = (
                _call(g, f"{_times(_scale(g))}z{k}[{_span(g)}]", origin, "", "") for g in groups
            )
            value = " + ".join(terms)
            value = f"({value})" if component["factor"] != 1 else value
        else:
            steps = _times(_scale(groups[0])) + ("" if "{A}" in call else a)
            value = _call(groups[0], f"z{k}", origin, a, b)
        point = f"x - {origin}" if origin else "x"
        if origin and steps:
            point = f"({point})"
        return f"z{k} = {steps}{point}", value


def _scale(group: _Group) -> float:
    return group["scale"] / float(_facts(group).get("divisor", 1))


def _span(group: _Group) -> str:
    return f"{group['first'] + 1}..{group['first'] + group['size']}"


def _call(group: _Group, z: str, origin: str | None, a: str, b: str) -> str:
    mirrored = f"mirror({z}, {origin})" if origin else z
    template = _facts(group).get("call", group["function"] + "({z})")
    return template.format(z=z, t=mirrored, A=a, B=b)
