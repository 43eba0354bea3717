"""The entries of a schedule."""

from collections import Counter

from solvers.model.limits import MAX_STEP
from solvers.model.problem import Job
from solvers.model.schedule import Entry, Schedule
from solvers.model.validation.review import Review, is_whole, row_name
from solvers.support.wording import shown


def review_entries(review: Review, schedule: Schedule) -> None:
    placed: Counter[str] = Counter()
    for position, entry in enumerate(schedule):
        place = row_name("schedule entry of", entry.job, position)
        is_known = review.reference(place, "job", entry.job, review.jobs)
        has_machine = review.reference(place, "machine", entry.machine, review.machines)
        is_timed = review.step(place, "start", entry.start)
        review.flag(place, "pinned", entry.pinned)
        if review.count(place, entry.count) and is_known:
            placed[entry.job] += entry.count
            if (
                is_timed
                and has_machine
                and entry.count > 1
                and _runs_past_limit(review.jobs[entry.job], entry)
            ):
                review.errors.append(f"{place}: its last unit starts past the limit of {MAX_STEP:,} steps")
    for name, units in placed.items():
        count = review.jobs[name].count
        if is_whole(count) and units > count > 0:
            review.errors.append(
                f"job {shown(name)}: the schedule places {units:,} units, but its count is {count:,}"
            )


def _runs_past_limit(job: Job, entry: Entry) -> bool:
    """Even with no break."""
    try:
        duration = job.durations.get(entry.machine, job.longest_duration)
    except (AttributeError, TypeError):  # the job has an error of its own
        return False
    return is_whole(duration) and entry.start + duration * (entry.count - 1) > MAX_STEP
