"""Tables of products, through the command line."""

import json
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from nrgui.core.assets import RESOURCES
from nrgui.files import read_plan
from solvers import check

SHEETS = Path(__file__).parents[1] / "sheets"
GATE_WORKS = RESOURCES / "examples" / "gate-works.nrplan"
PRODUCTS = {
    "quantity-changes": ("2027-03-01T05:00", {}),
    "product-with-no-order-yet": ("2027-03-02T01:10", {"Steel": 20}),
    "current-operation": ("2027-03-01T04:10", {}),
    "efficiency": ("2027-03-01T02:30", {}),
    "scrap-on-the-way": ("2027-03-02T04:00", {"Steel": 20}),
    "whole-loads": ("2027-03-01T06:00", {}),
    "grams-and-kilos": (None, {"Salt": Decimal("0.5")}),
    "boxes-of-250": ("2027-03-02T02:00", {}),
    "two-bills": (None, {"Fruit": 50, "Sugar": 10, "Stevia": 10}),
    "one-saturday": ("2027-03-06T10:00", {}),
}
DAYS = {
    "lot-never-expires": ("2027-01-12T06:00", "A", "2027-01-21T00:00"),
    "wait-lost": ("2027-01-12T06:00", "A/20", "2027-01-13T08:00"),
    "material-twice": ("2027-01-11T08:00", "A/20", "2027-01-11T08:00"),
    "set-up-lost": ("2027-01-11T09:00", "B", "2027-01-11T12:00"),
    "changeover-cut": ("2027-01-11T11:00", "B", "2027-01-11T13:00"),
}


@pytest.fixture
def plan(tmp_path):
    return tmp_path / "plan.nrplan"


@pytest.fixture
def ok(run):
    def ok(*arguments):
        status, out, err = run(*arguments)
        assert status == 0, err
        return out

    return ok


@pytest.mark.parametrize("name", PRODUCTS)
def test_tables_of_products(ok, plan, name):
    options = ("--output", plan, "--start", "2027-03-01T00:00", "--step", 5, "--objective", "makespan")
    later = sorted((SHEETS / "products" / name).glob("then_*"))
    ok("import", *sorted(set((SHEETS / "products" / name).iterdir()) - set(later)), *options)
    for file in later:
        ok("import", file, *options)
    ok("solve", plan, "--output", plan)
    end, bought = PRODUCTS[name]
    assert end in (None, max(order["end"] for order in ok("orders", plan, "--json")[0]["orders"]))
    assert {
        each["material"]: each["quantity"] for each in ok("purchases", plan, "--json")[0]["purchases"]
    } == bought


@pytest.mark.parametrize("rolls_first", [True, False])
@pytest.mark.parametrize("name", DAYS)
def test_a_roll_and_a_refresh_in_either_order(ok, plan, tmp_path, name, rolls_first):
    moment, job, start = DAYS[name]
    tables = shutil.copytree(SHEETS / "days" / name / "day1", tmp_path / "tables")
    ok(
        "import",
        *tables.iterdir(),
        "--output",
        plan,
        "--start",
        "2027-01-11T06:00",
        "--step",
        30,
        "--objective",
        "makespan",
    )
    ok("solve", plan, "--output", plan)
    shutil.copytree(SHEETS / "days" / name / "day2", tables, dirs_exist_ok=True)
    for command in [("roll", plan, "--to", moment), ("import", "--again", plan)][:: 1 if rolls_first else -1]:
        ok(*command)
    assert "Nothing has changed." in ok("import", "--again", plan)
    ok("solve", plan, "--output", plan)
    assert (
        next(each["start"] for each in json.loads(plan.read_bytes())["schedule"] if each["job"] == job)
        == start
    )


def test_a_promise_names_what_is_made_and_bought_and_can_be_kept(ok, run, plan):
    ok("solve", GATE_WORKS, "--output", plan, "--time-limit", 0.5)
    before = check(read_plan(plan).problem, read_plan(plan).schedule).objective
    (answer,) = ok("promise", plan, "hand rail", 60, "--json", "--time-limit", 1, "--output", plan)
    assert [each["job"] for each in answer["make"]] == [
        f"Enquiry 1/{name}" for name in ("Cut", "Weld", "Coat", "Fit")
    ]
    assert answer["buy"] == [{"material": "Powder", "quantity": 9}]
    promised = ok("orders", plan, "--json")[0]["orders"][-1]
    assert (promised["product"], promised["quantity"], promised["end"]) == ("Hand rail", 60, answer["date"])
    verdict = check(read_plan(plan).problem, read_plan(plan).schedule)
    assert verdict.feasible and verdict.objective <= before
    status, _, error = run("promise", plan, "Hand rial", 5)
    assert status == 2 and 'did you mean "Hand rail"' in error
    status, (answer,), _ = run("promise", plan, "Hand rail", 9000, "--json", "--time-limit", 1)
    assert (status, answer["date"]) == (1, None) and "Tube" in answer["message"]


ROUTING = "Product,Op,Machine,Run time (min/pc)\nGate,10,Saw,1\nGate,20,Weld,2\n"


@pytest.mark.parametrize(
    ("tables", "error"),
    [
        (
            {"orders": "Order,Product,Order qty,Qty done\nA,Gate,10,12\n"},
            'orders.csv, row 2, column "Qty done": 12 pieces are done, but only 10 are ordered',
        ),
        (
            {"orders": "Order,Product,Order qty,Current op\nA,Gate,10,30\n"},
            'orders.csv, row 2, column "Current op": A has no operation "30"',
        ),
        (
            {"bill": "Product,Component,Qty per\nGate,Frame,1\nFrame,Gate,1\n"},
            'bill.csv, row 3, column "Component": this closes a loop',
        ),
        (
            {
                "bill": "Product,Component,Qty per,Unit\nGate,Steel,1,bar\n",
                "stock": "Item,On hand,Unit\nSteel,5,kg\n",
            },
            'bill.csv, row 2, column "Qty per": Steel is in bar here, but in kg elsewhere',
        ),
        (
            {"orders": "Order,Product,Order qty\n" + "".join(f"A{n},Gate,1\n" for n in range(10_001))},
            "orders.csv: its orders have 20,002 operations in all; the limit is 20,000",
        ),
    ],
)
def test_bad_tables_are_named_by_table_and_row(run, plan, tmp_path, tables, error):
    tables = {"orders": "Order,Product,Order qty\nA,Gate,10\n", "routings": ROUTING} | tables
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    status, _, errors = run("import", *tmp_path.glob("*.csv"), "--output", plan)
    assert (status, plan.exists()) == (2, False)
    assert error in errors
