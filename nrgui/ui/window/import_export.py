"""Import, export and print."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from nrgui.core.assets import RESOURCES
from nrgui.core.document.document import Document
from nrgui.core.document.plan import Plan
from nrgui.core.document.view import usual_colour
from nrgui.files.atomic import replace_file
from nrgui.spreadsheets.exporting.order_book import order_page, order_rows, purchase_page
from nrgui.spreadsheets.exporting.page import Page
from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.memory import choices_of, with_import_settings
from nrgui.spreadsheets.importing.summary.change_list import change_list, summary
from nrgui.spreadsheets.importing.systems.system import System
from nrgui.spreadsheets.progress import Cancelled
from nrgui.ui.import_dialog.dialog import ImportDialog
from nrgui.ui.import_dialog.source import Source
from nrgui.ui.printing.exports import FORMATS, export, export_dates, export_list
from nrgui.ui.widgets.basic import busy
from nrgui.ui.window.file_commands import FileCommands
from nrgui.ui.window.preferences import Preferences
from solvers import InvalidPlan, Verdict
from solvers.support.wording import counted

TEMPLATES = {
    "simple": "Orders, Stock and Deliveries",
    "complete": "With Products, Routings, Machines and Shifts",
}

_NEXT = "Click Optimise, or first set the shifts under Edit → Calendar."


class ImportExport:
    def __init__(
        self, window: QWidget, document: Document, files: FileCommands, preferences: Preferences
    ) -> None:
        self._window = window
        self._document = document
        self._files = files
        self._preferences = preferences

    def choose_and_import(self) -> None:
        if paths := Source(self._preferences.import_folder or self._files.folder()).choose(self._window):
            self.import_files(paths)

    def import_files(self, paths: Sequence[Path]) -> None:
        self._preferences.import_folder = paths[0].parent
        self._import(Source(paths[0].parent, paths), Choices())

    def refresh(self) -> None:
        """The dialog opens only if there is an error, a question or a new warning."""
        settings = self._document.plan.import_settings
        source = Source(settings.files[0].parent, settings.files)
        source.encoding = settings.encoding
        self._import(source, choices_of(settings), is_refresh=True)

    def import_pasted(self, grid: Grid) -> None:
        self._import(Source(self._files.folder(), pasted=[grid]), Choices(removes_missing=False))

    def export(self, suffix: str) -> None:
        document = self._document
        self._export(
            FORMATS[suffix],
            "",
            suffix,
            lambda path: export(document.plan, document.title, path, _has_commas()),
        )

    def export_purchases(self) -> None:
        self._export_list("to buy", purchase_page)

    def export_orders(self) -> None:
        self._export_list("orders", lambda verdict: order_page(order_rows(verdict)))

    def export_dates(self, system: System) -> None:
        what = f"for {system.name}"
        self._export(
            f"Dates {what}", what, ".csv", lambda path: export_dates(self._document.plan, system, path)
        )

    def _export_list(self, name: str, page: Callable[[Verdict], Page]) -> None:
        self._export(
            name.capitalize(),
            name,
            ".xlsx",
            lambda path: export_list(page(self._document.verdict), path, _has_commas()),
        )

    def _export(self, title: str, ending: str, suffix: str, write: Callable[[Path], object]) -> None:
        self._files.finish_typing()
        stem = f"{self._document.title} {ending}".strip()
        if path := self._files.choose_target(f"Export: {title}", stem, suffix):
            try:
                with busy():
                    write(path)
                self._document.mention(f"Exported {path}")
            except (OSError, InvalidPlan) as error:
                self._files.complain_of_writing(path, error)

    def print_plan(self) -> None:
        from nrgui.ui.window.print_dialog import PrintDialog

        self._files.finish_typing()
        PrintDialog(self._window, self._document, self._files).exec()

    def save_template(self, name: str) -> None:
        if path := self._files.choose_target("Save a template to fill in", f"nrgui {name}", ".xlsx"):
            try:
                replace_file(path, (RESOURCES / "templates" / f"{name}.xlsx").read_bytes())
                self._document.mention(f"Saved {path}. Fill it in, and import it.")
            except OSError as error:
                self._files.complain_of_writing(path, error)

    def _import(self, source: Source, choices: Choices, is_refresh: bool = False) -> None:
        self._files.finish_typing()
        memory = self._preferences.import_memory
        try:
            source.read(self._window)
            if not source.grids:
                self._files.complain("Nothing could be imported.", source.errors)
                return
            # The tables say whether there are dates, unless the planner has set the calendar already.
            base = Plan() if self._is_untouched() else self._document.plan
            dialog = ImportDialog(self._window, source, base, choices, memory, is_refresh)
        except Cancelled:
            for half_made in self._window.findChildren(ImportDialog):
                half_made.deleteLater()
            self._document.mention("The import was cancelled.")
            return
        is_accepted = (is_refresh and dialog.ok.isEnabled()) or dialog.exec()
        dialog.deleteLater()
        self._preferences.import_memory = memory  # also after Cancel, which may be to mend a file
        if is_accepted:
            self._apply(dialog, source, is_refresh)

    def _is_untouched(self) -> bool:
        return self._document.plan.is_blank and self._document.undo_label is None

    def _apply(self, dialog: ImportDialog, source: Source, is_refresh: bool) -> None:
        document = self._document
        plan = with_import_settings(dialog.outcome, source.paths, source.encoding, dialog.choices)
        is_first = not dialog.base.problem.jobs
        if not dialog.form.is_update or self._is_untouched():
            if not dialog.form.is_update and not self._files.may_discard():
                return
            document.open(Plan(), document.path if dialog.form.is_update else None, document.fingerprint)
        document.edit("Refresh" if is_refresh else "Import", plan)
        if is_first:
            document.look(colour=usual_colour(document.verdict.data))
        report = dialog.outcome.report
        left_out = sum(len(report.left_out[table]) for table in dialog.outcome.tables)
        sections = [] if is_first else change_list(dialog.base, plan, dialog.outcome.clashes)
        news = [summary(sections)] if sections else [*dialog.changes]
        news += report.warnings
        if left_out:
            news.append(f"Left out: {counted(left_out, 'row')}.")
        if is_first and plan.clock and not plan.clock.week and not plan.clock.machines:
            news.append(_NEXT)
        document.tell(*news, details=sections)


def _has_commas() -> bool:
    return QLocale().decimalPoint() == ","
