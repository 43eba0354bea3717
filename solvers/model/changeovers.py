"""How long each machine takes to go from one job to the next."""

from functools import cached_property

import numpy as np

from solvers.model.problem import Problem
from solvers.model.time_off import Steps
from solvers.support.arrays import FOREVER, NONE, Flags, Ints, ints


class Changeovers:
    """Families are numbered. After the problem's tables comes an empty one, for the machines in none."""

    def __init__(self, problem: Problem) -> None:
        names = dict.fromkeys([*(job.family for job in problem.jobs), *problem.set_up_for.values()])
        number = {name: index for index, name in enumerate(names)}
        self.names = list(names)
        self.family = ints(number[job.family] for job in problem.jobs)
        set_up = {machine: number[family] for machine, family in problem.set_up_for.items()}
        self.first_family = ints(set_up.get(machine, NONE) for machine in problem.machines)

        tables = problem.changeovers
        table_of = {
            name: at for at, table in enumerate(tables) for name in table.machines or problem.machines
        }
        self.table = ints(table_of.get(name, len(tables)) for name in problem.machines)
        self.default = ints([*(table.default for table in tables), 0])
        listed = [
            (self.key(at, number[source], number[target]), steps)
            for at, table in enumerate(tables)
            for source, row in table.times.items()
            if source in number
            for target, steps in row.items()
            if target in number
        ]
        self.keys, self.times = np.array([*sorted(listed), (FOREVER, 0)], np.int64).T.copy()

    def key(self, table: Steps, source: Steps, target: Steps) -> Steps:
        return (table * len(self.names) + source) * len(self.names) + target

    @cached_property
    def longest(self) -> Ints:
        """By machine."""
        longest = self.default * (len(self.names) > 1)
        np.maximum.at(longest, self.keys[:-1] // max(1, len(self.names)) ** 2, self.times[:-1])
        return longest[self.table]

    @cached_property
    def has_any(self) -> Flags:
        """By machine."""
        return self.longest > 0

    @cached_property
    def least_into(self) -> Ints:
        """By table and family: the shortest changeover to it from any other."""
        families = len(self.names)
        table, source, target = np.unravel_index(self.keys[:-1], (len(self.default), families, families))
        cells = table[source != target], target[source != target]
        listed = np.zeros((len(self.default), families), np.int64)
        np.add.at(listed, cells, 1)
        least = np.where(listed < families - 1, self.default[:, None], FOREVER)
        np.minimum.at(least, cells, self.times[:-1][source != target])
        return np.where(least < FOREVER, least, 0)

    def between(self, machine: Steps, before: Steps, after: Steps) -> Steps:
        """The steps between two jobs. Before a machine's first job, `before` is NONE."""
        return self.of_families(machine, self.family_of(machine, before), self.family[after]) * (
            before != after
        )

    def of_families(self, machine: Steps, source: Steps, target: Steps) -> Steps:
        key = self.key(self.table[machine], source, target)
        row = np.searchsorted(self.keys, key)
        unlisted = self.default[self.table[machine]] * (source != target)
        return np.where(self.keys[row] == key, self.times[row], unlisted) * (source != NONE)

    def family_of(self, machine: Steps, job: Steps) -> Steps:
        """What the machine is set up for after that job, or for NONE at step 0."""
        families = self.family if len(self.family) else ints([NONE])  # a plan may have no job at all
        return np.where(job == NONE, self.first_family[machine], families[job])
