"""Where an import's tables come from: files, which can be read again once mended, or the clipboard."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from nrgui.spreadsheets.formats import SUFFIXES, read_all
from nrgui.spreadsheets.formats.grid import Grid
from nrgui.ui.import_dialog.waiting import waiting

_FILTER = f"Tables ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"


class Source:
    def __init__(self, folder: Path, paths: Sequence[Path] = (), pasted: Sequence[Grid] = ()) -> None:
        self.paths = list(paths)
        self.encoding: str | None = None
        self.grids: list[Grid] = []
        self.errors: list[str] = []  # of the files that gave no grid
        self._folder = folder
        self._pasted = pasted

    def choose(self, parent: QWidget) -> list[Path]:
        folder = self.paths[-1].parent if self.paths else self._folder
        names, _ = QFileDialog.getOpenFileNames(parent, "Choose one or more tables", str(folder), _FILTER)
        return [Path(name) for name in names]

    def read(self, parent: QWidget) -> None:
        """Raises `Cancelled`."""
        with waiting(parent):
            grids, self.errors = read_all(self.paths, self.encoding)
        self.grids = [*self._pasted, *grids]
