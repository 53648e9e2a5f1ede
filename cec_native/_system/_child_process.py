"""Running a function in a new interpreter, which may crash or hang without harm to this one.

The standard pools do not fit: one dead process fails all their pending tasks, they outlive a
killed parent, and they import the user's main script again.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from importlib import import_module
from multiprocessing import Pipe
from typing import Any

from . import Connection, ProcessTree, inherit, readable
from ._streams import spell_out_what_streams_lack

_BOOTSTRAP = f"import sys; sys.path[:] = sys.argv[3:-2]; from {__name__} import _main; _main()"
_LAST_SECONDS = 5
_LONGEST_LINE = 200


class Child:
    """A child process that calls ``function(connection, notes)``.

    `notes` is the descriptor of a file that we can read even after the child's death. With
    `capture_output`, all that the child prints goes there. Ctrl-C does not reach the child.
    Whatever it starts ends with it, and it ends with this process.
    """

    def __init__(
        self,
        function: Callable[[Connection, int], None],
        *,
        environment: Mapping[str, str] | None = None,
        capture_output: bool = False,
    ) -> None:
        # With -u, compiled code's printf is unbuffered too, and its last words survive.
        command = [sys.executable, "-u", "-c", _BOOTSTRAP, function.__module__, function.__name__]
        with ExitStack() as resources:
            self._notes = resources.enter_context(tempfile.TemporaryFile())
            output = self._notes if capture_output else None
            ours, theirs = Pipe()
            self.connection = resources.enter_context(ours)
            with theirs:
                self._tree = ProcessTree(
                    [*command, *map(str, sys.path)],
                    theirs,
                    self._notes,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    env=environment,
                )
            resources.callback(self._tree.close)
            self._resources = resources.pop_all()

    @property
    def alive(self) -> bool:
        return self._tree.process.poll() is None

    def send(self, message: object) -> None:
        with suppress(ConnectionError):  # `receive` will find the child dead.
            self.connection.send(message)

    def receive(self, seconds: float = float("inf")) -> Any:
        """Return the next message. Raise EOFError if the child has died, or else TimeoutError."""
        deadline = time.monotonic() + seconds
        # A child of its own can hold the connection open after it has died.
        while self.alive and not readable([self.connection], min(1, seconds)):
            if time.monotonic() >= deadline:
                raise TimeoutError
        with suppress(OSError):
            if self.connection.poll():
                return self.connection.recv()
        raise EOFError

    def status(self) -> int:
        """Return the exit status of a child that is ending."""
        self._wait(_LAST_SECONDS)
        self.kill()
        return self._tree.process.wait()

    def notes(self, size: int) -> str:
        """Return the first `size` bytes of the child's file of notes."""
        self._notes.seek(0)
        return self._notes.read(size).decode(errors="replace")

    def last_line(self) -> str:
        """Return the end of the last line that the child printed, if its output is captured."""
        self._notes.seek(max(0, self._notes.seek(0, os.SEEK_END) - _LONGEST_LINE))
        return self._notes.read().decode(errors="replace").strip().rpartition("\n")[2].strip()

    def kill(self) -> None:
        """Kill the child. Unlike `close`, this is safe while another thread is in `receive`."""
        self._tree.kill()

    def close(self, seconds: float = 0) -> None:
        """Close the connection, give the child `seconds` to exit by itself, and then kill it."""
        with self._resources:
            self.connection.close()
            self._wait(seconds)

    def _wait(self, seconds: float) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._tree.process.wait(seconds)


def _main() -> None:
    connection, notes = inherit(*map(int, sys.argv[-2:]))
    spell_out_what_streams_lack()
    with suppress(EOFError, ConnectionError):
        getattr(import_module(sys.argv[1]), sys.argv[2])(connection, notes)
