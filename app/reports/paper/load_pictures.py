"""Pictures of a whole load: at an angle, from above and from the side."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from packing import PackedContainer
from packing.plans.contacts import Floats, Indices, corners
from packing.plans.loads.axles import Leg, legs
from packing.plans.loads.cargo import Cargo
from packing.plans.loads.findings import Finding
from packing.plans.loads.gaps import Gap, gaps
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import Summary

from ...drawing.colors import object_color
from ...drawing.solid import Look, SolidDrawing, Viewpoint
from ...drawing.text import CENTRE, draw_text
from ...drawing.vehicle import OBSTACLE_COLOR
from ...drawing.words import mark
from .flow import Flowable
from .flowables import BRAND, INK, MUTED, STYLE
from .wording import ends

ANGLED, ABOVE, SIDE = Viewpoint(-52, 22), Viewpoint(-90, 90), Viewpoint(-90, 0)
ALONGSIDE = Viewpoint(-68, 15)  # for a long container
PALE, OBSTACLE = Look("#FAFAFA", edge="#A9AFB6"), Look(OBSTACLE_COLOR)
CAPTION = 13.0
DOOR_ROOM = 14.0  # right of a flat view
LONG = 2.2  # times its width and height: such a container's flat views go one below the other


class DrawnLoad:
    """A container's boxes, ready to draw. A built pallet is one box."""

    def __init__(
        self, shipment: Shipment, packed: PackedContainer, summary: Summary, findings: Sequence[Finding]
    ) -> None:
        self.shipment, self.packed, self.summary, self.findings = shipment, packed, summary, findings
        self.problem = problem = shipment.problem
        self.far_end, self.near_end = ends(problem, packed)
        self.size = [float(side) for side in summary.size]
        self.cargo = cargo = Cargo(problem, packed)
        self.low, self.high = cargo.low, cargo.high
        self.obstacles = cargo.box_low[cargo.count :], cargo.box_high[cargo.count :]
        kinds = {*packed.objects, *shipment.goods(packed)}
        self.look_of = {index: Look(object_color(problem, index), mark(problem, index)) for index in kinds}
        self.looks = [self.look_of[index] for index in packed.objects]

    @cached_property
    def gaps(self) -> list[Gap]:
        return gaps(self.cargo)

    @cached_property
    def legs(self) -> list[Leg]:
        return legs(self.problem, self.packed) if self.cargo.container.axles else []

    def paint(self, painter: QPainter, rect: QRectF, viewpoint: Viewpoint) -> SolidDrawing:
        return self._paint(painter, rect, viewpoint, (self.low, self.high), self.looks)

    def paint_goods(self, painter: QPainter, rect: QRectF, viewpoint: Viewpoint) -> SolidDrawing:
        """With the deck and cartons of each pallet."""
        boxes = [box for _, box in self.shipment.parts(self.packed)]
        return self._paint(
            painter, rect, viewpoint, corners(boxes, 3), [self.look_of[box.object] for box in boxes]
        )

    def paint_among(
        self, painter: QPainter, rect: QRectF, viewpoint: Viewpoint, pieces: Indices, others: Indices
    ) -> None:
        """`pieces` in colour, seen through the pale `others`."""
        self._paint(painter, rect, viewpoint, (self.low[others], self.high[others]), [PALE] * len(others))
        drawing = SolidDrawing(self.size, self.low[pieces], self.high[pieces], rect, viewpoint, STYLE)
        drawing.paint_boxes(painter, [self.looks[piece] for piece in pieces])

    def _paint(
        self,
        painter: QPainter,
        rect: QRectF,
        viewpoint: Viewpoint,
        boxes: tuple[Floats, Floats],
        looks: list[Look],
    ) -> SolidDrawing:
        low, high = map(np.vstack, zip(boxes, self.obstacles, strict=True))
        drawing = SolidDrawing(self.size, low, high, rect, viewpoint, STYLE)
        drawing.paint(painter, looks + [OBSTACLE] * len(self.obstacles[0]))
        return drawing


def overview(load: DrawnLoad, width: float, page_height: float) -> Iterator[Flowable]:
    length, across, height = load.size
    is_long = length > LONG * max(across, height)

    def angled(painter: QPainter, rect: QRectF) -> None:
        place = rect.adjusted(0, 0, 0, -CAPTION / 2)
        drawing = load.paint_goods(painter, place, ALONGSIDE if is_long else ANGLED)
        draw_door_sill(painter, drawing, length, across, load.near_end.capitalize())

    def flat_views(painter: QPainter, rect: QRectF) -> None:
        scale = min(
            (rect.width() - DOOR_ROOM) / (length or 1), (rect.height() - 2 * CAPTION) / (across + height)
        )
        top = rect.center().y() - CAPTION - scale * (across + height) / 2
        left = rect.center().x() - (scale * length + DOOR_ROOM) / 2
        for caption, viewpoint, side in (("From above", ABOVE, across), ("From the left side", SIDE, height)):
            draw_text(painter, QRectF(left, top + 1, rect.width(), CAPTION), caption, 7.5, MUTED)
            _flat_view(painter, load, QRectF(left, top + CAPTION, scale * length, scale * side), viewpoint)
            top += CAPTION + scale * side

    def side_by_side(painter: QPainter, rect: QRectF) -> None:
        angled(painter, rect.adjusted(0, 0, -0.42 * width, 0))
        flat_views(painter, rect.adjusted(0.62 * width, 0, 0, 0))

    if is_long:
        yield Flowable(0.25 * page_height, angled, space_before=8)
        natural = (width - DOOR_ROOM) * (across + height) / length + 2 * CAPTION + 6
        yield Flowable(min(natural, 0.26 * page_height), flat_views)
    else:
        yield Flowable(min(0.42 * width, 0.5 * page_height), side_by_side, space_before=8)


def draw_door_sill(
    painter: QPainter, drawing: SolidDrawing, at: float, across: float, word: str, floor: float = 0
) -> None:
    """A heavy line along the floor's edge on the door's side, with a word under it."""
    left, right = drawing.point((at, 0, floor)), drawing.point((at, across, floor))
    painter.setPen(STYLE.pen(BRAND, 2.6))
    painter.drawLine(left, right)
    sill = QLineF(left, right)
    painter.save()
    painter.translate(sill.center())
    painter.rotate(-sill.angle())
    draw_text(painter, QRectF(-50, 2, 100, 11), word, 8, BRAND, align=CENTRE, bold=True)
    painter.restore()


def draw_door_side(painter: QPainter, bounds: QRectF, word: str) -> None:
    painter.setPen(STYLE.pen(BRAND, 2.6))
    painter.drawLine(bounds.topRight(), bounds.bottomRight())
    painter.save()
    painter.translate(bounds.right(), bounds.center().y())
    painter.rotate(-90)
    draw_text(painter, QRectF(-30, 2, 60, 10), word, 7.5, BRAND, align=CENTRE, bold=True)
    painter.restore()


def _flat_view(painter: QPainter, load: DrawnLoad, rect: QRectF, viewpoint: Viewpoint) -> None:
    drawing = load.paint(painter, rect, viewpoint)
    for number, gap in enumerate(load.gaps if viewpoint == ABOVE else (), 1):
        _draw_gap(painter, drawing, gap, number)
    draw_door_side(painter, drawing.bounds, load.near_end.capitalize())
    draw_centre_mark(painter, drawing, load.summary.centre)


def draw_centre_mark(painter: QPainter, drawing: SolidDrawing, centre: Sequence[float]) -> None:
    point = drawing.point(centre)
    disc = QRectF(point - QPointF(4.5, 4.5), point + QPointF(4.5, 4.5))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(STYLE.paper))
    painter.drawEllipse(point, 6.2, 6.2)
    painter.setPen(STYLE.pen(INK))
    painter.drawEllipse(disc)
    painter.setBrush(QColor(INK))
    for start in (0, 180):
        painter.drawPie(disc, start * 16, 90 * 16)


def _draw_gap(painter: QPainter, drawing: SolidDrawing, gap: Gap, number: int) -> None:
    area = QPainterPath()
    area.setFillRule(Qt.FillRule.WindingFill)
    voids = [
        QRectF(drawing.point(low), drawing.point(high)).normalized()
        for low, high in zip(gap.low, gap.high, strict=True)
    ]
    for void in voids:
        area.addRect(void)
    tint = QColor(STYLE.accent)
    tint.setAlphaF(0.16)
    painter.fillPath(area, tint)
    disc = QRectF(0, 0, 10, 10)
    disc.moveCenter(max(voids, key=lambda void: void.width() * void.height()).center())
    painter.setPen(STYLE.pen(STYLE.accent))
    painter.setBrush(QColor(STYLE.paper))
    painter.drawEllipse(disc)
    draw_text(painter, disc, str(number), 6.5, STYLE.accent, align=CENTRE, bold=True)


def draw_this_side_up(painter: QPainter, rect: QRectF) -> None:
    """The usual sign: two arrows on a bar."""
    shapes = [((0, 0.88), (1, 0.88), (1, 1), (0, 1))]
    arrow = ((0, 0), (0.22, 0.36), (0.07, 0.36), (0.07, 0.8), (-0.07, 0.8), (-0.07, 0.36), (-0.22, 0.36))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(INK))
    for shape in (*shapes, *([(middle + x, y) for x, y in arrow] for middle in (0.25, 0.75))):
        painter.drawPolygon([rect.topLeft() + QPointF(x * rect.width(), y * rect.height()) for x, y in shape])
