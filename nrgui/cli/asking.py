"""What the commands that search share: their options, progress, and Ctrl-C."""

import signal
import threading
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from nrgui.cli.options import check_output_folder, not_negative
from nrgui.cli.progress import Progress
from nrgui.core.document.plan import Plan
from nrgui.core.explanations.questions import Answer, Question
from solvers import Result
from solvers.runtime.time_limits import shortened

Found = TypeVar("Found")


def add_search_options(parser: ArgumentParser, time_limit: float, saves: str = "") -> None:
    add = parser.add_argument
    add(
        "--time-limit",
        metavar="S",
        type=not_negative,
        default=time_limit,
        help="seconds for each plan (default %(default)g)",
    )
    add("--seed", metavar="N", type=int, default=0, help="for the methods' random choices")
    parser.set_defaults(cancel=threading.Event())
    if saves:
        add("--output", metavar="PLAN", type=Path, help=f"save the plan with {saves}")


def check_output(options: Namespace) -> None:
    """Before any time is spent."""
    if options.output and len(options.plans) > 1:
        options.refuse("--output takes the result of one plan, but several were given")
    check_output_folder(options)


def time_left(options: Namespace) -> float:
    """Reading a large plan counts against its time limit."""
    return shortened(options.time_limit, time.monotonic() - options.plan_opened)


def with_progress(
    options: Namespace, file: str, plan: Plan, attempt: Callable[[Callable[[Result], None]], Found]
) -> Found:
    """Ctrl-C sets `options.cancel`, so that the best so far comes back."""

    def on_ctrl_c(*_: object) -> None:
        options.cancel.set()
        # The first run compiles for a while and cannot look at `cancel`, so break in.
        if not progress.has_begun:
            raise KeyboardInterrupt

    with Progress(file, options.time_limit, plan.problem) as progress:
        usual = signal.signal(signal.SIGINT, on_ctrl_c)
        try:
            return attempt(progress.show)
        except KeyboardInterrupt:
            return attempt(lambda _: None)
        finally:
            signal.signal(signal.SIGINT, usual)


def ask(options: Namespace, file: str, plan: Plan, question: Question) -> Answer:
    def attempt(show: Callable[[Result], None]) -> Answer:
        return question.answer(
            plan, time_left(options), options.cancel, lambda news: show(news[0]), options.seed
        )

    return with_progress(options, file, plan, attempt)
