from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from nrgui.core.document import job_edits, machine_edits, material_edits, rows, schedule_edits
from nrgui.core.document.pushing import pushed_along
from nrgui.files import Plan
from nrgui.spreadsheets.spelling import typed
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Problem, check

PLAN = Plan(
    Problem(
        (Job("A", 2, count=4, machines=("M2",), uses={"steel": 1}), Job("B", 1, yields={"steel": 2})),
        (Material("steel", 4),),
        ("M1", "M2"),
        (Downtime("M2", 20, 22),),
    ),
    (Entry("A", "M2", 10, 2), Entry("A", "M2", 0, 2, pinned=True), Entry("B", "M1", 3)),
)


def test_renaming_keeps_references():
    plan = job_edits.change_jobs(PLAN, {0: {"id": "Axle"}})
    plan = material_edits.change_materials(plan, {0: {"id": "iron"}})
    plan = machine_edits.change_machines(plan, {1: {"id": "Press"}})
    assert plan.problem.jobs[0] == Job("Axle", 2, count=4, machines=("Press",), uses={"iron": 1})
    assert plan.problem.jobs[1].yields == {"iron": 2}
    assert plan.problem.downtime == (Downtime("Press", 20, 22),)
    assert plan.schedule[1] == Entry("Axle", "Press", 0, 2, pinned=True)


def test_a_lower_count_takes_the_latest_units_off_the_board():
    plan = job_edits.change_jobs(PLAN, {0: {"count": 3}})
    assert plan.schedule[:2] == (Entry("A", "M2", 10, 1), Entry("A", "M2", 0, 2, pinned=True))


def test_deleting_carries_through_but_never_strands_a_job():
    assert material_edits.delete_materials(PLAN, [0]).problem.jobs[0].uses == {}
    assert [entry.job for entry in machine_edits.delete_machines(PLAN, [0]).schedule] == ["A", "A"]
    with pytest.raises(InvalidPlan, match="A would have no machine left"):
        machine_edits.delete_machines(PLAN, [1])


def test_new_names_count_on():
    names = rows.Names(["A-009", "A-010", "steel"])
    assert [names.after(name) for name in ("A-009", "A-009", "steel")] == ["A-011", "A-012", "steel 2"]


def test_pushing_clears_the_way_keeps_the_order_and_moves_no_pin():
    for seed in range(200):
        rng, start, schedule = Random(seed), 0, []
        jobs = [Job(f"J{number}", rng.randint(1, 4)) for number in range(7)]
        for job in jobs[1:]:
            start += rng.choice([0, 0, 1, 3])
            schedule.append(Entry(job.id, "M1", start, pinned=rng.random() < 0.2))
            start += job.duration
        plan = Plan(Problem(jobs, downtime=[Downtime("M1", start + 1, start + 3)]), tuple(schedule))
        inserted = {6: Entry("J0", "M1", rng.randint(0, start - 4))}
        pushed = pushed_along(plan, check(plan.problem, schedule), inserted)
        after = schedule_edits.put(plan, inserted | pushed).schedule
        for violation in check(plan.problem, after).violations:
            assert any(after[position].pinned for position in violation.entries), seed
            assert 6 in violation.entries, seed
        free = [entry.start for entry in after[:6] if not entry.pinned]
        assert free == sorted(free), seed
        assert all(entry == replace(schedule[at], start=entry.start) for at, entry in pushed.items())
        assert all(entry.start > schedule[at].start and not entry.pinned for at, entry in pushed.items())


def test_amounts_survive_their_cell_whatever_the_names():
    amounts = {"steel": Decimal("3.5"), 'a; "b"': 2, "ratio 1:2": 1, "M8 x 40": 3}
    assert typed.read_amounts(typed.write_amounts(amounts)) == amounts
    assert typed.read_amounts("steel 2 ; resin=.5") == {"steel": 2, "resin": Decimal("0.5")}


@pytest.mark.parametrize(
    "text", ["steel", "steel: 1,5", "steel: 1, resin: 2", "steel: 1; steel: 2", "steel: nan"]
)
def test_unclear_amounts_are_refused(text):
    with pytest.raises(InvalidPlan):
        typed.read_amounts(text)
