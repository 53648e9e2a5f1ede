"""The problems that a caller chose, by name or as objects, and the options that they share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from .._core import Problem
from .._problem_source import ProblemOptions

Choice = str | Problem


def listed_choices(problems: Any) -> list[Choice]:
    alone = isinstance(problems, str) or not isinstance(problems, Iterable)
    listed = [problems] if alone else list(problems)
    for choice in listed:
        if isinstance(choice, Problem) and type(choice) is not Problem:
            # Runs are made on problems that each process creates anew, from an id and options.
            raise TypeError(
                f"this {type(choice).__name__} has an evaluator or an instance of its own, which "
                f"benchmark would not use; name it as {choice.id!r} for the usual one, or give "
                "the object to cec_native.Run"
            )
        if not isinstance(choice, Choice):
            raise TypeError(
                f"give a problem, or the id of a suite or problem such as 'g01', not {choice!r:.80}"
            )
    if not listed:
        raise ValueError("name at least one suite or problem")
    return listed


def shared_options(choices: Sequence[Choice], given: Mapping[str, Any]) -> ProblemOptions:
    """An experiment has one set of options. In `given`, None is an option that was left out."""
    objects = [choice for choice in choices if isinstance(choice, Problem)]
    names = [choice for choice in choices if isinstance(choice, str)]
    options = {}
    for option, usual in asdict(ProblemOptions()).items():
        if given[option] is not None:
            options[option], origin = given[option], "benchmark was given"
        elif names:
            options[option], origin = usual, f"the name {names[0][:80]!r} stands for"
        else:
            options[option], origin = getattr(objects[0], option), f"{objects[0].id} has"
        for problem in objects:
            if (own := getattr(problem, option)) != options[option]:
                raise ValueError(
                    f"{problem.id} was created with {option}={own!r}, but {origin} "
                    f"{option}={options[option]!r}; an experiment has one {option} for all its "
                    "problems"
                )
    return ProblemOptions(**options)
