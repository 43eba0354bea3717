"""The plots of crews and stocks, one under the other. Only those in view exist, however many there are."""

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from nrgui.core.document.document import Document
from nrgui.ui.board.commands import BoardCommands
from nrgui.ui.board.crew_plot import CrewPlot
from nrgui.ui.board.stock_gestures import StockGestures
from nrgui.ui.board.stock_plot import StockPlot
from nrgui.ui.board.timeline import Timeline
from solvers import Verdict

LEAST_HEIGHT = 64

Row = tuple[bool, int]  # whether it is a material or else a crew, and its position


def _material(position: int) -> Row:
    return True, position


def _crew(position: int) -> Row:
    return False, position


class StockPanel(QAbstractScrollArea):
    def __init__(self, document: Document, timeline: Timeline, commands: BoardCommands) -> None:
        super().__init__()
        self._document = document
        self._timeline = timeline
        self._commands = commands
        self._proposal: Verdict | None = None
        self._plots: list[StockPlot] = []
        self._crew_plots: list[CrewPlot] = []
        self._order: list[Row] = []
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(LEAST_HEIGHT)
        timeline.changed.connect(self._redraw)
        document.changed.connect(self._take_plan)
        document.shown_changed.connect(self._lay_out)
        document.selection_changed.connect(self._reorder)

    @property
    def plots(self) -> list[StockPlot]:
        """Those in view, from the top."""
        return [plot for plot in self._plots if plot.frame]

    @property
    def crew_plots(self) -> list[CrewPlot]:
        return [plot for plot in self._crew_plots if not plot.isHidden()]

    def show_proposal(self, proposal: Verdict | None) -> None:
        self._proposal = proposal
        self._lay_out()

    def reveal(self, material: int) -> None:
        row = self._order.index(_material(material))
        bar = self.verticalScrollBar()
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
        if isinstance(event, QWheelEvent) and watched in (
            *(plot.viewport() for plot in self._plots),
            *self._crew_plots,
        ):
            if not self._timeline.follow_wheel(event):
                self.verticalScrollBar().event(event)
            return True
        return super().eventFilter(watched, event)

    def _rows_in_view(self) -> int:
        return min(len(self._order), max(1, self.viewport().height() // LEAST_HEIGHT))

    def _take_plan(self) -> None:
        if sorted(self._order) != (rows := self._all_rows()):
            self._order = rows
        if self._proposal and self._proposal.data is not self._document.verdict.data:
            self._proposal = None  # until it has been checked against the new plan

    def _all_rows(self) -> list[Row]:
        problem = self._document.plan.problem
        return [*map(_crew, range(len(problem.crews))), *map(_material, range(len(problem.materials)))]

    def _reorder(self) -> None:
        """If not all fit, those of the selected jobs come first, and then those in trouble."""
        verdict = self._document.verdict
        selection = self._document.selection
        data = verdict.data
        if self._rows_in_view() == len(self._order):
            self._order = self._all_rows()
        elif selection.materials:
            # Someone is working on this plot: it must not jump from under the mouse.
            self.reveal(min(data.material_index[name] for name in selection.materials))
        else:
            jobs = sorted(data.job_index[name] for name in selection.jobs)
            wanted = [_crew(crew) for job in jobs for crew in data.crews_of(job)]
            wanted += (_material(material) for job in jobs for material in data.materials_of(job))
            troubled = sorted(
                [*map(_crew, verdict.troubled_crews), *map(_material, verdict.troubled_materials)]
            )
            order = list(dict.fromkeys([*wanted, *troubled, *self._all_rows()]))
            if order != self._order or wanted:
                self._order = order
                self.verticalScrollBar().setValue(0)
        self._lay_out()

    def _lay_out(self) -> None:
        rows = self._rows_in_view()
        bar = self.verticalScrollBar()
        bar.setRange(0, len(self._order) - rows)
        bar.setPageStep(max(1, rows))
        bar.setEnabled(bar.maximum() > 0)
        stocks = crews = 0
        for row, (is_material, index) in enumerate(self._order[bar.value() : bar.value() + rows]):
            top, bottom = (edge * self.viewport().height() // rows for edge in (row, row + 1))
            box = QRect(0, top, self.viewport().width(), bottom - top)
            if is_material:
                self._show_stock(stocks, box, index)
                stocks += 1
            else:
                self._show_crew(crews, box, index)
                crews += 1
        for plot in self._plots[stocks:]:
            plot.hide()
            plot.frame = None
        for crew_plot in self._crew_plots[crews:]:
            crew_plot.hide()

    def _show_stock(self, rank: int, box: QRect, material: int) -> None:
        if rank == len(self._plots):
            self._add_plot()
        plot = self._plots[rank]
        plot.show()
        plot.setGeometry(box)
        plot.show_material(material, self._proposal)

    def _show_crew(self, rank: int, box: QRect, crew: int) -> None:
        if rank == len(self._crew_plots):
            self._crew_plots.append(CrewPlot(self._timeline, self.viewport()))
            self._crew_plots[-1].installEventFilter(self)
        plot = self._crew_plots[rank]
        plot.show()
        plot.setGeometry(box)
        plot.show_crew(self._document.shown, crew, self._proposal)

    def _add_plot(self) -> None:
        plot = StockPlot(self._document, self._timeline)
        plot.setParent(self.viewport())
        plot.viewport().installEventFilter(self)
        StockGestures(plot, self._commands)
        self._plots.append(plot)

    def _redraw(self) -> None:
        for plot in self.plots:
            plot.redraw()
