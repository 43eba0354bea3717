"""A delivery that has only been chased. It says so in one of its own columns, until its supplier has agreed.

A scenario holds only a schedule. So going back to one takes back each such delivery that it can do without.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from nrgui.core.clock.moments import iso, read_iso
from nrgui.core.document.material_edits import change_supply
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import SupplyKey
from nrgui.core.shop.references import renamed
from solvers import Entry, InvalidPlan, check

CHASED_FROM = "Chased from"


def chased(plan: Plan, key: SupplyKey, time: int) -> Plan:
    supply = plan.shop.materials[key[0]].supplies[key[1]]
    agreed = supply.time
    before = supply.info.get(CHASED_FROM) or (iso(agreed, " ") if plan.clock else str(agreed))
    return change_supply(plan, key, time=time, info={**supply.info, CHASED_FROM: before})


def without_needless_chases(plan: Plan, schedule: Sequence[Entry]) -> tuple[Plan, list[SupplyKey]]:
    """Also gives the deliveries that have gone back."""
    taken_back = []
    for key in _chased_keys(plan):
        supply = plan.shop.materials[key[0]].supplies[key[1]]
        with suppress(ValueError, InvalidPlan):  # the planner may have written anything there
            text = supply.info[CHASED_FROM]
            time = read_iso(text) if plan.clock else int(text)
            back = change_supply(plan, key, time=time, info=renamed(supply.info, {CHASED_FROM: None}))
            if len(check(back.problem, schedule).conflicts) <= len(check(plan.problem, schedule).conflicts):
                plan = back
                taken_back.append(key)
    return plan, taken_back


def _chased_keys(plan: Plan) -> Iterator[SupplyKey]:
    for material, row in enumerate(plan.shop.materials):
        yield from ((material, at) for at, supply in enumerate(row.supplies) if supply.info.get(CHASED_FROM))
