"""The shapes that planners' tables have, and the doubts that must not be settled in silence."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from nrgui.core.document.rolling import roll_forward
from nrgui.spreadsheets.importing.summary import totals
from nrgui.spreadsheets.progress import Cancelled, watched_by
from solvers import Entry
from tests.spreadsheets.conftest import as_given, asked, faults

JOB = "Order,Duration (h)|A,2"


def jobs(outcome, field):
    assert (faults(outcome), asked(outcome)) == ([], [])
    plan = outcome.plan
    return {job.id: as_given(plan, job).get(field, getattr(job, field)) for job in plan.problem.jobs}


@pytest.mark.parametrize(
    ("tables", "minutes"),
    [
        ({"a": "Order,Qty,Cycle time (s)|A,500,7.2"}, 60),
        ({"a": "Order,Qty,Hours per 100|A,500,2"}, 600),
        ({"a": "Order,Qty,Speed (pcs/min),Setup (h)|A,500,4,0.5"}, 155),
        ({"a": "Order,Qty,Units/h|A,1000,3000"}, 20),
        (
            {"a": "Order,Qty,Base quantity,Machine time (h)|A,500,100,2", "answers": {"run-time": "piece"}},
            600,
        ),
        ({"a": "Order,Setup (min),Total time (min)|A,30,90"}, 90),
        ({"a": "Order,Duration (h),% complete|A,10,40%"}, 360),
        ({"a": "Order,Qty,Remaining qty,Duration (h)|A,100,25,8"}, 120),
        ({"a": "Order,Machine,Start,End|A,Saw,2027-01-11 08:00,2027-01-11 10:30"}, 150),
        ({"a": "Order,Qty|A,90", "default_time": "60/h"}, 90),
        ({"a": "Order,Qty|A,90", "default_time": "2 min/pc"}, 180),
        ({"a": "Order,Due,Duration|A,2027-01-12,", "default_time": "1:30"}, 90),
        ({"a": "Order,Duration|A,1 02:30:00"}, 1590),
        ({"a": "Order,Duration|A,P1DT2H"}, 1560),
    ],
)
def test_the_ways_to_say_how_long(imported, tables, minutes):
    assert jobs(imported(**tables), "duration") == {"A": minutes}


@pytest.mark.parametrize(
    ("tables", "question"),
    [
        ({"a": "Order,Qty,Run time (min)|A,500,2"}, "run-time"),
        ({"a": "Order,Qty,Duration (min)|A,500,2"}, "run-time"),
        ({"a": "Order,Machine,Hours|A,Saw,1|A,Weld,2"}, "several-machines"),
        (
            {"a": "Order,Item,Qty|A,door,1", "b": "Item,Machine,Pcs/h|door,Saw,5|door,Oven,9"},
            "several-machines",
        ),
        ({"a": "Order,Hours,Due date,Promised date|A,1,2027-01-12,2027-01-14"}, 'What is "Promised date"?'),
        ({"a": "Order,Hours,Wunschdatum|A,1,2027-01-12"}, 'What is "Wunschdatum"?'),
        ({"a": "Order,Hours,Qty,Good pcs booked|A,1,10,4"}, 'What is "Good pcs booked"?'),
        ({"a": "Order,Hours,Phase|A,1,Open|B,1,Cancelled"}, 'What is "Phase"?'),
        ({"a": "Order,Hours,Follows|A,1,|B,1,A"}, 'What is "Follows"?'),
        ({"a": "Order,Hours,Status|A,1,Z7"}, 'Do rows with the status "Z7" count?'),
        ({"a": JOB, "stock": "Item,On hand,Reserved|steel,5,4"}, 'What is "Reserved"?'),
        ({"demand": "Item,Qty,Due date|door,5,2027-01-12"}, "What does this table hold?"),
        ({"a": "Order,Item,Qty,Due date|A,door,5,2027-01-12"}, "What does this table hold?"),
        (
            {
                "a": "Order,Item,Qty,Hours|A,door,1,1",
                "b": "Parent,Version,Component,Qty|door,1,tin,1|door,2,tin,2",
            },
            'Does "2" count as well?',
        ),
    ],
)
def test_a_doubt_stops_the_import(imported, tables, question):
    outcome = imported(**tables)
    assert (outcome.plan, asked(outcome)) == (None, [question])


def test_operations_with_no_time_get_none_in_silence(imported):
    assert '"Duration"' in faults(imported(a="Order,Op,Machine|A,10,Saw|A,20,Mill"))[0]


def test_an_empty_run_time_and_a_table_with_no_rows_are_errors(imported):
    assert "missing" in faults(imported(a="Order,Qty,Setup (h),Run (h/pc)|A,5,1,|B,5,1,2"))[0]
    assert "no rows" in faults(imported(a="Order,Hours"))[0]


def test_a_column_that_cannot_matter_is_kept_without_a_question(imported):
    outcome = imported(
        a="Order,Hours,Customer,Order date,Unit price,Scrap qty,Notes|A,1,=Acme,2027-01-02,9.5,0,",
        deliveries="Item,ETA,Qty,Supplier,PO|steel,2027-01-12,5,Mill,004471",
    )
    own = {"Customer": "=Acme", "Order date": "2027-01-02", "Unit price": "9.5", "Scrap qty": "0"}
    assert jobs(outcome, "info") == {"A": own}
    assert outcome.plan.problem.materials[0].supplies[0].info == {"Supplier": "Mill", "PO": "004471"}


def test_an_order_has_its_dates_at_the_ends_of_its_route(imported):
    outcome = imported(
        orders="Order,Release,Due date,Weight|A,2027-01-12,2027-01-20,3",
        operations="Order,Op,Machine,Hours,Wait (d)|A,10,Saw,1,1|A,20,Mill,1,|A,100,Pack,1,",
    )
    assert list(jobs(outcome, "after").values()) == [{}, {"A/10": 1440}, {"A/20": 0}]
    assert list(jobs(outcome, "release").values()) == [date(2027, 1, 12), None, None]
    assert list(jobs(outcome, "due").values()) == [None, None, date(2027, 1, 20)]
    later = imported(outcome.plan, orders="Order,Due date|A,2027-01-25")
    assert jobs(later, "due")["A/100"] == date(2027, 1, 25)
    assert jobs(later, "weight") == {"A/10": 1, "A/20": 1, "A/100": 3}
    assert jobs(imported(outcome.plan, orders="Order,Status|A,Done"), "due") == {}


def test_a_routing_may_offer_machines_of_different_speeds(imported):
    outcome = imported(
        a="Order,Product,Qty|A,door,10",
        b="Product,Op,Machine,Run (min/pc)|door,10,Saw,3|door,10,Laser,1|door,20,Pack,2|sill,10,Oven,1",
    )
    assert jobs(outcome, "durations") == {"A/10": {"Saw": 30, "Laser": 10}, "A/20": {}}
    assert outcome.plan.problem.machines == ("Saw", "Laser", "Pack", "Oven")
    assert [product.id for product in outcome.plan.shop.products] == ["door", "sill"]


def test_predecessors_by_row_number_with_lags_and_past_a_finished_job(imported):
    table = "ID,Task name,Hours,Predecessors,Status|1,Cut,1,,Done|2,Bend,1,,Open|3,Weld,1,{},Open"
    assert jobs(imported(a=table.format("Cut;2FS+2h")), "after")["Weld"] == {"Bend": 120}
    assert "overlap" in faults(imported(a=table.format("2SS")))[0]


def test_the_lines_of_an_order_are_jobs_of_their_own(imported):
    outcome = imported(a="Order,Line no,Hours|7,10,1|7,20,2", b="Order,Order line,Component,Qty|7,20,tin,3")
    assert jobs(outcome, "uses") == {"7/10": {}, "7/20": {"tin": 3}}


def test_only_the_open_part_of_a_bill_counts(imported):
    outcome = imported(
        a="Order,Product,Qty,Qty done,Hours|A,door,10,4,5|B,door,3,3,1",
        b="Product,Component,Qty per,Scrap %|door,tin,2,10",
    )
    assert jobs(outcome, "uses") == {"A": {"tin": Decimal("13.2")}}


def test_blocked_stock_is_not_there_and_a_lead_time_is(imported):
    stock = "Item,On hand,Blocked,Status,Lead time (weeks)|tin,10,4,OK,2|tin,7,0,QC,|oil,5,0,Blocked,"
    materials = imported(a=JOB, stock=stock).plan.problem.materials
    assert [(each.id, each.initial, each.lead_time) for each in materials] == [
        ("tin", 6, 14 * 24),
        ("oil", 0, None),
    ]


def test_a_confirmed_date_goes_before_the_one_asked_for(imported):
    table = "Item,Qty,Due date,Confirmed date|tin,1,2027-01-12,2027-01-14|tin,2,2027-01-12,"
    assert [each.time for each in imported(deliveries=table).plan.problem.materials[0].supplies] == [72, 24]


def test_changeovers_as_a_list_by_machine_and_by_any_column_with_those_names(imported):
    outcome = imported(
        a="Order,Hours,Colour,Machine|A,1,RED,Booth|B,1,white,Booth|C,1,,Saw",
        b="Machine,From,To,Changeover (min)|Booth,Red,White,120|Booth,White,Red,60",
    )
    assert jobs(outcome, "family") == {"A": "Red", "B": "White", "C": ""}
    (table,) = outcome.plan.problem.changeovers
    assert (table.machines, table.times) == (("Booth",), {"Red": {"White": 2}, "White": {"Red": 1}})
    assert "no job has any of its families" in faults(imported(a=JOB, b="(min),x,y|x,0,5|y,5,0"))[0]


def test_tools_and_people_that_no_table_counts(imported):
    outcome = imported(a="Order,Hours,Machine,Mould,Operators|A,1,P1,M-7,2|B,1,P2,M-7,1.5")
    assert jobs(outcome, "crews") == {name: {"M-7": 1, "Operators": 2} for name in "AB"}
    assert [(crew.id, crew.size) for crew in outcome.plan.problem.crews] == [("M-7", 1), ("Operators", 4)]
    assert len(outcome.report.warnings) == 1


def test_a_work_centre_stands_for_its_machines_everywhere(imported):
    outcome = imported(
        a="Order,Hours,Work centre|A,1,Turning",
        machines="Machine,Work centre|L1,Turning|L2,Turning",
        shifts="Machine,Days,From,To|Turning,Mon-Fri,6:00 AM,2:00 PM",
    )
    assert jobs(outcome, "machines") == {"A": ("L1", "L2")}
    assert [(name, hours.week[4]) for name, hours in outcome.plan.clock.machines] == [
        (name, ((360, 840),)) for name in ("L1", "L2")
    ]


def test_bad_rows_can_be_left_out_with_what_depends_on_them(imported):
    tables = {"a": "Order,Hours|A,1|B,soon", "b": "Order,Item,Qty|A,tin,1|B,tin,1|Z,tin,1"}
    outcome = imported(skips_bad_rows=True, **tables)
    assert jobs(outcome, "uses") == {"A": {"tin": 1}}
    assert "1 of 3 rows taken" in outcome.tallies[1] and "2 rows" in next(iter(outcome.report.warnings))
    assert "none of its rows" in faults(imported(skips_bad_rows=True, a="Order,Hours|B,soon"))[0]


def test_a_bill_of_which_no_row_applies_is_an_error(imported):
    outcome = imported(a="Order,Item,Qty,Hours|A,door,1,1", bill="Parent,Component,Qty per|sill,tin,1")
    assert "no order makes any of its products" in faults(outcome)[0]


def test_removing_most_jobs_and_bringing_back_a_finished_one_are_warnings(imported):
    table = "Order,Hours|A,1|B,1|C,1|D,1"
    plan = replace(imported(a=table).plan, schedule=(Entry("A", "M1", 0),))
    assert list(imported(plan, a="Order,Hours|A,1").report.warnings) == [
        "This removes 3 of the plan's 4 jobs."
    ]
    rolled = roll_forward(plan, 2).plan
    assert list(imported(rolled, start=None, a=table).report.warnings) == [
        "This brings back what you rolled off as finished: A."
    ]
    assert imported(rolled, start=None, answers={"finished": "skip"}, a=table).plan == rolled


def test_a_due_date_in_the_future_is_never_the_start(imported):
    soon, later = (date.today() + timedelta(days) for days in (60, 90))
    assert imported(start=None, a=f"Order,Hours,Due|A,1,{soon}").plan.clock.origin.date() < soon - timedelta(
        50
    )
    assert (
        imported(start=None, a=f"Order,Hours,Release,Due|A,1,{soon},{later}").plan.clock.origin.date() == soon
    )


def test_the_totals_are_those_of_the_tables(imported):
    plan = imported(
        a="Order,Hours,Machines,Due,Tin|A,3,Saw; Mill,2027-01-20,4|B,1,Saw,2027-01-13,1",
        stock="Item,On hand,Unit|Tin,2,kg",
        deliveries="Item,ETA,Qty|Tin,2027-01-12,10",
    ).plan
    assert totals.material_totals(plan).rows == [("Tin", "2 kg", "10 kg", "0 kg", "5 kg", "7 kg")]
    assert totals.machine_totals(plan).rows == [("Saw", "2 h 30 min"), ("Mill", "1 h 30 min")]
    assert totals.date_ranges(plan) == ["Due dates: Wed 13 Jan to Wed 20 Jan.", "Deliveries: Tue 12 Jan."]


def test_an_import_can_be_cancelled(imported):
    def cancel(activity):
        if activity.startswith("Merging"):
            raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        imported(a=JOB)


def test_each_row_may_have_its_own_unit_of_pace(imported):
    table = (
        "Order,Qty,Run time,Run method|A,60,20,Units/Hour|B,60,0.05,Hours/Unit|C,60,2,Min/Part|D,60,2,Hours"
    )
    assert jobs(imported(a=table), "duration") == {"A": 180, "B": 180, "C": 120, "D": 120}


def test_a_unit_of_pace_that_is_not_known_is_a_fault(imported):
    [fault] = faults(imported(a="Order,Qty,Run time,Run method|A,60,20,Units/Hour|B,60,2,Tonnes"))
    assert 'row 3, column "Run method": "Tonnes" is not a unit' in fault


@pytest.mark.parametrize("pace", ["Units/Hour", "Hours/Unit", "Hours"])
def test_a_unit_of_pace_that_the_heading_contradicts_is_a_fault(imported, pace):
    [fault] = faults(imported(a=f"Order,Qty,Run time (min/pc),Run method|A,60,2,Min/Part|B,60,20,{pace}"))
    assert f'row 3, column "Run method": "{pace}" does not agree with the heading' in fault


def test_a_column_of_time_units_is_used_in_french_too(imported):
    outcome = imported(a="No ordre;Durée;Unité temps|A;2,5;Heures|B;100;Minutes")
    assert jobs(outcome, "duration") == {"A": 150, "B": 100}


@pytest.mark.parametrize(
    ("tables", "heading"),
    [
        ({"a": "Order,Duration (h),Enhet|A,2,Hours|B,90,Minutter"}, "Enhet"),
        ({"a": "Order,Qty,Duration (h),Sats|A,5,2,h/pc|B,5,9,pcs/h"}, "Sats"),
        ({"a": JOB, "shifts": "Day,From,To,Efficiency %|Mon-Fri,06:00,14:00,80"}, "Efficiency %"),
        ({"a": JOB, "shifts": "Day,From,To,Break (min)|Mon-Fri,06:00,14:00,30"}, "Break (min)"),
    ],
)
def test_a_column_that_would_change_the_times_is_asked_about(imported, tables, heading):
    assert f'What is "{heading}"?' in asked(imported(**tables))


def test_a_row_that_is_off_shift_is_no_shift(imported):
    shifts = "Day,From,To,State|Mon-Fri,06:00,14:00,On Shift|Sat,06:00,14:00,Off Shift"
    week = imported(a=JOB, shifts=shifts).plan.clock.week
    assert [bool(day) for day in week] == [True] * 5 + [False] * 2


def test_a_line_of_a_bill_that_is_no_item_is_asked_about(imported):
    outcome = imported(a=JOB, bom="Order,Type,Component,Quantity|A,Item,Steel,2|A,Resource,Kettle,30")
    assert asked(outcome) == ['Do rows with the status "Resource" count?']
