"""The plan's own fields, its machines with their time off and changeovers, and its crews."""

from collections import Counter

from solvers.model.limits import MAX_STEP, MAX_UNITS
from solvers.model.problem import Break, ChangeoverTable, Crew, Downtime, Objective
from solvers.model.validation.review import Review, is_name, is_whole, row_name
from solvers.support.wording import did_you_mean, shown


def table_name(position: int) -> str:
    return f"changeover table number {position + 1}"


def change_name(crew: str, position: int) -> str:
    return f"{crew}, change number {position + 1}"


def review_shop(review: Review) -> None:
    problem = review.problem
    if problem.objective not in list(Objective):
        hint = did_you_mean(str(problem.objective), Objective) or f"; use one of {', '.join(Objective)}"
        review.errors.append(f"the plan: unknown objective {shown(problem.objective)}{hint}")
    review.step("the plan", "frozen_until", problem.frozen_until)
    if not problem.machines:
        review.errors.append("the plan needs at least one machine")
    review.names("machine", problem.machines)
    for position, stop in enumerate(problem.downtime):
        _review_time_off(review, row_name("downtime of", stop.machine, position), stop)
    for position, pause in enumerate(problem.breaks):
        _review_time_off(review, row_name("break of", pause.machine, position), pause)
    _review_changeovers(review)
    review.names("crew", [crew.id for crew in problem.crews])
    for position, crew in enumerate(problem.crews):
        _review_crew(review, row_name("crew", crew.id, position), crew)


def _review_time_off(review: Review, place: str, row: Downtime | Break) -> None:
    review.reference(place, "machine", row.machine, review.machines)
    is_timed = review.step(place, "start", row.start) & review.step(place, "end", row.end)
    if is_timed and row.end + review.problem.clock.is_rounded <= row.start:
        review.errors.append(f"{place}: it must end after its start at {row.start}, not at {row.end}")


def _review_changeovers(review: Review) -> None:
    problem = review.problem
    table_of: dict[str, int] = {}
    for position, table in enumerate(problem.changeovers):
        place = table_name(position)
        for machine in table.machines or problem.machines:
            is_known = review.reference(place, "machine", machine, review.machines)
            if is_known and table_of.setdefault(machine, position) != position:
                review.errors.append(
                    f"{place}: {shown(machine)} is already in {table_name(table_of[machine])}"
                )
        _review_times(review, place, table)
    for machine, family in review.mapping(
        "the plan", "set_up_for", problem.set_up_for, '{"M1": "red"}'
    ).items():
        review.reference("set_up_for", "machine", machine, review.machines)
        review.text("set_up_for", f"the family of {shown(machine)}", family)


def _review_times(review: Review, place: str, table: ChangeoverTable) -> None:
    review.step(place, "default", table.default)
    families: set[object] = set()
    for source, row in review.mapping(place, "times", table.times, '{"black": {"white": 4}}').items():
        times = review.mapping(place, f"the times from {shown(source)}", row, '{"white": 4}')
        families.update((source, *times))
        for target, steps in times.items():
            if type(steps) is not int or not 0 <= steps <= MAX_STEP:
                review.step(place, f"the time from {shown(source)} to {shown(target)}", steps)
    review.errors += sorted(
        f"{place}: a family must be text that is not blank, not {shown(name)}"
        for name in families
        if not is_name(name)
    )


def _review_crew(review: Review, place: str, crew: Crew) -> None:
    review.whole(place, "size", crew.size, 0, MAX_UNITS, "in a crew")
    for position, change in enumerate(crew.changes):
        review.step(change_name(place, position), "time", change.time)
        review.whole(change_name(place, position), "size", change.size, 0, MAX_UNITS, "in a crew")
    times = Counter(change.time for change in crew.changes if is_whole(change.time))
    review.errors += (
        f"{place}: it has {changes} changes {review.problem.clock.at(time)}"
        for time, changes in times.items()
        if changes > 1
    )
