"""The keys that differ on a Mac."""

import re
import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

_ON_A_MAC = {"Ctrl": "⌘", "Alt": "⌥", "Shift": "⇧"}  # Qt's Ctrl is the command key there


def native_keys(text: str) -> str:
    """For a sentence that names keys. Qt does the same for the shortcuts in menus."""
    if sys.platform != "darwin":
        return text
    return re.sub(r"\b(Ctrl|Alt|Shift)\b\+?", lambda found: _ON_A_MAC[found[1]], text)


def is_delete(event: QKeyEvent) -> bool:
    """A Mac's delete key is Backspace."""
    is_backspace = sys.platform == "darwin" and event.key() == Qt.Key.Key_Backspace
    return is_backspace or event.matches(QKeySequence.StandardKey.Delete)
