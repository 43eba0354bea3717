"""Each command is declared once. The menus, the toolbar and the list of shortcuts are made from that."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from nrgui.ui.widgets.basic import menu_text, tooltip
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import colours


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    run: Callable[[], object]
    keys: str = ""  # several are separated by "; "
    icon: str = ""
    is_enabled: Callable[[], object] = lambda: True
    is_checked: Callable[[], bool] | None = None
    live_text: Callable[[], str | None] = lambda: None  # replaces `text` where it gives one
    only_in: QWidget | None = None  # for a key that means something else while typing


@dataclass(frozen=True)
class Submenu:
    """Filled each time that it opens."""

    title: str
    commands: Callable[[], Sequence[Command]]


Item = Command | Submenu | None  # None is a separator


class Actions:
    def __init__(self, window: QWidget, menus: dict[str, Sequence[Item]]) -> None:
        self._menus = menus
        self._commands = [item for items in menus.values() for item in items if isinstance(item, Command)]
        self._actions = {command.name: _action(command, window) for command in self._commands}
        self._states: dict[str, object] = {}
        for command in self._commands:
            (command.only_in or window).addAction(self[command.name])
        self.refresh()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def menus(self, parent: QWidget) -> Iterator[QMenu]:
        for title, items in self._menus.items():
            menu = QMenu(title, parent)
            for item in items:
                if item is None:
                    menu.addSeparator()
                elif isinstance(item, Submenu):
                    _add_submenu(menu, item)
                else:
                    menu.addAction(self[item.name])
            yield menu

    def shortcuts(self) -> list[tuple[str, str]]:
        return [(_plain(c.text), _keys_text(self[c.name])) for c in self._commands if c.keys]

    def refresh(self) -> None:
        theme = colours()
        for command in self._commands:
            state = command.live_text(), bool(command.is_enabled()), theme
            # Qt itself toggles a checkable action when it is clicked.
            if state != self._states.get(command.name) or command.is_checked:
                self._states[command.name] = state
                _update(self[command.name], command)


def _add_submenu(parent: QMenu, submenu: Submenu) -> None:
    menu = QMenu(submenu.title, parent)
    parent.addMenu(menu)

    def fill() -> None:
        menu.clear()
        for command in submenu.commands():
            menu.addAction(_action(command, menu))

    menu.aboutToShow.connect(fill)


def _action(command: Command, parent: QWidget) -> QAction:
    action = QAction(parent, checkable=command.is_checked is not None)
    action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
    if command.only_in:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    action.triggered.connect(lambda: command.run())
    _update(action, command)
    return action


def _update(action: QAction, command: Command) -> None:
    live = command.live_text()
    action.setText(menu_text(live[:80]) if live else command.text)
    keys = _keys_text(action)
    action.setToolTip(tooltip((live or _plain(command.text)) + f"  ({keys})" * bool(keys)))
    action.setEnabled(bool(command.is_enabled()))
    if command.is_checked:
        action.setChecked(command.is_checked())
    if command.icon:
        action.setIcon(icon(command.icon))


def _plain(text: str) -> str:
    return text.replace("&", "").removesuffix("…")


def _keys_text(action: QAction) -> str:
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
