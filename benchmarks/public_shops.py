"""Reads the public sets of shops and projects (see docs/performance.md). Each archive has a `best.csv`."""

import csv
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.public import texts_by_path
from nrgui.files import read_plan
from solvers import ChangeoverTable, Crew, Job, Material, Objective, Problem


class Instance(NamedTuple):
    name: str
    problem: Problem
    lower: int | None
    best_known: int | None  # None where there is no schedule


class PublicSet(NamedTuple):
    archive: str
    folders: tuple[str, ...]
    read: Callable[[str], Problem]

    def sample(self, data: Path, size: int, offset: float = 0.5):
        """Evenly spaced. `offset` says where in each stretch of the set, from 0 to 1."""
        texts = texts_by_path(data / f"{self.archive}.tar.gz")
        rows = csv.DictReader(texts["best.csv"].splitlines())
        rows = [row for row in rows if row["instance"].startswith(self.folders)]
        size = min(size, len(rows))
        for rank in range(size):
            row = rows[int((rank + offset) * len(rows) / size)]
            lower, upper = (int(row[key]) if row[key].isdigit() else None for key in ("lower", "upper"))
            yield Instance(row["instance"], self.read(texts[row["instance"]]), lower, upper)


def _take(numbers, count):
    return list(islice(numbers, count))


def _pairs(numbers):
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _routed(routes):
    """Each operation of a route is a list of machines with their durations."""
    jobs = []
    for order, route in enumerate(routes):
        after = {}
        for rank, choices in enumerate(route):
            durations = {f"M{machine}": duration for machine, duration in choices}
            jobs.append(Job(f"{order}/{rank}", order=str(order), durations=durations, after=after))
            after = {jobs[-1].id: 0}
    return Problem(jobs, machines=sorted({name for job in jobs for name in job.durations}))


def _job_shop(text):
    lines = [list(map(int, line.split())) for line in text.splitlines()[1:] if line.strip()]
    return _routed([[pair] for pair in _pairs(line) if pair[1]] for line in lines)


def _flexible_job_shop(text):
    head, _, body = text.partition("\n")
    numbers = map(int, body.split())
    return _routed(
        [_pairs(_take(numbers, 2 * next(numbers))) for _ in range(next(numbers))]
        for _ in range(int(head.split()[0]))
    )


def _project(text, has_stock=False):
    """Each task gets a machine of its own. The first and the last are dummies."""
    numbers = map(int, text.split())
    tasks, crews = _take(numbers, 2)
    materials = next(numbers) if has_stock else 0
    sizes = _take(numbers, crews)
    opening = _take(numbers, materials)
    after = {task: {} for task in range(1, tasks + 1)}
    jobs = []
    for task in after:
        duration = next(numbers)
        needs = _take(numbers, crews)
        flows = _take(numbers, 2 * materials)
        successors = _take(numbers, next(numbers))
        if duration:
            for successor in successors:
                after[successor][f"J{task}"] = 0
            uses = _named("R", flows[::2])
            yields = _named("R", flows[1::2])
            shared = {"uses": uses, "yields": yields, "crews": _named("C", needs)}
            jobs.append(Job(f"J{task}", duration, machines=(f"M{task}",), after=after[task], **shared))
    return Problem(
        jobs,
        [Material(f"R{at}", stock) for at, stock in enumerate(opening)],
        [job.machines[0] for job in jobs],
        crews=[Crew(f"C{at}", size) for at, size in enumerate(sizes)],
    )


def _named(prefix, amounts):
    return {f"{prefix}{at}": amount for at, amount in enumerate(amounts) if amount}


def _tardiness_with_setups(text):
    body = text.partition("Begin Problem Specification")[2]
    columns, _, setups = body.partition("Setup Times:")
    numbers = [int(word) for word in columns.split() if word.isdigit()]
    size = len(numbers) // 3
    jobs = [
        Job(f"J{at}", numbers[at], weight=numbers[size + at], due=numbers[2 * size + at], family=f"F{at}")
        for at in range(size)
    ]
    times = {}
    for line in setups.partition("End")[0].strip().splitlines():
        source, target, steps = line.split()
        times.setdefault(f"F{source}", {})[f"F{target}"] = int(steps)
    return Problem(
        jobs,
        objective=Objective.TOTAL_TARDINESS,
        changeovers=[ChangeoverTable(times=times)],
        set_up_for={"M1": "F-1"},
    )


def _unrelated_machines(text):
    numbers = (int(word) for word in text.split() if word.isdigit())
    size, lanes, _, _ = _take(numbers, 4)
    families = [f"F{at}" for at in range(size)]
    jobs = []
    for at, family in enumerate(families):
        durations = {f"M{machine}": duration for machine, duration in _pairs(_take(numbers, 2 * lanes))}
        jobs.append(Job(f"J{at}", durations=durations, family=family))
    machines = [f"M{machine}" for machine in range(lanes)]
    tables = []
    for machine in machines:
        times = {source: dict(zip(families, _take(numbers, size), strict=True)) for source in families}
        tables.append(ChangeoverTable((machine,), times=times))
    return Problem(jobs, machines=machines, changeovers=tables)


def _parallel_tardiness(text):
    lines = (line for line in text.splitlines() if line.strip() and not line.startswith("#"))
    (_, lanes), *rows = (list(map(int, line.split())) for line in lines)
    jobs = [Job(f"J{number}", duration, due=due) for number, duration, due in rows]
    return Problem(jobs, machines=[f"M{at}" for at in range(lanes)], objective=Objective.TOTAL_TARDINESS)


def _plan_file(text):
    with TemporaryDirectory() as folder:
        path = Path(folder) / "shop.nrplan"
        path.write_text(text, encoding="utf-8")
        return read_plan(path).problem


SETS = {
    "kone": PublicSet("kone-consprod", ("",), lambda text: _project(text, has_stock=True)),
    "taillard": PublicSet("jobshop", ("ta/",), _job_shop),
    "flexible": PublicSet("flexible-jobshop", ("brandimarte/", "dauzere/"), _flexible_job_shop),
    "j120": PublicSet("psplib", ("j120/",), _project),
    "cicirello": PublicSet("cicirello-setups", ("",), _tardiness_with_setups),
    "vallada": PublicSet("vallada-setups", ("",), _unrelated_machines),
    "boveroux": PublicSet("boveroux-jobshop", ("",), _job_shop),
    "tanaka": PublicSet("tanaka-tardiness", ("",), _parallel_tardiness),
    "jobshop-twt": PublicSet("planners-shops", ("jobshop-twt/",), _plan_file),
    "flowshop-tardiness": PublicSet("planners-shops", ("flowshop-tardiness/",), _plan_file),
    "hybrid-flowshop": PublicSet("planners-shops", ("hybrid-flowshop/",), _plan_file),
}
