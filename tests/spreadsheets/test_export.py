import csv
from dataclasses import replace
from decimal import Decimal
from random import Random

import openpyxl
import pytest

from nrgui.core.document import job_edits, machine_edits, material_edits, scenario_edits
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.shop import REST
from nrgui.files import Plan
from nrgui.ui.printing.exports import export
from solvers import Entry, Job, Material, Problem, Supply
from tests.random_plans import random_clock, random_problem, random_schedule, random_shop
from tests.spreadsheets.conftest import faults, import_files

NAMES = [
    "=1+1",
    "00070",
    "+49",
    "@x",
    "<b>x</b>",
    "<r>x</r>",
    "1E5",
    "3-4",
    "a;b",
    "a, b",
    'say "é"',
    "名",
    "x\ty\x01",
]
NAMES += [
    " padded ",
    "Total",
    "#N/A",
    "-",
    "Jobs",
    "any",
    "two\nlines",
    "a/b:[c]" * 9,
    "steel",
    "Steel",
    "_x0041_",
]


def test_a_workbook_imports_again_to_the_same_plan(tmp_path):
    for seed in range(32):
        rng = Random(seed)
        problem = (random_shop if seed % 4 < 3 else random_problem)(rng, units=6)
        plan = Plan(
            problem,
            random_schedule(rng, problem),
            rng.choice(["", "Week 2", "=A1"]),
        )
        if seed % 3 == 0:
            first, *others = plan.shop.jobs
            plan = plan.with_shop(jobs=(replace(first, progress=REST), *others))
        for name in rng.sample(NAMES, rng.randint(0, 2)):
            plan = scenario_edits.keep(plan, name, random_schedule(rng, problem))
        plan = set_clock(plan, random_clock(rng)).plan if seed % 2 else plan
        plan = job_edits.change_jobs(
            plan, {at: {"id": n} for at, n in enumerate(rng.sample(NAMES, len(problem.jobs)))}
        )
        names = enumerate(rng.sample(NAMES, len(problem.materials)))
        fine = {"initial": Decimal("123456789012.123456")} if seed % 5 == 0 else {}
        plan = material_edits.change_materials(
            plan, {at: {"id": n, "unit": rng.choice(["", "kg"]), **fine} for at, n in names}
        )
        plan = machine_edits.change_machines(
            plan, {at: {"id": name} for at, name in enumerate(rng.sample(NAMES, len(problem.machines)))}
        )
        export(plan, "title", tmp_path / "plan.xlsx", False)
        outcome = import_files([tmp_path / "plan.xlsx"])
        assert (faults(outcome), outcome.plan) == ([], plan), seed
        book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
        assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"], seed


def test_the_reports_of_a_workbook(tmp_path):
    jobs = (Job("A", 2, due=3, count=2, uses={"m": Decimal("1.5")}), Job("B", 1))
    materials = (Material("m", 1, supplies=(Supply(1, 4, 5),), unit="kg"),)
    export(
        Plan(Problem(jobs, materials, ("Saw", "Mill")), (Entry("A", "Mill", 1, 2),)),
        "",
        tmp_path / "p.xlsx",
        False,
    )
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert book.sheetnames[:6] == [
        "Schedule",
        "Orders",
        "Late orders",
        "Not planned",
        "Work Saw",
        "Work Mill",
    ]
    assert list(book["Late orders"].values)[3] == ("A", 3, 5, 2, "waits for m until 1")
    assert list(book["Work Mill"].values)[3] == ("A", 2, 1, 5, 3, 2, "m: 3 kg", None)
    assert [row[1:6] for row in book["Stock movements"].values][3:] == [
        (0, "opening stock", None, 1, 1),
        (1, "delivered", None, 4, 5),
        (1, "used", "A", -1.5, 3.5),
        (3, "used", "A", -1.5, 2),
        (5, "expired", None, -1, 1),
    ]


@pytest.mark.parametrize(("decimal_comma", "separator"), [(False, ","), (True, ";")])
def test_csv_shields_names_from_excel_and_imports_again(tmp_path, decimal_comma, separator):
    names = ["=1+1", "00070", "-x", "'=x", "1E5", "3-4", "é; a, b", "123"]
    plan = Plan(
        Problem(tuple(Job(name, 1) for name in names)),
        tuple(Entry(n, "M1", at) for at, n in enumerate(names)),
    )
    export(plan, "", tmp_path / "schedule.csv", decimal_comma)
    text = (tmp_path / "schedule.csv").read_bytes().decode()
    assert text.startswith(f"\ufeffJob{separator}") and text.endswith("\r\n")
    cells = [row[0] for row in csv.reader(text.splitlines()[1:], delimiter=separator)]
    assert cells == ["'=1+1", '="00070"', "'-x", "''=x", '="1E5"', '="3-4"', "é; a, b", "123"]
    assert import_files([tmp_path / "schedule.csv"], replace(plan, schedule=())).plan == plan
