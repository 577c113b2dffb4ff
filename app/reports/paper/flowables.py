"""What pages are made of: headings, key figures, paragraphs and tables."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ...drawing.colors import ink_on
from ...drawing.style import Style
from ...drawing.text import CENTRE, LEFT, RIGHT, draw_text, text_width, wrap
from .flow import Flowable

STYLE = Style(text_size=9, tint=0.6)
INK, MUTED, RULE, PANEL, BRAND = STYLE.ink, "#555D66", "#C4CAD1", "#F0F3F6", "#17406B"
TEXT = 8.5
LINE = 11.0
PADDING = 5.0
LEAST_WORDS = 36.0  # the width that each column of words needs, on average
MOST_LINES = 4  # of one cell
SHORT_TABLE = 10  # rows, which are not split between pages


class Figure(NamedTuple):
    title: str
    value: str
    detail: str = ""


class Swatch(NamedTuple):
    """A cell that shows an object type's mark on its colour."""

    mark: str
    color: str


class Column(NamedTuple):
    title: str
    align: float = LEFT
    stretches: bool = False  # takes up the spare width, and wraps first when there is none


Cell = str | Swatch


def rule(painter: QPainter, rect: QRectF, y: float, color: str = RULE, weight: float = 0.6) -> None:
    painter.setPen(STYLE.pen(color, weight))
    painter.drawLine(QLineF(rect.left(), y, rect.right(), y))


def rounded(painter: QPainter, rect: QRectF, color: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(color))
    painter.drawRoundedRect(rect, 3, 3)


def heading(text: str, size: float = 11, color: str = BRAND, badge: str = "") -> Flowable:
    """`badge` stands out at the right, for what must not be missed."""

    def paint(painter: QPainter, rect: QRectF) -> None:
        if badge:
            width = text_width(badge, 10, bold=True) + 14
            box = QRectF(rect.right() - width, rect.center().y() - 9, width, 18)
            rounded(painter, box, BRAND)
            draw_text(painter, box, badge, 10, STYLE.paper, align=CENTRE, bold=True)
            rect = rect.adjusted(0, 0, -width - 8, 0)
        fitted = max(0.7 * size, min(size, rect.width() / (text_width(text, 1, bold=True) or 1)))
        draw_text(painter, rect, text, fitted, color, bold=True)

    return Flowable(size * 1.7, paint, space_before=14, keep_with_next=True)


def paragraph(text: str, width: float, color: str = MUTED, size: float = TEXT) -> Iterator[Flowable]:
    for row, line in enumerate(wrap(text, size, width) if text else ()):
        yield Flowable(size * 1.4, partial(draw_text, text=line, size=size, color=color), 0 if row else 2)


def key_figures(figures: Sequence[Figure]) -> Flowable:
    def paint(painter: QPainter, rect: QRectF) -> None:
        pitch = (rect.width() + 6) / len(figures)
        for place, (title, value, detail) in enumerate(figures):
            tile = QRectF(rect.left() + place * pitch, rect.top(), pitch - 6, rect.height())
            rounded(painter, tile, PANEL)
            for text, top, size, color in (
                (title, 5, 7.5, MUTED),
                (value, 19, 14, INK),
                (detail, 33, 7.5, MUTED),
            ):
                line = QRectF(tile.left() + 8, tile.top() + top, tile.width() - 14, 12)
                fitted = min(size, line.width() / (text_width(text, 1, color == INK) or 1))
                draw_text(painter, line, text, max(fitted, 5.5), color, bold=color == INK)

    return Flowable(49, paint, space_before=8)


def table(columns: Sequence[Column], rows: Sequence[Sequence[Cell]], width: float) -> Iterator[Flowable]:
    """Columns that are empty in every row are left out. The header repeats on each page."""
    used = [place for place in range(len(columns)) if any(row[place] for row in rows)]
    columns, rows = [columns[place] for place in used], [[row[place] for place in used] for row in rows]
    if rows:
        widths = _widths(columns, rows, width)
        header = _row(columns, widths, [column.title for column in columns], is_header=True)
        yield header._replace(keep_with_next=True)
        for number, row in enumerate(rows, 1):
            stays = number < len(rows) and (len(rows) <= SHORT_TABLE or number == 1)
            yield _row(columns, widths, row)._replace(header=header, keep_with_next=stays)


def table_in_halves(
    columns: Sequence[Column], rows: Sequence[Sequence[Cell]], width: float
) -> Iterator[Flowable]:
    """A narrow table, read down the left half of the page and then down the right."""
    half = width / 2 - 9
    header, *flowables = table(columns, rows, half)

    def beside(*pair: Flowable) -> Flowable:
        def paint(painter: QPainter, rect: QRectF) -> None:
            for flowable, left in zip(pair, (rect.left(), rect.right() - half), strict=False):
                flowable.paint(painter, QRectF(left, rect.top(), half, rect.height()))

        return Flowable(max(flowable.height for flowable in pair), paint)

    both = beside(*[header] * min(2, len(flowables)))
    most = 2 * 24  # rows in one stretch, which stays on one page
    for first in range(0, len(flowables), most):
        stretch = flowables[first : first + most]
        split = (len(stretch) + 1) // 2
        yield both._replace(keep_with_next=True, space_before=8 if first else 0)
        for row in range(split):
            yield beside(*stretch[row::split])._replace(keep_with_next=row < split - 1, header=both)


def _widths(columns: Sequence[Column], rows: Sequence[Sequence[Cell]], width: float) -> list[float]:
    widths = [
        2 * PADDING
        + 1
        + max(text_width(column.title, TEXT - 1, True), *(_cell_width(row[at]) for row in rows))
        for at, column in enumerate(columns)
    ]
    if sum(widths) > width:  # the widest columns give way, down to one common width
        # A figure that wraps may be misread, as 23 above 7/32 is, so words give way first.
        fixed = [column.align == RIGHT for column in columns]
        if sum(compress(widths, fixed)) + LEAST_WORDS * fixed.count(False) > width:
            fixed = [False] * len(columns)
        yielding = sorted(natural for natural, stays in zip(widths, fixed, strict=True) if not stays)
        left, caps = width - sum(compress(widths, fixed)), []
        for done, natural in enumerate(yielding):
            caps.append(left / (len(yielding) - done))
            left -= natural
        return [
            natural if stays else min(natural, max(caps))
            for natural, stays in zip(widths, fixed, strict=True)
        ]
    spare = width - sum(widths)
    weights = [3 if column.stretches else 1 if column.title else 0 for column in columns]
    return [natural + spare * weight / sum(weights) for natural, weight in zip(widths, weights, strict=True)]


def _cell_width(cell: Cell) -> float:
    return (
        max(16, text_width(cell.mark, 7.5, True) + 6) if isinstance(cell, Swatch) else text_width(cell, TEXT)
    )


def _row(
    columns: Sequence[Column], widths: Sequence[float], cells: Sequence[Cell], is_header: bool = False
) -> Flowable:
    size, color = (TEXT - 1, MUTED) if is_header else (TEXT, INK)
    wrapped = [
        [] if isinstance(cell, Swatch) else wrap(cell, size, width - 2 * PADDING, is_header)
        for cell, width in zip(cells, widths, strict=True)
    ]
    for lines in wrapped:
        if len(lines) > MOST_LINES:
            lines[MOST_LINES - 1 :] = [" ".join(lines[MOST_LINES - 1 :])]

    def paint(painter: QPainter, rect: QRectF) -> None:
        left = rect.left()
        for column, width, cell, lines in zip(columns, widths, cells, wrapped, strict=True):
            box = QRectF(left + PADDING, rect.top() + 1.5, width - 2 * PADDING, LINE)
            if isinstance(cell, Swatch):
                draw_swatch(painter, QRectF(box.left(), box.top() + 0.5, _cell_width(cell), LINE - 1), cell)
            for row, line in enumerate(lines):
                draw_text(
                    painter,
                    box.translated(0, row * LINE),
                    line,
                    size,
                    color,
                    align=column.align,
                    bold=is_header,
                )
            left += width
        rule(painter, rect, rect.bottom(), *((INK, 1.0) if is_header else (RULE, 0.5)))

    return Flowable(max(1, *map(len, wrapped)) * LINE + 3, paint)


def draw_swatch(painter: QPainter, rect: QRectF, swatch: Swatch) -> None:
    painter.setPen(STYLE.pen(INK, 0.5))
    painter.setBrush(QColor(swatch.color))
    painter.drawRect(rect)
    size = min(0.75 * rect.height(), (rect.width() - 2) / text_width(swatch.mark, 1, bold=True))
    draw_text(painter, rect, swatch.mark, size, ink_on(swatch.color), align=CENTRE, bold=True)


def number_column(title: str) -> Column:
    return Column(title, RIGHT)
