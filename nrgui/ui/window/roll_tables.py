"""The two tables in which a planner says what has become of each job and delivery."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor

from nrgui.core.document.rolling.past import WorkToDo
from nrgui.core.document.rolling.review import Review
from nrgui.core.expansion.origins import length_text
from nrgui.core.explanations.wording import delivery_name
from nrgui.spreadsheets.spelling import typed
from nrgui.ui.board.descriptions import run_name
from nrgui.ui.widgets.item_views import ROOT, Index
from nrgui.ui.widgets.theme import colours
from solvers import InvalidPlan
from solvers.model.decimals import figure, measured
from solvers.model.limits import MAX_STEP

_ROLE = Qt.ItemDataRole
_FLAG = Qt.ItemFlag


@dataclass(frozen=True)
class Field:
    """A column. One that reads as true or false has a tick box."""

    title: str
    read: Callable[[Any], str | bool]
    write: Callable[[Any, Any], None] | None = None  # raises InvalidPlan


class AnswerModel(QAbstractTableModel):
    answered = Signal()
    refused = Signal(str)

    def __init__(
        self, parent: QObject, keys: list[Any], fields: list[Field], is_surprise: Callable[[Any], bool]
    ) -> None:
        super().__init__(parent)
        self.keys = keys
        self._fields = fields
        self._is_surprise = is_surprise

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.keys)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self._fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == _ROLE.DisplayRole
        return self._fields[section].title if is_title else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = _FLAG.ItemIsEnabled | _FLAG.ItemIsSelectable
        if self._fields[index.column()].write is None:
            return flags
        return flags | (
            _FLAG.ItemIsUserCheckable if isinstance(self._value(index), bool) else _FLAG.ItemIsEditable
        )

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.BackgroundRole and self._is_surprise(self.keys[index.row()]):
            return QColor(colours().wash(colours().late, 0.18))
        if role not in (_ROLE.CheckStateRole, _ROLE.DisplayRole, _ROLE.EditRole):
            return None
        if not isinstance(value := self._value(index), bool):
            return None if role == _ROLE.CheckStateRole else value
        return (
            (Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)
            if role == _ROLE.CheckStateRole
            else None
        )

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        write = self._fields[index.column()].write
        answer = not self._value(index) if role == _ROLE.CheckStateRole else value
        if write is None or answer == self._value(index):
            return False
        try:
            write(self.keys[index.row()], answer)
        except InvalidPlan as refusal:
            self.refused.emit(refusal.errors[0])
            return False
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.keys) - 1, len(self._fields) - 1))
        self.answered.emit()
        return True

    def _value(self, index: Index) -> str | bool:
        return self._fields[index.column()].read(self.keys[index.row()])


def work_model(parent: QObject, review: Review) -> AnswerModel:
    """First what should be running, then what should have finished last, and then what is next."""
    plan = review.plan
    planned = review.past.planned
    clock = plan.clock
    step = clock.step if clock else 1

    def rank(at: int) -> tuple[int, int]:
        left = review.work[at]
        return (
            (0, int(planned.machine[at]))
            if left
            else (1, -int(planned.end[at]))
            if left == 0
            else (2, int(planned.start[at]))
        )

    def state(title: str, holds: Callable[[WorkToDo], bool], left: Callable[[int], WorkToDo]) -> Field:
        return Field(title, lambda at: holds(review.work[at]), lambda at, _: review.report_work(at, left(at)))

    def usual_rest(at: int) -> int:
        return review.past.as_planned(at) or max(1, int(planned.work[at]) // 2)

    def write_left(at: int, text: str) -> None:
        length = typed.read_duration(clock, text)
        if not 0 <= length <= MAX_STEP:
            raise InvalidPlan(["the work that is left must be 0 or more, and within the plan's limits"])
        review.report_work(at, -(-math.ceil(length) // step))

    def pieces_done(at: int) -> str:
        done = review.pieces_done(at)
        return "" if done is None else f"{figure(done[0])} of {figure(done[1])}"

    def write_pieces(at: int, text: str) -> None:
        review.report_pieces(at, typed.read_number(text.partition(" of ")[0].replace(",", "")))

    fields = [
        Field("Job", lambda at: run_name(plan.problem.jobs[planned.job[at]], planned.count[at])),
        Field("Machine", planned.machine_name),
        Field("Planned to end", lambda at: plan.problem.clock.end(planned.end[at])),
        state("Finished", lambda left: left == 0, lambda _: 0),
        state("Running", bool, usual_rest),
        Field(
            "Work left",
            lambda at: _length(review, left * step) if (left := review.work[at]) else "",
            write_left,
        ),
        *([Field("Pieces done", pieces_done, write_pieces)] if plan.shop.orders else []),
        state("Not started", lambda left: left is None, lambda _: None),
    ]
    return AnswerModel(
        parent,
        sorted(review.work, key=rank),
        fields,
        lambda at: review.work[at] != review.past.as_planned(at),
    )


def delivery_model(parent: QObject, review: Review) -> AnswerModel:
    problem = review.plan.problem
    clock = review.plan.clock

    def name(key: tuple[int, int]) -> str:
        material = problem.materials[key[0]]
        return delivery_name(problem, material, material.supplies[key[1]])

    def quantity(key: tuple[int, int]) -> str:
        material = problem.materials[key[0]]
        return measured(material.supplies[key[1]].quantity, material.unit)

    def write_expected(key: tuple[int, int], text: str) -> None:
        moment = typed.read_moment(clock, text)
        if not isinstance(moment, date | int):
            raise InvalidPlan([f"it must be a whole step, not {moment}"])
        review.report_delivery(key, False)
        review.expected[key] = moment

    fields = [
        Field("Delivery", name),
        Field("Quantity", quantity),
        Field("Delivered", review.has_come.__getitem__, review.report_delivery),
        Field("Now expected", lambda key: typed.write_value(review.expected.get(key)), write_expected),
    ]
    return AnswerModel(parent, list(review.has_come), fields, review.expected.__contains__)


def _length(review: Review, length: int) -> str:
    return length_text(review.plan.clock, length) if review.plan.clock else str(length)
