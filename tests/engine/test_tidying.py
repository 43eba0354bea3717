from random import Random

from solvers import Entry, Job, Objective, Problem, check, solve
from solvers.methods.tidying import tidied
from solvers.model.data import ProblemData
from solvers.model.schedule import pins_of
from tests.random_plans import random_pins, random_problem, random_schedule


def tidy(problem, schedule, familiar=()):
    return tidied(ProblemData(problem), schedule, familiar, lambda: True)


def test_needless_waiting_goes_but_waiting_that_pays_stays():
    jobs = [Job("A", 2, due=10), Job("B", 3, release=4)]
    schedule = [Entry("A", "M1", 8), Entry("B", "M1", 30)]
    assert tidy(Problem(jobs), schedule) == [Entry("A", "M1", 0), Entry("B", "M1", 4)]
    just_in_time = Problem(jobs, objective=Objective.EARLINESS_TARDINESS)
    assert tidy(just_in_time, schedule) == [Entry("B", "M1", 4), Entry("A", "M1", 8)]


def test_jobs_that_need_not_move_stay_on_their_machines():
    problem = Problem([Job("A", 4), Job("B", 4), Job("C", 2)], machines=["M1", "M2"])
    own = [Entry("A", "M1", 0), Entry("B", "M2", 0), Entry("C", "M1", 9)]
    found = [Entry("A", "M2", 0), Entry("B", "M1", 0), Entry("C", "M2", 4)]
    assert set(tidy(problem, found, own)) == {own[0], own[1], Entry("C", "M1", 4)}


def test_tidying_keeps_feasibility_value_and_pins():
    changed = 0
    for seed in range(150):
        rng = Random(seed)
        problem = random_problem(rng, units=6)
        found = solve(problem, random_pins(rng, problem), method="cp", time_limit=5)
        if found.schedule is not None:
            result = tidy(problem, found.schedule, random_schedule(rng, problem))
            verdict = check(problem, result)
            assert verdict.feasible, seed
            assert verdict.objective <= found.objective, seed
            assert set(pins_of(result)) == set(pins_of(found.schedule)), seed
            changed += set(result) != set(found.schedule)
    assert changed > 10
