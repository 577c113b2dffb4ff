"""The picture of a 3D scene without OpenGL: the reports' own drawing, from the view's camera."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from ...controls.tones import Tones, with_alpha
from ...drawing.solid import Look, SolidDrawing, Viewpoint
from ...drawing.vehicle import OBSTACLE_COLOR
from ...drawing.words import object_name
from ..scene.boxes import Cuboids, joined
from ..scene.scene import Scene
from .annotations import door_lines, draw_outlines
from .camera import EDGES, Camera, corners_of

_MOST_PANES = 40  # more translucent boxes than this get edges alone


def paint_scene(
    painter: QPainter, camera: Camera, scene: Scene, glass: Sequence[tuple[Cuboids, QColor]], tones: Tones
) -> None:
    frames = scene.frames
    for number in np.argsort(frames.centres @ camera.basis[2]):
        container = list(scene.bays)[number]
        rows = np.flatnonzero((scene.pieces[:, 0] == container) & (not scene.display.faded))
        pixels = camera.project(corners_of(frames)[number])
        # The drawing finds touching faces by equality, which sums of floats can miss.
        step = 10 ** np.floor(np.log10(frames.high.max()) - 10)
        within = (frames.low[number] <= scene.obstacles.centres) & (
            scene.obstacles.centres <= frames.high[number]
        )
        obstacles = scene.obstacles.take(within.all(axis=1))
        low, high = (np.round(corner / step) * step for corner in joined([scene.boxes.take(rows), obstacles]))
        drawing = SolidDrawing(
            frames.high[number],
            low,
            high,
            QRectF(QPointF(*pixels.min(axis=0)), QPointF(*pixels.max(axis=0))),
            Viewpoint(camera.azimuth, camera.elevation),
            tones.style,
            frames.low[number],
        )
        looks = [_look(scene, row) for row in rows.tolist()]
        drawing.paint(painter, looks + [Look(OBSTACLE_COLOR)] * len(obstacles.low))
    _draw_lines(painter, camera, door_lines(scene), tones.accent)
    faded = scene.boxes if scene.display.faded else scene.outlines
    _draw_lines(
        painter,
        camera,
        corners_of(faded)[:, EDGES],
        with_alpha(tones.ink, 0.25 if scene.display.faded else 0.07),
    )
    for boxes, color in glass:
        if len(boxes.low) <= _MOST_PANES:
            draw_outlines(painter, camera, boxes, color, 0.07)
        else:
            _draw_lines(painter, camera, corners_of(boxes)[:, EDGES], color)


def _look(scene: Scene, row: int) -> Look:
    name = object_name(scene.problem, scene.objects[row]) if scene.display.labels else ""
    return Look(
        "#" + scene.colors[row].tobytes().hex(), f"[{name or 'locked'}]" if scene.locked[row] else name
    )


def _draw_lines(painter: QPainter, camera: Camera, ends: np.ndarray, color: QColor) -> None:
    painter.setPen(color)
    painter.drawLines([QLineF(*line) for line in camera.project(ends).reshape(-1, 4).tolist()])
