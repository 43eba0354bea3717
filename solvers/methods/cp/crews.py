"""Each crew is a cumulative constraint over the stretches in which units work."""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model as sat

from solvers.methods.cp.model import Model, Unit, within
from solvers.model import timing
from solvers.support.arrays import complement


def share_crews(model: Model) -> None:
    stretches: dict[int, list[sat.IntervalVar]] = {}  # by the position of the unit
    for crew, roster in enumerate(model.data.rosters):
        users = [(at, unit) for at, unit in enumerate(model.units) if roster.need[unit.job]]
        if not users:
            continue
        last_end = max(unit.last_end for _, unit in users)
        time, spare = model.free.spare_crew(crew)
        time, spare = time[time < last_end], spare[time < last_end].clip(0)
        most = int(spare.max())
        absences = np.column_stack((time, np.append(time[1:], last_end), most - spare))[spare < most]
        model.count_terms(len(absences))
        intervals = [model.interval(start, end - start, end, 1) for start, end, _ in absences.tolist()]
        demands = absences[:, 2].tolist()
        for at, unit in users:
            if at not in stretches:
                stretches[at] = list(_work_of(model, unit))
            intervals += stretches[at]
            demands += [int(roster.need[unit.job])] * len(stretches[at])
        model.sat.add_cumulative(intervals, demands, most)


def _work_of(model: Model, unit: Unit) -> Iterator[sat.IntervalVar]:
    data = model.data
    if not any(data.breaks.has_any[machine] for machine in unit.runs_on):
        yield model.interval(unit.start, unit.length, unit.end, unit.present)
        return
    for machine, chosen in unit.runs_on.items():
        if data.breaks.has_any[machine]:
            yield from _work_between_breaks(model, unit, machine)
        else:
            yield model.interval(unit.start, int(data.durations[unit.job, machine]), unit.end, chosen)


def _work_between_breaks(model: Model, unit: Unit, machine: int) -> Iterator[sat.IntervalVar]:
    """One for the shift in which it starts, and one for each further shift that it can reach. Those past its
    end have no length."""
    chosen = unit.runs_on[machine]
    beyond = unit.last_end + 1
    shifts = within(complement(model.data.breaks.spans[machine]), unit.earliest, unit.last_end).clip(
        max=beyond
    )
    if not len(shifts):
        return
    ends = timing.end_of(model.data, unit.job, machine, shifts[:, 1] - 1)
    reached = int((np.searchsorted(shifts[:, 0], ends) - np.arange(len(shifts))).max())
    model.count_terms(reached * len(shifts))
    opens, closes = np.vstack((shifts, np.full((reached, 2), beyond))).T.tolist()
    first = model.sat.new_int_var(0, len(shifts) - 1, "")

    def looked_up(steps: list[int]) -> sat.IntVar:
        step = model.sat.new_int_var(0, beyond, "")
        model.sat.add_element(first, steps[: len(shifts)], step)
        return step

    for rank in range(reached):
        start = looked_up(opens[rank:])
        close = looked_up(closes[rank:])
        if not rank:
            model.require(start <= unit.start, chosen)
            model.require(unit.start < close, chosen)
            start = unit.start
        stop = model.sat.new_int_var(0, beyond, "")
        end = model.sat.new_int_var(0, beyond, "")
        model.sat.add_min_equality(stop, [close, unit.end])
        model.sat.add_max_equality(end, [stop, start])
        yield model.interval(start, model.sat.new_int_var(0, beyond, ""), end, chosen)
