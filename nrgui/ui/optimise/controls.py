"""Goal, method, moves, time and the Optimise button, for the toolbar."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QListView, QSpinBox, QWidget

from nrgui.core.document.document import Document
from nrgui.core.phrases import GOALS
from nrgui.ui.optimise.method_menu import MethodMenu, explained
from nrgui.ui.optimise.optimiser import Optimiser, Phase
from nrgui.ui.widgets.basic import button, label, row, tooltip
from nrgui.ui.widgets.icons import icon
from nrgui.ui.widgets.theme import colours
from solvers import Objective
from solvers.methods.method import Fit
from solvers.methods.mip.fit import FORMULATIONS
from solvers.model.schedule import pins_of
from solvers.registry import METHODS
from solvers.runtime.options import DEFAULT_EPSILON, Options
from solvers.runtime.subproblem import Subproblem
from solvers.solving import DEFAULT_TIME_LIMIT

_TIP = Qt.ItemDataRole.ToolTipRole
_ASSESSED_AT_ONCE = 2000  # jobs. In a larger plan, which methods fit is worked out when the menu is used.


class OptimiseControls(QWidget):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document = document
        self._optimiser = optimiser
        self._assessed = document.verdict.data
        self._free = Subproblem(self._assessed, ())
        self._fits: dict[str, Fit] = {}
        self.button = button("Optimise", self.toggle, "primary")
        self.button.setIconSize(QSize(16, 16))
        self.button.setMinimumWidth(112)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.goal = QComboBox()
        self.method = MethodMenu()
        self.formulation = QComboBox()
        for objective, (title, meaning) in GOALS.items():
            self.goal.addItem(title, objective.value)
            self.goal.setItemData(self.goal.count() - 1, meaning, _TIP)
        self.formulation.addItem("best that fits")
        for name in FORMULATIONS:
            self.formulation.addItem(name, name)
        self.epsilon = QDoubleSpinBox(decimals=3, minimum=0.001, maximum=9, singleStep=0.01, prefix="ε ")
        self.epsilon.setValue(DEFAULT_EPSILON)
        self.epsilon.setToolTip("The result is proved to be at most 1 + ε times the best")
        self.plain = QCheckBox("Plain")
        self.plain.setToolTip("The paper's algorithm alone, with no warm start, added bound or polish")
        self.time_limit = QSpinBox(minimum=1, maximum=3600, value=int(DEFAULT_TIME_LIMIT), suffix=" s")
        self.time_limit.setToolTip("The most time to take. It stops sooner once the best is proved.")
        self.time_limit.setFixedWidth(self.fontMetrics().horizontalAdvance("3600 s") + 38)
        self.moves = QSpinBox(minimum=-1, maximum=9999, value=-1)
        self.moves.setSpecialValueText("any")
        self.moves.setToolTip(
            "At most so many jobs change machine or leave their order. Sliding in time is no move."
        )
        self.moves.setFixedWidth(self.fontMetrics().horizontalAdvance("9999") + 38)
        self._lay_out()

        self.moves.lineEdit().textEdited.connect(self._take_empty_moves)
        self.goal.activated.connect(self._choose_goal)
        self.method.currentIndexChanged.connect(self._show_setting)
        self.plain.toggled.connect(self._show_setting)
        self.epsilon.valueChanged.connect(self._assess)
        self.formulation.activated.connect(self._assess)
        self.method.is_wanted.connect(self._catch_up)
        document.changed.connect(self._take_plan)
        optimiser.changed.connect(self._show_phase)
        self._assess()
        self._take_plan()

    @property
    def options(self) -> Options:
        return Options(self.epsilon.value(), self.formulation.currentData(), self.plain.isChecked())

    @property
    def most_moves(self) -> int | None:
        return self.moves.value() if self.moves.value() >= 0 and self.method.currentData() == "auto" else None

    @property
    def spare_width(self) -> int:
        """What a method's own settings may come to need, in place of the moves."""
        settings = self.formulation.sizeHint().width() + self.plain.sizeHint().width()
        return settings - self._moves_field[0].sizeHint().width() - self.moves.width()

    def toggle(self) -> None:
        if self._optimiser.phase != Phase.IDLE:
            self._optimiser.stop()
        else:
            self.button.setFocus()  # which also takes in a cell or a time that is being typed
            self._optimiser.start(
                self.method.currentData(), self.time_limit.value(), self.options, self.most_moves
            )

    def repair(self) -> None:
        self.button.setFocus()
        self._optimiser.repair(self.time_limit.value(), self.most_moves)

    def compare_methods(self) -> None:
        self.button.setFocus()
        self._optimiser.compare(self.fits, self.time_limit.value(), self.options)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self._show_phase()

    def _lay_out(self) -> None:
        fields = {"Goal": self.goal, "Method": self.method, "Moves": self.moves, "Time": self.time_limit}
        for title, field in (fields | {"Formulation": self.formulation, "Epsilon": self.epsilon}).items():
            field.setAccessibleName(title)
        for box in (self.goal, self.formulation):
            box.setView(QListView())
        goal, method, moves, time = ((label(f"  {title}", "muted"), field) for title, field in fields.items())
        self._moves_field = moves
        self.setLayout(
            row(
                None,
                *goal,
                *method,
                self.formulation,
                self.epsilon,
                self.plain,
                *moves,
                *time,
                self.button,
                spacing=5,
            )
        )
        self._show_setting()

    def _take_empty_moves(self, text: str) -> None:
        if not text:
            self.moves.setValue(-1)
            self.moves.selectAll()

    def _choose_goal(self) -> None:
        objective = Objective(self.goal.currentData())
        self._document.attempt("Change goal", self._document.plan.with_shop(objective=objective))
        self._take_plan()

    def _take_plan(self) -> None:
        data = self._document.verdict.data
        pins = pins_of(self._document.plan.schedule)
        self.goal.setCurrentIndex(self.goal.findData(str(data.objective)))
        self.goal.setToolTip(self.goal.currentData(_TIP))
        if data is not self._assessed or pins != self._free.pins:
            self._assessed = data
            self._free = Subproblem.of(data.problem, pins) if data.held else Subproblem(data, pins)
            self._is_assessed = False
            if len(data.count) <= _ASSESSED_AT_ONCE or self.method.currentIndex():
                self._assess()
        self._show_phase()

    @property
    def fits(self) -> dict[str, Fit]:
        self._catch_up()
        return self._fits

    def _catch_up(self) -> None:
        if not self._is_assessed:
            self._assess()

    def _assess(self) -> None:
        self._is_assessed = True
        formulations = self.formulation.model()
        assert isinstance(formulations, QStandardItemModel)
        for position, name in enumerate(FORMULATIONS, 1):
            fit = METHODS["mip"].fit(self._free, Options(formulation=name))
            formulations.item(position).setEnabled(fit.fits)
            self.formulation.setItemData(position, tooltip(explained(fit)), _TIP)
            if not fit.fits and self.formulation.currentIndex() == position:
                self.formulation.setCurrentIndex(0)
        self._fits = {name: method.fit(self._free, self.options) for name, method in METHODS.items()}
        self.method.show_fits(self._fits)

    def _show_setting(self) -> None:
        settings = METHODS[self.method.currentData()].settings
        for part in self._moves_field:  # a limit on the moves has a search of its own
            part.setVisible(self.method.currentData() == "auto")
        self.formulation.setVisible("formulation" in settings)
        self.epsilon.setVisible("epsilon" in settings)
        self.plain.setVisible("plain" in settings or self.plain.isChecked())  # it also holds for Compare

    def _show_phase(self) -> None:
        is_idle = self._optimiser.phase == Phase.IDLE
        self.button.setText("Optimise" if is_idle else "Stop")
        self.button.setIcon(icon("play" if is_idle else "stop", colours().on_accent))
        self.button.setEnabled(not is_idle or bool(self._document.plan.problem.jobs))
