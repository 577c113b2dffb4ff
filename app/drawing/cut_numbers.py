"""A place for the number of each cut, where it covers no other and, if it can, no label."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, product
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from packing.cuts import Cut

from .style import Style
from .text import CENTRE, draw_text, text_width

SIZES = (0.72, 0.58)  # of the text size; the smaller serves a crowded sheet
SHARES = (0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6)  # along the cut
# A number with no room on its cut stands this many badges aside, and points at it.
ASIDE = sorted(set(product(range(-3, 4), repeat=2)) - {(0, 0)}, key=lambda at: (at[0] ** 2 + at[1] ** 2, at))
NEAR = 24  # of those places are better than one on the cut that covers a label
CROWDED = 0.3  # of the drawing under numbers; beyond it, the middle of a run of equal cuts goes without


class Badge(NamedTuple):
    number: int
    rect: QRectF
    size: float
    points_at: QPointF | None = None

    def paint_leader(self, painter: QPainter, style: Style) -> None:
        if self.points_at is not None:
            painter.setPen(style.pen(style.accent, 0.7))
            painter.setBrush(QColor(style.accent))
            painter.drawLine(self.rect.center(), self.points_at)
            painter.drawEllipse(self.points_at, self.size / 7, self.size / 7)

    def paint(self, painter: QPainter, style: Style) -> None:
        painter.setPen(style.pen(style.accent, 0.8))
        painter.setBrush(QColor(style.paper))
        painter.drawRoundedRect(self.rect, self.rect.height() / 2, self.rect.height() / 2)
        draw_text(painter, self.rect, str(self.number), self.size, style.accent, align=CENTRE, bold=True)


class _Taken:
    """Rectangles in a grid of cells, so that a test looks only at those nearby."""

    def __init__(self, cell: float, rects: Iterable[QRectF] = ()) -> None:
        self._cell = cell
        self._cells: dict[tuple[int, int], list[QRectF]] = defaultdict(list)
        for rect in rects:
            self.add(rect)

    def _under(self, rect: QRectF) -> Iterator[tuple[int, int]]:
        left, top, right, bottom = (
            int(at // self._cell) for at in (rect.left(), rect.top(), rect.right(), rect.bottom())
        )
        return product(range(left, right + 1), range(top, bottom + 1))

    def add(self, rect: QRectF) -> None:
        for cell in self._under(rect):
            self._cells[cell].append(rect)

    def meets(self, rect: QRectF) -> bool:
        return any(
            rect.intersects(other) for cell in self._under(rect) for other in self._cells.get(cell, ())
        )


def place_numbers(
    cuts: Sequence[Cut], lines: Sequence[QLineF], labels: Sequence[QRectF], room: QRectF, text_size: float
) -> list[Badge]:
    """The numbers of the cuts that show in `room`. Only on a crowded drawing do some find no place."""
    shown = [at for at, line in enumerate(lines) if room.intersects(_around(line, text_size / 10))]
    most = [int(CROWDED * room.width() * room.height() / (2 * size * text_size) ** 2) for size in SIZES]
    if len(shown) > most[-1]:
        runs = [list(run) for _, run in groupby(shown, lambda at: (cuts[at].panel, cuts[at].measure))]
        ends = {at for run in runs for at in (run[0], run[-1])}
        shown = sorted(ends, key=lambda at: cuts[at].stage)[: most[-1]]
    size = text_size * SIZES[len(shown) > most[0] / 2]
    words, numbers = _Taken(4 * size, labels), _Taken(4 * size)
    # A number where two cuts meet could stand for either.
    across = [
        _Taken(4 * size, (_around(lines[at], size / 20) for at in shown if cuts[at].axis != axis))
        for axis in (0, 1)
    ]
    badges = []
    for at in sorted(shown, key=lambda at: lines[at].length()):  # short cuts have the least choice
        places = list(_on_the_cut(at + 1, lines[at], size, room))
        free = [badge for badge in places if not numbers.meets(badge.rect)]
        clear = [badge for badge in free if not words.meets(badge.rect)]
        best = (badge for badge in clear if not across[cuts[at].axis].meets(badge.rect))
        aside = (badge for badge in _beside(places[0], room) if not numbers.meets(badge.rect))
        near = (
            b
            for b in islice(_beside(places[0], room), NEAR)
            if not (numbers.meets(b.rect) or words.meets(b.rect))
        )
        if badge := next(chain(best, clear, near, free, aside), None):
            numbers.add(badge.rect)
            badges.append(badge)
    return badges


def _around(line: QLineF, margin: float) -> QRectF:
    return QRectF(line.p1(), line.p2()).normalized().adjusted(-margin, -margin, margin, margin)


def _on_the_cut(number: int, line: QLineF, size: float, room: QRectF) -> Iterator[Badge]:
    seen = _around(line, size / 100) & room
    part = QLineF(seen.bottomLeft(), seen.topRight())
    width, height = max(1.4 * size, text_width(str(number), size, True) + size / 2), 1.4 * size
    end = min(0.5, 0.9 * width / (part.length() or 1))  # labels keep clear of the ends of thin parts
    for share in (*SHARES, end, 1 - end):
        centre = part.pointAt(share)
        yield Badge(number, QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height), size)


def _beside(badge: Badge, room: QRectF) -> Iterator[Badge]:
    rect = badge.rect
    for right, down in ASIDE:
        moved = rect.translated(1.1 * right * rect.width(), 1.1 * down * rect.height())
        if room.contains(moved.center()):
            yield badge._replace(rect=moved, points_at=rect.center())
