"""What the audit of a recorded program found in its runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .._datamodel._records import Case, RunRecord
from .._formatting import plural
from ._run_sets import reached_stop, stopped_early

Pairs = Sequence[tuple[Case, RunRecord]]


def _offered(run: RunRecord) -> int:
    return run.evaluations + run.audit.get("uncounted", 0)


def audit_findings(pairs: Pairs, share: Callable[[Pairs], str]) -> Iterator[str]:
    """`share` words some of the runs as a sentence's subject."""
    if several := [(case, run) for case, run in pairs if _offered(run) >= 2 * case.budget]:
        most = max(_offered(run) / case.budget for case, run in several)
        yield (
            f"{share(several)} held up to {most:,.1f} budgets' worth of evaluations, of which only "
            "the first counted. If those were several runs, add the line cec_next_run(); where a "
            "run starts, and record into a new folder."
        )
    if over := [(c, run) for c, run in pairs if c.budget < _offered(run) < 2 * c.budget]:
        excess = plural(max(_offered(run) - case.budget for case, run in over), "evaluation")
        yield f"{share(over)} went past the budget, by up to {excess}, which did not count."
    for name, kind in (
        ("outside_box", "outside the box"),
        ("nan", "with a NaN coordinate or value"),
    ):
        if found := [(case, run) for case, run in pairs if run.audit.get(name)]:
            total = plural(sum(run.audit[name] for _, run in found), "point")
            yield f"{share(found)} evaluated {total} {kind}."
    # Those that stop well short have a caution of their own, recorded or not.
    unused = [
        (case, run)
        for case, run in pairs
        if run.audit and run.evaluations < case.budget
        if not (reached_stop(case, run) or stopped_early(case, run))
    ]
    if unused:
        left = plural(max(case.budget - run.evaluations for case, run in unused), "evaluation")
        yield f"{share(unused)} left up to {left} of the budget unused."
