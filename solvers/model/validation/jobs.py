"""Jobs, and the links between them."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from solvers.model.limits import MAX_STEP, MAX_TOTAL, MAX_UNITS
from solvers.model.problem import Crew, Job, Quantity
from solvers.model.validation.review import Review, is_whole, row_name
from solvers.support.wording import shown

_MOST_LOOPS = 10
_LONGEST_NAMED_LOOP = 12


def review_jobs(review: Review) -> None:
    jobs = review.problem.jobs
    review.names("job", [job.id for job in jobs])
    predecessors: dict[str, list[str]] = {}
    for place, job in reviewed_rows(review, range(len(jobs))):
        if job.after != {} and (names := _predecessors(review, place, job)) and isinstance(job.id, str):
            predecessors[job.id] = names
    _review_loops(review, predecessors)
    units = sum(job.count for job in jobs if is_whole(job.count) and job.count > 0)
    if units > MAX_UNITS:
        review.errors.append(f"the plan has {units:,} units in all; the limit is {MAX_UNITS:,}")


def reviewed_rows(review: Review, positions: Iterable[int]) -> Iterator[tuple[str, Job]]:
    """Each with its name in a message, once all but its links is reviewed."""
    expiring = {
        name
        for name, material in review.materials.items()
        if any(supply.expires is not None for supply in material.supplies)
    }
    largest = {name: _largest_size(crew) for name, crew in review.crews.items()}
    for position in positions:
        job = review.problem.jobs[position]
        place = row_name("job", job.id, position)
        _review_work(review, place, job)
        _review_flows(review, place, job, expiring)
        _review_labels(review, place, job)
        if job.crews != {}:
            _review_needs(review, place, job, largest)
        yield place, job


def _review_work(review: Review, place: str, job: Job) -> None:
    if job.durations == {}:
        review.step(place, "duration", job.duration, least=1)
    else:
        _review_durations(review, place, job)
    review.step(place, "release", job.release)
    if job.due is not None:
        review.step(place, "due", job.due, least=-MAX_STEP)
    review.quantity(place, "weight", job.weight)
    review.count(place, job.count)
    for machine in job.machines:
        review.reference(place, "machine", machine, review.machines)


def _review_durations(review: Review, place: str, job: Job) -> None:
    if job.duration or job.machines:
        other = "a duration" if job.duration else "a machine"
        review.errors.append(f"{place}: it has durations by machine, so it cannot also have {other}")
    for machine, duration in review.mapping(place, "durations", job.durations, '{"Saw": 3}').items():
        review.reference(place, "machine", machine, review.machines)
        if type(duration) is not int or not 1 <= duration <= MAX_STEP:
            review.step(place, f"its duration on {shown(machine)}", duration, least=1)


def _review_flows(review: Review, place: str, job: Job, expiring: set[str]) -> None:
    _review_amounts(review, place, "use", job.uses)
    _review_amounts(review, place, "yield", job.yields)
    review.errors += (
        f"{place}: it cannot yield {shown(name)}, which has a supply that expires"
        for name in job.yields
        if name in expiring and job.yields[name] != 0
    )


def _review_amounts(review: Review, place: str, verb: str, amounts: Mapping[str, Quantity]) -> None:
    for name, quantity in amounts.items():
        review.reference(place, "material", name, review.materials)
        if type(quantity) is not int or not 0 <= quantity <= MAX_TOTAL:
            review.quantity(place, f"its {verb} of {shown(name)}", quantity)


def _review_labels(review: Review, place: str, job: Job) -> None:
    if (job.order, job.family) != ("", ""):
        review.text(place, "order", job.order)
        review.text(place, "family", job.family)
    review.flag(place, "hold", job.hold)
    review.info(place, job.info)


def _review_needs(review: Review, place: str, job: Job, largest: Mapping[str, int]) -> None:
    for name, need in review.mapping(place, "crews", job.crews, '{"painters": 1}').items():
        is_known = review.reference(place, "crew", name, review.crews)
        is_sound = review.whole(place, f"its need of {shown(name)}", need, 0, MAX_UNITS, "of a crew")
        if is_known and is_sound and need > largest[name]:
            review.errors.append(
                f"{place}: it needs {need:,} of the crew {shown(name)}, which never has more than "
                f"{largest[name]:,}"
            )


def _largest_size(crew: Crew) -> int:
    """A size that is no number has an error of its own."""
    sizes = [crew.size, *(change.size for change in crew.changes)]
    return max(sizes) if all(map(is_whole, sizes)) else MAX_UNITS


def _predecessors(review: Review, place: str, job: Job) -> list[str]:
    known = []
    for name, wait in review.mapping(place, "after", job.after, '{"Saw job": 0}').items():
        if review.reference(place, "predecessor", name, review.jobs):
            known.append(name)
        if type(wait) is not int or not 0 <= wait <= MAX_STEP:
            review.step(place, f"its wait after {shown(name)}", wait)
    return known


def _review_loops(review: Review, predecessors: dict[str, list[str]]) -> None:
    if _all_point_back(predecessors):
        return
    for _ in range(_MOST_LOOPS):
        try:
            TopologicalSorter(predecessors).prepare()
        except CycleError as error:
            loop = error.args[1][::-1]  # each comes after the next, and the last is the first again
            review.errors.append(f"job {shown(loop[0])}: it is in a loop, since {_loop_text(loop)}")
            del predecessors[loop[0]]
        else:
            return


def _all_point_back(predecessors: dict[str, list[str]]) -> bool:
    """Routes are mostly listed in their order, which shows at once that there is no loop."""
    rank = {name: position for position, name in enumerate(predecessors)}
    return all(rank.get(each, -1) < rank[name] for name, names in predecessors.items() for each in names)


def _loop_text(loop: list[str]) -> str:
    if len(loop) == 2:
        return "it comes after itself"
    names = list(map(shown, loop[1:]))
    if len(names) > _LONGEST_NAMED_LOOP:
        names[_LONGEST_NAMED_LOOP - 2 : -1] = [f"{len(names) - _LONGEST_NAMED_LOOP + 1:,} more"]
    return "it comes after " + ", which comes after ".join(names)
