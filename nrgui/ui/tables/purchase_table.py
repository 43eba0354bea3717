"""What to buy for the schedule. One click turns a line into a delivery."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QStandardItem
from PySide6.QtWidgets import QTableView

from nrgui.core.document.document import Document
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.buying import Line, purchase_list
from nrgui.core.finding import shown_materials
from nrgui.core.ordering import order_purchase
from nrgui.spreadsheets.exporting.order_book import purchase_page
from nrgui.spreadsheets.exporting.page import cell_text
from nrgui.ui.tables.report_view import ReportView
from nrgui.ui.widgets.basic import button, column, label, tooltip
from nrgui.ui.widgets.theme import colours

_ORDER_BY = 4  # its column, after that of the action


class PurchaseTable(ReportView):
    export_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, "To buy")
        self._lines: list[Line] = []
        self.hint = label(role="muted", wrap=True)
        self.hint.setContentsMargins(12, 8, 8, 4)
        self.tools = [button("Export…", self.export_wanted.emit, "link")]
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.clicked.connect(self._choose)
        self.setLayout(column(self.hint, self.table, spacing=0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.table.currentIndex().isValid():
            self._choose(self.table.currentIndex())
        else:
            super().keyPressEvent(event)

    def fill(self) -> None:
        document = self.document
        page = purchase_page(document.verdict)
        passing = shown_materials(document.verdict, document.view)
        pairs = zip(purchase_list(document.verdict), page.rows, strict=True)
        rows = [(line, cells) for line, cells in pairs if passing is None or line.material in passing]
        self._lines = [line for line, _ in rows]
        self.model.setHorizontalHeaderLabels(["", *page.headings])
        for line, cells in rows:
            items = [
                QStandardItem(text)
                for text in ("Make it a delivery", *(cell_text(document.plan, each) for each in cells))
            ]
            items[0].setForeground(QColor(colours().accent))
            items[2].setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            items[-1].setToolTip(tooltip(items[-1].text()[:600]))
            if line.is_overdue(document.now):
                items[_ORDER_BY].setText(f"{items[_ORDER_BY].text()}, overdue")
                items[_ORDER_BY].setForeground(QColor(colours().trouble))
            self.model.appendRow(items)
        self.model.horizontalHeaderItem(len(page.headings)).setTextAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.hint.setText(self._hint(bool(page.rows)))
        self.hint.setVisible(not rows)
        self.tools[0].setEnabled(bool(page.rows))

    def _hint(self, has_lines: bool) -> str:
        if has_lines:
            return "The filter hides all that is to be bought."
        if any(material.lead_time is not None for material in self.document.plan.problem.materials):
            return "The jobs that are planned need nothing bought. Optimise to plan the others too."
        return "Give a material a lead time under Materials, and what the plan lacks of it is listed here."

    def _choose(self, index: QModelIndex) -> None:
        line = self._lines[index.row()]
        if index.column():
            name = self.document.plan.problem.materials[line.material].id
            self.document.select(Selection(materials=frozenset([name])))
        else:
            order_purchase(self.document, line)
