"""The features of the window, built around one document and joined to each other."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from nrgui.core.document.document import Document
from nrgui.core.explanations.questions import Question, Topic
from nrgui.ui.board.board import Board
from nrgui.ui.board.problems import ProblemsPanel
from nrgui.ui.optimise.answers import AnswerPanel
from nrgui.ui.optimise.controls import OptimiseControls
from nrgui.ui.optimise.method_comparison import MethodComparison
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.optimise.panel import ComparisonPanel
from nrgui.ui.optimise.scenarios import ScenarioPanel
from nrgui.ui.tables.panel import TablesPanel
from nrgui.ui.widgets.theme import apply_theme
from nrgui.ui.window.banner import Banner
from nrgui.ui.window.file_commands import FileCommands
from nrgui.ui.window.import_export import ImportExport
from nrgui.ui.window.preferences import Preferences
from nrgui.ui.window.unsaved_work import UnsavedWork
from nrgui.ui.window.welcome import Welcome
from nrgui.ui.window.workspace import Workspace


class Workbench(QMainWindow):
    """`MainWindow` adds the menus, which are written in terms of this."""

    state_changed = Signal()  # so that some command may now be on or off

    def __init__(self, preferences: Preferences) -> None:
        apply_theme(preferences.theme)
        super().__init__()
        self.preferences = preferences
        self.document = document = Document()
        self.files = FileCommands(self, document, preferences)
        self.import_export = ImportExport(self, document, self.files, preferences)
        self.unsaved = UnsavedWork(document, self)
        self.banner = Banner(document)
        self.board = Board(document)
        self.optimiser = Optimiser(document, self)
        self.controls = OptimiseControls(document, self.optimiser)
        self.comparison = ComparisonPanel(document, self.optimiser, self.board.go_to_job)
        self.problems = ProblemsPanel(document, self.board)
        self.answer = AnswerPanel(document, self.optimiser, self.board, self.controls.time_limit.value)
        self.scenarios = ScenarioPanel(document, self.optimiser)
        self.tables = TablesPanel(document)
        self.method_comparison = MethodComparison(self.optimiser)
        self._below = QStackedWidget()
        self._below.addWidget(self.tables)
        self._below.addWidget(self.method_comparison)
        self._below.addWidget(self.scenarios)
        self._shows_scenarios = False
        self.workspace = Workspace(
            self.banner,
            self.board.side_list,
            self.board,
            self._below,
            self.comparison,
            self.answer,
            self.problems,
        )
        self.welcome = Welcome(self.files, self.import_export, preferences)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.unsaved.failed.connect(self.banner.say)
        self.tables.headed_table_pasted.connect(self.import_export.import_pasted)
        self.tables.why_wanted.connect(self.answer.explain_selection)
        self.optimiser.changed.connect(self._show_proposal)
        self.problems.repair_wanted.connect(partial(self.ask, Topic.REPAIR))
        self.comparison.cause_wanted.connect(partial(self.ask, Topic.DIAGNOSE))
        self.scenarios.closed.connect(partial(self.show_scenarios, False))
        self.board.lanes.folds_changed.connect(self.state_changed)
        self.controls.plain.toggled.connect(self.state_changed)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def has_plan(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def ask(self, topic: Topic) -> None:
        self.files.finish_typing()
        self.optimiser.ask(Question(topic), self.controls.time_limit.value())

    def show_scenarios(self, is_shown: bool = True) -> None:
        self._shows_scenarios = is_shown
        self.workspace.reveal_tables()
        if self.optimiser.compared:
            self.optimiser.end_comparing()
        self._show_proposal()

    def choose_theme(self, choice: str) -> None:
        self.preferences.theme = choice
        self._apply_theme()

    def _show_proposal(self) -> None:
        if self.optimiser.compared and not self.method_comparison.isVisible():
            self.workspace.reveal_tables()
        usual = self.scenarios if self._shows_scenarios else self.tables
        self._below.setCurrentWidget(self.method_comparison if self.optimiser.compared else usual)
        proposal = self.optimiser.proposal
        self.board.show_proposal(self.optimiser.overlay, proposal.moves.is_moving if proposal else None)
        self.state_changed.emit()

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme)
        self.state_changed.emit()
