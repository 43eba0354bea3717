"""Sums up results, in the words of the tables."""

import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean, median

from solvers import Job, Problem, solve


def solved(problem, pins=(), time_limit=10, **options):
    result = solve(problem, pins, time_limit=time_limit, **options)
    assert not result.faults, result.message
    return result


def with_first_schedule(problem, pins=()):
    """The result, and the seconds to its first schedule."""
    reports = []
    result = solved(problem, pins, on_progress=reports.append)
    return result, next((report.seconds for report in reports if report.schedule), None)


def in_a_fresh_process(problem):
    """As `with_first_schedule`, and then the seconds of the whole call and the megabytes. Linux only."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_measured, problem).result()


def _measured(problem):
    solved(Problem([Job("job", 1)]))  # loads the compiled code
    began = time.monotonic()
    result, first = with_first_schedule(problem)
    seconds = time.monotonic() - began
    # `getrusage` would report the peak of the parent, which has run the baseline.
    kilobytes = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return result, first, seconds, int(kilobytes) // 1024


def proofs(results):
    if not results:
        return ""
    seconds = [each.seconds for each in results]
    proved = [each.status == "optimal" for each in results]
    times = f"median {median(seconds):.3f} s, longest {max(seconds):.2f} s"
    return f"{sum(proved)} of {len(results)} proved; {times}{_without_schedule(results)}"


def above(results, known):
    """The mean and the worst excess over the known values. Over a value of 0, each unit counts as 100%."""
    pairs = [
        (result.objective, value) for result, value in zip(results, known, strict=False) if result.schedule
    ]
    excess = [(found - value) / max(1, abs(value)) for found, value in pairs]
    figures = f"mean {mean(excess):+.3%}, worst {max(excess):+.2%}" if excess else ""
    return f"{figures}{_without_schedule(results)}".lstrip("; ")


def gaps(results):
    found = [result.gap for result in results if result.schedule]
    return f"proved gap {mean(found):.1%}, worst {max(found):.1%}" if found else ""


def _without_schedule(results):
    missing = sum(result.schedule is None for result in results)
    return f"; no schedule for {missing} of {len(results)}" if missing else ""
