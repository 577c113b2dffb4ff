"""What must be checked before a load goes out: its warnings, the gaps to block, and its axle loads."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from packing.plans.loads.axles import Leg, axle_names
from packing.plans.loads.findings import Finding

from ...drawing.distribution import draw_distribution
from ...drawing.loads import gap_place, gap_size, gap_way, leg_name
from ...drawing.text import CENTRE, draw_text
from ...drawing.vehicle import Vehicle, vehicle_of
from ...drawing.words import mark, one_line, rounded, with_unit
from .flow import Flowable
from .flowables import INK, MUTED, STYLE, Column, heading, number_column, paragraph, table
from .load_pictures import SIDE, DrawnLoad, draw_centre_mark
from .parts import Report
from .wording import marks_text, ranges, titled

AXLE_PICTURES = 128.0


def finding_flowables(report: Report, load: DrawnLoad, *, warnings: bool) -> Iterator[Flowable]:
    """The warnings, or else the notes."""
    rows = [
        (each.title, f"{len(each.spots):,}" if each.spots else "", _which(report, load, each), each.advice)
        for each in load.findings
        if each.is_warning == warnings
    ]
    if rows:
        yield heading("Warnings", color=STYLE.accent) if warnings else heading("Notes")
        columns = [Column("What"), number_column("Pieces"), Column("Which"), Column("Why", stretches=True)]
        yield from table(columns, rows, report.width)


def _which(report: Report, load: DrawnLoad, finding: Finding) -> str:
    rows = [load.packed.placements[spot.piece].object for spot in finding.spots]
    if finding.on_pallets:
        numbers = sorted({row - report.shipment.first_pallet + 1 for row in rows})
        return f"Pallet{'s' * (len(numbers) > 1)} {ranges(numbers)}"
    return marks_text(mark(report.problem, row) for row in rows)


def gap_flowables(report: Report, load: DrawnLoad) -> Iterator[Flowable]:
    problem = report.problem
    rows = [
        (str(number), gap_place(problem, gap), gap_way(gap), gap_size(problem, gap))
        for number, gap in enumerate(load.gaps, 1)
    ]
    if rows:
        yield heading("Gaps to block")
        advice = "Fill them, or lash the cargo beside them. They are numbered in the view from above."
        yield from (line._replace(keep_with_next=True) for line in paragraph(advice, report.width, size=7.5))
        where = Column("Where, from the front wall", stretches=True)
        yield from table([Column("No."), where, Column("Runs"), number_column("Size")], rows, report.width)


def axle_flowables(report: Report, load: DrawnLoad) -> Iterator[Flowable]:
    problem, kind = report.problem, report.problem.containers[load.packed.type]
    if (vehicle := vehicle_of(problem, load.packed)) is None:
        return

    def pictures(painter: QPainter, rect: QRectF) -> None:
        half = rect.width() / 2 + 6
        _vehicle(painter, rect.adjusted(0, 0, -half, 0), load, vehicle)
        draw_distribution(painter, rect.adjusted(half, 0, 0, -4), problem, load.packed, load.legs, STYLE)

    yield heading("Axle loads")
    yield Flowable(AXLE_PICTURES, pictures, keep_with_next=True)
    columns = [
        Column("When", stretches=True),
        number_column(titled("Cargo", problem.weight_unit)),
        *(number_column(titled(one_line(name), problem.weight_unit)) for name in axle_names(kind)),
    ]
    limits = [
        "Limit",
        rounded(kind.max_weight) if kind.max_weight else "",
        *(rounded(a.max) for a in kind.axles),
    ]
    rows = [[leg_name(leg), *map(rounded, (leg.weight, *leg.loads))] for leg in _telling(load.legs)]
    yield from table(columns, [limits, *rows], report.width)


def _telling(legs: Sequence[Leg]) -> Sequence[Leg]:
    """All of a short round. Of a long one, those with an axle at its heaviest."""
    if len(legs) <= 8:
        return legs
    heaviest = {max(legs, key=lambda leg: leg.loads[axle]) for axle in range(len(legs[0].loads))}
    return sorted({legs[0], *heaviest})


def _vehicle(painter: QPainter, rect: QRectF, load: DrawnLoad, vehicle: Vehicle) -> None:
    """From the side, with the full load of each axle group under it."""
    (front, _, ground), (back, _, _) = vehicle.bounds
    length, _, height = load.size
    scale = min(rect.width() / (max(back, length) - front), (rect.height() - 30) / (height - ground))
    left = rect.center().x() - scale * (max(back, length) + front) / 2
    floor = rect.center().y() - 12 + scale * (height + ground) / 2

    def point(along: float, up: float) -> QPointF:
        return QPointF(left + scale * along, floor - scale * up)

    painter.setPen(STYLE.pen(MUTED, 0.8))
    for box, shade in (*((frame, 0.4) for frame in vehicle.frames), (vehicle.cab, 0.08)):
        if box is not None:
            painter.setBrush(QColor(STYLE.grey(shade)))
            painter.drawRect(QRectF(point(box[0, 0], box[1, 2]), point(box[1, 0], box[0, 2])))
    for wheel in vehicle.wheels:
        for share, shade in ((1, 0.85), (0.5, 0.3)):
            painter.setBrush(QColor(STYLE.grey(shade)))
            painter.drawEllipse(point(wheel, vehicle.hub), *[share * scale * vehicle.radius] * 2)
    drawing = load.paint(painter, QRectF(point(0, height), point(length, 0)), SIDE)
    draw_centre_mark(painter, drawing, load.summary.centre)
    names = axle_names(load.problem.containers[load.packed.type])
    for at, name, weight in zip(vehicle.axles, names, load.legs[0].loads, strict=True):
        line = QRectF(point(at, ground) + QPointF(-28, 2), point(at, ground) + QPointF(28, 12))
        draw_text(painter, line, name, 7.5, MUTED, align=CENTRE)
        weighs = with_unit(rounded(weight), load.problem.weight_unit)
        draw_text(painter, line.translated(0, 10), weighs, 8, INK, align=CENTRE, bold=True)
