"""Shows how far a long piece of an import is, and lets the planner cancel it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from nrgui.spreadsheets.progress import Cancelled, watched_by
from nrgui.ui.widgets.basic import busy, label

PATIENCE = 0.4  # seconds, after which the dialog appears


@contextmanager
def waiting(parent: QWidget) -> Iterator[None]:
    """Raises `Cancelled`."""
    began = time.monotonic()
    dialog: QProgressDialog | None = None

    def show(activity: str) -> None:
        nonlocal dialog
        if time.monotonic() - began < PATIENCE:
            return
        if dialog is None:
            dialog = QProgressDialog(parent, minimum=0, maximum=0)
            dialog.setWindowTitle("Import")
            dialog.setMinimumWidth(460)
            dialog.setLabel(label(wrap=True))
            dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
            dialog.show()
        dialog.setLabelText(activity)
        QApplication.processEvents()
        if dialog.wasCanceled():
            raise Cancelled

    try:
        with busy(), watched_by(show):
            yield
    finally:
        if dialog is not None:
            dialog.hide()
            dialog.deleteLater()
