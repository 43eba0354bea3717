"""Runs each method on plans of its class, beside a baseline: the `cp` method with the same time.

    python -m benchmarks.methods [--data FOLDER] [--only WORD] [--seeds N] [--no-baseline]

FOLDER holds the public sets (see docs/performance.md). Without it, their rows are left out.
"""

import statistics
from argparse import ArgumentParser
from dataclasses import dataclass, field, replace
from pathlib import Path

from benchmarks import families, public
from nrgui.files import read_plan
from solvers import Objective, solve
from solvers.model.schedule import pins_of

TIME_LIMIT = 10
BASELINE_PLANS = 5  # of a row, evenly spaced


@dataclass
class Row:
    title: str
    method: str
    plans: list  # of a problem and its pins
    options: dict = field(default_factory=dict)
    known: list = field(default_factory=list)  # for each plan: a lower bound, and the optimum or None

    def is_done(self, result):
        """Proved, or for a scheme, proved to be within its ratio."""
        if result.status in ("optimal", "infeasible"):
            return True
        epsilon = self.options.get("epsilon")
        return bool(epsilon and result.schedule) and result.objective <= (1 + epsilon) * result.bound


def rows(seeds, data):
    def drawn(make):
        return [(make(seed), ()) for seed in seeds]

    def makespan(*shape):
        return drawn(lambda seed: families.deliveries(seed, *shape, Objective.MAKESPAN))

    stores = drawn(lambda seed: families.inventory(seed, 14))
    close = {"epsilon": 0.05}
    cases = [read_plan(path) for path in sorted(Path(__file__).parents[1].glob("tests/cases/mixed-*"))]
    yield Row("a store, 14 jobs", "branch-and-bound", stores)
    yield Row("a store, 14 jobs", "mip", stores, {"formulation": "positional"})
    yield Row("equal uses, 12 jobs, 3 dates", "dp", drawn(lambda seed: families.equal_uses(seed, 12, 3)))
    yield Row("makespan, 12 jobs, 3 dates, 2 materials", "dp", makespan(12, 1, 2, 2, 3))
    ordering = {"formulation": "ordering"}
    yield Row("lots, 9 jobs", "mip", drawn(lambda seed: families.expiring_lots(seed, 9, seed % 2)), ordering)
    late = drawn(lambda seed: families.deliveries(seed, 9, 1, 3, 3, 4, Objective.MAX_LATENESS))
    yield Row("lateness, 9 jobs, 4 dates, 3 materials", "mip", late, ordering)
    mixed = [(plan.problem, pins_of(plan.schedule)) for plan in cases]
    yield Row("the mixed test cases", "mip", mixed, {"formulation": "time-indexed"})
    yield Row(
        "equal uses, 40 jobs, 3 dates", "fptas", drawn(lambda seed: families.equal_uses(seed, 40, 3)), close
    )
    yield Row(
        "3 kinds, 900,000 units, 3 dates",
        "fptas",
        drawn(lambda s: families.equal_uses(s, 3, 3, 300_000)),
        close,
    )
    yield Row("makespan, 2,000 jobs, 2 dates", "fptas", makespan(2000, 1, 1, 1, 2), close)
    yield Row(
        "makespan, 100 jobs, 10 dates, 3 materials", "ptas", makespan(100, 1, 3, 3, 10), {"epsilon": 0.01}
    )
    if data:
        instances = list(public.inventory_instances(data, 50))
        plans = [(problem, ()) for _, problem, *_ in instances]
        known = [row[2:] for row in instances]
        yield Row("the public 50-job stores", "guess-and-check", plans, known=known)


def measure(row, method, **options):
    results = [solve(*plan, method=method, time_limit=TIME_LIMIT, **options) for plan in row.plans]
    for result, (least, optimum) in zip(results, row.known, strict=False):
        assert result.objective is None or result.objective >= least
        assert optimum is None or result.bound <= optimum
    assert not any(result.faults for result in results)
    seconds = [result.seconds for result in results]
    done = sum(map(row.is_done, results))
    return f"{done} of {len(results)} | {statistics.median(seconds):.2f} s | {max(seconds):.2f} s"


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path)
    parser.add_argument("--only", default="", help="the rows with this in their method or title")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--no-baseline", action="store_true")
    options = parser.parse_args()
    print("| method | plans | proved | median | longest | `cp`: proved | median | longest |")
    print("|---|---|---:|---:|---:|---:|---:|---:|")
    for row in rows(range(families.FIRST_SEED, families.FIRST_SEED + options.seeds), options.data):
        name = " ".join([f"`{row.method}`", *map(str, row.options.values())])
        if options.only in f"{name} {row.title}":
            epsilon = row.options.get("epsilon", 0)
            every = -(-len(row.plans) // BASELINE_PLANS)
            sample = replace(row, plans=row.plans[::every], known=row.known[::every])
            baseline = "| |" if options.no_baseline else measure(sample, "cp", gap=epsilon / (1 + epsilon))
            print(
                f"| {name} | {row.title} | {measure(row, row.method, **row.options)} | {baseline} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
