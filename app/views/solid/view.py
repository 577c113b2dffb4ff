"""Containers in 3D: orbit, zoom, pan and pick."""

from copy import copy
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent

from packing import ContainerType, ObjectType, PackedContainer, Placement, Problem
from packing.plans.editing import Piece
from packing.plans.loads.axles import Leg
from packing.plans.loads.shipment import Shipment

from ...controls.tones import Tones
from ..canvas import Canvas
from ..parts.painted import PaintedSurface
from ..scene.boxes import Cuboids
from ..scene.scene import Display, Scene, build_scene
from . import annotations
from .camera import STANDARD_VIEWS, Camera, first_hit
from .fallback import paint_scene
from .opengl import opengl_usable
from .vehicle import draw_axle_loads, draw_vehicle

_DEGREES_A_PIXEL = 0.4


class SolidView(Canvas):
    opengl_lost = Signal()

    def __init__(self) -> None:
        camera, surface = Camera(), PaintedSurface()
        self.gl: Any = None
        if opengl_usable():
            from .gl_surface import GlSurface

            self.gl = GlSurface(camera)
        super().__init__(self.gl or surface)
        self.camera, self._painted = camera, surface
        self.centre: np.ndarray | None = None  # of gravity, in the chosen container
        self.leg: Leg | None = None  # whose axle loads are shown
        self._fitted = True
        camera.orthographic = self.gl is None
        self.setAccessibleName("3D view")
        if self.gl is not None:
            self.gl.failed.connect(self._fall_back, Qt.ConnectionType.QueuedConnection)

    def _fall_back(self) -> None:
        self.gl, self.camera.orthographic = None, True
        self.set_surface(self._painted)
        self.fit()
        self.opengl_lost.emit()

    def prepare(self, scene: Scene) -> Any:
        if self.gl is None:
            return None
        from .gl_surface import prepare_load

        return prepare_load(scene)

    def rehearse(self) -> None:
        """Draw one cube unseen. Drivers build shaders on first use, which would stall the first plan."""
        if self.gl is None or self.scene is not None:
            return
        cube = (1, 1, 1)
        problem = Problem([ContainerType(cube)], [ObjectType(cube)])
        scene = build_scene(
            Shipment.loose(problem), [PackedContainer(0, (Placement(0, (0, 0, 0), cube),))], Display()
        )
        self.show_scene(scene, self.prepare(scene), keep_view=False)
        self.camera.zoom(4, self.camera.width / 2, self.camera.height / 2)  # so that its label is drawn too
        self.gl.grabFramebuffer()
        self.clear()

    def show_scene(self, scene: Scene, prepared: Any, *, keep_view: bool) -> None:
        frames, before = scene.frames, self.camera.bounds
        corners = np.vstack([*frames, *([] if scene.vehicle is None else [scene.vehicle.bounds])])
        self.camera.bounds = Cuboids(corners.min(axis=0)[None], corners.max(axis=0)[None])
        first = self.scene is None
        super().show_scene(scene, prepared, keep_view=keep_view)
        if self.gl is not None:
            self.gl.set_load(prepared)
        if first or not (keep_view or np.array_equal(before, self.camera.bounds)):
            self._fitted = True
            self.camera.fit()
        self.redraw()

    def redraw(self) -> None:
        if self.scene is not None and self.gl is not None:
            self.gl.set_surroundings(self.scene, self._glass(self.scene), Tones.current())
        self._camera_moved()

    def _glass(self, scene: Scene) -> list[tuple[Cuboids, QColor]]:
        return [(scene.locate(container, boxes), color) for container, boxes, color in self.glass]

    def _camera_moved(self) -> None:
        if self.gl is not None:
            self.gl.moved()
        elif (scene := self.scene) is not None:
            camera, glass, tones = copy(self.camera), self._glass(scene), Tones.current()
            self._painted.draw(
                lambda painter: paint_scene(painter, camera, scene, glass, tones),
                len(scene.colors) + len(scene.outlines.low),
            )
        self.refresh()

    def finish(self) -> None:
        if self.gl is not None:
            self.gl.smoothen()
        else:
            self._painted.finish()

    def fit(self) -> None:
        self._fitted = True
        self.camera.fit()
        self._camera_moved()

    def look_from(self, name: str) -> None:
        self.camera.azimuth, self.camera.elevation = STANDARD_VIEWS[name]
        self.fit()

    def set_orthographic(self, orthographic: bool) -> None:
        self.camera.orthographic = orthographic or self.gl is None
        if self._fitted:
            self.camera.fit()
        self._camera_moved()

    def drag(self, right: float, down: float, *, pan: bool) -> None:
        if self.gl is not None and self.is_pressed:
            self.gl.set_dragging(True)
        if pan:
            self._fitted = False
            self.camera.pan(right, down)
        else:
            self.camera.orbit(right * _DEGREES_A_PIXEL, down * _DEGREES_A_PIXEL)
        self._camera_moved()

    def zoom(self, factor: float, at: QPointF) -> None:
        self._fitted = False
        self.camera.zoom(factor, at.x(), at.y())
        self._camera_moved()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.gl is not None:
            self.gl.set_dragging(False)
        super().mouseReleaseEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.camera.width, self.camera.height = self.width(), self.height()
        if self._fitted:
            self.camera.fit()
        self._camera_moved()

    def grabs(self, piece: Piece) -> bool:
        """Only the selected piece: a drag that starts anywhere else orbits."""
        return self.editable and piece == self.selected

    def row_at(self, at: QPointF) -> int | None:
        return None if self.scene is None else first_hit(self.scene.boxes, *self.camera.ray(at.x(), at.y()))

    def container_at(self, at: QPointF) -> int | None:
        if self.scene is None:
            return None
        hit = first_hit(self.scene.frames, *self.camera.ray(at.x(), at.y()))
        return None if hit is None else list(self.scene.bays)[hit]

    def conceals(self, container: int, point: np.ndarray) -> bool:
        assert self.scene is not None
        point = point + self.scene.bays[container].origin
        return first_hit(self.scene.boxes, point, self.camera.eye - point) is not None

    def to_pixels(self, container: int, points: np.ndarray) -> np.ndarray:
        assert self.scene is not None
        return self.camera.project(points + self.scene.bays[container].origin)

    def points_under(self, container: int, at: QPointF, near: np.ndarray) -> np.ndarray:
        assert self.scene is not None
        start, direction = self.camera.ray(at.x(), at.y())
        start = start - self.scene.bays[container].origin
        # Seen from the side, a level plane is a line: use the upright one that faces the eye instead.
        axis = 2 if abs(self.camera.elevation) > 8 else int(np.abs(direction[:2]).argmax())
        return start + direction * ((near[:, axis] - start[axis]) / (direction[axis] or 1e-100))[:, None]

    def outline(self, painter: QPainter, container: int, boxes: Cuboids, color: QColor, alpha: float) -> None:
        annotations.draw_outlines(painter, self.camera, boxes, color, alpha)

    def annotate(self, painter: QPainter, scene: Scene) -> None:
        tones, bay = Tones.current(), scene.bays[scene.display.container]
        if scene.vehicle is not None:
            painter.setFont(self.font())
            draw_vehicle(painter, self.camera, bay, scene.vehicle, tones)
        alone = (annotations.draw_axes, annotations.draw_door)
        for draw in (annotations.draw_numbers,) if len(scene.bays) > 1 else alone:
            painter.setFont(self.font())
            draw(painter, self.camera, scene, tones)
        if scene.display.cut is not None:
            axis, share = scene.display.cut
            low, high = np.zeros(3), bay.size.copy()
            low[axis] = high[axis] = share * bay.size[axis]
            plane = Cuboids(low[None], high[None]).shifted(bay.origin)
            annotations.draw_outlines(painter, self.camera, plane, tones.accent, 0.05)
        if (
            self.centre is not None
            and len(scene.bays) == 1
            and not (self.carrying or scene.display.after_stop)
        ):
            annotations.draw_centre(painter, self.camera, bay, self.centre)
        if (
            scene.vehicle is not None
            and self.leg is not None
            and len(self.leg.loads) == len(scene.vehicle.axles)
        ):
            painter.setFont(self.font())
            draw_axle_loads(painter, self.camera, scene.problem, bay, scene.vehicle, self.leg, tones)
