"""Setting up a run's bookkeeping, seeding it, and reading its record afterwards."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .._core import Run, run_log
from .._datamodel._protocol import trace_grid
from .._datamodel._records import Best, Case, RunRecord, Trace
from .._system._global_seeds import globals_seeded


def moments(case: Case) -> list[int]:
    """Return the evaluation counts at which a run notes its best point."""
    step = case.sample_step or case.budget
    return sorted({*case.checkpoints, *trace_grid(case.budget), *range(step, case.budget, step)})


def run_options(case: Case) -> dict[str, Any]:
    return {
        "stop_error": case.stop_error,
        "checkpoints": moments(case),
        "error_targets": case.error_targets,
        "violation_targets": case.violation_targets,
    }


def run_seed(
    master: int, problem: str, dim: int, instance: int, run: int
) -> np.random.SeedSequence:
    """Return a run's seed, as docs/protocols.md states it. Published results depend on it."""
    identity = hashlib.sha256(f"{master} {problem} {dim} {instance} {run}".encode()).digest()
    return np.random.SeedSequence(int.from_bytes(identity, "big"))


def noise_seed(seed: np.random.SeedSequence) -> int:
    """Return the seed of a run's noise, from words of its seed that no generator gets."""
    return int(seed.generate_state(9, np.uint64)[8]) >> 1


@contextmanager
def seeded(seed: np.random.SeedSequence) -> Iterator[np.random.Generator]:
    """Give a run its generator, and meanwhile seed the global ones, which older code uses."""
    with globals_seeded(seed.generate_state(16)[8:].astype(np.uint32)):
        yield np.random.Generator(np.random.PCG64(seed))


def read_record(run: Run, case: Case, number: int, **details: Any) -> RunRecord:
    """Return the record of a run that was made with `run_options`."""
    log = run_log(run)
    row_of = {count: row for row, count in enumerate(moments(case))}

    def best(row: int) -> Best:
        large, medium, small = log["bands"][row].tolist()
        return Best(
            int(log["found_at"][row]),
            float(log["f"][row]),
            float(log["violation"][row]),
            int(log["violated"][row]),
            (large, medium, small),
        )

    found_at, rows = np.unique(log["found_at"], return_index=True)
    rows = rows[found_at > 0]
    return RunRecord(
        problem=case.problem,
        dim=case.dim,
        run=number,
        evaluations=run.evaluations,
        best=best(-1),
        best_x=None if run.best_x is None else tuple(run.best_x.tolist()),
        checkpoints=tuple(best(row_of[count]) for count in case.checkpoints),
        first_feasible=int(log["first_feasible"]) or None,
        error_hits=tuple(hit or None for hit in log["error_hits"].tolist()),
        violation_hits=tuple(hit or None for hit in log["violation_hits"].tolist()),
        trace=Trace(log["found_at"][rows], log["f"][rows], log["violation"][rows]),
        counts={name: int(count) for name, count in getattr(run, "_counts", {}).items()},
        path=f"{log['path']:016x}",
        **details,
    )
