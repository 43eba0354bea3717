"""A planner who works the window at random: tables, bars, keys and dialogs. The optimiser is left alone."""

from random import Random

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QDialogButtonBox,
    QInputDialog,
    QMessageBox,
)

from nrgui.ui.tables.table import Table
from tests.window.planner import CONTROL, NO_KEY, SHIFT

TEXTS = (
    *("", " ", "0", "1", "2", "7", "40", "-3", "2.5", "1,5", "1e9", "999999999999", "yes", "no"),
    *("3 h", "45 min", "2027-01-12", "2027-01-13 10:30", "31.12.1999", "<b>x</b>", "=1+1", "a; b", "a: 2"),
)
BOARD_KEYS = ("P", "S", "L", "Shift+L", "O", "Del", "Ctrl+A", "Ctrl+Shift+H", "Left", "Right", "Up", "Down")
TABLE_KEYS = ("Del", "Down", "Shift+Down", "Right", "Ctrl+C", "Ctrl+V", "Ctrl+A", "Return", "Escape")
VIEWS = ("zoom in", "zoom out", "fit", "fold", "tall", "next pane", "show all")
DIALOGS = ("roll", "calendar", "settings", "freeze")


class RandomPlanner:
    def __init__(self, planner, seed):
        self.planner = planner
        self.document = planner.document
        self.panel = planner.window.tables
        self.rng = Random(seed)
        self.done = []  # for the message of a failure
        self._dialog_rng = Random(seed)  # apart, as dialogs are answered whenever the timer fires
        self._timer = QTimer(planner.window, interval=1, timeout=self._answer_dialog)

    def work(self, steps):
        weights = {
            self.type_in_a_cell: 8,
            self.turn_the_page: 3,
            self.click_a_button: 4,
            self.press_a_key_in_a_table: 3,
            self.paste: 3,
            self.sort: 1,
            self.filter: 1,
            self.drag_on_the_board: 3,
            self.press_a_key_on_the_board: 3,
            self.change_the_view: 1,
            self.open_a_dialog: 2,
            self.undo_or_redo: 4,
        }
        self._timer.start()
        for gesture in self.rng.choices(list(weights), weights.values(), k=steps):
            self.done.append(gesture.__name__)
            gesture()
            self._settle()
        self.panel.finish_typing()
        self._timer.stop()

    def type_in_a_cell(self):
        if self._click_a_cell():
            self.planner.keys("Return")
            if self.panel.table.state() == QAbstractItemView.State.EditingState:
                self.planner.keys("Backspace")
                self.planner.type(self._text())
                self.planner.keys(self.rng.choice(("Return", "Return", "Tab", "Escape")))

    def turn_the_page(self):
        tabs = self.panel.tabs
        self.planner.click(self.planner.on(tabs, tabs.tabRect(self.rng.randrange(tabs.count())).center()))

    def click_a_button(self):
        self._click_a_cell()
        if buttons := [button for button in self.panel.buttons.values() if button.isVisible()]:
            self.planner.click(self.rng.choice(buttons))

    def press_a_key_in_a_table(self):
        if self._click_a_cell():
            self.planner.keys(*self.rng.choices(TABLE_KEYS, k=2))

    def paste(self):
        width = self.rng.randint(1, 3)
        rows = ["\t".join(self._text() for _ in range(width)) for _ in range(self.rng.randint(1, 3))]
        QApplication.clipboard().setText("\n".join(rows))
        self._click_a_cell()
        self.panel.table.paste(as_new_rows=self.rng.random() < 0.5)

    def sort(self):
        header = self.panel.table.horizontalHeader()
        if header.isVisible():
            self.planner.click(self._anywhere_on(header))

    def filter(self):
        self.planner.click(self.planner.window.view_bar.filter)
        self.planner.keys("Ctrl+A", "Backspace")
        self.planner.type(self.rng.choice(("", "", "1", "a")))

    def drag_on_the_board(self):
        board = self.rng.choice((self.planner.lanes.viewport(), self.planner.board))
        keys = self.rng.choice((NO_KEY, SHIFT, CONTROL))
        self.planner.drag(self._on_a_bar() or self._anywhere_on(board), self._anywhere_on(board), keys)

    def press_a_key_on_the_board(self):
        self.planner.click(self._on_a_bar() or self._anywhere_on(self.planner.lanes.viewport()))
        self.planner.keys(*self.rng.choices(BOARD_KEYS, k=2))

    def change_the_view(self):
        self.planner.window.commands[self.rng.choice(VIEWS)].trigger()

    def open_a_dialog(self):
        self.planner.window.commands[self.rng.choice(DIALOGS)].trigger()

    def undo_or_redo(self):
        for name in self.rng.choices(("undo", "undo", "redo"), k=self.rng.randint(1, 3)):
            self.planner.window.commands[name].trigger()

    def _text(self):
        """Often one of the plan's own names."""
        problem = self.document.plan.problem
        names = [*problem.machines, *(row.id for row in (*problem.jobs[:4], *problem.materials))]
        name = self.rng.choice([name for name in names if name.isascii()] or TEXTS)
        return self.rng.choice((*TEXTS, *[name] * 5, *[f"{name}: 2"] * 3, *"12345"))

    def _anywhere_on(self, widget):
        x, y = (int(self.rng.random() * length) for length in widget.size().toTuple())
        return self.planner.on(widget, QPoint(x, y))

    def _on_a_bar(self):
        if not self.document.plan.schedule or self.rng.random() < 0.3:
            return None
        point = self.planner.on_bar(self.rng.choice(self.document.plan.schedule).job, 0.5)
        return point if self.planner.window.childAt(point) is self.planner.lanes.viewport() else None

    def _click_a_cell(self):
        tables = [each for each in self.panel.findChildren(Table) if each.isVisible()]
        if not tables or not (model := (table := self.rng.choice(tables)).model()).rowCount():
            return False
        columns = [at for at in range(model.columnCount()) if not table.isColumnHidden(at)]
        cell = self.rng.randrange(model.rowCount()), self.rng.choice(columns)
        table.scrollTo(model.index(*cell))
        self.planner.click(self.planner.on_item(table, *cell))
        return True

    def _settle(self):
        QApplication.processEvents()
        while QApplication.activeModalWidget():
            self.planner.qtbot.wait(1)
        if popup := QApplication.activePopupWidget():
            popup.close()
        self.planner.come_back()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        rng = self._dialog_rng
        if isinstance(dialog, QMessageBox):
            rng.choice(dialog.buttons()).click()
        elif dialog:
            if isinstance(dialog, QInputDialog):
                dialog.setTextValue(rng.choice(("Customer", "Note", "Due", "<i>")))
            box = dialog.findChild(QDialogButtonBox)
            ok = box.button(QDialogButtonBox.StandardButton.Ok) if box else None
            (ok.click if ok and ok.isEnabled() and rng.random() < 0.8 else dialog.reject)()
