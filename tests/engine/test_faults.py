"""A part that fails, lies, hangs or cannot be loaded costs that part alone."""

import threading
from decimal import Decimal
from pathlib import Path
from random import Random

import pytest

from nrgui.files import read_plan
from solvers import Entry, Job, Objective, Problem, solve
from solvers.backends import highs
from solvers.bounds import simple
from solvers.methods.cp import method as cp
from solvers.methods.local_search import method as search
from solvers.methods.mip import time_indexed
from solvers.runtime.context import SolveContext
from solvers.support import loading
from solvers.support.deadline import Stopped
from tests import reference

FAULTS = Path(__file__).parents[1] / "faults"

# Neither the simple bound nor a specialist settles it.
PROBLEM = Problem(
    [Job("A", 3, due=3), Job("B", 2, due=3), Job("C", 2, release=1, due=3), Job("D", 4, due=5)],
    machines=["M1", "M2"],
    objective=Objective.TARDY_JOBS,
)
OPTIMUM = reference.optimum(PROBLEM)


def offer_nonsense(context):
    context.offer([Entry(job.id, "M1", 0) for job in PROBLEM.jobs])


def crash(_context):
    raise ZeroDivisionError("by a slip")


def run_out_of_memory(_context):
    raise MemoryError


def test_a_schedule_that_the_checker_rejects_is_reported_and_never_returned(monkeypatch):
    monkeypatch.setattr(search, "optimise", offer_nonsense)
    result = solve(PROBLEM, method="search")
    assert (result.status, result.schedule, result.faults) == ("unknown", None, ("search",))
    assert "bug in nrgui" in result.message
    assert "but A has M1 until 3" in result.message


@pytest.mark.parametrize("fault", [offer_nonsense, crash, run_out_of_memory])
def test_auto_goes_on_without_a_part_that_fails(monkeypatch, caplog, fault):
    monkeypatch.setattr(search, "optimise", fault)
    result = solve(PROBLEM, time_limit=60)
    assert (result.status, result.objective, result.faults) == ("optimal", OPTIMUM, ("search",))
    assert 'The part "search"' in result.message
    assert [bool(record.exc_info) for record in caplog.records] == [True]


@pytest.mark.parametrize(("missing", "part"), [("cp.method", "cp"), ("local_search.method", "search")])
def test_auto_goes_on_without_a_library_that_will_not_load(monkeypatch, caplog, missing, part):
    import_module = loading.import_module

    def importing(name):
        if name.endswith(missing):
            raise ImportError("DLL load failed")
        return import_module(name)

    monkeypatch.setattr(loading, "import_module", importing)
    result = solve(read_plan(FAULTS.parent / "cases" / "shops" / "workshop-1.nrplan").problem, time_limit=2)
    assert result.schedule is not None
    assert result.faults == (part,)
    assert f'"{part}" could not be loaded and was left out: DLL load failed' in result.message
    assert "DLL load failed" in caplog.text


def test_a_part_that_fails_takes_its_proofs_with_it(monkeypatch):
    def prove_and_crash(context, cores=None):
        context.raise_bound(100)
        crash(context)

    monkeypatch.setattr(cp, "optimise", prove_and_crash)
    result = solve(PROBLEM, method="cp")
    assert (result.bound, result.proved_by) == (0, "simple-bound")


def test_a_refuted_bound_is_withdrawn_with_all_that_may_rest_on_it():
    context = SolveContext.of(PROBLEM)
    best = solve(PROBLEM, method="cp").schedule
    with context.part("sound") as sound:
        sound.raise_bound(0)
    with context.part("false") as false:
        false.raise_bound(OPTIMUM + 1)
    with context.part("trusting") as trusting:
        trusting.raise_bound(trusting.bound + 1)
        with context.part("finder") as finder:
            finder.offer(best)
        trusting.conclude()
    result = context.result()
    assert (result.status, result.objective, result.method) == ("feasible", OPTIMUM, "finder")
    assert (result.bound, result.proved_by, result.faults) == (0, "sound", ("false",))


def test_a_false_bound_is_refuted_by_the_planners_own_schedule(monkeypatch):
    start = [Entry(job.id, "M1", 10 * place + 1) for place, job in enumerate(PROBLEM.jobs)]
    monkeypatch.setattr(simple, "lower_bound", lambda _: 5)
    result = solve(PROBLEM, start, time_limit=60)
    assert (result.status, result.objective, result.faults) == ("optimal", OPTIMUM, ("simple-bound",))


def test_an_error_in_the_callers_own_function_is_the_callers():
    with pytest.raises(ZeroDivisionError):
        solve(PROBLEM, time_limit=3600, on_progress=crash)


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_the_answer_does_not_wait_for_a_part_that_will_not_stop(monkeypatch, is_cancelled):
    best, news = solve(PROBLEM, method="cp").schedule, []
    cancel, released, has_ended = threading.Event(), threading.Event(), threading.Event()

    def hang(context):
        context.offer(best)
        if is_cancelled:
            cancel.set()
        released.wait()
        context.conclude()
        has_ended.set()

    monkeypatch.setattr(cp, "optimise", hang)
    try:
        limit = 3600 if is_cancelled else 1
        result = solve(PROBLEM, method="cp", time_limit=limit, cancel=cancel, on_progress=news.append)
    finally:
        released.set()
    has_ended.wait()
    assert (result.status, result.objective) == ("feasible", OPTIMUM)
    assert "optimal" not in [each.status for each in news]


def test_building_a_long_time_indexed_model_stops_when_told(monkeypatch):
    context = SolveContext.of(read_plan(FAULTS / "long-gap.nrplan").problem)
    made, variable = [], highs.Program.variable
    monkeypatch.setattr(highs.Program, "variable", lambda *a, **k: made.append(1) or variable(*a, **k))
    with context.for_at_most(3600, until=lambda: len(made) > 100), pytest.raises(Stopped):
        time_indexed.solve(context)
    assert len(made) < 2000


def test_fine_weights_are_proved():
    result = solve(read_plan(FAULTS / "fine-weights.nrplan").problem, method="cp")
    assert (result.status, result.objective, result.faults) == ("optimal", Decimal("28686.912508"), ())


@pytest.mark.parametrize("digits", [10, 13, 16])
def test_no_bound_of_the_constraint_solver_is_rounded_up(digits):
    for seed in range(40):
        rng = Random(seed)
        jobs = [
            Job(f"J{n}", rng.randint(1, 4), rng.randint(0, 4), rng.randint(0, 6), rng.randrange(10**digits))
            for n in range(3)
        ]
        problem = Problem(jobs, objective=rng.choice([goal for goal in Objective if goal.is_weighted_sum]))
        result = solve(problem, method="cp")
        assert (result.status, result.bound, result.faults) == ("optimal", reference.optimum(problem), ()), (
            seed
        )
