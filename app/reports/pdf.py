"""The paper report as a PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter

from app.reports.options import Progress, ReportOptions
from app.reports.paper.document import Document
from packing import Solution

PAGE_SIZES = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


def write_pdf(solution: Solution, path: Path, options: ReportOptions, progress: Progress | None) -> list[str]:
    page = QPageSize(PAGE_SIZES[options.paper])
    document = Document(solution, options, page.size(QPageSize.Unit.Point))
    # Through memory, because Qt does not report a full disk.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(QPageLayout(page, QPageLayout.Orientation.Portrait, QMarginsF()))
    writer.setTitle(document.title)
    writer.setCreator("Orthopack")
    document.paint(writer, progress)
    path.write_bytes(buffer.data().data())
    return document.notes
