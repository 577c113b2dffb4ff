import random

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from app.drawing.colors import mix
from app.drawing.depth import hidden_faces, open_shares, painting_order, ray_spans
from app.drawing.solid import SHADES, Look, SolidDrawing, Viewpoint
from app.drawing.style import Style

SIDE = 240
# Three beams, each lying in front of the next when seen from azimuth 45.
RING = np.array([[[0, 0, 1], [5, 1, 2]], [[1, 0, 0], [2, 5, 1]], [[0, 1, 0], [1, 2, 5]]], float)


def scattered_beams(seed):
    rng = random.Random(seed)
    boxes = []
    for _ in range(150):
        size = np.array(rng.sample([1, rng.randint(1, 3), rng.randint(2, 8)], 3))
        low = np.array([rng.randint(0, 8 - side) for side in size])
        if not any((low < high).all() and (other < low + size).all() for other, high in boxes):
            boxes.append((low, low + size))
    return np.array(boxes, float)


def box_at(drawing, viewpoint, x, y):
    """The box that a ray through this point of the picture meets first."""
    axes = viewpoint.axes()
    start = (np.array([x, y]) - drawing.project((0, 0, 0))) / drawing.scale @ axes[:2]
    enters, leaves = ray_spans(drawing.low, drawing.high, start, -axes[2])
    hit = np.flatnonzero(enters < leaves)
    return hit[enters[hit].argmin()] if len(hit) else None


def wrong_pixels(boxes, viewpoint):
    """Pixels well inside a box's outline that show another box than a ray meets first."""
    colors = [
        QColor.fromHsv(index * 47 % 360, 255, 150 + index * 13 % 100).name() for index in range(len(boxes))
    ]
    drawing = SolidDrawing(
        (8, 8, 8), boxes[:, 0], boxes[:, 1], QRectF(0, 0, SIDE, SIDE), viewpoint, Style(text_size=0.01)
    )
    image = QImage(SIDE, SIDE, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        drawing.paint_boxes(painter, [Look(color, edge=color) for color in colors])
    checked = wrong = 0
    for x in range(0, SIDE, 7):
        for y in range(0, SIDE, 7):
            box = box_at(drawing, viewpoint, x + 0.5, y + 0.5)
            around = [(x - 1, y - 1), (x + 2, y - 1), (x - 1, y + 2), (x + 2, y + 2)]
            if box is not None and all(box_at(drawing, viewpoint, *point) == box for point in around):
                checked += 1
                wrong += image.pixelColor(x, y).name().upper() not in {mix(colors[box], *s) for s in SHADES}
    assert checked > 100
    return wrong


@pytest.mark.parametrize(
    "viewpoint", [(-35, 25), (45, 35), (130, 50), (200, -30), (0, 0), (-90, 90), (90, 20), (300, 0)]
)
def test_each_pixel_shows_the_box_that_a_ray_meets_first(qapp, viewpoint):
    assert wrong_pixels(scattered_beams(sum(viewpoint)), Viewpoint(*viewpoint)) == 0


def test_boxes_that_hide_each_other_in_a_ring_are_clipped(qapp):
    viewpoint = Viewpoint(45, 35)
    boxes = RING * 1.6
    assert any(stroke.behind for stroke in painting_order(boxes[:, 0], boxes[:, 1], viewpoint.axes()[2]))
    assert wrong_pixels(boxes, viewpoint) == 0


def test_only_the_shell_of_a_block_is_open():
    low = np.array(list(np.ndindex(4, 4, 4)), float)
    assert open_shares(low, low + 1, Viewpoint().axes()[2]).any(axis=1).sum() == 4**3 - 3**3


def test_a_box_in_a_niche_is_hidden_from_one_side_only():
    low, high = np.array([[0, 0, 0], [0, 1, 0]], float), np.array([[6, 1, 9], [1, 2, 1]], float)
    hidden = [hidden_faces(low, high, np.array([1]), 0, Viewpoint(turn, 10).axes()[2]) for turn in (-20, 20)]
    assert hidden == [1, 0]


def test_up_is_up_and_the_door_faces_azimuth_zero():
    nothing = np.zeros((0, 3))
    drawing = SolidDrawing((4, 2, 2), nothing, nothing, QRectF(0, 0, 100, 100), Viewpoint(0, 0))
    assert drawing.project([(4, 0, 0), (0, 2, 2)]).tolist() == [[0, 100], [100, 0]]
    assert box_at(drawing, Viewpoint(0, 0), 50, 50) is None
