"""A class is recognised from the data, and a misfit is told in a planner's words."""

from dataclasses import replace
from decimal import Decimal

import pytest

from nrgui.files import read_plan
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Objective, Problem, Supply, solve
from solvers.model.data import ProblemData
from solvers.registry import METHODS
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem
from tests.engine.test_methods import CASES, EXPECTED


def example(name):
    return read_plan(CASES / f"{name}.nrplan").problem


def with_job(problem, position, **changes):
    jobs = list(problem.jobs)
    jobs[position] = replace(jobs[position], **changes)
    return replace(problem, jobs=jobs)


STORE, LOTS, EQUAL = example("davari-example"), example("acfs-example"), example("erratum-dp-later-periods")
KNAPSACK = Problem(
    [Job("A", 5, uses={"R": 3}), Job("B", 4, uses={"R": 2}), Job("C", 3, count=2, uses={"R": 2})],
    [Material("R", supplies=[Supply(0, 4), Supply(11, 5)])],
)


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_every_method_that_fits_a_known_case_is_right_about_it(case):
    plan = read_plan(CASES / case["file"])
    optimum = int(case["objective"]) if case["objective"] else None
    free = Subproblem(ProblemData(plan.problem), [entry for entry in plan.schedule if entry.pinned])
    for name, method in METHODS.items():
        fit = method.fit(free, Options())
        if fit.fits and name not in ("auto", "search", "cp"):
            result = solve(plan.problem, plan.schedule, method=name, time_limit=60)
            assert not result.faults
            if fit.text.startswith("Exact") or fit.text.endswith("optimal."):
                assert (result.status, result.objective) == (case["status"], optimum), name
            elif name == "acfs":
                assert result.bound <= result.objective == optimum
            elif result.objective is not None:
                assert result.bound <= optimum <= result.objective, name


@pytest.mark.parametrize(
    "materials",
    [
        [Material("R", 4, None, [Supply(11, 5)])],
        [Material("R", 1, None, [Supply(11, Decimal("2.5")), Supply(0, 3), Supply(11, Decimal("2.5"))])],
        [Material("R", 4, None, [Supply(5, 0), Supply(11, 50), Supply(30, 7)])],
        [Material("R", 4, 1000, [Supply(11, 5)]), Material("unused", 0, None, [Supply(3, 1, 4)])],
    ],
)
def test_how_the_supplies_were_typed_does_not_matter(materials):
    problem = replace(KNAPSACK, materials=materials)
    for method in ("fptas", "dp"):
        assert solve(problem, method=method, epsilon=0.001).objective == 19
    assert "1.5 times" in solve(problem, method="rule").message


def test_a_machine_that_no_job_may_use_does_not_count():
    jobs = [replace(job, machines=["Dock"]) for job in STORE.jobs]
    problem = replace(STORE, jobs=jobs, machines=["Office", "Dock"], downtime=[Downtime("Office", 0, 9)])
    assert solve(problem, method="guess-and-check").objective == 27


@pytest.mark.parametrize(
    ("method", "problem", "reason"),
    [
        ("acfs", with_job(LOTS, 2, duration=4), "needs equal durations: J3 takes 4, the others 3"),
        (
            "acfs",
            with_job(LOTS, 2, weight=Decimal("0.5")),
            "needs equal weights: J3 has weight 0.5, the others 1",
        ),
        ("acfs", with_job(LOTS, 0, uses={}), "needs every job to use R: J1 does not"),
        ("acfs", with_job(LOTS, 0, release=9), "takes no release dates: J1 is released at 9"),
        (
            "acfs",
            replace(LOTS, materials=[replace(LOTS.materials[0], initial=1)]),
            "lots that do not overlap",
        ),
        ("acfs", STORE, r"needs the goal just in time .*: this plan's is finish time"),
        ("guess-and-check", replace(STORE, machines=["A", "B"]), "needs one machine: the jobs can run on 2"),
        ("guess-and-check", KNAPSACK, "takes no deliveries after the start: R has one at 11"),
        ("guess-and-check", with_job(STORE, 0, duration=10**7), "too large a graph"),
        ("branch-and-bound", example("gafarov-budget"), "to fill or to empty the store: J1 does both"),
        ("branch-and-bound", replace(STORE, downtime=[Downtime("M1", 3, 5)]), "M1 is down from 3"),
        ("branch-and-bound", Problem([Job("A", 1, count=301)]), "takes up to 300 units: this plan has 301"),
        ("dp", with_job(EQUAL, 0, uses={"R": Decimal("0.5")}), "needs equal uses: J1 uses 0.5, the others 1"),
        ("dp", STORE, "takes no capacity: R has room for 8"),
        (
            "fptas",
            replace(KNAPSACK, materials=[Material("R", 4, None, [Supply(9, 2), Supply(11, 3)])]),
            "up to 2 supply dates",
        ),
        (
            "mip",
            Problem([Job("A", 10**5), Job("B", 10**4)], objective=Objective.TARDY_JOBS),
            "up to 3,000,000 terms",
        ),
    ],
)
def test_a_misfit_names_its_cause(method, problem, reason):
    with pytest.raises(InvalidPlan, match=f"^{method} does not fit this plan: it .*{reason}"):
        solve(problem, method=method)


def test_pins_and_formulations_have_their_reasons_too():
    with pytest.raises(InvalidPlan, match="cannot keep pins: J2 is pinned"):
        solve(STORE, [Entry("J2", "M1", 1, pinned=True)], method="guess-and-check")
    with pytest.raises(InvalidPlan, match="needs the goal finish time"):
        solve(LOTS, method="mip", formulation="positional")
