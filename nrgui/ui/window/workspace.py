"""How the panes of an open plan share the window."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from nrgui.ui.widgets.basic import Pane, column
from nrgui.ui.window.preferences import Preferences


class Workspace(QSplitter):
    def __init__(
        self,
        above: Sequence[QWidget],
        unplanned: QWidget,
        board: QWidget,
        tables: QWidget,
        beside: Sequence[QWidget | None],
    ) -> None:
        """In the column `beside` the board, None is a rule."""
        super().__init__(handleWidth=1, childrenCollapsible=False)
        self._top = QSplitter(handleWidth=1, childrenCollapsible=False)
        self._work = QSplitter(Qt.Orientation.Vertical, handleWidth=2)
        side = Pane()
        side.setMinimumWidth(250)
        side.setLayout(column(*(part or _rule() for part in beside), spacing=0))
        work = QWidget()
        work.setLayout(layout := column(*above, self._work, spacing=0))
        layout.setStretch(len(above), 1)
        for splitter, panes in (
            (self._top, (unplanned, board)),
            (self._work, (self._top, tables)),
            (self, (work, side)),
        ):
            for pane in panes:
                splitter.addWidget(pane)
        self._top.setStretchFactor(1, 1)
        self._work.setStretchFactor(0, 1)
        self._work.setCollapsible(0, False)
        self.setStretchFactor(0, 1)
        self._splitters = {"unplanned": self._top, "tables": self._work, "findings": self}
        self._usual: list[int] | None = None  # the heights, while the tables have borrowed room
        self.reset()

    def reset(self) -> None:
        self.setSizes([self.width() - 300, 300])
        self._top.setSizes([150, self.width() - 450])
        self._show_tables()

    def toggle_tables(self) -> None:
        if self._work.sizes()[1]:
            self._work.setSizes([self.height(), 0])
        else:
            self._show_tables()

    def reveal_tables(self) -> None:
        if not self._work.sizes()[1]:
            self._show_tables()

    def lend_room(self, is_needed: bool) -> None:
        """To the tables, for as long as a tall page is on show."""
        sizes = self._work.sizes()
        tall = 2 * sum(sizes) // 5
        if is_needed and 0 < sizes[1] < tall:
            self._usual = sizes
            self._work.setSizes([sum(sizes) - tall, tall])
        elif not is_needed and self._usual:
            self._work.setSizes(self._usual)
            self._usual = None

    def restore(self, preferences: Preferences) -> None:
        for name, splitter in self._splitters.items():
            splitter.restoreState(preferences.layout(name))

    def remember(self, preferences: Preferences) -> None:
        self.lend_room(False)
        for name, splitter in self._splitters.items():
            preferences.remember_layout(name, splitter.saveState())

    def _show_tables(self) -> None:
        tables = max(140, self.height() // 4 - 10)
        self._work.setSizes([self.height() - tables, tables])


def _rule() -> QWidget:
    rule = Pane()
    rule.setObjectName("rule")
    return rule
