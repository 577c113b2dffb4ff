"""The OpenGL picture of a scene."""

from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np
from OpenGL import GL
from pyqtgraph.opengl import GLLinePlotItem, GLViewWidget
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor, QMatrix4x4
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat

from ...controls.tones import ALLOWED, Tones
from ...drawing.vehicle import OBSTACLE_COLOR
from ...drawing.words import object_name
from ..scene.boxes import Cuboids
from ..scene.scene import Scene
from .annotations import door_lines, floor_lines
from .camera import EDGES, Camera, corners_of
from .faces import open_faces
from .gl_items import FacesItem, LabelsItem
from .lettering import Lettering, lettering
from .mesh import Batch, Mesh, box_batches, wall_batches

_MOST_PANES = 40  # more translucent boxes than this would be a fog, and a slow one: they get edges alone
_FAINT = 10  # opacity of a faded piece, of 255
_OUTLINE, _FAINTER = QColor("#98A0AA"), 4  # of pieces that only show where the marked ones lie
_STILL_AFTER = 300  # milliseconds without a change, after which the picture is drawn again, smoothed
_QUICK_FRAME = 0.016  # seconds; smoothing takes several times a plain frame, and must not hold up input


class LoadMesh(NamedTuple):
    solid: Mesh
    faded: Mesh
    lettering: Lettering | None


def prepare_load(scene: Scene) -> LoadMesh:
    is_open, faded = open_faces(scene.boxes), scene.display.faded
    colors = np.column_stack([scene.colors, np.full(len(scene.colors), _FAINT if faded else 255)])
    names = None
    if scene.display.labels and not faded:
        mean_side = float(np.cbrt(scene.frames.sizes.prod(axis=1)).max())
        names = lettering(
            scene.boxes,
            scene.objects,
            colors,
            is_open,
            lambda row: object_name(scene.problem, row),
            mean_side,
        )
    pieces = box_batches(scene.boxes, colors, is_open, scene.locked)
    obstacles = _plain_batches(scene.obstacles, QColor(OBSTACLE_COLOR), 255)
    outlines = _plain_batches(scene.outlines, _OUTLINE, _FAINTER)
    solid, faint = (obstacles, pieces) if faded else (pieces + obstacles, outlines)
    return LoadMesh(Mesh.of(solid), Mesh.of(faint), names)


def _plain_batches(boxes: Cuboids, color: QColor, opacity: int) -> list[Batch]:
    return box_batches(boxes, np.tile(_bytes(color, opacity), (len(boxes.low), 1)), open_faces(boxes))


def _bytes(color: QColor, opacity: int = 255) -> tuple[int, ...]:
    return color.red(), color.green(), color.blue(), opacity


class GlSurface(GLViewWidget):
    failed = Signal()

    def __init__(self, camera: Camera) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._camera = camera
        self._walls, self._load = FacesItem(camera), FacesItem(camera, rim_darkness=0.62)
        self._labels, self._glass = LabelsItem(camera), FacesItem(camera, translucent=True)
        self._faded = FacesItem(camera, translucent=True)
        self._lines = GLLinePlotItem(mode="lines", glOptions="translucent")
        self._meshes = (self._walls, self._load, self._labels, self._faded, self._glass)
        for item in (self._walls, self._load, self._lines, self._labels, self._faded, self._glass):
            self.addItem(item)
        self._smooth, self._frame_time = False, 0.0
        self._canvas: QOpenGLFramebufferObject | None = None
        self._still = QTimer(self, singleShot=True, interval=_STILL_AFTER)
        self._still.timeout.connect(self._settle)

    def set_load(self, load: LoadMesh) -> None:
        self._load.set_mesh(load.solid)
        self._faded.set_mesh(load.faded)
        self._labels.set_mesh(load.lettering.mesh if load.lettering else Mesh.of([]))
        if load.lettering:
            self._labels.sheet, self._labels.tallest = load.lettering.sheet, load.lettering.tallest

    def set_surroundings(self, scene: Scene, glass: Sequence[tuple[Cuboids, QColor]], tones: Tones) -> None:
        """All but the load: walls, lines and translucent boxes."""
        self.setBackgroundColor(tones.paper)
        walls = wall_batches(scene.frames, _bytes(tones.shade(0.045)), _bytes(tones.shade(0.095)))
        self._walls.set_mesh(Mesh.of(walls))
        lines = [
            (floor_lines(scene), tones.shade(0.19)),
            (corners_of(scene.frames)[:, EDGES], tones.shade(0.5)),
            (door_lines(scene), tones.accent),
        ]
        panes = []
        for boxes, color in glass:
            count = len(boxes.low)
            if count <= _MOST_PANES:
                # Potential containers overlap, and would drown a solid load. Lit places do neither.
                strength = 110 if scene.display.faded or color == ALLOWED else 50
                opacity = round(max(14, strength / max(count, 1) ** 0.35))
                panes += box_batches(boxes, np.tile(_bytes(color, opacity), (count, 1)))
            lines.append((corners_of(boxes)[:, EDGES], color))
        self._glass.set_mesh(Mesh.of(panes))
        ends = [points.reshape(-1, 3) for points, _ in lines]
        colors = np.repeat([color.getRgbF() for _, color in lines], [len(each) for each in ends], axis=0)
        self._lines.setData(pos=np.concatenate(ends), color=colors)
        self.moved()

    def moved(self) -> None:
        self._smooth = False
        self._still.start()
        self.update()

    def set_dragging(self, dragging: bool) -> None:
        """Labels are half the work of a frame, so a slow driver goes without them during a drag."""
        slow = self._frame_time > _QUICK_FRAME / 2
        if self._labels.visible() == dragging and (slow or not dragging):
            self._labels.setVisible(not dragging)

    def _settle(self) -> None:
        if self._frame_time < _QUICK_FRAME:
            self.smoothen()

    def smoothen(self) -> None:
        self._still.stop()
        if not self._smooth:
            self._smooth = True
            self.update()

    def projectionMatrix(self, region: object, viewport: object) -> QMatrix4x4:
        return QMatrix4x4(self._camera.matrix().ravel().tolist())

    def viewMatrix(self) -> QMatrix4x4:
        return QMatrix4x4()

    def initializeGL(self) -> None:
        super().initializeGL()
        self._canvas = None  # buffers and textures are shared between contexts, but this is not
        try:
            for item in self._meshes:
                item.link()
        except RuntimeError:
            self.clear()
            self.failed.emit()

    def paintGL(self) -> None:
        if not (self._smooth and QOpenGLFramebufferObject.hasOpenGLFramebufferBlit()):
            start = perf_counter()
            super().paintGL()
            GL.glFinish()
            self._frame_time = perf_counter() - start
            return
        size = self.size() * self.devicePixelRatioF()
        if self._canvas is None or self._canvas.size() != size:
            sampling = QOpenGLFramebufferObjectFormat()
            sampling.setSamples(4)
            sampling.setAttachment(QOpenGLFramebufferObject.Attachment.Depth)
            self._canvas = QOpenGLFramebufferObject(size, sampling)
        self._canvas.bind()
        super().paintGL()
        self._canvas.release()
        QOpenGLFramebufferObject.blitFramebuffer(None, self._canvas)  # type: ignore[call-overload]
