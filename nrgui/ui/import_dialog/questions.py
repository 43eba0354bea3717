"""The import's questions. One has no answer until the planner gives it, or has given it for such tables
before."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QListView, QWidget

from nrgui.spreadsheets.importing.questions.table_questions import TableQuestion
from nrgui.spreadsheets.spelling.doubt import DOUBTS, Doubt, Question
from nrgui.ui.import_dialog.form import ChoicesForm
from nrgui.ui.widgets.basic import column, label

_MOST_ABOUT_TABLES = 3  # at a time


class _Block(QWidget):
    def __init__(self, on_answer: Callable[[int], object]) -> None:
        super().__init__()
        self.box = QComboBox(placeholderText="Choose…")
        self.box.setView(QListView())
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.activated.connect(on_answer)
        self.evidence = label(role="muted", wrap=True)
        self._question = label(role="heading", wrap=True)
        self.setLayout(column(self._question, self.evidence, self.box, spacing=3))

    def ask(self, question: str, meanings: Iterable[str]) -> None:
        self._question.setText(question)
        self.box.setAccessibleName(question)
        self.box.clear()
        self.box.addItems([meaning[0].upper() + meaning[1:] for meaning in meanings])
        self.box.view().setMinimumWidth(self.box.view().sizeHintForColumn(0) + 24)
        self.box.setCurrentIndex(-1)


class Questions(QWidget):
    table_changed = Signal(object, object)  # the old `Table`, and the new

    def __init__(self, form: ChoicesForm) -> None:
        super().__init__()
        self._form = form
        self._asked: Sequence[TableQuestion] = ()
        self.about_tables = [_Block(partial(self._settle, at)) for at in range(_MOST_ABOUT_TABLES)]
        self._blocks = {doubt: _Block(partial(self._answer, doubt)) for doubt in DOUBTS}
        self.answers = {doubt: block.box for doubt, block in self._blocks.items()}
        for doubt, block in self._blocks.items():
            block.ask(doubt.question, doubt.answers.values())
            if answer := form.choices.answers.get(doubt.name, doubt.as_written or ""):
                block.box.setCurrentIndex(list(doubt.answers).index(answer))
        self.setLayout(column(*self.about_tables, *self._blocks.values(), spacing=12))

    def show_questions(self, questions: Iterable[Question], about_tables: Sequence[TableQuestion]) -> None:
        evidence = {question.doubt: question.evidence for question in questions}
        for doubt, block in self._blocks.items():
            block.setVisible(doubt in evidence)
            block.evidence.setText(evidence.get(doubt, ""))
        self._asked = about_tables
        for at, block in enumerate(self.about_tables):
            block.setVisible(at < len(about_tables))
        for block, question in zip(self.about_tables, about_tables, strict=False):
            block.ask(question.text, (answer.meaning for answer in question.answers))
            block.evidence.setText(question.evidence)

    def _answer(self, doubt: Doubt, index: int) -> None:
        self._form.choose(answers={**self._form.choices.answers, doubt.name: list(doubt.answers)[index]})

    def _settle(self, at: int, index: int) -> None:
        self.table_changed.emit(self._asked[at].table, self._asked[at].answers[index].table)
