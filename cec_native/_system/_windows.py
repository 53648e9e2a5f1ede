"""Files, processes and shared libraries on Windows. `_posix` says what each name is for."""

from __future__ import annotations

import ctypes
import errno
import glob
import msvcrt
import os
import re
import shutil
import signal
import stat
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
import winreg
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from ctypes import wintypes
from multiprocessing import connection as pipes
from pathlib import Path
from typing import IO, Any, TypeVar

import psutil

assert sys.platform == "win32"

_T = TypeVar("_T")


def _kernel(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    """Bind a function of kernel32, and turn its failing result of 0 into an OSError."""
    function = ctypes.WINFUNCTYPE(result, *arguments, use_last_error=True)(
        (name, ctypes.WinDLL("kernel32"))
    )

    def checked(*values: Any) -> Any:
        if not (answer := function(*values)):
            raise ctypes.WinError(ctypes.get_last_error())
        return answer

    return checked


_BOOL, _DWORD, _HANDLE, _TEXT = wintypes.BOOL, wintypes.DWORD, wintypes.HANDLE, wintypes.LPCWSTR
_assign_to_job = _kernel("AssignProcessToJobObject", _BOOL, _HANDLE, _HANDLE)
_close_handle = _kernel("CloseHandle", _BOOL, _HANDLE)
_create_job = _kernel("CreateJobObjectW", _HANDLE, wintypes.LPVOID, _TEXT)
_end_job = _kernel("TerminateJobObject", _BOOL, _HANDLE, wintypes.UINT)
_limit_job = _kernel("SetInformationJobObject", _BOOL, _HANDLE, _DWORD, wintypes.LPVOID, _DWORD)
_move_file = _kernel("MoveFileExW", _BOOL, _TEXT, _TEXT, _DWORD)
_open_process = _kernel("OpenProcess", _HANDLE, _DWORD, _BOOL, _DWORD)

# ---- Files ----

_PATIENCE = 5.0
_REPLACE_EXISTING, _WRITE_THROUGH = 0x1, 0x8
_DEVICE = re.compile(r"(con(in\$|out\$)?|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\..*)?", re.IGNORECASE)


def check_file_name(path: Path) -> None:
    """Refuse devices' names, a last dot, and signs such as the colon, which names a stream."""
    for name in path.relative_to(path.anchor).parts:
        if _DEVICE.fullmatch(name):
            cause = f"Windows keeps the name {name!r} for a device"
        elif re.search(r'[<>:"|?*\0-\x1f]', name):
            cause = 'on Windows a name cannot hold any of < > : " | ? *'
        elif name != ".." and name.endswith((".", " ")):
            cause = "on Windows a name cannot end with a dot or a space"
        else:
            continue
        raise OSError(errno.EINVAL, cause, str(path))


def expand_wildcards(word: str) -> list[str]:
    """Expand * and ?, which Windows' shells leave to the program. Brackets are no pattern."""
    found = glob.glob(word.replace("[", "[[]")) if "*" in word or "?" in word else []
    return sorted(found) or [word]


def is_broken_pipe(error: BaseException) -> bool:
    """Recognise a broken pipe, which the C library reports as an invalid argument."""
    if isinstance(error, OSError) and (error.errno, error.filename) == (errno.EINVAL, None):
        with suppress(OSError):
            return error.winerror is None and stat.S_ISFIFO(os.fstat(1).st_mode)
    return isinstance(error, BrokenPipeError)


def retry_if_locked(action: Callable[[], _T]) -> _T:
    """Retry for a few seconds, since virus scanners and sync tools lock files for a moment."""
    deadline, pause = time.monotonic() + _PATIENCE, 0.001
    while True:
        try:
            return action()
        except PermissionError as error:
            if time.monotonic() > deadline:
                cause = f"{(error.strerror or '').rstrip('.')} (another program may have it open)"
                raise PermissionError(error.errno, cause, error.filename) from None
        time.sleep(pause := min(2 * pause, 0.05))


def replace(source: Path, target: Path) -> None:
    try:
        retry_if_locked(
            lambda: _move_file(str(source), str(target), _REPLACE_EXISTING | _WRITE_THROUGH)
        )
    except OSError as error:
        error.filename = str(target)
        raise


def sync_folder(path: Path) -> None:
    """Do nothing, since Windows cannot sync a folder and `replace` has written through."""


def lock(descriptor: int, byte: int) -> None:
    """Lock one byte, which no other program can read meanwhile."""
    os.lseek(descriptor, byte, os.SEEK_SET)
    msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)


def is_still_at(descriptor: int, path: Path) -> bool:
    """Test only that the path exists, since some drives do not keep a file's number."""
    return path.exists()


def close_and_remove(descriptor: int, path: Path) -> None:
    """Close a file and remove it, unless another process has opened it in between."""
    os.close(descriptor)
    with suppress(PermissionError, FileNotFoundError):
        path.unlink()


def show_folder_as(link: Path, folder: Path, needed: Callable[[str], bool]) -> None:
    """Copy the files, since a link takes a privilege and a junction cannot cross computers."""
    link.mkdir()
    for file in folder.iterdir():
        if needed(file.name) and file.is_file():
            shutil.copyfile(file, link / file.name)


def temporary_folders() -> list[Path]:
    """Offer the system's folder too, since some libraries cannot take a user's name in a path."""
    return [Path(tempfile.gettempdir()), Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "Temp")]


@contextmanager
def working_in(folder: Path) -> Iterator[None]:
    before = os.getcwd()
    try:
        os.chdir(folder)
        yield
    finally:
        os.chdir(before)


# ---- Processes ----

Connection = pipes.PipeConnection
STOP_SIGNALS = (signal.SIGINT, signal.SIGBREAK)
_CREATE_SUSPENDED = 0x4
_SET_QUOTA_AND_TERMINATE = 0x101
_EXTENDED_LIMITS = 9
_KILL_ON_JOB_CLOSE, _DIE_ON_UNHANDLED_EXCEPTION = 0x2000, 0x400
_MOST_WAITED_FOR = 60
_FIRST_EXCEPTION, _FIRST_OF_NO_EXCEPTION = 0x80000001, 0xF0000000  # exit(-1) is 0xFFFFFFFF
_EXCEPTIONS = {
    0x80000003: "Breakpoint",
    0xC0000005: "Access violation",
    0xC0000017: "Out of memory",
    0xC000001D: "Illegal instruction",
    0xC0000094: "Integer division by zero",
    0xC00000FD: "Stack overflow",
    0xC0000135: "A DLL was not found",
    0xC000013A: "Ctrl-C or Ctrl-Break",
    0xC0000374: "Heap corruption",
    0xC0000409: "Aborted, or a buffer overrun",
    0xE06D7363: "Uncaught C++ exception",
}


class _JobLimits(ctypes.Structure):
    """The JOBOBJECT_EXTENDED_LIMIT_INFORMATION of a 64-bit process. Only its flags are set."""

    _fields_ = (("times", ctypes.c_int64 * 2), ("flags", _DWORD), ("rest", ctypes.c_int64 * 15))


class ProcessTree:
    """A job object, which ends when its one handle closes. Its process group ignores Ctrl-C."""

    def __init__(
        self, command: Sequence[str], pipe: Connection, file: IO[bytes], **options: Any
    ) -> None:
        shared = [pipe.fileno(), msvcrt.get_osfhandle(file.fileno())]
        self._guard = threading.Lock()
        with ExitStack() as undo:
            self._job = _create_job(None, None)
            undo.callback(_close_handle, self._job)
            limits = _JobLimits(flags=_KILL_ON_JOB_CLOSE | _DIE_ON_UNHANDLED_EXCEPTION)
            _limit_job(self._job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits))
            with _inheritable(shared):
                # It starts suspended, or it could start a child outside the job. In a virtual
                # environment it does so at once: python.exe there only launches the real one.
                self.process: subprocess.Popen[bytes] = subprocess.Popen(
                    [*command, *map(str, shared)],
                    startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": shared[:]}),
                    creationflags=_CREATE_SUSPENDED | subprocess.CREATE_NEW_PROCESS_GROUP,
                    **options,
                )
            undo.callback(self.process.kill)
            handle = _open_process(_SET_QUOTA_AND_TERMINATE, False, self.process.pid)
            try:
                _assign_to_job(self._job, handle)
            finally:
                _close_handle(handle)
            psutil.Process(self.process.pid).resume()
            undo.pop_all()

    def kill(self) -> None:
        with self._guard:
            if self._job:
                _end_job(self._job, 1)
        self.process.wait()

    def close(self) -> None:
        self.kill()
        with self._guard:
            if self._job:
                _close_handle(self._job)
                self._job = None


@contextmanager
def _inheritable(handles: Sequence[int]) -> Iterator[None]:
    for handle in handles:
        os.set_handle_inheritable(handle, True)
    try:
        yield
    finally:
        for handle in handles:
            os.set_handle_inheritable(handle, False)


def inherit(pipe: int, file: int) -> tuple[Connection, int]:
    for handle in (pipe, file):
        os.set_handle_inheritable(handle, False)
    return Connection(pipe), msvcrt.open_osfhandle(file, os.O_NOINHERIT)


def readable(connections: Sequence[Connection], seconds: float) -> list[Any]:
    """Poll the connections in groups if there are more than Windows can wait for at once."""
    if len(connections) <= _MOST_WAITED_FOR:
        return pipes.wait(connections, seconds)
    starts = range(0, len(connections), _MOST_WAITED_FOR)
    groups = [connections[start : start + _MOST_WAITED_FOR] for start in starts]
    deadline = time.monotonic() + seconds
    while True:
        ready = [connection for group in groups for connection in pipes.wait(group, 0)]
        if ready or time.monotonic() >= deadline:
            return ready
        time.sleep(0.005)


def command_line(words: Sequence[str]) -> str:
    """Quote with double quotes, the only kind that every Windows shell takes."""
    return " ".join(word if re.fullmatch(r"[\w./:\\-]+", word) else f'"{word}"' for word in words)


def crash_of(status: int) -> tuple[str, str] | None:
    """Recognise a crash by its exit status, which is the code of the exception."""
    if not _FIRST_EXCEPTION <= status < _FIRST_OF_NO_EXCEPTION:
        return None
    return f"exception 0x{status:08X}", _EXCEPTIONS.get(status, "Unhandled exception")


def exit_status(status: int) -> int:
    """Convert a status to a signed number, the only kind with which Python can exit."""
    return ctypes.c_int32(status).value


def crash_quietly() -> None:
    """Turn off the crash dialog, which would wait for a click."""
    msvcrt.SetErrorMode(msvcrt.SEM_FAILCRITICALERRORS | msvcrt.SEM_NOGPFAULTERRORBOX)


def pass_on(number: int, child: subprocess.Popen[bytes]) -> None:
    """Do nothing, since only a console sends signals, and it has sent this one to the child too."""


def hold_across_forks(held: threading.Lock) -> None:
    """Do nothing, since Windows cannot fork."""


def in_fork(function: Callable[[], _T], seconds: float) -> _T | None:
    raise NotImplementedError("Windows cannot copy a process")


# ---- Libraries ----

HOW_TO_EXPORT = "It must not be static, for Microsoft's compiler it needs CEC_EXPORT before it"
_NOT_A_LIBRARY, _NO_SUCH_FUNCTION = 193, 127
# The first is Python's C library, and the second the one that older builds of MinGW link.
_C_LIBRARIES = "ucrtbase", "msvcrt"


def library_name(stem: str) -> str:
    return f"{stem}.dll"


def flags_to_link(folder: Path, stem: str, static: bool) -> list[str]:
    """Name the import library by its path, which every Windows compiler takes."""
    if static:
        raise ValueError(
            f"there are no static libraries on Windows; copy {stem}.dll from {folder} to your "
            "program's folder instead"
        )
    return [(folder / f"{stem}.lib").as_posix()]


def library_environment(folder: Path) -> dict[str, str]:
    """Put our folder on PATH, since a Windows program holds no path to its libraries."""
    return {"PATH": os.pathsep.join(filter(None, [str(folder), os.environ.get("PATH")]))}


def open_library(path: Path, ours: Path, *, own_first: bool = False) -> ctypes.CDLL:
    """Load a DLL, searching PATH too for what it needs, such as MinGW's runtime.

    A DLL's own definitions always come first, so `own_first` changes nothing.
    """
    on_path = [Path(entry.strip('"')) for entry in os.get_exec_path() if entry]
    for folders in ([ours], [ours, *on_path]):
        with ExitStack() as searched:
            for folder in folders:
                with suppress(OSError):
                    searched.enter_context(os.add_dll_directory(str(folder)))
            try:
                return ctypes.CDLL(str(path))
            except FileNotFoundError:
                continue
            except OSError as error:
                if error.winerror == _NOT_A_LIBRARY:
                    raise OSError("it is not a 64-bit DLL, or needs one that is not") from None
                if error.winerror == _NO_SUCH_FUNCTION:
                    raise OSError("a DLL that it needs lacks a function") from None
                raise OSError(error.strerror or str(error)) from None
    raise OSError("it needs a DLL that is neither beside it nor in PATH")


def scans_long_doubles(library: bytes) -> bool:
    """Look for MinGW's own scanf, which calls ungetc. In Microsoft's, %Lf reads a double."""
    return b"Mingw-w64 runtime" in library and b"ungetc\0" in library


def flush_c_streams() -> None:
    for name in _C_LIBRARIES:
        ctypes.cdll[name].fflush(None)


def seed_other_c_libraries(seed: int) -> None:
    ctypes.cdll.msvcrt.srand(ctypes.c_uint(seed))


# ---- The machine ----


def system_name() -> str:
    """Describe the system by its build, which tells Windows 11 from 10."""
    version = sys.getwindowsversion()
    return f"Windows {version.major}.{version.minor}.{version.build} {_architecture()}"


def _architecture() -> str:
    return sysconfig.get_platform().removeprefix("win-").upper()


def cpu_name() -> str:
    place = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0"
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
        return str(winreg.QueryValueEx(key, "ProcessorNameString")[0]).strip()
    return _architecture()
