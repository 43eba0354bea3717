"""Each paper's method against exhaustive search. Most run *bare*: with no first schedule from the local
search and no simple bound, so that the method itself has to do the work."""

import threading
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
import pytest

from benchmarks import families
from solvers import Objective, check, solve
from solvers.bounds.infeasibility import simple_cause
from solvers.methods.mip import fit as mip_fit
from solvers.methods.mip.method import solve_formulation
from solvers.methods.mip.ordering_lateness import LatenessModel
from solvers.methods.single_machine.acfs import fit as acfs_fit
from solvers.methods.single_machine.acfs import method as acfs
from solvers.methods.single_machine.acfs.chains import Assignment
from solvers.methods.single_machine.branch_and_bound.method import Tree
from solvers.methods.single_machine.dp import fit as dp_fit
from solvers.methods.single_machine.dp import method as dp
from solvers.methods.single_machine.dp import sweep
from solvers.methods.single_machine.dp.completion import CompletionProgram
from solvers.methods.single_machine.dp.makespan import MakespanProgram
from solvers.methods.single_machine.dp.prices import prices
from solvers.methods.single_machine.guess_and_check import check as guesses
from solvers.methods.single_machine.guess_and_check import method as guess_and_check
from solvers.methods.single_machine.inventory_bound import least_makespan
from solvers.methods.single_machine.recognisers.equal_uses import EqualUses
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.runtime.context import SolveContext
from tests.engine import paper_plans as plans
from tests.engine.test_methods import solved_case

HARD_STORE = 4  # a seed whose plan no method proves within seconds
MAKERS = {
    "inventory": plans.inventory,
    "equal uses": plans.equal_uses,
    "large figures": lambda rng: plans.equal_uses(rng, rows=7, longest=400),
    "counts": lambda rng: plans.equal_uses(rng, rows=2, most_count=25),
    "two dates": lambda rng: plans.waiting(rng, Objective.MAKESPAN, 2, longest=300),
    "two materials": lambda rng: plans.waiting(rng, Objective.MAKESPAN, 3, "RS"),
    "lateness": lambda rng: plans.waiting(
        rng, Objective.MAX_LATENESS, rng.randint(1, 4), rng.choice(["R", "RS"])
    ),
    "lots": plans.expiring,
    "uneven lots": lambda rng: plans.expiring(rng, is_uniform=False),
}


@cache
def case(kind, seed):
    problem = MAKERS[kind](Random(seed))
    return problem, (plans.best_lots_value if "lots" in kind else plans.best_order_value)(problem)


def cases(kind, count=130):
    return ((seed, *case(kind, seed)) for seed in range(count))


def bare(problem, schedule=()):
    return SolveContext.of(problem, schedule, 60)


def assert_proved(result, optimum, seed):
    assert not result.faults, seed
    assert (result.status, result.objective) == ("infeasible" if optimum is None else "optimal", optimum), (
        seed
    )


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        *[(method, "inventory") for method in ("guess-and-check", "branch-and-bound", "mip", "auto")],
        *[(method, kind) for method in ("dp", "auto") for kind in ("equal uses", "counts", "two materials")],
        *[("mip", kind) for kind in ("lateness", "lots", "uneven lots")],
        ("auto", "lots"),
    ],
)
def test_exact_methods_as_a_user_runs_them(method, kind):
    for seed, problem, optimum in cases(kind, 40):
        assert_proved(solve(problem, method=method, time_limit=60), optimum, seed)


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        ("guess-and-check", "inventory"),
        ("branch-and-bound", "inventory"),
        ("mip", "inventory"),
        ("dp", "equal uses"),
    ],
)
def test_a_plain_run_is_exact_with_no_help_and_gets_all_the_credit(method, kind):
    helped = set()
    for seed, problem, optimum in cases(kind, 25):
        result = solve(problem, method=method, plain=True, time_limit=60)
        assert_proved(result, optimum, seed)
        assert optimum is None or (result.method, result.proved_by) == (method, method), seed
        helped.add(solve(problem, method=method, time_limit=60).method)
    assert "search" in helped


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        ("guess-and-check", families.inventory(HARD_STORE, 120)),
        ("branch-and-bound", families.inventory(HARD_STORE, 120)),
        ("mip", families.inventory(HARD_STORE, 120)),
        ("mip", families.expiring_lots(1, 30)),
        ("mip", families.deliveries(1, 40, 1, 3, 3, 10, Objective.MAX_LATENESS)),
        ("mip", families.deliveries(1, 20, 2, 3, 3, 4)),
        ("dp", families.equal_uses(1, 80, 6)),
        ("fptas", families.equal_uses(1, 80, 6)),
        ("acfs", families.expiring_lots(1, 300)),
        ("patterns", families.expiring_lots(1, 150, hard=True)),
        ("periods", families.deliveries(1, 300, 1, 20, 20, 15, Objective.MAX_LATENESS)),
    ],
)
def test_each_method_reports_as_it_goes_and_obeys_stop(method, problem):
    cancel, reports = threading.Event(), []
    timer = threading.Timer(0.4, cancel.set)

    def watch(result):
        if result.schedule and not reports:
            timer.start()
            reports.append(result)

    result = solve(problem, method=method, epsilon=1e-6, time_limit=3600, cancel=cancel, on_progress=watch)
    timer.join()
    assert result.status == "feasible"
    assert result.method in (method, "search")
    assert "before the stop" in result.message
    assert result.objective <= reports[0].objective


def test_branch_and_bound_is_exact_and_uses_all_four_rules():
    fathomed, outcomes = Counter(), Counter()
    for seed, problem, optimum in cases("inventory", 500):
        tree = Tree(context := bare(problem))
        tree.explore()
        assert_proved(context.result(), optimum, seed)
        fathomed += tree.fathomed
        outcomes[optimum is None] += 1
    assert min(fathomed[rule] for rule in (1, 2, 3, 4)) > 20
    assert min(outcomes[True], outcomes[False]) > 20


@pytest.mark.parametrize(
    ("effort", "stages"),
    [
        (guesses.Effort(), {"prices", "descent", "windows", "truncated search"}),
        (guesses.Effort(iterations=2, visits=0), {"prices", "descent", "windows", "full search"}),
        (guesses.Effort(iterations=0), {"full search"}),
    ],
)
def test_each_stage_of_guess_and_check_is_exact(effort, stages):
    decided_by = Counter()
    for seed, problem, optimum in cases("inventory", 500):
        inventory = Inventory.of((context := bare(problem)).free)
        checker = guesses.GuessChecker(inventory, lambda: False, effort)
        guess_and_check.lower_the_guess(context, inventory, checker)
        assert_proved(context.result(), optimum, seed)
        decided_by += checker.decided_by
    assert set(decided_by) == stages


def test_the_search_of_guess_and_check_finds_an_order_at_the_optimum_and_none_below(monkeypatch):
    """With the repair out of the way, prices and pruning have many rounds in which to do harm."""
    monkeypatch.setattr(guesses.GuessChecker, "_repair", lambda *_: ("", 1))
    monkeypatch.setattr(guesses, "_conjugate", lambda _, gradient: gradient + (not gradient.any()))
    pruned = 0
    for seed, problem, optimum in cases("inventory", 300):
        if optimum is not None:
            inventory = Inventory.of(bare(problem).free)
            checker = guesses.GuessChecker(inventory, lambda: False, guesses.Effort(iterations=15, visits=0))
            arcs = checker.graph.arcs.sum()
            assert check(problem, inventory.entries(checker.order_within(optimum))).objective == optimum, seed
            pruned += checker.graph.arcs.sum() < arcs
            assert checker.order_within(optimum - 1) is None, seed
    assert pruned > 100


def test_the_store_bound_is_true_and_usually_the_optimum():
    tight = []
    for seed, problem, optimum in cases("inventory", 500):
        if optimum is not None:
            bound = least_makespan(Inventory.of(bare(problem).free))
            assert bound <= optimum, seed
            tight.append(bound == optimum)
    assert np.mean(tight) > 0.8


def test_theorems_3_and_4():
    roomy = early = 0
    for seed, problem, optimum in cases("inventory", 500):
        inventory = Inventory.of(bare(problem).free)
        if (order := guess_and_check.roomy_store_order(inventory)) is not None:
            verdict, roomy = check(problem, inventory.entries(order)), roomy + 1
            assert verdict.feasible, seed
            if guess_and_check.is_early_optimal(inventory, np.array(order), verdict.objective):
                assert verdict.objective == optimum, seed
                early += 1
    assert roomy > early > 20


@cache
def priced(kind, seed):
    return prices(dp_fit.recognise(bare(case(kind, seed)[0]).free, False), 60)


def program_for(context, epsilon, kind, seed):
    view = dp_fit.recognise(context.free, approximate=bool(epsilon))
    if isinstance(view, EqualUses):
        return view, CompletionProgram(view, priced(kind, seed), epsilon)
    return view, MakespanProgram(view, epsilon, case(kind, seed)[1])


@pytest.mark.parametrize("kind", ["equal uses", "counts", "two dates", "two materials"])
@pytest.mark.parametrize("has_start", [False, True])
def test_the_dynamic_programs_are_exact(kind, has_start):
    for seed, problem, optimum in cases(kind):
        context = bare(problem)
        if has_start:
            context.offer(solve(problem, method="rule").schedule)
        dp.finish(context, "dp", *program_for(context, Fraction(0), kind, seed), Fraction(0))
        assert_proved(context.result(), optimum, seed)


@pytest.mark.parametrize("kind", ["equal uses", "large figures", "counts"])
def test_the_bound_from_prices_is_true_and_useful(kind):
    ratios = []
    for seed, _, optimum in cases(kind):
        least = priced(kind, seed).least
        assert least <= optimum, seed
        ratios.append((least + 1) / (optimum + 1))
    assert np.median(ratios) > 0.95


@pytest.mark.parametrize("kind", ["large figures", "counts", "two dates"])
@pytest.mark.parametrize("has_start", [False, True])
def test_the_schemes_round_and_keep_their_ratio(kind, has_start, monkeypatch):
    weighed, best_of_each = Counter(), sweep.best_of_each
    for module in ("completion", "makespan"):

        def counting(keys, cost):
            weighed[epsilon] += len(rows := best_of_each(keys, cost))
            return rows

        monkeypatch.setattr(f"solvers.methods.single_machine.dp.{module}.best_of_each", counting)
    for seed, problem, optimum in cases(kind, 200 if kind == "large figures" else 100):
        for epsilon in map(Fraction, (0, "0.05", "0.5", 3)):
            context = bare(problem)
            if has_start:
                context.offer(solve(problem, method="rule").schedule)
            dp.finish(context, "fptas", *program_for(context, epsilon, kind, seed), epsilon)
            assert context.value / (1 + epsilon) <= context.bound <= optimum <= context.value, (seed, epsilon)
    assert weighed[3] < weighed[0]  # with no start to prune against, only rounding can do that


@pytest.mark.parametrize("kind", ["large figures", "counts", "two dates"])
def test_fptas_as_a_user_runs_it(kind):
    for seed, problem, optimum in cases(kind, 60 if kind == "large figures" else 30):
        result = solve(problem, method="fptas", epsilon=0.02, time_limit=60)
        assert result.objective / Fraction("1.02") <= result.bound <= optimum, seed


def test_repeated_jobs_stay_runs():
    problem = plans.equal_uses(Random(3), rows=3)
    jobs = [replace(job, count=300_000) for job in (*problem.jobs, replace(problem.jobs[0], id="extra"))[:3]]
    result = solve(
        plans.supplied(Random(1), jobs, problem.objective, 3), method="fptas", epsilon=0.05, time_limit=60
    )
    assert result.objective <= 1.05 * result.bound
    assert len(result.schedule) <= 9


def test_a_dynamic_program_stops_and_says_so_before_memory_runs_out(monkeypatch):
    monkeypatch.setattr(sweep, "_MOST_IN_STAGE", 1)
    context = bare(case("large figures", 0)[0])
    dp.finish(context, "dp", *program_for(context, Fraction(0), "large figures", 0), Fraction(0))
    assert context.result().status == "unknown"
    assert "before its states filled the memory" in context.result().message


@pytest.mark.parametrize(
    ("formulation", "kind"),
    [("positional", "inventory"), ("ordering", "lots"), ("ordering", "uneven lots")],
)
def test_the_papers_integer_programs_are_exact(formulation, kind):
    for seed, problem, optimum in cases(kind):
        solve_formulation(context := bare(problem), formulation)
        assert_proved(context.result(), optimum, seed)


def test_the_lateness_model_is_exact_with_all_five_kinds_of_cuts():
    cuts = Counter()
    for seed, problem, optimum in cases("lateness"):
        model = LatenessModel(context := bare(problem), mip_fit.ordering(context.free))
        model.add_cuts_at_root()
        model.solve()
        assert_proved(context.result(), optimum, seed)
        cuts += model.cuts_added
    assert len(cuts) == 5


def test_the_time_indexed_model_is_exact_on_the_whole_model():
    for seed in range(200):
        problem, pins, optimum = solved_case(seed)
        context = bare(problem, pins)
        if context.free.count.any() and not any(v.material is None for v in check(problem, pins).conflicts):
            solve_formulation(context, "time-indexed")
            assert_proved(context.result(), optimum, seed)
        if seed < 100:
            assert_proved(solve(problem, pins, method="mip", formulation="time-indexed"), optimum, seed)


def test_acfs_is_honest_and_nearly_always_best():
    missed = impossible = 0
    for seed, problem, optimum in cases("lots", 180):
        result = solve(problem, method="acfs", time_limit=60)
        assert not result.faults, seed
        if optimum is None:
            assert result.status == "infeasible", seed
            impossible += simple_cause(bare(problem).free) is None
        else:
            assert result.bound <= optimum <= result.objective, seed
            missed += result.objective > optimum
    assert missed <= 3
    assert impossible > 5


def test_acfs_assigns_again_where_the_first_assignment_cannot_be_timed(monkeypatch):
    solves, solve_once = Counter(), acfs.Program.solve

    def counting(*arguments, **options):
        solves[seed] += 1
        return solve_once(*arguments, **options)

    monkeypatch.setattr(acfs.Program, "solve", counting)
    for seed, problem, optimum in cases("lots", 180):
        lots = acfs_fit.recognise((context := bare(problem)).free)
        plan = Assignment.of(lots)
        assert acfs.assign(context, lots, plan) == (optimum is not None), seed
        assert optimum is None or (context.schedule is not None and plan.starts(plan.lot) is not None), seed
    assert sum(count > 1 for count in solves.values()) > 3
