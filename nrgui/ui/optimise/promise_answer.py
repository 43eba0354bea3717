"""When an order can be delivered, what holds it there, and what to do with that date."""

from dataclasses import replace
from functools import partial

from nrgui.core.document import job_edits
from nrgui.core.document.document import Document
from nrgui.core.explanations.standing import standing_of
from nrgui.core.explanations.why import Why
from nrgui.core.orders import orders_of
from nrgui.ui.optimise import summary
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.optimise.proposal import Proposal
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import Sentence
from nrgui.ui.widgets.theme import colours
from nrgui.worker.messages import Finding
from solvers.advice.promise.promised import Promised

ENQUIRY = "Enter an enquiry"  # the edit that has added the order

_MOST_CAUSES = 3


class PromiseAnswer:
    def __init__(self, document: Document, optimiser: Optimiser, jobs: tuple[str, ...]) -> None:
        """The last of `jobs` is the order's own."""
        self._document = document
        self._optimiser = optimiser
        self._data = data = document.verdict.data
        self._jobs = [data.job_index[name] for name in jobs]
        self._order = int(orders_of(data).of_job[self._jobs[-1]])
        self.name = orders_of(data).names[self._order]

    def sentences(self, finding: Finding, is_running: bool) -> list[Sentence]:
        document = self._document
        promised = finding.advice if isinstance(finding.advice, Promised) else Promised()
        proposal = Proposal.of(finding, document.plan.problem, document.verdict)
        if proposal is None or promised.end is None:
            standing = standing_of(document.verdict)
            if standing.waits_for_material[self._order]:
                return [
                    Sentence(f"No date can be given: it {standing.lack_text(self._order)}.", is_plain=True),
                    Sentence("Enter a delivery or a lead time for what it lacks, and ask again."),
                    *self._undoing(),
                ]
            return [Sentence("Searching…" if is_running else finding.result.message), *self._undoing()]
        clock = self._data.clock
        theme = colours()
        proof = "Still looking for an earlier one…" if is_running else finding.result.message
        changes = ", ".join(summary.changes(proposal)) or "nothing changes"
        sentences = [
            Sentence(f"By {clock.end(promised.end)}", is_heading=True),
            Sentence(f"No other order becomes late, or later than it is. {proof}"),
            Sentence(
                f"Promise it\n{changes}",
                partial(self._promise, proposal, promised.end),
                icon("good", theme.good),
            ),
            Sentence("Show it on the board first", partial(self._show, proposal), icon("play", theme.accent)),
            *self._undoing(),
            Sentence("What holds it there", is_heading=True),
            *(Sentence(message, is_plain=True) for message in self._causes(proposal)),
        ]
        if promised.undisturbed_end not in (None, promised.end):
            sentences.append(
                Sentence(f"With no other job touched, it ends {clock.at_end(promised.undisturbed_end or 0)}.")
            )
        return sentences

    def _causes(self, proposal: Proposal) -> list[str]:
        """Its own, and then the root of the chain."""
        ends = standing_of(proposal.verdict).ends
        why = Why.of(proposal.verdict, max(self._jobs, key=ends.__getitem__))
        return list(dict.fromkeys(cause.message for cause in (*why.in_order[:_MOST_CAUSES], why.links[-1])))

    def _undoing(self) -> list[Sentence]:
        if self._document.undo_label != ENQUIRY:
            return []
        return [Sentence("Take the order out again", self._document.undo, icon("undo"))]

    def _show(self, proposal: Proposal) -> None:
        message = f"With {self.name} as early as it can be. Accept sets no due date."
        self._optimiser.suppose(self._document.plan, proposal.verdict.placement.entries(), message)

    def _promise(self, proposal: Proposal, end: int) -> None:
        """It falls due that day."""
        plan = self._document.plan
        due = plan.clock.ends(end).date() if plan.clock else end
        waited_for = set(self._data.links.predecessor.tolist())
        last = [
            job for job in orders_of(self._data).jobs[self._order] if job not in waited_for
        ] or self._jobs[-1:]
        plan = job_edits.change_jobs(plan, {job: {"due": due} for job in last})
        self._optimiser.dismiss()
        self._document.attempt("Promise a date", replace(plan, schedule=proposal.verdict.placement.entries()))
        when = plan.clock.text(due) if plan.clock and not isinstance(due, int) else f"at {due}"
        self._document.tell(f"{self.name} is planned, and due {when}.")
