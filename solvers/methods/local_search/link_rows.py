"""The links, as the compiled searches look them up."""

import numpy as np

from solvers.model.links import Links
from solvers.support.arrays import Ints
from solvers.support.kernels import Table, set_rows


def link_rows(links: Links, jobs: Table) -> tuple[Ints, Ints]:
    """The job at the other end of each link, and its wait. Gives each job its rows `link` and `link_out`."""
    set_rows(jobs, "link", np.bincount(links.successor, minlength=len(jobs)))
    set_rows(jobs, "link_out", np.bincount(links.predecessor, minlength=len(jobs)))
    jobs["first_link_out"] += len(links)
    jobs["end_link_out"] += len(links)
    _, outward = links.out_of(np.arange(len(jobs)))
    return np.append(links.predecessor, links.successor[outward]), np.append(links.wait, links.wait[outward])
