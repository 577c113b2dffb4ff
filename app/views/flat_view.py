"""Sheets and bars: zoom, pan and pick. The picture is the one that the reports print."""

from collections import Counter
from dataclasses import replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QResizeEvent, QWheelEvent

from packing.plans.cuts import is_sawn

from ..controls.tones import Tones, with_alpha
from ..controls.widgets import LEFT, draw_elided, scaled
from ..drawing.flat import LAYERS, FlatDrawing
from ..drawing.words import title_of
from .canvas import Canvas, Mark
from .parts.painted import PaintedSurface
from .scene.boxes import Cuboids
from .scene.facts import cuts_of
from .scene.scene import Scene

_MARGIN, _CAPTION = 28, 24  # pixels
_STRIP_NAMES = 28  # more below a sheet, so that a banner does not cover them
_THINNEST_MARK = 3  # a kerf is less than a pixel
_BAR_HEIGHT = 44
_TALL = 1.5  # times its length
_MOST_COMPARED = 60  # sheets, piece by piece
_MOST_ZOOM = 2000
_MOST_PANES = 40  # more translucent boxes than this get edges alone


class FlatView(Canvas):
    def __init__(self) -> None:
        self._painted = PaintedSurface()
        super().__init__(self._painted)
        self._zoom, self._shift = 1.0, QPointF()
        self._rects: dict[int, QRectF] = {}  # where each container is drawn
        self._alike: dict[int, int] = {}  # for each sheet in view, how many of the plan are cut like it
        self.setAccessibleName("Layout view")

    @property
    def _bars(self) -> bool:
        return self.scene is not None and self.scene.problem.dimension == 1

    def prepare(self, scene: Scene) -> Any:
        return None

    def show_scene(self, scene: Scene, prepared: Any, *, keep_view: bool) -> None:
        before = self.scene
        super().show_scene(scene, prepared, keep_view=keep_view)
        self._alike = _alike(scene) if is_sawn(scene.problem) else {}
        if before is None or not (keep_view or np.array_equal(before.frames, scene.frames)):
            self._zoom, self._shift = 1.0, QPointF()
        self._lay_out(scene)
        chosen = self._rects[scene.display.container]
        moved_on = before is None or before.display.container != scene.display.container
        if self._bars and moved_on and not _CAPTION < chosen.top() < self.height() - 2 * _BAR_HEIGHT:
            self._shift += QPointF(0, self.height() / 2 - chosen.center().y())
        self.redraw()

    def _lay_out(self, scene: Scene) -> None:
        sizes, count = scene.frames.sizes, len(scene.bays)
        sizes = sizes[:, 1::-1] if _is_lying(scene) else sizes
        length, width = sizes.max(axis=0)[:2]
        below = _MARGIN + 6 + _STRIP_NAMES * scene.problem.guillotine
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN / 2, -_MARGIN, -below)
        if self._bars:  # one under another, and the list scrolls
            columns, across, up = 1, room.width() / length * self._zoom, float(_BAR_HEIGHT)
        else:

            def scale(columns: int) -> float:
                tall = room.height() / ceil(count / columns) - _CAPTION - (8 if count > 1 else 0)
                return max(
                    min(((room.width() + 16) / columns - 16) / length, tall / width), 8 / max(length, width)
                )

            columns = max(range(1, count + 1), key=scale)
            across = up = scale(columns) * self._zoom
        cell = QPointF(across * length + 16, up * width + _CAPTION + 8)
        whole = QPointF(cell.x() * columns - 16, cell.y() * ceil(count / columns) - 8)
        if self._bars:
            spare = max(0.0, whole.y() - room.height())
            self._shift.setY(min(0.0, max(-spare, self._shift.y())))
        corner = room.center() - whole / 2
        corner = QPointF(corner.x(), room.top() if self._bars else corner.y()) + self._shift
        self._rects = {}
        for place, (number, size) in enumerate(zip(scene.bays, sizes, strict=True)):
            row, column = divmod(place, columns)
            left, top = corner.x() + column * cell.x(), corner.y() + row * cell.y() + _CAPTION
            self._rects[number] = QRectF(left, top, size[0] * across, size[1] * up)

    def redraw(self) -> None:
        if (scene := self.scene) is None:
            return
        self._lay_out(scene)
        view, glass, tones = QRectF(self.rect()), list(self.glass), Tones.current()
        rects = {
            n: rect for n, rect in self._rects.items() if rect.adjusted(0, -_CAPTION, 0, 0).intersects(view)
        }

        def picture(painter: QPainter) -> None:
            for number, rect in rects.items():
                _paint_container(painter, scene, number, rect, view, tones)
                _paint_glass(painter, scene, number, rect, glass)

        # A piece with its label costs several plain ones, and working out its cuts many more.
        packed = [scene.bays[number].packed for number in rects]
        effort = sum(
            len(each.placements) * (4 if cuts_of.knows(scene.problem, each) else 12) for each in packed
        )
        self._painted.draw(picture, effort)
        self.refresh()

    def finish(self) -> None:
        self._painted.finish()

    def fit(self) -> None:
        self._zoom, self._shift = 1.0, QPointF()
        self.redraw()

    def drag(self, right: float, down: float, *, pan: bool) -> None:
        self._shift += QPointF(right, down)
        self.redraw()

    def zoom(self, factor: float, at: QPointF) -> None:
        if self.scene is None:
            return
        nearest = self.container_at(at)
        anchor = self.scene.display.container if nearest is None else nearest
        under = self.points_under(anchor, at, np.zeros((1, 3)))
        self._zoom = min(_MOST_ZOOM, max(0.5, self._zoom * factor))
        self._lay_out(self.scene)
        self._shift += at - QPointF(*self.to_pixels(anchor, under)[0])
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._bars and len(self._rects) > 1 and not event.modifiers():
            self.drag(0, event.angleDelta().y() / 2, pan=True)
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.redraw()

    def container_at(self, at: QPointF) -> int | None:
        return next(
            (n for n, rect in self._rects.items() if rect.adjusted(0, -_CAPTION, 0, 0).contains(at)), None
        )

    def row_at(self, at: QPointF) -> int | None:
        if self.scene is None or (container := self.container_at(at)) is None:
            return None
        point, (low, high) = self.points_under(container, at, np.zeros((1, 3)))[0, :2], self.scene.boxes
        inside = ((low[:, :2] <= point) & (point < high[:, :2])).all(axis=1)
        rows = np.flatnonzero(inside & (self.scene.pieces[:, 0] == container))
        return int(rows[0]) if len(rows) else None

    def to_pixels(self, container: int, points: np.ndarray) -> np.ndarray:
        assert self.scene is not None
        return _mapping(self.scene, container, self._rects[container]).pixels(points)

    def points_under(self, container: int, at: QPointF, near: np.ndarray) -> np.ndarray:
        assert self.scene is not None
        point = _mapping(self.scene, container, self._rects[container]).point(at)
        return np.tile([*point, 0.5], (len(near), 1))

    def outline(self, painter: QPainter, container: int, boxes: Cuboids, color: QColor, alpha: float) -> None:
        assert self.scene is not None
        painter.setPen(QPen(color, 2.5, j=Qt.PenJoinStyle.MiterJoin))
        painter.setBrush(with_alpha(color, alpha))
        for rect in _rects_of(self.scene, container, self._rects[container], boxes):
            across, down = (max(0, _THINNEST_MARK - side) / 2 for side in (rect.width(), rect.height()))
            painter.drawRect(rect.adjusted(-across, -down, across, down))

    def annotate(self, painter: QPainter, scene: Scene) -> None:
        tones = Tones.current()
        for number, rect in self._rects.items():
            chosen = number == scene.display.container
            if rect.intersects(QRectF(self.rect()).adjusted(0, 0, 0, _CAPTION)):
                painter.setFont(scaled(self.font(), bold=chosen))
                painter.setPen(tones.ink if chosen else tones.muted)
                title = title_of(scene.problem, number + 1, scene.bays[number].packed)
                title += (
                    f" · {'bundle' if self._bars else 'stack'} of {alike}"
                    if (alike := self._alike.get(number, 1)) > 1
                    else ""
                )
                caption = QRectF(rect.left(), rect.top() - _CAPTION, rect.width() + 14, _CAPTION - 3)
                draw_elided(painter, caption, LEFT, title if rect.width() > 90 else str(number + 1))
            if chosen and len(self._rects) > 1:
                painter.setPen(QPen(tones.accent, 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(rect.adjusted(-3, -3, 3, 3), 2, 2)


def _alike(scene: Scene) -> dict[int, int]:
    """The search makes repeats one object, which is far quicker to count than equal ones are."""
    same = Counter(map(id, scene.containers))
    if len(scene.containers) <= _MOST_COMPARED:
        return {number: scene.containers.count(bay.packed) for number, bay in scene.bays.items()}
    return {number: same[id(bay.packed)] for number, bay in scene.bays.items()}


class _Mapping(NamedTuple):
    corner: np.ndarray  # the pixel of the container's origin
    scale: np.ndarray  # pixels to one unit, to the right and down
    axes: list[int]  # of the container, that run these ways

    def pixels(self, points: np.ndarray) -> np.ndarray:
        return self.corner + points[:, self.axes] * self.scale

    def point(self, pixel: QPointF) -> np.ndarray:
        return ((np.array([pixel.x(), pixel.y()]) - self.corner) / self.scale)[self.axes]


def _is_lying(scene: Scene) -> bool:
    """A screen is wide, so tall containers, as strips are, make a quarter turn to the right."""
    length, width = scene.frames.sizes.max(axis=0)[:2]
    return scene.problem.dimension == 2 and bool(width > _TALL * length)


def _mapping(scene: Scene, container: int, rect: QRectF) -> _Mapping:
    lying = _is_lying(scene)
    axes = [1, 0] if lying else [0, 1]
    scale = (
        np.array([rect.width(), rect.height() if lying else -rect.height()])
        / scene.bays[container].size[axes]
    )
    return _Mapping(np.array([rect.left(), rect.top() if lying else rect.bottom()]), scale, axes)


def _rects_of(scene: Scene, container: int, rect: QRectF, boxes: Cuboids) -> list[QRectF]:
    mapping = _mapping(scene, container, rect)
    table = np.hstack([mapping.pixels(boxes.low), boxes.sizes[:, mapping.axes] * mapping.scale])
    return [QRectF(*row).normalized() for row in table.tolist()]


def _paint_container(
    painter: QPainter, scene: Scene, number: int, rect: QRectF, view: QRectF, tones: Tones
) -> None:
    display, packed = scene.display, scene.bays[number].packed
    rows = np.flatnonzero(scene.pieces[:, 0] == number)
    colors: list[str | None] = [None] * len(packed.placements)
    for piece, color in zip(scene.pieces[rows, 1].tolist(), scene.colors[rows], strict=True):
        colors[piece] = "#" + color.tobytes().hex()
    whole = len(rows) == len(colors) and not display.faded
    layers = set(LAYERS) - (set() if display.labels else {"labels", "cut numbers"})
    if len(scene.bays) > 1 and rect.width() < 420:
        layers.discard("cut numbers")
    style = replace(tones.style, tint=0.8 if display.faded else 0)
    plan = cuts_of(scene.problem, packed) if whole else None
    FlatDrawing(
        scene.problem, packed, rect, style, plan=plan, colors=colors, visible=view, lying=_is_lying(scene)
    ).paint(painter, layers)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QBrush(QColor(0, 0, 0, 110), Qt.BrushStyle.BDiagPattern))
    painter.drawRects(_rects_of(scene, number, rect, scene.boxes.take(rows[scene.locked[rows]])))


def _paint_glass(painter: QPainter, scene: Scene, number: int, rect: QRectF, glass: list[Mark]) -> None:
    for container, boxes, color in glass:
        if container == number:
            painter.setPen(QPen(color, 1.4))
            painter.setBrush(with_alpha(color, 0.2 if len(boxes.low) <= _MOST_PANES else 0))
            painter.drawRects(_rects_of(scene, number, rect, scene.locate(number, boxes)))
