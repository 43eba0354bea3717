import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from nrgui.files import Plan, write_plan
from nrgui.ui.optimise.optimiser import Phase
from solvers import Job, Material, Problem
from tests.random_plans import hard_problem
from tests.window.planner import SHOP, Planner

PATIENCE = 120_000  # milliseconds; the first run on a machine compiles
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")


def wait_until_idle(planner):
    planner.qtbot.waitUntil(lambda: planner.window.optimiser.phase == Phase.IDLE, timeout=PATIENCE)
    planner.qtbot.wait(30)  # for the panels to be laid out


def optimise(planner):
    planner.click(planner.window.controls.button)
    wait_until_idle(planner)


def start_long_run(planner):
    planner.open(Plan(hard_problem()))
    planner.window.controls.time_limit.setValue(3600)
    planner.click(planner.window.controls.button)
    planner.qtbot.waitUntil(lambda: planner.window.optimiser.overlay is not None, timeout=PATIENCE)
    planner.qtbot.wait(10)
    assert planner.window.optimiser.phase == Phase.RUNNING


def is_running(pid):
    status = Path(f"/proc/{pid}/status")
    return status.exists() and "zombie" not in status.read_text()


def test_one_click_proposes_and_accept_is_one_undo_step(planner):
    panel, before = planner.window.comparison, planner.board.grab().toImage()
    optimise(planner)
    assert planner.document.plan == SHOP
    assert [figure.value.text() for figure in (panel.own, panel.proposal, panel.bound)] == ["11", "0", "0"]
    assert panel.status.text().startswith("Proved optimal")
    assert panel.differences.text().endswith("2 jobs newly planned")
    assert planner.board.grab().toImage() != before
    planner.click(panel.accept)
    assert planner.document.verdict.feasible
    assert (panel.own.value.text(), panel.own.note.text()) == ("0", "Proved the best possible")
    assert planner.window.optimiser.overlay is None
    planner.keys("Ctrl+Z")
    assert planner.document.plan == SHOP


def test_when_not_all_fits_it_plans_the_rest_and_says_what_is_lacking(planner):
    planner.open(
        Plan(
            Problem(
                [Job(name, 1, uses={"resin": 32}, due=due) for name, due in (("A", 9), ("B", 2))],
                [Material("resin", 60)],
            )
        )
    )
    optimise(planner)
    panel = planner.window.comparison
    assert panel.moves.sentences[0].text == "A is left out\nlacks 4 of resin"
    planner.click(panel.accept)
    assert [entry.job for entry in planner.document.plan.schedule] == ["B"]
    assert (planner.window.headline.others.text(), planner.problems) == ("1 waits for material", [])


def test_stop_keeps_the_best(planner):
    start_long_run(planner)
    assert planner.window.controls.button.text() == "Stop"
    so_far = planner.window.optimiser.overlay.objective
    optimise(planner)
    planner.click(planner.window.comparison.accept)
    assert planner.document.verdict.feasible
    assert planner.document.verdict.objective <= so_far


def test_no_proposal_arrives_in_the_middle_of_a_drag(planner):
    start_long_run(planner)
    optimiser = planner.window.optimiser
    planner.carry(planner.on_item(planner.board.unplanned, 0), planner.on_lane(0, 500))
    on_show = optimiser.running.finding
    optimiser._worker.latest = replace(on_show)
    optimiser._pause.stop()
    optimiser._take_news()
    assert optimiser.running.finding is on_show
    planner.release()
    planner.qtbot.waitUntil(lambda: optimiser.running.finding is not on_show)


def test_an_edit_during_a_run_is_kept_and_the_proposal_is_checked_again(planner):
    start_long_run(planner)
    panel, table = planner.window.comparison, planner.window.tables.table
    planner.drag(planner.on_item(planner.board.unplanned, 0), planner.on_lane(0, 500))
    assert len(planner.document.plan.schedule) == 1
    assert not panel.notice.isVisible()  # a job that is not pinned changes nothing for the optimiser

    table.scrollToTop()
    planner.double_click(planner.on_item(table, 0, 2))
    planner.type("900000")
    planner.keys("Return")
    optimise(planner)
    assert "no longer fits: J0 starts at" in panel.warning.text()
    assert not panel.bound.isVisible()
    planner.click(panel.accept)
    planner.keys("Ctrl+Return")
    assert len(planner.document.plan.schedule) == 1

    planner.keys("Ctrl+Z")
    assert panel.accept.isEnabled()
    assert panel.bound.isVisible()


def test_a_pin_made_after_the_run_is_never_overridden(planner):
    optimise(planner)
    planner.click(planner.on_bar("B"))
    planner.keys("P")
    assert "the pins are no longer the same" in planner.window.comparison.warning.text()
    assert not planner.window.optimiser.can_accept


def test_opening_another_plan_drops_the_run(planner):
    start_long_run(planner)
    planner.open(SHOP)
    planner.qtbot.wait(200)
    assert (planner.window.optimiser.phase, planner.window.optimiser.comparison) == (Phase.IDLE, None)
    optimise(planner)
    assert planner.window.comparison.proposal.value.text() == "0"


@linux_only
def test_a_killed_solver_costs_only_that_run(planner):
    start_long_run(planner)
    os.kill(planner.window.optimiser.process.pid, signal.SIGKILL)
    wait_until_idle(planner)
    assert "ended unexpectedly" in planner.window.comparison.status.text()
    assert planner.window.optimiser.can_accept
    planner.open(SHOP)
    optimise(planner)
    assert planner.window.comparison.status.text().startswith("Proved optimal")


@linux_only
def test_stop_works_even_if_the_solver_is_stuck(planner):
    start_long_run(planner)
    stuck = planner.window.optimiser.process.pid
    os.kill(stuck, signal.SIGSTOP)
    optimise(planner)
    assert planner.window.optimiser.can_accept
    assert not is_running(stuck)


@linux_only
def test_closing_the_window_mid_run_ends_the_solver(planner):
    start_long_run(planner)
    pid = planner.window.optimiser.process.pid
    assert planner.window.close()
    assert not is_running(pid)


APPLICATION = """
import os, signal, sys
from pathlib import Path
from nrgui.ui.window import application

class Watched(application.MainWindow):
    def __init__(self, preferences):
        super().__init__(preferences)
        self.document.opened.connect(lambda: self.optimiser.start("auto", 3600))
        self.optimiser.changed.connect(self.leave)

    def leave(self):
        if self.optimiser.overlay and self.isVisible():
            print(self.optimiser.process.pid, flush=True)
            self.close() if sys.argv[2] == "close" else os.kill(os.getpid(), signal.SIGKILL)

application.MainWindow = Watched
sys.exit(application.run(Path(sys.argv[1]), print))
"""


@linux_only
@pytest.mark.parametrize(("ending", "status"), [("close", 0), ("kill", -9)])
def test_the_solver_ends_with_the_program_however_that_ends(qtbot, tmp_path, ending, status):
    write_plan(Plan(hard_problem()), tmp_path / "hard.nrplan")
    command = [sys.executable, "-c", APPLICATION, tmp_path / "hard.nrplan", ending]
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE / 1000)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)
    qtbot.waitUntil(lambda: not is_running(int(done.stdout.split()[0])))


FIRST_PAINT = """
import sys
from nrgui.cli.main import main
from nrgui.ui.window import application

class Watched(application.MainWindow):
    def showEvent(self, event):
        print("solver process:", self.optimiser.process.pid)

    def paintEvent(self, event):
        if self.has_plan():
            print("libraries:", {"highspy", "llvmlite", "numba", "ortools", "pulp"} & set(sys.modules))
            application.QTimer.singleShot(0, self.close)

application.MainWindow = Watched
sys.exit(main(sys.argv[1:]))
"""


def test_the_window_appears_and_shows_a_plan_with_no_solver_library_loaded(tmp_path):
    write_plan(SHOP, tmp_path / "shop.nrplan")
    command = [sys.executable, "-c", FIRST_PAINT, tmp_path / "shop.nrplan"]
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE / 1000)
    assert (done.returncode, set(done.stdout.splitlines())) == (
        0,
        {"solver process: None", "libraries: set()"},
    )


def test_the_first_click_after_installing_needs_no_compiled_code(new_window, qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache := tmp_path / "cache"))
    planner = Planner(new_window(), qtbot)
    start_long_run(planner)
    assert not list(cache.rglob("anneal-*")), "the search was compiled before the first schedule"
    planner.click(planner.window.controls.button)
    wait_until_idle(planner)
    assert planner.window.optimiser.can_accept
