"""A start with nothing compiled, and a start that fails where nobody reads standard error."""

import json
import subprocess
import sys
import threading
import time
from importlib import import_module

from nrgui.cli import window
from nrgui.cli.main import main
from nrgui.core import alert
from nrgui.core.explanations.questions import Question, Topic
from nrgui.files import Plan, write_plan
from nrgui.worker import process
from nrgui.worker.messages import Request
from nrgui.worker.server import serve
from solvers import Job, Problem
from solvers.runtime.options import Options
from solvers.support import compiling, loading
from tests.random_plans import hard_problem

STARTER = """
import sys
from solvers.support.compiling import Compiler
assert Compiler(sys.argv[1:], on_start=bool).is_at_work()
"""
COMPILER = """
import os, time
for _ in range(600):
    time.sleep(0 if os.path.exists("go") else 0.05)
open("done", "w")
"""


def test_a_first_solve_answers_with_what_is_ready_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    write_plan(Plan(hard_problem()), tmp_path / "plan.nrplan")
    command = [
        sys.executable,
        "-m",
        "nrgui",
        "solve",
        tmp_path / "plan.nrplan",
        "--time-limit",
        "1",
        "--json",
    ]
    with compiling.compiler_lock():  # as if a compiler were at work, and never done
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["faults"]) == (0, "feasible", [])
    assert "still setting itself up" in answer["message"] and "is being compiled" in done.stderr
    assert not list(compiling.cache_folder().iterdir())


def test_the_compiler_outlives_the_command_that_started_it(tmp_path, monkeypatch, qtbot):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    subprocess.run(
        [sys.executable, "-c", STARTER, sys.executable, "-c", COMPILER],
        cwd=tmp_path,
        capture_output=True,
        check=True,
    )
    assert not (tmp_path / "done").exists()
    (tmp_path / "go").touch()
    qtbot.waitUntil((tmp_path / "done").exists, timeout=30_000)


def test_with_no_console_a_failed_start_shows_a_box_and_is_logged(monkeypatch, state_folder):
    boxes = []
    monkeypatch.setattr(alert, "_show_box", boxes.append)
    monkeypatch.setattr(window, "has_display", lambda: True)
    monkeypatch.setitem(sys.modules, "nrgui.ui.window.application", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main([]) == 2
    (box,) = boxes
    assert box.startswith("Cannot open the window: Qt cannot load") and box.endswith("errors.log")
    assert "ModuleNotFoundError" in (state_folder / "errors.log").read_text()


def test_a_solver_that_dies_as_it_starts_is_told_of_and_logged(monkeypatch, state_folder):
    monkeypatch.setattr(process, "serve", int)  # which takes no pipe
    solver = process.SolverProcess()
    finding = solver.solve(Request(Plan(), "auto", 1, Options()), threading.Event(), print)
    solver.close()
    assert finding.result.message.startswith("The optimiser could not start.")
    assert "with exit code 1" in (state_folder / "errors.log").read_text()


def serve_behind_a_virus_scanner(connection):
    waits = [5]
    loading.import_module = lambda name: (time.sleep(waits.pop() if waits else 0), import_module(name))[1]
    serve(connection)


def test_slow_libraries_take_none_of_the_time_of_the_first_run(monkeypatch):
    monkeypatch.setattr(process, "serve", serve_behind_a_virus_scanner)
    solver = process.SolverProcess()
    request = Request(Plan(Problem((Job("A", 2),))), "auto", 3, Options(), Question(Topic.KEEP_ORDER))
    finding = solver.solve(request, threading.Event(), print)
    solver.close()
    assert finding.result.objective == 2
