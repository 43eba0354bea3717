"""Unknown means unsupported: a rule that the engine has not been taught switches its proofs off."""

from dataclasses import dataclass, fields, replace
from pathlib import Path

import pytest

from nrgui.files import read_plan
from solvers import Downtime, Entry, InvalidPlan, Job, Material, Problem, Supply, solve
from solvers.bounds.infeasibility import simple_cause
from solvers.bounds.simple import lower_bound
from solvers.methods import cp
from solvers.model.features import FEATURE_OF, Feature, Misfit, Scope, features_of, is_label
from solvers.registry import METHODS
from solvers.runtime.context import SolveContext
from solvers.runtime.options import Options

PLANS = [read_plan(path) for path in sorted((Path(__file__).parents[1] / "cases").glob("*.nrplan"))]


def extended(row, **new):
    """The row as it would be once its class has gained a field whose default is 1."""
    namespace = {"__annotations__": dict.fromkeys(new, int), **dict.fromkeys(new, 1)}
    kind = dataclass(frozen=True)(type(f"New{type(row).__name__}", (type(row),), namespace))
    return kind(**{field.name: getattr(row, field.name) for field in fields(row)}, **new)


def with_speed(problem, speed=2):
    return replace(problem, jobs=[*problem.jobs[:-1], extended(problem.jobs[-1], speed=speed)])


def fits(problem, schedule=()):
    free = SolveContext.of(problem, schedule).free
    return {name: method.fit(free, Options()) for name, method in METHODS.items()}


def test_each_field_of_the_model_is_a_feature_or_a_label():
    for kind, classified in FEATURE_OF.items():
        assert {field.name for field in fields(kind) if not is_label(field)} == set(classified)
    assert {feature for classified in FEATURE_OF.values() for feature in classified.values()} == set(Feature)


def test_a_scope_starts_empty():
    assert not Scope().covers(features_of(Problem()))


def test_a_field_at_its_default_is_no_feature():
    plain = Problem([Job("A", 1, machines=[], uses={})], [Material("M", unit="kg", supplies=[])], downtime=[])
    assert set(features_of(plain)) == {"makespan", Feature.JOBS, Feature.MATERIALS}
    for plan in PLANS:
        assert fits(with_speed(plan.problem, 1)) == fits(plan.problem)


def test_every_method_declines_a_plan_with_a_new_field():
    fitted_before = set()
    for plan in PLANS:
        fitted_before |= {name for name, fit in fits(plan.problem).items() if fit.fits}
        problem = with_speed(plan.problem)
        reasons = {name: fit.text for name, fit in fits(problem).items() if not fit.fits}
        reason = f'cannot plan with "speed", which "{problem.jobs[-1].id}" has'
        assert reasons == dict.fromkeys(set(METHODS) - {"auto"}, reason)
    assert fitted_before == set(METHODS)


def test_no_proof_comes_out_for_a_plan_with_a_new_field():
    for plan in PLANS:
        problem = with_speed(plan.problem)
        result = solve(problem, plan.schedule)
        assert result.status in ("unknown", "feasible")
        assert (result.bound, result.proved_by, result.faults) == (None, None, ())
        assert 'cannot plan with "speed"' in result.message
        with pytest.raises(InvalidPlan, match="cannot plan with"):
            solve(problem, plan.schedule, method="cp")


@pytest.mark.parametrize("argument", [lower_bound, simple_cause, lambda free: free.last_start])
def test_the_simple_arguments_decline_too(argument):
    with pytest.raises(Misfit):
        argument(SolveContext.of(with_speed(PLANS[0].problem)).free)


def test_a_method_that_is_taught_a_rule_proves_nothing_while_the_horizon_is_not(monkeypatch):
    monkeypatch.setitem(vars(cp.SCOPE), "handles", cp.SCOPE.handles | {'"speed"'})
    result = solve(with_speed(Problem([Job("A", 2)])), method="cp")
    assert (result.status, result.bound) == ("unknown", None)


def test_a_new_field_is_found_on_any_kind_of_row():
    job, supply, stop = Job("A", 1), Supply(1, 1), Downtime("M1", 5, 6)
    problem = Problem([job], [Material("M", supplies=[supply])], downtime=[stop])
    changed = [
        (extended(problem, new=2), ()),
        (replace(problem, materials=[extended(Material("M"), new=2)]), ()),
        (replace(problem, materials=[Material("M", supplies=[supply, extended(supply, new=2)])]), ()),
        (replace(problem, downtime=[extended(stop, new=2)]), ()),
        (problem, [extended(Entry("A", "M1", 0, pinned=True), new=2)]),
    ]
    assert fits(problem)["cp"].fits
    for each, pins in changed:
        assert fits(each, pins)["cp"].text.startswith('cannot plan with "new"')
