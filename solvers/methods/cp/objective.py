"""The six goals."""

from ortools.sat.python import cp_model as sat

from solvers.methods.cp.model import Model, Unit
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Objective


def objective(model: Model) -> sat.IntVar:
    """Raises `TooManyDigits`."""
    units = [unit for unit in model.units if model.data.judged[unit.job]]
    return _weighted_sum(model, units) if model.data.objective.is_weighted_sum else _largest(model, units)


def _weighted_sum(model: Model, judged: list[Unit]) -> sat.IntVar:
    pinned_value = model.free.pinned_value
    units = [unit for unit in judged if model.data.weight[unit.job]]
    weights = [int(model.data.weight[unit.job]) for unit in units]
    costs = [_cost(model, unit) for unit in units]
    most = sum(weight * most for weight, (_, most) in zip(weights, costs, strict=True))
    value = model.sat.new_int_var(pinned_value, min(pinned_value + most, MAX_TOTAL), "")
    model.sat.add(value == pinned_value + sat.LinearExpr.weighted_sum([cost for cost, _ in costs], weights))
    model.require_room_for(pinned_value + most)
    return value


def _largest(model: Model, units: list[Unit]) -> sat.IntVar:
    data = model.data
    due = data.due * data.objective.needs_due
    lateness: list[sat.LinearExprT] = [unit.end - int(due[unit.job]) for unit in units]
    if data.judged[model.free.pinned.job].any() or not units:
        lateness.append(model.free.pinned_value)
    value = model.sat.new_int_var(-MAX_STEP, 3 * MAX_STEP, "")
    model.sat.add_max_equality(value, lateness)
    return value


def _cost(model: Model, unit: Unit) -> tuple[sat.LinearExprT, int]:
    """A unit's term in the objective before its weight, and the most that this can be."""
    goal = model.data.objective
    due = int(model.data.due[unit.job])
    if goal == Objective.TOTAL_COMPLETION:
        return unit.end, unit.last_end
    if goal == Objective.TARDY_JOBS:
        return _is_late(model, unit, due), 1
    most = max(unit.last_end - due, due, 0)
    cost = model.sat.new_int_var(0, most, "")
    model.sat.add_max_equality(
        cost, [unit.end - due, due - unit.end if goal == Objective.EARLINESS_TARDINESS else 0]
    )
    return cost, most


def _is_late(model: Model, unit: Unit, due: int) -> sat.LinearExprT:
    if isinstance(unit.length, int):
        return model.starts_from(unit, due - unit.length + 1)
    is_late = model.sat.new_bool_var("")
    model.sat.add(unit.end > due).only_enforce_if(is_late)
    model.sat.add(unit.end <= due).only_enforce_if(~is_late)
    return is_late
