"""The numbered steps of a load: new boxes in colour, earlier ones pale, and what to fetch."""

from collections.abc import Iterator
from decimal import localcontext
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from packing import PackedContainer
from packing.model.numbers import EXACT
from packing.plans.loads.shipment import Spot

from ...drawing.depth import hidden_faces
from ...drawing.solid import Look, SolidDrawing, Viewpoint
from ...drawing.style import Style
from ...drawing.text import CENTRE, RIGHT, draw_text, text_width
from ...drawing.words import length_text, object_name, sides_text
from ..steps import LAYERS, WALLS, Step, Turn, loading_steps, pick_list, turn_words
from .flow import Flowable
from .flowables import (
    BRAND,
    INK,
    MUTED,
    RULE,
    STYLE,
    draw_swatch,
    heading,
    paragraph,
    rounded,
    rule,
)
from .load_pictures import (
    DOOR_ROOM,
    OBSTACLE,
    PALE,
    DrawnLoad,
    draw_door_side,
    draw_door_sill,
    draw_this_side_up,
)
from .parts import Report
from .wording import (
    amount,
    distance,
    handling,
    joined,
    marks_text,
    stays_upright,
    titled,
    total_weight,
)

# Nearly head-on, so that every new box shows, and yet at an angle, so that depth does.
# The first is taken unless another hides fewer.
VIEWPOINTS = {
    WALLS: (Viewpoint(-20, 15), Viewpoint(-8, 8), Viewpoint(14, 12)),
    LAYERS: (Viewpoint(-68, 48), Viewpoint(-76, 72)),
}
SAMPLED_BOXES = 60  # of a step, in choosing its viewpoint
STEP_STYLE = Style(text_size=10)
HEAD, ROW, WARNING, LOCATOR = 26.0, 23.0, 11.0, 34.0
LOWEST, USUAL = 160.0, 236.0  # heights of a step: four or three to a page
FEW_BOXES = 12  # a step with no more takes the lowest height
PICTURE_SHARE = 0.5


def step_flowables(report: Report, load: DrawnLoad) -> Iterator[Flowable]:
    axis, packed, steps = loading_steps(report.problem, load.packed)
    load = _regrouped(load, packed)
    if not steps:
        return
    advice = (
        "Build each wall from the floor up."
        if axis == WALLS
        else f"Each is a layer: start it at the {load.far_end}."
    )
    upright = any(stays_upright(report.problem, report.problem.objects[row]) for row in set(packed.objects))
    signs = "Arrows: this side up. " * upright + "! marks a warning. " * any(
        each.is_warning for each in load.findings
    )
    legend = f"Pale boxes are in already. {signs}{titled('Sizes', report.problem.unit)}: along × across × up."
    intro = paragraph(f"{advice} {legend}", report.width, size=7.5)
    yield heading("Steps")
    yield from (line._replace(keep_with_next=True) for line in intro)
    usual = min(USUAL, report.height / 3 - 12) if report.height > report.width else USUAL
    for number, step in enumerate(steps, 1):
        rows = len(pick_list(load.packed.placements[step.start : step.stop]))
        text = HEAD + rows * ROW + len(_warned(load, step)) * WARNING + 4
        height = max(LOWEST if step.stop - step.start <= FEW_BOXES else usual, text)
        title = f"Step {number} of {len(steps)}"
        yield Flowable(height, partial(_step, report, load, axis, step, number, title), space_before=4)


def _regrouped(load: DrawnLoad, packed: PackedContainer) -> DrawnLoad:
    """The same load in another order."""
    number = {placement: at for at, placement in enumerate(packed.placements)}
    findings = [
        each._replace(spots=tuple(Spot(number[load.packed.placements[piece]]) for piece, _ in each.spots))
        for each in load.findings
        if each.is_warning and not each.on_pallets
    ]
    return DrawnLoad(load.shipment, packed, load.summary, findings)


def _warned(load: DrawnLoad, step: Step) -> dict[str, list[int]]:
    """The step's pieces, its repeats included, under the title of each warning that names some."""
    named = {
        each.title: [piece for piece, _ in each.spots if step.start <= piece < step.end]
        for each in load.findings
    }
    return {title: pieces for title, pieces in named.items() if pieces}


def _step(
    report: Report,
    load: DrawnLoad,
    axis: int,
    step: Step,
    number: int,
    title: str,
    painter: QPainter,
    rect: QRectF,
) -> None:
    rule(painter, rect, rect.top(), INK, 0.9)
    split = rect.left() + PICTURE_SHARE * rect.width()
    badge = QRectF(rect.left(), rect.top() + 5, max(24, text_width(str(number), 14, True) + 10), 24)
    rounded(painter, badge, BRAND)
    draw_text(painter, badge, str(number), 14, STYLE.paper, align=CENTRE, bold=True)
    picture = QRectF(rect.left() + 30, rect.top() + 7, split - rect.left() - 40, rect.height() - 17)
    _picture(painter, picture, load, axis, step)

    line = QRectF(split, rect.top() + 4, rect.right() - split, 18)
    noun = "wall" if axis == WALLS else "layer"
    goods = PackedContainer(load.packed.type, load.packed.placements[step.start : step.stop])
    task = (
        f"Load {load.shipment.contents(goods)}"
        if step.times == 1
        else f"Build this {noun} {step.times} times"
    )
    weight = total_weight(report.problem, goods.objects)
    aside = joined(weight and amount(weight, report.problem.weight_unit) + " each" * (step.times > 1), title)
    room = line.width() - text_width(aside, 8) - 6
    draw_text(painter, line, task, min(11, room / text_width(task, 1, True)), INK, bold=True)
    draw_text(painter, line, aside, 8, MUTED, align=RIGHT)
    top = rect.top() + HEAD
    for turn, pieces in pick_list(load.packed.placements[step.start : step.stop]).items():
        _pick(painter, QRectF(split, top, line.width(), ROW), report, turn, pieces, step.times)
        top += ROW
    for warning, boxes in _warned(load, step).items():
        text = f"! {warning}: {marks_text(load.looks[box].label for box in boxes)}"
        draw_text(
            painter, QRectF(split + 8, top, line.width() - 8, WARNING), text, 7.5, STYLE.accent, bold=True
        )
        top += WARNING
    if top + LOCATOR + 6 <= rect.bottom():
        _locator(
            painter,
            QRectF(split, rect.bottom() - LOCATOR - 2, line.width(), LOCATOR - 4),
            report,
            load,
            axis,
            step,
        )


def _picture(painter: QPainter, rect: QRectF, load: DrawnLoad, axis: int, step: Step) -> None:
    """The step's boxes and the slice of the load just behind or below them."""
    low, high = load.low[: step.stop], load.high[: step.stop]
    origin, size = np.zeros(3), np.array(load.size)
    first, size[axis] = low[step.start :, axis].min(), high[step.start :, axis].max()
    origin[axis] = max(0, first - (0.25 * size[1] if axis == WALLS else size[1]))
    low = np.maximum(np.vstack([low, load.obstacles[0]]), origin)
    high = np.minimum(np.vstack([high, load.obstacles[1]]), size)
    inside = np.flatnonzero((low < high).all(axis=1))
    low, high = low[inside], high[inside]
    new = np.flatnonzero((inside >= step.start) & (inside < step.stop))
    sample = new[:: len(new) // SAMPLED_BOXES + 1]
    viewpoint = min(VIEWPOINTS[axis], key=lambda view: hidden_faces(low, high, sample, axis, view.axes()[2]))
    drawing = SolidDrawing(size, low, high, rect, viewpoint, STEP_STYLE, origin)
    warned = {piece for pieces in _warned(load, step._replace(times=1)).values() for piece in pieces}

    def look(box: int) -> Look:
        if not step.start <= box < step.stop:
            return PALE if box < step.start else OBSTACLE
        own = load.looks[box]._replace(label_axis=axis)
        return own._replace(label=f"{own.label}!", edge=STYLE.accent) if box in warned else own

    drawing.paint(painter, list(map(look, inside.tolist())))
    draw_door_sill(
        painter, drawing, size[0], size[1], "Door side" if load.near_end == "door" else "Near end", origin[2]
    )


def _pick(painter: QPainter, rect: QRectF, report: Report, turn: Turn, count: int, times: int) -> None:
    """One row: how many of what the picture shows, and how they stand."""
    index, size = turn
    problem = report.problem
    kind = problem.objects[index]
    rule(painter, rect, rect.top(), RULE, 0.5)
    draw_text(
        painter,
        QRectF(rect.left(), rect.top(), 34, ROW - 5 * (times > 1)),
        f"{count}×",
        10 if count < 1000 else 7,
        INK,
        align=RIGHT,
        bold=True,
    )
    draw_swatch(painter, QRectF(rect.left() + 39, rect.top() + 5, 22, ROW - 10), report.swatch(index))
    words = QRectF(rect.left() + 67, rect.top() + 1.5, rect.width() - 67, 11)
    if times > 1:
        in_all = QRectF(rect.left() - 8, rect.bottom() - 7, 44, 6)
        draw_text(painter, in_all, f"{count * times:,} in all", 6.5, MUTED, align=RIGHT)
    notes = joined(*handling(problem, kind, briefly=True))
    room = min(text_width(notes, 7, bold=True) + 4, 0.55 * words.width()) if notes else 0
    name = joined(object_name(problem, index), kind.code)
    fitted = max(7, min(8.5, (words.width() - room) / text_width(name, 1, True)))
    draw_text(painter, words.adjusted(0, 0, -room, 0), name, fitted, INK, bold=True)
    draw_text(
        painter, words.adjusted(words.width() - room, 0, 0, 0), notes, 7, STYLE.accent, align=RIGHT, bold=True
    )
    if stays_upright(problem, kind):
        draw_this_side_up(painter, QRectF(words.left(), words.top() + 11.5, 8, 8))
        words.setLeft(words.left() + 11)
    weight = kind.weight and amount(kind.weight, problem.weight_unit)
    how = joined(
        turn_words(kind.size, size, stays_upright(problem, kind)), sides_text(size, problem.unit), weight
    )
    draw_text(painter, words.translated(0, 10), how, min(8, words.width() / text_width(how, 1)), INK)


def _locator(painter: QPainter, rect: QRectF, report: Report, load: DrawnLoad, axis: int, step: Step) -> None:
    """The container from the side, with the stretch that this step fills."""
    length, _, height = load.size
    scale = min(0.4 * rect.width() / length, rect.height() / height)
    side = QRectF(rect.left(), rect.center().y() - height * scale / 2, length * scale, height * scale)
    for first, last, color in ((0, step.start, RULE), (step.start, step.end, BRAND)):
        if first < last:
            (left, _, bottom), (right, _, top) = (
                load.low[first:last].min(axis=0),
                load.high[first:last].max(axis=0),
            )
            box = QRectF(left * scale, -top * scale, (right - left) * scale, (top - bottom) * scale)
            painter.fillRect(box.translated(side.bottomLeft()), QColor(color))
    painter.setPen(STYLE.pen(MUTED, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(side)
    draw_door_side(painter, side, "Door" if load.near_end == "door" else "Near")

    placements = load.packed.placements[step.start : step.end]
    with localcontext(EXACT):
        start = min(placement.position[axis] for placement in placements)
        end = max(placement.position[axis] + placement.size[axis] for placement in placements)
    lines = (
        f"{length_text(start, report.problem.unit)} to {distance(report.problem, end)}",
        f"from the {load.far_end}" if axis == WALLS else "above the floor",
        f"{step.end:,} of {load.summary.pieces:,} now loaded",
    )
    left = side.right() + DOOR_ROOM + 6
    for row, text in enumerate(lines):
        draw_text(painter, QRectF(left, rect.top() + 10 * row, rect.right() - left, 10), text, 7.5, MUTED)
