"""Every method but `auto`, which chooses among these, and the parts that they are made of."""

from collections.abc import Callable
from dataclasses import replace

from solvers.bounds import lagrangian, route_prices
from solvers.methods import cp, list_scheduling, local_search, mip
from solvers.methods.method import Method, Part, Promise
from solvers.methods.mip import fit as mip_fit
from solvers.methods.single_machine.acfs import fit as acfs
from solvers.methods.single_machine.dp import fit as dp
from solvers.methods.single_machine.guess_and_check import fit as guess_and_check
from solvers.methods.single_machine.patterns import fit as patterns
from solvers.methods.single_machine.periods import fit as periods
from solvers.methods.single_machine.ptas import fit as ptas
from solvers.methods.single_machine.recognisers import single_machine
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.methods.single_machine.rule.choice import NO_PROMISE, best_rule
from solvers.runtime.options import Options
from solvers.runtime.subproblem import Subproblem

_EXACT = "Exact: given the time, it proves the best schedule, or that there is none."


def _specialist(name: str, module: str) -> Part:
    return Part(name, f"methods.single_machine.{module}", single_machine.SCOPE)


LIST_SCHEDULING = Part("rule", "methods.list_scheduling", list_scheduling.SCOPE)
SEARCH = Part("search", "methods.local_search.method", local_search.SCOPE)
FURTHER_SEARCH = replace(SEARCH, function="join_in")
# No method runs it: the advice does. It is a part so that its kernel is compiled with the others.
MOVE_SEARCH = Part("few-moves", "methods.local_search.few_moves.search", local_search.SCOPE, "prepare")
ROUTE_PRICES = Part(
    "prices", "bounds.route_prices.ascent", route_prices.SCOPE, "raise_bound", condition=route_prices.suits
)
PRICES = Part(
    "prices",
    "bounds.lagrangian.ascent",
    lagrangian.SCOPE,
    "raise_bound",
    condition=lambda free: not route_prices.suits(free),
)
EASING = replace(
    SEARCH,
    function="ease",
    condition=lambda free: len(free.data.links) > 0 or bool(free.data.changeovers.has_any.any()),
)
TIME_INDEXED = Part("mip", "methods.mip.time_indexed", mip.SCOPE, "solve", condition=mip_fit.is_worth_a_turn)
CP = Part("cp", "methods.cp.method", cp.SCOPE)
WINDOWS = Part("cp", "methods.cp.windows", cp.SCOPE, "improve", condition=cp.suits_windows)
ORDERING_RULE = replace(_specialist("rule", "rule.method"), condition=lambda free: bool(best_rule(free)))

_DISPATCH_RULES = replace(
    SEARCH, name="rule", function="dispatch", condition=lambda free: not best_rule(free)
)
# Without a value to beat, the constraint solver would have to model months of each machine's shifts.
_NARROWING = replace(
    LIST_SCHEDULING, is_added=True, condition=lambda free: free.data.problem.clock.has_own_hours
)
_WARM_START = replace(SEARCH, function="warm_start", is_added=True)
_INVENTORY_BOUND = replace(
    _specialist("inventory-bound", "inventory_bound"),
    is_added=True,
    condition=single_machine.recognises(Inventory.of),
)
_SINGLE_DATES = replace(_specialist("ptas", "ptas.single_dates"), is_added=True)
_LOTS_WARM_START = Part(
    "search", "methods.local_search.lot_assignment.method", single_machine.SCOPE, "warm_start", is_added=True
)
_LOTS_POLISH = replace(_LOTS_WARM_START, function="polish")


def always(promise: str, recognise: Callable[[Subproblem], object] | None = None) -> Promise:
    """The same promise for each plan that is recognised."""

    def for_plan(free: Subproblem, _options: Options) -> str:
        if recognise:
            recognise(free)
        return promise

    return for_plan


def _rule_promise(free: Subproblem, _options: Options) -> str:
    return rule.promise if (rule := best_rule(free)) else NO_PROMISE


def _dp_promise(free: Subproblem, _options: Options) -> str:
    dp.recognise(free, approximate=False)
    return "Exact: given the time and memory, it proves the best."


def _fptas_promise(free: Subproblem, options: Options) -> str:
    dp.recognise(free, approximate=True)
    return f"At most {1 + options.epsilon:g} times the best value."


def _ptas_promise(free: Subproblem, options: Options) -> str:
    ptas.recognise(free)
    return f"Given the time, at most {1 + options.epsilon:g} times the best value."


def _mip_promise(free: Subproblem, options: Options) -> str:
    formulation = mip_fit.choose(free, options.formulation)
    return f"Exact: given the time, it proves the best, with the {formulation} formulation."


CATALOGUE = (
    Method(
        "search",
        "Local search",
        always("A good schedule quickly at any size, with no promise."),
        (SEARCH,),
        simplifies=True,
    ),
    Method("cp", "Constraint solver", always(_EXACT), (_NARROWING, CP)),
    Method("rule", "Ordering rule", _rule_promise, (ORDERING_RULE, _DISPATCH_RULES), ("plain",)),
    Method(
        "mip",
        "Integer program",
        _mip_promise,
        (_INVENTORY_BOUND, _WARM_START, Part("mip", "methods.mip.method", mip.SCOPE)),
        ("formulation", "plain"),
    ),
    Method(
        "periods",
        "Supply periods",
        always(_EXACT, periods.recognise),
        (_WARM_START, _specialist("periods", "periods.method")),
        ("plain",),
        share=0.8,
    ),
    Method(
        "both-ends",
        "From both ends",
        always(_EXACT, Inventory.of),
        (_specialist("both-ends", "both_ends.method"),),
        ("plain",),
        share=0.25,
    ),
    Method(
        "guess-and-check",
        "Guess and check",
        always(_EXACT, guess_and_check.recognise),
        (_INVENTORY_BOUND, _WARM_START, _specialist("guess-and-check", "guess_and_check.method")),
        ("plain",),
        share=0.15,
    ),
    Method(
        "branch-and-bound",
        "Branch and bound",
        always(_EXACT, Inventory.of),
        (_INVENTORY_BOUND, _WARM_START, _specialist("branch-and-bound", "branch_and_bound.method")),
        ("plain",),
    ),
    Method(
        "dp",
        "Dynamic program",
        _dp_promise,
        (_WARM_START, _specialist("dp", "dp.method")),
        ("plain",),
        share=0.3,
    ),
    Method(
        "fptas",
        "Approximation",
        _fptas_promise,
        (_WARM_START, _specialist("fptas", "dp.fptas")),
        ("epsilon", "plain"),
    ),
    Method(
        "ptas",
        "Long and short",
        _ptas_promise,
        (_WARM_START, _SINGLE_DATES, _specialist("ptas", "ptas.method")),
        ("epsilon", "plain"),
    ),
    Method(
        "acfs",
        "Assign, chain, fix",
        always("A good schedule quickly, with a true bound.", acfs.recognise),
        (_LOTS_WARM_START, _specialist("acfs", "acfs.method"), _LOTS_POLISH),
        ("plain",),
    ),
    Method(
        "patterns",
        "Lot patterns",
        always(_EXACT, patterns.recognise),
        (_WARM_START, _specialist("patterns", "patterns.method")),
        ("plain",),
        share=1,
    ),
)
