"""Replaces a file in one step, and tells whether someone else has."""

import errno
import hashlib
import os
import shutil
import time
import uuid
from contextlib import suppress
from pathlib import Path

from nrgui.files.format import MAX_BYTES

_PAUSES = (0, 0.05, 0.1, 0.2, 0.4, 0.5, 0.75)  # seconds before each try


def replace_file(path: Path, data: bytes) -> None:
    """Write beside the file, flush to the disk, then rename: it is always the old one or the new one."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # a pipe or a device is not ours to replace, and a folder fails here
        return
    target = Path(os.path.realpath(path))  # a link stays a link
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}.saving")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or its disk has no modes
            shutil.copymode(target, draft)
        _rename(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
    _flush_folder(target.parent)


def _rename(draft: Path, target: Path) -> None:
    """Windows renames no file that is open. A virus scanner or OneDrive soon lets go, and Excel does not."""
    for pause in _PAUSES:
        time.sleep(pause)
        try:
            draft.replace(target)
            return
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
    where = "in Excel" if target.suffix.lower() in (".xlsx", ".csv") else "there"
    raise PermissionError(
        errno.EACCES,
        f"The file seems to be open in another program; close it {where}, and try again",
        str(target),
    )


def fingerprint(path: Path) -> str | None:
    """Of the content, as dates of change are coarse and copied about. None if there is no such file."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.sha256(file.read(MAX_BYTES + 1)).hexdigest()
    return None


def _flush_folder(folder: Path) -> None:
    """Makes the rename outlast a power cut, on the systems that let a folder be opened."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
