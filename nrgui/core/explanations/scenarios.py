"""The figures by which scenarios are compared."""

from dataclasses import dataclass, replace

import numpy as np

from nrgui.core.phrases import GOALS, worth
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
    machine_use: dict[str, float]  # the busy share of the time until the last job ends, downtime aside

    @classmethod
    def of(cls, verdict: Verdict) -> "Figures":
        placement, data = verdict.placement, verdict.data
        stocks = [(store, verdict.stock(at)) for at, store in enumerate(data.stores)]
        last, use = int(placement.end.max(initial=0)), {}
        for name, machine in data.machine_index.items():
            available = last - int(np.diff(data.downtime[machine].clip(max=last)).sum())
            use[name] = int((placement.end - placement.start)[placement.machine == machine].sum()) / max(
                1, available
            )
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
            use,
        )

    def rows(self, verdict: Verdict) -> dict[str, tuple[str, Quantity | None]]:
        """Each figure's text, and a value where lower is better."""
        problem, units = verdict.data.problem, {store.name: store.unit for store in verdict.data.stores}
        faults = [counted(self.problems, "problem")] * bool(self.problems) + [
            f"{self.unplanned:,} unplanned"
        ] * bool(self.unplanned)
        rows: dict[str, tuple[str, Quantity | None]] = {"Rules": (", ".join(faults) or "all kept", None)}
        for objective in sorted(Objective, key=lambda each: each != problem.objective):
            value, title = self.objectives[objective], GOALS[objective][0]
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
