"""How a dispatch rule ranks the units that could start, and where it would put them."""

import math
from typing import NamedTuple

from solvers.methods.local_search.job_list.decoding.lots import first_good_lot
from solvers.methods.local_search.job_list.decoding.placing import Slot, earliest_slot
from solvers.methods.local_search.job_list.decoding.stores import last_level
from solvers.methods.local_search.job_list.decoding.tables import UNLIMITED, Ignores, Job, Simulation
from solvers.support.arrays import FOREVER
from solvers.support.kernels import inlined, subroutine


class Rule(NamedTuple):
    look_ahead: float = 0.0  # in steps. If there is one, the apparent cost takes the place of the keys.
    tanks: float = 0.0  # what it is worth, in places of the list, to bring a tank nearer to half full
    lots: float = 0.0  # likewise, to use a lot that would otherwise expire
    # How many steps of its key a unit loses for each step of these:
    delay: float = 20.0
    changeover: float = 5.0
    slowness: float = 4.0  # which it would save on its fastest machine
    window: int = 0  # how many units it chooses among


class Urgency:
    """Of a job, with that of its order passed back along the route."""

    latest_start: int  # FOREVER if nothing is due
    weight: float


@inlined
def apparent_cost(urgency: Urgency, work: int, now: int, rule: Rule) -> float:
    """The logarithm of the apparent tardiness cost of Vepsalainen and Morton (1987):

    weight / work · exp(−max(0, latest start − now) / look_ahead)
    """
    slack = max(0, urgency.latest_start - now) if urgency.latest_start < FOREVER else 0
    return math.log((urgency.weight + 1e-9) / work) - slack / rule.look_ahead


@inlined
def good_for_stock(sim: Simulation, job: Job, now: int, rule: Rule) -> float:
    """Keeping each tank half full pairs what fills it with what empties it."""
    good = 0.0
    for row in range(job.first_perishable, job.first_use):
        use = sim.flows[row]
        shelf = sim.shelves[use.material]
        first = first_good_lot(sim, shelf, now)
        while not sim.lots[first].left and sim.lots[first].arrival <= now:
            first += 1
        chances = (sim.lots[first].expires + 1 - now) / job.duration
        at_risk = min(1.0, sim.lots[first].left / shelf.portion / max(1, chances))
        good += rule.lots * use.quantity / shelf.portion * at_risk
    for row in range(job.first_use, job.end_flow):
        flow = sim.flows[row]
        store = sim.profiles[flow.material]
        if store.capacity < UNLIMITED:
            fullness = last_level(sim, store) / max(1, store.capacity) - 0.5
            good += (
                rule.tanks
                * flow.quantity
                / store.portion
                * (fullness if row < job.first_yield else -fullness)
            )
    return good


@subroutine
def slot_from(sim: Simulation, job: int, step: int, option: int) -> Slot:
    return earliest_slot(sim, job, step, option, Ignores.NOTHING.value)
