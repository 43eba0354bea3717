"""What an import has to say, the gravest first, and the planner's yes to its warnings."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from nrgui.spreadsheets.importing.outcome import Outcome
from nrgui.spreadsheets.importing.report import Fault
from nrgui.ui.widgets.basic import Pane, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from nrgui.ui.widgets.theme import colours
from solvers.support.wording import counted


class Findings(Pane):
    def __init__(
        self, go_to: Callable[[Fault], object], beside_verdict: QWidget, accepted: Sequence[str]
    ) -> None:
        super().__init__()
        self._go_to = go_to
        self._accepted = set(accepted)
        self._warnings: list[str] = []
        self.verdict = label(role="heading")
        self.list = SentenceList("Findings")
        self.consent = QCheckBox("I have read the warnings, and want this import")
        self.consent.clicked.connect(self._take_consent)
        head = row(self.verdict, None, beside_verdict, margins=(5, 0, 0, 0))
        self.setLayout(column(head, self.list, margins=(5, 8, 4, 4)))

    @property
    def has_consent(self) -> bool:
        return self._accepted.issuperset(self._warnings)

    def show_outcome(self, outcome: Outcome, file_errors: Sequence[str], changes: Sequence[str]) -> None:
        theme = colours()
        report = outcome.report
        self._warnings = list(report.warnings)
        trouble = icon("warning", theme.trouble)
        sentences = [Sentence(error, _stay, trouble) for error in file_errors]
        sentences += (
            Sentence(each.message, partial(self._go_to, each), trouble)
            for each in report.faults[:MOST_SENTENCES]
        )
        sentences += (Sentence(text, _stay, icon("warning", theme.late)) for text in self._warnings)
        mark = icon("note", theme.late) if self._warnings else icon("good", theme.good)
        sentences += (Sentence(text, _stay, mark) for text in changes)
        readings = [*outcome.tallies, *report.readings][:MOST_SENTENCES]
        sentences += (Sentence(text, _stay, icon("note", theme.accent)) for text in readings)
        sentences += (
            Sentence(text, icon=icon("note", theme.muted)) for text in list(report.notes)[:MOST_SENTENCES]
        )
        self.list.show_sentences(sentences, len(report.faults) - MOST_SENTENCES)
        self.consent.setVisible(bool(self._warnings) and outcome.plan is not None)
        self.consent.setChecked(self.has_consent)
        questions = len(outcome.open_questions) + sum(
            not each.is_optional for each in outcome.table_questions
        )
        needs = {
            "{} to mend": (len(report.faults) + len(file_errors), "error"),
            "{} to answer": (questions, "question"),
            "{} to read": (len(self._warnings) if outcome.plan else 0, "warning"),
        }
        said = [text.format(counted(*what)) for text, what in needs.items() if what[0]]
        self.verdict.setText(" and ".join(said) or "Ready to import")

    def _take_consent(self, is_given: bool) -> None:
        self._accepted = set(self._warnings) if is_given else set()


def _stay() -> None:
    """A sentence with somewhere to go is set in full colour."""
