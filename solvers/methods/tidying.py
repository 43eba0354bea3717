"""Makes a schedule easier to accept, at no cost to its value.

Among equally good schedules a method picks any. A planner wants the one with no needless waiting, in
which a job moves only if that helps. Each change here is kept only if the checker agrees.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from solvers.checker.openings import Openings
from solvers.checker.verdict import judge
from solvers.model.data import ProblemData
from solvers.model.schedule import Entry, Schedule, pins_of
from solvers.runtime.subproblem import Subproblem
from solvers.support.arrays import union

Changes = dict[int, Entry]


def tidied(
    data: ProblemData, schedule: Schedule, familiar: Schedule, has_time: Callable[[], bool]
) -> list[Entry]:
    """`schedule` must be feasible. `familiar` is what the planner had."""
    tidier = _Tidier(data, schedule, familiar, has_time)
    tidier.try_each(tidier.closing_up)
    while tidier.try_each(tidier.putting_back) + tidier.try_each(tidier.trading_machines):
        pass
    free = Subproblem(data, pins_of(schedule))
    return free.schedule(free.units_of(tidier.schedule))


class _Tidier:
    def __init__(
        self, data: ProblemData, schedule: Schedule, familiar: Schedule, has_time: Callable[[], bool]
    ) -> None:
        self.schedule = sorted(schedule, key=lambda entry: entry.start)
        self._data = data
        self._has_time = has_time
        self._verdict = judge(data, self.schedule)
        self._familiar: dict[str, list[Entry]] = defaultdict(list)
        for entry in familiar:
            if not entry.pinned:
                self._familiar[entry.job].append(entry)

    def try_each(self, ideas: Callable[[int], Iterator[Changes]]) -> int:
        """Returns how many were kept."""
        kept = 0
        for position, entry in enumerate(self.schedule):
            if not self._has_time():
                return 0
            for changes in () if entry.pinned else ideas(position):
                verdict = self._verdict.with_entries(changes)
                if verdict.feasible and verdict.whole_value <= self._verdict.whole_value:
                    self._verdict = verdict
                    kept = kept + 1
                    for changed, new in changes.items():
                        self.schedule[changed] = new
                    break
        return kept

    def closing_up(self, position: int) -> Iterator[Changes]:
        entry = self.schedule[position]
        placement = self._verdict.placement
        machine = int(placement.machine[position])
        before = placement.end[(placement.machine == machine) & (placement.start < entry.start)].max(
            initial=0
        )
        if max(before, self._data.release[placement.job[position]]) < entry.start:
            starts = Openings(self._verdict, {position: entry}, position).on(machine)
            if len(starts) and starts[0, 0] < entry.start:
                yield {position: replace(entry, start=int(starts[0, 0]))}

    def putting_back(self, position: int) -> Iterator[Changes]:
        entry = self.schedule[position]
        if entry not in self._familiar[entry.job]:
            yield from ({position: old} for old in self._familiar[entry.job] if old.count == entry.count)

    def trading_machines(self, position: int) -> Iterator[Changes]:
        """Two machines swap their work between two moments at which neither is in the middle of a run."""
        entry = self.schedule[position]
        placement = self._verdict.placement
        homes = [old.machine for old in self._familiar[entry.job]]
        if not homes or entry.machine in homes:
            return
        partner = {entry.machine: homes[0], homes[0]: entry.machine}
        pair = [
            at for name in partner for at in placement.on_machine(self._data.machine_index[name]).tolist()
        ]
        # On a doubled axis, runs that only touch stay apart.
        stretches = union(2 * placement.start[pair], 2 * placement.end[pair] - 1)
        begin, end = stretches[stretches[:, 1] > 2 * entry.start][0]
        traded = {at: self.schedule[at] for at in pair if begin <= 2 * self.schedule[at].start < end}
        changes = {at: replace(run, machine=partner[run.machine]) for at, run in traded.items()}
        gain = sum(map(self._familiarity, changes.values())) - sum(map(self._familiarity, traded.values()))
        if gain > 0 and not any(run.pinned for run in traded.values()):
            yield changes

    def _familiarity(self, entry: Entry) -> int:
        """Every kept change raises the total of this, which is why the tidying ends."""
        olds = self._familiar[entry.job]
        return 3 if entry in olds else int(any(old.machine == entry.machine for old in olds))
