"""The load distribution diagram: the greatest weight of cargo for each place of its centre of gravity."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from packing import PackedContainer, Problem
from packing.plans.loads.axles import Leg, distribution_curve
from packing.plans.summary import container_size

from .colors import mix
from .loads import leg_name
from .style import Style
from .text import CENTRE, RIGHT, draw_text, text_width
from .words import round_step, rounded

ALLOWED, CHOSEN = "#1E9E5A", "#0072B2"


def draw_distribution(
    painter: QPainter,
    rect: QRectF,
    problem: Problem,
    packed: PackedContainer,
    legs: Sequence[Leg],
    style: Style,
    chosen: int = 0,
) -> None:
    """A dot for each leg, joined in the order of the round. Every dot must lie under the curve."""
    kind, length = problem.containers[packed.type], float(container_size(problem, packed)[0])
    curve = distribution_curve(kind, length)
    top = 1.12 * max(*(weight for _, weight in curve), legs[0].weight) or 1.0
    size, muted = 0.85 * style.text_size, style.grey(0.68)
    plot = rect.adjusted(text_width(rounded(top), size) + 6, 1.6 * size, -size, -3 * size)
    if plot.width() < 4 * size or plot.height() < size or not length:
        return

    def point(place: float, weight: float) -> QPointF:
        return QPointF(
            plot.left() + plot.width() * place / length, plot.bottom() - plot.height() * weight / top
        )

    def write(centre: QPointF, text: str, color: str = muted, bold: bool = False) -> None:
        width = text_width(text, size, bold)
        left = max(rect.left(), min(centre.x() - width / 2, rect.right() - width))
        draw_text(painter, QRectF(left, centre.y() - size / 2, width, size), text, size, color, bold=bold)

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(mix(style.paper, ALLOWED, 0.14)))
    outline = [point(*each) for each in curve]
    painter.drawPolygon(QPolygonF([plot.bottomLeft(), *outline, plot.bottomRight()]))
    for weight in _ticks(top, plot.height() / (2.2 * size)):
        y = point(0, weight).y()
        painter.setPen(style.pen(style.grey(0.16 if weight else 0.6), 0.7))
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
        beside = QRectF(rect.left(), y - size, plot.left() - rect.left() - 4, 2 * size)
        draw_text(painter, beside, rounded(weight), size, muted, align=RIGHT)
    for place in _ticks(length, plot.width() / (text_width(rounded(length), size) + 1.5 * size)):
        painter.setPen(style.pen(style.grey(0.6), 0.7))
        painter.drawLine(point(place, 0), point(place, 0) + QPointF(0, 3))
        write(point(place, 0) + QPointF(0, size), rounded(place))
    painter.setPen(style.pen(ALLOWED, 1.8))
    painter.drawPolyline(QPolygonF(outline))
    head = QRectF(rect.left(), rect.top(), rect.width(), size * 1.2)
    draw_text(painter, head, _titled("Cargo allowed", problem.weight_unit), size, muted)
    foot = QRectF(plot.left(), rect.bottom() - 1.2 * size, plot.width(), 1.2 * size)
    caption = _titled("Centre of gravity from the front wall", problem.unit)
    draw_text(painter, foot, caption, size, muted, align=CENTRE)

    dots = [point(leg.centre, leg.weight) for leg in legs]
    painter.setPen(style.pen(style.grey(0.55), 0.9))
    painter.drawPolyline(QPolygonF(dots))
    painter.setBrush(QColor(style.paper))
    for dot in dots:
        painter.drawEllipse(dot, 0.25 * size, 0.25 * size)
    painter.setBrush(QColor(CHOSEN))
    painter.setPen(style.pen(style.paper))
    painter.drawEllipse(dots[chosen], 0.45 * size, 0.45 * size)
    named: list[QPointF] = []
    for number in (chosen, *range(len(legs))):
        if all(abs(dots[number].y() - other.y()) > 1.2 * size for other in named):
            named.append(dots[number])
            name, bold = leg_name(legs[number]), number == chosen
            aside = QPointF(text_width(name, size, bold) / 2 + 0.8 * size, -0.3 * size if bold else 0)
            write(dots[number] + aside, name, style.ink, bold)
    painter.restore()


def _ticks(end: float, most: float) -> list[float]:
    step = round_step(end / max(most, 2))
    return [step * number for number in range(int(end / step) + 1)]


def _titled(title: str, unit: str) -> str:
    return f"{title}, {unit}" if unit else title
