"""Marks on a part: its edge bands and its grain."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from packing import Problem
from packing.plans.materials import Edges

from .style import Style

# Bands differ in their line as well as in colour, so that a page works in black and white.
BAND_COLORS = ("#14202B", "#0B4FA8", "#7A3E00", "#0A6B3D", "#7B1FA2")
BAND_DASHES = ((), (2.5, 1.2), (1, 1), (4, 1, 1, 1))  # in widths of the line
BAND_WEIGHT = 2.6


def band_pen(problem: Problem, band: str, style: Style) -> QPen:
    number = list(problem.bands).index(band)
    pen = style.pen(BAND_COLORS[number % len(BAND_COLORS)], BAND_WEIGHT)
    if dashes := BAND_DASHES[number % len(BAND_DASHES)]:
        pen.setDashPattern(list(dashes))
    return pen


def draw_bands(painter: QPainter, problem: Problem, rect: QRectF, edges: Edges, style: Style) -> None:
    """A heavy line just inside each banded edge, clear of the cuts and of the neighbours' bands."""
    inset = min(0.24 * style.text_size, rect.width() / 4, rect.height() / 4)
    inner = rect.adjusted(inset, inset, -inset, -inset)
    lines = (
        QLineF(inner.bottomLeft(), inner.bottomRight()),
        QLineF(inner.topLeft(), inner.topRight()),
        QLineF(inner.bottomLeft(), inner.topLeft()),
        QLineF(inner.bottomRight(), inner.topRight()),
    )
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for band, line in zip(edges, lines, strict=True):
        if band is not None:
            pen = band_pen(problem, band, style)
            pen.setWidthF(min(pen.widthF(), inset))
            painter.setPen(QPen(QColor("white"), 1.6 * pen.widthF(), c=pen.capStyle()))  # for dark parts
            painter.drawLine(line)
            painter.setPen(pen)
            painter.drawLine(line)


def draw_grain(painter: QPainter, centre: QPointF, length: float, *, upright: bool = False) -> None:
    """An arrow with two heads, in the painter's pen."""
    along, across = (QPointF(0, 1), QPointF(1, 0)) if upright else (QPointF(1, 0), QPointF(0, 1))
    half, head = along * (length / 2), length * 0.2
    lines = [QLineF(centre - half, centre + half)]
    for tip, back in ((centre - half, head), (centre + half, -head)):
        lines += [QLineF(tip, tip + along * back + across * (side * head * 0.7)) for side in (-1, 1)]
    painter.drawLines(lines)
