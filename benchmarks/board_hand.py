"""Works a window as a planner would, and times each action up to the end of its last repaint."""

import time
from itertools import cycle, pairwise

from PySide6.QtCore import QAbstractEventDispatcher, QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest

FRAME = 1 / 60  # seconds
TICK = 2  # milliseconds

_LEFT = Qt.MouseButton.LeftButton
_SWEEP = [*range(12, 212, 2), *range(212, 12, -2)]  # pixels to the left of the grip, there and back


def milliseconds(action):
    """A repaint may ask for a layout, and that for a repaint, so the clock runs until nothing is left."""
    dispatcher = QAbstractEventDispatcher.instance()
    began = time.perf_counter()
    action()
    while dispatcher.processEvents(QEventLoop.ProcessEventsFlag.AllEvents):
        pass
    return 1000 * (time.perf_counter() - began)


def wait(seconds):
    """In an event loop like the application's."""
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def timer_gaps(action):
    """The milliseconds between the ticks of a fast timer: how long the window could not answer."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=TICK, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    action()
    timer.stop()
    return [1000 * (after - before) for before, after in pairwise([*ticks, time.perf_counter()])]


class Hand:
    def __init__(self, window):
        self._window = window
        self._document = window.document
        self._lanes = window.board.lanes
        self._grip = self._at = QPoint()

    def pick_up(self):
        """Press on the middle job of the first lane, and move far enough for a drag to begin."""
        lanes = self._lanes
        placement = self._document.verdict.placement
        first_lane = placement.on_machine(0)
        bar = lanes.lane_layout.bar_of(placement, first_lane[len(first_lane) // 2])
        self._grip = lanes.viewport().mapTo(self._window, bar.center().toPoint())
        taken = milliseconds(lambda: QTest.mousePress(self._window.windowHandle(), _LEFT, pos=self._grip))
        taken += self._move(_SWEEP[-1])
        assert lanes.drag is not None
        return taken

    def carry(self, seconds):
        """One mouse move a frame. Those that leave the job snapped where it was are cheap, and not counted.

        No event is handled between two moves, so whatever else the window has to do falls into a step.
        """
        steps = []
        drag = self._lanes.drag
        sweep = cycle(_SWEEP)
        ends = time.perf_counter() + seconds
        while time.perf_counter() < ends:
            start = self._document.shown.placement.start[drag.lead]
            taken = self._move(next(sweep))
            if self._document.shown.placement.start[drag.lead] != start:
                steps.append(taken)
            time.sleep(max(0, FRAME - taken / 1000))
        assert self._lanes.drag is drag
        return steps

    def drop(self):
        self._move(max(_SWEEP))
        return self._edit(lambda: QTest.mouseRelease(self._window.windowHandle(), _LEFT, pos=self._at))

    def edit_cell(self):
        """From Return in a job's weight, which has the whole problem validated and checked again."""
        table = self._window.tables.table
        cell = table.model().index(0, [each.title for each in table.sheet.columns].index("Weight"))
        table.scrollTo(cell)
        table.setCurrentIndex(cell)
        milliseconds(lambda: table.edit(cell))
        editor = table.indexWidget(cell)
        editor.setText(str(int(editor.text()) + 1))
        return self._edit(lambda: QTest.keyClick(editor, Qt.Key.Key_Return))

    def undo(self):
        return self._edit(self._window.commands["undo"].trigger)

    def save(self):
        assert self._document.is_modified
        taken = milliseconds(self._window.commands["save"].trigger)
        assert not self._document.is_modified
        return taken

    def open(self, path):
        self._document.mark_saved(path)  # or it would ask
        return self._edit(lambda: self._window.files.open(path))

    def _move(self, pixels):
        self._at = self._grip - QPoint(pixels, 0)
        return milliseconds(lambda: QTest.mouseMove(self._window.windowHandle(), self._at))

    def _edit(self, action):
        before = self._document.plan
        taken = milliseconds(action)
        assert self._document.plan is not before
        return taken
