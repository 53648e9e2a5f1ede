"""The function `record`, which runs a command and stores its runs."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import RECORDED, Settings
from .._formatting import plural
from .._system import exit_status
from .._validation import whole_number
from ..competitions import COMPETITIONS, competition_of
from ..experiment._benchmark_arguments import checked_name
from ..experiment._plan import LARGEST_BUDGET
from ..experiment._progress import say, warn
from ..results import Results
from ..results._encoding import SETTINGS_FILE, decode_settings
from ..results._folder import open_folder
from ..results._store import ResultStore
from ..statistics._run_warnings import named
from ._command import started
from ._run_writer import RecordOptions, RunWriter
from ._session import Session
from ._spool import Spool

_SPOOL_PREFIX = ".recording-"
_SCRIPTS = (".m", ".sh", ".bat", ".cmd", ".ps1", ".py", ".jl", ".R")
_POLL_SECONDS = 0.02


class Recording(NamedTuple):
    """This holds a command's exit status, and its folder's results if there are any."""

    status: int
    results: Results | None
    added: int
    warnings: list[Diagnostic]
    """These concern this command alone. What concerns the stored runs is in `results`."""


def record(
    command: Sequence[str],
    out: Path,
    *,
    name: str | None = None,
    protocol: str | None = None,
    budget: int | None = None,
    box: str | None = None,
) -> Recording:
    """Run a command, and add the runs that it makes to a results folder."""
    if budget is not None:
        budget = whole_number("budget", budget, 1, LARGEST_BUDGET)
    protocols = sorted({competition for _, competition in COMPETITIONS})
    if protocol is not None and protocol.lower() not in protocols:
        raise ValueError(f"unknown protocol {protocol[:40]!r}; there are {', '.join(protocols)}")
    file = out / SETTINGS_FILE
    stored = decode_settings(file.read_bytes(), str(file)) if file.is_file() else None
    left_over = [Spool(folder) for folder in sorted(out.glob(f"{_SPOOL_PREFIX}*"))]
    if name is None:
        name = stored.name if stored and stored.recorded else _default_name(command, left_over)
    options = RecordOptions(checked_name(name), protocol and protocol.lower(), budget, box)
    settings = Settings(options.name, RECORDED, (), box=box or "relaxable")
    if stored:  # The program's mode and revision show only when it evaluates.
        settings = replace(settings, mode=stored.mode, revision=stored.revision)
    with open_folder(out, settings) as store:
        _check_protocol(store, options)
        for spool in left_over:
            _recover(spool, store, options)
        if before := len(store.runs):
            say(f"Adding to the {plural(before, 'run')} of {name} in {out}.")
        spool = Spool(Path(tempfile.mkdtemp(prefix=_SPOOL_PREFIX, dir=out.absolute())))
        session = Session(spool, RunWriter(store, options))
        status = _follow(command, session, options)
        warnings = list(session.finish())
        shutil.rmtree(spool.folder, ignore_errors=True)
        results = store.results() if store.runs else None
    if completed := session.writer.completed:
        say(f"Completed {plural(completed, 'run')} that had been cut short.")
    warnings += _advice(session, results)
    return Recording(status, results, session.writer.added, warnings)


def _default_name(command: Sequence[str], left_over: Sequence[Spool]) -> str:
    """Return the name of an interrupted recording, or else that of the script or program."""
    for spool in left_over:
        if options := _options_of(spool):
            return options.name
    scripts = [word for word in command if word.endswith(_SCRIPTS) and " " not in word]
    return Path(scripts[0] if scripts else command[0]).stem[:100] or "program"


def _check_protocol(store: ResultStore, options: RecordOptions) -> None:
    """Refuse another protocol or budget than the folder's, before any work is wasted."""
    for case in store.settings.cases if store.runs else ():
        if (options.protocol or case.suite) != case.competition:
            remedy = f"--protocol {case.competition}"
        elif (options.budget or competition_of(case).protocol.budget(case.dim)) != case.budget:
            remedy = f"--budget {case.budget}"
        else:
            continue
        raise ValueError(
            f"{store.path} was recorded with {remedy}; repeat that, or choose another folder"
        )


def _follow(command: Sequence[str], session: Session, options: RecordOptions) -> int:
    """Run the command, attend to it until it ends, and return its exit status."""
    spool = session.spool
    try:
        # The lock goes first, so that a program does not wait for a recorder that has failed.
        with ExitStack() as lock:
            lock.enter_context(spool.attended(json.dumps(options._asdict())))
            with started(command, spool.folder) as child, lock:
                while child.returncode is None:
                    session.attend()
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(_POLL_SECONDS)
                session.attend(ended=True, failed=child.returncode != 0)
    except OSError:
        if not any(spool.folder.glob("*.run")):
            shutil.rmtree(spool.folder, ignore_errors=True)
        raise
    return exit_status(child.returncode)


def _options_of(spool: Spool) -> RecordOptions | None:
    """Return the options that a spool's recorder had, or None if they cannot be read."""
    try:
        return RecordOptions(**json.loads(spool.lock.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _recover(spool: Spool, store: ResultStore, options: RecordOptions) -> None:
    """Store what a program finished after, or just before, its recorder was killed."""
    if any(spool.folder.glob("*.run")):
        if (earlier := _options_of(spool)) != options:
            given = earlier._asdict().items() if earlier else ()
            flags = " ".join(f"--{flag} {value!r}" for flag, value in given if value)
            raise ValueError(
                f"{spool.folder} holds runs of an interrupted recording with other options "
                f"({flags or 'unreadable'}); repeat those, or delete that folder"
            )
        session = Session(spool, RunWriter(store, options))
        session.attend(ended=True, failed=True)
        say(f"Recovered {plural(session.writer.added, 'run')} of an interrupted recording.")
        for warning in session.finish():
            warn(warning.message)
    shutil.rmtree(spool.folder, ignore_errors=True)


def _advice(session: Session, results: Results | None) -> Iterator[Diagnostic]:
    """Say why the command added fewer runs than its user may expect."""
    spool, writer = session.spool, session.writer
    if not spool.requests:
        yield Diagnostic(
            "nothing-evaluated",
            "The command evaluated nothing through cec-native. The organisers' source or MEX file "
            "is probably still in use. Build without it, and with $(cec-native config "
            "--compat-libs); for Matlab, run cec-native mex in its folder. Do so again if it has "
            "an earlier cec-native. Calls to cec.h are not recorded.",
        )
    if writer.repeats:
        yield Diagnostic(
            "repeats",
            f"{plural(writer.repeats, 'run')} that the folder already had came out the same, and "
            "did not count again. For further runs, give the program another seed.",
        )
    if results and writer.added and not spool.announcers:
        recorded = {(run.problem, run.dim) for run in writer.made}
        cases = [case for case in results.cases if case.key in recorded]
        if few := [case for case in cases if case.runs < competition_of(case).protocol.runs]:
            yield Diagnostic(
                "few-runs",
                f"There are fewer runs than the protocol's on {named(few, results.cases)}, and the "
                "program never called cec_next_run(). If it makes several runs of a problem, add "
                "that line where a run starts, and record into a new folder.",
            )
