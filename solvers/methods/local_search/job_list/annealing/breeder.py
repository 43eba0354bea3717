"""A genetic algorithm on the list, for plans in which crews decide when it all ends.

There the gain lies in stretches of time in which the jobs happen to fill the crews well, which single moves
break up. A child takes such a stretch from one parent and the rest from another (Debels and Vanhoucke, 2007),
and is then justified. It competes with the member that is most like it, less and less as the round goes on.
"""

import numpy as np

from solvers.methods.local_search.job_list.annealing.annealer import ListAnnealer
from solvers.methods.local_search.rounds import Searcher
from solvers.methods.priorities import Priorities
from solvers.model.schedule import Entry
from solvers.runtime.context import SolveContext
from solvers.support.arrays import Floats

_CHILDREN = 150  # of each member, in a round
_FEWEST_MEMBERS = 8
_ALIKE = 0.06  # the mean distance of two members' starts, as a share of the value


class Breeder(Searcher):
    stages = 50
    first_round = 2
    longest_round = 1000
    seconds_a_move = 1e-3

    def __init__(self, context: SolveContext, random: np.random.Generator, lists: ListAnnealer) -> None:
        super().__init__(context, random)
        self._lists = lists
        self._tail = Priorities.of(context.data).tail + context.data.duration
        self._jitter = 0.3 * float(context.data.duration.mean())

    def begin_round(self, moves: int) -> None:
        """Each starts afresh, or the best so far would soon be everyone's parent."""
        members = max(_FEWEST_MEMBERS, int(moves / _CHILDREN))
        self._values = np.full(members, np.inf)
        self._starts = np.zeros((members, len(self._tail)))
        self._founders = 2 * members
        self._alike = _ALIKE

    def make_moves(self, moves: int) -> None:
        for _ in range(moves):
            keys = self._founder() if self._founders else self._child()
            value, batches = self._lists.outcome_of(self._lists.batches[np.argsort(keys)])
            keys[batches["job"]] = batches["start"]
            distances = np.abs(self._starts - keys).sum(axis=1)
            rival = distances.argmin()
            if distances[rival] > self._alike * value * len(keys) or self._values[-1] == np.inf:
                rival = self._values.argmax()
            if value <= self._values[rival]:
                self._values[rival] = value
                self._starts[rival] = keys

    def end_stage(self, moves: int, progress: float) -> None:
        self._alike = _ALIKE * (1 - progress)

    def best_value(self) -> float:
        return self._lists.best_value()

    def best_schedule(self) -> list[Entry]:
        return self._lists.best_schedule()

    def _founder(self) -> Floats:
        self._founders -= 1
        keys: Floats = self.random.random(len(self._tail)) * self._tail.max() / 2 - self._tail
        return keys

    def _child(self) -> Floats:
        one, other, length, place = self.random.random(4)
        mother = self._starts[int(one * len(self._values))]
        father = self._starts[int(other * len(self._values))]
        end = mother.max()
        length = end * (0.25 + length / 2)
        begin = place * (end - length)
        keys = np.where(
            mother < begin, mother - 2 * end, np.where(mother < begin + length, father, mother + 2 * end)
        )
        jittered: Floats = keys + self._jitter * self.random.random(len(keys))
        return jittered
