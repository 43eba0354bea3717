"""Seeded job shops and flow shops with due dates, and stages of like machines."""

from dataclasses import replace
from random import Random

from benchmarks import families
from solvers import Job, Objective, Problem


def job_shop(seed, orders, machines, allowance=1.3):
    """As Singer and Pinedo (1998) set them: an order is due at `allowance` times its work, and a fifth of the
    orders each weigh 4 and 1, the others 2."""
    rng = Random(seed)
    routes = []
    for order in range(orders):
        durations = [rng.randint(1, 99) for _ in range(machines)]
        lanes = rng.sample(range(machines), machines)
        route = _route(order, [{f"M{lane}": steps} for lane, steps in zip(lanes, durations, strict=True)])
        weight = 4 if order < 0.2 * orders else 2 if order < 0.8 * orders else 1
        route[-1] = replace(route[-1], due=int(allowance * sum(durations)), weight=weight)
        routes.append(route)
    return _shop(routes, Objective.TOTAL_TARDINESS)


def flow_shop(seed, orders, machines, tightness=0.4, spread=0.6):
    """The due dates lie around `1 - tightness` of a rough makespan, over `spread` of it."""
    rng = Random(seed)
    span = 50 * (orders + machines)
    routes = []
    for order in range(orders):
        route = _route(order, [{f"M{lane}": rng.randint(1, 99)} for lane in range(machines)])
        due = span * (1 - tightness + spread * (rng.random() - 0.5))
        route[-1] = replace(route[-1], due=max(0, round(due)))
        routes.append(route)
    return _shop(routes, Objective.TOTAL_TARDINESS)


def hybrid_flow_shop(seed, orders, stages, widths=(3,)):
    """Makespan. Each stage has one of these numbers of like machines."""
    rng = Random(seed)
    lanes = [[f"S{stage}M{lane}" for lane in range(rng.choice(widths))] for stage in range(stages)]
    routes = [
        _route(order, [dict.fromkeys(names, rng.randint(1, 99)) for names in lanes])
        for order in range(orders)
    ]
    return _shop(routes, Objective.MAKESPAN)


def flexible_shop(seed, orders, has_deliveries=True):
    """`families.factory` without its crew and breaks."""
    problem = families.factory(seed, orders)
    jobs = [replace(job, crews={}, uses=job.uses if has_deliveries else {}) for job in problem.jobs]
    materials = problem.materials if has_deliveries else ()
    return replace(problem, jobs=jobs, materials=materials, crews=(), breaks=())


def _route(order, steps):
    """Each step gives the duration by machine."""
    return [
        Job(
            f"O{order}/{rank}",
            order=f"O{order}",
            durations=durations,
            after={f"O{order}/{rank - 1}": 0} if rank else {},
        )
        for rank, durations in enumerate(steps)
    ]


def _shop(routes, objective):
    jobs = [job for route in routes for job in route]
    machines = sorted({name for job in jobs for name in job.durations})
    return Problem(jobs, machines=machines, objective=objective)
