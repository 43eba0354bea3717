"""Sets `auto` against PyJobShop, on made-up shops and on the public sets.

    python -m benchmarks.shops --data FOLDER [--only NAME...] [--scale N] [--no-peer]

FOLDER holds the public sets and the plan files (see docs/performance.md). Each set is sampled evenly, and
`--scale` multiplies the samples. The peer is installed with `pip install -e ".[peer]"`.
"""

from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import families, stocked_shops
from benchmarks.figures import above, gaps, in_a_fresh_process, solved, with_first_schedule
from benchmarks.public_shops import SETS
from nrgui.files import read_plan
from solvers.model.schedule import pins_of

SAMPLES = {
    "kone": 40,
    "taillard": 8,
    "flexible": 8,
    "j120": 10,
    "cicirello": 8,
    "vallada": 7,
    "boveroux": 4,
    "tanaka": 27,
    "jobshop-twt": 6,
    "flowshop-tardiness": 6,
    "hybrid-flowshop": 6,
}
OFFSET = 0.6  # tuning looked at the samples at 0.05 and 0.1
UNBINDING = {
    "a tank": stocked_shops.with_tank,
    "expiring lots": stocked_shops.with_lots,
    "a sub-assembly": stocked_shops.with_sub_assembly,
}
AS_PARTS = {
    "its own part for each last link": stocked_shops.with_parts,
    "ten shared parts for the last links": partial(stocked_shops.with_parts, kinds=10),
}


class Suite:
    """Each row is the work, what `auto` did, and what the peer did."""

    def __init__(self, options):
        self.data = options.data
        self.scale = options.scale
        self.has_peer = not options.no_peer

    def peer(self, problems):
        if not self.has_peer:
            return []
        from benchmarks.peer import peer

        return list(map(peer, problems))

    def factories(self):
        for orders in (100, 500, 2500):
            yield self._one_plan(f"`factory-{orders}`", self._plan(f"factory-{orders}"))
        for orders in (100, 500):
            problem = families.factory(families.FIRST_SEED, orders)
            rule = solved(problem, method="rule").objective
            yield self._one_plan(f"a new factory of {orders} orders; best rule {rule:,}", problem)

    def dairies(self):
        for jobs in (300, 2000):
            yield self._one_plan(f"`dairy-{jobs}`", self._plan(f"dairy-{jobs}"))
        for jobs in (300, 2000):
            problem, optimum = families.dairy(families.FIRST_SEED, jobs)
            yield self._one_plan(f"a new dairy of {jobs} jobs; optimum {optimum:,}", problem)

    def stocked(self):
        for orders in (100, 500):
            factories = [families.factory(seed, orders) for seed in self._seeds(3)]
            yield from self._rewritten(f"{orders} orders", factories, UNBINDING)
            without_waits = list(map(stocked_shops.without_last_waits, factories))
            yield from self._rewritten(f"{orders} orders", without_waits, AS_PARTS)

    def planted(self):
        """The peer's model here has no pins, counts or downtime."""
        shops = [stocked_shops.planted(seed, 500) for seed in self._seeds(20)]
        results, firsts = zip(
            *(with_first_schedule(problem, pins_of(hidden)) for problem, hidden in shops), strict=True
        )
        values = [result.objective for result in results if result.schedule]
        tardiness = f"{values.count(0)} at 0, median {median(values):,}, worst {max(values):,}"
        yield f"every rule, {len(shops)} plans", f"{_first_schedules(firsts)}; {tardiness}", ""

    def new_dairies(self):
        problems, optima = zip(*(families.dairy(seed, 2000) for seed in self._seeds(20)), strict=True)
        results, firsts = zip(*map(with_first_schedule, problems), strict=True)
        yield (
            f"dairies of 2,000 jobs, {len(problems)} plans",
            f"{_first_schedules(firsts)}; {above(results, optima)}",
            above(self.peer(problems[:2]), optima),
        )

    def public(self, name):
        instances = list(SETS[name].sample(self.data, round(SAMPLES[name] * self.scale), OFFSET))
        problems = [each.problem for each in instances]
        results = list(map(solved, problems))
        for result, instance in zip(results, instances, strict=True):
            _cross_check(result, instance)
        yield (
            f"{name}, {len(problems)} plans",
            *(_summary(each, instances) for each in (results, self.peer(problems))),
        )

    def _seeds(self, count):
        return range(families.FIRST_SEED, families.FIRST_SEED + round(count * self.scale))

    def _rewritten(self, title, problems, rewritings):
        """Each is set against the plan as it was. The peer gets the first plan."""
        plain = [solved(problem).objective for problem in problems]
        for name, rewrite in rewritings.items():
            rewritten = list(map(rewrite, problems))
            ours = above(list(map(solved, rewritten)), plain)
            yield f"{title} with {name}, {len(problems)} plans", ours, above(self.peer(rewritten[:1]), plain)

    def _plan(self, name):
        return read_plan(self.data / "plans" / f"{name}.nrplan").problem

    def _one_plan(self, title, problem):
        result, first, _, megabytes = in_a_fresh_process(problem)
        ours = (
            f"{_value(result)}; first schedule by {first:.1f} s; {megabytes} MB" if first else _value(result)
        )
        return title, ours, "".join(map(_value, self.peer([problem])))


def _cross_check(result, instance):
    """No schedule may beat a published bound, and no bound a published schedule."""
    if instance.best_known is None:
        assert result.schedule is None, instance.name
    else:
        assert result.status != "infeasible" and result.bound <= instance.best_known, instance.name
        assert result.schedule is None or result.objective >= (instance.lower or 0), instance.name


def _first_schedules(seconds):
    found = [each for each in seconds if each is not None]
    in_time = sum(each <= 1 for each in found)
    return f"{in_time} with a schedule in 1 s, the last by {max(found):.1f} s"


def _value(result):
    return f"{result.objective:,}; proved gap {result.gap:.1%}" if result.schedule else "no schedule"


def _summary(results, instances):
    if not results:
        return ""
    settled = sum(result.status in ("optimal", "infeasible") for result in results)
    pairs = [
        (result, each.best_known)
        for result, each in zip(results, instances, strict=True)
        if each.best_known is not None
    ]
    found = [(result.objective, known) for result, known in pairs if result.schedule]
    parts = [f"{settled} settled", above(*zip(*pairs, strict=True))]
    if found:
        ours, known = map(sum, zip(*found, strict=True))
        parts += [f"in sum {ours / known - 1:+.2%}", gaps(results)]
    return "; ".join(parts)


def main():
    tables = ["factories", "dairies", "stocked", "planted", "new_dairies", *SAMPLES]
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", nargs="+", choices=tables, default=tables)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    suite = Suite(options)
    print("| work | `auto` | PyJobShop |\n|---|---|---|")
    for table in options.only:
        for row in suite.public(table) if table in SAMPLES else getattr(suite, table)():
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
