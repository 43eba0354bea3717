"""Times runs whose machines and order are given, with the job list's compiled decoder."""

from typing import NamedTuple

import numpy as np

from solvers.methods.local_search.job_list.annealing.sweep import anneal
from solvers.methods.local_search.job_list.annealing.walks import build_walk
from solvers.methods.local_search.job_list.decoding.building import build_simulation
from solvers.methods.local_search.job_list.decoding.tables import BATCH
from solvers.model.schedule import Entry
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import joined_runs
from solvers.support.arrays import Floats, Ints
from solvers.support.kernels import filled


class Timing(NamedTuple):
    value: float  # of the free units
    infeasibility: float
    start: Ints  # by run
    end: Ints


class Timer:
    def __init__(self, free: Subproblem, job: Ints, count: Ints) -> None:
        """One of each for a run. Together they are all the free units."""
        self._free = free
        self._job = job
        self._count = count
        self._simulation = build_simulation(free)
        batches = filled(BATCH, job=job, count=count)
        self._walk = build_walk(free, self._simulation, batches, np.random.default_rng(0))
        self._walk.state["has_mirror"] = False  # justifying would change the order
        may_run = free.data.may_run
        self._option = np.cumsum(may_run).reshape(may_run.shape) - 1

    def timed(self, key: Floats, machine: Ints, not_before: Ints) -> Timing | None:
        """The runs are placed in the order of their keys. None if one of them could not wait for its turn."""
        order = np.argsort(key, kind="stable")
        jobs = self._job[order]
        batches = self._walk.trial.batches
        batches["job"] = jobs
        batches["count"] = self._count[order]
        batches["option"] = self._option[jobs, machine[order]]
        batches["not_before"] = not_before[order]
        anneal(self._simulation, self._walk, 0)
        if (batches["job"] != jobs).any():
            return None
        start = np.empty_like(order)
        end = np.empty_like(order)
        start[order] = batches["start"]
        end[order] = batches["end"]
        state = self._simulation.state[0]
        return Timing(float(state["value"]), float(state["infeasibility"]), start, end)

    def last_runs(self) -> Ints:
        """Of the last timing, for `schedule`."""
        state = self._simulation.state[0]
        runs = self._simulation.runs[state["first_run"] : state["end_run"]]
        return np.array([runs["job"], runs["machine"], runs["delayed"], runs["count"]])

    def schedule(self, runs: Ints) -> list[Entry]:
        return self._free.with_pins(joined_runs(self._free.data, *runs))
