"""The schedule, the work lists and the stock movements."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

import numpy as np

from nrgui.core.document.plan import Plan
from nrgui.core.expansion.lateness import lateness
from nrgui.core.expansion.origins import task_of
from nrgui.spreadsheets.exporting.order_book import own_cells
from nrgui.spreadsheets.exporting.page import Page, Value, step_suffix
from nrgui.spreadsheets.spelling.typed import write_amounts
from solvers import Job, Verdict
from solvers.checker.sequence import MachineSequence
from solvers.model import timing
from solvers.model.decimals import figure, rounded

MOST_MOVEMENTS = 200_000


class Reports:
    def __init__(self, plan: Plan, verdict: Verdict) -> None:
        self._plan = plan
        self._verdict = verdict
        self._clock = plan.clock
        self._placement = verdict.placement
        self._units = {material.id: material.unit for material in plan.problem.materials}
        step = step_suffix(plan)
        self._times = (f"Start{step}", f"End{step}", f"Due{step}", f"Late ({'h' if plan.clock else 'steps'})")

    def schedule(self) -> Page:
        """`Entry` is the place in the plan's own order, which an import restores."""
        placement = self._placement
        rows = []
        for at in np.lexsort((placement.machine, placement.start)).tolist():
            entry = self._plan.schedule[at]
            place = entry.count, "yes" * entry.pinned, at + 1
            rows.append((entry.job, entry.machine, *self._when(at), *place, *self._what(at)))
        what = "Order", "Operation", "Product", "Quantity"
        return Page("Schedule", ("Job", "Machine", *self._times, "Count", "Pinned", "Entry", *what), rows)

    def _what(self, entry: int) -> tuple[Value, ...]:
        work = self._plan.expansion.origins[self._placement.job[entry]].work
        if order := work.order:
            return order.id, work.operation, order.product, order.quantity
        task = work.task
        return task.order, task.id.removeprefix(f"{task.order}/") if task.order else "", "", None

    def work_list(self, machine: int, steps: range | None = None) -> Page:
        """Each changeover has a line of its own, just before its job. `steps` keeps to the runs within
        them."""
        name = self._plan.problem.machines[machine]
        placement = self._placement
        sequence = MachineSequence(placement, machine)
        own_headings, own = own_cells(self._verdict, sequence.job.tolist())
        rows: list[tuple[Value, ...]] = []
        for row, at in enumerate(sequence.entry.tolist()):
            if steps is not None and not (
                placement.start[at] < steps.stop and placement.end[at] > steps.start
            ):
                continue
            if sequence.changeover[row]:
                text, *cells = self._changeover(sequence, row)
                rows.append((text, *[""] * len(own_headings), *cells))
            job = self._job(at)
            count = self._plan.schedule[at].count
            late = lateness(self._plan.problem, job, int(placement.end[at]))
            times = *self._when(at)[:-1], late and (late.text if self._clock else late.length)
            flows = self._amounts(job, "uses", count), self._amounts(job, "yields", count)
            rows.append((job.id, *own[row], count, *times, *flows, job.family, write_amounts(job.crews)))
        headings = (
            "Job",
            *own_headings,
            "Count",
            *self._times[:-1],
            "Late by",
            "Takes",
            "Gives",
            "Family",
            "Crews",
        )
        width = len(headings) if any(any(row[-2:]) for row in rows) else -2
        return Page(f"Work {name}", headings[:width], [row[:width] for row in rows], f"Work list: {name}")

    def stock_movements(self) -> Page:
        rows = (row for material in range(len(self._units)) for row in self._movements(material))
        kept = list(islice(rows, MOST_MOVEMENTS))
        title = "Stock movements" + f": only the first {MOST_MOVEMENTS:,}" * (next(rows, None) is not None)
        headings = ("Material", f"When{step_suffix(self._plan)}", "What", "Job", "Change", "Stock", "Unit")
        return Page("Stock movements", headings, kept, title)

    def _changeover(self, sequence: MachineSequence, row: int) -> tuple[Value, ...]:
        data = self._verdict.data
        steps = sequence.changeover[row]
        start = int(timing.before_changeover(data, sequence.machine, sequence.start[row], steps))
        end = int(timing.after_changeover(data, sequence.machine, start, steps))
        text = f"Changeover {sequence.change_text(row)}"
        return text, None, self._moment(max(0, start)), self._moment(end, True), None, None, "", "", "", ""

    def _job(self, entry: int) -> Job:
        return self._plan.problem.jobs[int(self._placement.job[entry])]

    def _when(self, entry: int) -> tuple[Value, ...]:
        job = self._job(entry)
        start = int(self._placement.start[entry])
        end = int(self._placement.end[entry])
        late = found.length if (found := lateness(self._plan.problem, job, end)) else 0
        hours = rounded(round(Decimal(late) / 60, 2)) if self._clock else late
        return (
            self._moment(start),
            self._moment(end, True),
            task_of(self._plan.problem, job).due,
            hours or None,
        )

    def _moment(self, step: int, is_end: bool = False) -> Value:
        if self._clock is None:
            return step
        return self._clock.end_moment(step) if is_end else self._clock.start_moment(step)

    def _amounts(self, job: Job, side: str, count: int) -> str:
        amounts = getattr(job, side).items()
        return "; ".join(
            f"{name}: {figure(each * count)} {self._units[name]}".rstrip() for name, each in amounts if each
        )

    def _movements(self, material: int) -> Iterator[tuple[Value, ...]]:
        """Within a step, as the checker has it: what comes in, what goes out, what expires."""
        store = self._verdict.data.stores[material]
        placement = self._placement
        stock = self._verdict.stock(material)
        uses = placement.uses(material)
        yields = placement.yields(material)
        spoils = stock.waste > 0
        parts = (
            ("opening stock", store.arrival[:1], store.quantity[:1], None),
            ("yielded", yields.time, yields.quantity, yields.entry),
            ("delivered", store.arrival[store.supplies], store.quantity[store.supplies], None),
            ("bought", store.arrival[store.supplies.stop :], store.quantity[store.supplies.stop :], None),
            ("used", uses.time, -uses.quantity, uses.entry),
            ("expired", stock.time[spoils], -stock.waste[spoils], None),
        )
        what = np.repeat(np.arange(len(parts)), [len(part[1]) for part in parts])
        time, change = (np.concatenate([part[column] for part in parts]) for column in (1, 2))
        entry = np.concatenate([np.full(len(p[1]), -1) if p[3] is None else p[3] for p in parts])
        order = np.argsort(time, kind="stable")
        for row, level in zip(order, np.cumsum(change[order]), strict=True):
            word = parts[what[row]][0]
            job = placement.name(entry[row]) if entry[row] >= 0 else ""
            when = self._moment(int(time[row]), word == "yielded")
            yield store.name, when, word, job, store.amount(change[row]), store.amount(level), store.unit
