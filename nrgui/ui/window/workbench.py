"""The features of the window, built around one document and joined to each other."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTableView

from nrgui.core.document.document import Document
from nrgui.core.explanations.questions import Question, Topic
from nrgui.ui.board.board import Board
from nrgui.ui.board.order_book import Headline, OrderList
from nrgui.ui.board.problems import ProblemsPanel
from nrgui.ui.board.view_bar import ViewBar
from nrgui.ui.optimise.answers import AnswerPanel
from nrgui.ui.optimise.controls import OptimiseControls
from nrgui.ui.optimise.method_comparison import MethodComparison
from nrgui.ui.optimise.offers import OfferPanel
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.optimise.panel import ComparisonPanel
from nrgui.ui.optimise.scenarios import ScenarioPanel
from nrgui.ui.tables.panel import TablesPanel
from nrgui.ui.widgets.theme import apply_palette, apply_theme
from nrgui.ui.window.banner import Banner
from nrgui.ui.window.file_commands import FileCommands
from nrgui.ui.window.import_export import ImportExport
from nrgui.ui.window.past_guard import may_plan
from nrgui.ui.window.preferences import Preferences
from nrgui.ui.window.unsaved_work import UnsavedWork
from nrgui.ui.window.welcome import Welcome
from nrgui.ui.window.workspace import Workspace


class Workbench(QMainWindow):
    """`MainWindow` adds the menus, which are written in terms of this."""

    state_changed = Signal()  # so that some command may now be on or off

    def __init__(self, preferences: Preferences) -> None:
        apply_palette(preferences.theme)
        super().__init__()
        self.preferences = preferences
        self.document = document = Document()
        self.files = FileCommands(self, document, preferences)
        self.import_export = ImportExport(self, document, self.files, preferences)
        self.unsaved = UnsavedWork(document, self)
        self.banner = Banner(document)
        self.board = Board(document)
        self.view_bar = ViewBar(document, self.board)
        self.headline = Headline(document)
        self.orders = OrderList(document, self.board)
        self.optimiser = Optimiser(document, self)
        self.optimiser.may_plan = partial(may_plan, self, document)
        self.controls = OptimiseControls(document, self.optimiser)
        self.comparison = ComparisonPanel(document, self.optimiser, self.board.go_to_job)
        self.problems = ProblemsPanel(document, self.board)
        self.answer = AnswerPanel(document, self.optimiser, self.board, self.controls.time_limit.value)
        self.scenarios = ScenarioPanel(document, self.optimiser)
        self.tables = TablesPanel(document)
        self.method_comparison = MethodComparison(self.optimiser)
        self.offers = OfferPanel(document, self.optimiser)
        self._below = QStackedWidget()
        for pane in (self.tables, self.method_comparison, self.offers, self.scenarios):
            self._below.addWidget(pane)
        self._shows_scenarios = False
        self.workspace = Workspace(
            (self.banner, self.view_bar),
            self.board.side_list,
            self.board,
            self._below,
            (self.headline, None, self.comparison, self.answer, None, self.problems, self.orders),
        )
        self.welcome = Welcome(self.files, self.import_export, preferences)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        apply_theme(preferences.theme)
        self._join()

    def _join(self) -> None:
        self.unsaved.failed.connect(self.banner.say)
        self.tables.headed_table_pasted.connect(self.import_export.import_pasted)
        self.tables.why_wanted.connect(self.answer.explain_selection)
        self.optimiser.changed.connect(self._show_proposal)
        self.tables.needs_room.connect(self.workspace.lend_room)
        self.tables.purchases.export_wanted.connect(self.import_export.export_purchases)
        self.headline.table_wanted.connect(self.show_table)
        self.offers.plot.moves_chosen.connect(self.controls.moves.setValue)
        self.answer.toggled.connect(self._share_the_side)
        self.problems.repair_wanted.connect(self.controls.repair)
        self.comparison.cause_wanted.connect(partial(self.ask, Topic.DIAGNOSE))
        self.scenarios.closed.connect(partial(self.show_scenarios, False))
        self.board.lanes.folds_changed.connect(self.state_changed)
        self.controls.plain.toggled.connect(self.state_changed)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def has_plan(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def ask(self, topic: Topic) -> None:
        self.files.finish_typing()
        question = Question(topic, is_partial=topic == Topic.REPAIR)
        self.optimiser.ask(question, self.controls.time_limit.value())

    def show_table(self, title: str) -> None:
        self.show_scenarios(False)
        self.tables.go_to(title)

    def focus_next_pane(self, direction: int = 1) -> None:
        """Round the board, what lies under it, and the lists."""
        below = self._below.currentWidget()
        lists = (
            self.comparison.moves,
            self.answer.list,
            self.problems.list,
            self.orders.list,
            self.board.unplanned,
        )
        panes = [
            pane for pane in (self.board.lanes, below, *lists) if pane and pane.isVisible() and pane.height()
        ]
        focus = self.focusWidget()
        at = next(
            (at for at, pane in enumerate(panes) if pane is focus or pane.isAncestorOf(focus)), -direction
        )
        pane = panes[(at + direction) % len(panes)]
        if pane is self.tables:
            self.tables.take_focus()
        elif pane is self.offers:
            self.offers.cards[0].setFocus()
        else:
            (pane.findChild(QTableView) or pane).setFocus(Qt.FocusReason.TabFocusReason)

    def show_scenarios(self, is_shown: bool = True) -> None:
        self._shows_scenarios = is_shown
        self.workspace.reveal_tables()
        self.optimiser.end_comparing()
        self._show_proposal()

    def choose_theme(self, choice: str) -> None:
        self.preferences.theme = choice
        self._apply_theme()

    def _show_proposal(self) -> None:
        self._show_below()
        self._share_the_side()
        proposal = self.optimiser.proposal
        self.board.show_proposal(self.optimiser.overlay, proposal.moves.is_moving if proposal else None)
        self.state_changed.emit()

    def _show_below(self) -> None:
        """The tables, unless something is being compared. The keys go to the offers, and then back."""
        usual = self.scenarios if self._shows_scenarios else self.tables
        compared = self.method_comparison if self.optimiser.compared else None
        pane = compared or (self.offers if self.optimiser.offers else usual)
        before = self._below.currentWidget()
        if pane is not before:
            self._below.setCurrentWidget(pane)
            if pane is not usual:
                self.workspace.reveal_tables()
            if self.offers in (pane, before):
                (self.offers.cards[0] if pane is self.offers else self.board.lanes).setFocus()

    def _share_the_side(self) -> None:
        """The list of orders makes way for an answer or a proposal."""
        self.orders.setVisible(self.answer.isHidden() and self.optimiser.proposal is None)

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme)
        self.state_changed.emit()
