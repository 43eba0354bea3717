"""Finds the stages of a plan, and each order's way through them."""

import numpy as np

from solvers.model.data import ProblemData
from solvers.support.arrays import NONE, Ints


def jobs_by_order_and_stage(data: ProblemData) -> Ints:
    """Empty unless every order passes the same stages in turn, each a set of like machines of its own."""
    links = data.links
    no_line = np.zeros((0, 0), np.int64)
    if not len(links) or not links.are_chains:
        return no_line
    successor = np.full_like(data.count, NONE)
    successor[links.predecessor] = links.successor
    stages = [np.setdiff1d(np.arange(len(successor)), links.successor)]
    while (successor[stages[-1]] != NONE).all():
        stages.append(successor[stages[-1]])
    jobs = np.column_stack(stages)
    machines = data.may_run[jobs[0]]
    is_line = jobs.size == len(successor) and (data.may_run[jobs] == machines).all()
    return jobs if is_line and machines.sum(axis=0).max() == 1 and not data.has_speeds else no_line
