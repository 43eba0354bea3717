"""The open plan, its history and the checker's verdict on it. Every view draws from here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress, count
from operator import is_not
from pathlib import Path
from typing import Any, NamedTuple

from nrgui.core.clock.now import present_step
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.core.document.view import View, usual_colour
from solvers import Entry, InvalidPlan, Verdict, check
from solvers.checker.verdict import judge
from solvers.model.data import ProblemData
from solvers.model.revision import revised, revised_jobs
from solvers.model.validation import validate_schedule


class Notice:
    """A signal that needs no Qt."""

    def __init__(self) -> None:
        self._listeners: list[Callable[[], object]] = []

    def connect(self, listener: Callable[[], object]) -> None:
        self._listeners.append(listener)

    def emit(self) -> None:
        for listener in self._listeners:
            listener()


class Section(NamedTuple):
    """A part of a list for the planner to read."""

    title: str
    lines: Sequence[str]
    needs_a_look: bool = False


@dataclass(frozen=True)
class _Step:
    label: str
    plan: Plan


class Document:
    def __init__(self) -> None:
        self.opened = Notice()  # another plan altogether; `changed` has come before it
        self.changed = Notice()  # the plan, by an edit, undo, redo or opening
        self.shown_changed = Notice()  # `shown`, which also follows a drag
        self.selection_changed = Notice()
        self.view_changed = Notice()
        self.saved = Notice()
        self.told = Notice()  # there is `news` that the planner must not miss
        self.mentioned = Notice()  # there is `news` in passing

        self.plan = self._saved_plan = Plan()
        self.path: Path | None = None
        self.fingerprint: str | None = None  # of that file, as it was opened or last saved
        self.verdict = self.shown = check(self.plan.problem, ())
        self.selection = Selection()
        self.view = View()
        self.ignores_past = False  # as for an example, or where the planner has said so
        self.news = ""
        self.details: Sequence[Section] = ()  # of the news that was last told
        self._past: list[_Step] = []
        self._future: list[_Step] = []
        self._last_gesture: object = None

    @property
    def is_modified(self) -> bool:
        return self.plan is not self._saved_plan

    @property
    def title(self) -> str:
        return self.plan.name or (self.path.stem if self.path else "Untitled")

    @property
    def now(self) -> int:
        """The step before which nothing can be changed any more."""
        return 0 if self.ignores_past else present_step(self.plan.clock)

    @property
    def undo_label(self) -> str | None:
        return self._past[-1].label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1].label if self._future else None

    def open(
        self, plan: Plan, path: Path | None = None, fingerprint: str | None = None, is_saved: bool = True
    ) -> None:
        """`plan` must be valid, as one from `read_plan` is."""
        plan = plan if plan.expansion.gives(plan.problem) else plan.with_shop()
        verdict = self._judge(plan)
        self._past = []
        self._future = []
        self.ignores_past = False
        self.path = path
        self.fingerprint = fingerprint
        self._saved_plan = plan if is_saved else Plan()
        self._become(plan, verdict, Selection())
        self.look(**vars(View(colour=usual_colour(verdict.data))))
        self.opened.emit()

    def mark_saved(self, path: Path, fingerprint: str | None = None) -> None:
        self.path = path
        self.fingerprint = fingerprint
        self._saved_plan = self.plan
        self._last_gesture = None
        self.saved.emit()

    def edit(
        self, label: str, plan: Plan, selection: Selection | None = None, gesture: object = None
    ) -> None:
        """Make `plan` the current one, as one undo step. Raises `InvalidPlan` and changes nothing if it
        makes no sense. Edits that follow each other with the same `gesture` share their step."""
        if plan == self.plan and plan.import_settings == self.plan.import_settings:
            self.preview(None)
            return
        if (verdict := self._revised(plan)) is None:
            self._validate(plan)
            if plan.problem is not self.plan.problem:
                plan = plan.without_held_entries()
            verdict = self._judge(plan)
        if gesture is None or gesture != self._last_gesture:
            self._past.append(_Step(label, self.plan))
        self._future = []
        self._become(plan, verdict, selection)
        self._last_gesture = gesture

    def attempt(
        self, label: str, plan: Plan, selection: Selection | None = None, gesture: object = None
    ) -> None:
        """`edit`, for a gesture that has no place of its own to show why it was refused."""
        try:
            self.edit(label, plan, selection, gesture)
        except InvalidPlan as error:
            self.preview(None)
            self.mention(f"Nothing was changed: {error.errors[0]}")

    def mention(self, sentence: str) -> None:
        self.news = sentence
        self.mentioned.emit()

    def tell(self, *sentences: str, details: Sequence[Section] = ()) -> None:
        if sentences:
            self.details = details
            self.news = " ".join(sentences)
            self.told.emit()

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def preview(self, verdict: Verdict | None) -> None:
        """Show what an edit would give, without making it."""
        self.shown = verdict or self.verdict
        self.shown_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def look(self, **changes: Any) -> None:
        if (view := replace(self.view, **changes)) != self.view:
            self.view = view
            self.view_changed.emit()

    def _travel(self, source: list[_Step], target: list[_Step]) -> None:
        if source:
            step = source.pop()
            target.append(_Step(step.label, self.plan))
            self._become(step.plan, self._revised(step.plan) or self._judge(step.plan), None)

    def _revised(self, plan: Plan) -> Verdict | None:
        """The quick way, where only the figures of a few jobs differ. Raises `InvalidPlan`."""
        old = self.plan
        if (
            plan.problem is old.problem
            or plan.schedule is not old.schedule
            or plan.scenarios is not old.scenarios
        ):
            return None
        jobs = revised_jobs(old.problem, plan.problem)
        data = None if jobs is None else revised(self.verdict.data, plan.problem, jobs)
        return self.verdict.with_jobs(data, jobs or ()) if data else None

    def _validate(self, plan: Plan) -> None:
        if plan.problem is not self.plan.problem or plan.scenarios is not self.plan.scenarios:
            plan.validate()
        else:
            moved = _moved_entries(self.plan, plan)
            validate_schedule(plan.problem, plan.schedule if moved is None else list(moved.values()))

    def _judge(self, plan: Plan) -> Verdict:
        if plan.problem is not self.plan.problem:
            return judge(ProblemData(plan.problem), plan.schedule)
        moved = _moved_entries(self.plan, plan)
        return judge(self.verdict.data, plan.schedule) if moved is None else self.verdict.with_entries(moved)

    def _become(self, plan: Plan, verdict: Verdict, selection: Selection | None) -> None:
        self.selection = selection or self.selection.carried(self.plan, plan)
        self.plan = plan
        self.verdict = verdict
        self.shown = verdict
        self._last_gesture = None
        self.changed.emit()
        self.shown_changed.emit()
        self.selection_changed.emit()


def _moved_entries(old: Plan, new: Plan) -> dict[int, Entry] | None:
    """The entries that have changed, by position, if each still holds the same units of the same job."""
    if len(old.schedule) != len(new.schedule):
        return None
    moved = {at: new.schedule[at] for at in compress(count(), map(is_not, old.schedule, new.schedule))}
    holds_the_same = all(
        (entry.job, entry.count) == (old.schedule[at].job, old.schedule[at].count)
        for at, entry in moved.items()
    )
    return moved if holds_the_same else None
