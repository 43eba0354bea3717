"""Reads the public sets from the archives in which they are distributed (see docs/performance.md)."""

import csv
import tarfile
from functools import cache
from pathlib import Path

import numpy as np

from solvers import Job, Material, Objective, Problem


@cache
def texts_by_path(archive: Path):
    """Paths begin below the archive's one folder."""
    with tarfile.open(archive) as files:
        rows = (row for row in files if row.isfile())
        return {row.name.partition("/")[2]: files.extractfile(row).read().decode() for row in rows}


def _texts(archive: Path):
    return {Path(path).name: text for path, text in texts_by_path(archive).items()}


def inventory_instances(data: Path, jobs: int):
    """(name, problem, known lower bound, known optimum or None), for the 96 instances of this size."""
    known = {
        row["instance"]: row for row in csv.DictReader((data / "davari-known.csv").read_text().splitlines())
    }
    texts = _texts(data / "davari-inventory.tar.gz")
    for name in (f"data{jobs}_{number}" for number in range(1, 97)):
        _, initial, capacity, *numbers = map(int, texts[f"{name}.txt"].split())
        rows = []
        for first in range(0, len(numbers), 5):
            fills, duration, _, release, amount = numbers[first : first + 5]
            change = {"yields" if fills else "uses": {"stock": amount}}
            rows.append(Job(f"J{len(rows) + 1}", duration, release, **change))
        optimum = int(known[name]["optimum"]) if known[name]["optimum"] else None
        yield (
            name,
            Problem(rows, [Material("stock", initial, capacity)]),
            int(known[name]["lower_bound"]),
            optimum,
        )


def tardiness_instances(data: Path):
    """(problem, best known value), for the 125 OR-Library instances of 100 jobs."""
    texts = _texts(data / "orlib-wt.tar.gz")
    tables = np.array(texts["wt100.txt"].split(), int).reshape(125, 3, 100)
    values = map(int, texts["wtbest100b.txt"].split()[:125])
    return [(_tardiness(table, 1), value) for table, value in zip(tables, values, strict=True)]


def parallel_instances(data: Path):
    """(problem, best known value), for the 100 instances of Pessoa et al. on 2 and 4 machines."""
    texts = _texts(data / "pessoa-parallel-wt.tar.gz")
    return [
        (
            _tardiness(np.array(texts[row["instance"]].split()[1:], int).reshape(3, -1), int(row["m"])),
            int(row["value"]),
        )
        for row in csv.DictReader(texts["best_known.csv"].splitlines())
    ]


def _tardiness(table, machines):
    jobs = [
        Job(f"J{number + 1}", duration, due=due, weight=weight)
        for number, (duration, weight, due) in enumerate(table.T.tolist())
    ]
    lanes = [f"M{number + 1}" for number in range(machines)]
    return Problem(jobs, machines=lanes, objective=Objective.TOTAL_TARDINESS)
