"""The driver's unloading sheets: for each stop, what comes out, where it stands, and the axle loads after."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from packing import PackedContainer
from packing.plans.contacts import Indices
from packing.plans.loads.axles import axle_names

from ...drawing.loads import contents_lines
from ...drawing.solid import Viewpoint
from ...drawing.text import draw_text
from ...drawing.words import object_name, one_line, rounded, with_unit
from .flow import Flowable
from .flowables import MUTED, Cell, Column, heading, number_column, paragraph, table
from .load_pictures import ABOVE, CAPTION, DOOR_ROOM, DrawnLoad, draw_door_side
from .parts import Report
from .wording import about, amount, joined, titled, total_weight

FROM_DOOR = Viewpoint(0, 0)
PICTURE = 92.0
MOST_CONTENTS = 8


def stop_flowables(report: Report, load: DrawnLoad, title: str) -> Iterator[Flowable]:
    problem, packed, stops = report.problem, load.packed, load.cargo.stops
    names = axle_names(problem.containers[packed.type])
    after = {leg.after_stop: leg for leg in load.legs}
    for count, stop in enumerate(np.unique(stops[stops > 0]).tolist()):
        if not count:
            yield heading(f"Unloading {title[:1].lower()}{title[1:]}", 15)._replace(
                new_page=True, section=f"Unloading · {title}"
            )
        leaving, staying = np.flatnonzero(stops == stop), np.flatnonzero((stops > stop) | (stops == 0))
        goods = PackedContainer(packed.type, tuple(packed.placements[piece] for piece in leaving))
        weight = total_weight(problem, goods.objects)
        badge = joined(report.shipment.contents(goods), weight and amount(weight, problem.weight_unit))
        yield heading(f"Stop {stop}", 13, badge=badge)
        yield Flowable(PICTURE, partial(_pictures, load, leaving, staying), keep_with_next=True)
        *rows, last = _goods(report, load, leaving)
        yield from rows
        yield last._replace(keep_with_next=stop in after)
        if stop in after:
            loads = zip(names, after[stop].loads, strict=True)
            axles = joined(*(with_unit(f"{name} {rounded(on)}", problem.weight_unit) for name, on in loads))
            yield from paragraph(
                f"Secure what stays aboard. Axle loads from here: {axles}", report.width, size=7.5
            )


def _pictures(load: DrawnLoad, leaving: Indices, staying: Indices, painter: QPainter, rect: QRectF) -> None:
    length, across, height = load.size
    tall, top = rect.height() - CAPTION - 5, rect.top() + CAPTION
    end = min(tall * across / height, 0.3 * rect.width())
    scale = min((rect.width() - end - 2 * DOOR_ROOM) / length, tall / across)
    above = QRectF(rect.left(), top, scale * length, scale * across)
    behind = QRectF(above.right() + 2 * DOOR_ROOM, top, end, end * height / across)
    for caption, place, viewpoint in (("From above", above, ABOVE), ("From the door", behind, FROM_DOOR)):
        draw_text(painter, QRectF(place.left(), rect.top(), 120, CAPTION), caption, 7.5, MUTED)
        load.paint_among(painter, place, viewpoint, leaving, staying)
    draw_door_side(painter, above, "Door")


def _goods(report: Report, load: DrawnLoad, leaving: Indices) -> Iterator[Flowable]:
    """In the order in which they come out."""
    problem, cargo = report.problem, load.cargo
    columns = [
        Column(""), Column("Code"), Column("Name", stretches=True), number_column("Pieces"),
        number_column(titled("Each", problem.weight_unit or "weight")),
        number_column(titled("From the door", problem.unit)), Column("Side"), Column("Done"),
    ]  # fmt: skip
    rows: list[list[Cell]] = []
    for row in dict.fromkeys(cargo.rows[leaving[::-1]].tolist()):
        kind, pieces = problem.objects[row], leaving[cargo.rows[leaving] == row]
        name, pallet = object_name(problem, row), report.shipment.pallet(row)
        if pallet is not None:
            name += ": " + ", ".join(contents_lines(problem, pallet, MOST_CONTENTS))
        thirds = (1.5 * (cargo.low + cargo.high)[pieces, 1] / cargo.size[1]).astype(int)
        sides = ", ".join(("left", "middle", "right")[third] for third in np.unique(thirds))
        nearest = about(cargo.size[0] - cargo.high[pieces, 0].max(), load.summary.size[0])
        each = amount(kind.weight) if kind.weight else ""
        rows.append(
            [report.swatch(row), one_line(kind.code), name, f"{len(pieces):,}", each, nearest, sides, "[   ]"]
        )
    return table(columns, rows, report.width)
