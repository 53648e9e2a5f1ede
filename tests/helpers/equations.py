"""Evaluates the catalogue's equations as they are printed."""

import ast
import math
import operator
import re
import sys

import numpy as np
from support import ROOT

sys.path.insert(0, str(ROOT / "tools"))
from manual.notation import ends, parse, span_of


def multiply(a, b):
    return a @ b if isinstance(a, np.ndarray) and isinstance(b, np.ndarray) else a * b


BUILT_IN = {
    **{name: getattr(math, name) for name in "sin cos exp log sqrt floor ceil prod pi".split()},  # noqa: SIM905
    **{"sum": sum, "min": min, "max": max, "abs": abs, "sign": np.sign, "mod": operator.mod},
}
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: multiply,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
}


def element(vector, *places):
    assert all(place >= 1 for place in places)
    return vector[tuple(place - 1 for place in places)]


def through(span, scope):
    for number in range(value(span.first, scope), value(span.last, scope) + 1):
        yield scope | {span.variable: number}


def value(node, scope):
    match node:
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](value(left, scope), value(right, scope))
        case ast.Constant(number):
            return number
        case ast.Name(name) if name in scope:
            return scope[name]
        case ast.Name(name):  # x3 is x[3]
            vector, place = re.fullmatch(r"(\D+)(\d+)", name).groups()
            return element(scope[vector], int(place))
        case ast.UnaryOp(ast.USub(), operand):
            return -value(operand, scope)
        case ast.Compare(left, ops, others):
            sides = [value(side, scope) for side in (left, *others)]
            return all(OPERATORS[type(op)](*sides[k : k + 2]) for k, op in enumerate(ops))
        case ast.IfExp(test, body, otherwise):
            return value(body if value(test, scope) else otherwise, scope)
        case ast.List(items) | ast.Tuple(items):
            return np.array([value(item, scope) for item in items])
        case ast.GeneratorExp(term):
            return [value(term, inner) for inner in through(span_of(node), scope)]
        case ast.Call(function, arguments):
            return value(function, scope)(*(value(argument, scope) for argument in arguments))
        case ast.Subscript(vector, index) if limits := ends(index):
            first, last = (value(limit, scope) for limit in limits)
            return value(vector, scope)[first - 1 : last]
        case ast.Subscript(ast.Name(name), index) if name not in scope:  # y[3] is y3
            return scope[f"{name}{value(index, scope)}"]
        case ast.Subscript(vector, index):
            return element(value(vector, scope), *np.atleast_1d(value(index, scope)))
    raise ValueError(ast.dump(node))


def define(line, functions):
    left, right, _ = parse(line)
    by_element = isinstance(left, ast.Subscript)
    head = left.value if by_element else left

    def function(*arguments):
        given = dict(zip((name.id for name in head.args), arguments, strict=True))
        scope = functions | given | ({"n": len(arguments[0])} if np.ndim(arguments[0]) else {})
        if by_element:
            places = range(1, scope["n"] + 1)
            return np.array([value(right, scope | {left.slice.id: i}) for i in places])
        return value(right, scope)

    functions[head.func.id] = function


def evaluate(entry, x, data):
    """f, and the lists of g and h. `data` has the shifts, matrices and permutations."""
    functions = dict(BUILT_IN)
    for line in entry.functions:
        define(line, functions)
    scope = functions | data | {"x": x, "D": len(x)}
    for left, right, span in map(parse, entry.formula):
        for inner in list(through(span, scope)) if span else [scope]:
            is_name = isinstance(left, ast.Name)
            name = left.id if is_name else f"{left.value.id}{value(left.slice, inner)}"
            assert name not in scope, f"{name} has two meanings"
            scope[name] = value(right, inner)

    def numbered(letter):
        count = sum(bool(re.fullmatch(rf"{letter}\d+", name)) for name in scope)
        return [scope[f"{letter}{k}"] for k in range(1, count + 1)]

    return scope["f"], numbered("g"), numbered("h")
