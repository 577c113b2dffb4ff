"""What the flat and the solid view have in common: the pointer, the marks on top, and the hover card."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from packing.plans.editing import Piece

from ..controls.tones import SELECTED, Tones
from .parts.cards import draw_card, draw_hint, piece_card
from .scene.boxes import Cuboids
from .scene.scene import Scene

_LEFT_BUTTON = Qt.MouseButton.LeftButton
_KEY_STEP = 24  # pixels of dragging that an arrow key stands for
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Mark(NamedTuple):
    """Translucent boxes in one container, in that container's own coordinates."""

    container: int
    boxes: Cuboids
    color: QColor


class _Overlay(QWidget):
    """Lies over the picture, so that hovering never redraws the load."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas = self.parent()
        assert isinstance(canvas, Canvas)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            canvas.paint_overlay(painter)


class Canvas(QWidget):
    clicked = Signal(object)  # a Piece, or None
    container_clicked = Signal(int)
    menu_wanted = Signal(QPoint)
    lifted = Signal(object)  # a drag of this Piece began
    carried = Signal(QPointF)
    dropped = Signal(QPointF)

    def __init__(self, surface: QWidget) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.glass: Sequence[Mark] = ()  # among the pieces
        self.marks: Sequence[Mark] = ()  # in front of everything
        self.selected: Piece | None = None
        self.hovered: Piece | None = None
        self.editable = self.carrying = False
        self.hint: tuple[str, QColor | None] = ("", None)
        self.pointer = QPointF()
        self._pressed: QPointF | None = None
        self._held: Piece | None = None
        self._moved = False
        self._surface, self._overlay = surface, _Overlay(self)
        self.set_surface(surface)
        font = QFont()  # sets nothing else, so the size still follows the application's
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)  # it fringes over a picture
        self.setFont(font)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)  # a right drag pans
        self.setMinimumSize(280, 180)

    def set_surface(self, surface: QWidget) -> None:
        self._surface.hide()
        self._surface = surface
        surface.setParent(self)
        surface.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        surface.setGeometry(self.rect())
        surface.lower()
        surface.show()

    # What each kind of view supplies.

    def prepare(self, scene: Scene) -> Any:
        """The slow part of showing a scene, which may run in any thread."""
        raise NotImplementedError

    def show_scene(self, scene: Scene, prepared: Any, *, keep_view: bool) -> None:
        self.scene, self.hovered = scene, None

    def redraw(self) -> None:
        """The picture itself is out of date."""
        raise NotImplementedError

    def finish(self) -> None:
        """Complete the picture now, at its best."""
        raise NotImplementedError

    def fit(self) -> None:
        raise NotImplementedError

    def drag(self, right: float, down: float, *, pan: bool) -> None:
        raise NotImplementedError

    def zoom(self, factor: float, at: QPointF) -> None:
        raise NotImplementedError

    def row_at(self, at: QPointF) -> int | None:
        raise NotImplementedError

    def container_at(self, at: QPointF) -> int | None:
        raise NotImplementedError

    def to_pixels(self, container: int, points: np.ndarray) -> np.ndarray:
        """From the container's three view axes."""
        raise NotImplementedError

    def points_under(self, container: int, at: QPointF, near: np.ndarray) -> np.ndarray:
        """Where the pointer is in the container, taken level with each of the points `near`."""
        raise NotImplementedError

    def outline(self, painter: QPainter, container: int, boxes: Cuboids, color: QColor, alpha: float) -> None:
        """Draw boxes, given in the scene's coordinates, over the picture."""
        raise NotImplementedError

    def annotate(self, painter: QPainter, scene: Scene) -> None:
        raise NotImplementedError

    def conceals(self, container: int, point: np.ndarray) -> bool:
        """Whether a piece lies between the eye and this point."""
        return False

    def grabs(self, piece: Piece) -> bool:
        """Whether a drag that starts on this piece moves it."""
        return self.editable

    # The overlay.

    def clear(self) -> None:
        self.scene = self.hovered = self.selected = None
        self.glass = self.marks = ()

    def refresh(self) -> None:
        self._overlay.update()

    def piece_at(self, at: QPointF) -> Piece | None:
        row = None if self.scene is None else self.row_at(at)
        return None if row is None or self.scene is None else self.scene.piece(row)

    def paint_overlay(self, painter: QPainter) -> None:
        scene, tones = self.scene, Tones.current()
        if scene is None:
            return
        self.annotate(painter, scene)
        for piece, color, alpha in ((self.hovered, QColor("white"), 0.2), (self.selected, SELECTED, 0.22)):
            if piece is not None and scene.row(piece) is not None:
                self.outline(painter, piece.container, scene.box(piece), color, alpha)
        for container, boxes, color in self.marks:
            if container in scene.bays:
                self.outline(painter, container, scene.locate(container, boxes), color, 0.42)
        painter.setFont(self.font())
        draw_hint(painter, self.rect(), *self.hint, tones)
        if self.hovered is not None:
            draw_card(painter, self.rect(), self.pointer, piece_card(scene, self.hovered), tones)

    # Events.

    @property
    def is_pressed(self) -> bool:
        return self._pressed is not None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._surface.setGeometry(self.rect())
        self._overlay.setGeometry(self.rect())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and hasattr(self, "_overlay"):
            self.redraw()
        elif event.type() == QEvent.Type.Leave:
            self.hovered = None
            self.refresh()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self.pointer = event.position()
        self._moved, self._held = False, None
        if event.button() == _LEFT_BUTTON and not event.modifiers() and not self.carrying:
            piece = self.piece_at(self.pointer)
            self._held = piece if piece is not None and self.grabs(piece) else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._pressed is not None and not self._moved:
            if (at - self._pressed).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            self._moved, self.hovered = True, None
            if self._held is not None:
                self.lifted.emit(self._held)
        step, self.pointer = at - self.pointer, at
        if self._pressed is not None and self._held is None:
            self.drag(step.x(), step.y(), pan=event.buttons() != _LEFT_BUTTON or bool(event.modifiers()))
        elif self.carrying:
            self.carried.emit(at)
        elif self._pressed is None:
            self._hover(self.piece_at(at))

    def _hover(self, piece: Piece | None) -> None:
        if piece is not None or self.hovered is not None:
            self.hovered = piece
            self.refresh()
        movable = piece is not None and self.grabs(piece)
        self.setCursor(Qt.CursorShape.OpenHandCursor if movable else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at, was_pressed, self._pressed = event.position(), self._pressed is not None, None
        if not was_pressed or self.scene is None:
            return
        if self.carrying:
            if event.button() == _LEFT_BUTTON and (self._held is not None or not self._moved):
                self.dropped.emit(at)
        elif not self._moved:
            piece = self.piece_at(at)
            container = self.container_at(at) if piece is None else piece.container
            if container is not None:
                self.container_clicked.emit(container)
            self.clicked.emit(piece)
            if event.button() == Qt.MouseButton.RightButton:
                self.menu_wanted.emit(event.globalPosition().toPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.hovered = None
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, shifted = event.key(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in _ARROWS:
            right, down = _ARROWS[Qt.Key(key)]
            self.drag(right * _KEY_STEP, down * _KEY_STEP, pan=shifted)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(0.8 if key == Qt.Key.Key_Minus else 1.25, QPointF(self.rect().center()))
        elif key == Qt.Key.Key_Menu:
            self.menu_wanted.emit(self.mapToGlobal(self.rect().center()))
        else:
            super().keyPressEvent(event)
