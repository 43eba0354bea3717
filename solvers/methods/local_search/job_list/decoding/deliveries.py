"""Materials that only come in and keep. A unit waits until the deliveries cover it and all placed before."""

from solvers.methods.local_search.job_list.decoding.tables import Flow, Job, Simulation
from solvers.support.kernels import inlined


@inlined
def delivered_from(sim: Simulation, job: Job) -> int:
    """FOREVER if the deliveries never cover another unit."""
    step = 0
    for row in range(job.first_delivered, job.first_perishable):
        step = max(step, sim.deliveries[_covering(sim, sim.flows[row])].time)
    return step


@inlined
def units_delivered(sim: Simulation, job: Job, wanted: int, start: int) -> int:
    for row in range(job.first_delivered, job.first_perishable):
        use = sim.flows[row]
        delivery = sim.totals[use.material].next_delivery
        while sim.deliveries[delivery + 1].time <= start:
            delivery += 1
        wanted = min(wanted, (sim.deliveries[delivery].total - sim.totals[use.material].used) // use.quantity)
    return wanted


@inlined
def book_deliveries(sim: Simulation, job: Job, units: int) -> None:
    for row in range(job.first_delivered, job.first_perishable):
        use = sim.flows[row]
        total = sim.totals[use.material]
        total.next_delivery = _covering(sim, use)
        total.used += units * use.quantity


@inlined
def _covering(sim: Simulation, use: Flow) -> int:
    total = sim.totals[use.material]
    delivery: int = total.next_delivery
    while sim.deliveries[delivery].total < total.used + use.quantity:
        delivery += 1
    return delivery
