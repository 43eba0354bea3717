"""pyqtgraph binds to whichever Qt is loaded already, so it is imported here, after PySide6."""

import PySide6.QtWidgets  # noqa: F401

# isort: split
import pyqtgraph as pg

__all__ = ["pg"]
