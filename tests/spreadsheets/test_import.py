from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from nrgui.core.assets import RESOURCES
from nrgui.core.document.rolling import roll_forward
from nrgui.spreadsheets.importing.summary.changes import changes
from solvers import Entry, solve
from tests.spreadsheets.conftest import as_given, asked, faults, import_files

JOBS = "Order,Duration (h)|A,2|B,3"


def jobs_of(outcome, field):
    assert not faults(outcome)
    return [getattr(job, field) for job in outcome.plan.problem.jobs]


@pytest.mark.parametrize(
    "table",
    [
        "Job,processing_time_min,Deadline|A,120,2027-01-12",
        "DUE DATE;Customer;Run time [hrs];Work Order No.|12 Jan 2027;Acme;2,0;A",
        "Export of 2027-01-10||orderId\tdurationHours\tdueDate|| A \t 2 "
        "\t46399|orderId\tdurationHours\tdueDate|Total\t2",
        "Order,Duration,Due|,[min],|A,120,2027-01-12",
        "Order,Duration,Due|,h,-|A,2,2027-01-12",
        "sep=;|Auftrag;Dauer;Liefertermin|A;2:00;20270112",
    ],
)
def test_the_names_and_forms_that_people_use(imported, table):
    plan = imported(anything=table).plan
    (job,) = plan.problem.jobs
    assert (job.id, as_given(plan, job)) == (
        "A",
        {"duration": 120, "durations": {}, "after": {}, "release": None, "due": date(2027, 1, 12)},
    )


@pytest.mark.parametrize(
    "tables",
    [
        {
            "a": JOBS,
            "b": "Order,Item,Qty|A,steel,1.5|B,steel,1|B,Steel,1",
            "yields": "Order,Item,Qty|B,frame,1",
        },
        {"a": JOBS, "b": "Job,Material,Uses,Yields|A,steel,1.5,|B,steel,2,|B,frame,,1"},
        {"a": JOBS, "b": "Order,steel (kg),Yields frame|A,1.5,|B,2,1"},
        {"a": "Order,Hours,Steel,Yields: frame|A,2,1.5,0|B,3,2,1"},
        {"a": "Job,Duration (h),Uses,Yields|A,2,steel: 1.5,|B,3,steel: 2,frame: 1"},
        {
            "a": "Job,Duration (h),Material,Qty|A,2,steel,1.5|B,3,steel,2|B,3,frame,-1",
            "answers": {"negative": "yield"},
        },
        {"a": JOBS, "b": "Order,Item,Qty|A,steel,-1.5|B,steel,-2|B,frame,1", "answers": {"negative": "use"}},
    ],
)
def test_uses_and_yields_as_rows_columns_or_lists(imported, tables):
    outcome = imported(stock="Material,On hand|steel,9", **tables)
    assert jobs_of(outcome, "uses") == [{"steel": Decimal("1.5")}, {"steel": 2}]
    assert jobs_of(outcome, "yields") == [{}, {"frame": 1}]


def test_purchase_orders_are_deliveries_and_stock_may_expire(imported):
    plan = imported(
        a=JOBS,
        b="Order,Item,Qty,ETA,Supplier|PO-1,resin,5,2027-01-12,Acme",
        c="SKU,Qty on hand,UoM,Best before|resin,2,l,2027-01-11|resin,1,l,",
    ).plan
    (resin,) = plan.problem.materials
    assert (resin.initial, resin.unit) == (1, "l")
    assert [(each.time, each.quantity, each.expires) for each in resin.supplies] == [
        (0, 2, 23),
        (24, 5, None),
    ]


def test_what_stays_ambiguous_is_asked_all_at_once(imported):
    tables = {
        "jobs": "Order;Duration;Due;Priority|A;2;01/02/2027;1|B;3;02/02/2027;3",
        "bom": "Order;Item;Qty|A;steel;1.250|B;steel;-1",
    }
    assert sorted(asked(imported(**tables))) == ["dates", "decimal", "durations", "negative", "priority"]
    answers = {
        "dates": "dmy",
        "decimal": "comma",
        "durations": "hours",
        "negative": "yield",
        "priority": "lowest",
    }
    outcome = imported(answers=answers, **tables)
    first = outcome.plan.problem.jobs[0]
    assert (first.duration, first.due, first.uses, jobs_of(outcome, "weight")) == (
        2,
        22 * 24,
        {"steel": 1250},
        [3, 1],
    )
    assert jobs_of(imported(answers=answers | {"priority": "highest"}, **tables), "weight") == [1, 3]


def test_one_cell_settles_its_column_and_a_contradiction_is_an_error(imported):
    assert jobs_of(imported(a="Job;Hours;Weight|A;1;1.250|B;1;0,5"), "weight") == [1250, Decimal("0.5")]
    assert jobs_of(imported(a="Job;Hours;Due|A;1;01/02/2027|B;1;13/01/2027"), "due") == [22 * 24, 3 * 24]
    (fault,) = faults(imported(a="Job;Hours;Due|A;1;14/01/2027|B;1;13/01/2027|C;1;01/15/2027"))
    assert 'row 4, column "Due": "01/15/2027" has the month first, but the rest' in fault


def test_no_bad_value_becomes_a_default(imported):
    outcome = imported(
        jobs="Job,Hours,Due,Weight,Count|A,,,,|B,0,tbd,-1,2.5|,1,,,|C,1,7,,|D,1,,1,5,1",
        stock="Material,On hand,Unit|steel,lots,kg|resin,-1,",
        bom="Job,Material,Qty (l)|A,steel,1|A,resin,|B,resinn,1",
        deliveries="Material,Date,Qty,Expiry|steel,2027-01-12,1,2027-01-11|steel,,1,",
    )
    places = [(f.table.grid.title, f.row, f.column) for f in outcome.report.faults]
    assert places == [
        *(("jobs", *cell) for cell in [(2, 1), (3, 1), (3, 2), (3, 3), (3, 4), (4, 0), (5, 2), (6, 5)]),
        *(("stock", row, 1) for row in (2, 3)),
        *(("bom", *cell) for cell in [(2, 2), (3, 2), (4, 1)]),
        *(("deliveries", *cell) for cell in [(2, 3), (3, 1)]),
    ]


def test_a_table_that_is_not_understood_is_no_other_kind(imported):
    assert '"Arrival"' in faults(imported(deliveries="Item,Qty,Wann|steel,1,2027-01-12"))[0]
    assert '"Duration"' in faults(imported(jobs="Order,Due,Effort|A,2027-01-12,3"))[0]
    assert asked(imported(other="Colour,Size|red,1")) == ["What does this table hold?"]


def test_the_limits_of_a_plan_hold_for_tables(imported):
    for rows in (20_001, 90_000):
        (fault,) = faults(imported(jobs="Job,Hours|" + "|".join(f"J{n},1" for n in range(rows))))
        assert "the limit is 20,000" in fault


def test_tables_without_dates_give_a_plan_in_steps(imported):
    plan = imported(
        start=None, step=None, jobs="Job,Duration,Release,Due,Machine|A,2,1,-3,Saw|B,3,,9,Saw; Mill"
    ).plan
    assert (plan.clock, plan.problem.machines) == (None, ("Saw", "Mill"))
    assert [(job.duration, job.release, job.due) for job in plan.problem.jobs] == [(2, 1, -3), (3, 0, 9)]


def test_the_start_and_step_fit_the_data_and_are_told(imported):
    outcome = imported(
        start=None, step=None, jobs="Job,Duration,Due|A,1:15,2021-01-12 14:00|B,2:00,2021-01-14"
    )
    assert (outcome.plan.clock.origin, outcome.plan.clock.step) == (datetime(2021, 1, 12), 15)
    assert "Tue 12 Jan 2021" in " ".join(outcome.report.readings) and "15 min" in " ".join(
        outcome.report.notes
    )


def test_a_plan_with_overdue_and_coming_orders_starts_today(imported):
    days = [date.today() + timedelta(days=n) for n in (-9, 9)]
    outcome = imported(start=None, jobs=f"Job,Hours,Due|A,1,{days[0]}|B,1,{days[1]}")
    assert days[0] < outcome.plan.clock.origin.date() < days[1]


def test_a_bill_by_the_piece_is_multiplied_or_asked_about(imported):
    orders = "Order,Item,Qty,Duration,Unit|A,door,100,120,MIN|B,sill,10,3,H"
    by_product = imported(a=orders, b="Parent,Component,Qty per|door,steel,0.5|sill,steel,2|roof,tin,1")
    assert jobs_of(by_product, "uses") == [{"steel": 50}, {"steel": 20}]
    assert jobs_of(by_product, "duration") == [2, 3]
    by_order = {"a": orders, "b": "Order,Component,Qty per|A,steel,0.5"}
    assert asked(imported(**by_order)) == ["bill"]
    assert jobs_of(imported(answers={"bill": "piece"}, **by_order), "uses") == [{"steel": 50}, {}]


def test_two_tables_in_one_file_are_both_read(imported):
    (steel,) = imported(
        a="Item,On hand|steel,5||Open orders|Item,Qty,ETA|steel,100,2027-01-20"
    ).plan.problem.materials
    assert (steel.initial, len(steel.supplies)) == (5, 1)


def test_a_databases_midnights_and_placeholders(imported):
    jobs = "Job,Hours,Release,Due|A,1,1900-01-01,2027-01-12 00:00:00|B,1,,9999-12-31"
    outcome = imported(jobs=jobs)
    assert jobs_of(outcome, "due") == [24, None] and "start of the day" in " ".join(outcome.report.readings)
    assert jobs_of(imported(jobs=jobs, answers={"midnight": "end"}), "due") == [48, None]
    assert "shortened" in faults(imported(jobs="Job,Hours|1.23457E+11,1"))[0]


def test_a_count_without_expiries_keeps_those_that_are_known(imported):
    plan = imported(stock="Item,On hand,Expiry|resin,6,2027-02-06").plan
    for counted, (keeping, expiring) in {7: (1, 6), 4: (0, 4)}.items():
        (resin,) = imported(plan, stock=f"Item,On hand|resin,{counted}").plan.problem.materials
        assert (resin.initial, [each.quantity for each in resin.supplies]) == (keeping, [expiring])


def test_tomorrows_export_updates_by_id_and_keeps_placements_pins_and_the_running_job(imported):
    today = imported(
        jobs="Job,Hours,Weight|done,2,1|run,6,1|next,2,5|dropped,1,1",
        bom="Job,Item,Qty|run,steel,4|next,steel,1",
        stock="Item,Stock|steel,5",
        deliveries="Item,ETA,Qty|steel,2027-01-12,9",
    ).plan
    schedule = (
        Entry("done", "M1", 0),
        Entry("run", "M1", 2),
        Entry("next", "M1", 9, pinned=True),
        Entry("dropped", "M1", 12),
    )
    rolled = roll_forward(replace(today, schedule=schedule), 4).plan
    tables = {
        "jobs": "Job,Hours|run,6|next,3|rush,1",
        "bom": "Job,Item,Qty|run,steel,4|next,steel,1",
        "stock": "Item,Stock|steel,2",
        "deliveries": "Item,ETA,Qty|steel,2027-01-13,9",
    }
    plan = imported(rolled, start=None, step=None, **tables).plan
    assert [(j.id, j.duration, j.weight, j.uses) for j in plan.problem.jobs] == [
        ("run", 4, 1, {}),
        ("next", 3, 5, {"steel": 1}),
        ("rush", 1, 1, {}),
    ]
    assert plan.schedule == (Entry("run", "M1", 0, pinned=True), Entry("next", "M1", 5, pinned=True))
    assert changes(rolled, plan) == [
        "1 job added: rush.",
        "1 job removed: dropped.",
        "1 job changed: next (duration 3 h).",
        "Opening stock: steel 1 → 2.",
        "1 delivery added: steel of Wed 13 Jan.",
        "1 delivery removed: steel of Tue 12 Jan.",
    ]
    assert imported(plan, start=None, step=None, **tables).plan == plan
    assert "dropped" in jobs_of(
        imported(rolled, start=None, step=None, removes_missing=False, **tables), "id"
    )


def test_the_templates_import_and_can_be_planned():
    simple, complete = (
        import_files([RESOURCES / "templates" / f"{name}.xlsx"]) for name in ("simple", "complete")
    )
    assert "column" not in " ".join(simple.report.notes) and solve(simple.plan.problem).status == "optimal"
    shop = complete.plan.shop
    assert ([order.quantity for order in shop.orders], [job.id for job in shop.jobs]) == (
        [12, 40, 20],
        ["Repair"],
    )
    assert (shop.products[0].routing[1].machines, shop.machines[2].efficiency) == (("Welding",), 80)
    assert shop.clock.extra and not complete.report.warnings
    assert solve(complete.plan.problem, method="rule").schedule
