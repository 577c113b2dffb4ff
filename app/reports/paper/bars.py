"""One bar of a cutting plan, to scale, with its cuts."""

from collections.abc import Iterator
from itertools import groupby

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from packing import PackedContainer
from packing.cuts import CutPlan, Panel
from packing.plans.summary import Group, Summary

from ...drawing.flat import FlatDrawing
from ...drawing.sawing import fence_of
from ...drawing.words import object_name, one_line, sides_text
from .flow import Flowable
from .flowables import STYLE, Cell, Column, number_column, table
from .parts import Report
from .sheets import stock_heading
from .wording import distance, joined, ranges, titled

BAR_HEIGHT = 30.0


def bar_flowables(report: Report, group: Group, summary: Summary, plan: CutPlan | None) -> Iterator[Flowable]:
    problem, packed = report.problem, group.packed
    longest = max(each.size[0] for _, each in report.groups)

    def paint(painter: QPainter, rect: QRectF) -> None:
        rect = QRectF(
            rect.left(), rect.top(), rect.width() * float(summary.size[0]) / float(longest), BAR_HEIGHT
        )
        FlatDrawing(problem, packed, rect, STYLE, plan=plan).paint(painter)

    columns = [
        Column("Cuts"), Column(""), Column("Part", stretches=True), number_column("Pieces"),
        number_column(titled("Cut to", problem.unit)), number_column(titled("Finished", problem.unit)),
    ]  # fmt: skip
    title, *facts = stock_heading(report, group, summary, plan, 11)
    flowables = [
        title._replace(section="Bars"),
        *facts,
        Flowable(BAR_HEIGHT + 3, paint, space_before=3),
        *table(columns, list(_rows(report, packed, plan)) if plan else [], report.width),
    ]
    yield from (each._replace(keep_with_next=each is not flowables[-1]) for each in flowables)


def _rows(report: Report, packed: PackedContainer, plan: CutPlan) -> Iterator[list[Cell]]:
    """From left to right. A run of equal parts is one row: the stop is set once."""
    problem = report.problem

    def row_of(piece: Panel, name: str = "") -> tuple[int | None, str, str]:
        length = sides_text(piece.box.size, problem.unit)
        if not piece.is_part:
            return (
                None,
                "Offcut" if piece.is_offcut else "Piece with a defect" if piece.children else "Waste",
                length,
            )
        index = packed.placements[piece.parts[0]].object
        return index, joined(object_name(problem, index), one_line(problem.objects[index].code), name), length

    lines: list[tuple[int, tuple[int | None, str, str]]] = [] if plan.cuts else [(0, row_of(plan.tree))]
    for number, cut in enumerate(plan.cuts, 1):
        piece, *rest = cut.gives
        if not cut.stage:
            margin = distance(problem, plan.stock.trims[0][0])
            lines.append((number, (None, f"Trim {margin} off the left end, kerf included", "")))
        else:
            lines.append((number, (*row_of(piece)[:2], fence_of(problem, cut))))
        if rest and rest[0].is_part:
            lines.append((0, row_of(rest[0], "what is left: check its length")))
        elif rest and rest[0].is_offcut:
            kept = plan.stock.without_margins(rest[0].box)
            lines.append((0, (None, "Offcut, what is left", sides_text(kept.size, problem.unit))))
    for (index, name, length), run in groupby(lines, lambda line: line[1]):
        numbers = [number for number, _ in run]
        cuts = ranges([number for number in numbers if number])
        if index is None:
            yield [cuts, "", name, "", length, ""]
        else:
            finished = sides_text(problem.objects[index].size, problem.unit) if problem.oversize else ""
            yield [cuts, report.swatch(index), name, str(len(numbers)), length, finished]
