"""Named alternatives of the schedule."""

from collections.abc import Sequence
from dataclasses import replace

from nrgui.core.document.plan import Plan, Scenario
from solvers import Entry


def keep(plan: Plan, name: str, schedule: Sequence[Entry]) -> Plan:
    """It takes the place of one with the same name."""
    scenarios = {each.name: each for each in plan.scenarios} | {name: Scenario(name, tuple(schedule))}
    return replace(plan, scenarios=tuple(scenarios.values()))


def rename(plan: Plan, position: int, name: str) -> Plan:
    scenarios = (
        replace(each, name=name) if at == position else each for at, each in enumerate(plan.scenarios)
    )
    return replace(plan, scenarios=tuple(scenarios))


def delete(plan: Plan, position: int) -> Plan:
    return replace(plan, scenarios=plan.scenarios[:position] + plan.scenarios[position + 1 :])
