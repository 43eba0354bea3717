"""Print, with a preview and a choice of what goes on paper. Importing it makes Qt look for printers."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from nrgui.core.document.document import Document
from nrgui.files.atomic import replace_file
from nrgui.ui.printing.booklet import board_extent, draw_booklet
from nrgui.ui.printing.extract import Extract, Part
from nrgui.ui.printing.outputs import drawn, usual_page
from nrgui.ui.widgets.basic import busy, button, column, label, row
from nrgui.ui.window.dialogs import StepField
from nrgui.ui.window.file_commands import FileCommands
from solvers.support.wording import counted

_PAUSE = 300  # milliseconds from a choice to its preview


class PrintDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, files: FileCommands) -> None:
        super().__init__(window)
        self.setWindowTitle("Print")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self._files = files
        self._printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self._printer.setPageLayout(usual_page())
        self._printer.setDocName(document.title)
        self.first = StepField(document.plan.clock, 0)
        self.last = StepField(document.plan.clock, board_extent(document.verdict))
        self.parts = {part: QCheckBox(part.value) for part in Part}
        self.machines = QListWidget()
        self.machines.setAccessibleName("Machines")
        for name in document.plan.problem.machines:
            QListWidgetItem(name, self.machines).setCheckState(Qt.CheckState.Checked)
        self.pages = label(role="muted", wrap=True)
        self.preview = QPrintPreviewWidget(self._printer)
        self.preview.setZoomMode(QPrintPreviewWidget.ZoomMode.FitToWidth)
        self.preview.paintRequested.connect(self._draw)
        self.preview.previewChanged.connect(self._count_pages)
        self._lay_out()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self.preview.updatePreview)
        changes = (
            self.first.edited,
            self.last.edited,
            self.machines.itemChanged,
            *(box.toggled for box in self.parts.values()),
        )
        for changed in changes:
            changed.connect(lambda *_: self._pause.start())

    @property
    def extract(self) -> Extract:
        items = map(self.machines.item, range(self.machines.count()))
        return Extract(
            range(self.first.step, self.last.step),
            tuple(at for at, item in enumerate(items) if item.checkState() == Qt.CheckState.Checked),
            frozenset(part for part, box in self.parts.items() if box.isChecked()),
            self._document.view,
        )

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow("&From", self.first.widget)
        form.addRow("&Until", self.last.widget)
        for box in self.parts.values():
            box.setChecked(True)
        ticks = (
            button("All", lambda: self._tick(True), "link"),
            button("None", lambda: self._tick(False), "link"),
        )
        actions = row(button("&Print…", self._print, "primary"), button("&Save as PDF…", self._save))
        side = QWidget()
        side.setFixedWidth(250)
        machines = row(label("Machines", "heading"), None, *ticks), self.machines
        side.setLayout(
            column(form, *self.parts.values(), *machines, self.pages, actions, button("Close", self.reject))
        )
        self.setLayout(row(side, self.preview, spacing=14, margins=(14, 14, 14, 14)))
        self.resize(self.screen().availableSize().boundedTo(QSize(1180, 720)) - QSize(40, 50))

    def _tick(self, is_ticked: bool) -> None:
        for item in map(self.machines.item, range(self.machines.count())):
            item.setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)

    def _count_pages(self) -> None:
        is_empty = not self.extract.steps
        self.pages.setText(
            "Until must come after From." if is_empty else counted(self.preview.pageCount(), "page")
        )

    def _draw(self, printer: QPrinter) -> None:
        document = self._document
        with busy():
            draw_booklet(printer, document.plan, document.verdict, document.title, self.extract)

    def _print(self) -> None:
        dialog = QPrintDialog(self._printer, self)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        if dialog.exec():
            try:
                self._draw(self._printer)
                self.accept()
            except OSError as error:
                self._files.complain("The plan could not be printed.", [str(error)])
        dialog.deleteLater()

    def _save(self) -> None:
        document = self._document
        if path := self._files.choose_target("Save as PDF", document.title, ".pdf"):
            try:
                with busy():
                    replace_file(
                        path, drawn(document.plan, document.verdict, document.title, ".pdf", self.extract)
                    )
                document.mention(f"Exported {path}")
                self.accept()
            except OSError as error:
                self._files.complain_of_writing(path, error)
