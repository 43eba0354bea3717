"""CP-SAT's model of the schedules in which all but a few jobs keep their machines and their order."""

from collections import defaultdict
from collections.abc import Callable

from ortools.sat.python import cp_model as sat

from solvers.checker.placement import Placement
from solvers.methods.cp.model import Freedom, Steps, Unit
from solvers.methods.cp.whole import whole_model
from solvers.model.limits import MAX_STEP
from solvers.runtime.subproblem import Subproblem
from solvers.runtime.units import Units
from solvers.support.arrays import Ints, ints


class SequenceModel:
    """Each machine has a rising mark between each two of its old units. One that stays starts between its
    two marks."""

    def __init__(
        self, free: Subproblem, old: Placement, most: int, last_end: Ints | int, go_on: Callable[[], None]
    ) -> None:
        self.model = model = whole_model(free, Freedom(last_end, are_units_alike=False), go_on)
        self.stays: dict[int, sat.IntVar] = defaultdict(lambda: model.sat.new_bool_var(""))
        self.old_starts: list[tuple[Unit, int]] = []
        self._unmatched = [list(units) for units in model.units_of]
        for machine in free.data.machine_index.values():
            mark: Steps = 0
            for entry in old.on_machine(machine).tolist():
                mark = self._follow(old, entry, mark)
        model.sat.add(sat.LinearExpr.sum(list(self.stays.values())) >= len(self.stays) - most)

    def _follow(self, old: Placement, entry: int, mark: Steps) -> Steps:
        """Gives the mark after the entry."""
        model = self.model
        if old.pinned[entry]:
            model.require(mark <= int(old.start[entry]))
            return int(old.start[entry]) + 1
        job = int(old.job[entry])
        stays = self.stays[job]
        for start in Units.of(old.data, old.entries(ints([entry]))).start.tolist():
            unit = self._unmatched[job].pop()
            next_mark = model.sat.new_int_var(0, MAX_STEP + 1, "")
            model.sat.add(mark <= next_mark)
            model.sat.add(stays <= unit.runs_on.get(int(old.machine[entry]), 0))
            model.require(unit.start >= mark, stays)
            model.require(unit.start < next_mark, stays)
            self.old_starts.append((unit, start))
            mark = next_mark
        return mark
