"""The manual, in a window of its own."""

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from nrgui.core.assets import MANUAL
from nrgui.ui.widgets.basic import row

PAGES = (
    "guide",
    "day",
    "products",
    "board",
    "questions",
    "spreadsheets",
    "tables",
    "fields",
    "dates",
    "model",
    "methods",
    "command-line",
)

_PICTURE_WIDTH = 760


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures shrink to fit."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(str(MANUAL / QUrl(name).path()))
        density = self.devicePixelRatioF()
        width = min(image.width(), round(_PICTURE_WIDTH * density))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(density)
        return image


class Manual(QDialog):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setWindowTitle("nrgui manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Contents")
        self.contents.addItems([_text(name).partition("\n")[0].removeprefix("# ") for name in PAGES])
        self.contents.setFixedWidth(190)
        self.page = _Page(openLinks=False)
        self.page.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, self.page, spacing=0))
        self.resize(_PICTURE_WIDTH + 260, 660)
        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.anchorClicked.connect(self._follow)
        self.contents.setCurrentRow(0)

    def _turn_to(self, position: int) -> None:
        if position >= 0:
            self.page.setMarkdown(_text(PAGES[position]))

    def _follow(self, link: QUrl) -> None:
        if not link.isRelative():
            QDesktopServices.openUrl(link)
            return
        if name := link.path().removesuffix(".md"):
            self.contents.setCurrentRow(PAGES.index(name) if name in PAGES else -1)
            self.page.setMarkdown(_text(name))
        block = self.page.document().begin()
        while block.isValid() and link.fragment():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == link.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))
            block = block.next()


def _text(name: str) -> str:
    return (MANUAL / f"{name}.md").read_text("utf-8")


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
