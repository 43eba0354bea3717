"""Shows how far each method and question passes its time limit, on plans at the edge of the limits.

    python -m benchmarks.time_limit [PLAN ...] [--seconds S]

It times the whole command. The baseline is `nrgui check` on a plan of one job, which is start-up alone.
The promise is the limit plus 10% plus half a second.
"""

import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from pathlib import Path

from benchmarks import families
from nrgui.files import Plan, write_plan
from solvers import Job, Material, Problem, Supply

FAULTS = Path(__file__).parents[1] / "tests" / "faults"
COMMANDS = [
    *(["solve", "--method", method] for method in ("auto", "rule", "cp", "mip")),
    ["repair"],
    ["diagnose"],
    ["expedite", "--by", "5"],
]


def generated():
    materials = [Material(f"R{n}", supplies=[Supply(n % 900, 1)]) for n in range(20_000)]
    jobs = [Job(f"J{n}", 1 + n % 7, uses={f"R{n}": 1}) for n in range(20_000)]
    return {
        "2,000 jobs": families.deliveries(1, 2000, 8, 50, 3, 10),
        "20,000 materials": Problem(jobs, materials),
    }


def seconds_of(command, plan):
    began = time.perf_counter()
    call = [sys.executable, "-m", "nrgui", *command, plan, "--json"]
    subprocess.run(call, capture_output=True, check=False)
    return time.perf_counter() - began


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("plans", type=Path, nargs="*")
    parser.add_argument("--seconds", type=float, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_plan(Plan(Problem([Job("A", 1)])), tiny := Path(folder, "tiny.nrplan"))
        plans = options.plans or [FAULTS / "million-units.nrplan", FAULTS / "long-gap.nrplan"]
        for name, problem in () if options.plans else generated().items():
            plans.append(Path(folder, f"{name}.nrplan"))
            write_plan(Plan(problem), plans[-1])
        print(f"Seconds past start-up; the promise is {1.1 * options.seconds + 0.5:.2f}.\n")
        start_up = min(seconds_of(["check"], tiny) for _ in range(3))
        print(f"| command | {' | '.join(plan.stem for plan in plans)} |")
        print("|---|" + "---:|" * len(plans))
        for command in COMMANDS:
            limited = [*command, "--time-limit", str(options.seconds)]
            figures = (f"{seconds_of(limited, plan) - start_up:.2f}" for plan in plans)
            print(f"| `{' '.join(command)}` | {' | '.join(figures)} |", flush=True)


if __name__ == "__main__":
    main()
