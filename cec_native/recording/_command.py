"""Running the recorded command, with our input, output and terminal."""

from __future__ import annotations

import os
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .._system import STOP_SIGNALS, library_environment, library_name, pass_on
from ..native import get_library_dir


def _environment(spool: Path) -> dict[str, str]:
    libraries = Path(get_library_dir())
    return {
        **os.environ,
        **library_environment(libraries),
        "CEC_NATIVE_RECORD": str(spool),
        "CEC_NATIVE_RECORDER": str(libraries / library_name("cec_compat")),
    }


@contextmanager
def started(command: Sequence[str], spool: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Start the command and pass signals on to it, so that it decides what they do."""
    try:
        child = subprocess.Popen(command, env=_environment(spool), close_fds=False)
    except OSError as error:
        not_found = isinstance(error, FileNotFoundError | PermissionError)
        is_here = os.path.isfile(command[0]) and not os.path.dirname(command[0])
        hint = f"; write ./{command[0]}" if not_found and is_here else ""
        cause = str(error.strerror).replace("%1", "it")
        raise type(error)(f"cannot start {command[0]!r:.200}: {cause}{hint}") from None
    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for number in STOP_SIGNALS:
                if signal.getsignal(number) is not signal.SIG_IGN:
                    before = signal.signal(number, lambda caught, _: pass_on(caught, child))
                    undo.callback(signal.signal, number, before)
        try:
            yield child
        finally:
            child.wait()
