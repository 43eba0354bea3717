"""Whether kernels that are compiled for this very processor beat those for any, which the installers carry.

    python -m benchmarks.processor PLAN... [--seeds N]

Each kind is compiled afresh, and then the two take turns at `nrgui solve`.
"""

import json
import os
import subprocess
import sys
import tempfile
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from statistics import median

from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from nrgui.files import read_plan, write_plan
from solvers.support.compiling import ANY_PROCESSOR

SECONDS = 10
KINDS = {"any": ANY_PROCESSOR, "this": (get_host_cpu_name(), get_host_cpu_features().flatten())}


def nrgui(folder, kind, *arguments):
    name, features = KINDS[kind]
    settings = {"NUMBA_CACHE_DIR": str(folder / kind), "NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": features}
    command = [sys.executable, "-m", "nrgui", *map(str, arguments)]
    return subprocess.check_output(command, env=os.environ | settings)


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("plans", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in KINDS:
            nrgui(folder, kind, "prepare")
        print("| plan | processor | values | median bound |\n|---|---|---|---|")
        for path in options.plans:
            write_plan(replace(read_plan(path), schedule=()), blank := folder / "plan.nrplan")
            answers = {kind: [] for kind in KINDS}
            for seed in range(options.seeds):
                for kind in KINDS:
                    line = nrgui(
                        folder, kind, "solve", blank, "--json", "--time-limit", SECONDS, "--seed", seed
                    )
                    answers[kind].append(json.loads(line))
            for kind, found in answers.items():
                values = ", ".join(f"{value:,}" for value in sorted(each["objective"] for each in found))
                print(
                    f"| {path.stem} | {kind} | {values} | {median(each['bound'] for each in found):,} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
