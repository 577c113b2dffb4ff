"""Words fitted inside a rectangle: the fullest wording that can still be read."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from .text import CENTRE, draw_text, text_width

SMALLEST = 0.66  # of the text size asked for
LINE_HEIGHT = 1.2


class Caption(NamedTuple):
    lines: Sequence[str]  # the first is bold, unless the caption has a backing
    centre: QPointF
    width: float
    size: float
    turned: bool  # reads upward
    color: str
    backing: str | None

    @property
    def covers(self) -> QRectF:
        sides = (self.width, len(self.lines) * self.size * LINE_HEIGHT)
        rect = QRectF(0, 0, *(sides[::-1] if self.turned else sides))
        rect.moveCenter(self.centre)
        return rect

    def paint(self, painter: QPainter) -> None:
        painter.save()
        if self.backing:
            painter.fillRect(self.covers, QColor(self.backing))
        painter.translate(self.centre)
        painter.rotate(-90 if self.turned else 0)
        height = self.size * LINE_HEIGHT
        for row, line in enumerate(self.lines):
            rect = QRectF(-self.width / 2, (row - len(self.lines) / 2) * height, self.width, height)
            draw_text(
                painter, rect, line, self.size, self.color, align=CENTRE, bold=not (row or self.backing)
            )
        painter.restore()


def fit_caption(
    rect: QRectF, wordings: Sequence[Sequence[str]], size: float, color: str, backing: str | None = None
) -> Caption | None:
    """The first of `wordings` that fits `rect`, level or turned. None if none does."""
    if min(rect.width(), rect.height()) < size * SMALLEST * LINE_HEIGHT:
        return None
    for lines in wordings:
        width = 0.5 + max(text_width(line, 1, not (row or backing)) for row, line in enumerate(lines))
        height = len(lines) * LINE_HEIGHT
        level = min(size, rect.width() / width, rect.height() / height)
        upward = min(size, rect.height() / width, rect.width() / height)
        turned = upward > level * 1.25 or level < size * SMALLEST
        fitted = upward if turned else level
        if fitted >= size * SMALLEST:
            return Caption(lines, rect.center(), width * fitted, fitted, turned, color, backing)
    return None
