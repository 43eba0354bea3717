"""A strip above the board for news that is too long, or matters too much, for the status bar. A list may
unfold beneath it."""

import re
from collections.abc import Sequence

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from nrgui.core.document.document import Document, Section
from nrgui.ui.widgets.basic import Pane, button, column, label, row, tooltip
from nrgui.ui.widgets.theme import colours

_LONGEST = 600  # letters; what is longer goes into the list
_MOST_ROWS = 11  # in view


class Banner(Pane):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.text = label(wrap=True)
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName("What has changed")
        self._fold = button("", self._toggle, "link")
        head = row(self.text, self._fold, button("Dismiss", self.hide, "link"))
        head.setStretch(0, 1)
        self.setLayout(column(head, self.list, margins=(12, 5, 8, 5)))
        self.hide()
        document.changed.connect(self.hide)
        document.told.connect(lambda: self.say(document.news, document.details))

    def say(self, news: str, details: Sequence[Section] = ()) -> None:
        if len(news) > _LONGEST:
            details = [*details, Section("In full", re.split(r"(?<=\.) (?=[A-Z0-9])", news))]
        self.text.setText(news if len(news) <= _LONGEST else f"{news[:_LONGEST]}…")
        self._fill(details)
        self._fold.setVisible(bool(details))
        self._show_list(bool(details))
        self.show()

    def _fill(self, sections: Sequence[Section]) -> None:
        """In a long list, only what needs a look is unfolded."""
        self.list.clear()
        rows = sum(1 + len(each.lines) for each in sections)
        for section in sections:
            heading = QTreeWidgetItem(self.list, [f"{section.title} ({len(section.lines):,})"])
            font = heading.font(0)
            font.setBold(True)
            heading.setFont(0, font)
            if section.needs_a_look:
                heading.setForeground(0, QColor(colours().late))
            for line in section.lines:
                QTreeWidgetItem(heading, [line]).setToolTip(0, tooltip(line))
            heading.setExpanded(section.needs_a_look or rows <= 3 * _MOST_ROWS or len(sections) == 1)
        self.list.setFixedHeight(min(rows, _MOST_ROWS) * max(1, self.list.sizeHintForRow(0)) + 8)

    def _toggle(self) -> None:
        self._show_list(self.list.isHidden())

    def _show_list(self, is_shown: bool) -> None:
        self.list.setVisible(is_shown)
        self._fold.setText("Hide the list" if is_shown else "Show the list")
