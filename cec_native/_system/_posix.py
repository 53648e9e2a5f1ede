"""Files, processes and shared libraries on Linux and macOS."""

from __future__ import annotations

import ctypes
import faulthandler
import fcntl
import os
import platform
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import connection as pipes
from pathlib import Path
from typing import IO, Any, TypeVar

assert sys.platform != "win32"

_T = TypeVar("_T")

# ---- Files ----


def check_file_name(path: Path) -> None:
    """Raise OSError if the system would take a new file's name for something else."""


def expand_wildcards(word: str) -> list[str]:
    """Return the files that a word of the command line names. Here the shell has found them."""
    return [word]


def is_broken_pipe(error: BaseException) -> bool:
    return isinstance(error, BrokenPipeError)


def retry_if_locked(action: Callable[[], _T]) -> _T:
    """Do something to a file that another program may have open."""
    return action()


def replace(source: Path, target: Path) -> None:
    """Replace a file in one step. The change survives a power cut after `sync_folder`."""
    os.replace(source, target)


def sync_folder(path: Path) -> None:
    folder = os.open(path, os.O_RDONLY)
    with suppress(OSError):  # Some file systems cannot sync a folder.
        os.fsync(folder)
    os.close(folder)


def lock(descriptor: int, byte: int) -> None:
    """Lock at least this byte, or raise BlockingIOError or PermissionError.

    The lock ends with the descriptor or the process, and children do not inherit it.
    """
    fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def is_still_at(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False


def close_and_remove(descriptor: int, path: Path) -> None:
    """Close and remove a locked file, without ever removing it from under its next holder."""
    try:
        path.unlink()
    finally:
        os.close(descriptor)


def show_folder_as(link: Path, folder: Path, needed: Callable[[str], bool]) -> None:
    """Make at least the needed files of a folder readable under another path."""
    link.symlink_to(folder)


def temporary_folders() -> list[Path]:
    """List the places where any user may make a temporary folder, the usual one first."""
    return [Path(tempfile.gettempdir())]


@contextmanager
def working_in(folder: Path) -> Iterator[None]:
    before = os.open(".", getattr(os, "O_PATH", os.O_RDONLY))
    try:
        os.chdir(folder)
        yield
    finally:
        os.fchdir(before)
        os.close(before)


# ---- Processes ----

Connection = pipes.Connection
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# The guard's input ends if the parent dies, even by kill -9. The guard then kills the group.
_GUARD = ["/bin/sh", "-c", 'read line; kill -s KILL -- "-$0" 2>/dev/null']
_SIGNALLED = 128


class ProcessTree:
    """A process and all that it starts. Ctrl-C does not reach them, and they die with this one.

    The command gets two more arguments, for `inherit`.
    """

    def __init__(
        self, command: Sequence[str], pipe: Connection, file: IO[bytes], **options: Any
    ) -> None:
        shared = [pipe.fileno(), file.fileno()]
        self.process: subprocess.Popen[bytes] = subprocess.Popen(
            [*command, *map(str, shared)], pass_fds=shared, start_new_session=True, **options
        )
        self._guard = subprocess.Popen(
            [*_GUARD, str(self.process.pid)], stdin=subprocess.PIPE, start_new_session=True
        )

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def close(self) -> None:
        with self._guard:
            self.kill()
            self._guard.kill()


def inherit(pipe: int, file: int) -> tuple[Connection, int]:
    """Take over the connection and the file that a `ProcessTree` gave to this process."""
    for descriptor in (pipe, file):
        os.set_inheritable(descriptor, False)
    return Connection(pipe), file


def readable(connections: Sequence[Connection], seconds: float) -> list[Any]:
    """Wait until some connections have a message or have ended, and return those."""
    return pipes.wait(connections, seconds)


def command_line(words: Sequence[str]) -> str:
    """Join words into a command, quoted for the user's shell."""
    return shlex.join(words)


def crash_of(status: int) -> tuple[str, str] | None:
    """Return the code and the name of what killed a process, or None if it exited."""
    return (f"signal {-status}", str(signal.strsignal(-status))) if status < 0 else None


def exit_status(status: int) -> int:
    """Return the status with which to exit, so that a shell sees a child's ending as ours."""
    return status if status >= 0 else _SIGNALLED - status


def crash_quietly() -> None:
    """Prepare this process for a crash, so that it leaves no core dump or dialog behind."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def pass_on(number: int, child: subprocess.Popen[bytes]) -> None:
    """Send a signal to a child that shares our terminal, unless that has sent it to both."""
    with suppress(OSError), open("/dev/tty", "rb", buffering=0) as terminal:
        if number == signal.SIGINT and os.tcgetpgrp(terminal.fileno()) == os.getpgrp():
            return
    child.send_signal(number)


def hold_across_forks(held: threading.Lock) -> None:
    os.register_at_fork(
        before=held.acquire, after_in_parent=held.release, after_in_child=held.release
    )


def in_fork(function: Callable[[], _T], seconds: float) -> _T | None:
    """Call a function in a silent copy of this process, and return its result.

    The result is None if the call fails, crashes or is late. Windows raises NotImplementedError.
    """
    ours, theirs = pipes.Pipe(duplex=False)
    with warnings.catch_warnings(), ours, theirs:
        warnings.simplefilter("ignore", DeprecationWarning)  # Python warns of a fork among threads.
        if not (child := os.fork()):
            try:
                os.setsid()
                _silence()
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(int(seconds) + 1)  # The caller may be killed meanwhile.
                theirs.send(function())
            finally:
                os._exit(0)
        theirs.close()
        try:
            answer: _T | None = ours.recv() if ours.poll(seconds) else None
        except EOFError:
            answer = None
        finally:
            for kill in (os.kill, os.killpg):
                with suppress(ProcessLookupError, PermissionError):
                    kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    return answer


def _silence() -> None:
    faulthandler.disable()
    sys.stdout = sys.stderr = nowhere = open(os.devnull, "w")  # noqa: SIM115
    for descriptor in (1, 2):
        os.dup2(nowhere.fileno(), descriptor)


# ---- Libraries ----

HOW_TO_EXPORT = "It must not be static or hidden"


def library_name(stem: str) -> str:
    return f"lib{stem}.{'dylib' if sys.platform == 'darwin' else 'so'}"


def flags_to_link(folder: Path, stem: str, static: bool) -> list[str]:
    """Return the flags that link `cec` or `cec_compat`. The second needs the first."""
    if static:
        archives = [f"{folder}/lib{name}.a" for name in dict.fromkeys([stem, "cec"])]
        return [*archives, "-lm", "-lpthread"]
    libraries = ["-lcec_native"] if stem == "cec" else [f"-l{stem}", "-lcec_native"]
    rpath = [f"-Wl,-rpath,{folder}"]
    if "," in str(folder):  # -Wl would split its argument there.
        rpath = ["-Xlinker", "-rpath", "-Xlinker", str(folder)]
    return [f"-L{folder}", *rpath, *libraries, "-lm"]


def library_environment(folder: Path) -> dict[str, str]:
    """Return the variables by which a program finds our libraries. Here it holds their path."""
    return {}


def open_library(path: Path, ours: Path, *, own_first: bool = False) -> ctypes.CDLL:
    """Load a library that may need those in the folder `ours`, or raise OSError with the cause.

    With `own_first`, its definitions come before the process's, as in a program of its own.
    """
    mode = os.RTLD_NOW | os.RTLD_LOCAL | getattr(os, "RTLD_DEEPBIND", 0)
    try:
        return ctypes.CDLL(str(path), mode if own_first else ctypes.DEFAULT_MODE)
    except OSError as error:
        raise OSError(str(error).removeprefix(f"{path}: ")) from None


def scans_long_doubles(library: bytes) -> bool:
    """Tell whether a library's %Lf reads something wider than a double."""
    return ctypes.sizeof(ctypes.c_longdouble) > ctypes.sizeof(ctypes.c_double)


def flush_c_streams() -> None:
    """Write out what compiled code has printed."""
    ctypes.CDLL(None).fflush(None)


def seed_other_c_libraries(seed: int) -> None:
    """Call `srand` in any C library that compiled code may use in place of Python's."""


# ---- The machine ----


def system_name() -> str:
    """Describe the system. The second word is the kernel's release, as `Machine.kind` expects."""
    release = platform.release().partition("-")[0]
    return " ".join([platform.system(), release, platform.machine(), *platform.libc_ver()]).strip()


def cpu_name() -> str:
    with suppress(OSError, subprocess.SubprocessError):
        if sys.platform == "darwin":
            command = ["sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(command, text=True).strip()
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.machine()
