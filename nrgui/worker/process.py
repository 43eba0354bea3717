"""The window's handle on the solver process, which is kept warm and replaced when it is lost. No Qt."""

import multiprocessing
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from nrgui.core.error_log import log_error
from nrgui.worker.messages import READY, STOP, Failure, Finding, PackedRequest, Request
from nrgui.worker.server import serve
from solvers import Result, Status

_POLL = 0.02  # seconds
_STOP_PATIENCE = 0.4  # seconds that a stopped solver gets to hand in its best


class SolverProcess:
    """`solve` blocks, so it belongs on a thread of its own. `close` may come from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: BaseProcess | None = None
        self._connection: Connection | None = None
        self._is_ready = self._is_closed = False

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def warm_up(self) -> Connection:
        """Start the process, unless it is running."""
        with self._lock:
            if self._connection is None or not (
                self._is_closed or (self._process and self._process.is_alive())
            ):
                context = multiprocessing.get_context("spawn")  # a fork would copy Qt's threads half-way
                self._connection, theirs = context.Pipe()
                self._process = None
                self._is_ready = False
                if not self._is_closed:
                    process = context.Process(target=serve, args=(theirs,), name="nrgui solver", daemon=True)
                    process.start()
                    self._process = process
                theirs.close()
            return self._connection

    def solve(
        self,
        request: Request,
        stop: threading.Event,
        on_progress: Callable[[Finding], None],
    ) -> Finding:
        """Always ends with the best that was reported, whatever becomes of the process."""
        best = Finding(Result(Status.UNKNOWN))
        give_up_at = None
        try:
            connection = self.warm_up()
            while not self._is_ready:
                if stop.is_set():
                    return best.amended(message="Stopped before it began.")
                self._is_ready = connection.poll(_POLL) and connection.recv() == READY
            connection.send(PackedRequest(request))
            began = time.monotonic()
            while give_up_at is None or time.monotonic() < give_up_at:
                if stop.is_set() and give_up_at is None:
                    connection.send(STOP)
                    give_up_at = time.monotonic() + _STOP_PATIENCE
                if not connection.poll(_POLL):
                    continue
                report: Finding | Failure = connection.recv()
                if isinstance(report, Failure):
                    return best.amended(message=f"The optimiser failed: {report.reason}")
                if report.is_final:
                    if report.leaves_work:
                        self._kill()
                        self.warm_up()
                    return report
                best = (
                    report
                    if report.table is not None
                    else replace(best, result=report.result, advice=report.advice)
                )
                on_progress(best)
            best = best.amended(seconds=time.monotonic() - began, message="Stopped.")
        except (EOFError, OSError) as error:
            best = best.amended(message=self._last_words(error))
        self._kill()
        return best

    def close(self) -> None:
        self._is_closed = True
        self._kill()

    def _last_words(self, error: Exception) -> str:
        if self._is_ready or self._is_closed:
            return "The optimiser ended unexpectedly. Your plan is safe; try again."
        if process := self._process:
            process.join(_STOP_PATIENCE)
            error.add_note(f"The solver process ended as it started, with exit code {process.exitcode}.")
        return f"The optimiser could not start. Your plan is safe. {log_error(error)}"

    def _kill(self) -> None:
        with self._lock:
            if self._process:
                self._process.kill()
                self._process.join()
