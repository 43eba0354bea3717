import errno
import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest

from nrgui.files import Plan, atomic, read_plan, write_plan
from nrgui.ui.window.examples import EXAMPLES, PAPER_EXAMPLES
from solvers import InvalidPlan, Job, Problem, solve

OLD = Plan(Problem((Job("old", 1),)))
NEW = Plan(Problem(tuple(Job(f"new {number}", 1) for number in range(500))))
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or links")


@pytest.fixture
def path(tmp_path):
    write_plan(OLD, tmp_path / "plan.nrplan")
    return tmp_path / "plan.nrplan"


def save_in_another_process(path, sabotage):
    script = (
        "import os, resource, signal, sys\n"
        "from nrgui.files import write_plan\n"
        "from tests.files.test_writing import NEW\n"
        f"{sabotage}\n"
        "write_plan(NEW, sys.argv[1])"
    )
    return subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)


def test_one_row_a_line(path):
    write_plan(NEW, path)
    assert sum(line.strip().startswith('{"id": "new') for line in path.read_text().splitlines()) == 500


@posix_only
def test_running_out_of_room_leaves_the_old_file_and_no_litter(path):
    done = save_in_another_process(path, "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))")
    assert f"Errno {errno.EFBIG}" in done.stderr
    assert read_plan(path) == OLD
    assert list(path.parent.iterdir()) == [path]


@posix_only
def test_a_kill_part_way_leaves_the_old_file(path):
    done = save_in_another_process(path, "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)")
    assert done.returncode == -9
    assert read_plan(path) == OLD


@posix_only
def test_a_link_stays_a_link_and_the_mode_is_kept(path):
    path.chmod(0o640)
    link = path.with_name("link.nrplan")
    link.symlink_to(path)
    write_plan(NEW, link)
    assert link.is_symlink()
    assert (read_plan(path), path.stat().st_mode & 0o777) == (NEW, 0o640)


def test_a_plan_that_could_not_be_opened_again_is_not_written(path):
    with pytest.raises(InvalidPlan, match="duration"):
        write_plan(replace(OLD, problem=Problem((Job("A", 0),))), path)
    assert read_plan(path) == OLD


@pytest.mark.parametrize("example", EXAMPLES + PAPER_EXAMPLES, ids=lambda example: example.stem)
def test_each_example_is_saved_unchanged_and_can_be_improved(example, path):
    plan = read_plan(example.path)
    write_plan(plan, path)
    assert path.read_text("utf-8") == example.path.read_text("utf-8")
    result = solve(plan.problem, plan.schedule, time_limit=60)
    assert result.status == "optimal"
    assert result.method != "given"


def test_saving_waits_for_a_scanner_and_says_to_close_excel(path, monkeypatch):
    rename, refusals = Path.replace, [PermissionError(errno.EACCES, "Access is denied")] * 3

    def held_for_a_while(draft, target):
        if refusals:
            raise refusals.pop()
        return rename(draft, target)

    monkeypatch.setattr(Path, "replace", held_for_a_while)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    write_plan(NEW, path)
    assert read_plan(path) == NEW
    refusals += [PermissionError(errno.EACCES, "Access is denied")] * 99
    with pytest.raises(PermissionError, match="close it in Excel"):
        atomic.replace_file(path.with_suffix(".xlsx"), b"new")
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks a file that is open")
def test_a_file_that_is_really_held_open(path):
    with path.open("rb") as held:
        with pytest.raises(PermissionError, match="open in another program"):
            write_plan(NEW, path)
        threading.Timer(0.3, held.close).start()
        write_plan(NEW, path)
    assert read_plan(path) == NEW
