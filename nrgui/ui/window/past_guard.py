"""Asks before the optimiser would move jobs in time that has gone by."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from nrgui.core.document.document import Document
from nrgui.core.document.schedule_edits import freeze
from nrgui.ui.widgets.basic import message_box
from nrgui.ui.window.roll_dialog import RollDialog

_GRACE = 60  # minutes of work
_ROLE = QMessageBox.ButtonRole


def may_plan(window: QWidget, document: Document) -> bool:
    plan = document.plan
    clock = plan.clock
    now = document.now
    if clock is None or now - plan.problem.frozen_until <= clock.steps_in(_GRACE):
        return True
    since = clock.start(plan.problem.frozen_until)
    text = f"This would plan in the past: jobs may be put anywhere from {since} on."
    more = (
        "Roll forward to say what has happened since. Or freeze the past, so that it stays as it was planned."
    )
    box = message_box(window, QMessageBox.Icon.Warning, text, more)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    rolls, freezes, ignores = (
        box.addButton(title, _ROLE.ActionRole)
        for title in ("&Roll Forward…", "&Freeze the Past", "&Plan in the Past")
    )
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(rolls)
    box.exec()
    chosen = box.clickedButton()
    box.deleteLater()
    if chosen is rolls:
        RollDialog(window, document).exec()
    elif chosen is freezes:
        document.attempt("Freeze", freeze(plan, now))
    document.ignores_past = chosen is ignores
    return document.ignores_past or document.plan is not plan
