"""Sets `auto` against the textbook CP-SAT model, and against known values, on each kind of work.

    python -m benchmarks.auto --data FOLDER [--only NAME...] [--seeds N] [--first-seed N] [--no-baseline]

FOLDER holds the public sets (see docs/performance.md). The baseline nearly always runs to its time limit,
so on the larger sets it gets an evenly spaced sample.
"""

from argparse import ArgumentParser
from pathlib import Path

from benchmarks import families, public
from benchmarks.baselines import best_dispatch, textbook
from benchmarks.figures import above, gaps, in_a_fresh_process, proofs, solved, with_first_schedule
from solvers import Objective


class Suite:
    """Each table's rows are the work, what `auto` did, and what the baseline did."""

    def __init__(self, options):
        self.data = options.data
        self.has_baseline = not options.no_baseline
        self.seeds = range(options.first_seed, options.first_seed + options.seeds)

    def baseline(self, problems, time_limit=10):
        return [textbook(problem, (), time_limit) for problem in problems if self.has_baseline]

    def inventory(self):
        instances = [
            row for jobs in range(10, 101, 10) for row in public.inventory_instances(self.data, jobs)
        ]
        problems = [problem for _, problem, *_ in instances]
        results = [solved(problem) for problem in problems]
        for result, (name, _, least, optimum) in zip(results, instances, strict=True):
            assert result.objective >= least and result.bound <= (optimum or result.bound), name
        yield "inventory, 10 to 100 jobs", proofs(results), proofs(self.baseline(problems[::161]))
        yield "inventory, 100 jobs", proofs(results[-96:]), proofs(self.baseline(problems[-96::32]))

    def lateness(self):
        for jobs in (50, 100):
            for used in (1, 3, 10):
                shape = (jobs, 1, used, used, 10, Objective.MAX_LATENESS)
                problems = [families.deliveries(seed, *shape) for seed in self.seeds]
                title = f"lateness, {jobs} jobs, {used} material{'s' * (used > 1)}"
                yield title, proofs(list(map(solved, problems))), proofs(self.baseline(problems[:1]))

    def tardiness(self):
        sets = {
            "OR-Library, 100 jobs": public.tardiness_instances,
            "2 and 4 machines": public.parallel_instances,
        }
        for title, read in sets.items():
            problems, known = zip(*read(self.data), strict=True)
            results = [solved(problem, (), 2) for problem in problems]
            theirs = self.baseline(problems[::21], 2)
            yield f"{title}, 2 s: over the best known", above(results, known), above(theirs, known[::21])

    def shop(self):
        yield self._against_dispatch("shop", self.seeds[:5], 200, 3, 10, 3, 8)

    def plant(self):
        yield self._against_dispatch("plant", self.seeds[:3], 2000, 8, 50, 3, 20)

    def huge(self):
        result, first, seconds, megabytes = in_a_fresh_process(
            families.deliveries(self.seeds[0], 20_000, 20, 200, 3, 20)
        )
        times = f"first schedule by {first:.2f} s; back after {seconds:.2f} s of 10"
        yield "20,000 jobs", f"{times}; {megabytes} MB; proved gap {result.gap:.0%}", "not run"

    def mixed(self):
        for objective in Objective:
            plans = [
                families.mixed(seed, jobs, objective)
                for seed, jobs in enumerate((30, 40, 80, 200), self.seeds[0])
            ]
            results = [solved(problem, families.pins(problem), 5) for problem in plans]
            theirs = [textbook(problem, families.pins(problem), 5) for problem in plans if self.has_baseline]
            yield (
                f"mixed, `{objective}`, 5 s: value (bound) at 30, 40, 80, 200 jobs",
                *map(_values, (results, theirs)),
            )

    def _against_dispatch(self, title, seeds, *shape):
        problems = [families.deliveries(seed, *shape) for seed in seeds]
        results, firsts = zip(*map(with_first_schedule, problems), strict=True)
        rules = list(map(best_dispatch, problems))
        ours = f"{above(results, rules)}; {gaps(results)}; first schedule by {max(firsts):.2f} s"
        return f"{title}: over the best dispatch rule", ours, above(self.baseline(problems[:2]), rules)


def _values(results):
    return ", ".join(f"{each.objective:,} ({each.bound:,})" if each.schedule else "none" for each in results)


def main():
    tables = ["inventory", "lateness", "tardiness", "shop", "plant", "huge", "mixed"]
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", nargs="+", choices=tables, default=tables)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=families.FIRST_SEED)
    parser.add_argument("--no-baseline", action="store_true")
    options = parser.parse_args()
    print("| work | `auto` | textbook CP-SAT |\n|---|---|---|")
    for table in options.only:
        for row in getattr(Suite(options), table)():
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
