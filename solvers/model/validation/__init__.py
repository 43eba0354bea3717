"""Finds everything that makes a problem or schedule meaningless, and says it by name.

No value is trusted to have its declared type, so that files, table cells and programs all get the
same messages. A schedule that merely breaks the rules is valid: judging it is the checker's job.
"""

from collections.abc import Iterable, Mapping

from solvers.model import limits
from solvers.model.problem import Problem
from solvers.model.schedule import Schedule
from solvers.model.validation import entries, jobs, materials, shop, totals
from solvers.model.validation.review import Review


class InvalidPlan(ValueError):
    """The input is refused. `errors` has every reason, one sentence each."""

    def __init__(self, errors: Iterable[str]) -> None:
        self.errors = tuple(errors)
        super().__init__(self.errors)

    def __str__(self) -> str:
        return "\n".join(self.errors)


def validate(problem: Problem, schedule: Schedule = ()) -> None:
    """Raise `InvalidPlan` unless the problem and the schedule make sense."""
    if errors := _size_errors(problem):
        raise InvalidPlan(errors)
    review = Review(problem)
    shop.review_shop(review)
    materials.review_materials(review)
    jobs.review_jobs(review)
    if not review.errors:  # sums mean something only when every row is sound
        totals.review_totals(review)
    entries.review_entries(review, schedule)
    if review.errors:
        raise InvalidPlan(review.errors)


def validate_jobs(problem: Problem, positions: Iterable[int]) -> None:
    """Only these rows of a problem that has passed, apart from their links and the totals."""
    review = Review(problem)
    list(jobs.reviewed_rows(review, positions))
    if review.errors:
        raise InvalidPlan(review.errors)


def validate_schedule(problem: Problem, schedule: Schedule) -> None:
    """Like `validate`, for a problem that has passed already."""
    review = Review(problem)
    entries.review_entries(review, schedule)
    if review.errors:
        raise InvalidPlan(review.errors)


def _size_errors(problem: Problem) -> list[str]:
    matrices = (table.times for table in problem.changeovers if isinstance(table.times, Mapping))
    return limits.size_errors(
        jobs=len(problem.jobs),
        machines=len(problem.machines),
        materials=len(problem.materials),
        supplies=sum(len(material.supplies) for material in problem.materials),
        links=sum(len(job.after) for job in problem.jobs if job.after and isinstance(job.after, Mapping)),
        pairs=sum(len(row) for times in matrices for row in times.values() if isinstance(row, Mapping)),
        crews=len(problem.crews),
        breaks=len(problem.breaks) + sum(len(crew.changes) for crew in problem.crews),
    )
