"""Runs optimisations for a document, one method or several in turn, and holds the proposal on show."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from nrgui.core.document.document import Document
from nrgui.core.document.interruption import release_interrupted
from nrgui.core.document.plan import Plan
from nrgui.core.explanations.questions import Question, Topic
from nrgui.ui.optimise.comparison import Comparison, asks_the_same
from nrgui.ui.optimise.proposal import Proposal
from nrgui.worker.messages import Finding, Request
from nrgui.worker.process import SolverProcess
from solvers import Problem, Result, Status, Verdict
from solvers.checker.placement import Placement
from solvers.methods.method import Fit
from solvers.model.schedule import Schedule, pins_of
from solvers.runtime.options import Options

_PAUSE = 250  # milliseconds from one proposal to the next; no one reads them faster
_KEEPING_SHARE = 0.5  # of the time limit; keeping the order ends long before, unless it finds nothing
_LEAST_OFFER = 1.0  # seconds
_A_FEW = 10  # moves


class Phase(Enum):
    IDLE = auto()
    LOADING = auto()  # the solver process is still starting, or compiling
    RUNNING = auto()


@dataclass
class Trial:
    """One method's turn."""

    request: Request
    promise: str = ""
    finding: Finding | None = None  # until its turn comes
    supposed: Problem | None = None

    @property
    def is_inquiry(self) -> bool:
        """Its answer is advice, and no proposal."""
        question = self.request.question
        return question is not None and question.topic in (Topic.DIAGNOSE, Topic.EXPEDITE, Topic.PROMISE)

    def holds_for(self, plan: Plan) -> bool:
        """A promise also depends on how late the other orders are."""
        asked = self.request.plan
        is_promise = self.request.question is not None and self.request.question.topic == Topic.PROMISE
        return asks_the_same(asked, plan) and not (is_promise and asked.schedule != plan.schedule)

    @property
    def result(self) -> Result | None:
        return self.finding.result if self.finding else None


class _Worker(QThread):
    """Turns the solver process's reports into a signal. It never touches the document."""

    reported = Signal()

    def __init__(self, process: SolverProcess, trial: Trial) -> None:
        super().__init__()
        self.trial = trial
        self.stop = threading.Event()
        self.began: float | None = None
        # Only the newest is kept, so a busy window skips reports instead of queueing them.
        self.latest = Finding(Result(Status.UNKNOWN))
        self._process = process

    def run(self) -> None:
        self.latest = self._process.solve(self.trial.request, self.stop, self._report)

    def _report(self, finding: Finding) -> None:
        self.latest = finding
        self.began = self.began or time.monotonic() - finding.result.seconds
        self.reported.emit()


class Optimiser(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.process = SolverProcess()
        self.comparison: Comparison | None = None  # outlives its proposal, for the sake of the bound
        self.is_proposing = False
        self.compared: list[Trial] = []  # the methods that are being compared
        self.offers: list[Trial] = []  # the ways to repair, or a run with a limit on its moves
        self.on_show: Trial | None = None
        self.may_plan: Callable[[], bool] = lambda: True  # asked before any run that moves jobs
        self._set_aside: Trial | None = None  # a proposal that comes back once a what-if is dismissed
        self.inquiry: Trial | None = None  # the last one, for as long as it holds
        self._document = document
        self._worker: _Worker | None = None
        self._waiting: list[Trial] = []
        self._is_chosen_by_hand = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._take_news)
        document.changed.connect(self._compare_again)
        document.opened.connect(self._forget)

    @property
    def running(self) -> Trial | None:
        return self._worker.trial if self._worker else None

    @property
    def phase(self) -> Phase:
        if self._worker is None:
            return Phase.IDLE
        return Phase.LOADING if self._worker.began is None else Phase.RUNNING

    @property
    def progress(self) -> tuple[float, float]:
        """The seconds that the run has had, and its limit."""
        if self._worker is None or self._worker.began is None:
            return 0.0, 0.0
        return time.monotonic() - self._worker.began, self._worker.trial.request.time_limit

    @property
    def proposal(self) -> Proposal | None:
        """The one on show, unless it is the planner's own schedule."""
        proposal = self.comparison.proposal if self.comparison and self.is_proposing else None
        return proposal if proposal and proposal.differs else None

    @property
    def overlay(self) -> Verdict | None:
        """The schedule to draw with the planner's."""
        return self.proposal.verdict if self.proposal else None

    @property
    def can_accept(self) -> bool:
        return self.proposal is not None and not self.proposal.obstacle

    def start(
        self, method: str, time_limit: float, options: Options | None = None, moves: int | None = None
    ) -> None:
        """Where not all jobs can be planned, it plans those that can."""
        if not self.may_plan():
            return
        if moves is None:
            question = Question(
                Topic.OPTIMISE,
                is_partial=True,
                chooses_afresh=True,
                method=method,
                options=options or Options(),
            )
            self._begin([self._trial(question, time_limit)])
        else:
            self._offer([self._trial(Question(Topic.FEW_MOVES, moves=moves, is_partial=True), time_limit)])

    def compare(self, fits: dict[str, Fit], time_limit: float, options: Options) -> None:
        """Each method that fits starts from the pins alone, so that its result is its own."""
        if not self.may_plan():
            return
        plan = replace(self._document.plan, schedule=pins_of(self._document.plan.schedule))
        trials = [
            Trial(Request(plan, name, time_limit, options), fit.text)
            for name, fit in fits.items()
            if fit.fits
        ]
        self._begin(trials, compared=trials)

    def repair(self, time_limit: float, moves: int | None = None) -> None:
        """Three offers, from the gentlest to the best, for the same jobs."""
        if self.may_plan():
            self._halt()
            self._release_interrupted()
            keeping = max(_LEAST_OFFER, _KEEPING_SHARE * time_limit)
            few = Question(Topic.FEW_MOVES, moves=moves or _A_FEW, is_partial=True)
            self._offer(
                [
                    self._trial(Question(Topic.KEEP_ORDER, is_partial=True), keeping),
                    self._trial(few, max(_LEAST_OFFER, 0.85 * time_limit)),
                    self._trial(Question(Topic.OPTIMISE, is_partial=True), time_limit),
                ]
            )

    def ask(self, question: Question, time_limit: float) -> None:
        """An inquiry leaves the proposal on show."""
        if self._trial(question, time_limit).is_inquiry:
            self._halt()
            self.inquiry = self._trial(replace(question, now=self._document.now), time_limit)
            self._waiting = [self.inquiry]
            self._start_next()
        elif self.may_plan():
            self._halt()
            if question.topic == Topic.REPAIR:
                self._release_interrupted()
            self._begin([self._trial(question, time_limit)])

    def suppose(self, what_if: Plan, schedule: Schedule, message: str) -> None:
        """Shows a schedule that is at hand, maybe for a changed problem."""
        plan = self._document.plan
        finding = Finding.of(
            Result(Status.FEASIBLE, schedule=tuple(schedule), message=message), what_if.problem
        )
        if self.proposal and self.on_show and self.on_show.request.time_limit:
            self._set_aside = self.on_show
        supposed = None if what_if.problem is plan.problem else what_if.problem
        request = Request(plan, "auto", 0, Options())
        self.show(Trial(request, finding=replace(finding, is_offered=True), supposed=supposed))

    def end_inquiry(self) -> None:
        if self.running and self.running is self.inquiry:
            self.stop()
        self.inquiry = None
        self.changed.emit()

    def show(self, trial: Trial) -> None:
        self._is_chosen_by_hand = True
        self._put_on_show(trial)
        self.changed.emit()

    def stop(self) -> None:
        self._waiting = []
        if self._worker:
            self._worker.stop.set()

    def accept(self) -> None:
        """Takes the proposal that is on show, even if a better one has just come in."""
        if self.can_accept and self.overlay:
            schedule = self.overlay.placement.entries()
            problem = self.overlay.data.problem
            self._set_aside = None
            self.dismiss()
            self._document.edit(
                "Accept proposal", replace(self._document.plan, problem=problem, schedule=schedule)
            )

    def dismiss(self) -> None:
        """After a what-if, the proposal before it comes back."""
        earlier, self._set_aside = self._set_aside, None
        if earlier and earlier is not self.on_show:
            self.show(earlier)
            return
        self.stop()
        self._let_worker_go()
        self.is_proposing = False
        self.on_show = None
        self.offers = []
        self.changed.emit()

    def end_comparing(self) -> None:
        """Of methods or of offers. The one on show stays."""
        if self.compared or self.offers:
            self.stop()
            self.compared = []
            self.offers = []
            self.changed.emit()

    def close(self) -> None:
        self.stop()
        self.process.close()
        self._let_worker_go()

    def _release_interrupted(self) -> None:
        plan, notices = release_interrupted(self._document.plan)
        if notices:
            self._document.edit("Unpin interrupted work", plan)
            self._document.tell(notices[0])

    def _trial(self, question: Question, time_limit: float) -> Trial:
        return Trial(Request(self._document.plan, question.method, time_limit, question.options, question))

    def _offer(self, trials: list[Trial]) -> None:
        self._begin(trials, offers=trials)

    def _begin(
        self, trials: list[Trial], compared: Sequence[Trial] = (), offers: Sequence[Trial] = ()
    ) -> None:
        if not self._worker:
            self._waiting = list(trials)
            self.compared = list(compared)
            self.offers = list(offers)
            self.on_show = self._set_aside = None
            self._is_chosen_by_hand = False
            self._start_next()

    def _halt(self) -> None:
        """Stops the run, and keeps what it has found."""
        self.stop()
        if self._worker:
            self._worker.wait()
            self._take_report()
            self._let_worker_go()

    def _start_next(self) -> None:
        self._worker = _Worker(self.process, self._waiting.pop(0))
        self._worker.reported.connect(self._take_news)
        self._worker.finished.connect(self._finish)
        self._worker.start()
        self._pause.stop()
        self._take_report()

    def _let_worker_go(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.wait()

    def _forget(self) -> None:
        self.comparison = None
        self.compared = []
        self.inquiry = self._set_aside = None
        self.dismiss()

    def _take_news(self) -> None:
        """Not during a drag, which would miss some frames for it."""
        if self._worker and self._document.shown is not self._document.verdict:
            self._pause.start()
        elif (
            (worker := self._worker)
            and worker.latest is not worker.trial.finding
            and not self._pause.isActive()
        ):
            self._take_report()
            if self.proposal:
                self._pause.start()

    def _take_report(self) -> None:
        """Of several methods, the best so far is on show, until the planner picks one."""
        if worker := self._worker:
            trial = worker.trial
            shown = self.on_show
            trial.finding = worker.latest
            is_better = (
                shown is None
                or shown is trial
                or (_rank(trial) < _rank(shown) and self._may_replace(shown, trial))
            )
            if is_better and not trial.is_inquiry:
                self._put_on_show(trial)
            self.changed.emit()

    def _may_replace(self, shown: Trial, better: Trial) -> bool:
        """The planner's own choice stays. The first offer stays unless another plans more."""
        if self._is_chosen_by_hand:
            return _rank(shown)[0]
        return not self.offers or _rank(better)[:2] < _rank(shown)[:2]

    def _put_on_show(self, trial: Trial) -> None:
        if finding := trial.finding:
            self.on_show = trial
            self.is_proposing = True
            document = self._document
            origin = trial.request.plan
            if (
                self.comparison
                and self.comparison.origin is origin
                and not (trial.supposed or self.comparison.supposed)
            ):
                self.comparison = self.comparison.updated(finding, document.verdict)
            else:
                self.comparison = Comparison.of(
                    finding, origin, document.plan, document.verdict, trial.supposed
                )

    def _finish(self) -> None:
        if self._worker is not None and self.sender() is self._worker:
            self._take_report()
            self._let_worker_go()
            if self._waiting:
                self._build_on_best_offer(self._waiting[0])
                self._start_next()
            self.changed.emit()

    def _build_on_best_offer(self, trial: Trial) -> None:
        """So that the last offer is no worse than those before it."""
        plan = trial.request.plan
        if self.offers and trial is self.offers[-1] and plan.problem is self._document.plan.problem:
            finding = min(self.offers, key=_rank).finding
            if finding and finding.table is not None:
                schedule = Placement(self._document.verdict.data, finding.table).entries()
                trial.request = replace(trial.request, plan=replace(plan, schedule=schedule))

    def _compare_again(self) -> None:
        document = self._document
        if self.inquiry and not self.inquiry.holds_for(document.plan):
            self.end_inquiry()
        if before := self.comparison:
            self.comparison = Comparison.of(
                before.finding, before.origin, document.plan, document.verdict, before.supposed
            )
            self.changed.emit()


def _rank(trial: Trial) -> tuple[bool, int, float]:
    """Lower is better. To leave work out lowers the value, so the units that are planned count first."""
    value = trial.result.objective if trial.result else None
    return value is None, -trial.finding.planned_units if trial.finding else 0, float(value or 0)
