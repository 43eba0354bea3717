"""The stock plots, one under the other. Only those in view exist, however many materials there are."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from nrgui.core.document.document import Document
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.stock_gestures import StockGestures
from nrgui.ui.board.stock_plot import StockPlot
from nrgui.ui.board.timeline import Timeline
from solvers import Verdict

LEAST_HEIGHT = 64


class StockPanel(QAbstractScrollArea):
    def __init__(self, document: Document, timeline: Timeline, commands: BoardCommands) -> None:
        super().__init__()
        self._document, self._timeline, self._commands = document, timeline, commands
        self._proposal: Verdict | None = None
        self._plots: list[StockPlot] = []
        self._order: list[int] = []
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(LEAST_HEIGHT)
        timeline.changed.connect(self._redraw)
        document.changed.connect(self._take_materials)
        document.shown_changed.connect(self._lay_out)
        document.selection_changed.connect(self._reorder)

    @property
    def plots(self) -> list[StockPlot]:
        """Those in view, from the top."""
        return [plot for plot in self._plots if plot.frame]

    def show_proposal(self, proposal: Verdict | None) -> None:
        self._proposal = proposal
        self._lay_out()

    def reveal(self, material: int) -> None:
        row, bar = self._order.index(material), self.verticalScrollBar()
        bar.setValue(min(row, max(bar.value(), row + 1 - self._rows_in_view())))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._reorder()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._redraw()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and any(watched is plot.viewport() for plot in self._plots):
            if not self._timeline.follow_wheel(event):
                self.verticalScrollBar().event(event)
            return True
        return super().eventFilter(watched, event)

    def _rows_in_view(self) -> int:
        return min(len(self._order), max(1, self.viewport().height() // LEAST_HEIGHT))

    def _take_materials(self) -> None:
        if len(self._order) != (count := len(self._document.plan.problem.materials)):
            self._order = list(range(count))
        if self._proposal and self._proposal.data is not self._document.verdict.data:
            self._proposal = None  # until it has been checked against the new plan

    def _reorder(self) -> None:
        """If not all fit, the selected jobs' materials come first, and then those in trouble."""
        verdict, selection = self._document.verdict, self._document.selection
        data, everything = verdict.data, range(len(self._order))
        if self._rows_in_view() == len(self._order):
            self._order = list(everything)
        elif selection.materials:
            # Someone is working on this plot: it must not jump from under the mouse.
            self.reveal(min(data.material_index[name] for name in selection.materials))
        else:
            jobs = sorted(data.job_index[name] for name in selection.jobs)
            wanted = [material for job in jobs for material in data.materials_of(job)]
            order = list(dict.fromkeys([*wanted, *sorted(verdict.troubled_materials), *everything]))
            if order != self._order or wanted:
                self._order = order
                self.verticalScrollBar().setValue(0)
        self._lay_out()

    def _lay_out(self) -> None:
        rows, bar, view = self._rows_in_view(), self.verticalScrollBar(), self.viewport()
        bar.setRange(0, len(self._order) - rows)
        bar.setPageStep(max(1, rows))
        bar.setEnabled(bar.maximum() > 0)
        while len(self._plots) < rows:
            self._add_plot()
        for row, plot in enumerate(self._plots):
            plot.setVisible(row < rows)
            if row < rows:
                top, bottom = (edge * view.height() // rows for edge in (row, row + 1))
                plot.setGeometry(0, top, view.width(), bottom - top)
                plot.show_material(self._order[bar.value() + row], self._proposal)
            else:
                plot.frame = None

    def _add_plot(self) -> None:
        plot = StockPlot(self._document, self._timeline)
        plot.setParent(self.viewport())
        plot.viewport().installEventFilter(self)
        StockGestures(plot, self._commands)
        self._plots.append(plot)

    def _redraw(self) -> None:
        for plot in self.plots:
            plot.redraw()
