"""What is remembered from one start to the next."""

import json
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from nrgui.files.import_settings import habit_of
from nrgui.spreadsheets.importing.memory import Memory
from nrgui.ui.widgets.theme import CHOICES

_MOST_RECENT = 8


def is_folder(path: Path) -> bool:
    """One that can no longer be read is none."""
    with suppress(OSError):
        return path.is_dir()
    return False


class Preferences:
    def __init__(self, settings: QSettings | None = None) -> None:
        ini = QSettings.Format.IniFormat
        self._settings = settings or QSettings(ini, QSettings.Scope.UserScope, "nrgui", "nrgui")

    @property
    def theme(self) -> str:
        choice = str(self._settings.value("theme"))
        return choice if choice in CHOICES else CHOICES[0]

    @theme.setter
    def theme(self, choice: str) -> None:
        self._settings.setValue("theme", choice)

    @property
    def recent_files(self) -> list[Path]:
        """The newest first."""
        stored = self._settings.value("recent", [], list)
        return [Path(name) for name in stored if isinstance(name, str)] if isinstance(stored, list) else []

    def remember_file(self, path: Path) -> None:
        self._store_recent([path, *self.recent_files])

    def forget_file(self, path: Path) -> None:
        self._store_recent([other for other in self.recent_files if other != path])

    @property
    def import_folder(self) -> Path | None:
        name = self._settings.value("import/folder")
        return Path(name) if isinstance(name, str) and is_folder(Path(name)) else None

    @import_folder.setter
    def import_folder(self, folder: Path) -> None:
        self._settings.setValue("import/folder", str(folder))

    @property
    def import_memory(self) -> Memory:
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            return Memory(map(habit_of, json.loads(str(self._settings.value("import/habits")))))
        return Memory()

    @import_memory.setter
    def import_memory(self, memory: Memory) -> None:
        self._settings.setValue("import/habits", json.dumps(list(map(vars, memory.habits))))

    def layout(self, part: str) -> QByteArray:
        state = self._settings.value(f"layout/{part}")
        return state if isinstance(state, QByteArray) else QByteArray()

    def remember_layout(self, part: str, state: QByteArray) -> None:
        self._settings.setValue(f"layout/{part}", state)
        self._settings.sync()

    def _store_recent(self, paths: list[Path]) -> None:
        self._settings.setValue("recent", list(dict.fromkeys(map(str, paths)))[:_MOST_RECENT])
