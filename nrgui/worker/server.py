"""What runs inside the solver process: one request at a time, for as long as the window lives."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection

from nrgui.core.error_log import log_engine_faults, log_error
from nrgui.core.explanations.questions import Answer
from nrgui.worker.messages import READY, STOP, Failure, Finding, PackedRequest, Request
from solvers import Result, Status, solve
from solvers.registry import load_in_background
from solvers.support.cores import reserve_a_core
from solvers.support.deadline import has_work_in_background

_REPORT_INTERVAL = 0.05  # seconds
_BELOW_NORMAL = 0x4000  # Windows' priority class
_WINDING_DOWN = 0.05  # seconds
_LOADING_PATIENCE = 1.0  # seconds; enough to load compiled code, but not to compile it


def serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C in a terminal is for the window to act on
    log_engine_faults()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _let_the_window_go_first()
    load_in_background().join(_LOADING_PATIENCE)
    try:
        connection.send(READY)
        while True:
            if isinstance(request := connection.recv(), PackedRequest):
                _answer(connection, request.unpacked())
    except (EOFError, OSError):
        os._exit(0)


def _let_the_window_go_first() -> None:
    """With only two cores the solver uses both, so it must also give way."""
    reserve_a_core()
    with suppress(OSError):
        if sys.platform == "win32":
            system = ctypes.windll.kernel32
            system.SetPriorityClass(ctypes.c_void_p(system.GetCurrentProcess()), _BELOW_NORMAL)
        else:
            os.nice(5)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _work(request: Request, cancel: threading.Event, tell: Callable[[Answer], None]) -> Answer:
    plan = request.plan
    options = request.options
    if request.question:
        return request.question.answer(plan, request.time_limit, cancel, tell)
    result = solve(
        plan.problem,
        plan.schedule,
        method=request.method,
        time_limit=request.time_limit,
        epsilon=options.epsilon,
        formulation=options.formulation,
        plain=options.plain,
        cancel=cancel,
        on_progress=lambda news: tell((news, None)),
    )
    return result, None


def _answer(connection: Connection, request: Request) -> None:
    cancel = threading.Event()
    news = list[Answer]()
    sent = None
    plan = request.plan
    pool = ThreadPoolExecutor(1)
    solving = pool.submit(_work, request, cancel, news.append)
    pool.shutdown(wait=False)
    has_begun = False
    while wait([solving], _REPORT_INTERVAL).not_done:
        if connection.poll() and connection.recv() == STOP:
            cancel.set()
            if not (has_begun or news):  # it may be waiting for the compiler, whose work a kill would undo
                connection.send(
                    Finding(Result(Status.UNKNOWN, message="Stopped before it began."), is_final=True)
                )
                return
        if count := len(news):
            latest, advice = news[count - 1]
            del news[:count]
            # To spare the pipe, a schedule is left out while it stays the same.
            brief = replace(latest, schedule=None) if latest.schedule is sent else latest
            connection.send(Finding.of(brief, plan.problem, advice=advice))
            sent = latest.schedule
            has_begun = True
    error = solving.exception()
    if error is None:
        result, advice = solving.result()
        final = Finding.of(result, plan.problem, is_final=True, advice=advice)
        connection.send(replace(final, leaves_work=has_work_in_background(_WINDING_DOWN)))
    else:
        log_error(error)
        connection.send(Failure("it ran out of memory" if isinstance(error, MemoryError) else str(error)))
