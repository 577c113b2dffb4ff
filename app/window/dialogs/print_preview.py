"""The pages of a plan, as they will be printed."""

from PySide6.QtGui import QColor, QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGraphicsView,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from app.controls.messages import Cancelled, busy, in_background, run_dialog, tell
from app.controls.theme import colors
from app.controls.widgets import action, icon_button, label
from app.reports.options import Paper, ReportOptions
from app.reports.paper.document import Document, kind_of
from app.reports.pdf import PAGE_SIZES
from app.window.dialogs.export import PaperBox
from packing import InputError, Solution

ZOOM_STEP = 1.25


class PrintPreview(QDialog):
    """Raises `Cancelled` if the user gives up waiting for the pages."""

    def __init__(self, parent: QWidget, solution: Solution, paper: Paper) -> None:
        self._solution = solution
        self.printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self.printer.setPageSize(QPageSize(PAGE_SIZES[paper]))
        self.printer.setDocName(kind_of(solution.problem))
        self._document = self._pages(parent, ReportOptions(paper=paper))
        super().__init__(parent)
        self.setWindowTitle(f"Print preview: {self._document.kind.lower()}")
        self.preview = QPrintPreviewWidget(self.printer)
        self.preview.setAccessibleName("Pages")
        self.paper, self.labels = PaperBox(paper), QCheckBox("Add a &label for every piece")
        self._place = label()
        self._lay_out()
        self.preview.paintRequested.connect(self._paint)
        self.preview.previewChanged.connect(self._show_place)
        self.paper.activated.connect(self._change_paper)
        self.labels.toggled.connect(self._renew)

    def _pages(self, parent: QWidget, options: ReportOptions) -> Document:
        size = self.printer.pageLayout().fullRect(QPageLayout.Unit.Point).size()
        return in_background(
            parent, "Laying out the pages…", lambda _: Document(self._solution, options, size)
        )

    def _change_paper(self) -> None:
        self.printer.setPageSize(QPageSize(PAGE_SIZES[self.paper.value()]))
        self._renew()

    def _renew(self) -> bool:
        try:
            options = ReportOptions(paper=self.paper.value(), labels=self.labels.isChecked())
            self._document = self._pages(self, options)
        except Cancelled:
            self.reject()
            return False
        self.preview.updatePreview()
        return True

    def _paint(self) -> None:
        self.printer.setFullPage(True)
        with busy():
            self._document.paint(self.printer)

    def _print(self) -> None:
        if not run_dialog(QPrintDialog(self.printer, self)):
            return
        for paper, size in PAGE_SIZES.items():  # the system's dialog has its own choice of paper
            if size == self.printer.pageLayout().pageSize().id():
                self.paper.setCurrentText(paper)
        try:
            if self._renew():
                self._paint()
                self.accept()
        except InputError as error:
            tell(self, "It was not printed", str(error))

    def _turn(self, step: int) -> None:
        self.preview.setCurrentPage(self.preview.currentPage() + step)
        self._show_place()

    def _show_place(self) -> None:
        self._place.setText(f"Page {self.preview.currentPage():,} of {self.preview.pageCount():,}")

    def _lay_out(self) -> None:
        preview = self.preview
        for view in preview.findChildren(QGraphicsView):
            view.setBackgroundBrush(QColor(colors().edge))
        bar = QHBoxLayout()
        bar.setContentsMargins(10, 6, 14, 6)
        bar.setSpacing(4)
        for tool in (
            action(self, "Page before", lambda: self._turn(-1), "PgUp", icon="back"),
            action(self, "Next page", lambda: self._turn(+1), "PgDown", icon="forward"),
            action(self, "Zoom out", lambda: preview.zoomOut(ZOOM_STEP), "-", icon="zoom-out"),
            action(self, "Zoom in", lambda: preview.zoomIn(ZOOM_STEP), "+", icon="zoom-in"),
            action(self, "Whole page", preview.fitInView, "F", icon="frame"),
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
