"""The vehicle under a 3D load, and what its axles carry. It is painted over the picture, around the body."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from packing import Problem
from packing.plans.loads.axles import Leg, axle_names

from ...controls.tones import ALLOWED, SELECTED, Tones, with_alpha
from ...controls.widgets import CENTRED, scaled
from ...drawing.vehicle import Vehicle
from ...drawing.words import one_line, rounded, with_unit
from ..parts.cards import draw_tag
from ..scene.boxes import Cuboids
from ..scene.scene import Bay
from .annotations import facing_faces, polygon
from .camera import Camera

NEARLY_FULL = 0.95  # of an axle's limit, from which its gauge is amber
_TYRE, _HUB = QColor("#33383F"), QColor("#B4BAC2")


def draw_vehicle(painter: QPainter, camera: Camera, bay: Bay, vehicle: Vehicle, tones: Tones) -> None:
    body = _outline(camera, np.array([np.zeros(3), bay.size]))
    around = QPainterPath()
    around.addRect(QRectF(0, 0, camera.width, camera.height))
    around -= body
    far, near = (0, bay.size[1]) if camera.eye[1] > bay.size[1] / 2 else (bay.size[1], 0)
    painter.save()
    painter.setClipPath(around)
    painter.setClipping(bool(camera.eye[2] > 0))
    tyre = _TYRE if tones.paper.lightness() > 128 else _TYRE.darker(260)
    from_above = camera.elevation > 60  # then frame and cab hide the near wheels too
    for sides in ((far, near), (near, far))[: 1 + from_above]:
        _draw_wheels(painter, camera, vehicle, *sides, tyre)
    for frame in vehicle.frames:
        _draw_box(painter, camera, frame, tones, 0.36, 1)
    if vehicle.cab is not None:
        in_front = bool(camera.eye[0] < 0)  # then the load must show through it
        painter.save()
        painter.setClipping(not in_front)
        _draw_box(painter, camera, vehicle.cab, tones, 0.1, 0.2 if in_front else 1)
        painter.restore()
    if not from_above:
        _draw_wheels(painter, camera, vehicle, near, far, tyre)
    painter.restore()
    if vehicle.kingpin is not None and abs(camera.basis[2, 0]) < 0.96:
        pin = QPointF(*camera.project(np.array([vehicle.kingpin, near, 0])))
        painter.setPen(QPen(tones.paper, 1.5))
        painter.setBrush(tones.ink)
        painter.drawPolygon([pin + QPointF(-6, -1), pin + QPointF(6, -1), pin + QPointF(0, 9)])
        painter.setFont(scaled(painter.font(), 0.8))
        ahead = camera.project(np.array([0, near, 0]))[0] < pin.x()  # away from the drive wheels
        beside = QPointF(
            (painter.fontMetrics().horizontalAdvance("Kingpin") / 2 + 8) * (-1 if ahead else 1), 16
        )
        draw_tag(painter, pin + beside, "Kingpin", tones.ink, with_alpha(tones.paper, 0.8))


def _outline(camera: Camera, box: np.ndarray) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for _, face in facing_faces(camera, Cuboids(box[:1], box[1:]))[0]:
        one = QPainterPath()
        one.addPolygon(face)
        path |= one
    return path


def _draw_box(
    painter: QPainter, camera: Camera, box: np.ndarray, tones: Tones, shade: float, alpha: float
) -> None:
    painter.setPen(QPen(tones.shade(0.45), 1))
    for axis, face in facing_faces(camera, Cuboids(box[:1], box[1:]))[0]:
        painter.setBrush(with_alpha(tones.shade(shade + (0.06, 0.02, -0.04)[axis]), alpha))
        painter.drawPolygon(face)


def _draw_wheels(
    painter: QPainter, camera: Camera, vehicle: Vehicle, side: float, other: float, tyre: QColor
) -> None:
    """Those of one side. A tyre is a row of discs, the farthest first."""
    planes = sorted(
        np.linspace(side, side + 0.12 * (other - side), 12), key=lambda at: -abs(at - camera.eye[1])
    )
    for wheel in sorted(vehicle.wheels, key=lambda at: -abs(at - camera.eye[0])):
        for across, share, color in (*((at, 1.0, tyre) for at in planes), (planes[-1], 0.5, _HUB)):
            painter.setPen(QPen(color, 2))
            painter.setBrush(color)
            painter.drawPolygon(polygon(camera.project(vehicle.rim(wheel, across, share))))


def draw_axle_loads(
    painter: QPainter, camera: Camera, problem: Problem, bay: Bay, vehicle: Vehicle, leg: Leg, tones: Tones
) -> None:
    """A gauge under each axle group."""
    kind, font = problem.containers[bay.packed.type], painter.font()
    near = bay.size[1] if camera.eye[1] > bay.size[1] / 2 else 0
    feet = camera.project(np.array([(at, near, vehicle.ground) for at in vehicle.axles]))
    for wheel in vehicle.wheels:  # a gauge keeps below all the wheels of its group
        group = np.abs(np.array(vehicle.axles) - wheel).argmin()
        feet[group, 1] = max(feet[group, 1], camera.project(vehicle.rim(wheel, near))[:, 1].max())
    painter.setFont(scaled(font, 0.88, bold=True))
    body = _outline(camera, np.array([np.zeros(3), bay.size]))
    line, placed = painter.fontMetrics().height(), list[QRectF]()
    for name, axle, load, foot in zip(axle_names(kind), kind.axles, leg.loads, feet, strict=True):
        texts = one_line(name)[:24], with_unit(f"{rounded(load)} of {rounded(axle.max)}", problem.weight_unit)
        painter.setFont(scaled(font, 0.88))
        width = max(map(painter.fontMetrics().horizontalAdvance, texts)) + 16
        card = QRectF(foot[0] - width / 2, foot[1] + 5, width, 2 * line + 14)
        while body.intersects(card) and card.bottom() < min(foot[1] + 160, camera.height - 40):
            card.translate(0, 8)
        for other in placed * 2:
            if card.intersects(other):
                card.moveLeft(other.right() + 4 if card.x() >= other.x() else other.left() - width - 4)
        placed.append(card)
        painter.setPen(tones.shade(0.28))
        painter.drawLine(QPointF(*foot), QPointF(card.center().x(), card.top()))
        painter.setBrush(with_alpha(tones.paper, 0.94))
        painter.drawRoundedRect(card, 4, 4)
        painter.setPen(tones.ink)
        for row, text in enumerate(texts):
            painter.setFont(scaled(font, 0.88, bold=not row))
            painter.drawText(QRectF(card.left(), card.top() + 2 + row * line, width, line), CENTRED, text)
        share = min(max(load / (float(axle.max) or 1), 0), 1)
        for part, color in ((1, tones.shade(0.16)), (share, SELECTED if share >= NEARLY_FULL else ALLOWED)):
            painter.fillRect(QRectF(card.left() + 7, card.bottom() - 9, (width - 14) * part, 4), color)
