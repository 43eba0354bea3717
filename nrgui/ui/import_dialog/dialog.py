"""The import's dialog. It only works out an outcome; whoever opened it applies that."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from nrgui.core.document.import_settings import ImportSettings
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.memory import Memory, lost_columns, written_at
from nrgui.spreadsheets.importing.outcome import Outcome, import_tables, still_asking
from nrgui.spreadsheets.importing.recognise.finding import as_grid, turned
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.recognition import recognise
from nrgui.spreadsheets.importing.report import Fault
from nrgui.spreadsheets.importing.summary.changes import changes
from nrgui.spreadsheets.importing.vocabulary import JOBS, KINDS
from nrgui.spreadsheets.progress import Cancelled
from nrgui.ui.import_dialog.findings import Findings
from nrgui.ui.import_dialog.form import ChoicesForm
from nrgui.ui.import_dialog.preview import Preview
from nrgui.ui.import_dialog.questions import Questions
from nrgui.ui.import_dialog.source import Source
from nrgui.ui.import_dialog.understood import Totals, UnderstoodJobs
from nrgui.ui.import_dialog.waiting import waiting
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import colours

_GRID = "grid"
_MANY_ROWS = 1000  # which take a noticeable time to merge


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        source: Source,
        plan: Plan,
        choices: Choices,
        memory: Memory,
        is_refresh: bool = False,
    ) -> None:
        """Raises `Cancelled`."""
        super().__init__(parent)
        self.setWindowTitle("Import tables")
        self.outcome: Outcome
        self.changes: list[str] = []
        self._plan = plan
        self._memory = memory
        self._source = source
        self._settings = plan.import_settings if is_refresh else ImportSettings()
        self._tables = self._recognised()
        self.form = ChoicesForm(replace(choices, answers={**memory.answers(self._tables), **choices.answers}))
        self.questions = Questions(self.form)
        self.preview = Preview()
        self.jobs = UnderstoodJobs()
        self.totals = Totals()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.sources = QListWidget()
        self.kind = QComboBox()
        self.sources.setAccessibleName("Tables")
        self.kind.addItem("Nothing to import", None)
        for kind in sorted(KINDS, key=lambda kind: kind is not JOBS):
            self.kind.addItem(kind.title, kind.name)
        self.kind.addItem("Times, with a column for each machine", _GRID)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.again = button("Read the files again", self._read_again, "link")
        self.findings = Findings(self._go_to, self.again, self._settings.accepted)
        self._lay_out(button("Add files…", self._add_files, "link"))

        self._pause = QTimer(self, singleShot=True, interval=150)  # a spin box sends a change a click
        self._pause.timeout.connect(self._work_out)
        self.form.changed.connect(self._pause.start)
        self.sources.currentRowChanged.connect(self._show_table)
        self.kind.activated.connect(self._choose_kind)
        self.preview.remapped.connect(self._remap)
        self.questions.table_changed.connect(self._replace_table)
        self.findings.consent.clicked.connect(self._enable_import)
        self.buttons.accepted.connect(self._accept_if_sound)
        self.buttons.rejected.connect(self.reject)
        self.form.target.setCurrentIndex(is_refresh or self._continues_the_plan())
        self._try_import()

    @property
    def base(self) -> Plan:
        return self._plan if self.form.is_update else Plan()

    def _lay_out(self, add: QWidget) -> None:
        choices = QScrollArea(widgetResizable=True)
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side = Pane()
        table = Pane()
        pages = QStackedWidget()
        for title, page in {
            "In the file": table,
            "Jobs as understood": self.jobs,
            "Totals": self.totals,
        }.items():
            self.tabs.addTab(title)
            pages.addWidget(page)
        self.tabs.currentChanged.connect(pages.setCurrentIndex)
        views = Pane()
        views.setLayout(column(row(self.tabs, None, margins=(4, 2, 0, 0)), pages, spacing=0))
        self.sources.setIconSize(QSize(16, 16))
        self.sources.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sources.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        head = row(label("Tables", "heading"), None, add)
        side.setLayout(
            column(head, self.sources, self.questions, self.form, None, spacing=8, margins=(12, 8, 12, 8))
        )
        choices.setWidget(side)
        choices.setFixedWidth(side.minimumSizeHint().width() + 30)
        turn = button("Turn", lambda: self._remap(turned(self._tables[self.sources.currentRow()])), "link")
        turn.setToolTip("For a table that has its headings down the side")
        hint = label("Click a heading to explain it.", "muted")
        table.setLayout(
            column(
                row(label("This table holds"), self.kind, turn, None, hint, margins=(10, 8, 10, 2)),
                self.preview,
            )
        )
        work = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=2)
        work.addWidget(views)
        work.addWidget(self.findings)
        work.setSizes([300, 260])
        self.setLayout(
            column(
                row(choices, work, spacing=1),
                row(None, self.findings.consent, self.buttons, spacing=16, margins=(12, 4, 12, 10)),
            )
        )
        self.resize(QSize(1180, 720).boundedTo(self.screen().availableSize() - QSize(40, 60)))
        self.ok.setDefault(True)

    @property
    def choices(self) -> Choices:
        return replace(self.form.choices, exported=written_at(self._source.paths))

    def _recognised(self) -> list[Table]:
        memory = Memory([*self._settings.habits, *self._memory.habits])
        with waiting(self.parentWidget() or self):
            return list(map(memory.recalled, recognise(self._source.grids, self._plan)))

    def _continues_the_plan(self) -> bool:
        """Tables with none of the open plan's jobs are likely another plan altogether."""
        names = {name for table in self._tables if table.kind is JOBS for name in table.names_in("job")}
        own = (folded(name) for job in self._plan.problem.jobs for name in (job.id, job.order))
        is_related = not names or not names.isdisjoint(own)
        return is_related or not self._plan.problem.jobs or not self.form.choices.removes_missing

    def _add_files(self) -> None:
        self._source.paths += self._source.choose(self)
        self._read_again()

    def _read_again(self) -> None:
        with suppress(Cancelled):
            self._source.read(self)
            self._tables = self._recognised()
        self._work_out()

    def _choose_kind(self) -> None:
        kind = next((kind for kind in KINDS if kind.name == self.kind.currentData()), None)
        table = self._tables[self.sources.currentRow()]
        self._remap(as_grid(table) if self.kind.currentData() == _GRID else table.with_kind(kind))

    def _remap(self, table: Table) -> None:
        self._replace_table(self.outcome.tables[self.sources.currentRow()], table)

    def _replace_table(self, old: Table, new: Table) -> None:
        position = self.outcome.tables.index(old)
        if new.kind or new.is_left_out:
            self._memory.remember(new, {})
        self._tables[position] = replace(new, bad_rows=frozenset())
        self.sources.setCurrentRow(position)
        self._work_out()

    def _work_out(self) -> None:
        """To cancel that is to cancel the import: what is on show would no longer be true."""
        self._pause.stop()
        is_large = sum(len(table.rows) for table in self._tables) > _MANY_ROWS
        try:
            if is_large and (outcome := still_asking(self.outcome, self._tables, self.choices, self.base)):
                self.outcome, self.changes = outcome, []
                self._show_outcome()
            else:
                self._try_import()
        except Cancelled:
            self.reject()

    def _try_import(self) -> None:
        with waiting(self if self.isVisible() else self.parentWidget() or self):
            self.outcome = outcome = import_tables(list(self._tables), self.choices, self.base)
            self.changes = changes(self.base, outcome.plan) if outcome.plan else []
        outcome.report.warnings.extend(lost_columns(self._settings, self._tables))
        self.form.show_plan(outcome.draft, may_update=bool(self._plan.problem.jobs))
        self.jobs.show_plan(outcome.draft)
        self.totals.show_plan(outcome.draft)
        self._show_outcome()

    def _show_outcome(self) -> None:
        outcome = self.outcome
        self.questions.show_questions(outcome.report.questions.values(), outcome.table_questions)
        self.findings.show_outcome(outcome, self._source.errors, self.changes)
        self.again.setVisible(bool(self._source.paths))
        self._enable_import()
        self._list_tables()

    def _enable_import(self) -> None:
        self.ok.setEnabled(
            self.outcome.plan is not None and not self._source.errors and self.findings.has_consent
        )

    def _list_tables(self) -> None:
        current = max(0, self.sources.currentRow())
        troubled = {each.table.original for each in self.outcome.report.faults if each.table} | {
            each.table for each in self.outcome.table_questions
        }
        theme = colours()
        self.sources.clear()
        for table in self.outcome.tables:
            name = (
                table.grid.name
                if table.grid.name == table.grid.file or table.grid.separator
                else table.grid.title
            )
            nothing = "left out" if table.is_left_out else "not recognised"
            self.sources.addItem(f"{name}: {table.kind.title.lower() if table.kind else nothing}")
            look = ("good", theme.good) if table.kind else ("delete", theme.faint)
            if table in troubled:
                look = "warning", theme.trouble
            self.sources.item(self.sources.count() - 1).setIcon(icon(*look))
        self.sources.setFixedHeight(min(7, len(self._tables)) * self.sources.sizeHintForRow(0) + 4)
        self.sources.setCurrentRow(min(current, len(self._tables) - 1))

    def _show_table(self, position: int) -> None:
        self.kind.setEnabled(position >= 0)
        if position >= 0:
            table = self.outcome.tables[position]
            self.kind.setCurrentIndex(self.kind.findData(table.kind.name) if table.kind else 0)
            faults = {
                (f.row, f.column): f.text
                for f in self.outcome.report.faults
                if f.table and f.table.original is table
            }
            self.preview.show_table(table, faults, self.outcome.report.left_out.get(table, {}))

    def _go_to(self, fault: Fault) -> None:
        if fault.table:
            self.tabs.setCurrentIndex(0)
            self.sources.setCurrentRow(self.outcome.tables.index(fault.table.original))
            self.preview.reveal(fault.row, fault.column)

    def _accept_if_sound(self) -> None:
        if self._pause.isActive():
            self._work_out()
        if self.ok.isEnabled() and self.isVisible():
            self._remember_answers()
            self.accept()

    def _remember_answers(self) -> None:
        asked = {doubt.name for doubt in self.outcome.report.questions}
        if answers := {name: answer for name, answer in self.form.choices.answers.items() if name in asked}:
            for table in self._tables:
                self._memory.remember(table, answers)
