import json
import os
import signal
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from nrgui.files import Plan, read_plan, write_plan
from solvers import Entry, Job, Material, Objective, Problem, check
from tests.random_plans import hard_problem

CASES = Path(__file__).parents[1] / "cases"
GOOD, IMPOSSIBLE = str(CASES / "davari-example.nrplan"), str(CASES / "mixed-9.nrplan")
NRGUI = [sys.executable, "-m", "nrgui"]


@pytest.fixture
def saved(tmp_path):
    def saved(problem, *schedule):
        write_plan(Plan(problem, schedule), tmp_path / "plan.nrplan")
        return tmp_path / "plan.nrplan"

    return saved


RELEASED_KEYS = ["file", "status", "objective", "bound", "method", "seconds", "schedule", "message"]


def test_solve_answers_each_plan_in_order_with_the_worst_exit_status(run):
    status, (good, absent, impossible), err = run("solve", GOOD, "absent.nrplan", "--json", IMPOSSIBLE)
    assert status == 2
    assert list(good) == [*RELEASED_KEYS, "proved_by", "faults"]
    assert (good["file"], good["status"], good["objective"], good["bound"]) == (GOOD, "optimal", 27, 27)
    assert check(read_plan(GOOD).problem, [Entry(**entry) for entry in good["schedule"]]).feasible
    assert (list(absent), absent["status"]) == (["file", "status", "message"], "error")
    assert [impossible[key] for key in ("status", "objective", "schedule")] == ["infeasible", None, None]
    assert err.startswith("absent.nrplan: the file cannot be read")
    assert [run("solve", file)[0] for file in (GOOD, IMPOSSIBLE)] == [0, 1]


def test_solve_saves_a_plan_that_passes_check(run, tmp_path):
    output = tmp_path / "best.nrplan"
    status, summary, _ = run("solve", GOOD, "--objective", "total_completion", "--output", output)
    assert status == 0
    assert "optimal, total_completion" in summary
    assert "J4" in summary
    assert read_plan(output).problem.objective == Objective.TOTAL_COMPLETION
    assert run("check", output)[0] == 0


def test_nothing_is_saved_without_a_schedule(run, tmp_path):
    assert run("solve", IMPOSSIBLE, "--output", tmp_path / "none.nrplan")[0] == 1
    assert not list(tmp_path.iterdir())


def test_check_lists_the_violations_and_an_exact_value(run, saved):
    jobs = [Job("A", 3, weight=Decimal("123456789012.100001"), uses={"steel": 2}), Job("B", 1)]
    path = saved(
        Problem(jobs, [Material("steel")], objective=Objective.TOTAL_COMPLETION), Entry("A", "M1", 0)
    )
    status, (answer,), _ = run("check", path, "--json")
    assert (status, answer["feasible"], answer["objective"]) == (1, False, Decimal("370370367036.300003"))
    assert [list(violation.values())[:4] for violation in answer["violations"]] == [
        ["shortage", 0, ["A"], "steel"],
        ["unplanned", None, ["B"], None],
    ]
    assert "steel is 2 short" in run("check", path)[1]


def test_methods_lists_the_registry(run):
    status, (answer,), _ = run("methods", GOOD, "--json")
    assert status == 0
    assert {"auto", "search", "cp"} <= {method["name"] for method in answer["methods"] if method["fits"]}
    assert "auto" in run("methods", GOOD)[1]


@pytest.mark.parametrize(
    "options",
    [
        ["--time-limit", "nan"],
        ["--gap", "-1"],
        ["--method", "magic"],
        [GOOD, "--output", "x"],
        ["--output", "no/x"],
    ],
)
def test_bad_options_exit_with_2(run, options):
    with pytest.raises(SystemExit) as stop:
        run("solve", GOOD, *options)
    assert stop.value.code == 2


def test_a_mistyped_command_gets_a_suggestion(run):
    assert run("slove", GOOD) == (2, "", 'nrgui: there is no command "slove"; did you mean "solve"?\n')


def test_solving_loads_no_qt_and_checking_no_solver():
    script = (
        "import sys; from nrgui.cli.main import main\n"
        "main(['check', sys.argv[1]]); assert not {'numba', 'ortools'} & set(sys.modules)\n"
        "main(['solve', sys.argv[1]]); assert 'PySide6' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script, GOOD], capture_output=True).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_it_points_to_solve(display):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | display
    done = subprocess.run(NRGUI, env=environment, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "nrgui solve" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_so_far(saved):
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 120))
    command = [*NRGUI, "solve", saved(hard_problem()), "--time-limit", "600", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
        os.close(theirs)
        seen = b""
        while b"bound" not in seen:
            seen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        answer = json.loads(process.communicate(timeout=60)[0])
    os.close(ours)
    assert (process.returncode, answer["status"], len(answer["schedule"])) == (0, "feasible", 90)


def test_a_method_that_does_not_fit_says_why_and_exits_with_2(run):
    status, (refused, solved), err = run("solve", IMPOSSIBLE, GOOD, "--method", "guess-and-check", "--json")
    assert (status, refused["status"], solved["status"]) == (2, "error", "optimal")
    assert "guess-and-check does not fit this plan: it needs the goal finish time" in err
    (answer,) = run("methods", IMPOSSIBLE, "--json")[1]
    (method,) = (method for method in answer["methods"] if method["name"] == "guess-and-check")
    assert (method["fits"], method["promise"]) == (False, None)
    assert method["reason"] in refused["message"]


def test_formulation_and_epsilon_reach_their_methods(run):
    assert run("solve", GOOD, "--method", "mip", "--formulation", "ordering")[0] == 2
    plan = CASES / "erratum-dp-later-periods.nrplan"
    _, (answer,), err = run("solve", plan, "--method", "fptas", "--epsilon", "0.001", "--json")
    assert (answer["objective"], answer["bound"], err) == (107, 107, "")
    assert "--epsilon has no effect" in run("solve", GOOD, "--epsilon", "0.5")[2]
