"""Joining the logs of single runs into the layout that one COCO observer writes."""

from __future__ import annotations

import re
import tempfile
from collections import defaultdict
from os import PathLike
from pathlib import Path

_RUN_FOLDER = re.compile(r"f([0-9]+)_d([0-9]+)_i([0-9]+)")
_INDEX = re.compile(rb"(?P<header>suite = .*\n%.*\n[^,\n]+)(?P<run>, [0-9]+:[0-9]+\|\S+)\s*")
_SUFFIXES = (".dat", ".tdat", ".rdat", ".mdat")


def merge_logs(results: str | PathLike[str], out: str | PathLike[str]) -> Path:
    """Write the COCO logs of a results folder to the new folder ``out``, joined by function.

    cocopp reads a results folder as it is. This is the form in which COCO's archive takes data,
    and the one in which cocopp's ``evals_function`` and ``evals_constraints`` cover every instance.
    """
    runs = _find_runs(Path(results))
    out = Path(out)
    if out.exists():
        raise FileExistsError(f"{str(out)!r} exists; name a new folder")
    if out.resolve().is_relative_to(Path(results).resolve()):
        raise ValueError("name a folder outside the results, or cocopp would read each run twice")
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=out.parent) as scratch:
        draft = Path(scratch, "logs")
        for function, by_dim in runs.items():
            (draft / f"data_f{function}").mkdir(parents=True)
            blocks = [_merge(function, dim, folders, draft) for dim, folders in by_dim.items()]
            (draft / f"bbobexp_f{function}.info").write_bytes(b"\n".join(blocks))
        draft.rename(out)
    return out


def _find_runs(results: Path) -> dict[int, dict[int, list[Path]]]:
    numbered = sorted(
        (tuple(map(int, match.groups())), folder)
        for folder in (results / "coco").glob("*")
        if (match := _RUN_FOLDER.fullmatch(folder.name))
    )
    if not numbered:
        raise ValueError(f"{str(results)!r} holds no logs of bbob-constrained runs")
    runs: dict[int, dict[int, list[Path]]] = defaultdict(lambda: defaultdict(list))
    for (function, dim, _), folder in numbered:
        runs[function][dim].append(folder)
    return runs


def _merge(function: int, dim: int, folders: list[Path], draft: Path) -> bytes:
    """Join the data files of one function and dimension, and return their block of the index."""
    stem = f"data_f{function}/bbobexp_f{function}_DIM{dim}"
    entries = []
    for folder in folders:
        index = folder / f"bbobexp_f{function}.info"
        match = _INDEX.fullmatch(index.read_bytes())
        if not match:
            raise ValueError(f"{str(index)!r} is not the log of one run as COCO wrote it")
        entries.append(match)
    for suffix in _SUFFIXES:
        parts = [folder / (stem + suffix) for folder in folders]
        if suffix in (".dat", ".tdat") or any(part.exists() for part in parts):
            (draft / (stem + suffix)).write_bytes(b"".join(part.read_bytes() for part in parts))
    return entries[0]["header"] + b"".join(entry["run"] for entry in entries)
