"""Text that floats over a picture: the hover card, the hint and small tags."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from packing.model.numbers import as_text
from packing.plans.editing import Piece

from ...controls.tones import Tones, with_alpha
from ...controls.widgets import CENTRED, LEFT, draw_elided, scaled
from ...drawing.loads import contents_lines
from ...drawing.sawing import edges_text
from ...drawing.words import brief, object_name, one_line, position_text, size_text, with_unit
from ..scene.scene import Scene

_PADDING, _WIDEST = 9, 320
_MOST_CONTENTS = 6  # lines about what is on a pallet


def piece_card(scene: Scene, piece: Piece) -> list[str]:
    """A piece's name, then a few lines about it."""
    problem, placement, row = scene.problem, scene.placement(piece), scene.row(piece)
    kind = problem.objects[placement.object]
    facts = [
        one_line(kind.code),
        with_unit(as_text(brief(kind.weight)), problem.weight_unit or "in weight") if kind.weight else "",
        "" if kind.stop is None else f"stop {kind.stop}",
        one_line(kind.material),
        "locked" if row is not None and scene.locked[row] else "",
    ]
    lines = [
        object_name(problem, placement.object),
        size_text(placement.size, problem.unit),
        f"No. {piece.number + 1:,} at {position_text(placement.position, problem.unit)}",
        f"Finished {size_text(kind.size, problem.unit)}" if kind.edges or problem.oversize else "",
        edges_text(problem, placement.object),
        " · ".join(filter(None, facts)),
        one_line(kind.comment),
    ]
    if (pallet := scene.shipment.pallet(placement.object)) is not None:
        lines += contents_lines(problem, pallet, _MOST_CONTENTS)
    return [line for line in lines if line]


def draw_card(painter: QPainter, area: QRect, near: QPointF, lines: list[str], tones: Tones) -> None:
    fonts = [scaled(painter.font(), bold=not number) for number in range(len(lines))]
    pitch = painter.fontMetrics().height() + 2
    painter.setFont(fonts[0])
    width = min(_WIDEST, max(map(painter.fontMetrics().horizontalAdvance, lines)) + 2)
    card = QRectF(near.x() + 16, near.y() + 18, width + 2 * _PADDING, pitch * len(lines) + 1.5 * _PADDING)
    if card.right() > area.right():
        card.moveRight(near.x() - 10)
    if card.bottom() > area.bottom():
        card.moveBottom(near.y() - 10)
    painter.setPen(tones.shade(0.28))
    painter.setBrush(with_alpha(tones.shade(0.02), 0.97))
    painter.drawRoundedRect(card, 6, 6)
    for number, (line, font) in enumerate(zip(lines, fonts, strict=True)):
        painter.setFont(font)
        painter.setPen(tones.muted if number else tones.ink)
        top = card.top() + 0.75 * _PADDING + number * pitch
        draw_elided(painter, QRectF(card.left() + _PADDING, top, width, pitch), LEFT, line)


def draw_hint(painter: QPainter, area: QRect, text: str, color: QColor | None, tones: Tones) -> None:
    """A line at the foot of the picture: quiet advice, or with a colour a banner."""
    room = QRectF(area).adjusted(24, 0, -24, -6 if color is None else -16)
    if color is None:
        painter.setFont(scaled(painter.font(), 0.9))
        fitting = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()))
        centre = QPointF(room.center().x(), room.bottom() - painter.fontMetrics().height() / 2)
        draw_tag(painter, centre, fitting, tones.shade(0.6), with_alpha(tones.paper, 0.92))
    elif text:
        flags = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
        words = painter.boundingRect(room, flags, text)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color.darker(135))
        painter.drawRoundedRect(words.adjusted(-12, -6, 12, 6), 6, 6)
        painter.setPen(QColor("white"))
        painter.drawText(room, flags, text)


def draw_tag(painter: QPainter, centre: QPointF, text: str, ink: QColor, paper: QColor | None = None) -> None:
    metrics = painter.fontMetrics()
    tag = QRectF(0, 0, metrics.horizontalAdvance(text) + 12, metrics.height() + 3)
    tag.moveCenter(centre)
    if paper is not None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(paper)
        painter.drawRoundedRect(tag, 4, 4)
    painter.setPen(ink)
    painter.drawText(tag, CENTRED, text)
