"""A strip above the board for news that is too long, or matters too much, for the status bar."""

from nrgui.core.document.document import Document
from nrgui.ui.widgets.basic import Pane, button, label, row

_LONGEST = 600  # letters


class Banner(Pane):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.text = label(wrap=True)
        layout = row(self.text, button("Dismiss", self.hide, "link"), margins=(12, 5, 8, 5))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        document.changed.connect(self.hide)
        document.told.connect(lambda: self.say(document.news))

    def say(self, news: str) -> None:
        self.text.setText(news if len(news) <= _LONGEST else f"{news[:_LONGEST]}…")
        self.show()
