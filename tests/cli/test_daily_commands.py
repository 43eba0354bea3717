import pytest

from nrgui.files import read_plan, write_plan
from solvers import Downtime, check
from tests.week import WEEK


@pytest.fixture
def saved(tmp_path):
    def saved(plan):
        write_plan(plan, tmp_path / "week.nrplan")
        return tmp_path / "week.nrplan"

    return saved


def starts(answer):
    return {entry["job"]: entry["start"] for entry in answer["schedule"]}


def test_the_report_counts_lateness_on_the_calendar_and_gives_causes(run, saved):
    status, (answer,), _ = run("report", saved(WEEK), "--json")
    assert (status, answer["orders"], answer["held"]) == (0, 5, [])
    assert [(late["order"], late["late_by"] / 24 / 60, late["cause"]) for late in answer["late"]] == [
        ("WO-3", 3, "waits for steel until Fri 5 Mar 08:00 (Depot, PO 77)"),
        ("WO-2", 1, "queues for Lathe, behind 1 job"),
    ]
    assert answer["unplanned"] == [{"order": "WO-5", "cause": "lacks 5 of resin"}]
    assert [(each["busy"], each["open"]) for each in answer["machines"]] == [(25, 41), (4, 41)]
    assert [(each["balance"], each["runs_out"]) for each in answer["materials"]] == [
        (1, None),
        (-2, 24),
        (-5, 0),
    ]
    assert "2 of 5 orders late; the worst by 3 days; 1 waits for material" in run("report", saved(WEEK))[1]


def test_purchases_say_how_much_by_when_and_for_what(run, saved, tmp_path):
    _, (answer,), _ = run("purchases", saved(WEEK), "--json", "--output", tmp_path / "buy.csv")
    assert answer["purchases"] == [
        {"material": "brass", "quantity": 2, "time": 24, "order_by": 8, "jobs": ["WO-4"]}
    ]
    assert (tmp_path / "buy.csv").read_text("utf-8-sig").splitlines()[1].startswith("brass,2,")


def test_partial_plans_what_fits_and_saves_it(run, saved, tmp_path):
    assert run("solve", saved(WEEK))[0] == 1
    status, (answer,), _ = run(
        "solve", saved(WEEK), "--partial", "--json", "--output", tmp_path / "out.nrplan"
    )
    assert (status, answer["status"], answer["unplanned"], answer["objective"]) == (0, "optimal", ["WO-5"], 1)
    plan = read_plan(tmp_path / "out.nrplan")
    assert not check(plan.problem, plan.schedule).conflicts and len(plan.schedule) == 4


@pytest.mark.parametrize(("moves", "objective"), [(0, 9), (1, 1)])
def test_a_limit_on_the_moves(run, saved, moves, objective):
    _, (answer,), _ = run("solve", saved(WEEK), "--partial", "--moves", moves, "--json")
    assert (answer["status"], answer["objective"], len(answer["moved"])) == ("optimal", objective, moves)


def test_keeping_the_order_pushes_only_what_is_in_the_way(run, saved):
    stopped = WEEK.with_problem(downtime=(Downtime("Lathe", 0, 2),))
    _, (answer,), _ = run("repair", saved(stopped), "--keep-order", "--partial", "--json")
    assert starts(answer) == {"WO-1": 2, "WO-2": 10, "WO-3": 32, "WO-4": 24}
