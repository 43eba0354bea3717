"""Runs the papers' algorithms plain, beside the same methods with their warm start and added bound.

    python -m benchmarks.papers --data FOLDER [--every N] [--seconds S]

FOLDER holds the public sets (see docs/performance.md).
"""

from argparse import ArgumentParser
from pathlib import Path
from statistics import mean

from benchmarks import families, public
from benchmarks.figures import above
from solvers import solve

STORE_METHODS = {
    "guess-and-check": {"method": "guess-and-check"},
    "branch-and-bound": {"method": "branch-and-bound"},
    "positional": {"method": "mip", "formulation": "positional"},
}


def proved(instances, seconds, **options):
    results = [solve(problem, time_limit=seconds, **options) for _, problem, *_ in instances]
    for result, (name, _, least, optimum) in zip(results, instances, strict=True):
        assert not result.faults, name
        assert result.objective is None or result.objective >= least, name
        assert optimum is None or result.bound is None or result.bound <= optimum, name
    return f"{sum(result.status == 'optimal' for result in results)} of {len(results)}"


def stores(data, every, seconds):
    print("| method | jobs | proved, plain | with help |\n|---|---:|---:|---:|")
    for name, options in STORE_METHODS.items():
        for jobs in (20, 50):
            instances = list(public.inventory_instances(data, jobs))[::every]
            figures = (proved(instances, seconds, plain=plain, **options) for plain in (True, False))
            print(f"| `{name}` | {jobs} | {' | '.join(figures)} |", flush=True)


def lots(seconds):
    print("\n| `acfs`, 60 jobs | over `auto` | mean time |\n|---|---|---:|")
    for family in ("easy", "hard"):
        plans = [families.expiring_lots(families.FIRST_SEED + n, hard=family == "hard") for n in range(5)]
        known = [solve(plan, time_limit=seconds).objective for plan in plans]
        for name, plain in (("plain", True), ("with help", False)):
            results = [solve(plan, method="acfs", plain=plain, time_limit=seconds) for plan in plans]
            print(
                f"| {family}, {name} | {above(results, known)} | {mean(r.seconds for r in results):.2f} s |"
            )


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--every", type=int, default=5, help="take every Nth of the 96 instances of a size")
    parser.add_argument("--seconds", type=float, default=2)
    options = parser.parse_args()
    stores(options.data, options.every, options.seconds)
    lots(options.seconds)


if __name__ == "__main__":
    main()
