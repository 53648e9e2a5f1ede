"""Stored results, to and from bytes. docs/results-format.md describes the formats.

Field names are spelled out here, so that renaming an attribute cannot change the format.
"""

from __future__ import annotations

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._datamodel._records import (
    Best,
    Case,
    Complexity,
    Failure,
    Machine,
    ReplayCheck,
    RunRecord,
    Settings,
    Trace,
)

FORMAT = "cec-native results"
VERSION = 2
"""The latest format. Results without regular samples take 1, which every release reads."""
SETTINGS_FILE = "experiment.json"
JOURNAL_FILE = "runs.jsonl"

JournalEntry = RunRecord | Failure | Complexity | ReplayCheck


class JournalLine(NamedTuple):
    """One line of the journal."""

    entry: JournalEntry | Machine
    stamp: str = ""
    """It is empty for a machine, and in the earliest results."""
    number: int = 0
    """The index by which other lines refer to a machine."""


_T = TypeVar("_T")
_Readers = dict[str, Callable[[Any], Any]]
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError)
_CRC_KEY = b',"crc":"'
_LONGEST_PLAIN_TRACE = 200
"""No trace of format 1 is longer."""
_LONGEST_TRACE = 10_000
_TRACE_ENTRY_BYTES = 24


def _exactly(kind: type[_T]) -> Callable[[Any], _T]:
    def check(value: Any) -> _T:
        if type(value) is not kind:
            raise TypeError(f"expected {kind.__name__}, found {value!r:.40}")
        return value

    return check


_int, _str, _bool, _dict = _exactly(int), _exactly(str), _exactly(bool), _exactly(dict)


def _texts(mapping: Any) -> dict[str, str]:
    return {name: _str(text) for name, text in mapping.items()}


def _optional(read: Callable[[Any], _T], value: Any) -> _T | None:
    return None if value is None else read(value)


def _number(value: float) -> float | str:
    """JSON has no NaN or infinity, so those are the strings that `float` reads."""
    return value if math.isfinite(value) else str(value)


def _numbers(values: Iterable[float]) -> list[float | str]:
    return [_number(value) for value in values]


_SETTINGS_FIELDS: _Readers = {
    "name": _str,
    "algorithm": _str,
    "parameters": _dict,
    "seed": _int,
    "mode": _str,
    "revision": _str,
    "instance": _int,
    "box": _str,
    "custom_data": _bool,
}
_CASE_FIELDS: _Readers = {
    "problem": _str,
    "dim": _int,
    "runs": _int,
    "budget": _int,
    "checkpoints": lambda counts: tuple(map(_int, counts)),
    "n_ineq": _int,
    "n_eq": _int,
    "separable": _bool,
    "rotated": _bool,
    "data_checksum": _str,
}
_SUITE_FIELDS: _Readers = {
    "competition": _str,
    "stop_error": lambda value: _optional(float, value),
    "error_targets": lambda targets: tuple(map(float, targets)),
    "violation_targets": lambda targets: tuple(map(float, targets)),
}
_RARE_CASE_FIELDS: _Readers = {
    "sample_step": _int,
    "noiseless": _bool,
    "starting_range": lambda ends: (float(ends[0]), float(ends[1])),
}
"""These are left out where they are 0, false or absent."""
_STAMPED_SETTINGS = ("algorithm", "parameters", "seed", "mode", "revision", "instance", "box")
_STAMPED_CASE = ("problem", "dim", "budget", "checkpoints", "data_checksum", "stop_error")
_FAILURE_FIELDS: _Readers = {
    "problem": _str,
    "dim": _int,
    "run": _int,
    "message": _str,
    "traceback": _str,
}
_COMPLEXITY_FIELDS: _Readers = {
    "suite": _str,
    "dim": lambda value: _optional(_int, value),
    "problems": lambda ids: tuple(map(_str, ids)),
    "evaluations": _int,
    "t0": lambda value: _optional(float, value),
    "t1": float,
    "t2": float,
    "machine": _int,
}
_MACHINE_FIELDS: _Readers = {
    "system": _str,
    "cpu": _str,
    "cores": _int,
    "memory_gib": float,
    "code_path": _str,
    "versions": _texts,
}
_CHECK_FIELDS: _Readers = {
    "of": lambda codes: tuple(map(_str, codes)),
    "by": _texts,
    "differences": lambda names: tuple(map(_str, names)),
    "verdict": _str,
    "repeated": _int,
}
_PLAIN_KINDS: dict[str, tuple[type[JournalEntry | Machine], _Readers]] = {
    "failure": (Failure, _FAILURE_FIELDS),
    "complexity": (Complexity, _COMPLEXITY_FIELDS),
    "machine": (Machine, _MACHINE_FIELDS),
    "replay": (ReplayCheck, _CHECK_FIELDS),
}


def _written(source: object, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}


def _read(source: Any, readers: _Readers) -> dict[str, Any]:
    return {name: read(source[name]) for name, read in readers.items()}


def _rare_fields(case: Case | None) -> dict[str, Any]:
    fields = _written(case, _RARE_CASE_FIELDS if case else ())
    return {name: value for name, value in fields.items() if value}


def encode_settings(settings: Settings) -> bytes:
    version = 2 if any(case.sample_step for case in settings.cases) else 1
    head = {"format": FORMAT, "version": version, **_written(settings, _SETTINGS_FIELDS)}
    suites = head["suites"] = {c.suite: _written(c, _SUITE_FIELDS) for c in settings.cases}
    # A key or a case a line, for people to read.
    lines = [f' "{key}": {json.dumps(value, allow_nan=False)},' for key, value in head.items()]
    rows = []
    for case in settings.cases:
        # Only some of a suite's problems may have a best known value, and so error targets.
        rules = _written(case, _SUITE_FIELDS).items()
        own_rules = {name: value for name, value in rules if value != suites[case.suite][name]}
        rows.append(_written(case, _CASE_FIELDS) | _rare_fields(case) | own_rules)
    cases = ",\n".join(f"  {json.dumps(row)}" for row in rows)
    return "\n".join(["{", *lines, ' "cases": [', cases, " ]", "}\n"]).encode()


def decode_settings(data: bytes, where: str) -> Settings:
    try:
        head = json.loads(data)
    except _MALFORMED as error:
        raise ValueError(f"{where} is damaged: {error}") from None
    if not isinstance(head, dict) or head.get("format") != FORMAT:
        raise ValueError(f"{where} was not written by cec-native")
    version = head.get("version")
    if isinstance(version, int) and version > VERSION:
        raise ValueError(
            f"{where} has format {version}, and this release reads up to {VERSION}; "
            "upgrade cec-native"
        )
    try:
        if version not in (1, 2):
            raise ValueError(f"its version is {version!r:.40}")
        cases = tuple(_decode_case(case, head["suites"]) for case in head["cases"])
        if not cases:
            raise ValueError("it lists no cases")
        return Settings(cases=cases, **_read(head, _SETTINGS_FIELDS))
    except _MALFORMED as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(f"{where} is damaged: {cause}") from None


def _decode_case(fields: Any, suites: Any) -> Case:
    rules = {"competition": "", **suites[fields["problem"].partition("/")[0]], **fields}
    rare = {name: read(fields[name]) for name, read in _RARE_CASE_FIELDS.items() if name in fields}
    case = Case(**_read(fields, _CASE_FIELDS), **_read(rules, _SUITE_FIELDS), **rare)
    least = min(case.dim, case.runs, case.budget, case.sample_step + 1)
    if least < 1 or case.checkpoints[-1:] != (case.budget,):
        raise ValueError(f"the counts of {case.problem!r:.40} are impossible")
    return case


def case_key(entry: JournalEntry) -> tuple[str, int] | None:
    """Return an entry's problem and dimension, or None if it is about the whole experiment."""
    return (entry.problem, entry.dim) if isinstance(entry, RunRecord | Failure) else None


def stamps_of(settings: Settings) -> dict[tuple[str, int] | None, str]:
    """Return, for each `case_key`, the checksum that ties a line to its experiment."""
    return {None: _stamp(settings, None)} | {c.key: _stamp(settings, c) for c in settings.cases}


def _stamp(settings: Settings, case: Case | None) -> str:
    deciding = _written(settings, _STAMPED_SETTINGS) | _written(case, _STAMPED_CASE if case else ())
    deciding |= _rare_fields(case)
    # A tool that reformats the settings may write 1.0 as 1.
    deciding = json.loads(json.dumps(deciding), parse_float=_whole_if_possible)
    return hashlib.sha256(json.dumps(deciding, sort_keys=True).encode()).hexdigest()[:12]


def _whole_if_possible(text: str) -> float:
    return int(float(text)) if float(text).is_integer() else float(text)


def _encode_best(best: Best) -> list[Any]:
    return [best.found_at, _number(best.f), _number(best.violation), best.violated, *best.bands]


def _decode_best(row: Any) -> Best:
    found_at, f, violation, violated, large, medium, small = row
    bands = (_int(large), _int(medium), _int(small))
    return Best(_int(found_at), float(f), float(violation), _int(violated), bands)


_RUN_FIELDS: _Readers = {
    "problem": _str,
    "dim": _int,
    "run": _int,
    "instance": _int,
    "machine": _int,
    "code": _str,
    "edition": _int,
    "path": _str,
    "f_best": lambda value: _optional(float, value),
    "counts": lambda counts: {name: _int(count) for name, count in counts.items()},
    "evaluations": _int,
    "seconds": float,
    "first_feasible": lambda value: _optional(_int, value),
    "error_hits": lambda hits: tuple(_optional(_int, hit) for hit in hits),
    "violation_hits": lambda hits: tuple(_optional(_int, hit) for hit in hits),
}
_RARE_RUN_FIELDS: _Readers = {
    "audit": _RUN_FIELDS["counts"],
    "state": _str,
    "version": _texts,
    "late_error": _str,
    "ignored_constraints": _bool,
    "cut_off": _str,
    "ended_early": _str,
}
"""These are left out where they are empty or false."""


def _encode_run(record: RunRecord) -> dict[str, Any]:
    return {
        **_written(record, _RUN_FIELDS),
        **{name: value for name, value in _written(record, _RARE_RUN_FIELDS).items() if value},
        "best": _encode_best(record.best),
        "best_x": _optional(_numbers, record.best_x),
        "checkpoints": [_encode_best(best) for best in record.checkpoints],
        "trace": _encode_trace(record.trace),
    }


def _encode_trace(trace: Trace) -> str | dict[str, Any]:
    if len(trace.f) > _LONGEST_PLAIN_TRACE:
        return _pack(trace)
    return {
        "found_at": trace.found_at.tolist(),
        "f": _numbers(trace.f.tolist()),
        "violation": _numbers(trace.violation.tolist()),
    }


def _decode_trace(columns: Any) -> Trace:
    if isinstance(columns, str):
        return _unpack(columns)
    trace = Trace(
        np.array([_int(count) for count in columns["found_at"]], np.int64),
        np.array([float(value) for value in columns["f"]]),
        np.array([float(value) for value in columns["violation"]]),
    )
    if len({len(column) for column in trace}) > 1:
        raise ValueError("the trace's columns differ in length")
    return trace


def _pack(trace: Trace) -> str:
    """Put the numbers' first bytes together, then their second, as the high ones barely change."""
    gaps = np.diff(trace.found_at, prepend=0).astype("<i8")
    columns = gaps, trace.f.astype("<f8"), trace.violation.astype("<f8")
    planes = b"".join(column.view(np.uint8).reshape(-1, 8).T.tobytes() for column in columns)
    return base64.b64encode(zlib.compress(planes)).decode()


def _unpack(text: str) -> Trace:
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(text), _TRACE_ENTRY_BYTES * _LONGEST_TRACE)
    except zlib.error as error:
        raise ValueError(f"the trace cannot be unpacked: {error}") from None
    if not stream.eof or len(data) % _TRACE_ENTRY_BYTES:
        raise ValueError("the trace is cut short, or too long")
    planes = np.frombuffer(data, np.uint8).reshape(3, 8, -1)
    gaps, f, violation = (plane.T.copy().ravel() for plane in planes)
    return Trace(np.cumsum(gaps.view("<i8")), f.view("<f8"), violation.view("<f8"))


def _decode_run(fields: Any) -> RunRecord:
    return RunRecord(
        best=_decode_best(fields["best"]),
        best_x=_optional(lambda x: tuple(map(float, x)), fields["best_x"]),
        checkpoints=tuple(map(_decode_best, fields["checkpoints"])),
        trace=_decode_trace(fields["trace"]),
        **_read({"edition": 0, "path": "", **fields}, _RUN_FIELDS),
        **{name: read(fields[name]) for name, read in _RARE_RUN_FIELDS.items() if name in fields},
    )


def _sealed(body: bytes) -> bytes:
    return b'%s%s%08x"}' % (body, _CRC_KEY, zlib.crc32(body))


def encode_line(line: JournalLine) -> bytes:
    entry = line.entry
    if isinstance(entry, RunRecord):
        fields = {"kind": "run", **_encode_run(entry)}
    else:
        kind = next(name for name, (cls, _) in _PLAIN_KINDS.items() if isinstance(entry, cls))
        fields = {"kind": kind, **_written(entry, _PLAIN_KINDS[kind][1])}
    fields |= {"index": line.number} if isinstance(entry, Machine) else {"settings": line.stamp}
    text = json.dumps(fields, separators=(",", ":"), allow_nan=False)
    return _sealed(text[:-1].encode()) + b"\n"


def encode_journal(
    settings: Settings | None, machines: Mapping[int, Machine], entries: Iterable[JournalEntry]
) -> bytes:
    """Encode a whole journal. Without settings its lines have no stamps, and fit any."""
    stamps = stamps_of(settings) if settings else {}
    lines = [JournalLine(machine, number=index) for index, machine in machines.items()]
    described = set()
    for entry in entries:
        if isinstance(entry, RunRecord) and entry.code in described:
            entry = replace(entry, version={})
        elif isinstance(entry, RunRecord):
            described.add(entry.code)
        lines.append(JournalLine(entry, stamps.get(case_key(entry), "")))
    return b"".join(map(encode_line, lines))


def is_whole(line: bytes) -> bool:
    line = line.strip()
    return line == _sealed(line.rpartition(_CRC_KEY)[0])


def decode_line(line: bytes) -> JournalLine | None:
    """Decode a line of the journal. A kind of line that a later release added gives None."""
    if not is_whole(line):
        raise ValueError("its checksum is wrong")
    try:
        fields = json.loads(line)
        stamped = _str(fields.get("settings", ""))
        if fields["kind"] == "run":
            return JournalLine(_decode_run(fields), stamped)
        if fields["kind"] not in _PLAIN_KINDS:
            return None
        cls, readers = _PLAIN_KINDS[fields["kind"]]
        number = _int(fields["index"]) if cls is Machine else 0
        return JournalLine(cls(**_read(fields, readers)), stamped, number)
    except _MALFORMED as error:
        raise ValueError(f"it is malformed ({error!r:.80})") from None
