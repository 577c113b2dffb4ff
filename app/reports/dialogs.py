"""Print preview and export, for the window. Both show their own errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, QSettings, Qt
from PySide6.QtGui import QImage, QImageWriter, QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialogButtonBox,
    QHBoxLayout,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from app.reports import export
from app.reports.choices import ExportChoices
from app.reports.options import Paper, Progress, ReportOptions
from app.reports.paper.document import Document, kind_of
from app.reports.pdf import PAGE_SIZES
from packing import InputError, Solution
from packing.formats.atomic import replacing

LETTER_COUNTRIES = ("US", "CA", "MX")


class Cancelled(Exception):
    """The user pressed Cancel while pages were being drawn."""


class PrintPreview(QPrintPreviewDialog):
    def __init__(self, parent: QWidget | None, solution: Solution) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(PAGE_SIZES[usual_paper()]))
        printer.setDocName(kind_of(solution.problem))
        super().__init__(printer, parent)
        self._printer, self._solution = printer, solution  # Qt does not keep the printer alive
        self.setWindowTitle(f"Print preview: {kind_of(solution.problem).lower()}")
        self.resize(900, min(1000, self.screen().availableGeometry().height() - 60))
        [self.preview] = self.findChildren(QPrintPreviewWidget)
        self.labels = QCheckBox("Add a &label for every piece")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        footer = QWidget()
        row = QHBoxLayout(footer)
        row.addWidget(self.labels)
        row.addWidget(buttons)
        if layout := self.layout():
            layout.addWidget(footer)
        self.labels.toggled.connect(self.preview.updatePreview)
        self.paintRequested.connect(self._paint)

    def _paint(self, printer: QPrinter) -> None:
        printer.setFullPage(True)
        layout = printer.pageLayout()
        paper: Paper = "Letter" if layout.pageSize().id() == PAGE_SIZES["Letter"] else "A4"
        options = ReportOptions(paper=paper, labels=self.labels.isChecked())
        try:
            with _busy():
                document = Document(self._solution, options, layout.fullRect(QPageLayout.Unit.Point).size())
                document.paint(printer)
        except InputError as error:
            _tell(self, "Not printed", str(error))


def usual_paper() -> Paper:
    """The paper last exported to, or else the country's."""
    remembered = _settings().value(
        "paper", "Letter" if QLocale.system().name()[-2:] in LETTER_COUNTRIES else "A4"
    )
    return "Letter" if remembered == "Letter" else "A4"


def show_print_preview(parent: QWidget | None, solution: Solution) -> None:
    dialog = PrintPreview(parent, solution)
    dialog.exec()
    dialog.deleteLater()


def ask_export(parent: QWidget | None, solution: Solution, picture: QImage | None = None) -> Path | None:
    """Ask for a format and a file, and write it. With a `picture` of the view, PNG is offered too."""
    folder = Path(str(_settings().value("folder", str(Path.home()))))
    choices = ExportChoices(parent, solution, usual_paper(), folder, with_picture=picture is not None)
    accepted = choices.exec()
    path, options = choices.path, choices.options()
    choices.deleteLater()
    if not accepted or path is None:
        return None
    _settings().setValue("paper", options.paper)
    _settings().setValue("folder", str(path.parent))
    notes = []
    try:
        with _busy(), _page_progress(parent) as progress:
            if picture is not None and path.suffix.lower() == ".png":
                _save_picture(picture, path)
            else:
                notes = export(solution, path, options, progress)
    except Cancelled:
        return None
    except (InputError, OSError) as error:
        _tell(parent, "Not exported", f"{error}\n\nAn earlier file of that name is unchanged.")
        return None
    if notes:
        _tell(parent, "Exported, with a note", "\n\n".join(notes))
    return path


def _settings() -> QSettings:
    return QSettings("orthopack", "reports")


def _save_picture(picture: QImage, path: Path) -> None:
    buffer = QBuffer()
    if not QImageWriter(buffer, b"png").write(picture):
        raise InputError("The view has no picture to save.")
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


def _tell(parent: QWidget | None, title: str, text: str) -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


@contextmanager
def _busy() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


@contextmanager
def _page_progress(parent: QWidget | None) -> Iterator[Progress]:
    dialog = QProgressDialog("Drawing the pages…", "Cancel", 0, 1, parent)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumDuration(700)

    def progress(done: int, pages: int) -> None:
        dialog.setMaximum(pages)
        dialog.setValue(done)
        if dialog.wasCanceled():
            raise Cancelled

    try:
        yield progress
    finally:
        dialog.reset()
        dialog.deleteLater()
