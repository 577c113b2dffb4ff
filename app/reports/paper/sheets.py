"""One sheet of a cutting plan. Every page of its cut list carries its drawing."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from packing import PackedContainer, Problem
from packing.cuts import CutPlan
from packing.plans.materials import bands_used
from packing.plans.summary import Group, Summary, counted, percent

from ...drawing.edges import band_pen, draw_grain
from ...drawing.flat import FlatDrawing
from ...drawing.sawing import Run, Task, offcuts_text, running_length, tasks_of, trim_text
from ...drawing.text import CENTRE, RIGHT, draw_text, text_width
from ...drawing.words import has_grain, length_text, mark, object_name, one_line, sides_text, size_text
from . import parts
from .flow import Flowable
from .flowables import (
    INK,
    MUTED,
    PANEL,
    STYLE,
    Cell,
    Column,
    heading,
    number_column,
    paragraph,
    rule,
    table,
    table_in_halves,
)
from .parts import Report
from .wording import amount, distance, joined, ranges, titled

GUTTER = 17.0  # on each side of a drawing, for its sizes and the names of its strips
TALLEST = 0.6  # of the page, for a drawing
LEAST_SHRINK = 0.72  # of a drawing, to get everything on one page
STACKED, STACK_STEP = 3, 2.5  # outlines behind a sheet that is repeated, and their distance
LISTED_OFFCUTS = 12
COLUMNS, COLUMN_GAP, LINE, TEXT = 3, 10.0, 11.5, 8.0  # of the cut list
LEAST_ROWS = 7  # in a column, so that a short list is not scattered

Line = Task | Run


def stock_heading(
    report: Report, group: Group, summary: Summary, plan: CutPlan | None, size: float
) -> list[Flowable]:
    problem, copies = report.problem, len(group.numbers)
    stock, title = problem.containers[group.packed.type], report.group_title(group)
    together = f"{'Stack' if problem.dimension == 2 else 'Bundle'} of {copies}" if plan else f"{copies} alike"
    facts = joined(
        size_text(summary.size, problem.unit),
        stock.material,
        counted(summary.pieces, "part") + " each" * (copies > 1),
        f"yield {percent(summary.fill)}",
        problem.gap and f"{'kerf' if plan else 'gap'} {distance(problem, problem.gap)}",
        trim_text(problem, stock),
        plan and problem.dimension == 2 and plan.stages and counted(plan.stages, "stage"),
        plan and plan.length and f"{running_length(problem, plan.length)} of cuts",
        stock.obstacles and f"{counted(len(stock.obstacles), 'defect')}, crossed out",
        summary.weight and amount(summary.weight, problem.weight_unit),
        stock.comment,
    )
    badge = together if copies > 1 else ""
    return [heading(title, size, badge=badge)._replace(section=title), *paragraph(facts, report.width)]


def sheet_flowables(
    report: Report, group: Group, summary: Summary, plan: CutPlan | None
) -> Iterator[Flowable]:
    problem, packed = report.problem, group.packed
    title, *facts = stock_heading(report, group, summary, plan, 15)
    above = [title._replace(new_page=True), *facts]
    notes = [*_key(report, packed), *(_notes(report, packed, plan) if plan else ())]
    below = list(_part_list(report, packed) if plan else parts.position_list(report, packed))
    lines: list[Line] = []
    for task in tasks_of(problem, packed, plan) if plan else ():
        lines += [task, *task.runs]

    length, width = (float(side) or 1.0 for side in summary.size)
    full = min((report.width - 2 * GUTTER) * width / length, TALLEST * report.height)
    free = report.height - 2 * GUTTER - 8 - _height(above + notes)
    listed = LINE * _fewest_rows(lines)
    heights = (free - listed - _height(below), free - listed)
    height = next((min(full, each) for each in heights if each >= LEAST_SHRINK * full), full)
    drawing = Flowable(height + 2 * GUTTER, partial(_draw, problem, group, summary, plan), space_before=2)
    yield from (*above, drawing, *notes)

    columns = _in_columns(lines, max(4, min(_fewest_rows(lines), int((free - height + 0.01) / LINE))))
    for first in range(0, len(columns), COLUMNS):
        if first:
            yield heading(f"{report.group_title(group)}, continued", 15)._replace(new_page=True)
            yield from (drawing, *_key(report, packed))
        page = columns[first : first + COLUMNS]
        yield Flowable(LINE * max(map(len, page)), partial(_draw_columns, page), space_before=5)
    yield from below


def _height(flowables: Sequence[Flowable]) -> float:
    return sum(each.space_before + each.height for each in flowables)


def _draw(
    problem: Problem, group: Group, summary: Summary, plan: CutPlan | None, painter: QPainter, rect: QRectF
) -> None:
    drawing = FlatDrawing(
        problem, group.packed, rect.adjusted(GUTTER, GUTTER, -GUTTER, -GUTTER), STYLE, plan=plan
    )
    sheet, behind = drawing.bounds, min(STACKED, len(group.numbers)) - 1
    painter.setPen(STYLE.pen(INK, 0.8))
    painter.setBrush(QColor(STYLE.grey(0.1)))
    for layer in range(behind, 0, -1):
        painter.drawRect(sheet.translated(layer * STACK_STEP, -layer * STACK_STEP))
    drawing.paint(painter)

    length, width = (length_text(side, problem.unit) for side in summary.size)
    above = QRectF(sheet.left(), sheet.top() - GUTTER, sheet.width(), 11)
    draw_text(painter, above.adjusted(-40, 0, 40, 0), length, 8.5, INK, align=CENTRE, bold=True)
    if sheet.width() > 160 and any(has_grain(problem, index) for index in parts.contents(group.packed)):
        draw_text(painter, above.adjusted(0, 0, -30, 0), "Grain", 8, INK, align=RIGHT)
        painter.setPen(STYLE.pen(INK))
        draw_grain(painter, QPointF(above.right() - 13, above.center().y()), 24)
    painter.save()
    painter.translate(sheet.right() + GUTTER - 11, sheet.center().y())
    painter.rotate(-90)
    draw_text(painter, QRectF(-60, 0, 120, 11), width, 8.5, INK, align=CENTRE, bold=True)
    painter.restore()


def _key(report: Report, packed: PackedContainer) -> Iterator[Flowable]:
    """Which line stands for which band."""
    problem = report.problem
    bands = [use.name for use in bands_used(problem, parts.contents(packed))]

    def paint(shown: Sequence[str], painter: QPainter, rect: QRectF) -> None:
        for place, band in enumerate(shown):
            left, middle = rect.left() + place * rect.width() / COLUMNS, rect.center().y()
            painter.setPen(band_pen(problem, band, STYLE))
            painter.drawLine(QLineF(left, middle, left + 24, middle))
            room = QRectF(left + 29, rect.top(), rect.width() / COLUMNS - 33, rect.height())
            draw_text(painter, room, f"Band: {one_line(band)}", 8.5, INK)

    for first in range(0, len(bands), COLUMNS):
        yield Flowable(12, partial(paint, bands[first : first + COLUMNS]))


def _notes(report: Report, packed: PackedContainer, plan: CutPlan) -> Iterator[Flowable]:
    problem = report.problem
    if listed := offcuts_text(problem, plan):
        more = "; and smaller ones" if len(listed) > LISTED_OFFCUTS else ""
        yield from paragraph(
            f"Offcuts (hatched): {'; '.join(listed[:LISTED_OFFCUTS])}{more}.", report.width, INK
        )
    if marks := sorted({mark(problem, packed.placements[part].object) for part in plan.remainders}):
        tight = (
            f'No room to spare: check the size of each {", ".join(marks)} that is the "rest" of its piece.'
        )
        yield from paragraph(tight, report.width, INK)
    if plan.cuts:
        fence = f"Set the fence to the size in bold{f' ({problem.unit})' if problem.unit else ''}"
        advice = f"Rips run left to right. {fence}, from the lower or left edge of the piece."
        yield from paragraph(advice, report.width)


def _fewest_rows(lines: Sequence[Line]) -> int:
    """The height of the cut list, if it stands on one page."""
    rows = max(min(len(lines) + 1, LEAST_ROWS), ceil(len(lines) / COLUMNS))
    while len(_in_columns(lines, rows)) > COLUMNS:
        rows += 1
    return rows if lines else 0


def _in_columns(lines: Sequence[Line], rows: int) -> list[list[Line]]:
    """A strip's heading is repeated where its cuts run on. It and a "rest" stay with their cut."""
    columns: list[list[Line]] = []
    for at, line in enumerate(lines):
        if isinstance(line, Task):
            task = line
        needed = 1 + (line is task)
        needed += any(
            isinstance(after, Run) and not after.numbers for after in lines[at + needed : at + needed + 1]
        )
        if not columns or len(columns[-1]) + needed > rows:
            columns.append([] if line is task else [task._replace(title=f"{task.title}, continued", size="")])
        columns[-1].append(line)
    return columns


def _draw_columns(columns: Sequence[Sequence[Line]], painter: QPainter, rect: QRectF) -> None:
    runs = [line for column in columns for line in column if isinstance(line, Run)]
    numbers = 3 + max(text_width(ranges(run.numbers), TEXT, True) for run in runs)
    way = 6 + text_width("Cross", TEXT)
    fence = 1 + max(text_width(run.fence, TEXT, True) for run in runs)
    pitch = (rect.width() + COLUMN_GAP) / COLUMNS
    for place, column in enumerate(columns):
        for row, line in enumerate(column):
            box = QRectF(rect.left() + place * pitch, rect.top() + row * LINE, pitch - COLUMN_GAP, LINE)
            inner = box.adjusted(3, 0, -2, 0)
            if isinstance(line, Task):
                painter.fillRect(box, QColor(PANEL))
                draw_text(painter, inner, line.title, TEXT, INK, bold=True)
                draw_text(painter, inner, line.size, TEXT - 1, MUTED, align=RIGHT)
                continue
            draw_text(painter, inner, ranges(line.numbers), TEXT, STYLE.accent, bold=True)
            draw_text(painter, inner.adjusted(numbers + 2, 0, 0, 0), line.way, TEXT, INK)
            at = QRectF(inner.left() + numbers + way, inner.top(), fence, LINE)
            draw_text(painter, at, line.fence, TEXT, INK, align=RIGHT, bold=line.fence[0].isdigit())
            gives = line.total
            rest = inner.adjusted(numbers + way + fence + 6, 0, 0, 0)
            fitted = min(TEXT, rest.width() / text_width(gives, 1))
            draw_text(painter, rest, gives, max(fitted, 5), INK)
            rule(painter, box, box.bottom(), weight=0.4)


def _part_list(report: Report, packed: PackedContainer) -> Iterator[Flowable]:
    """The summary has the details."""
    problem, counts = report.problem, parts.contents(packed)
    differs = any(problem.cut_size(index) != problem.objects[index].size for index in counts)
    columns = [
        Column(""), Column("Part", stretches=True), number_column("Pcs"),
        number_column("Cut size" if differs else titled("Size", problem.unit)), number_column("Finished"),
    ]  # fmt: skip
    rows: list[list[Cell]] = [
        [
            report.swatch(index), object_name(problem, index), f"{count:,}",
            sides_text(problem.cut_size(index), problem.unit),
            sides_text(problem.objects[index].size, problem.unit) if differs else "",
        ]
        for index, count in sorted(counts.items())
    ]  # fmt: skip
    if rows:
        sizes = max(text_width(f"{row[-2]}{row[-1]}", TEXT) for row in rows)
        header, *rest = (table if sizes > report.width / 4.5 else table_in_halves)(
            columns, rows, report.width
        )
        yield from (header._replace(space_before=9), *rest)
