"""The list of keys, and About."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QPlainTextEdit,
    QWidget,
)

from nrgui import __version__
from nrgui.core.assets import NOTICES
from nrgui.ui.widgets.basic import column, label, row
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.keys import native_keys
from nrgui.ui.window.dialogs import small_dialog

_GESTURES = (
    ("Move jobs", "Drag a bar"),
    ("Push its successors and neighbours along", "Shift + drag"),
    ("Select a whole order, to drag it", "Double-click a bar"),
    ("Make or remove a link", "Drag the selected bar's ring to another"),
    ("Fold a work centre", "Click the triangle by its name"),
    ("Move without snapping", "Ctrl + drag"),
    ("Cancel a drag", "Esc"),
    ("Select the next bar, or add it with Shift", "Alt + arrow"),
    ("Nudge by a step or a lane", "Arrow keys"),
    ("Nudge by ten steps", "Ctrl + arrow"),
    ("Select several", "Ctrl + click, or drag a box"),
    ("Plan a job at its first opening", "Double-click it in the list"),
    ("Zoom", "Wheel"),
    ("Pan", "Shift + wheel, or drag the ruler"),
    ("Scroll lanes or plots", "Wheel over their names"),
    ("Change a delivery's time or quantity", "Drag its circle"),
    ("Change its expiry", "Drag its cross"),
    ("Add a delivery", "Double-click a stock plot"),
    ("Copy or paste cells in a table", "Ctrl+C, Ctrl+V"),
)
_FROM_PACKAGES = (
    "This copy runs on Python packages that were installed beside it, among them Qt for Python, pyqtgraph, "
    "NumPy, Numba, HiGHS and OR-Tools. Each has its licence with it. The installers list them all here."
)
_BUTTON = QDialogButtonBox.StandardButton


def show_keys(window: QWidget, shortcuts: list[tuple[str, str]]) -> None:
    half = -(-len(shortcuts) // 2)
    gestures = [(what, native_keys(how)) for what, how in _GESTURES]
    lists = []
    for title, pairs in (("On the board", gestures), ("Commands", shortcuts[:half]), (" ", shortcuts[half:])):
        form = QFormLayout(horizontalSpacing=18, verticalSpacing=4)
        for what, how in pairs:
            form.addRow(label(what), label(how, "muted"))
        lists.append(column(label(title, "heading"), form, None))
    small_dialog(window, "Mouse and keys", _BUTTON.Close, row(*lists, spacing=36)).show()


def show_about(window: QWidget) -> None:
    logo = QLabel()
    licences = QPlainTextEdit(readOnly=True)
    logo.setPixmap(icon("nrgui").pixmap(56, 56))
    what = label("A planning board for work that waits on something that gets used up.", "muted")
    head = row(logo, column(label(f"nrgui {__version__}", "title"), what, spacing=0), None, spacing=12)
    licences.setAccessibleName("Third-party licences")
    licences.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    licences.setPlainText(NOTICES.read_text("utf-8") if NOTICES.exists() else _FROM_PACKAGES)
    dialog = small_dialog(
        window, "About nrgui", _BUTTON.Close, head, label("Third-party licences", "heading"), licences
    )
    dialog.resize(760, 560 if NOTICES.exists() else 300)
    dialog.open()
