"""The main window. It gives the workbench its menus, its toolbar, its title and its status line."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton

from nrgui.core.document.side_effects import side_effects
from nrgui.spreadsheets.formats import SUFFIXES
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.keys import native_keys
from nrgui.ui.window.commands import Actions
from nrgui.ui.window.menus import JOB_MENU, TOOLBAR, menus
from nrgui.ui.window.preferences import Preferences
from nrgui.ui.window.workbench import Workbench

_HINT = native_keys(
    "Drag a bar to move it; hold Shift to push the others along. The wheel zooms. Shift+F1 lists all keys."
)
_MESSAGE_TIME = 8000  # milliseconds


class MainWindow(Workbench):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__(preferences)
        self._plan_before = self.document.plan
        self.commands: Actions = Actions(self, menus(self, lambda: self.commands.shortcuts()))
        self.board.job_actions = [self.commands[name] for name in JOB_MENU]
        self.board.unplanned.addActions(
            [self.commands[name] for name in ("why", "promise", "hold", "select order")]
        )
        for menu in self.commands.menus(self):
            self.menuBar().addMenu(menu)
        self._toolbar = self._add_toolbar()
        self.setWindowIcon(icon("nrgui"))
        self.setAcceptDrops(True)
        self._restore_layout()
        self._connect()
        self._refresh()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.unsaved.close()
        self.optimiser.close()
        self.preferences.remember_layout("window", self.saveGeometry())
        if self.has_plan():
            self.workspace.remember(self.preferences)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.acceptProposedAction()
            # Later, so that a question about unsaved changes does not hold up the program it came from.
            QTimer.singleShot(0, self, partial(self.open_files, paths))

    def open_files(self, paths: list[Path]) -> None:
        """Tables are imported together. Of anything else, the first is opened as a plan."""
        if all(path.suffix.lower() in SUFFIXES for path in paths):
            self.import_export.import_files(paths)
        else:
            self.files.open(next(path for path in paths if path.suffix.lower() not in SUFFIXES))

    def _add_toolbar(self) -> QToolBar:
        toolbar = QToolBar("Tools", self, movable=False, iconSize=QSize(18, 18))
        toolbar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        toolbar.toggleViewAction().setVisible(False)
        for name in TOOLBAR:
            if name is None:
                toolbar.addSeparator()
            else:
                toolbar.addAction(self.commands[name])
        self.controls.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(self.controls)
        compare = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.commands["compare"].setIconText("Compare")
        compare.setDefaultAction(self.commands["compare"])
        toolbar.addWidget(compare)
        self.addToolBar(toolbar)
        self.setMinimumWidth(toolbar.sizeHint().width() + self.controls.spare_width)
        toolbar.hide()
        return toolbar

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self.preferences.layout("window")):
            self.resize(QSize(1440, 900).boundedTo(self.screen().availableSize() - QSize(0, 30)))

    def _connect(self) -> None:
        document = self.document
        document.opened.connect(self._show_workspace)
        document.selection_changed.connect(self._refresh)
        document.changed.connect(self._tell_of_edit)
        document.saved.connect(self._refresh)
        document.view_changed.connect(self._refresh)
        document.saved.connect(lambda: self._say(f"Saved {document.path}"))
        document.mentioned.connect(lambda: self._say(document.news))
        self.state_changed.connect(self.commands.refresh)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().messageChanged.connect(self._keep_hint)

    def _show_workspace(self) -> None:
        if not self.has_plan():
            self._toolbar.show()
            self._pages.setCurrentWidget(self.workspace)
            self.workspace.reset()
            self.workspace.restore(self.preferences)
        self.board.lanes.setFocus()
        self.statusBar().showMessage(_HINT)
        self._refresh()

    def _refresh(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – nrgui" if self.has_plan() else "nrgui")
        self.setWindowModified(self.document.is_modified)
        self.commands.refresh()

    def _tell_of_edit(self) -> None:
        if news := side_effects(self._plan_before, self.document.plan, self.document.now):
            self._say(news)
        self._plan_before = self.document.plan

    def _say(self, message: str) -> None:
        self.statusBar().showMessage(message, _MESSAGE_TIME)

    def _keep_hint(self, message: str) -> None:
        if not message and self.has_plan():
            self.statusBar().showMessage(_HINT)


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
