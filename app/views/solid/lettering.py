"""Names printed on the faces of boxes. As part of the mesh, they hide behind other boxes correctly."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from ..scene.boxes import Cuboids
from .mesh import QUAD, SIDES, Batch, Mesh, X, Y, quads

_CELL_WIDTH, _CELL_HEIGHT, _COLUMNS = 256, 40, 4
_MOST_NAMES = 400  # the largest types get one; this many fill a texture that every OpenGL accepts
_MOST_FACES = 12_000  # with more, no label would be large enough to read
_TALLEST = 0.062  # of the container's mean side


class Lettering(NamedTuple):
    mesh: Mesh
    sheet: QImage
    tallest: float  # of the labels, in the problem's unit


@lru_cache(maxsize=4)
def _sheet(names: tuple[str, ...]) -> tuple[QImage, np.ndarray]:
    """A picture of the names, white on black, and each one's left, bottom, width and height in it."""
    rows = len(names) // _COLUMNS + 1
    sheet = QImage(_CELL_WIDTH * _COLUMNS, _CELL_HEIGHT * rows, QImage.Format.Format_RGBX8888)
    sheet.fill(Qt.GlobalColor.black)
    font = QFont()
    font.setPixelSize(27)
    font.setWeight(QFont.Weight.DemiBold)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    metrics = QFontMetricsF(font)
    cells = np.empty((len(names), 4))
    with QPainter(sheet) as painter:
        painter.setFont(font)
        painter.setPen(Qt.GlobalColor.white)
        for number, name in enumerate(names):
            text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _CELL_WIDTH - 16)
            left, top = number % _COLUMNS * _CELL_WIDTH, number // _COLUMNS * _CELL_HEIGHT
            cell = QRectF(left, top, metrics.horizontalAdvance(text) + 10, _CELL_HEIGHT)
            painter.drawText(cell, Qt.AlignmentFlag.AlignCenter, text)
            cells[number] = left, cell.bottom(), cell.width(), -_CELL_HEIGHT
    return sheet, cells


def lettering(
    boxes: Cuboids,
    objects: np.ndarray,
    colors: np.ndarray,
    is_open: np.ndarray,
    name_of: Callable[[int], str],
    mean_side: float,
) -> Lettering | None:
    if not 0 < is_open.sum() <= _MOST_FACES:
        return None
    kinds, first, kind_of = np.unique(objects, return_index=True, return_inverse=True)
    named = np.sort(np.argsort(-boxes.sizes[first].prod(axis=1), kind="stable")[:_MOST_NAMES])
    sheet, named_cells = _sheet(tuple(name_of(int(kind)) for kind in kinds[named]))
    cells = np.zeros((len(kinds), 4))
    cells[named] = named_cells
    cells = cells[kind_of]
    light = colors[:, :3] @ (0.299, 0.587, 0.114) > 135
    inks = np.where(light[:, None], (20, 22, 26, 225), (255, 255, 255, 240))
    batches, heights = [], []

    def add(rows: np.ndarray, side: int, right: np.ndarray, up: np.ndarray, seen_from: np.ndarray) -> None:
        part, cell = boxes.take(rows), cells[rows]
        aspect = cell[:, 2] / _CELL_HEIGHT
        height = np.minimum(0.9 * part.sizes @ np.abs(right) / aspect, 0.7 * part.sizes @ np.abs(up))
        height = height.clip(max=_TALLEST * mean_side)[:, None]
        heights.append(float(height.max(initial=0)))
        centres = SIDES[side].centres(part)
        vertices = quads(centres, height * aspect[:, None] * right, height * up, inks[rows])
        in_sheet = cell[:, None, :2] + cell[:, None, 2:] * QUAD
        vertices["place"][..., :2] = in_sheet / (sheet.width(), sheet.height())
        batches.append(Batch(vertices, seen_from, -np.inf if side else None))

    has_name = cells[:, 2] > 0
    for number, side in enumerate(SIDES[1:5], 1):
        add(has_name & is_open[:, side.axis, side.far], number, side.right, side.up, side.normal)
    # A top is lettered along its longer side, once for each way round, so that it never reads upside down.
    tops, lengthwise = has_name & is_open[:, 2, 1], 1.3 * boxes.sizes[:, 0] >= boxes.sizes[:, 1]
    for sign in (1, -1):
        add(tops & lengthwise, 0, sign * X, sign * Y, -sign * Y)
        add(tops & ~lengthwise, 0, sign * Y, -sign * X, sign * X)
    return Lettering(Mesh.of(batches), sheet, max(heights))
