"""The paper report as a PDF."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from packing import Solution

from .options import Paper, Progress, ReportOptions
from .paper.document import Document
from .paper.flow import Page

PAGE_SIZES = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


def page_size(paper: Paper) -> QSizeF:
    return QPageSize(PAGE_SIZES[paper]).size(QPageSize.Unit.Point)


def write_pdf(solution: Solution, path: Path, options: ReportOptions, progress: Progress | None) -> list[str]:
    document = Document(solution, options, page_size(options.paper))
    with _writing(path, document.title, options.paper) as writer:
        document.paint(writer, progress)
    return document.notes


def write_pages(pages: Iterable[Page], title: str, paper: Paper, path: Path) -> None:
    """Pages that have no head or foot."""
    with _writing(path, title, paper) as writer, QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(writer.logicalDpiX() / 72, writer.logicalDpiY() / 72)
        for done, page in enumerate(pages):
            if done:
                writer.newPage()
            for paint, rect in page.contents:
                paint(painter, rect)


@contextmanager
def _writing(path: Path, title: str, paper: Paper) -> Iterator[QPdfWriter]:
    # Through memory, because Qt does not report a full disk.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(
        QPageLayout(QPageSize(PAGE_SIZES[paper]), QPageLayout.Orientation.Portrait, QMarginsF())
    )
    writer.setTitle(title)
    writer.setCreator("Orthopack")
    yield writer
    path.write_bytes(buffer.data().data())
