"""The import's dialog. It only works out an outcome; whoever opened it applies that."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QScrollArea,
    QSplitter,
    QWidget,
)

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.changes import changes
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.importing.report import Fault
from nrgui.spreadsheets.importing.vocabulary import JOBS, KINDS
from nrgui.ui.import_dialog.form import ChoicesForm, Questions
from nrgui.ui.import_dialog.memory import Memory
from nrgui.ui.import_dialog.preview import Preview
from nrgui.ui.import_dialog.source import Source
from nrgui.ui.widgets.basic import Pane, busy, button, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.sentences import MOST_SENTENCES, Sentence, SentenceList
from nrgui.ui.widgets.theme import colours
from solvers.support.wording import counted


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        source: Source,
        plan: Plan,
        choices: Choices,
        memory: Memory,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import tables")
        self._plan = plan
        self._memory = memory
        self._source = source
        self._tables: list[Table] = []
        self._recognise()
        self.form = ChoicesForm(replace(choices, answers=memory.answers(self._tables)))
        self.questions = Questions(self.form)
        self.preview = Preview()
        self.sources = QListWidget()
        self.kind = QComboBox()
        self.sources.setAccessibleName("Tables")
        self.kind.addItem("Nothing to import", None)
        for kind in sorted(KINDS, key=lambda kind: kind is not JOBS):
            self.kind.addItem(kind.title, kind.name)
        self.verdict = label(role="heading")
        self.findings = SentenceList("Findings")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.again = button("Read the files again", self._read_again, "link")
        self._lay_out(button("Add files…", self._add_files, "link"))

        self._pause = QTimer(self, singleShot=True, interval=150)  # a spin box sends a change a click
        self._pause.timeout.connect(self._work_out)
        self.form.changed.connect(self._pause.start)
        self.sources.currentRowChanged.connect(self._show_table)
        self.kind.activated.connect(self._choose_kind)
        self.preview.remapped.connect(self._remap)
        self.buttons.accepted.connect(self._accept_if_sound)
        self.buttons.rejected.connect(self.reject)
        self.form.target.setCurrentIndex(self._continues_the_plan())
        self._work_out()

    @property
    def base(self) -> Plan:
        return self._plan if self.form.is_update else Plan()

    def _lay_out(self, add: QWidget) -> None:
        choices = QScrollArea(widgetResizable=True)
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side = Pane()
        table = Pane()
        findings = Pane()
        self.sources.setIconSize(QSize(16, 16))
        self.sources.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sources.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        head = row(label("Tables", "heading"), None, add)
        side.setLayout(
            column(head, self.sources, self.questions, self.form, None, spacing=8, margins=(12, 8, 12, 8))
        )
        choices.setWidget(side)
        choices.setFixedWidth(side.minimumSizeHint().width() + 30)
        hint = label("Click a heading to change what its column means.", "muted")
        table.setLayout(
            column(
                row(label("This table holds"), self.kind, None, hint, margins=(10, 8, 10, 2)), self.preview
            )
        )
        findings.setLayout(
            column(
                row(self.verdict, None, self.again, margins=(5, 0, 0, 0)), self.findings, margins=(5, 8, 4, 4)
            )
        )
        work = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=2)
        work.addWidget(table)
        work.addWidget(findings)
        work.setSizes([300, 260])
        self.setLayout(column(row(choices, work, spacing=1), row(self.buttons, margins=(12, 4, 12, 10))))
        self.resize(QSize(1180, 720).boundedTo(self.screen().availableSize() - QSize(40, 60)))
        self.ok.setDefault(True)

    def _recognise(self) -> None:
        found = recognise(self._source.grids, [material.id for material in self._plan.problem.materials])
        self._tables = [self._memory.recalled(table) for table in found]

    def _continues_the_plan(self) -> bool:
        """Tables with none of the open plan's jobs are likely another plan altogether."""
        names = {name for table in self._tables if table.kind is JOBS for name in table.names_in("job")}
        is_related = not names or not names.isdisjoint(job.id for job in self._plan.problem.jobs)
        return is_related or not self._plan.problem.jobs or not self.form.choices.removes_missing

    def _add_files(self) -> None:
        self._source.paths += self._source.choose(self)
        self._read_again()

    def _read_again(self) -> None:
        self._source.read()
        self._recognise()
        self._work_out()

    def _choose_kind(self) -> None:
        kind = next((kind for kind in KINDS if kind.name == self.kind.currentData()), None)
        self._remap(self._tables[self.sources.currentRow()].with_kind(kind))

    def _remap(self, table: Table) -> None:
        self._memory.remember(table, {})
        self._tables[self.sources.currentRow()] = table
        self._work_out()

    def _work_out(self) -> None:
        self._pause.stop()
        with busy():
            self.outcome = outcome = import_tables(self._tables, self.form.choices, self.base)
            self.changes = changes(self.base, outcome.plan) if outcome.plan else []
        self.form.show_plan(outcome.draft, may_update=bool(self._plan.problem.jobs))
        self.questions.show_questions(outcome.report.questions.values())
        self.ok.setEnabled(outcome.plan is not None and not self._source.errors)
        self.again.setVisible(bool(self._source.paths))
        self._list_tables()
        self._list_findings()

    def _list_tables(self) -> None:
        current = max(0, self.sources.currentRow())
        troubled = {fault.table for fault in self.outcome.report.faults}
        theme = colours()
        self.sources.clear()
        for table in self._tables:
            name = table.grid.name if table.grid.separator else table.grid.title
            self.sources.addItem(f"{name}: {table.kind.title.lower() if table.kind else 'left out'}")
            look = (
                ("warning", theme.trouble)
                if table in troubled
                else ("good", theme.good)
                if table.kind
                else ("delete", theme.faint)
            )
            self.sources.item(self.sources.count() - 1).setIcon(icon(*look))
        self.sources.setFixedHeight(min(7, len(self._tables)) * self.sources.sizeHintForRow(0) + 4)
        self.sources.setCurrentRow(min(current, len(self._tables) - 1))

    def _list_findings(self) -> None:
        theme = colours()
        report = self.outcome.report
        warning = icon("warning", theme.trouble)
        sentences = [Sentence(error, lambda: None, warning) for error in self._source.errors]
        sentences += (
            Sentence(each.message, partial(self._go_to, each), warning)
            for each in report.faults[:MOST_SENTENCES]
        )
        sentences += (Sentence(line, lambda: None, icon("good", theme.good)) for line in self.changes)
        sentences += (
            Sentence(note, icon=icon("note", theme.muted)) for note in report.notes[:MOST_SENTENCES]
        )
        self.findings.show_sentences(sentences, len(report.faults) - MOST_SENTENCES)
        errors = len(report.faults) + len(self._source.errors)
        questions = len(self.outcome.open_questions)
        needs = [f"{counted(errors, 'error')} to mend"] if errors else []
        if questions:
            needs.append(f"{counted(questions, 'question')} to answer")
        self.verdict.setText(" and ".join(needs) or "Ready to import")

    def _show_table(self, position: int) -> None:
        self.kind.setEnabled(position >= 0)
        if position >= 0:
            table = self._tables[position]
            self.kind.setCurrentIndex(self.kind.findData(table.kind.name) if table.kind else 0)
            faults = {(f.row, f.column): f.text for f in self.outcome.report.faults if f.table is table}
            self.preview.show_table(table, faults)

    def _go_to(self, fault: Fault) -> None:
        if fault.table:
            self.sources.setCurrentRow(self._tables.index(fault.table))
            self.preview.reveal(fault.row, fault.column)

    def _accept_if_sound(self) -> None:
        if self._pause.isActive():
            self._work_out()
        if self.ok.isEnabled():
            self._remember_answers()
            self.accept()

    def _remember_answers(self) -> None:
        asked = {doubt.name for doubt in self.outcome.report.questions}
        if answers := {name: answer for name, answer in self.form.choices.answers.items() if name in asked}:
            for table in self._tables:
                self._memory.remember(table, answers)
