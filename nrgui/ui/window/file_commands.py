"""New, Open and Save, with their questions and error messages."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from nrgui.core.document.calendar_edits import new_plan
from nrgui.core.document.document import Document
from nrgui.files import Plan, read_plan, write_plan
from nrgui.files.atomic import fingerprint
from nrgui.files.format import SUFFIX
from nrgui.ui.widgets.basic import message_box
from nrgui.ui.window.preferences import Preferences, is_folder
from solvers import InvalidPlan

_FILTER = f"Plans (*{SUFFIX})"
_MOST_ERRORS = 8  # in the message itself; the rest are under its details
_BUTTON = QMessageBox.StandardButton


class FileCommands:
    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        self._window = window
        self._document = document
        self._preferences = preferences

    def new(self) -> None:
        if self.may_discard():
            self._document.open(new_plan())

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open a plan", str(self.folder()), f"{_FILTER};;All files (*)"
        )
        if name:
            self.open(Path(name))

    def open(self, path: Path, as_copy: bool = False) -> None:
        """A copy, as of an example, has no file until it is saved."""
        path = path.absolute()
        was_modified = self._document.is_modified
        read = self._read(path)
        if read is None or not self.may_discard():
            return
        # Saving the changes may just have rewritten this very file.
        if was_modified and not self._document.is_modified and (read := self._read(path)) is None:
            return
        if not as_copy:
            self._preferences.remember_file(path)
        plan, mark, notices = read
        self._document.open(plan, None if as_copy else path, mark)
        self._document.ignores_past = as_copy
        self._document.tell(*notices)

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        document = self._document
        path = self.choose_target(
            "Save the plan", document.path.stem if document.path else document.title, SUFFIX
        )
        return path is not None and self._write(path)

    def choose_target(self, title: str, stem: str, suffix: str) -> Path | None:
        stem = "".join("_" if letter in '\\/:*?"<>|' else letter for letter in stem)
        dialog = QFileDialog(
            self._window, title, str(self.folder()), _FILTER if suffix == SUFFIX else f"*{suffix}"
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix.removeprefix("."))
        dialog.selectFile(stem + suffix)
        names = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        if not names:
            return None
        # The dialog takes the "2" of "week.2" for a suffix, and adds none.
        path = Path(names[0] if names[0].lower().endswith(suffix) else names[0] + suffix)
        return path if path == Path(names[0]) or self._may_replace(path) else None

    def may_discard(self) -> bool:
        """Ask before changes are lost."""
        self.finish_typing()
        if not self._document.is_modified:
            return True
        question = f'Save the changes to "{self._document.title}"?'
        box = message_box(
            self._window, QMessageBox.Icon.Warning, question, "If you do not, they will be lost."
        )
        box.setStandardButtons(_BUTTON.Save | _BUTTON.Discard | _BUTTON.Cancel)
        box.button(_BUTTON.Discard).setText("&Don't Save")
        box.setDefaultButton(_BUTTON.Save)
        answer = box.exec()
        return self.save() if answer == _BUTTON.Save else answer == _BUTTON.Discard

    def _may_replace(self, path: Path) -> bool:
        if not path.exists():
            return True
        box = message_box(self._window, QMessageBox.Icon.Warning, f'"{path.name}" exists. Replace it?')
        box.setStandardButtons(_BUTTON.Yes | _BUTTON.No)
        return box.exec() == _BUTTON.Yes

    def finish_typing(self) -> None:
        """A cell hands in its text when it loses the focus."""
        if (typing := self._window.focusWidget()) and typing.inherits("QLineEdit"):
            self._window.setFocus()

    def _read(self, path: Path) -> tuple[Plan, str | None, list[str]] | None:
        mark = fingerprint(path)
        notices = list[str]()
        try:
            return read_plan(path, notices.append), mark, notices
        except InvalidPlan as refusal:
            if not os.access(path, os.F_OK):
                self._preferences.forget_file(path)
            self.complain(f'"{path.name}" cannot be opened.', refusal.errors)
            return None

    def _write(self, path: Path) -> bool:
        self.finish_typing()
        document = self._document
        if path == document.path and fingerprint(path) not in (None, document.fingerprint):
            answer = self._ask_about_change(path)
            if answer != _BUTTON.Yes:
                return answer == _BUTTON.Save and self.save_as()
        try:
            write_plan(document.plan, path)
        except (OSError, InvalidPlan) as error:
            self.complain_of_writing(path, error)
            return False
        self._preferences.remember_file(path)
        document.mark_saved(path, fingerprint(path))
        return True

    def _ask_about_change(self, path: Path) -> int:
        text = f'"{path.name}" has been changed by someone else since you opened or saved it.'
        box = message_box(
            self._window, QMessageBox.Icon.Warning, text, "If you overwrite it, their changes are lost."
        )
        box.setStandardButtons(_BUTTON.Save | _BUTTON.Yes | _BUTTON.Cancel)
        box.button(_BUTTON.Save).setText("Save &As…")
        box.button(_BUTTON.Yes).setText("&Overwrite")
        box.setDefaultButton(_BUTTON.Save)
        return box.exec()

    def complain_of_writing(self, path: Path, error: OSError | InvalidPlan) -> None:
        reason = error.errors[0] if isinstance(error, InvalidPlan) else error.strerror or str(error)
        advice = "The old file is untouched and your plan is still open. Another name or place may work."
        self.complain(f'"{path.name}" could not be saved.', (reason, advice))

    def complain(self, headline: str, errors: Sequence[str]) -> None:
        lines = [
            error if re.match(r"[^:]*\.\w+: ", error) else error[0].upper() + error[1:] for error in errors
        ]
        shown = lines[:_MOST_ERRORS]
        if len(lines) > _MOST_ERRORS:
            shown.append(f"and {len(lines) - _MOST_ERRORS:,} more")
        box = message_box(self._window, QMessageBox.Icon.Critical, headline, "\n".join(shown))
        if len(lines) > _MOST_ERRORS:
            box.setDetailedText("\n".join(lines))
        box.exec()

    def folder(self) -> Path:
        known = [path.parent for path in (self._document.path, *self._preferences.recent_files) if path]
        documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        return next((folder for folder in (*known, documents) if is_folder(folder)), Path.home())
