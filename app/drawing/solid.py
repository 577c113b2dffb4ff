"""Boxes in a container, in a parallel projection from any viewpoint, with QPainter alone."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from math import cos, radians, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from packing.plans.contacts import Floats

from .colors import ink_on, mix
from .depth import open_shares, painting_order
from .style import SCREEN, Style
from .text import CENTRE, draw_text, text_width

CORNERS = np.array(list(product((0, 1), repeat=3)))
# For each axis, the corners of the low face and of the high face, in order round the face.
FACES = (((0, 1, 3, 2), (4, 5, 7, 6)), ((0, 1, 5, 4), (2, 3, 7, 6)), ((0, 2, 6, 4), (1, 3, 7, 5)))
# Light falls from above, so that the three faces of a box differ in grey as well.
SHADES = (("#000000", 0.0), ("#000000", 0.16), ("#FFFFFF", 0.28))
SMALLEST_LABEL = 0.5  # of the text size


class Viewpoint(NamedTuple):
    """Degrees, as in pyqtgraph. Azimuth 0 looks in at the door; elevation 90 looks down."""

    azimuth: float = -35.0
    elevation: float = 25.0

    def axes(self) -> Floats:
        """Rows: to the right on the page, down the page, toward the eye."""
        turn, tilt = map(radians, self)
        right = (-sin(turn), cos(turn), 0)
        down = (sin(tilt) * cos(turn), sin(tilt) * sin(turn), -cos(tilt))
        toward_eye = (cos(tilt) * cos(turn), cos(tilt) * sin(turn), sin(tilt))
        return np.array([right, down, toward_eye]).round(12)


class Look(NamedTuple):
    """How one box is painted."""

    color: str
    label: str = ""
    edge: str = "#1B1F24"
    label_axis: int | None = None  # of a face known to be in sight; otherwise the most open face is labelled


class SolidDrawing:
    """The space from `origin` to `size`, as large as fits `rect` and centred in it, with boxes in it.

    `low` and `high` hold a row for each box; `packing.plans.contacts.corners` makes them.
    """

    def __init__(
        self,
        size: ArrayLike,
        low: Floats,
        high: Floats,
        rect: QRectF,
        viewpoint: Viewpoint = Viewpoint(),  # noqa: B008  # a tuple
        style: Style = SCREEN,
        origin: ArrayLike = (0, 0, 0),
    ) -> None:
        self.low, self.high, self.style = low, high, style
        self._axes = viewpoint.axes()
        self._room = np.where(CORNERS, np.asarray(size, float), np.asarray(origin, float))
        outline = self._room @ self._axes[:2].T
        extent = np.maximum(np.ptp(outline, axis=0), 1e-300)
        self.scale = float(min(rect.width() / extent[0], rect.height() / extent[1]))
        self._shift = np.array([rect.center().x(), rect.center().y()]) - outline.mean(axis=0) * self.scale
        self.bounds = QRectF(0, 0, *(extent * self.scale))
        self.bounds.moveCenter(rect.center())

    def project(self, points: ArrayLike) -> Floats:
        """Points of the problem, in the painter's coordinates."""
        return np.asarray(points, float) @ self._axes[:2].T * self.scale + self._shift

    def point(self, point: ArrayLike) -> QPointF:
        return QPointF(*self.project(point))

    def paint(self, painter: QPainter, looks: Sequence[Look]) -> None:
        """The far walls, the boxes, and the near edges of the container."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        room = self.project(self._room).tolist()
        painter.setPen(self.style.pen(self.style.grey(0.5), 0.8))
        for axis, side in self._facing():
            painter.setBrush(QColor(self.style.grey((0.05, 0.025, 0.1)[axis])))
            painter.drawPolygon(_face(room, axis, 1 - side))
        self.paint_boxes(painter, looks)
        painter.setPen(self.style.pen(self.style.grey(0.5), 0.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for axis, side in self._facing():
            painter.drawPolygon(_face(room, axis, side))
        painter.restore()

    def paint_boxes(self, painter: QPainter, looks: Sequence[Look]) -> None:
        """The boxes alone. Faces that lie against a neighbour are left out."""
        toward_eye = self._axes[2]
        shares = open_shares(self.low, self.high, toward_eye)
        shown = np.flatnonzero(shares.any(axis=1))
        low, high = self.low[shown], self.high[shown]
        outlines = self.project(np.where(CORNERS, high[:, None], low[:, None])).tolist()
        areas = (high - low).prod(axis=1, keepdims=True) / (high - low) * np.abs(toward_eye) * shares[shown]
        open_areas = (areas * self.scale**2).tolist()
        facing = self._facing()
        pens = {edge: self.style.pen(edge, 0.6) for edge in {look.edge for look in looks}}

        for box, behind in painting_order(low, high, toward_eye):
            look = looks[shown[box]]
            if behind:
                painter.save()
                for nearer, (axis, side) in product(behind, facing):
                    _clip_out(painter, _face(outlines[nearer], axis, side), self.bounds)
            painter.setPen(pens[look.edge])
            for axis, side in facing:
                if open_areas[box][axis]:
                    painter.setBrush(_shaded(look.color, axis))
                    painter.drawConvexPolygon(_face(outlines[box], axis, side))
            if look.label:
                faces = [
                    (axis == look.label_axis, open_areas[box][axis], axis, side) for axis, side in facing
                ]
                for _, area, axis, side in sorted(faces, reverse=True):
                    if area and self._label(painter, look, _face(outlines[box], axis, side), axis):
                        break
            if behind:
                painter.restore()

    def _facing(self) -> list[tuple[int, int]]:
        return [(axis, int(toward > 0)) for axis, toward in enumerate(self._axes[2]) if toward]

    def _label(self, painter: QPainter, look: Look, face: QPolygonF, axis: int) -> bool:
        """Level text, as large as the face holds. False if that would be too small to read."""
        width = text_width(look.label, 1, bold=True) + 0.15
        one, other = face.at(1) - face.at(0), face.at(3) - face.at(0)
        area = abs(one.x() * other.y() - one.y() * other.x())
        fits = (area / (abs(side.x()) * 0.9 + abs(side.y()) * width + 1e-300) for side in (one, other))
        size = min(self.style.text_size, *fits)
        if size < self.style.text_size * SMALLEST_LABEL:
            return False
        rect = QRectF(0, 0, width * size, size)
        rect.moveCenter((face.at(0) + face.at(2)) / 2)
        ink = ink_on(_shaded(look.color, axis).name())
        draw_text(painter, rect, look.label, size, ink, align=CENTRE, bold=True)
        return True


def _face(outline: list[list[float]], axis: int, side: int) -> QPolygonF:
    a, b, c, d = FACES[axis][side]
    return QPolygonF([QPointF(*outline[a]), QPointF(*outline[b]), QPointF(*outline[c]), QPointF(*outline[d])])


def _clip_out(painter: QPainter, polygon: QPolygonF, bounds: QRectF) -> None:
    path = QPainterPath()
    path.addRect(bounds.adjusted(-10, -10, 10, 10))
    path.addPolygon(polygon)
    painter.setClipPath(path, Qt.ClipOperation.IntersectClip)


@lru_cache(maxsize=4096)
def _shaded(color: str, axis: int) -> QColor:
    return QColor(mix(color, *SHADES[axis]))
