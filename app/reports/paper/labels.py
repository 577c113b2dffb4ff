"""A label for every piece, in the order in which they come off the saw or go into the container."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter

from packing import Placement, Problem
from packing.plans.cuts import cut_plan
from packing.plans.materials import edges_as_placed

from ...drawing.edges import draw_bands, draw_grain
from ...drawing.sawing import edges_text
from ...drawing.text import CENTRE, draw_text, text_width, wrap
from ...drawing.words import has_grain, length_text, object_name, sides_text, size_text
from ..options import Paper
from .flow import Page, Paint
from .flowables import INK, MUTED, RULE, STYLE, Swatch, draw_swatch
from .parts import Report
from .wording import handling, joined

MM = 72 / 25.4


class LabelSheet(NamedTuple):
    """Labels stand in a grid in the middle of the page, with no space between the rows."""

    width: float
    height: float
    pitch: float  # of the columns


# The common address labels: 21 of 63.5 × 38.1 mm on A4, 30 of 2⅝ × 1 in on Letter.
SHEETS = {"A4": LabelSheet(63.5 * MM, 38.1 * MM, 66.04 * MM), "Letter": LabelSheet(189, 72, 198)}


class Label(NamedTuple):
    swatch: Swatch
    name: str
    size: str
    details: Sequence[str]  # those that are empty are left out, and so are the last if there is no room
    picture: Paint | None = None  # at the right
    picture_width: float = 0


def label_pages(labels: Sequence[Label], paper: Paper, page: QSizeF) -> Iterator[Page]:
    sheet = SHEETS[paper]
    columns, rows = max(1, int(page.width() / sheet.pitch)), max(1, int((page.height() - 70) / sheet.height))
    left = (page.width() - (columns - 1) * sheet.pitch - sheet.width) / 2
    top = (page.height() - rows * sheet.height) / 2
    places = [
        QRectF(left + column * sheet.pitch, top + row * sheet.height, sheet.width, sheet.height)
        for row in range(rows)
        for column in range(columns)
    ]
    painted = [partial(_draw, label) for label in labels]
    for first in range(0, len(painted), len(places)):
        yield Page(None, list(zip(painted[first : first + len(places)], places, strict=False)))


def piece_labels(report: Report) -> Iterator[Label]:
    seen = dict.fromkeys(report.placed, 0)
    for group, _ in report.groups:
        plan = cut_plan(report.problem, group.packed)
        freed_by = {piece: n for n, cut in enumerate(plan.cuts if plan else (), 1) for piece in cut.frees}
        order = sorted(range(len(group.packed.placements)), key=lambda piece: freed_by.get(piece, 0))
        rows = group.packed.objects
        goods = [(at, rows[at], index) for at in order for index in report.shipment.goods_of(rows[at])]
        for number in group.numbers:
            for piece, row, index in goods:
                seen[index] += 1
                when = f"cut {freed_by[piece]}" if piece in freed_by else f"piece {piece + 1}"
                when = when if row == index else object_name(report.problem, row).lower()  # its pallet
                place = joined(
                    f"{report.noun.title()} {number}, {when}", f"{seen[index]} of {report.placed[index]}"
                )
                yield _piece_label(report, group.packed.placements[piece], group.packed.type, place)


def _piece_label(report: Report, placement: Placement, stock: int, place: str) -> Label:
    problem, index = report.problem, placement.object
    kind, cut = problem.objects[index], problem.cut_size(index)
    material = kind.material or problem.containers[stock].material
    details = [
        joined(cut != kind.size and f"Cut {sides_text(cut, problem.unit)}", kind.code),
        edges_text(problem, index),
        joined(
            material, *handling(problem, kind), kind.grain_match and f"match {kind.grain_match}", kind.comment
        ),
        place,
        problem.name,
    ]
    size = size_text(kind.size, problem.unit) + " finished" * (cut != kind.size)
    label = Label(report.swatch(index), object_name(problem, index), size, details)
    if any(kind.edges):
        return label._replace(picture=partial(_draw_part, problem, placement), picture_width=44)
    return label._replace(picture=grain_arrow, picture_width=22) if has_grain(problem, index) else label


def grain_arrow(painter: QPainter, rect: QRectF) -> None:
    painter.setPen(STYLE.pen(INK, 1.2))
    draw_grain(painter, QPointF(rect.center().x(), rect.top() + 9), 20)


def _draw_part(problem: Problem, placement: Placement, painter: QPainter, rect: QRectF) -> None:
    """The part as it lies in the drawing, with its bands. The size of its level side tells which way."""
    length, width = map(float, placement.size)
    scale = min(rect.width() / length, rect.height() / width)
    part = QRectF(0, 0, max(length * scale, 0.6 * rect.width()), max(width * scale, 17))
    part.moveCenter(rect.center())
    painter.setPen(STYLE.pen(MUTED, 0.5))
    painter.setBrush(QColor(STYLE.paper))
    painter.drawRect(part)
    draw_bands(painter, problem, part, edges_as_placed(problem, placement), STYLE)
    level = length_text(placement.size[0], problem.unit)
    size, grain = min(6, (part.width() - 7) / text_width(level, 1)), has_grain(problem, placement.object)
    draw_text(painter, part.translated(0, -2 * grain), level, size, INK, align=CENTRE)
    if grain:
        painter.setPen(STYLE.pen(INK, 0.7))
        draw_grain(painter, part.center() + QPointF(0, 3), 10)


def _draw(label: Label, painter: QPainter, rect: QRectF) -> None:
    painter.setPen(STYLE.pen(RULE, 0.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(rect, 6, 6)
    roomy = rect.height() > 90
    inner = rect.adjusted(9, 8 if roomy else 4, -9, -7 if roomy else -3)
    head, pitch = (18, 10) if roomy else (15, 8.4)
    draw_swatch(painter, QRectF(inner.left(), inner.top(), 30, head), label.swatch)

    name = QRectF(inner.left() + 36, inner.top(), inner.width() - 36, head)
    first, *rest = wrap(label.name, 10, name.width(), bold=True)
    if rest:
        first, *rest = wrap(label.name, 0.44 * head, name.width(), bold=True)
        for line, shift in ((first, -head / 4), (" ".join(rest), head / 4)):
            draw_text(painter, name.translated(0, shift if rest else 0), line, 0.44 * head, INK, bold=True)
    else:
        draw_text(painter, name, first, 10, INK, bold=True)

    body = inner.adjusted(0, head + 1, 0, 0)
    details = [line for line in label.details if line][: 5 if roomy else 4]
    sides = QRectF(body.left(), body.top(), body.width(), body.height() - pitch * len(details))
    picture = QRectF(
        body.right() - label.picture_width, body.top() + 1, label.picture_width, 33 if roomy else 28
    )
    if label.picture:
        label.picture(painter, picture)
    lines = [(sides, label.size, min(14, 0.8 * sides.height()))]
    lines += [
        (QRectF(body.left(), sides.bottom() + pitch * row, body.width(), pitch), line, 0.75 * pitch + 0.3)
        for row, line in enumerate(details)
    ]
    for row, (box, text, size) in enumerate(lines):
        if label.picture and box.top() + 2 < picture.bottom():
            box = box.adjusted(0, 0, -label.picture_width - 3, 0)
        fitted = max(5.5, min(size, box.width() / text_width(text, 1, not row)))
        draw_text(painter, box, text, fitted, INK, bold=not row)
