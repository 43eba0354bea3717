"""Undo, redo and save-then-open, against random edits of every kind."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from nrgui.core.document import job_edits, scenario_edits
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.document import Document
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.buying import purchase_list
from nrgui.files import Plan, read_plan, write_plan
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.tables.changeover_matrix import CHANGEOVERS
from nrgui.ui.tables.crew_sheets import CREWS, SIZES
from nrgui.ui.tables.job_sheet import JOBS
from nrgui.ui.tables.machine_sheets import BREAKS, DOWNTIME, MACHINES
from nrgui.ui.tables.material_sheets import MATERIALS, SUPPLIES
from nrgui.ui.tables.order_sheet import ORDERS
from solvers import InvalidPlan, Job, Material, Objective, Problem, check
from tests.random_plans import random_clock, random_schedule, random_shop

SHEETS = [ORDERS, JOBS, JOBS, MATERIALS, SUPPLIES, MACHINES, DOWNTIME, BREAKS, CREWS, SIZES, CHANGEOVERS]
TYPED = ["", "0", "1", "2", "7", "-3", "2.50", "0.000001", "1e9", "J0", "M2", "M1; M2", "A: 1.5", "A 2; B=1"]
TYPED += ["<b>x</b>", 'say "é"; 名', "=1+1", "99999999999", "J1: 2", "M1: 2; M2: 3", "fitters: 1", "yes"]
TYPED += ["2027-01-12", "13 Jan 14:07", "2027-01-16 10:00", "2026-12-30", "90 min", "1:10", "2 d"]


def edit_a_table(rng, document):
    sheet, plan = rng.choice(SHEETS), document.plan
    keys = list(sheet.keys(plan))
    chosen = rng.sample(keys, min(len(keys), rng.randint(1, 2)))
    column = rng.choice([column for column in sheet.columns if column.field])
    text = rng.choice(column.choices(plan) or TYPED if column.choices else TYPED)
    edits = [lambda: sheet.add(plan, document.selection, 1)]
    if chosen:
        document.select(sheet.select(plan, chosen) if sheet.select else Selection())
        edits += [lambda: sheet.duplicate(plan, chosen), lambda: sheet.delete(plan, chosen)]
        edits += [lambda: sheet.write(plan, chosen[0], column, text)] * 6
    with suppress(InvalidPlan):
        document.edit("table", rng.choice(edits)())


def edit_the_board(rng, document):
    commands, plan = BoardCommands(document), document.plan
    positions = rng.sample(range(len(plan.schedule)), min(len(plan.schedule), rng.randint(1, 2)))
    document.select(Selection.of_entries(plan, positions))
    edits = [lambda: document.attempt("goal", plan.with_problem(objective=rng.choice(list(Objective))))]
    if positions:
        edits += [commands.toggle_pin, commands.unplan, *[commands.split] * 3 * commands.can_split]
        edits += [lambda: commands.nudge(rng.randint(-5, 5), rng.randint(-1, 1), rng.random() < 0.5)] * 3
    edits += [lambda job=job: commands.place(job) for job in document.verdict.placement.missing.nonzero()[0]]
    if plan.problem.materials:
        edits.append(lambda: commands.add_delivery(0, rng.randint(0, 9)))
    rng.choice(edits)()


def test_every_edit_can_be_undone_redone_saved_and_opened(tmp_path):
    path, steps = tmp_path / "plan.nrplan", 0
    for seed in range(20):
        rng, document = Random(seed), Document()
        problem = random_shop(rng, units=6)
        plan = Plan(problem, random_schedule(rng, problem), "Plan")
        plan = scenario_edits.keep(plan, "other", random_schedule(rng, problem))
        document.open(set_clock(plan, random_clock(rng)).plan if seed % 2 else plan)
        history = [document.plan]
        for _ in range(30):
            document.mark_saved(path)  # which also keeps two nudges from sharing a step
            rng.choice([edit_a_table, edit_the_board])(rng, document)
            assert document.is_modified == (document.plan != history[-1]), seed
            if document.is_modified:
                history.append(document.plan)
                write_plan(document.plan, path)
                assert read_plan(path) == document.plan, seed
        for plan in history[-2::-1]:
            document.undo()
            assert document.plan == plan, seed
            assert document.verdict.violations == check(plan.problem, plan.schedule).violations, seed
            assert all(position < len(plan.schedule) for position in document.selection.entries), seed
        assert document.undo_label is None
        for plan in history[1:]:
            document.redo()
            assert document.plan == plan, seed
        steps += len(history)
    assert steps > 300


def test_undo_never_reaches_back_past_open_and_knows_the_saved_state(tmp_path):
    document = Document()
    document.edit("first", replace(document.plan, name="first"))
    document.open(Plan(name="opened"))
    document.undo()
    assert (document.plan.name, document.is_modified) == ("opened", False)
    document.edit("second", replace(document.plan, name="second"))
    document.mark_saved(tmp_path)
    document.undo()
    assert document.is_modified
    document.redo()
    assert not document.is_modified


def test_the_quick_verdict_on_a_few_changed_jobs_is_the_whole_one():
    quick = 0
    for seed in range(400):
        rng = Random(seed)
        problem = random_shop(rng, units=6)
        document = Document()
        document.open(Plan(problem, random_schedule(rng, problem)).without_held_entries())
        before = document.verdict
        other = rng.choice(problem.jobs)
        changes = [
            {"duration": rng.randint(1, 6), "durations": {}, "machines": other.allowed_machines},
            {"duration": other.duration, "durations": other.durations, "machines": other.machines},
            {"release": rng.randint(0, 9), "due": rng.choice([None, 3])},
            {"weight": rng.choice([3, Decimal("0.5")])},
            {"uses": other.uses, "yields": other.yields},
        ]
        document.edit(
            "", job_edits.change_jobs(document.plan, {rng.randrange(len(problem.jobs)): rng.choice(changes)})
        )
        quick += document.verdict is not before and document.verdict.data.layout is before.data.layout
        for _ in range(2):
            whole = check(document.plan.problem, document.plan.schedule)
            assert (document.verdict.violations, document.verdict.objective) == (
                whole.violations,
                whole.objective,
            ), seed
            assert purchase_list(document.verdict) == purchase_list(whole), seed
            document.undo()
    assert quick > 100


def test_the_quick_way_refuses_what_the_whole_validation_does():
    document = Document()
    document.open(Plan(Problem([Job("A", 1, uses={"m": 1}), Job("B", 1, uses={"m": 1})], [Material("m")])))
    for fields, error in (({"duration": 0}, "at least 1"), ({"uses": {"m": 2**62 - 1}}, "could overflow")):
        with pytest.raises(InvalidPlan, match=error):
            document.edit("", job_edits.change_jobs(document.plan, {0: fields}))
