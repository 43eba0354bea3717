"""The answer to the planner's last question, between the comparison and the problems."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy

from nrgui.core.document.chasing import chased
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.questions import Question, Topic
from nrgui.core.explanations.why import Why, draw_text, slip_text
from nrgui.core.explanations.wording import chase_text, conflict_text, delivery_name, remedy_text, rest_text
from nrgui.core.phrases import worth
from nrgui.ui.optimise.optimiser import Optimiser, Trial
from nrgui.ui.optimise.promise_answer import PromiseAnswer
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from nrgui.ui.widgets.theme import colours
from nrgui.worker.messages import Finding
from solvers import Result, Status
from solvers.advice.infeasibility.cures import Diagnosis, Remedy, cured
from solvers.advice.supply.chase import Chase
from solvers.advice.supply.draws import Draws, draws


class Board(Protocol):
    def reveal(self, machine: str, start: int) -> None: ...
    def highlight(self, linked: Sequence[int], marked: Sequence[int]) -> None: ...


class AnswerPanel(Pane):
    toggled = Signal()  # it has come or gone

    def __init__(
        self, document: Document, optimiser: Optimiser, board: Board, time_limit: Callable[[], float]
    ) -> None:
        super().__init__()
        self._document = document
        self._optimiser = optimiser
        self._board = board
        self._time_limit = time_limit
        self._shown: object = None  # what the answer on show was made from
        self._last_finding: Finding | None = None
        self._supplies = document.selection.supplies
        self.heading = label(role="heading", wrap=True)
        self.list = SentenceList("Answer")
        head = row(self.heading, button("Close", self._close, "link"), margins=(5, 0, 4, 0))
        head.setStretch(0, 1)
        self.setLayout(column(head, self.list, spacing=2, margins=(7, 6, 4, 4)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.setObjectName("answer")
        self.hide()
        document.changed.connect(self._withdraw)
        document.selection_changed.connect(self._follow_delivery)
        optimiser.changed.connect(self._take_advice)

    def explain_selection(self) -> None:
        verdict = self._document.verdict
        selection = self._document.selection
        entry = next(iter(selection.entries)) if len(selection.entries) == len(selection.jobs) == 1 else None
        # Of a whole order, it is the last operation that matters.
        ends = {verdict.data.job_index[name]: 0 for name in selection.jobs}
        ends |= {int(verdict.placement.job[at]): int(verdict.placement.end[at]) for at in selection.entries}
        why = Why.of(verdict, job := max(ends, key=lambda each: (ends[each], each)), entry)
        name = verdict.data.problem.jobs[job].id
        sentences = [Sentence(cause.message, self._go_to(cause.entry)) for cause in why.in_order]
        self._show(why, f"Why not earlier: {name}", [*sentences, Sentence(why.conclusion(verdict))])
        linked = [each for cause in why.links for each in (cause.entry, cause.by) if each is not None]
        self._board.highlight(list(dict.fromkeys(linked)), why.links[-1].takers)

    def _follow_delivery(self) -> None:
        """A ranking or a diagnosis makes way for a delivery that is newly selected, and then comes back."""
        document = self._document
        is_same = self._supplies == document.selection.supplies
        self._supplies = document.selection.supplies
        if is_same and isinstance(self._shown, Finding):
            return
        if len(document.selection.supplies) == 1:
            ((material, supply),), verdict = document.selection.supplies, document.verdict
            found = draws(verdict, material, supply)
            store = document.plan.problem.materials[material]
            sentences = [Sentence(slip_text(verdict, material, supply, found), self._go_to(found.first_hit))]
            amounts = list(found.by_entry.items())[:MOST_SENTENCES]
            sentences += (
                Sentence(draw_text(verdict, material, *each), self._go_to(each[0])) for each in amounts
            )
            title = delivery_name(document.plan.problem, store, store.supplies[supply])
            if not amounts:
                sentences.append(Sentence("No job draws on it."))
            self._show(found, title, sentences)
            self._board.highlight((), list(found.by_entry))
        elif isinstance(self._shown, Draws):
            self._withdraw()
            self._last_finding = None
            self._take_advice()

    def _take_advice(self) -> None:
        trial = self._optimiser.inquiry
        if trial is None and isinstance(self._shown, Finding):
            self._withdraw()
        elif trial and trial.finding and trial.finding is not self._last_finding:
            self._last_finding = finding = trial.finding
            is_running = trial is self._optimiser.running and not finding.is_final
            plan = trial.request.plan
            question = trial.request.question
            assert question
            if question.topic == Topic.PROMISE:
                answer = PromiseAnswer(self._document, self._optimiser, question.jobs)
                title = f"When {answer.name} can be delivered"
                sentences = answer.sentences(finding, is_running)
            elif question.topic == Topic.DIAGNOSE:
                title = "Why there is no schedule"
                sentences = self._diagnosis(
                    plan,
                    finding.result,
                    finding.advice if isinstance(finding.advice, Diagnosis) else Diagnosis(),
                )
            else:
                title = "Deliveries worth chasing"
                sentences = self._ranking(
                    trial, finding.result, finding.advice if isinstance(finding.advice, list) else []
                )
            if not is_running and not finding.is_final:
                sentences = [*sentences, Sentence(finding.result.message)]
            self._show(finding, title, sentences)

    def _diagnosis(self, plan: Plan, result: Result, found: Diagnosis) -> list[Sentence]:
        theme = colours()
        sentences = [Sentence(result.message or "Searching…")]
        if result.status != Status.INFEASIBLE:
            return sentences
        if found.conflict:
            select = partial(self._select, found.conflict.jobs)
            sentences.append(Sentence(conflict_text(found.conflict), select, icon("warning", theme.trouble)))
        for remedy in found.remedies:
            text = f"{remedy_text(plan.problem, remedy)} Click to apply."
            sentences.append(Sentence(text, partial(self._apply, remedy), icon("good", theme.good)))
        most = partial(self._optimiser.ask, Question(Topic.MOST_JOBS), self._time_limit())
        return [
            *sentences,
            Sentence(
                "Or plan as many jobs as possible, and leave the rest.", most, icon("play", theme.accent)
            ),
        ]

    def _ranking(self, trial: Trial, baseline: Result, chases: list[Chase]) -> list[Sentence]:
        problem = trial.request.plan.problem
        theme = colours()
        if baseline.objective is None and not any(each.objective is not None for each in chases):
            return [Sentence(baseline.message if trial.finding and trial.finding.is_final else "Searching…")]
        worthwhile = [each for each in chases if each.is_worthwhile]
        sentences = [
            Sentence(chase_text(problem, each), partial(self._preview, each), icon("good", theme.good))
            for each in worthwhile[:MOST_SENTENCES]
        ]
        if rest := [each for each in chases if not each.is_worthwhile]:
            sentences.append(Sentence(rest_text(rest)))
        if baseline.objective is not None:
            best = "the best possible" if baseline.status == Status.OPTIMAL else "the best found"
            against = f"Gains are against {worth(problem, baseline.objective)}, {best} without a change."
            sentences.append(Sentence(against + " Click one to see it." * bool(worthwhile)))
        return sentences if chases else [Sentence("No delivery is still to come.")]

    def _preview(self, chase: Chase) -> None:
        plan = self._document.plan
        what_if = chased(plan, (chase.material, chase.supply), chase.time)
        material = plan.problem.materials[chase.material].id
        when = plan.problem.clock.at(chase.time)
        self._optimiser.suppose(
            what_if, chase.schedule or (), f"If {material} comes {when}. Accept moves that delivery too."
        )

    def _apply(self, remedy: Remedy) -> None:
        plan = self._document.plan
        problem, schedule = cured(plan.problem, plan.schedule, remedy.cures)
        self._document.attempt("Apply the cure", replace(plan.with_problem(problem), schedule=schedule))
        self._optimiser.start("auto", self._time_limit())

    def _select(self, jobs: Sequence[str]) -> None:
        self._document.select(Selection.of_jobs(self._document.plan, jobs))

    def _go_to(self, position: int | None) -> Callable[[], None]:
        if position is None:
            return lambda: None
        entry = self._document.plan.schedule[position]
        return partial(self._board.reveal, entry.machine, entry.start)

    def _show(self, source: object, title: str, sentences: Sequence[Sentence]) -> None:
        self._shown = source
        self._board.highlight((), ())
        is_new = self.isHidden()
        self.heading.setText(title)
        self.list.show_sentences(sentences)
        self.show()
        if is_new:
            self.toggled.emit()

    def _close(self) -> None:
        if isinstance(self._shown, Finding):
            self._optimiser.end_inquiry()
        self._withdraw()

    def _withdraw(self) -> None:
        """A ranking or a diagnosis outlives an edit that leaves the problem and the pins as they were."""
        if self._shown is not None and not (isinstance(self._shown, Finding) and self._optimiser.inquiry):
            self._shown = None
            self._board.highlight((), ())
            self.hide()
            self.toggled.emit()
