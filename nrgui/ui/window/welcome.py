"""The page that shows until a plan is open: examples to try, and recent files."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QScrollArea, QWidget

from nrgui.ui.widgets.basic import Part, button, column, label, menu_text, row, tooltip
from nrgui.ui.widgets.icons import icon
from nrgui.ui.window.examples import EXAMPLES, PAPER_EXAMPLES, Example
from nrgui.ui.window.file_commands import FileCommands
from nrgui.ui.window.import_export import ImportExport
from nrgui.ui.window.preferences import Preferences

_WIDTH = 800
_MOST_RECENT = 4


class Welcome(QScrollArea):
    def __init__(self, files: FileCommands, import_export: ImportExport, preferences: Preferences) -> None:
        super().__init__()
        self._files = files
        self.cards: dict[str, QPushButton] = {}
        logo = QLabel()
        logo.setPixmap(icon("nrgui").pixmap(60, 60))
        title = column(
            label("nrgui", "title"),
            label("Plan work that waits on something that gets used up.", "muted"),
            spacing=0,
        )
        starters = (button("New plan", files.new), button("Open a plan…", files.choose_and_open, "primary"))
        parts: list[Part] = [row(logo, title, None, *starters, spacing=12)]

        if recent := preferences.recent_files[:_MOST_RECENT]:
            links = [button(menu_text(path.stem[:24]), partial(files.open, path), "link") for path in recent]
            for link, path in zip(links, recent, strict=True):
                link.setToolTip(tooltip(str(path)))
            parts += [_heading("Recent"), row(*links, None, spacing=12)]
        own = (
            button("Import tables…", import_export.choose_and_import),
            label("Orders, bills of material, deliveries and stock, from Excel or CSV.", "muted"),
            None,
            button("Get a template…", partial(import_export.save_template, "simple"), "link"),
        )
        parts += [_heading("Start from your own data"), row(*own, spacing=12)]
        parts += [_heading("Try an example"), self._grid(EXAMPLES, 2)]
        parts += [_heading("From the research papers"), self._grid(PAPER_EXAMPLES, 4)]

        content = QWidget()
        page = QWidget()
        page.setObjectName("welcome")
        content.setFixedWidth(_WIDTH)
        content.setLayout(column(*parts, spacing=8))
        page.setLayout(column(None, row(None, content, None), None, margins=(12, 12, 12, 20)))
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def _grid(self, examples: tuple[Example, ...], columns: int) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(10)
        for position, example in enumerate(examples):
            card = self.cards[example.stem] = button(
                "", partial(self._files.open, example.path, True), "card"
            )
            card.setAccessibleName(example.title)
            card.setCursor(Qt.CursorShape.PointingHandCursor)
            story = label(example.story, "muted", wrap=True)
            card.setLayout(
                column(label(example.title, "heading"), story, None, spacing=3, margins=(16, 13, 16, 8))
            )
            card.setMinimumHeight(3 * self.fontMetrics().height() + 34)
            grid.addWidget(card, *divmod(position, columns))
        return grid


def _heading(text: str) -> QLabel:
    heading = label(text, "heading")
    heading.setContentsMargins(0, 18, 0, 0)
    return heading
