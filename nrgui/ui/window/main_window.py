"""The main window. It builds the features around one document, and joins them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QStackedWidget, QToolBar, QToolButton

from nrgui.core.document.document import Document
from nrgui.core.document.side_effects import side_effects
from nrgui.core.explanations.questions import Question, Topic
from nrgui.spreadsheets.formats import SUFFIXES
from nrgui.ui.board.board import Board
from nrgui.ui.board.problems import ProblemsPanel
from nrgui.ui.optimise.answers import AnswerPanel
from nrgui.ui.optimise.controls import OptimiseControls
from nrgui.ui.optimise.method_comparison import MethodComparison
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.optimise.panel import ComparisonPanel
from nrgui.ui.optimise.scenarios import ScenarioPanel
from nrgui.ui.tables.panel import TablesPanel
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import apply_theme
from nrgui.ui.window.banner import Banner
from nrgui.ui.window.commands import Actions
from nrgui.ui.window.file_commands import FileCommands
from nrgui.ui.window.import_export import Exchange
from nrgui.ui.window.menus import JOB_MENU, TOOLBAR, menus
from nrgui.ui.window.preferences import Preferences
from nrgui.ui.window.unsaved_work import UnsavedWork
from nrgui.ui.window.welcome import Welcome
from nrgui.ui.window.workspace import Workspace

_HINT = "Drag a bar to move it; hold Shift to push the others along. The wheel zooms. F1 lists all keys."
_MESSAGE_TIME = 8000  # milliseconds


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        apply_theme(preferences.theme)
        super().__init__()
        self.preferences = preferences
        self.document = document = Document()
        self._plan_before = document.plan
        self.files = FileCommands(self, document, preferences)
        self.exchange = Exchange(self, document, self.files, preferences)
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
        self.contest = MethodComparison(self.optimiser)
        self._below = QStackedWidget()
        self._below.addWidget(self.tables)
        self._below.addWidget(self.contest)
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
        self.welcome = Welcome(self.files, self.exchange, preferences)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)

        self.commands = Actions(self, menus(self))
        self.board.job_actions = [self.commands[name] for name in JOB_MENU]
        self.board.unplanned.addAction(self.commands["why"])
        for menu in self.commands.menus(self):
            self.menuBar().addMenu(menu)
        self._toolbar = self._add_toolbar()
        self.setWindowIcon(icon("nrgui"))
        self.setAcceptDrops(True)
        self._restore_layout()
        self._connect()
        self._refresh()

    def has_plan(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def ask(self, topic: Topic) -> None:
        self.files.finish_typing()
        self.optimiser.ask(Question(topic), self.controls.time_limit.value())

    def show_scenarios(self, is_shown: bool = True) -> None:
        self._shows_scenarios = is_shown
        self.workspace.reveal_tables()
        if self.optimiser.contest:
            self.optimiser.end_contest()
        self._show_proposal()

    def choose_theme(self, choice: str) -> None:
        self.preferences.theme = choice
        self._apply_theme()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.unsaved.close()
        self.optimiser.close()
        self.preferences.remember_layout("window", self.saveGeometry())
        if self.has_plan():
            self.workspace.remember(self.preferences)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.acceptProposedAction()
            # Later, so that a question about unsaved changes does not hold up the program it came from.
            QTimer.singleShot(0, self, partial(self.open_files, paths))

    def open_files(self, paths: list[Path]) -> None:
        """Tables are imported together. Of anything else, the first is opened as a plan."""
        if all(path.suffix.lower() in SUFFIXES for path in paths):
            self.exchange.import_files(paths)
        else:
            self.files.open(next(path for path in paths if path.suffix.lower() not in SUFFIXES))

    def _add_toolbar(self) -> QToolBar:
        toolbar = QToolBar("Tools", self, movable=False, iconSize=QSize(18, 18))
        toolbar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        toolbar.toggleViewAction().setVisible(False)
        for name in TOOLBAR:
            if name is None:
                toolbar.addSeparator()
            else:
                toolbar.addAction(self.commands[name])
        self.controls.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(self.controls)
        compare = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.commands["compare"].setIconText("Compare")
        compare.setDefaultAction(self.commands["compare"])
        toolbar.addWidget(compare)
        self.addToolBar(toolbar)
        self.setMinimumWidth(toolbar.sizeHint().width() + self.controls.formulation.sizeHint().width())
        toolbar.hide()
        return toolbar

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self.preferences.layout("window")):
            self.resize(QSize(1440, 900).boundedTo(self.screen().availableSize() - QSize(0, 30)))

    def _connect(self) -> None:
        document = self.document
        document.opened.connect(self._show_workspace)
        document.selection_changed.connect(self._refresh)
        document.changed.connect(self._tell_of_edit)
        document.saved.connect(self._refresh)
        document.saved.connect(lambda: self._say(f"Saved {document.path}"))
        document.mentioned.connect(lambda: self._say(document.news))
        self.unsaved.failed.connect(self.banner.say)
        self.tables.headed_table_pasted.connect(self.exchange.import_pasted)
        self.optimiser.changed.connect(self._show_proposal)
        self.problems.repair_wanted.connect(partial(self.ask, Topic.REPAIR))
        self.comparison.cause_wanted.connect(partial(self.ask, Topic.DIAGNOSE))
        self.scenarios.closed.connect(partial(self.show_scenarios, False))
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().messageChanged.connect(self._keep_hint)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _show_workspace(self) -> None:
        if not self.has_plan():
            self._toolbar.show()
            self._pages.setCurrentWidget(self.workspace)
            self.workspace.reset()
            self.workspace.restore(self.preferences)
        self.board.lanes.setFocus()
        self.statusBar().showMessage(_HINT)
        self._refresh()

    def _show_proposal(self) -> None:
        if self.optimiser.contest and not self.contest.isVisible():
            self.workspace.reveal_tables()
        self._below.setCurrentWidget(
            self.contest
            if self.optimiser.contest
            else self.scenarios
            if self._shows_scenarios
            else self.tables
        )
        proposal = self.optimiser.proposal
        self.board.show_proposal(self.optimiser.overlay, proposal.moves.is_moving if proposal else None)
        self.commands.refresh()

    def _refresh(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – nrgui" if self.has_plan() else "nrgui")
        self.setWindowModified(self.document.is_modified)
        self.commands.refresh()

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme)
        self.commands.refresh()

    def _tell_of_edit(self) -> None:
        if news := side_effects(self._plan_before, self.document.plan):
            self._say(news)
        self._plan_before = self.document.plan

    def _say(self, message: str) -> None:
        self.statusBar().showMessage(message, _MESSAGE_TIME)

    def _keep_hint(self, message: str) -> None:
        if not message and self.has_plan():
            self.statusBar().showMessage(_HINT)


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
