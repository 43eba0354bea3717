"""Tables in the shapes that ERP systems export. Each folder stands for a kind of table."""

from pathlib import Path

import pytest

from nrgui.files import Plan
from solvers import Objective, solve
from tests.spreadsheets.conftest import START, asked, faults, import_files

ERP = Path(__file__).parents[1] / "sheets" / "erp"

FINISH_TIMES = {
    "purchase-order-date": 74,
    "purchase-part-received": 98,
    "run-time-per-piece": 18,
    "rate-table": 6,
    "status": 8,
    "quantity-done": 4,
    "operations": 6,
    "operations-of-equal-length": 6,
    "routing-by-product": 13,
    "predecessors": 7,
    "bill-of-two-levels": 5,
    "bill-for-a-batch": 1,
    "product-in-capitals": 25,
    "product-lost-its-zeros": 25,
    "shifts-by-machine": 14,
    "holidays": 26,
    "changeover-matrix": 8,
    "work-centre-of-three": 4,
    "operators": 7,
    "job-cards": 2,
    "days-hours-minutes": 27,
}
# The question, its answer, and the finish time after that.
QUESTIONS = {
    "material-is-the-product": ("order-material", "made", 2),
    "comma-in-a-name": ("comma", "name", 6),
    "days-then-shifts": ("working-days", "stay", 16),
}


def brought(folder, **answers):
    files = sorted((ERP / folder).iterdir())
    later = [path for path in files if path.name.startswith("then_")]
    choices = {"start": START, "step": 60, "objective": Objective.MAKESPAN, "answers": answers}
    outcome = import_files([path for path in files if path not in later], Plan(), **choices)
    return import_files(later, outcome.plan, **choices) if later else outcome


def finish_time(outcome):
    assert (faults(outcome), asked(outcome)) == ([], [])
    result = solve(outcome.plan.problem, method="cp")
    assert result.status == "optimal"
    return result.objective


@pytest.mark.parametrize(("folder", "hours"), FINISH_TIMES.items())
def test_it_needs_no_help(folder, hours):
    assert finish_time(brought(folder)) == hours


@pytest.mark.parametrize(("folder", "expected"), QUESTIONS.items())
def test_it_needs_one_answer(folder, expected):
    question, answer, hours = expected
    assert asked(brought(folder)) == [question]
    assert finish_time(brought(folder, **{question: answer})) == hours


def test_two_columns_that_could_be_the_weight_are_a_question():
    (question,) = brought("mass-and-priority").table_questions
    assert [each.value for each in question.answers] == [
        "Priority=priority",
        "Priority=unplanned",
        "Priority=keep",
    ]
    assert [each.table.columns.keys() & {"weight", "priority"} for each in question.answers] == [
        {"priority"},
        {"weight"},
        {"weight"},
    ]


def test_a_name_that_only_the_downtime_has_is_no_new_machine():
    assert faults(brought("mistyped-machine")) == [
        'downtime.csv, row 2, column "Machine": there is no machine "Press 01"; did you mean "Press 1"?'
    ]


def test_orders_do_not_pass_for_stock():
    outcome = brought("orders-that-look-like-stock")
    assert (outcome.tables[0].kind.name, asked(outcome)) == ("jobs", ["durations", 'What is "Capacity"?'])


def test_rows_never_vanish():
    outcome = brought("rows-with-nothing-known")
    assert outcome.plan is None
    assert "batchSeconds=duration" in [each.value for each in outcome.table_questions[0].answers]


def test_finished_orders_are_counted():
    assert brought("status").tallies == [
        "orders.csv, read as orders or operations: 1 of 3 rows taken. "
        'Left out: 1 with the status "Completed" (row 2); 1 with the status "Cancelled" (row 3).'
    ]


def test_every_folder_is_tried():
    others = {
        "mass-and-priority",
        "mistyped-machine",
        "rows-with-nothing-known",
        "orders-that-look-like-stock",
    }
    assert {path.name for path in ERP.iterdir()} == {*FINISH_TIMES, *QUESTIONS, *others}
