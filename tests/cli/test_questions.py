import pytest

from nrgui.files import Plan, read_plan, write_plan
from solvers import Entry, Job, Material, Objective, Problem, Supply, check

JOBS = (Job("A", 2, due=2, uses={"steel": 3}), Job("B", 2, due=5, weight=2, uses={"steel": 3}), Job("C", 1))
SCHEDULE = (Entry("A", "M1", 0), Entry("B", "M1", 9), Entry("C", "M1", 11))


@pytest.fixture
def plan(tmp_path):
    def plan(time=9, quantity=5, schedule=SCHEDULE):
        steel = Material("steel", 4, supplies=(Supply(time, quantity),))
        write_plan(
            Plan(Problem(JOBS, (steel,), objective=Objective.TOTAL_TARDINESS), schedule),
            tmp_path / "p.nrplan",
        )
        return tmp_path / "p.nrplan"

    return plan


def test_why(run, plan):
    _, (answer,), _ = run("why", plan(), "C", "--json")
    assert [(each["kind"], each["material"], each["time"]) for each in answer["chain"]] == [
        ("job", None, 11),
        ("delivery", "steel", 9),
    ]
    assert (answer["cause"]["job"], answer["chain"][1]["takers"], answer["opening"]["start"]) == (
        "B",
        ["A"],
        2,
    )
    assert "It cannot slip at all: B would be short." in run("why", plan(), "steel", "--deliveries")[1]
    assert run("why", plan(), "c")[0::2] == (2, f'{plan()}: there is no job "c"; did you mean "C"?\n')


def test_why_says_what_is_short_already(run, plan):
    _, (answer,), _ = run("why", plan(time=12), "B", "--json")
    assert (answer["cause"]["kind"], answer["cause"]["time"]) == ("delivery", 12)
    assert "already comes 3 steps too late for B" in run("why", plan(time=12), "steel", "--deliveries")[1]


def test_diagnose_gives_each_way_out(run, plan, tmp_path):
    path = plan(schedule=(Entry("A", "M1", 0, pinned=True), Entry("B", "M1", 5, pinned=True)))
    status, (answer,), _ = run("diagnose", path, "--json", "--output", tmp_path / "cured.nrplan")
    assert (status, answer["conflict"]) == (
        1,
        {"jobs": ["A", "B"], "pins": ["A", "B"], "materials": ["steel"]}
        | {"links": [], "crews": [], "changeovers": [], "breaks": []},
    )
    extra, *pins = answer["cures"]
    assert (extra["material"], extra["quantity"], extra["time"], extra["proved"]) == ("steel", 2, 5, True)
    assert [(each["job"], each["option"]) for each in pins] == [("A", 2), ("B", 3)]
    assert run("diagnose", tmp_path / "cured.nrplan")[0] == 0


def test_as_many_jobs_as_possible_names_the_rest(run, plan):
    status, (answer,), _ = run("diagnose", plan(quantity=1), "--most-jobs", "--json")
    assert (status, answer["status"], len(answer["schedule"])) == (0, "optimal", 2)
    assert answer["unplanned"] in (["A"], ["B"]) and answer["unplanned"][0] in answer["message"]


def test_repair_and_freeze(run, plan):
    path = plan(time=12)
    status, (answer,), _ = run("repair", path, "--json", "--freeze-until", "3", "--output", path)
    assert (status, answer["status"], answer["moved"], answer["method"]) == (0, "optimal", ["B"], "repair")
    saved = read_plan(path)
    assert check(saved.problem, saved.schedule).objective == answer["objective"] == 18
    assert saved.problem.frozen_until == 3 and Entry("A", "M1", 0, pinned=True) in saved.schedule


def test_expedite(run, plan):
    _, (answer,), _ = run("expedite", plan(), "--by", "6", "--json")
    (delivery,) = answer["deliveries"]
    assert [delivery[key] for key in ("material", "time", "gain", "proved")] == ["steel", 9, 9, True]
    assert (
        "steel of step 9, 6 steps sooner: 9 less total tardiness, 1 more job on time (proved)"
        in run("expedite", plan(), "--by", "6")[1]
    )


def test_scenarios_are_kept_in_the_file_and_compared(run, plan):
    path = plan()
    run("scenarios", path, "--keep", "mine")
    run("solve", path, "--output", path)
    _, (answer,), _ = run("scenarios", path, "--json")
    assert [(each["name"], each["objectives"]["total_tardiness"]) for each in answer["scenarios"]] == [
        (None, 9),
        ("mine", 12),
    ]
    mine = answer["scenarios"][1]
    assert (mine["late_jobs"], mine["peak_stock"], mine["objectives"]["makespan"]) == (1, {"steel": 6}, 12)
    assert float(mine["machine_use"]["M1"]) == pytest.approx(5 / 12)
    run("scenarios", path, "--use", "mine")
    assert read_plan(path).schedule == SCHEDULE
    path.write_text(path.read_text().replace('      {"job": "A"', '      {"job": "Z"'))
    assert 'scenario "mine": schedule entry of "Z": there is no job' in run("check", path)[2]
