"""When a job's predecessors let it start."""

from solvers.methods.local_search.job_list.decoding.tables import Job, Run, Simulation
from solvers.methods.local_search.job_list.decoding.timing import after_wait
from solvers.support.kernels import inlined


@inlined
def has_open_predecessor(sim: Simulation, job: Job) -> bool:
    row = job.first_link
    while row < job.end_link and not sim.progress[sim.links[row].job].left:
        row += 1
    return row < job.end_link


@inlined
def after_predecessors(sim: Simulation, job: Job) -> int:
    step = job.release
    for row in range(job.first_link, job.end_link):
        link = sim.links[row]
        step = max(step, after_wait(sim, sim.progress[link.job].end, link.wait))
    return step


@inlined
def book_progress(sim: Simulation, run: Run) -> None:
    progress = sim.progress[run.job]
    progress.left -= run.count
    progress.end = max(progress.end, run.end)
