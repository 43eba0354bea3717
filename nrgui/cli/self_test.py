"""`nrgui self-test`: tries each part that an installation could lack."""

import os
import tempfile
import threading
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from nrgui.cli.output import FAILED, PASSED
from nrgui.cli.window import has_display
from nrgui.core.assets import RESOURCES
from nrgui.core.error_log import log_error
from nrgui.core.explanations.questions import Question, Topic
from nrgui.files import Plan, read_plan
from nrgui.files.format import SUFFIX
from nrgui.spreadsheets.formats import read_all
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.ui.printing.exports import FORMATS, export
from nrgui.worker.messages import Request
from nrgui.worker.process import SolverProcess
from solvers.checker.placement import Placement
from solvers.checker.verdict import judge_placement
from solvers.model.data import ProblemData
from solvers.model.schedule import pins_of
from solvers.registry import METHODS
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem

Trial = tuple[str, Callable[[], str]]

_SHOP = RESOURCES / "examples" / f"press-shop{SUFFIX}"
_JOB_SHOP = _SHOP.with_stem("job-shop")
_TIME_LIMIT = 2.0  # seconds for each method


class _Failure(Exception):
    pass


def add_options(_parser: ArgumentParser) -> None:
    """It has none."""


def run(_options: Namespace) -> int:
    if not has_display():
        os.environ.update(QT_QPA_PLATFORM="offscreen", QT_LOGGING_RULES="default.warning=false")
    process = SolverProcess()
    failures = 0
    try:
        with tempfile.TemporaryDirectory(prefix="nrgui-") as folder:
            for name, trial in _trials(process, Path(folder)):
                began = time.monotonic()
                try:
                    outcome = f"ok      {name}: {trial()}"
                except Exception as error:
                    outcome = f"FAILED  {name}: {error!r}. {log_error(error)}"
                    failures = failures + 1
                print(f"{outcome} ({time.monotonic() - began:.1f} s)", flush=True)
    finally:
        process.close()
    print(f"{failures} failed." if failures else "All passed.")
    return FAILED if failures else PASSED


def _trials(process: SolverProcess, folder: Path) -> Iterator[Trial]:
    yield "window", partial(_window, folder)
    yield "exports and import", partial(_files, folder)
    # Last to first, so that `auto` does not have to make do while the others compile.
    yield from ((f"method {name}", partial(_method, process, name)) for name in reversed(METHODS))
    routings = Request(read_plan(_JOB_SHOP), "auto", _TIME_LIMIT, Options())
    yield "routings", partial(_solved, process, routings)
    for topic in (Topic.REPAIR, Topic.FEW_MOVES):
        request = Request(read_plan(_SHOP), "auto", _TIME_LIMIT, Options(), Question(topic, moves=2))
        yield topic.title.lower(), partial(_solved, process, request)


def _window(folder: Path) -> str:
    from nrgui.ui.window.trial import try_window

    return try_window(read_plan(_SHOP), folder)


def _files(folder: Path) -> str:
    plan = read_plan(_SHOP)
    for suffix in FORMATS:
        export(plan, plan.name, folder / f"plan{suffix}", decimal_comma=False)
    grids, errors = read_all([folder / "plan.xlsx"])
    if import_tables(recognise(grids, Plan()), Choices(), Plan()).plan != plan:
        raise _Failure(f"the workbook did not come back as the same plan {errors}")
    return f"{', '.join(FORMATS)} written, and the workbook read back"


def _method(process: SolverProcess, name: str) -> str:
    """The shop comes first, since no first schedule is enough there and a solver has to run."""
    for path in (_SHOP, *sorted(_SHOP.parent.glob(f"*{SUFFIX}"), key=lambda path: path.stat().st_size)):
        plan = read_plan(path)
        if METHODS[name].fit(Subproblem.of(plan.problem, plan.schedule), Options()).fits:
            fresh = Plan(plan.problem, pins_of(plan.schedule))
            return f"{path.stem}, {_solved(process, Request(fresh, name, _TIME_LIMIT, Options()))}"
    raise _Failure("no example fits it")


def _solved(process: SolverProcess, request: Request) -> str:
    finding = process.solve(request, threading.Event(), lambda _: None)
    if not finding.is_final or finding.table is None or finding.result.faults:
        raise _Failure(finding.result.message)
    verdict = judge_placement(Placement(ProblemData(request.plan.problem), finding.table))
    if not verdict.feasible or verdict.objective != finding.result.objective:
        raise _Failure("the checker rejects its schedule")
    return f"{finding.result.status} {verdict.objective}"
