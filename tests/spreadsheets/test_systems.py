"""Exports in the layouts of ERP systems, and the way back to them."""

import csv
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path
from random import Random

import pytest

from nrgui.core.document import order_edits
from nrgui.core.document.rolling import roll_forward
from nrgui.files import read_plan, write_plan
from nrgui.spreadsheets.exporting.way_back import takers_of
from nrgui.spreadsheets.formats import read_all
from solvers import solve
from tests.cli.conftest import run
from tests.spreadsheets.conftest import asked, faults, import_files
from tests.spreadsheets.truth import case_of, differences

__all__ = ["run"]

SHEETS = Path(__file__).parents[1] / "sheets"
SYSTEMS = SHEETS / "systems"
CASES = [
    each for group in ("systems", "strangers") for each in sorted((SHEETS / group).iterdir()) if each.is_dir()
]
NAMES = {"odoo": "Odoo", "erpnext": "ERPNext", "bc": "Business Central", "frepple": "frePPLe", "sap": "SAP"}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.nrplan"


@pytest.fixture
def planned(run, path):
    def planned(folder):
        assert run("import", *case_of(folder)[0], "--output", path, "--start", "2027-01-11T06:00")[0] == 0
        plan = read_plan(path)
        write_plan(plan := replace(plan, schedule=solve(plan.problem, method="cp").schedule), path)
        return plan

    return planned


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_a_case_is_right_or_asks_and_is_read_the_same_way_again(run, path, folder):
    files, right = case_of(folder)
    command = "import", *files, "--output", path, "--start", "2027-01-11T06:00"
    if answers := right.get("answers", []):
        status, _, _ = run(*command, "--preview")
        assert status == 2 or folder.name == "field-name-machine"  # whose one machine has no name until then
    status, out, err = run(*command, *answers)
    assert status == 0, err
    assert differences(plan := read_plan(path), right) == {}
    if folder.parent == SYSTEMS:
        assert f"an export from {NAMES[folder.name.split('-')[0].removesuffix('17')]}." in out
    assert run("import", "--again", path)[0] == 0
    assert read_plan(path) == plan


def test_a_systems_own_schedule_is_no_release():
    for name in ("bc-routing-page", "odoo17-default-lists", "erpnext-job-card", "frepple-default"):
        plan = import_files(case_of(SYSTEMS / name)[0]).plan
        assert {each.left.release for each in plan.expansion.origins} == {None}, name


def test_a_workstation_keeps_its_working_hours():
    clock = import_files(case_of(SYSTEMS / "erpnext-working-hours")[0]).plan.clock
    mondays = {name: hours.week[0] for name, hours in clock.machines}
    assert mondays == {"Bay": ((480, 720), (780, 1020)), "Booth 1": ((360, 840),), "Booth 2": ((360, 840),)}


def test_a_grouped_list_that_hides_the_order_of_the_work_is_refused(imported):
    rows = "Line (1)|Pack,Line,MO1,5,Waiting for another WO|Mill (1)|Mill,Mill,MO1,5,Waiting for another WO"
    outcome = imported(a=f"Work Order,Work Center,Manufacturing Order,Expected Duration,Status|{rows}")
    assert "export it with no grouping" in faults(outcome)[0]


def test_a_stock_and_requirements_list_gives_only_stock_and_firm_purchases(imported):
    outcome = imported(
        list="Material,Planned dates,MRP element,Rec./reqd qty,Available qty|Steel,2027-01-11,Stock,20,20|"
        "Steel,2027-01-12,OrdRes,50-,30-|Steel,2027-01-13,POitem,40,10",
        orders="Order,Duration (h),Steel|A,2,50",
    )
    (steel,) = outcome.plan.problem.materials
    assert (steel.initial, [(each.time, each.quantity) for each in steel.supplies]) == (20, [(48, 40)])


def test_a_heading_may_name_its_table_first(imported):
    outcome = imported(a="JobHead_JobNum,JobOper_OprSeq,JobOper_EstProdHours|7,10,2|7,20,3")
    assert (asked(outcome), [job.duration for job in outcome.plan.problem.jobs]) == ([], [2, 3])


def test_components_that_odoo_has_not_deducted_are_charged_once_after_a_roll(run, path, planned, tmp_path):
    folder = shutil.copytree(SYSTEMS / "odoo17-demand", tmp_path / "tables")
    plan = planned(folder)
    drilled = max(entry.start for entry in plan.schedule if "Drilling" in entry.job) + 2
    write_plan(roll_forward(plan, drilled).plan, path)
    (work,) = folder.glob("Work Order*")
    work.write_text(work.read_text().replace('"0.0","Ready"', '"0.0","Finished"'))
    assert run("import", "--again", path)[0] == 0
    problem = read_plan(path).problem
    tops = next(each for each in problem.materials if "TOP" in each.id)
    assert tops.initial - sum(job.uses.get(tops.id, 0) for job in problem.jobs) == 10 - 6


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def test_dates_go_back_to_odoo_with_its_ids(run, path, planned, tmp_path):
    plan = planned(SYSTEMS / "odoo17-import-compatible")
    assert [each.name for each in takers_of(plan)] == ["Odoo"]
    assert run("export", path, out := tmp_path / "out.csv", "--for", "odoo")[0] == 0
    assert rows_of(out) == [
        ["id", "date_start", "date_finished", "duration_expected", "workcenter_id"],
        [
            "__export__.mrp_workorder_1_ab12cd34",
            "2027-01-11 06:00:00",
            "2027-01-11 08:00:00",
            "120",
            "Drill 1",
        ],
        [
            "__export__.mrp_workorder_2_ef56ab78",
            "2027-01-11 08:00:00",
            "2027-01-11 12:00:00",
            "240",
            "Line 1",
        ],
    ]


def test_without_ids_nothing_is_written_for_odoo(run, path, planned, tmp_path):
    planned(SYSTEMS / "odoo17-demand")
    status, _, err = run("export", path, out := tmp_path / "out.csv", "--for", "odoo")
    assert (status, "I want to update data" in err, out.exists()) == (2, True, False)


def test_dates_go_back_to_erpnext_for_its_own_orders(run, path, planned, tmp_path):
    plan = order_edits.duplicate_orders(
        planned(SYSTEMS / "erpnext-multi-level"), ["MFG-WO-2027-00001"], "Ours"
    )
    plan = order_edits.change_orders(plan, {"Ours": {"release": date(2027, 2, 1)}})
    write_plan(replace(plan, schedule=solve(plan.problem, plan.schedule, method="rule").schedule), path)
    assert run("export", path, out := tmp_path / "out.csv", "--for", "erpnext")[0] == 0
    assert rows_of(out) == [
        ["ID", "Planned Start Date", "Planned End Date"],
        ["MFG-WO-2027-00001", "2027-01-11 06:00:00", "2027-01-11 16:00:00"],
    ]


def test_the_plain_export_says_what_each_job_makes(run, path, planned, tmp_path):
    planned(SYSTEMS / "erpnext-multi-level")
    assert run("export", path, out := tmp_path / "out.csv", "--decimal", "point")[0] == 0
    assert rows_of(out)[1][-4:] == ["MFG-WO-2027-00001", "Cut", "GATE", "10"]


@pytest.mark.parametrize("seed", range(60))
def test_an_export_that_lacks_files_columns_or_cells_gets_a_plan_or_a_reason(tmp_path, seed):
    rng = Random(seed)
    files = [each for each in case_of(rng.choice(CASES))[0] if each.suffix == ".csv"]
    for grid in read_all(rng.sample(files, rng.randint(min(1, len(files)), len(files))))[0]:
        width = max(len(row.cells) for row in grid.rows)
        columns = rng.sample(range(width), max(1, width - rng.randint(0, 2)))
        rows = grid.rows[: rng.choice([1, 3, 99, 99])]
        with (tmp_path / grid.file).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(
                [row.cell(at) * (rng.random() > 0.03) for at in columns] for row in rows
            )
    outcome = import_files(sorted(tmp_path.iterdir()))
    assert (outcome.plan is None) == bool(faults(outcome) or outcome.open_questions or pressing(outcome))


def pressing(outcome):
    return [each for each in outcome.table_questions if not each.is_optional]


def test_an_order_takes_the_bill_that_it_names_in_its_own_unit(imported):
    plan = imported(
        orders="Reference,Product,Quantity To Produce,Product Unit of Measure,Bill of Material|"
        "MO1,Stool,2,Dozens,V2: Stool|MO2,Stool,1,Units,V1: Stool",
        bills="Product,Reference,Quantity,BoM Lines/Component,BoM Lines/Quantity,Operations/Operation,"
        "Operations/Work Center,Operations/Duration|Stool,V1,1,Leg,3,Drill,Drill,5|"
        "Stool,V2,1,Leg,4,Weld,Bay,30",
    ).plan
    tasks = [each.left for each in plan.expansion.origins]
    assert [(each.machines, each.duration, each.uses) for each in tasks] == [
        (("Bay",), 720, {"Leg": 96}),
        (("Drill",), 5, {"Leg": 3}),
    ]


def test_a_warehouse_for_scrap_holds_no_stock(imported):
    bins = "Item Code,Warehouse,Actual Qty|Steel,Stores - X,25|Steel,Scrap - X,500"
    assert imported(a="Order,Hours|A,1", bin=bins).plan.problem.materials[0].initial == 25


def test_dates_go_neither_to_another_system_nor_for_what_has_begun(run, path, planned, tmp_path):
    plan = planned(SYSTEMS / "erpnext-multi-level")
    assert "came from ERPNext" in run("export", path, tmp_path / "out.csv", "--for", "odoo")[2]
    write_plan(roll_forward(plan, 2).plan, path)
    assert "yet to begin" in run("export", path, tmp_path / "out.csv", "--for", "erpnext")[2]


def test_a_normal_order_has_a_weight_too_under_its_technical_priority(imported):
    plan = imported(
        orders="Reference,Product,Quantity To Produce,Priority|MO1,Stool,2,0|MO2,Stool,1,1",
        default_time="1 h",
    ).plan
    assert [order.weight for order in plan.shop.orders] == [2, 4]


def test_capitals_in_brackets_or_in_a_name_make_no_system(imported):
    outcome = imported(a="ORDER,PRODUCT,QTY (PIECE),HOURS,STATUS|A,DLT,5,2,OPEN")
    assert [table.dialect.system for table in outcome.tables] == [""]
