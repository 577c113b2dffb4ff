"""The pages of a plan, as they will be printed."""

from functools import partial

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from packing import InputError, Solution

from ...controls.messages import Cancelled, in_background, run_dialog, tell
from ...controls.widgets import action, icon_button, label
from ...reports.options import Paper, ReportOptions
from ...reports.paper.document import Document
from ...reports.pdf import PAGE_SIZES
from .export import PaperBox
from .page_view import PageView

ZOOM_STEP = 1.25


class PrintPreview(QDialog):
    """Raises `Cancelled` if the user gives up waiting for the pages."""

    def __init__(self, parent: QWidget, solution: Solution, paper: Paper) -> None:
        self._solution = solution
        self._size = _size_of(paper)
        self._document = self._pages(parent, ReportOptions(paper=paper))
        super().__init__(parent)
        self.setWindowTitle(f"Print preview: {self._document.kind.lower()}")
        self.preview = PageView(self._document)
        self.paper, self.labels = PaperBox(paper), QCheckBox("Add a &label for every piece")
        self._place = label()
        self._lay_out()
        self.preview.moved.connect(self._show_place)
        self.paper.activated.connect(self._change_paper)
        self.labels.toggled.connect(self._renew)

    def _pages(self, parent: QWidget, options: ReportOptions) -> Document:
        return in_background(
            parent, "Laying out the pages…", lambda _: Document(self._solution, options, self._size)
        )

    def _change_paper(self) -> None:
        self._size = _size_of(self.paper.value())
        self._renew()

    def _renew(self) -> bool:
        try:
            options = ReportOptions(paper=self.paper.value(), labels=self.labels.isChecked())
            self._document = self._pages(self, options)
        except Cancelled:
            self.reject()
            return False
        self.preview.show_document(self._document)
        return True

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(PAGE_SIZES[self.paper.value()]))
        printer.setDocName(self._document.kind)
        if not run_dialog(QPrintDialog(printer, self)):
            return
        for paper, size in PAGE_SIZES.items():  # the system's dialog has its own choice of paper
            if size == printer.pageLayout().pageSize().id():
                self.paper.setCurrentText(paper)
        self._size = printer.pageLayout().fullRect(QPageLayout.Unit.Point).size()
        printer.setFullPage(True)
        try:
            if self._renew():
                in_background(self, "Printing…", partial(self._document.paint, printer))
                self.accept()
        except Cancelled:
            self.reject()
        except InputError as error:
            tell(self, "It was not printed", str(error))

    def _turn(self, step: int) -> None:
        self.preview.turn_to(self.preview.number + step)

    def _show_place(self) -> None:
        self._place.setText(f"Page {self.preview.number:,} of {self.preview.count:,}")

    def _lay_out(self) -> None:
        preview = self.preview
        bar = QHBoxLayout()
        bar.setContentsMargins(10, 6, 14, 6)
        bar.setSpacing(4)
        for tool in (
            action(self, "Page before", lambda: self._turn(-1), "PgUp", icon="back"),
            action(self, "Next page", lambda: self._turn(+1), "PgDown", icon="forward"),
            action(self, "Zoom out", lambda: preview.zoom(1 / ZOOM_STEP), "-", icon="zoom-out"),
            action(self, "Zoom in", lambda: preview.zoom(ZOOM_STEP), "+", icon="zoom-in"),
            action(self, "Whole page", lambda: preview.zoom(None), "F", icon="frame"),
        ):
            bar.addWidget(icon_button(tool))
        bar.insertWidget(1, self._place)
        bar.insertSpacing(3, 16)
        bar.addStretch()
        bar.addWidget(self.labels)
        bar.addSpacing(12)
        bar.addWidget(self.paper)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.setContentsMargins(14, 10, 14, 10)
        print_button = buttons.addButton("&Print…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._print)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(bar)
        column.addWidget(preview, 1)
        column.addWidget(buttons)
        print_button.setDefault(True)
        print_button.setFocus()
        self.resize(760, min(940, self.screen().availableGeometry().height() - 60))


def _size_of(paper: Paper) -> QSizeF:
    return QPageSize(PAGE_SIZES[paper]).size(QPageSize.Unit.Point)
