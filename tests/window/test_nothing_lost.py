import os
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from nrgui.files import read_plan, write_plan
from nrgui.ui.window.error_reports import ErrorReporter, offer_unsaved_work
from nrgui.ui.window.unsaved_work import abandoned_copies
from tests.window.planner import BUTTON, SHOP, Planner, choose, press

# The real program. Once its plan is open it renames it, again and again, and says when that is kept aside.
PROGRAM = """
import os, sys, time
from dataclasses import replace
from pathlib import Path
from PySide6.QtCore import QTimer
from nrgui.cli.main import main
from nrgui.ui.window import application
from nrgui.worker.process import SolverProcess

def work(window, _):
    def edit():
        plan = window.document.plan
        window.document.edit("Rename", replace(plan, name=sys.argv[2] + " " * (plan.name == sys.argv[2])))
        copies = Path(os.environ["NRGUI_STATE_DIR"]).glob("unsaved/*.nrplan")
        if any(sys.argv[2] in copy.read_text() for copy in copies):
            if sys.argv[2] == "saving":
                os.fsync = lambda _: (print("ready", flush=True), time.sleep(60))
                window.files.save()
            print("ready", flush=True)
    timer = QTimer(window, interval=100)
    timer.timeout.connect(edit)
    timer.start()

offer = application.offer_unsaved_work
application.offer_unsaved_work = lambda *windows: (offer(*windows), work(*windows))
SolverProcess.warm_up = lambda _: None
main([sys.argv[1]])
"""


@pytest.fixture
def path(tmp_path):
    write_plan(SHOP, tmp_path / "plan.nrplan")
    return tmp_path / "plan.nrplan"


@pytest.fixture
def start(path, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    programs = []

    def start(name):
        programs.append(
            program := subprocess.Popen([sys.executable, "-c", PROGRAM, path, name], stdout=subprocess.PIPE)
        )
        assert program.stdout.readline().strip() == b"ready"
        return program

    yield start
    for program in programs:
        kill(program)


def kill(program):
    program.kill()
    program.wait()
    program.stdout.close()


def rename(planner, name):
    planner.document.edit("Rename", replace(planner.document.plan, name=name))


def test_the_work_of_two_killed_windows_is_offered_and_that_of_a_living_one_is_not(
    start, path, new_window, qtbot
):
    editing, saving = start("editing"), start("saving")
    assert not abandoned_copies()
    kill(editing)
    kill(saving)
    assert read_plan(path) == SHOP
    windows = [new_window()]
    asked = Planner(windows[0], qtbot).answer(press("Recover"), press("Recover"))
    offer_unsaved_work(windows[0], lambda: windows.append(new_window()) or windows[-1])
    assert all(text.startswith("Recover the unsaved changes") for text in asked)
    assert sorted(window.document.plan.name.strip() for window in windows) == ["editing", "saving"]
    assert all(w.document.is_modified and w.document.path == path for w in windows)
    assert not abandoned_copies()
    assert windows[0].files.save()
    assert read_plan(path) == windows[0].document.plan


@pytest.mark.skipif(os.name == "nt", reason="there, nobody can write to a lock that is held")
def test_an_empty_lock_file_hides_no_work_and_frees_none_that_is_still_open(start, state_folder):
    program = start("editing")
    [lock] = state_folder.rglob("*.lock")
    lock.write_bytes(b"")
    assert not abandoned_copies()
    kill(program)
    assert len(abandoned_copies()) == 1


def test_a_recent_folder_that_cannot_be_read_is_passed_over(planner, tmp_path):
    unreadable = tmp_path / ("x" * 300)  # even root cannot look at a name this long
    planner.window.preferences.remember_file(tmp_path / "old.nrplan")
    planner.window.preferences.remember_file(unreadable / "new.nrplan")
    planner.window.preferences.import_folder = unreadable
    assert (planner.window.files.folder(), planner.window.preferences.import_folder) == (tmp_path, None)


def test_later_keeps_the_work_and_discard_drops_it(start, planner, state_folder):
    kill(start("editing"))
    for answer, left in (("Later", 1), ("Discard", 0)):
        asked = planner.answer(press(answer))
        offer_unsaved_work(planner.window, None)
        assert (len(asked), len(list(state_folder.rglob("*.nrplan")))) == (1, left)
    assert planner.document.plan == SHOP


def test_the_copy_goes_with_saving_and_with_choosing_not_to(planner, path, state_folder):
    def copies():
        return list((state_folder / "unsaved").glob("*"))

    planner.window.files.open(path)
    rename(planner, "one")
    assert planner.window.unsaved.keep_now() and copies()
    planner.window.files.save()
    planner.qtbot.waitUntil(lambda: not copies())
    rename(planner, "two")
    planner.window.unsaved.keep_now()
    planner.answer(press(BUTTON.Discard))
    planner.window.close()
    assert not copies()


def test_the_planner_is_told_if_nothing_can_be_kept_aside(planner, state_folder):
    (state_folder / "unsaved").write_text("in the way")
    rename(planner, "one")
    assert not planner.window.unsaved.keep_now()
    planner.qtbot.waitUntil(lambda: "cannot be kept aside" in planner.window.banner.text.text())


def test_saving_over_someone_elses_change_asks_first(planner, path):
    planner.window.files.open(path)
    rename(planner, "mine")
    write_plan(replace(SHOP, name="theirs"), path)
    asked = planner.answer(press(BUTTON.Cancel), press("&Overwrite"))
    assert not planner.window.files.save()
    assert "changed by someone else" in asked[0] and read_plan(path).name == "theirs"
    assert planner.window.files.save() and read_plan(path).name == "mine"
    write_plan(replace(SHOP, name="theirs"), path)
    planner.answer(press("Save &As…"), choose(path.with_stem("copy")))
    assert planner.window.files.save()
    assert [read_plan(each).name for each in (path, path.with_stem("copy"))] == ["theirs", "mine"]


def test_an_unexpected_error_shows_one_message_writes_a_log_and_keeps_the_plan(
    planner, state_folder, monkeypatch
):
    reporter = ErrorReporter(lambda: [planner.window])
    monkeypatch.setattr(sys, "excepthook", reporter.report)
    rename(planner, "precious")
    planner.window.commands["fit"].triggered.connect(lambda: 1 / 0)
    told = planner.answer(press(BUTTON.Ok))
    for _ in range(2):
        planner.window.commands["fit"].trigger()
    planner.qtbot.waitUntil(lambda: bool(told))
    assert told[0].startswith("Something unexpected went wrong") and not QApplication.activeModalWidget()
    assert (state_folder / "errors.log").read_text().count("ZeroDivisionError") == 1
    assert [read_plan(copy).name for copy in state_folder.rglob("*.nrplan")] == ["precious"]
