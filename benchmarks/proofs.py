"""Looks for false proofs: CP-SAT against exhaustive search, on thousands of small plans.

    python -m benchmarks.proofs [--only FAMILY...] [--plans N] [--first-seed N]

Run it after a change to `solvers/methods/cp`, and before taking a new release of OR-Tools.
"""

import sys
from argparse import ArgumentParser

from tests.engine.proof_sweep import FAMILIES, claims


def sweep(family, seeds):
    """Prints each false claim, and gives their number."""
    plans = solves = false = 0
    for seed in seeds:
        made = list(claims(family, seed))
        plans += bool(made)
        solves += len(made)
        for question, claim, truth in made:
            if claim != truth:
                false += 1
                print(f"{family} {seed}, {question}: claims {claim}, but it is {truth}", flush=True)
    print(f"{family}: {plans:,} plans, {solves:,} solves, {false:,} false", flush=True)
    return false


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--plans", type=int, default=3000, help="seeds for each family")
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.plans)
    false = sum(sweep(family, seeds) for family in options.only)
    sys.exit(bool(false))


if __name__ == "__main__":
    main()
