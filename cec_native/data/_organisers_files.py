"""Reading the organisers' files from an archive, a folder or the network, and checking them."""

from __future__ import annotations

import hashlib
import json
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import IO

import numpy as np

from .._datamodel._records import Floats
from ..errors import DataError
from ..textfiles import read_table

SUITE = "cec2017"
ARCHIVE_NAME = "CEC2017-Constr-C++Sept 2024.zip"
ARCHIVE_URL = (
    "https://raw.githubusercontent.com/P-N-Suganthan/CEC2017/"
    "a8426383a5afd171ca0474d02c9eb030518e0344/CEC2017-Constr-C%2B%2BSept%202024.zip"
)
ARCHIVE_SHA256 = "b76a7f4ba0bcf8aedd56dd8c1843cda6d47528e190bc0b3159e83930b252c468"
_MAX_FILE_BYTES = 2**21  # The largest file has an eighth of this.
_TIMEOUT = 30.0  # pooch 1.8 would wait for ever on a silent server.

Files = dict[str, Floats]


def known_checksums() -> dict[str, str]:
    checksums: dict[str, str] = json.loads(Path(__file__).with_name(f"{SUITE}.json").read_bytes())
    return checksums


def checksum(numbers: Floats) -> str:
    """Hash the doubles themselves, so that line ends and spacing do not matter."""
    return hashlib.sha256(numbers.astype("<f8").tobytes()).hexdigest()


def is_intact(path: Path) -> bool:
    """Tell whether an installed file has the right numbers, spelled as the C library reads them."""
    try:
        numbers = np.array([float(word) for word in path.read_bytes().split()])
    except (OSError, ValueError):
        return False
    return checksum(numbers) == known_checksums()[path.name]


def _read_all(source: Path, present: set[str], open_file: Callable[[str], IO[bytes]]) -> Files:
    checksums = known_checksums()
    missing = [name for name in checksums if name not in present]
    if len(missing) == len(checksums):
        raise DataError(
            f"{source} holds none of CEC 2017's files; give the organisers' "
            f"{ARCHIVE_NAME!r} or its folder inputData"
        )
    if missing:
        others = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        raise DataError(f"{source} lacks {missing[0]}{others}")
    files = {}
    for name, expected in checksums.items():
        try:
            with open_file(name) as file:
                content = file.read(_MAX_FILE_BYTES + 1)
            if len(content) > _MAX_FILE_BYTES:
                raise ValueError("it is far larger than the organisers' file")
            files[name] = read_table(content, name="it is unreadable")
            if checksum(files[name]) != expected:
                raise ValueError("its numbers are not the organisers'")
        # zipfile reports an encrypted member, or an unknown method, as a RuntimeError.
        except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise DataError(f"{name} in {source} is truncated or damaged: {error}") from None
    return files


def _read_folder(source: Path) -> Files:
    checksums = known_checksums()

    def names(folder: Path) -> set[str]:
        return {name for name in checksums if (folder / name).is_file()}

    places = [source, source / "inputData", source / SUITE, *source.glob("*/inputData")]
    folder = max(places, key=lambda place: len(names(place)))
    if not names(folder) and (source / ARCHIVE_NAME).is_file():
        return _read_archive(source / ARCHIVE_NAME)  # It is the organisers' repository.
    return _read_all(folder, names(folder), lambda name: (folder / name).open("rb"))


def _read_archive(source: Path) -> Files:
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, NotImplementedError):
        raise DataError(f"{source} is not a zip archive, or is truncated") from None
    with archive:
        members = {PureWindowsPath(member.filename).name: member for member in archive.infolist()}
        return _read_all(source, set(members), lambda name: archive.open(members[name]))


def read(source: Path) -> Files:
    if not source.exists():
        raise DataError(f"there is no file or folder {source}")
    return _read_folder(source) if source.is_dir() else _read_archive(source)


def download() -> Files:
    import pooch

    advice = f"get {ARCHIVE_URL} another way, and run: cec-native data install {SUITE} FILE"
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("ERROR")
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            archive = pooch.retrieve(
                ARCHIVE_URL, ARCHIVE_SHA256, ARCHIVE_NAME, scratch, downloader=downloader
            )
        except ValueError:
            raise DataError(f"the download does not have the known checksum; {advice}") from None
        except OSError as error:
            answer = getattr(error, "response", None)
            cause = type(error).__name__ if answer is None else f"HTTP {answer.status_code}"
            raise DataError(f"the download failed ({cause}); {advice}") from error
        finally:
            logger.setLevel(level)
        return _read_archive(Path(archive))
