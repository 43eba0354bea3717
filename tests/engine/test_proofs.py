"""A solver's word is checked, and a failure never passes for an answer."""

import json
from dataclasses import replace
from pathlib import Path

import highspy
import pytest
from ortools.sat.python import cp_model as sat

from nrgui.cli.main import main
from nrgui.files import read_plan
from solvers import ChangeoverTable, Entry, InvalidPlan, Job, Material, Objective, Problem, Supply, solve
from solvers.advice.budget import Budget
from solvers.advice.partial.most_jobs import most_jobs
from solvers.backends.cp_sat import InvalidModel, minimise
from solvers.methods.cp import method as cp
from solvers.methods.cp import stock as cp_stock
from solvers.registry import METHODS
from solvers.runtime.context import SolveContext
from tests import reference
from tests.engine.proof_sweep import claims

FAULTS = Path(__file__).parents[1] / "faults"


def plan_of(name):
    plan = read_plan(FAULTS / f"{name}.nrplan")
    return plan.problem, plan.schedule


@pytest.mark.parametrize("method", ["cp", "auto"])
@pytest.mark.parametrize(("name", "optimum"), [("cp-false-infeasible", 19), ("auto-reports-a-bug", 18)])
def test_plans_that_cp_sat_misjudged_need_no_second_opinion(caplog, name, optimum, method):
    result = solve(*plan_of(name), method=method, time_limit=60)
    assert (result.status, result.objective, result.faults) == ("optimal", optimum, ())
    assert not caplog.records


@pytest.mark.parametrize(
    ("family", "seeds"),
    [
        ("speeds", range(100)),
        ("tanks", [*range(40), 184, 293, 398]),
        ("shop", [*range(30), 1178, 1247]),
        ("stock", range(30)),
    ],
)
def test_cp_sat_agrees_with_exhaustive_search(family, seeds):
    """The single seeds are plans on which a demand that varies gives a false bound."""
    truths = set()
    for seed in seeds:
        for question, claim, truth in claims(family, seed):
            assert claim == truth, (seed, question)
            truths.add(truth)
    assert None in truths and len(truths) > 5


@pytest.mark.parametrize("least", [11, 7], ids=["false infeasibility", "false optimum"])
def test_a_false_verdict_is_overruled_and_its_bound_never_passed_on(monkeypatch, caplog, least):
    model = sat.CpModel()
    value = model.new_int_var(3, 10, "")
    honest = sat.CpSolver.solve

    def lose_solutions_in_presolve(solver, model, callback):
        if solver.parameters.cp_model_presolve:
            model = model.clone()
            model.add(value >= least)
        return honest(solver, model, callback)

    monkeypatch.setattr(sat.CpSolver, "solve", lose_solutions_in_presolve)
    monkeypatch.setattr("solvers.backends.cp_sat._HOLD_SECONDS", 60)  # however busy the computer
    monkeypatch.setattr("solvers.backends.cp_sat._LEAST_SECOND_OPINION", 60)
    monkeypatch.setattr("solvers.backends.cp_sat._MOST_SECOND_OPINION", 60)
    values, bounds = [], []
    status = minimise(
        Budget(60), model, value, lambda found: values.append(found.value(value)), bounds.append
    )
    assert (status, values[-1], bounds) == (sat.OPTIMAL, 3, [3])
    assert "withdrew its verdict" in caplog.text


def test_an_invalid_model_is_raised():
    model = sat.CpModel()
    huge = [model.new_int_var(0, 2**62 - 1, "") for _ in range(4)]
    with pytest.raises(InvalidModel, match="overflow"):
        minimise(Budget(60), model, huge[0], pytest.fail, pytest.fail)


def test_an_invalid_model_is_a_fault_of_its_part_and_of_a_question(monkeypatch):
    honest = cp_stock._limit_at_every_step

    def add_huge_variables(model, store):
        honest(model, store)
        for _ in range(4):
            model.sat.new_int_var(0, 2**62 - 1, "")

    monkeypatch.setattr(cp_stock, "_limit_at_every_step", add_huge_variables)
    problem, _ = plan_of("two-tanks-most-jobs")
    result = solve(replace(problem, jobs=problem.jobs[:3]), method="cp")
    assert (result.status, result.faults) == ("unknown", ("cp",))
    with pytest.raises(InvalidModel):
        most_jobs(problem, (), Budget(60))


@pytest.mark.parametrize("command", [["solve", "--partial"], ["diagnose", "--most-jobs"]])
def test_two_tanks_leave_out_one_job(capsys, command):
    main([*command, str(FAULTS / "two-tanks-most-jobs.nrplan"), "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["objective"]) == ("optimal", 8)
    assert {entry["job"] for entry in answer["schedule"]} == {"Use a", "Use b", "Refill"}


def test_figures_too_large_for_cp_sat_are_no_fault():
    lot = 2**59
    names = "abcdefghijklmnopqrst"
    materials = [Material(name, supplies=[Supply(0, lot, 4), Supply(2, lot, 9)]) for name in names]
    result = solve(Problem([Job("A", 1, count=2, uses=dict.fromkeys(names, lot))], materials), method="cp")
    assert (result.status, result.faults) == ("unknown", ())
    assert "numbers are too large" in result.message


@pytest.mark.parametrize("status", ["kModelError", "kSolveError", "kUnbounded", "kNotset", "kMemoryLimit"])
def test_a_failed_run_of_highs_is_a_fault(monkeypatch, status):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: getattr(highspy.HighsModelStatus, status))
    problem = Problem([Job("A", 3, due=3), Job("B", 2, due=3)], objective=Objective.TOTAL_TARDINESS)
    result = solve(problem, method="mip", plain=True)
    assert result.faults == ("mip",)
    assert result.bound is None


PIN = Entry("A", "M1", 0, pinned=True)
LATE = Job("A", 4, due=2)
NOTHING_FREE = {
    "no jobs": (Problem([]), ()),
    "all held": (Problem([replace(LATE, hold=True)]), ()),
    "all pinned": (Problem([LATE]), (PIN,)),
    "pinned and held": (Problem([LATE, Job("B", 1, hold=True)]), (PIN,)),
    "pins that overlap": (Problem([LATE, Job("B", 1)]), (PIN, replace(PIN, job="B"))),
    "a pin that is short": (
        Problem([replace(LATE, uses={"R": 1})], [Material("R", supplies=[Supply(3, 1)])]),
        (PIN,),
    ),
    "pins with no time to change over": (
        Problem([LATE, Job("B", 1, family="b")], changeovers=[ChangeoverTable(default=2)]),
        (PIN, replace(PIN, job="B", start=4)),
    ),
}


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("case", NOTHING_FREE)
def test_every_method_settles_a_plan_with_nothing_free_or_declines_it(case, plain):
    problem, pins = NOTHING_FREE[case]
    for objective in Objective:
        problem = replace(problem, objective=objective)
        optimum = reference.optimum(problem, pins)
        expected = ("infeasible" if optimum is None else "optimal", optimum, ())
        for method in METHODS:
            try:
                result = solve(problem, pins, method=method, plain=plain)
            except InvalidPlan as refusal:
                assert method not in ("auto", "search", "cp", "rule"), refusal
                assert "does not fit this plan" in str(refusal)
            else:
                assert (result.status, result.objective, result.faults) == expected, (objective, method)


@pytest.mark.parametrize(("name", "optimum"), [("mip-all-pinned", 2), ("all-held", 0)])
def test_plain_mip_with_nothing_free(name, optimum):
    result = solve(*plan_of(name), method="mip", plain=True)
    assert (result.status, result.objective, result.faults) == ("optimal", optimum, ())


def test_the_cp_model_takes_changeovers_with_no_jobs():
    context = SolveContext.of(Problem([], changeovers=[ChangeoverTable(default=2)], set_up_for={"M1": "a"}))
    cp.optimise(context, cores=1)
    assert (context.result().status, context.value) == ("optimal", 0)
