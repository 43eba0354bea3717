"""A part of the enumeration: limits on how many units of each job wait for each date."""

from dataclasses import dataclass
from typing import NamedTuple

from solvers.support.arrays import Ints


class Limits(NamedTuple):
    """By job and date. Neither rises from one date to the next."""

    fewest: Ints
    most: Ints


class Split(NamedTuple):
    """Either at most so many units of the job wait for the date, or more do."""

    job: int
    date: int
    units: int


@dataclass(frozen=True, slots=True)
class Branch:
    """It holds only its last choice, since very many may be open. The root is None."""

    parent: "Branch | None"
    split: Split
    has_more: bool


def limits_of(branch: Branch | None, at_root: Limits) -> Limits:
    fewest = at_root.fewest.copy()
    most = at_root.most.copy()
    while branch is not None:
        job, date, units = branch.split
        if branch.has_more:
            up_to_date = fewest[job, : date + 1]
            up_to_date[up_to_date <= units] = units + 1
        else:
            from_date = most[job, date:]
            from_date[from_date > units] = units
        branch = branch.parent
    return Limits(fewest, most)
