"""Times the window at three sizes of plan: drag steps, edits, and stutter during an optimisation.

    python -m benchmarks.board [JOBS ...] [--plan FILE ...]

The whole plan is in view. Every time is in milliseconds, from the input to the finished repaint.
"""

import argparse
import os
import tempfile
from collections import defaultdict
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from benchmarks.board_hand import TICK, Hand, milliseconds, timer_gaps, wait
from benchmarks.families import deliveries
from nrgui.files import Plan, read_plan, write_plan
from nrgui.ui.optimise.optimiser import Phase
from nrgui.ui.window.application import collect_garbage_by_timer, prepare
from nrgui.ui.window.main_window import MainWindow
from nrgui.ui.window.preferences import Preferences
from solvers import Objective, check, solve

SIZES = {50: (3, 3), 2_000: (8, 50), 20_000: (20, 200)}  # jobs: machines, materials
REPEATS = 3
SECONDS = 4  # of each drag, and of each run from its first proposal

DRAGS = "A drag step; the baseline is one check of the whole plan"
EDITS = f"Edits, each the median of {REPEATS}"
GAPS = f"Gaps between the ticks of a {TICK} ms timer, from the click on Optimise"
DRAGS_IN_A_RUN = "A drag step during a run"


def poor_plan(problem):
    """Scheduled for another goal, so that an optimisation has better and better proposals to send."""
    jobs = len(problem.jobs)
    result = solve(
        replace(problem, objective=Objective.MAKESPAN), method="search", time_limit=jobs / 10_000 + 2
    )
    return Plan(problem, result.schedule)


def spread(times, prefix=""):
    median, high, longest = np.percentile(times, [50, 95, 100])
    return {f"{prefix}median": median, f"{prefix}95th percentile": high, f"{prefix}longest": longest}


def edits(hand, path, plan):
    times = defaultdict(list)
    for _ in range(REPEATS):
        write_plan(plan, path)
        times["open a file"].append(hand.open(path))
        times["pick up"].append(hand.pick_up())
        times["drop"].append(hand.drop())
        times["undo the drop"].append(hand.undo())
        times["table edit"].append(hand.edit_cell())
        times["save"].append(hand.save())
        times["undo the edit"].append(hand.undo())
    return {name: np.median(each) for name, each in times.items()}


def drag_steps(hand):
    hand.pick_up()
    steps = hand.carry(SECONDS)
    hand.drop()
    hand.undo()
    return steps


@contextmanager
def running(window):
    """An optimisation by the default method. Gives the set of the values proposed so far."""
    optimiser = window.optimiser
    values = set()

    def note():
        if optimiser.overlay:
            values.add(optimiser.comparison.result.objective)

    optimiser.changed.connect(note)
    window.controls.time_limit.setValue(3600)
    try:
        yield values
        assert optimiser.phase == Phase.RUNNING
    finally:
        optimiser.changed.disconnect(note)
        optimiser.stop()
        while optimiser.phase != Phase.IDLE:
            wait(0.02)
        optimiser.dismiss()


def await_a_warm_solver(window):
    """So that the next run streams proposals at once. A solver that was slow to stop has been replaced."""
    optimiser = window.optimiser
    optimiser.start("auto", 0)
    while optimiser.phase != Phase.IDLE:
        wait(0.02)
    optimiser.dismiss()


def measure(window, plan, path):
    def optimise(values):
        window.controls.button.click()
        while not values:
            assert window.optimiser.phase != Phase.IDLE
            wait(0.005)

    hand = Hand(window)
    rows = {EDITS: edits(hand, path, plan)}
    window.document.ignores_past = True  # or a plan with dates would wait for an answer
    await_a_warm_solver(window)
    quiet_gaps = timer_gaps(lambda: wait(1))
    quiet_steps = drag_steps(hand)
    whole = milliseconds(lambda: check(plan.problem, plan.schedule))
    rows[DRAGS] = {"steps": len(quiet_steps), **spread(quiet_steps), "baseline": whole}

    with running(window) as values:
        gaps = timer_gaps(lambda: (optimise(values), wait(SECONDS)))
    rows[GAPS] = {"proposals": len(values), **spread(gaps), **spread(quiet_gaps, "no run: ")}

    await_a_warm_solver(window)
    with running(window) as values:
        optimise(values)
        steps = drag_steps(hand)
    rows[DRAGS_IN_A_RUN] = {"proposals": len(values), **spread(steps), **spread(quiet_steps, "no run: ")}
    return rows


def print_table(title, rows):
    names = list(next(iter(rows.values())))
    print(f"\n{title}\n\n| jobs | {' | '.join(names)} |\n|{'---:|' * (len(names) + 1)}")
    for jobs, row in rows.items():
        cells = (f"{figure:,}" if isinstance(figure, int) else f"{figure:,.1f}" for figure in row.values())
        print(f"| {jobs:,} | {' | '.join(cells)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("jobs", type=int, nargs="*", help=f"some of {', '.join(map(str, SIZES))}")
    parser.add_argument("--plan", type=Path, nargs="+", default=[], help="plans of your own, as well")
    options = parser.parse_args()
    sizes = options.jobs or ([] if options.plan else list(SIZES))
    if not SIZES.keys() >= set(sizes):
        parser.error("there is no plan of that size")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    prepare(application)
    plans = {jobs: poor_plan(deliveries(1, jobs, *SIZES[jobs], 3, 10)) for jobs in sizes}
    for problem in (read_plan(path).problem for path in options.plan):
        plans[len(problem.jobs)] = poor_plan(problem)
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat)
        window = MainWindow(Preferences(settings))
        window.resize(1280, 690)
        window.show()
        collect_garbage_by_timer(window)
        try:
            results = {jobs: measure(window, plans[jobs], Path(folder, "plan.nrplan")) for jobs in plans}
        finally:
            window.optimiser.close()
    for title in (DRAGS, EDITS, GAPS, DRAGS_IN_A_RUN):
        print_table(title, {jobs: rows[title] for jobs, rows in results.items()})


if __name__ == "__main__":
    main()
