"""The planner's schedule and its named alternatives, side by side. A click overlays one."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QInputDialog, QTableWidget, QTableWidgetItem

from nrgui.core.document import scenario_edits
from nrgui.core.document.chasing import without_needless_chases
from nrgui.core.document.document import Document
from nrgui.core.document.rows import Names
from nrgui.core.explanations.scenarios import Figures
from nrgui.core.explanations.wording import delivery_name
from nrgui.ui.optimise.optimiser import Optimiser
from nrgui.ui.widgets.basic import Pane, button, column, label, row
from solvers.checker.verdict import judge
from solvers.support.wording import listed

_MOST_FIGURES = 200


class ScenarioPanel(Pane):
    closed = Signal()

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document = document
        self._optimiser = optimiser
        self.table = table = QTableWidget()
        table.setAccessibleName("Scenarios compared")
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        table.horizontalHeader().setHighlightSections(False)
        self.buttons = {
            "Keep yours…": button("Keep yours…", partial(self._keep, False), "link"),
            "Keep the proposal…": button("Keep the proposal…", partial(self._keep, True), "link"),
            "Rename…": button("Rename…", self._rename, "link"),
            "Delete": button("Delete", self._delete, "link"),
        }
        back = button("Back to the tables", self.closed.emit, "link")
        head = row(
            label("Scenarios", "heading"),
            *self.buttons.values(),
            None,
            back,
            spacing=14,
            margins=(8, 4, 8, 2),
        )
        self.setLayout(column(head, table, spacing=0))
        table.cellClicked.connect(self._overlay)
        table.cellActivated.connect(self._overlay)
        table.verticalHeader().sectionClicked.connect(self._overlay)
        table.itemSelectionChanged.connect(self._enable)
        document.changed.connect(self._refresh)
        optimiser.changed.connect(self._enable)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    @property
    def _chosen(self) -> int:
        """Its position among the scenarios, or below 0."""
        return self.table.currentRow() - 1 if self.table.selectedItems() else -1

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        plan = self._document.plan
        own = self._document.verdict
        table = self.table
        verdicts = [own, *(judge(own.data, each.schedule) for each in plan.scenarios)]
        lines = [Figures.of(verdict).rows(verdict) for verdict in verdicts]
        titles = list(lines[0])[:_MOST_FIGURES]
        table.setRowCount(len(lines))
        table.setColumnCount(len(titles))
        table.setHorizontalHeaderLabels([title[:40] for title in titles])
        table.setVerticalHeaderLabels(["Your plan", *(each.name[:40] for each in plan.scenarios)])
        for at, title in enumerate(titles):
            # Only a schedule that keeps the rules can be the best.
            values = {
                value
                for line, v in zip(lines, verdicts, strict=True)
                if v.feasible and (value := line[title][1]) is not None
            }
            for number, line in enumerate(lines):
                table.setItem(number, at, item := QTableWidgetItem(line[title][0]))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                font = item.font()
                font.setBold(len(values) > 1 and verdicts[number].feasible and line[title][1] == min(values))
                item.setFont(font)
        table.resizeColumnsToContents()
        self._enable()

    def _enable(self) -> None:
        # A scenario holds only a schedule, so not one that counts on a changed delivery.
        proposal = self._optimiser.proposal
        self.buttons["Keep the proposal…"].setVisible(proposal is not None and not proposal.is_supposed)
        for name in ("Rename…", "Delete"):
            self.buttons[name].setVisible(self._chosen >= 0)

    def _overlay(self, line: int, _column: int = 0) -> None:
        plan = self._document.plan
        if not line:
            self._optimiser.dismiss()
        else:
            scenario = plan.scenarios[line - 1]
            what_if, taken_back = without_needless_chases(plan, scenario.schedule)
            materials = what_if.problem.materials
            names = [
                delivery_name(what_if.problem, materials[at], materials[at].supplies[n])
                for at, n in taken_back
            ]
            undone = f", and puts back what was only chased: {listed(names)}" if names else ""
            message = f'The scenario "{scenario.name}". Accept makes it your plan{undone}.'
            self._optimiser.suppose(what_if, scenario.schedule, message)

    def _keep(self, proposal: bool) -> None:
        plan = self._document.plan
        overlay = self._optimiser.overlay
        schedule = overlay.placement.entries() if proposal and overlay else plan.schedule
        usual = Names(each.name for each in plan.scenarios).like("Proposal" if proposal else "Scenario 1")
        self._with_name(
            usual,
            lambda name: self._document.attempt("Keep scenario", scenario_edits.keep(plan, name, schedule)),
        )

    def _rename(self) -> None:
        plan = self._document.plan
        at = self._chosen
        self._with_name(
            plan.scenarios[at].name,
            lambda name: self._document.attempt("Rename scenario", scenario_edits.rename(plan, at, name)),
        )

    def _delete(self) -> None:
        self._document.attempt("Delete scenario", scenario_edits.delete(self._document.plan, self._chosen))

    def _with_name(self, usual: str, then: Callable[[str], None]) -> None:
        name, is_given = QInputDialog.getText(self, "Scenario", "Its name", text=usual)
        if is_given and name.strip():
            then(name.strip())
