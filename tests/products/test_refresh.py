"""A refresh takes what has changed in the tables, and loses nothing that the planner has typed."""

import shutil
from dataclasses import replace
from datetime import date, datetime

import pytest

from nrgui.core.document import changeover_edits, job_edits, machine_edits, material_edits, order_edits
from nrgui.core.document.enquiries import with_enquiry
from nrgui.core.document.rolling import roll_forward
from nrgui.core.document.rolling.review import Review
from nrgui.core.shop import Delivery, Stop
from nrgui.files import Plan, read_plan, write_plan
from nrgui.spreadsheets.importing.summary.change_list import change_list
from nrgui.ui.tables.job_sheet import change_jobs
from solvers import Entry
from tests.products.conftest import at, task
from tests.products.mornings import Tables

FIRST = {
    "orders": "Order,Product,Order qty,Due date|A,Gate,10,2027-03-02|B,Gate,20,2027-03-03|"
    "C,Gate,5,2027-03-04",
    "routings": "Product,Op,Machine,Setup (min),Run time (min/pc),Family|"
    "Gate,10,Saw,10,1,raw|Gate,20,Weld,20,4,black",
    "bill": "Product,Component,Qty per|Gate,Steel,2",
    "stock": "Item,On hand|Steel,100",
    "deliveries": "Item,Delivery date,Qty,PO|Steel,2027-03-03,50,P-1|Steel,2027-03-08,50,P-2",
    "downtime": "Machine,From,Until|Saw,2027-03-20 06:00,2027-03-20 10:00",
    "changeovers": "From,To,Changeover (min)|raw,black,30",
}


@pytest.fixture
def tables(tmp_path):
    return Tables(tmp_path, **FIRST)


@pytest.fixture
def plan(tables):
    return tables.refresh(Plan())


def edited(plan):
    plan = job_edits.link(plan, ["A/20", "B/10"])
    plan = change_jobs(plan, {at(plan, "B/20"): {"crews": {"welders": 1}, "after": {"B/10": 45}}})
    plan = changeover_edits.change_table(plan, 0, default=5)
    plan = machine_edits.add_time_off(plan, "downtime", [Stop("Weld", 100, 120)])
    plan = material_edits.add_supplies(plan, [(0, Delivery(date(2027, 3, 20), 7))])
    plan = order_edits.change_orders(plan, {"B": {"weight": 3}})
    return job_edits.add_jobs(with_enquiry(plan, "Gate", 7), 1)


def lines(old, new, tables):
    return {each.title: list(each.lines) for each in change_list(old, new, tables.outcome.clashes)}


def test_the_planners_edits_survive_saving_and_any_number_of_refreshes(tables, plan, tmp_path):
    write_plan(plan := edited(plan), tmp_path / "plan.nrplan")
    assert not (tmp_path / "plan.nrplan.recipe").exists()
    again = tables.refresh(tables.refresh(read_plan(tmp_path / "plan.nrplan")))
    assert again == plan and not lines(plan, again, tables)


def test_they_survive_changes_beside_them_too(tables, plan):
    plan = edited(plan)
    new = tables.refresh(
        plan,
        orders="Order,Product,Order qty,Due date|A,Gate,10,2027-03-02|B,Gate,40,2027-03-03|"
        "D,Gate,5,2027-03-09",
        deliveries="Item,Delivery date,Qty,PO|Steel,2027-03-10,50,P-1|Steel,2027-03-08,50,P-2",
        downtime="Machine,From,Until",
        changeovers="From,To,Changeover (min)|raw,black,40",
    )
    assert [order.id for order in new.shop.orders] == ["A", "B", "D", "Enquiry 1"]
    welding = task(new, "B/20")
    assert (welding.duration, welding.crews, welding.after, welding.weight) == (
        180,
        {"welders": 1},
        {"B/10": 45},
        3,
    )
    assert (new.shop.changeovers[0].default, new.shop.changeovers[0].times) == (5, {"raw": {"black": 40}})
    assert ([stop.machine for stop in new.shop.downtime], len(new.shop.jobs)) == (["Weld"], 1)
    assert sorted(each.quantity for each in new.shop.materials[0].supplies) == [7, 50, 50]
    found = lines(plan, new, tables)
    assert found["Deliveries that slipped"] == ["Steel: 50 on Wed 3 Mar → 50 on Wed 10 Mar"]
    assert found["New orders"] == ["D: 5 × Gate, due Tue 9 Mar"]
    assert found["Changed orders"] == ["B: quantity 20 → 40"]
    assert found["Orders that are gone"] == ["C: 5 × Gate, due Thu 4 Mar"]


def test_where_both_have_changed_the_tables_win_and_both_are_shown(tables, plan):
    plan = order_edits.change_orders(plan, {"A": {"quantity": 12, "due": date(2027, 3, 5)}})
    plan = job_edits.delete_jobs(plan, [at(plan, name) for name in ("B/10", "B/20", "C/10", "C/20")])
    new = tables.refresh(
        plan, orders=FIRST["orders"].replace("A,Gate,10", "A,Gate,15").replace("C,Gate,5", "C,Gate,6")
    )
    assert [(each.id, each.quantity, each.due.day) for each in new.shop.orders] == [("A", 15, 5), ("C", 6, 4)]
    assert lines(plan, new, tables)["Clashes with your edits"] == [
        "Order A, quantity: you had 12, and the tables now say 15, which holds",
        "Order C: you had removed it, but the tables have changed it, so it is back",
    ]


def test_a_delivery_that_the_planner_entered_counts_once_when_the_tables_list_it(tables, plan):
    new = tables.refresh(edited(plan), deliveries=f"{FIRST['deliveries']}|Steel,2027-03-22,7,P-3")
    assert [each.time.day for each in new.shop.materials[0].supplies if each.quantity == 7] == [22]


def test_a_machine_that_the_planner_renamed_comes_back_only_if_new_work_needs_it(tables, plan):
    plan = machine_edits.change_machines(plan, {0: {"id": "Band saw"}})
    assert tables.refresh(plan) == plan
    new = tables.refresh(plan, routings=f"{FIRST['routings']}|Rail,10,Saw,5,1,raw")
    assert set(new.problem.machines) == {"Band saw", "Weld", "Saw"}


def test_reported_progress_beats_assumed_progress_in_both_directions(tables, plan):
    heading = "Order,Product,Order qty,Due date,Current op,Qty done at op"
    plan = replace(plan, schedule=(Entry("B/10", "Saw", 0), Entry("B/20", "Weld", 6)))
    rolled = roll_forward(plan, 14).plan
    assert (task(rolled, "B/20").progress.done, rolled.shop.materials[0].initial) == (5, 60)
    ahead = tables.refresh(
        rolled, orders=f"{heading}|B,Gate,20,2027-03-03,20,15", stock="Item,On hand|Steel,60"
    )
    assert (task(ahead, "B/20").duration, ahead.schedule[0].pinned) == (20, True)
    behind = tables.refresh(rolled, orders=f"{heading}|B,Gate,20,2027-03-03,10,", stock=FIRST["stock"])
    assert [(job.id, job.duration, job.uses) for job in behind.problem.jobs] == [
        ("B/10", 6, {"Steel": 40}),
        ("B/20", 20, {}),
    ]
    assert behind.shop.materials[0].initial == 100


def test_a_roll_does_not_finish_what_newer_tables_still_list(tmp_path):
    tables = Tables(tmp_path, orders="Order,Duration (h)|A,1|B,1")
    plan = replace(tables.refresh(Plan()), schedule=(Entry("A", "M1", 0), Entry("B", "M1", 12)))
    plan = replace(plan, import_settings=replace(plan.import_settings, exported=datetime(2027, 3, 1, 9)))
    assert len(Review(plan, 120).rolled().plan.problem.jobs) == 2


def test_a_copied_folder_never_reads_the_old_folders_table_in_silence(
    tables, plan, tmp_path, tmp_path_factory
):
    write_plan(plan, tmp_path / "plan.nrplan")
    copy = shutil.copytree(tmp_path, tmp_path_factory.mktemp("copy"), dirs_exist_ok=True)
    (copy / "stock.csv").unlink()
    assert {file.parent for file in read_plan(copy / "plan.nrplan").import_settings.files} == {copy}
    for table in copy.glob("*.csv"):
        table.unlink()
    notices = []
    read_plan(copy / "plan.nrplan", notices.append)
    assert "did not come along" in notices[0]


def test_a_routing_has_times_for_a_piece_or_fixed_ones_and_rates_stay_exact(tmp_path):
    routings = "Product,Op,Machine,Units per hour,Fixed time (h)|Gate,10,Saw,7,|Gate,20,Oven,,6"
    plan = Tables(tmp_path, orders="Order,Product,Order qty|A,Gate,7000", routings=routings).refresh(Plan())
    assert [task(plan, name).duration for name in ("A/10", "A/20")] == [60_000, 360]
