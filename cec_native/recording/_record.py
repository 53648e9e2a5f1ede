"""`record`: from a command to its results."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from .._datamodel._records import RECORDED, Settings
from .._formatting import plural
from .._system import exit_status
from .._validation import whole_number
from ..competitions import COMPETITIONS, competition_of
from ..experiment._benchmark import checked_name
from ..experiment._plan import LARGEST_BUDGET
from ..experiment._progress import say, warn
from ..results import Results
from ..results._encoding import SETTINGS_FILE, decode_settings
from ..results._folder import open_folder
from ..results._ledger import ResultStore
from ..statistics._run_warnings import named
from ._keeper import Options, RunWriter
from ._program import started
from ._session import Session
from ._spool import Spool

_SPOOL_PREFIX = ".recording-"
_SCRIPTS = (".m", ".sh", ".bat", ".cmd", ".ps1", ".py", ".jl", ".R")
_PAUSE = 0.02


class Recording(NamedTuple):
    status: int
    """The command's exit status."""
    results: Results | None
    """All that the folder holds. None if that is no run."""
    added: int
    findings: list[str]
    """Of the audit, besides the warnings of `results`."""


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
    known = sorted({competition for _, competition in COMPETITIONS})
    if protocol is not None and protocol.lower() not in known:
        raise ValueError(f"unknown protocol {protocol[:40]!r}; there are {', '.join(known)}")
    stored = _stored_settings(out)
    left_over = [Spool(folder) for folder in sorted(out.glob(f"{_SPOOL_PREFIX}*"))]
    if name is None:
        earlier = [stored if stored and stored.recorded else None, *map(_options_of, left_over)]
        name = next((known.name for known in earlier if known), _name_of(command))
    options = Options(checked_name(name), protocol and protocol.lower(), budget, box)
    with open_folder(out, _settings(options, stored)) as ledger:
        _check_protocol(ledger, options)
        for spool in left_over:
            _recover(spool, ledger, options)
        if before := len(ledger.runs):
            say(f"Adding to the {plural(before, 'run')} of {name} in {out}.")
        keeper = RunWriter(ledger, options)
        spool = Spool(Path(tempfile.mkdtemp(prefix=_SPOOL_PREFIX, dir=out.absolute())))
        session = Session(spool, keeper)
        status = _follow(command, session, options)
        keeper.settle()
        shutil.rmtree(spool.folder, ignore_errors=True)
        results = ledger.results() if ledger.runs else None
    findings = [*session.findings(), *_counts(keeper, session, results)]
    return Recording(status, results, len(keeper.added), findings)


def _name_of(command: Sequence[str]) -> str:
    scripts = [word for word in command if word.endswith(_SCRIPTS) and " " not in word]
    return Path([*scripts, command[0]][0]).stem[:100] or "program"


def _stored_settings(out: Path) -> Settings | None:
    file = out / SETTINGS_FILE
    return decode_settings(file.read_bytes(), str(file)) if file.is_file() else None


def _settings(options: Options, stored: Settings | None) -> Settings:
    """The mode and the revision are not known until the program evaluates."""
    mode, revision = (stored.mode, stored.revision) if stored else ("exact", "current")
    box = options.box or "relaxable"
    return Settings(options.name, RECORDED, (), mode=mode, revision=revision, box=box)


def _check_protocol(ledger: ResultStore, options: Options) -> None:
    """Before the program starts, since its runs could not be stored."""
    for case in ledger.settings.cases if ledger.runs else ():
        if (options.protocol or case.suite) != case.competition:
            remedy = f"--protocol {case.competition}"
        elif (options.budget or competition_of(case).protocol.budget(case.dim)) != case.budget:
            remedy = f"--budget {case.budget}"
        else:
            continue
        raise ValueError(
            f"{ledger.path} was recorded with {remedy}; repeat that, or choose another folder"
        )


def _follow(command: Sequence[str], session: Session, options: Options) -> int:
    spool = session.spool
    try:
        # The lock goes first, so that a program does not wait for a recorder that has failed.
        with ExitStack() as lock:
            lock.enter_context(spool.attended(json.dumps(asdict(options))))
            with started(command, spool.folder) as child, lock:
                while child.returncode is None:
                    session.attend()
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(_PAUSE)
                session.attend(failed=bool(child.returncode))
    except OSError:
        if not any(spool.folder.glob("*.run")):
            shutil.rmtree(spool.folder, ignore_errors=True)
        raise
    return exit_status(child.returncode)


def _options_of(spool: Spool) -> Options | None:
    try:
        return Options(**json.loads(spool.lock.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _recover(spool: Spool, ledger: ResultStore, options: Options) -> None:
    """Store what a program finished after, or just before, its recorder was killed."""
    if any(spool.folder.glob("*.run")):
        if (earlier := _options_of(spool)) != options:
            given = asdict(earlier).items() if earlier else ()
            flags = " ".join(f"--{flag} {value!r}" for flag, value in given if value)
            raise ValueError(
                f"{spool.folder} holds runs of an interrupted recording with other options "
                f"({flags or 'unreadable'}); repeat those, or delete that folder"
            )
        keeper = RunWriter(ledger, options)
        session = Session(spool, keeper)
        session.attend(failed=True)
        say(f"Recovered {plural(len(keeper.added), 'run')} of an interrupted recording.")
        for finding in session.findings():
            warn(finding)
    shutil.rmtree(spool.folder, ignore_errors=True)


def _counts(keeper: RunWriter, session: Session, results: Results | None) -> Iterator[str]:
    if keeper.repeats:
        yield (
            f"{plural(keeper.repeats, 'run')} that the folder already had came out the same, and "
            "did not count again. For further runs, give the program another seed."
        )
    if results is None or not keeper.added:
        return
    paths = Counter((run.problem, run.dim, run.path, run.best_x) for run in keeper.added)
    if twins := len(keeper.added) - len(paths):
        yield (
            f"{plural(twins, 'run')} took the same path as another. If the program seeds itself "
            "with the time, processes that start within a second have one seed."
        )
    recorded = {run.key[:2] for run in keeper.added}
    few = [
        c for c in results.cases if c.key in recorded and c.runs < competition_of(c).protocol.runs
    ]
    if few and not session.spool.users_of_line:
        yield (
            f"There are fewer runs than the protocol's on {named(few, results.cases)}, and the "
            "program never called cec_next_run(). If it makes several runs of a problem, add "
            "that line where a run starts, and record into a new folder."
        )
