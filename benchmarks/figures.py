"""Sums up results, in the words of the tables."""

from statistics import mean, median

from solvers import solve


def solved(problem, pins=(), time_limit=10, **options):
    result = solve(problem, pins, time_limit=time_limit, **options)
    assert "bug" not in result.message, result.message
    return result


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
