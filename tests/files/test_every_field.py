"""No field of the model is lost on the way. A new one fails here until the plan below sets it."""

from dataclasses import MISSING, fields, is_dataclass, replace

import pytest

from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.rolling import roll_forward
from nrgui.core.shop import Component, Machine, Operation, Order, Product, Progress, Run, SetUp
from nrgui.files import read_plan, write_plan
from nrgui.ui.printing.exports import export
from solvers import Entry
from solvers.model.features import FEATURE_OF
from tests.files.test_released import VERSION_1, VERSION_2, VERSION_3
from tests.spreadsheets.conftest import faults, import_files

DATED = read_plan(VERSION_2)
PLANS = {"dates": DATED, "steps": set_clock(DATED, None).plan}
ORDERED = read_plan(VERSION_3)
ALL_PLANS = PLANS | {"orders": ORDERED, "orders in steps": set_clock(ORDERED, None).plan}
EVERY_FIELD = {(kind, field.name) for kind in {*FEATURE_OF, Entry} for field in fields(kind)}


def fields_in_use(rows):
    if isinstance(rows, tuple):
        return set().union(*map(fields_in_use, rows))
    kind = next((kind for kind, _ in EVERY_FIELD if isinstance(rows, kind)), None)
    used = set()
    for field in fields(kind) if is_dataclass(kind) else ():
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if (value := getattr(rows, field.name)) != default:
            used |= {(kind, field.name), *fields_in_use(value)}
    return used


def test_the_plan_sets_every_field():
    assert fields_in_use((DATED.problem, DATED.schedule)) == EVERY_FIELD


def test_the_plan_of_orders_sets_every_field_of_what_it_adds():
    kinds = (Product, Operation, Component, Order, Progress, Run, Machine, SetUp)
    every_field = {(kind, field.name) for kind in kinds for field in fields(kind)}
    assert set(values_in_use(ORDERED.shop)) >= every_field


def values_in_use(value):
    if is_dataclass(value):
        for field in fields(value):
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if (each := getattr(value, field.name)) != default:
                yield from ((type(value), field.name), *values_in_use(each))
    elif isinstance(value, tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from values_in_use(each)


@pytest.mark.parametrize("plan", ALL_PLANS.values(), ids=ALL_PLANS)
def test_every_field_survives_saving_and_a_workbook(plan, tmp_path):
    write_plan(plan, tmp_path / "plan.nrplan")
    assert read_plan(tmp_path / "plan.nrplan") == plan
    export(plan, "title", tmp_path / "plan.xlsx", False)
    outcome = import_files([tmp_path / "plan.xlsx"])
    assert (faults(outcome), outcome.plan) == ([], plan)


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_every_field_survives_rolling_forward(plan):
    rolled = roll_forward(plan, 1).plan
    lost = fields_in_use((plan.problem, plan.schedule)) - fields_in_use((rolled.problem, rolled.schedule))
    assert not lost
    if plan.clock:
        assert rolled.shop.jobs[1] == plan.shop.jobs[1]


def test_a_plan_is_written_in_the_oldest_version_that_holds_it(tmp_path):
    old = read_plan(VERSION_1)
    first, *others = old.problem.jobs
    for jobs, version in (
        ([first], 1),
        ([replace(first, order="A")], 2),
        ([replace(first, info={"a": "b"})], 2),
    ):
        write_plan(old.with_problem(jobs=(*jobs, *others)), tmp_path / "plan.nrplan")
        assert f'"version": {version},' in (tmp_path / "plan.nrplan").read_text(encoding="utf-8")
