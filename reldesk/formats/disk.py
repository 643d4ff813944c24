"""Reads a file within a size limit, and writes one so that a failure leaves the old file whole."""

import codecs
import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from reldesk.model.errors import RelDeskError

MOST_BYTES = 200_000_000

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # A device or a pipe has no size, so the read is bounded too.
            data = None if os.fstat(file.fileno()).st_size > MOST_BYTES else file.read(MOST_BYTES + 1)
    except OSError as error:
        raise RelDeskError(f"Cannot read {path}: {error.strerror}.") from None
    if data is None or len(data) > MOST_BYTES:
        raise RelDeskError(f"{path} is over the size limit of {MOST_BYTES // 1_000_000} MB.")
    return data


def marked_encoding(data: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark declares, or that UTF-16's zero bytes give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def write_atomically(path: Path, data: bytes) -> None:
    """Writes beside the file, and swaps the two only once all is on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".reldesk-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "It is a folder or a device, not a file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "The file is read-only")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        # There may be no old file, and some file systems have no modes.
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise RelDeskError(f"Cannot save {path}: {error.strerror}. Nothing on the disk was changed.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
