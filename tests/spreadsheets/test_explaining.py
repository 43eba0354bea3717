"""What the planner says about a table is obeyed or refused, and what is left open is told."""

import re
from datetime import date
from pathlib import Path

import pytest

from nrgui.files import read_plan
from nrgui.spreadsheets import importing
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.systems import SYSTEMS
from nrgui.spreadsheets.spelling.lists import amounts_in
from nrgui.ui.printing.summary import summary
from solvers import check, solve
from tests.cli.conftest import run
from tests.spreadsheets.conftest import asked, faults

__all__ = ["run"]

SOURCE = Path(importing.__file__).parent
LOOMS = "Order,Machine,Hours|A,Loom 1,2|B,Loom 2,2"


@pytest.fixture
def command(run, tmp_path):
    def command(*options, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text.replace("|", "\n"))
        paths = (tmp_path / f"{name}.csv" for name in files)
        return run("import", *paths, "--output", tmp_path / "plan.nrplan", "--start", "2027-01-11", *options)

    return command


@pytest.mark.parametrize(
    ("tables", "option"),
    [
        ({"a": "Order,Hours,Gdzie|A,1,Loom 1", "machines": "Machine|Loom 1|Loom 2"}, "Gdzie=machines"),
        ({"a": "Order,Hours,Z czego|A,1,wax", "stock": "Item,On hand|wax,5"}, "Z czego=material"),
        ({"a": "Order,Hours,Klasa|A,1,High|B,1,low"}, "Klasa=priority"),
        ({"a": "Order,Hours,Recept|A,1,wax x3; wick x1", "stock": "Item,On hand|wax,5"}, "Recept=uses"),
        ({"a": "Order,Hours,Notes|A,1,cancelled today|B,1,"}, "Notes=cancelled today"),
        ({"a": "Order,Hours,Priority|A,1,hoch|B,1,low"}, "Priority=hoch=urgent"),
        ({"a": LOOMS, "shifts": "Machine,Days,From,To|Lom 1,Mon-Fri,06:00,14:00"}, "Machine=Lom 1=Loom 1"),
        ({"a": LOOMS, "b": "Surowiec,Stan|wax,5"}, "b.csv=stock"),
    ],
)
def test_a_question_offers_what_the_cells_suggest(imported, tables, option):
    outcome = imported(**tables)
    assert outcome.plan is None
    assert option in [answer.value for each in outcome.table_questions for answer in each.answers[:4]]


@pytest.mark.parametrize(
    "text", ['{"wax": 3, "wick": 1.5}', "wax=3, wick=1.5", "3x wax + 1.5x wick", "wax (3) | wick (1.5)"]
)
def test_the_ways_to_list_amounts(text):
    assert amounts_in(text) == [("wax", "3"), ("wick", "1.5")]


def test_a_table_of_products_is_joined_by_its_key(imported):
    plan = imported(
        orders="Order,Product,Qty,Duration (h)|A,Vase,10,2|B,bowl,5,3",
        articles="Item,Family,Machine,Glaze,Colour|vase,tall,Kiln 1,0.5,teal|Bowl,flat,Kiln 2,,plum",
        stock="Item,On hand|Glaze,9",
    ).plan
    assert [(job.family, job.machines, job.uses, job.info["Colour"]) for job in plan.problem.jobs] == [
        ("tall", ("Kiln 1",), {"Glaze": 5}, "teal"),
        ("flat", ("Kiln 2",), {}, "plum"),
    ]


def test_lists_in_two_cells_are_split_side_by_side(command, tmp_path):
    options = "--split", "Machine", "--split", "Minutes", "--several-machines", "each"
    assert command(*options, a="Order,Machine,Minutes,Uses|A,Saw > Mill,30;45,wax: 2")[0] == 0
    tasks = [each.left for each in read_plan(tmp_path / "plan.nrplan").expansion.origins]
    assert [(each.id, each.duration, each.uses) for each in tasks] == [
        ("A/Saw", 30, {"wax": 2}),
        ("A/Mill", 45, {}),
    ]


@pytest.mark.parametrize(("answer", "spokes"), [("parent", 72), ("top", 36)])
def test_the_lower_levels_of_an_indented_bill(imported, answer, spokes):
    tables = {
        "orders": "Order,Product,Qty,Total hours|A,Wheel,1,1",
        "bill": "Level,Item,Qty per|0,Bike,|.1,Wheel,2|..2,Spoke,72|.1,Cart,1|..2,Wheel,2|...3,Spoke,72",
    }
    assert asked(imported(**tables)) == ["levels"]
    assert imported(**tables, answers={"levels": answer}).plan.problem.jobs[0].uses == {"Spoke": spokes}


def test_a_crews_holiday_closes_that_crew(imported):
    clock = imported(
        a="Order,Hours,Crew|A,1,Fitters", crews="Crew,Size|Fitters,2", holidays="Date,Name|2027-01-12,Fitters"
    ).plan.clock
    assert (clock.closed, dict(clock.crews)["Fitters"].closed) == ((), (date(2027, 1, 12),))


def test_the_step_fits_changeovers_and_rounding_is_told(imported):
    tables = {
        "a": "Order,Family,Hours|A,teal,2|B,plum,2",
        "b": "From,To,Changeover (min)|teal,plum,3|plum,teal,40",
    }
    plan = imported(**tables, step=None).plan
    assert solve(plan.problem, method="cp").objective * plan.clock.step == 243
    assert (
        "Rounding up to steps of 1 h adds up to 57 min to a changeover." in imported(**tables).report.readings
    )


def test_a_rule_that_is_not_planned_stands_beside_every_verdict(command, run, tmp_path):
    table = "Order,Hours,Longest wait (h)|A,1,4"
    assert "Longest wait (h)=unplanned" in command(a=table)[2]
    assert command("--column", "Longest wait (h)=unplanned", a=table)[0] == 0
    plan = read_plan(path := tmp_path / "plan.nrplan")
    caveat = 'Not planned, so no verdict or proof covers it: "Longest wait (h)"'
    assert all(caveat in run(name, path)[1] for name in ("check", "solve", "report"))
    assert run("solve", path, "--json")[1][0]["not_planned"] == ["Longest wait (h)"]
    assert caveat in str(next(iter(summary(check(plan.problem, ())))).rows)
    assert run("import", "--again", path, "--column", "Longest wait (h)=keep")[0] == 0
    assert read_plan(path).shop.not_planned == ()


def test_an_answer_that_the_table_contradicts_is_refused(imported):
    outcome = imported(a="Order,Qty,Run (min/pc)|A,5,2", answers={"run-time": "order"})
    assert "it has times for one piece" in faults(outcome)[0]


def test_an_option_that_was_not_needed_is_named(command):
    assert "--durations days was not needed" in command("--durations", "days", a=LOOMS)[1]


def test_unused_columns_of_a_strange_table_are_named(command):
    status, _, err = command(
        "--column", "Zlecenie=job", "--column", "Czas (h)=duration", a="Zlecenie,Czas (h),Piec|A,1,P1"
    )
    assert (status, 'makes no use of "Piec"' in err) == (0, True)


def test_only_its_own_module_names_a_system_and_no_merge_reads_a_heading():
    for file in SOURCE.rglob("*.py"):
        text = file.read_text("utf-8")
        named = [each.name for each in SYSTEMS if each.name in text]
        assert len(named) <= (file.parent.name == "systems"), file
        assert "merge" not in file.parts or not re.search(r"\.heading|import Heading", text), file


def test_the_manual_lists_every_field():
    page = (SOURCE.parents[2] / "docs" / "fields.md").read_text("utf-8")
    fields = {each.name for kind in words.KINDS if not kind.is_strict for each in kind.fields}
    assert {name for name in fields if f"`{name}`" not in page} == set()


def minutes(path):
    return {each.left.id: each.left.duration for each in read_plan(path / "plan.nrplan").expansion.origins}


GRID = "--kind", "a.csv=grid", "--several-machines", "each"


@pytest.mark.parametrize(
    ("table", "options", "right"),
    [
        ("Order,Qty,Unit,Run (min/pc)|A,2,dozen,3", ("--column", "Unit=pieces_unit"), {"A": 72}),
        ("Order,Qty,Run (min/pc)|A,2,3", ("--unit", "Qty=dozen"), {"A": 72}),
        (
            "Order,Stan,Hours|A,,1|B,gotowe,1",
            ("--means", "Stan=gotowe=finished", "--column", "Stan=status"),
            {"A": 60},
        ),
        ("Order,Machine,Hours|A,Saw,1|Saw Total,,1|Grand Total,,1", (), {"A": 60}),
        ("Order,Saw (min),Mill (h),Total|A,30,2,150", GRID, {"A/Saw": 30, "A/Mill": 120}),
        (
            "Product,Qty,Total hours|Gate,2,1|Gate,3,2",
            ("--number-rows", "a.csv"),
            {"Gate 1": 60, "Gate 2": 120},
        ),
        (
            "Order,Way|A,Saw 1h > Mill 2h > Saw 3h",
            ("--kind", "a.csv=jobs", "--column", "Way=route", "--several-machines", "each"),
            {"A/Saw": 60, "A/Mill": 120, "A/Saw 2": 180},
        ),
    ],
)
def test_tables_as_they_are_kept(command, tmp_path, table, options, right):
    status, _, err = command(*options, a=table)
    assert status == 0, err
    assert minutes(tmp_path) == right


@pytest.mark.parametrize(
    ("tables", "options", "said"),
    [
        ({"a": "Order,Stan,Hours|B,gotowe,1"}, ("--means", "Stan=gotowe=finished"), "Stan=status"),
        ({"a": "Order,Qty,Unit,Run (min/pc)|A,2,dozen,3"}, (), "Unit=pieces_unit"),
        ({"a": LOOMS}, ("--unit", "Hours=kg"), '"kg" is no unit of time'),
        (
            {"a": LOOMS, "stock": "Item,On hand|wax,5", "stock2": "Item,On hand|wax,5"},
            (),
            "the same rows as stock.csv",
        ),
    ],
)
def test_what_would_have_no_effect_or_a_wrong_one_is_refused(command, tables, options, said):
    status, _, err = command(*options, **tables)
    assert (status, said in err) == (2, True), err


def test_a_filter_that_meets_no_row_is_named(command):
    assert 'no row has "lom 2" to filter by' in command("--skip", "Machine=Lom 2", a=LOOMS)[1]


def test_an_answer_that_no_table_asked_for_is_obeyed_and_on_show(imported):
    outcome = imported(
        a="Order,Qty,Total hours,Uses|A,5,2,wax: 3", answers={"run-time": "piece", "bill": "piece"}
    )
    assert [(job.duration, job.uses) for job in outcome.plan.problem.jobs] == [(10, {"wax": 15})]
    assert {each.name for each in outcome.report.questions} == {"run-time", "bill"}
