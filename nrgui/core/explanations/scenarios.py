"""The figures by which scenarios are compared."""

from dataclasses import dataclass, replace

from nrgui.core.phrases import GOALS, worth
from nrgui.core.work_centres import machine_use
from solvers import Objective, Verdict
from solvers.checker.value import late_jobs, whole_value
from solvers.model.decimals import measured
from solvers.model.problem import Quantity
from solvers.support.wording import counted


@dataclass(frozen=True)
class Figures:
    problems: int
    unplanned: int
    objectives: dict[Objective, Quantity]
    late_jobs: int
    waste: dict[str, Quantity]  # of the materials that expire
    peak_stock: dict[str, Quantity]
    machine_use: dict[str, float]  # the busy share of the time until the last job ends, time off aside

    @classmethod
    def of(cls, verdict: Verdict) -> "Figures":
        placement = verdict.placement
        data = verdict.data
        stocks = [(store, verdict.stock(at)) for at, store in enumerate(data.stores)]
        return cls(
            len(verdict.conflicts),
            int((placement.missing > 0).sum()),
            {
                each.objective: each.value(whole_value(placement.under(each)))
                for each in map(data.judged_by, Objective)
            },
            late_jobs(placement),
            {store.name: store.amount(stock.waste.sum()) for store, stock in stocks if store.perishes},
            {store.name: store.amount(stock.peak.max()) for store, stock in stocks},
            {name: machine_use(placement, [machine]) for name, machine in data.machine_index.items()},
        )

    def rows(self, verdict: Verdict) -> dict[str, tuple[str, Quantity | None]]:
        """Each figure's text, and a value where lower is better."""
        problem = verdict.data.problem
        units = {store.name: store.unit for store in verdict.data.stores}
        faults = [counted(self.problems, "problem")] if self.problems else []
        if self.unplanned:
            faults.append(f"{self.unplanned:,} unplanned")
        rows: dict[str, tuple[str, Quantity | None]] = {"Rules": (", ".join(faults) or "all kept", None)}
        for objective in sorted(Objective, key=lambda each: each != problem.objective):
            value = self.objectives[objective]
            title = GOALS[objective][0]
            rows[title + ", weighted" * (objective == Objective.TARDY_JOBS)] = (
                worth(replace(problem, objective=objective), value),
                value,
            )
        rows["Late jobs"] = f"{self.late_jobs:,}", self.late_jobs
        for title, amounts in (("Waste", self.waste), ("Peak stock", self.peak_stock)):
            rows |= {
                f"{title}: {name}": (measured(each, units[name]), each) for name, each in amounts.items()
            }
        return rows | {f"Use of {name}": (f"{share:.0%}", None) for name, share in self.machine_use.items()}
