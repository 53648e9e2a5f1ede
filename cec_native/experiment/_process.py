"""A worker process, from both ends."""

from __future__ import annotations

import contextlib
import faulthandler
import os
from collections.abc import Iterator
from functools import partial

from .._system import Connection, crash_of
from .._system._child_process import Child
from ._causes import describe_error
from ._payload import WorkerPayload
from ._tasks import Task, TaskResult, Unfit

_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
_LONGEST_DUMP = 8000


class Worker:
    """Performs one task at a time. After its process dies, the next task starts another."""

    def __init__(self, payload: WorkerPayload) -> None:
        self._payload = payload
        self._child: Child | None = None
        self._busy = False
        self.connection: Connection

    def begin(self, task: Task) -> None:
        self._task, self._busy = task, True
        if self._child is None or not self._child.alive:
            self.close()
            environment = dict.fromkeys(_THREAD_LIMITS, "1") | dict(os.environ)
            self._child = Child(serve, environment=environment)
            self.connection = self._child.connection
            self._child.send(self._payload)
        self._child.send(task)

    @property
    def alive(self) -> bool:
        return self._child is not None and self._child.alive

    def finish(self) -> TaskResult:
        """Wait for the result of the task that was begun."""
        assert self._child is not None
        try:
            answer = self._child.receive()
        except EOFError:
            answer = None
        self._busy = False
        if isinstance(answer, Exception):
            raise answer
        return answer if isinstance(answer, TaskResult) else self._loss(self._child)

    def _loss(self, child: Child) -> TaskResult:
        status, dump = child.status(), child.notes(_LONGEST_DUMP)
        self.close()
        if dump:
            timeout = self._payload.job.timeout
            return self._task.lost(f"it passed the timeout of {timeout:g} seconds", dump)
        if crash := crash_of(status):
            return self._task.lost("its process died of {} ({})".format(*crash))
        return self._task.lost(f"its process exited with status {status}")

    def kill(self) -> None:
        """End the process. Unlike `close`, this is safe while another thread is in `finish`."""
        if (child := self._child) is not None:
            child.kill()

    def close(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            # An idle one exits by itself, and so flushes any files of the algorithm's.
            child.close(0 if self._busy else 2)


@contextlib.contextmanager
def _watchdog(seconds: float, dump: int) -> Iterator[None]:
    """End this process after some seconds, even in compiled code, and write where it was."""
    faulthandler.dump_traceback_later(seconds, file=dump, exit=True)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()


def serve(connection: Connection, dump: int) -> None:
    payload, context = connection.recv(), None
    timeout = payload.job.timeout
    watchdog = partial(_watchdog, timeout, dump) if timeout else contextlib.nullcontext
    while True:
        task = connection.recv()
        answer: TaskResult | Exception
        try:
            context = context or payload.open(watchdog)
            answer = task.perform(context)
        except Unfit as error:
            answer = error
        except OSError as error:
            answer = OSError(str(error))
        except BaseException as error:
            answer = task.lost(describe_error(error))
        connection.send(answer)
