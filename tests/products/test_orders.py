"""Jobs follow from an order's product and quantity, and from its progress."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from random import Random

import pytest

from nrgui.core.clock.clock import Clock
from nrgui.core.clock.hours import Hours
from nrgui.core.clock.moments import seconds
from nrgui.core.clock.working_time import OFFICE_WEEK
from nrgui.core.document import job_edits, machine_edits, order_edits, product_edits
from nrgui.core.document.enquiries import with_copy, with_enquiry
from nrgui.core.document.interruption import release_interrupted
from nrgui.core.document.progress_edits import report_pieces
from nrgui.core.document.rolling import roll_forward
from nrgui.core.document.rolling.review import Review
from nrgui.core.expansion.expansion import expand
from nrgui.core.shop import Basis, Component, Item, Operation, Order, Product, Progress, Run, Stop
from nrgui.core.shop.units import conversion
from nrgui.files import Plan, read_plan, write_plan
from solvers import Entry, InvalidPlan, check, solve
from tests.products.conftest import SHAFT, START, WORKS, at, task
from tests.random_plans import random_clock

PLACED = replace(
    WORKS, schedule=(Entry("A/Saw", "Saw", 0), Entry("A/Turn", "Lathe 1", 19), Entry("A/Pack", "Bench", 69))
)


def test_twice_the_quantity_doubles_the_run_and_the_steel_but_not_the_set_up():
    assert (task(WORKS, "A/Turn").durations, task(WORKS, "A/Saw").uses) == (
        {"Lathe 1": 220, "Lathe 2": 275},
        {"Steel": 40},
    )
    plan = order_edits.change_orders(PLACED, {"A": {"quantity": 160}})
    assert (task(plan, "A/Turn").durations, task(plan, "A/Saw").uses) == (
        {"Lathe 1": 380, "Lathe 2": 475},
        {"Steel": 80},
    )
    assert (task(plan, "A/Pack").uses, task(plan, "A/Pack").after) == ({"Box": 16}, {"A/Turn": 30})
    assert plan.schedule == PLACED.schedule
    assert plan.problem.jobs[at(plan, "B/Turn")] is PLACED.problem.jobs[at(plan, "B/Turn")]


def test_an_enquiry_for_five_times_as_many_has_one_set_up():
    assert task(with_enquiry(WORKS, "shaft", 400), "Enquiry 1/Saw").duration == 415


def test_a_split_shares_out_the_pieces_and_sets_up_twice():
    plan = job_edits.link(WORKS, ["A/Pack", "B/Saw"])
    plan = order_edits.split_order(plan, "A", 30)
    assert [(order.id, order.quantity) for order in plan.shop.orders] == [("A", 50), ("A-2", 30), ("B", 20)]
    assert [task(plan, f"{name}/Saw").duration for name in ("A", "A-2")] == [65, 45]
    assert task(plan, "B/Saw").after.keys() == {"A/Pack", "A-2/Pack"}
    with pytest.raises(InvalidPlan, match="less than the 80 ordered"):
        order_edits.split_order(WORKS, "A", 80)


def test_what_is_typed_over_stays_until_it_is_reset():
    plan = job_edits.change_jobs(
        WORKS, {at(WORKS, "A/Saw"): {"duration": 45}, at(WORKS, "A/Pack"): {"due": date(2027, 3, 9)}}
    )
    plan = order_edits.change_orders(plan, {"A": {"quantity": 160}})
    assert (task(plan, "A/Saw").duration, task(plan, "A/Saw").uses) == (45, {"Steel": 80})
    assert (list(plan.shop.orders[0].typed), plan.shop.orders[0].due) == (["Saw"], date(2027, 3, 9))
    assert task(order_edits.reset_typed(plan, [at(plan, "A/Saw")]), "A/Saw").duration == 175


def test_only_an_order_that_has_not_begun_follows_its_product():
    plan = report_pieces(WORKS, {at(WORKS, "A/Saw"): 10})
    plan = product_edits.change_operations(plan, {(0, 2): {"run": 3}})
    plan = product_edits.change_components(plan, {(0, 1): {"quantity": 2}})
    assert [(task(plan, name).duration, task(plan, name).uses) for name in ("A/Pack", "B/Pack")] == [
        (80, {"Box": 8}),
        (60, {"Box": 4}),
    ]


def test_renaming_an_order_or_an_operation_keeps_places_and_links():
    plan = job_edits.link(PLACED, ["A/Pack", "B/Saw"])
    plan = product_edits.change_operations(
        order_edits.change_orders(plan, {"A": {"id": "Z"}}), {(0, 2): {"name": "Box"}}
    )
    assert [entry.job for entry in plan.schedule] == ["Z/Saw", "Z/Turn", "Z/Box"]
    assert (task(plan, "B/Saw").after, task(plan, "B/Box").uses) == ({"Z/Box": 0}, {"Box": 2})


def test_a_routing_follows_the_machines_of_its_work_centre():
    plan = machine_edits.duplicate_machines(WORKS, [2])
    assert task(plan, "B/Turn").allowed_machines == ("Lathe 1", "Lathe 2", "Lathe 3")
    plan = machine_edits.delete_machines(plan, [1])
    assert (task(plan, "B/Turn").machines, task(plan, "B/Turn").duration) == (("Lathe 2", "Lathe 3"), 125)


def test_a_running_operation_needs_no_second_set_up_unless_its_rest_moves():
    plan = roll_forward(PLACED, 19 + 12 + 10).plan  # the set-up, and 25 pieces
    turning = task(plan, "A/Turn")
    assert (turning.progress.done, turning.durations) == (25, {"Lathe 1": 110, "Lathe 2": Decimal("212.5")})
    assert plan.schedule[0] == Entry("A/Turn", "Lathe 1", 0, pinned=True)
    for until, machine in ((6, "Lathe 1"), (600, "Lathe 2")):
        stopped = machine_edits.add_time_off(plan, "downtime", [Stop("Lathe 1", 0, until)])
        stopped = release_interrupted(job_edits.delete_jobs(stopped, range(2, 5))).plan
        result = solve(stopped.problem, stopped.schedule, method="cp")
        assert next(entry.machine for entry in result.schedule if entry.job == "A/Turn") == machine


def test_a_load_that_is_half_fired_keeps_its_end():
    kiln = Product("Tile", routing=(Operation("Fire", ("Saw",), run=120, per=40, is_load=True),))
    plan = WORKS.with_shop(products=(kiln,), orders=(Order("T", "Tile", 100),))
    plan = roll_forward(replace(plan, schedule=(Entry("T/Fire", "Saw", 0),)), 36).plan
    assert (task(plan, "T/Fire").progress.done, task(plan, "T/Fire").duration) == (40, 180)


def test_pieces_can_be_reported_while_rolling_forward():
    review = Review(PLACED, 41)
    assert review.pieces_done(1) == (25, 80)
    review.report_pieces(1, 11)
    plan = review.rolled().plan
    assert (task(plan, "A/Turn").progress.done, task(plan, "A/Turn").durations["Lathe 1"]) == (11, 138)
    assert not check(plan.problem, plan.schedule).conflicts


def test_a_job_queued_behind_one_that_still_runs_is_not_finished():
    plan = replace(
        WORKS, schedule=(Entry("A/Saw", "Saw", 0), Entry("B/Saw", "Saw", 19), Entry("B/Turn", "Lathe 1", 26))
    )
    review = Review(plan, 60)
    review.report_work(0, 4)
    assert {"B/Saw", "B/Turn"} <= review.rolled().plan.expansion.job_position.keys()


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("g", "KG", "0.001"),
        ("dozen", "pcs", "12"),
        ("ml", "l", "0.001"),
        ("boxes", "Nos", "250"),
        ("ft", "mm", "304.8"),
    ],
)
def test_units_convert(unit, target, factor):
    assert conversion(unit, target, {"box": 250}) == Decimal(factor)
    assert conversion(unit, "pallets", {}) is None


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        (
            {"orders": (Order("A", "Shafts", 5),)},
            'order "A": there is no product "Shafts"; did you mean "Shaft"',
        ),
        ({"orders": (Order("A", "Shaft", 0),)}, 'order "A": its quantity must be more than 0'),
        (
            {"products": (replace(SHAFT, components=(Component("Steel", 1, unit="bar"),)),)},
            'product "Shaft", row 1 of its bill: Steel is kept in kg',
        ),
        (
            {
                "materials": (Item("Shaft"), Item("Steel")),
                "products": (
                    replace(SHAFT, components=(Component("Steel"),)),
                    Product("Steel", components=(Component("Shaft"),)),
                ),
            },
            'row 1 of its bill: it closes a loop, since "S.*" is made from "S.*", which is made from "S',
        ),
        (
            {"orders": tuple(Order(f"{n}", "Shaft", 1) for n in range(7000))},
            "21,000 open operations .* limit is 20,000",
        ),
    ],
)
def test_a_row_that_makes_no_sense_is_named(changes, error):
    with pytest.raises(InvalidPlan, match=error):
        WORKS.with_shop(**changes)


def test_a_program_may_change_the_problem_and_the_orders_stay(tmp_path):
    def saved(problem):
        write_plan(Plan(problem, PLACED.schedule[:1], "Works"), tmp_path / "plan.nrplan")
        return read_plan(tmp_path / "plan.nrplan")

    problem = WORKS.problem
    assert saved(problem).shop == WORKS.shop
    longer = replace(problem, jobs=(replace(problem.jobs[0], duration=7), *problem.jobs[1:]))
    assert saved(longer).problem == longer
    assert saved(longer).shop.orders[0].typed["Saw"]["duration"] == 35
    fewer = replace(problem, jobs=problem.jobs[:-1])
    assert sorted(saved(fewer).problem.jobs, key=str) == sorted(fewer.jobs, key=str)
    assert saved(fewer).shop.orders == WORKS.shop.orders[:1]


def test_what_is_worked_out_again_after_an_edit_is_what_all_would_give():
    rng = Random(0)
    plan = PLACED
    edits = (
        lambda job: order_edits.change_orders(
            plan, {rng.choice(plan.shop.orders).id: {"quantity": rng.randint(30, 90)}}
        ),
        lambda job: order_edits.split_order(plan, rng.choice(plan.shop.orders).id, 5),
        lambda job: order_edits.add_orders(plan, 1),
        lambda job: report_pieces(
            plan, {job: rng.choice([None, 3, plan.expansion.origins[job].work.pieces])}
        ),
        lambda job: job_edits.link(plan, [plan.problem.jobs[job].id, plan.problem.jobs[-1].id]),
        lambda job: job_edits.change_jobs(plan, {job: {"weight": rng.randint(1, 3)}}),
        lambda job: job_edits.add_jobs(plan, 1),
        lambda job: machine_edits.change_machines(plan, {1: {"efficiency": rng.choice([90, 100])}}),
        lambda job: product_edits.change_operations(plan, {(0, 1): {"wait": rng.randint(0, 99)}}),
        lambda job: roll_forward(plan, 3).plan,
    )
    made = 0
    for _ in range(300):
        try:
            (new := rng.choice(edits)(rng.randrange(len(plan.problem.jobs)))).validate()
        except InvalidPlan:
            continue
        plan, made = new, made + 1
        assert plan.problem == expand(plan.shop)
    assert made > 200


def test_extra_hours_open_one_day_for_one_machine():
    saturday = (date(2027, 3, 6), (6 * 60, 12 * 60))
    clock = Clock(START, 60, OFFICE_WEEK, machines=(("Saw", Hours(extra=(saturday,))),))
    assert [clock.begins(step) for step in (40, 46, 86)] == [
        datetime(2027, 3, 6, 6),
        datetime(2027, 3, 8, 8),
        datetime(2027, 3, 15, 8),
    ]
    assert (clock.breaks_of("Saw").tolist(), clock.breaks_of("Bench").tolist()) == ([], [[40, 46]])


def test_working_time_with_extra_hours_agrees_with_counting_each_quarter():
    for seed in range(40):
        rng = Random(seed)
        usual = random_clock(rng)
        days = [date.fromordinal(usual.origin.toordinal() + rng.randint(0, 9)) for _ in range(3)]
        extra = tuple(sorted((day, (15 * rng.randrange(96), 15 * rng.randrange(96))) for day in days))
        working = replace(usual, extra=extra).working
        spans = [(seconds(day) + 60 * a, seconds(day) + 60 * b + 86_400 * (b <= a)) for day, (a, b) in extra]
        for moment in range(seconds(usual.origin.date()), seconds(usual.origin.date()) + 12 * 86_400, 900):
            is_open = usual.working.until(moment + 1) > usual.working.until(moment) or any(
                a <= moment < b for a, b in spans
            )
            assert working.until(moment + 1) - working.until(moment) == is_open, seed
            assert not is_open or working.resumes(working.until(moment)) == moment, seed


def test_a_copy_of_an_order_that_has_begun_is_its_whole_route():
    progress = {"Saw": Progress(is_finished=True), "Turn": Progress(60, runs=(Run("Lathe 1", 0, True),))}
    begun = order_edits.change_orders(WORKS, {"A": {"progress": progress}})
    plan = with_copy(begun, [at(begun, "A/Turn"), at(begun, "A/Pack")])
    assert (task(plan, "Enquiry 1/Saw").duration, task(plan, "Enquiry 1/Saw").uses) == (95, {"Steel": 40})
    assert task(plan, "Enquiry 1/Turn").durations["Lathe 1"] == 220


def test_the_rest_of_an_order_in_an_old_plan_does_not_pass_for_a_copy_of_it():
    plan = read_plan(Path(__file__).parents[1] / "faults" / "breakdown-on-running-job.nrplan")
    with pytest.raises(InvalidPlan, match="WO-4109 has begun, and this plan holds only what is left"):
        with_copy(plan, [at(plan, "WO-4109/20"), at(plan, "WO-4109/30")])


@pytest.mark.parametrize("step", [5, 19, 30])
def test_what_is_still_needed_is_taken_once_however_far_the_plan_rolls(step):
    order = Order("A", "Shaft", 80, bill=None, components=(Component("Steel", 40, 80, basis=Basis.OPEN),))
    problem = roll_forward(PLACED.with_shop(orders=(order,)), step).plan.problem
    assert (problem.materials[0].initial, [job.uses for job in problem.jobs if job.uses]) == (460, [])
