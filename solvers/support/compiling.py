"""Where compiled kernels lie, for which processor they are made, and who makes them. It loads no numba."""

import os
import platform
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout
from platformdirs import user_cache_path

SHIPPED = Path(__file__).with_name("compiled")  # only the frozen program has it

# LLVM's name for the oldest processor that NumPy runs on, and its features.
_IS_X86 = platform.machine() == "x86_64" or "AMD64" in sys.version
ANY_PROCESSOR = ("x86-64-v2", "+sse4.2") if _IS_X86 else ("generic", "")

_NO_WINDOW = 0x0800_0200  # Windows: with no console to see, and out of reach of Ctrl-C


def cache_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("nrgui", appauthor=False)) / "kernels"


def compile_for_any_processor() -> None:
    """Before numba is loaded. It holds for the whole process, so a library must not call it."""
    if "NUMBA_CPU_NAME" not in os.environ:
        os.environ["NUMBA_CPU_NAME"], os.environ["NUMBA_CPU_FEATURES"] = ANY_PROCESSOR


def compiler_lock() -> BaseFileLock:
    """Held by the one process that compiles for all. Raises `OSError` if nothing can be kept."""
    cache_folder().mkdir(parents=True, exist_ok=True)
    return FileLock(cache_folder().with_suffix(".lock"))


class Compiler:
    """Another process, which goes on after this one has ended. It starts when a kernel is first missed."""

    def __init__(self, command: Sequence[str], on_start: Callable[[], object]) -> None:
        self.is_awaited = threading.Event()
        self._command = command
        self._on_start = on_start
        self._process: subprocess.Popen[bytes] | None = None

    def is_at_work(self) -> bool:
        """False once it has ended, or if it cannot start."""
        try:
            if not self.is_awaited.is_set():
                self._process = None if _is_locked() else self._start()
                self._on_start()
                self.is_awaited.set()
            return self._process.poll() is None if self._process else _is_locked()
        except OSError:
            return False

    def _start(self) -> subprocess.Popen[bytes]:
        """With none of our streams, or whoever reads those would wait for it too."""
        return subprocess.Popen(
            self._command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=_NO_WINDOW if sys.platform == "win32" else 0,
        )


elsewhere: Compiler | None = None  # set by a program that may end sooner than compiling would


def _is_locked() -> bool:
    try:
        with compiler_lock().acquire(blocking=False):
            return False
    except Timeout:
        return True
