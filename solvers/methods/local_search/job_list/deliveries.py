"""Materials that only come in and keep. Each unit waits until the deliveries cover it and all before it in
the list.

Here a stock's `level` is what the free units have used so far.
"""

from solvers.methods.local_search.job_list.tables import Simulation
from solvers.support.kernels import Row, inlined


@inlined
def delivered_from(sim: Simulation, job: Row) -> int:
    """FOREVER if the deliveries never cover another unit."""
    step = 0
    for row in range(job.first_use, job.first_yield):
        step = max(step, sim.deliveries[_covering(sim, sim.flows[row])].time)
    return step


@inlined
def units_delivered(sim: Simulation, job: Row, wanted: int, start: int) -> int:
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        delivery = _covering(sim, use)
        while sim.deliveries[delivery + 1].time <= start:
            delivery += 1
        wanted = min(
            wanted, (sim.deliveries[delivery].total - sim.stocks[use.material].level) // use.quantity
        )
    return wanted


@inlined
def book_uses(sim: Simulation, job: Row, run: Row) -> None:
    for row in range(job.first_use, job.first_yield):
        use = sim.flows[row]
        stock = sim.stocks[use.material]
        stock.next_delivery = _covering(sim, use)
        stock.level += run.count * use.quantity


@inlined
def _covering(sim: Simulation, use: Row) -> int:
    stock = sim.stocks[use.material]
    delivery: int = stock.next_delivery
    while sim.deliveries[delivery].total < stock.level + use.quantity:
        delivery += 1
    return delivery
