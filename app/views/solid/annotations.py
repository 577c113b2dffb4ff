"""What is written around a 3D load: axes, the door, container numbers and the centre of gravity."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from packing.model.numbers import plain
from packing.plans.loads.cargo import is_walked_into

from ...controls.tones import Tones, with_alpha
from ...controls.widgets import scaled
from ...drawing.words import axis_name, length_text, round_step, with_unit
from ..parts.cards import draw_tag
from ..scene.boxes import Cuboids
from ..scene.scene import Bay, Scene
from .camera import EDGES, Camera, corners_of

_TICK_SPACING = 38  # pixels, at least
_FACES = ((0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5))


def floor_lines(scene: Scene) -> np.ndarray:
    """The ends of a grid on the floor of the chosen container."""
    _, origin, size = scene.bays[scene.display.container]
    step = round_step(size[:2].max() / 14)
    lines = [((x, 0, 0), (x, size[1], 0)) for x in np.arange(step, size[0], step)]
    lines += [((0, y, 0), (size[0], y, 0)) for y in np.arange(step, size[1], step)]
    return np.array(lines).reshape(-1, 3) + origin


def _door(scene: Scene, bay: Bay) -> np.ndarray | None:
    """The corners of the opening. With none stated, a vehicle or a load with stops has its whole end."""
    problem = scene.problem
    door = problem.containers[bay.packed.type].door
    if door is None and not (problem.dimension == 3 and (scene.has_stops or _is_vehicle(scene, bay))):
        return None
    width, height = np.minimum(np.array(door or bay.size[1:], float), bay.size[1:])
    left, right = (bay.size[1] - width) / 2, (bay.size[1] + width) / 2
    outline = [(left, 0), (right, 0), (right, height), (left, height)]
    return np.array([(bay.size[0], y, z) for y, z in outline]) + bay.origin


def _is_vehicle(scene: Scene, bay: Bay) -> bool:
    return bool(scene.problem.unit) and is_walked_into(scene.problem, bay.packed)


def door_lines(scene: Scene) -> np.ndarray:
    """The ends of the lines of each door: its frame, and the seam between its leaves."""
    lines = [np.empty((0, 3))]
    for bay in scene.bays.values():
        if (door := _door(scene, bay)) is not None:
            lines += [door[[0, 1, 1, 2, 2, 3, 3, 0]], (door[[0, 2]] + door[[1, 3]]) / 2]
    return np.concatenate(lines)


def polygon(pixels: np.ndarray) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in pixels.tolist()])


def facing_faces(camera: Camera, boxes: Cuboids) -> list[list[tuple[int, QPolygonF]]]:
    """For each box, the faces that are turned to the eye, with the axis that each lies across."""
    facing = np.stack([camera.eye < boxes.low, camera.eye > boxes.high], axis=2).reshape(-1, 6)
    return [
        [(face // 2, polygon(corners[list(_FACES[face])])) for face in np.flatnonzero(faces).tolist()]
        for faces, corners in zip(facing, camera.project(corners_of(boxes)), strict=True)
    ]


def draw_outlines(painter: QPainter, camera: Camera, boxes: Cuboids, color: QColor, alpha: float) -> None:
    """Boxes seen through whatever is in front of them."""
    for faces, corners in zip(facing_faces(camera, boxes), camera.project(corners_of(boxes)), strict=True):
        painter.setPen(QPen(with_alpha(color, 0.55), 1, Qt.PenStyle.DotLine))
        painter.drawLines([QLineF(*ends) for ends in corners[EDGES].reshape(-1, 4).tolist()])
        painter.setPen(QPen(color, 2 if alpha > 0.1 else 1, j=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(with_alpha(color, alpha))
        for _, face in faces:
            painter.drawPolygon(face)


def draw_axes(painter: QPainter, camera: Camera, scene: Scene, tones: Tones) -> None:
    """A scale and a name on one outer edge of the container for each axis."""
    bay, font = scene.bays[scene.display.container], scaled(painter.font(), 0.88)
    corners = corners_of(scene.frames)[0]
    pixels = camera.project(corners)
    for axis, edges in enumerate(EDGES[(EDGES[:, 0] ^ EDGES[:, 1]) == bit] for bit in (4, 2, 1)):
        middles = pixels[edges].mean(axis=1)
        on_roof = axis == 0 and scene.vehicle is not None  # the wheels are in the way below
        if axis < 2:
            edges, middles = edges[on_roof::2], middles[on_roof::2]
        run = np.abs(pixels[edges[0, 1]] - pixels[edges[0, 0]])
        # The lowest edge for a scale that runs across the screen, the leftmost for one that runs up it.
        across = middles[:, 1].argmin() if on_roof else middles[:, 1].argmax()
        up = middles[:, 0].argmin()
        if axis == 2 and scene.vehicle is not None and pixels[0, 0] < pixels[4, 0]:  # the cab is on the left
            up = middles[:, 0].argmax()
        start, end = edges[up if run[1] > 4 * run[0] or axis == 2 else across]
        along = pixels[end] - pixels[start]
        length = float(np.hypot(*along))
        if length < 40 or abs(camera.basis[2, axis]) > 0.96:
            continue
        outward = np.array([-along[1], along[0]]) / length
        outward *= 1 if outward @ (pixels[start] - pixels.mean(axis=0)) > 0 else -1
        painter.setFont(font)
        side = bay.size[axis]
        widest = painter.fontMetrics().horizontalAdvance(f"{side:.10g}")
        step = round_step(side * max(_TICK_SPACING, widest + 16) / min(length, 4000))
        # Two scales would write over each other where they meet, so each keeps clear of its ends.
        ticks = np.arange(step, side - 0.3 * step, step)
        places = camera.project(corners[start] + np.outer(ticks, np.eye(3)[axis]))
        for value, at in zip(ticks, places, strict=True):
            painter.setPen(tones.shade(0.5))
            painter.drawLine(QPointF(*at), QPointF(*(at + 4 * outward)))
            _write_beside(painter, at + 6 * outward, outward, f"{value:.10g}", tones.muted)
        painter.setFont(scaled(font, bold=True))
        name = axis_name(scene.display.axes[axis])
        clear = 8 + bool(len(ticks)) * np.abs(outward) @ (widest, painter.fontMetrics().height())
        middle = (pixels[start] + pixels[end]) / 2 + outward * (clear + 8)
        painter.save()
        painter.translate(*middle)
        painter.rotate((np.degrees(np.arctan2(along[1], along[0])) + 100) % 180 - 100)
        full = with_unit(
            f"{name} · {length_text(plain(float(side)), scene.problem.unit)}", scene.problem.unit
        )
        roomy = painter.fontMetrics().horizontalAdvance(full) < length + 16
        draw_tag(painter, QPointF(), full if roomy else name, tones.shade(0.8))
        painter.restore()


def _write_beside(painter: QPainter, at: np.ndarray, outward: np.ndarray, text: str, color: QColor) -> None:
    metrics = painter.fontMetrics()
    half = np.array([metrics.horizontalAdvance(text), metrics.height()]) / 2
    draw_tag(painter, QPointF(*(at + outward * (np.abs(outward) @ half))), text, color)


def draw_door(painter: QPainter, camera: Camera, scene: Scene, tones: Tones) -> None:
    door = _door(scene, scene.bays[scene.display.container])
    if door is not None:
        painter.setFont(scaled(painter.font(), 0.88, bold=True))
        draw_tag(
            painter, QPointF(*camera.project(door[2:].mean(axis=0))), "Door", QColor("white"), tones.accent
        )


def draw_numbers(painter: QPainter, camera: Camera, scene: Scene, tones: Tones) -> None:
    painter.setFont(scaled(painter.font(), bold=True))
    for number, bay in scene.bays.items():
        chosen = number == scene.display.container
        ink, paper = (
            (QColor("white"), tones.accent) if chosen else (tones.ink, with_alpha(tones.shade(0.1), 0.9))
        )
        above = camera.project(bay.origin + bay.size * (0.5, 0.5, 1))
        draw_tag(painter, QPointF(*above), str(number + 1), ink, paper)


def draw_centre(painter: QPainter, camera: Camera, bay: Bay, centre: np.ndarray) -> None:
    """The usual quartered disc, with a plumb line to the floor."""
    at, foot = (QPointF(*camera.project(bay.origin + centre * keep)) for keep in (1, (1, 1, 0)))
    for pen in (QPen(QColor(255, 255, 255, 150), 2.5), QPen(QColor("#15181C"), 1, Qt.PenStyle.DashLine)):
        painter.setPen(pen)
        painter.drawLine(at, foot)
    disc = QRectF(at.x() - 8, at.y() - 8, 16, 16)
    painter.setPen(QPen(QColor("#15181C"), 1.2))
    painter.setBrush(QColor("white"))
    painter.drawEllipse(foot, 3, 1.8)
    painter.drawEllipse(disc)
    painter.setBrush(QColor("#15181C"))
    for quarter in (0, 180):
        painter.drawPie(disc, quarter * 16, 90 * 16)
