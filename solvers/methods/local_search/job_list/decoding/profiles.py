"""Step functions of time, which are searched and changed near their ends."""

import math

from solvers.methods.local_search.job_list.decoding.tables import Profile, Simulation
from solvers.support.kernels import inlined


@inlined
def take_in(sim: Simulation, profile: Profile, time: int) -> None:
    """The fixed changes up to and including `time`."""
    while sim.levels[profile.end_level - 1].time <= time:
        profile.changed_from = min(profile.changed_from, profile.end_level - 1)
        sim.levels[profile.end_level - 1].level = sim.changes[profile.next_change].level + profile.booked
        profile.next_change += 1
        sim.levels[profile.end_level].time = sim.changes[profile.next_change].time
        profile.end_level += 1


@inlined
def row_at(sim: Simulation, profile: Profile, time: int) -> int:
    """It is nearly always among the last, so the search goes back in ever longer strides."""
    row = profile.end_level - 2
    stride = 1
    while sim.levels[row].time > time:
        row = max(profile.first_level, row - 1 - stride // 8)
        stride += 1
    while sim.levels[row + 1].time <= time:
        row += 1
    return row


@inlined
def split(sim: Simulation, profile: Profile, row: int, time: int) -> None:
    """Into two of the same level, of which the second begins at `time`."""
    for later in range(profile.end_level, row, -1):
        sim.levels[later] = sim.levels[later - 1]
    profile.end_level += 1
    sim.levels[row + 1].time = time


@inlined
def breach(size: float) -> float:
    """The infeasibility of missing a rule by so many usual units. Sums of these are exact in binary."""
    return 0.5 + math.floor(64 * min(size, 1e6)) / 64
