"""Works the window as a planner would. Mouse events enter at the window, and Qt finds their widget."""

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QListView, QMessageBox, QWidget

from nrgui.files import Plan
from solvers import Entry, Job, Material, Objective, Problem, Supply

NO_KEY, SHIFT, CONTROL = (
    getattr(Qt.KeyboardModifier, f"{key}Modifier") for key in ("No", "Shift", "Control")
)
LEFT = Qt.MouseButton.LeftButton

SHOP = Plan(
    Problem(
        jobs=(
            Job("A", 4, due=6, uses={"steel": 3}),
            Job("B", 5, due=20, uses={"steel": 4}),
            Job("C", 3, release=2, due=5, uses={"resin": 2}),
            Job("D", 2, count=4, due=40),
            Job("E", 4, due=30, uses={"steel": 1}),
            Job("F", 3, due=35, machines=("M2",)),
        ),
        materials=(
            Material("steel", 3, 20, (Supply(12, 5),)),
            Material("resin", supplies=(Supply(1, 6, 25),)),
        ),
        machines=("M1", "M2"),
        objective=Objective.TOTAL_TARDINESS,
    ),
    (Entry("A", "M1", 0), Entry("B", "M1", 20), Entry("C", "M2", 8), Entry("D", "M2", 20, 4)),
    "Shop",
)


BUTTON = QMessageBox.StandardButton


def press(button):
    """A standard button, or the one with this text."""
    if isinstance(button, str):
        return lambda box: next(each for each in box.buttons() if each.text() == button).click()
    return lambda box: box.button(button).click()


def choose(path):
    def react(dialog):
        dialog.findChild(QListView, "listView").clearSelection()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return react


class Planner:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.board = window.document, window.board
        self.lanes, self.timeline = window.board.lanes, window.board.timeline
        self._at = QPoint()

    def open(self, plan):
        self.document.open(plan)
        self.qtbot.wait(10)

    def entry(self, job):
        return next(entry for entry in self.document.plan.schedule if entry.job == job)

    def place(self, job):
        return self.entry(job).machine, self.entry(job).start

    @property
    def problems(self):
        return [sentence.text for sentence in self.window.problems.list.sentences]

    # Points, all in the window's coordinates.

    def on(self, widget, point=None):
        point = widget.rect().center() if point is None else QPointF(point).toPoint()
        return widget.mapTo(self.window, point)

    def on_lane(self, machine, step):
        row = self.lanes.lane_layout.bar(machine, 0, 0)
        return self.on(self.lanes.viewport(), QPointF(self.timeline.x(step), row.center().y()))

    def on_bar(self, job, steps_in=1.0):
        machine = self.document.plan.problem.machines.index(self.entry(job).machine)
        return self.on_lane(machine, self.entry(job).start + steps_in)

    def on_item(self, view, row, column=0):
        return self.on(view.viewport(), view.visualRect(view.model().index(row, column)).center())

    # The hand.

    def move(self, point, keys=NO_KEY):
        QTest.mouseEvent(
            QTest.MouseAction.MouseMove, self.window.windowHandle(), Qt.MouseButton.NoButton, keys, point
        )
        self._at = point

    def press(self, point, keys=NO_KEY):
        self.move(point, keys)
        QTest.mousePress(self.window.windowHandle(), LEFT, keys, point, 600)  # too late for a double click

    def release(self, keys=NO_KEY):
        QTest.mouseRelease(self.window.windowHandle(), LEFT, keys, self._at)

    def click(self, target, keys=NO_KEY):
        self.press(self.on(target) if isinstance(target, QWidget) else target, keys)
        self.release(keys)

    def double_click(self, point):
        QTest.mouseDClick(self.window.windowHandle(), LEFT, NO_KEY, point)

    def carry(self, start, end, keys=NO_KEY):
        self.press(start)
        self.move((start + end) / 2, keys)
        self.move(end, keys)

    def drag(self, start, end, keys=NO_KEY):
        self.carry(start, end, keys)
        self.release(keys)

    def wheel(self, point, notches, keys=NO_KEY):
        widget = self.window.childAt(point)
        local, screen = QPointF(widget.mapFrom(self.window, point)), QPointF(self.window.mapToGlobal(point))
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(
            widget, QWheelEvent(local, screen, QPoint(), turn, Qt.MouseButton.NoButton, keys, phase, False)
        )

    def come_back(self):
        """With no window manager, nothing else gives the window the keys again after a dialog."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def keys(self, *combinations):
        for combination in combinations:
            QTest.keySequence(self.window.windowHandle(), QKeySequence(combination))
            QApplication.processEvents()

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def answer(self, *reactions):
        """Each is called with the next dialog that opens. Returns the list of the dialogs' texts."""
        waiting, texts, timer = list(reactions), [], QTimer(self.window, interval=10)

        def look():
            if dialog := QApplication.activeModalWidget():
                texts.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
                reaction = waiting.pop(0)
                if not waiting:
                    timer.stop()
                reaction(dialog)

        timer.timeout.connect(look)
        timer.start()
        return texts
