"""Each work centre's and machine's load, by week or by day. The fuller, the darker."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem
from PySide6.QtWidgets import QCheckBox

from nrgui.core.document.document import Document
from nrgui.core.loads import Loads, groups_of, loads
from nrgui.core.work_centres import WorkCentre
from nrgui.ui.tables.report_view import ReportView
from nrgui.ui.widgets.basic import column
from nrgui.ui.widgets.theme import colours

_FULL = 0.95


class LoadTable(ReportView):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Load")
        self.by_day = QCheckBox("By day")
        self.by_machine = QCheckBox("Each machine")
        self.by_day.setStyleSheet("margin-right: 10px")
        self.tools = [self.by_day, self.by_machine]
        for box in self.tools:
            box.toggled.connect(self.refresh)
        self.setLayout(column(self.table))

    def fill(self) -> None:
        """The busiest first."""
        placement = self.document.verdict.placement
        names = placement.data.problem.machines
        found = loads(placement, by_week=not self.by_day.isChecked())
        self.by_day.setText("By day" if self.document.plan.clock else "In detail")
        self.model.setHorizontalHeaderLabels(["In all", *(period.title for period in found.periods)])
        for group in sorted(groups_of(placement), key=lambda each: -(found.share(each.machines) or 0)):
            is_centre = len(group.machines) > 1
            self._add_row(
                found, group._replace(name=f"{group.name} ({len(group.machines)})") if is_centre else group
            )
            for machine in group.machines if is_centre and self.by_machine.isChecked() else ():
                self._add_row(found, WorkCentre(f"    {names[machine]}", range(machine, machine + 1)))

    def _add_row(self, found: Loads, group: WorkCentre) -> None:
        shares = (found.share(group.machines, period) for period in (None, *range(len(found.periods))))
        self.model.appendRow(list(map(_cell, shares)))
        self.model.setVerticalHeaderItem(self.model.rowCount() - 1, QStandardItem(group.name[:40]))


def _cell(share: float | None) -> QStandardItem:
    theme = colours()
    item = QStandardItem("closed" if share is None else f"{share:.0%}")
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    if share:
        colour = theme.trouble if share > 1 else theme.late if share >= _FULL else theme.accent
        item.setBackground(theme.wash(colour, round(0.4 * min(1, share) ** 2, 2)))
    return item
