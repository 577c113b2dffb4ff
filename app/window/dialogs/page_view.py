"""The pages of a report, one under another. Only those in sight are drawn, and in a thread."""

from math import ceil

from PySide6.QtCore import QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from ...controls.theme import colors
from ...reports.paper.document import Document
from ...views.parts.background import Latest

BETWEEN = 14  # pixels around each page
SCALES = (0.2, 4.0)  # the least and the most pixels to a point


class PageView(QAbstractScrollArea):
    moved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Pages")
        self._document = document
        self._zoom: float | None = None  # None shows a whole page
        self._pictures: dict[int, QImage] = {}
        self._drawing = Latest(self)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(40)
        self.verticalScrollBar().valueChanged.connect(lambda: self.moved.emit())

    @property
    def count(self) -> int:
        return len(self._document.pages)

    @property
    def number(self) -> int:
        """Of the page in the middle of the view, from 1."""
        middle = self.verticalScrollBar().value() + min(self.viewport().height(), self._pitch) // 2
        return min(middle // self._pitch + 1, self.count)

    @property
    def complete(self) -> bool:
        """Whether every page in sight has been drawn."""
        return all(number in self._pictures for number in self._in_sight())

    def show_document(self, document: Document) -> None:
        number, self._document = self.number, document
        self._arrange(number)

    def turn_to(self, number: int) -> None:
        self.verticalScrollBar().setValue((number - 1) * self._pitch)

    def zoom(self, factor: float | None) -> None:
        number = self.number
        self._zoom = factor and min(max(self._scale * factor, SCALES[0]), SCALES[1])
        self._arrange(number)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange(self.number)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, page, in_sight = self.viewport(), self._page, self._in_sight()
        left = max((view.width() - page.width()) // 2, BETWEEN) - self.horizontalScrollBar().value()
        with QPainter(view) as painter:
            painter.fillRect(view.rect(), QColor(colors().edge))
            for number in in_sight:
                top = BETWEEN + (number - 1) * self._pitch - self.verticalScrollBar().value()
                frame = QRectF(left, top, page.width(), page.height())
                painter.fillRect(frame, Qt.GlobalColor.white)
                if number in self._pictures:
                    painter.drawImage(frame.topLeft(), self._pictures[number])
        missing = [number for number in in_sight if number not in self._pictures]
        if missing and not self._drawing.busy:
            self._draw(missing[0])

    @property
    def _scale(self) -> float:
        room, size = self.size(), self._document.size
        whole = min(
            (room.width() - 4 * BETWEEN) / size.width(), (room.height() - 2 * BETWEEN) / size.height()
        )
        return self._zoom or max(whole, SCALES[0])

    @property
    def _page(self) -> QSizeF:
        return self._document.size * self._scale

    @property
    def _pitch(self) -> int:
        return ceil(self._page.height()) + BETWEEN

    def _in_sight(self) -> range:
        top = self.verticalScrollBar().value()
        last = min((top + self.viewport().height()) // self._pitch + 1, self.count)
        return range(top // self._pitch + 1, last + 1)

    def _arrange(self, number: int) -> None:
        self._drawing.cancel()
        self._pictures = {}
        view, across, down = self.viewport(), self.horizontalScrollBar(), self.verticalScrollBar()
        across.setRange(0, ceil(self._page.width()) + 2 * BETWEEN - view.width())
        across.setPageStep(view.width())
        down.setRange(0, self.count * self._pitch + BETWEEN - view.height())
        down.setPageStep(view.height())
        self.turn_to(number)
        view.update()
        self.moved.emit()

    def _draw(self, number: int) -> None:
        document, density = self._document, self.devicePixelRatioF()
        scale = self._scale * density

        def work() -> QImage:
            picture = QImage((document.size * scale).toSize(), QImage.Format.Format_RGB32)
            picture.fill(Qt.GlobalColor.white)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(scale, scale)
                document.paint_page(painter, number)
            picture.setDevicePixelRatio(density)
            return picture

        def show(picture: QImage) -> None:
            near = range(self._in_sight().start - 2, self._in_sight().stop + 2)
            self._pictures = {n: kept for n, kept in self._pictures.items() if n in near} | {number: picture}
            self.viewport().update()

        self._drawing.run(work, show)
