"""Writing zip files reproducibly, and refusing those that would unpack to too much."""

from __future__ import annotations

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterable

ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)
"""Reading a zip raises these. RuntimeError is a password, or a feature that zipfile lacks."""
_UNIX = 3


def zip_bytes(
    members: Iterable[tuple[str, str | bytes]],
    *,
    compression: int = zipfile.ZIP_DEFLATED,
    comment: str = "",
) -> bytes:
    """Pack names and contents as a zip. It holds no dates, so equal members give equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, 0o644 << 16
            archive.writestr(member, content, compression)
        archive.comment = comment.encode()
    return buffer.getvalue()


def check_unpacked_size(subject: str, members: Iterable[zipfile.ZipInfo], limit: int) -> None:
    """Refuse members that together unpack to over `limit` bytes, before any of them is read."""
    if sum(member.file_size for member in members) > limit:
        size = f"{limit >> 30} GiB" if limit >= 2**30 else f"{limit >> 20} MiB"
        raise ValueError(f"{subject} unpacks to over {size}")
