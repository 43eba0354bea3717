"""Keeps the details of an unexpected error in the user's log folder."""

import logging
import platform
import traceback
from datetime import datetime
from pathlib import Path

from nrgui import __version__
from nrgui.core.user_folder import user_folder

_MOST_BYTES = 2**20  # then the log starts again, and the old one is kept beside it


class _FaultLog(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and record.exc_info[1]:
            log_error(record.exc_info[1])


_FAULT_LOG = _FaultLog(logging.ERROR)


def log_engine_faults() -> None:
    """A part that fails is left out, and the result says so. From now on its details go to the log."""
    logging.getLogger("solvers").addHandler(_FAULT_LOG)


def log_path() -> Path:
    return user_folder() / "errors.log"


def log_error(error: BaseException) -> str:
    """Gives a sentence that says where the details are."""
    path = log_path()
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S}, nrgui {__version__}, {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
    except OSError as failure:
        return f"The details could not be written to {path}: {failure.strerror}."
    return f"The details are in {path}"
