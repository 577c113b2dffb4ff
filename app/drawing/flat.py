"""The one drawing of a sheet or bar, for screen, PDF and SVG. The origin is at the bottom left."""

from collections.abc import Collection, Sequence
from functools import cached_property

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QTransform

from packing import PackedContainer, Problem
from packing.cuts import Cut, CutPlan
from packing.model.numbers import Number
from packing.plans.materials import Edges, edges_as_placed
from packing.plans.summary import container_size

from .captions import Caption, fit_caption
from .colors import ink_on, mix, object_color
from .cut_numbers import Badge, place_numbers
from .edges import draw_bands, draw_grain
from .sawing import strip_number
from .style import SCREEN, Style
from .text import CENTRE, draw_text, text_width
from .words import has_grain, mark, marked_name, sides_text

LAYERS = ("stock", "offcuts", "parts", "defects", "bands", "grain", "cuts", "labels", "cut numbers")
DEFECT = "#6D4C41"
BAR_HEIGHT = 4.0  # in text sizes
SHORTER_NAMES = (28, 18, 11)  # letters, tried in turn when the whole name has no room


class FlatDrawing:
    """A 1D or 2D container, as large as fits `rect` and centred in it.

    `transform` takes the problem's coordinates to the painter's; a bar spans 0 to 1 on the second axis.
    `colors` has one entry for each placement; None hides that piece. Cuts and offcuts need a `plan`.
    Pieces outside `visible` are skipped, which keeps a zoomed view quick. A container that is `lying` has
    made a quarter turn to the right. Cut numbers and the names of strips reach a little beyond `rect`.
    """

    def __init__(
        self,
        problem: Problem,
        packed: PackedContainer,
        rect: QRectF,
        style: Style = SCREEN,
        *,
        plan: CutPlan | None = None,
        colors: Sequence[str | None] | None = None,
        visible: QRectF | None = None,
        lying: bool = False,
    ) -> None:
        self.problem, self.packed, self.style, self.plan = problem, packed, style, plan
        if colors is None:
            colors = [object_color(problem, placement.object) for placement in packed.placements]
        tinted = {color: color and mix(color, style.paper, style.tint) for color in set(colors)}
        self.colors = [tinted[color] for color in colors]
        self.size = container_size(problem, packed)
        length, width = (float(side) or 1.0 for side in (*self.size, 1)[:2])
        wide, tall = (width, length) if lying else (length, width)
        if problem.dimension == 1:
            across, up = rect.width() / wide, min(rect.height(), BAR_HEIGHT * style.text_size)
        else:
            across = up = min(rect.width() / wide, rect.height() / tall)
        left, top = rect.center().x() - across * wide / 2, rect.center().y() - up * tall / 2
        self.lying = lying
        self.transform = (
            QTransform(0, up, across, 0, left, top)
            if lying
            else QTransform(across, 0, 0, -up, left, top + up * tall)
        )
        self.bounds = self.transform.mapRect(QRectF(0, 0, length, width))
        self._visible = visible or self.bounds

    def rect_of(self, position: Sequence[Number | float], size: Sequence[Number | float]) -> QRectF:
        """Where a box of the problem is painted."""
        (x, y), (length, width) = (*position, 0)[:2], (*size, 1)[:2]
        return self.transform.mapRect(QRectF(float(x), float(y), float(length), float(width)))

    def piece_at(self, point: QPointF) -> int | None:
        """The placement that is painted at `point`."""
        return next((index for index, rect, _ in self._pieces if rect.contains(point)), None)

    def paint(self, painter: QPainter, layers: Collection[str] = LAYERS) -> None:
        for layer in LAYERS:
            if layer in layers:
                painter.save()
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                getattr(self, f"_{layer.replace(' ', '_')}")(painter)
                painter.restore()

    @cached_property
    def _pieces(self) -> list[tuple[int, QRectF, str]]:
        shown = enumerate(zip(self.packed.placements, self.colors, strict=True))
        pieces = ((index, self.rect_of(p.position, p.size), color) for index, (p, color) in shown if color)
        return [piece for piece in pieces if piece[1].intersects(self._visible)]

    def _stock(self, painter: QPainter) -> None:
        painter.setPen(self.style.pen(self.style.ink, 1.4))
        painter.setBrush(QColor(self.style.grey(0.04)))
        painter.drawRect(self.bounds)
        if (kind := self.problem.containers[self.packed.type]).trim:
            painter.setPen(self.style.pen(self.style.grey(0.5), 0.6, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            inside = [side - low - high for side, (low, high) in zip(self.size, kind.trims, strict=True)]
            painter.drawRect(self.rect_of([low for low, _ in kind.trims], inside))

    def _offcuts(self, painter: QPainter) -> None:
        painter.setPen(self.style.pen(self.style.grey(0.3), 0.5))
        for offcut in self.plan.offcuts if self.plan else ():
            painter.drawLines(_hatching(self.rect_of(*offcut) & self._visible, self.style.text_size * 0.7))

    def _parts(self, painter: QPainter) -> None:
        painter.setPen(self.style.pen(self.style.ink, 0.8))
        for _, rect, color in self._pieces:
            painter.setBrush(QColor(color))
            painter.drawRect(rect)

    def _defects(self, painter: QPainter) -> None:
        painter.setPen(self.style.pen(self.style.ink, 0.8))
        painter.setBrush(QColor(mix(DEFECT, self.style.paper, 0.45)))
        for defect in self.problem.containers[self.packed.type].obstacles:
            rect = self.rect_of(defect.position, defect.size) & self.bounds
            painter.drawRect(rect)
            painter.drawLines(
                [QLineF(rect.topLeft(), rect.bottomRight()), QLineF(rect.bottomLeft(), rect.topRight())]
            )

    def _bands(self, painter: QPainter) -> None:
        for index, rect, _ in self._pieces if self.problem.bands else ():
            edges = edges_as_placed(self.problem, self.packed.placements[index])
            if self.lying:
                edges = Edges(bottom=edges.right, top=edges.left, left=edges.bottom, right=edges.top)
            draw_bands(painter, self.problem, rect, edges, self.style)

    def _grain(self, painter: QPainter) -> None:
        unit = self.style.text_size
        for index, rect, color in self._pieces:
            roomy = (
                rect.width() > (2.6 if rect.height() > 3 * unit else 4) * unit
                and rect.height() > (2.6 if self.lying else 1.5) * unit
            )
            if roomy and has_grain(self.problem, self.packed.placements[index].object):
                painter.setPen(self.style.pen(ink_on(color), 0.7))
                centre = QPointF(0.75, 1.3) if self.lying else QPointF(1.3, 0.75)
                draw_grain(painter, rect.topLeft() + centre * unit, 1.3 * unit, upright=self.lying)

    def _cuts(self, painter: QPainter) -> None:
        for cut in self.plan.cuts if self.plan else ():
            painter.setPen(self.style.pen(self.style.accent, 1.6 if cut.stage == 1 else 0.9))
            painter.drawLine(self._line_of(cut))

    def _line_of(self, cut: Cut) -> QLineF:
        middle = float(cut.position) + float(self.problem.gap) / 2
        start, end = (0.0, 1.0) if len(self.size) == 1 else (float(cut.start), float(cut.end))
        line = QLineF(middle, start, middle, end) if cut.axis == 0 else QLineF(start, middle, end, middle)
        return self.transform.map(line)

    @cached_property
    def badges(self) -> list[Badge]:
        """The cuts' numbers, at their places."""
        cuts, size = self.plan.cuts if self.plan else (), self.style.text_size
        room = self.bounds.adjusted(-size / 2, -size / 2, size / 2, size / 2)
        room &= self._visible.adjusted(-size / 2, -size / 2, size / 2, size / 2)
        labels = [
            caption.covers.marginsRemoved(QMarginsF(2, 1, 2, 1) * size / 8) for caption in self._captions
        ]
        labels += [
            self.rect_of(d.position, d.size) & room
            for d in self.problem.containers[self.packed.type].obstacles
        ]
        return place_numbers(cuts, [self._line_of(cut) for cut in cuts], labels, room, size)

    def _cut_numbers(self, painter: QPainter) -> None:
        for badge in self.badges:
            badge.paint_leader(painter, self.style)
        for badge in self.badges:
            badge.paint(painter, self.style)
        names = self.plan.names if self.plan else {}
        for cut in self.plan.cuts if self.plan else ():
            for panel in cut.gives:
                if len(names.get(panel, ())) == 1:
                    rect = self.rect_of(panel.box.low, panel.box.size)
                    self._name_strip(painter, strip_number(names[panel]), rect, cut.axis != self.lying)

    def _name_strip(self, painter: QPainter, number: str, strip: QRectF, is_level: bool) -> None:
        """A bracket beside the sheet, at the strip's left end or its lower one."""
        size, ink = 0.85 * self.style.text_size, self.style.grey(0.8)
        painter.save()
        if is_level:
            painter.translate(self.bounds.left() - 1.35 * size, strip.center().y())
            painter.rotate(-90)
        else:
            painter.translate(strip.center().x(), self.bounds.bottom() + 1.35 * size)
        reach = (strip.height() if is_level else strip.width()) / 2 - size / 8
        text = next((t for t in (f"Strip {number}", number) if text_width(t, size, True) < 2 * reach), number)
        half = text_width(text, size, True) / 2 + size / 3
        painter.setPen(self.style.pen(ink, 0.7))
        for side in (-1, 1) if reach > half + size / 2 else ():
            tip = QPointF(side * reach, size * (0.5 if is_level else -0.5))
            painter.drawPolyline([QPointF(side * half, 0), QPointF(side * reach, 0), tip])
        if reach > size / 4:
            draw_text(
                painter, QRectF(-half, -size, 2 * half, 2 * size), text, size, ink, align=CENTRE, bold=True
            )
        painter.restore()

    def _labels(self, painter: QPainter) -> None:
        for caption in self._captions:
            caption.paint(painter)

    @cached_property
    def _captions(self) -> list[Caption]:
        captions = []
        size = self.style.text_size
        for index, rect, color in self._pieces:
            if min(rect.width(), rect.height()) < size / 2:
                continue
            placement = self.packed.placements[index]
            letters, sides = (
                mark(self.problem, placement.object),
                sides_text(placement.size, self.problem.unit),
            )
            title = marked_name(self.problem, placement.object)
            shorter = [
                (f"{title[:most].rstrip()}…", sides) for most in SHORTER_NAMES if len(title) > most + 1
            ]
            choices = [(title, sides), (f"{title} · {sides}",), *shorter, (letters, sides)]
            choices += [(f"{letters} · {sides}",), (letters,)]
            caption = fit_caption(
                self._clear_of_marks(rect, has_grain(self.problem, placement.object)),
                choices,
                size,
                ink_on(color),
            )
            captions.append(caption or fit_caption(rect, choices[-2:], size, ink_on(color)))
        for offcut in self.plan.offcuts if self.plan else ():
            sides = sides_text(offcut.size, self.problem.unit)
            choices = [("Offcut", sides), (sides,)]
            rect = self.rect_of(*offcut)
            captions.append(
                fit_caption(rect, choices, size * 0.9, self.style.grey(0.8), self.style.grey(0.04))
            )
        return [caption for caption in captions if caption]

    def _clear_of_marks(self, rect: QRectF, has_arrow: bool) -> QRectF:
        """Cut numbers reach into a part from its edges, bands run along them, and the grain has a corner."""
        unit = self.style.text_size
        ends, sides = 0.6 * unit * bool(self.plan), 0.3 * unit * bool(self.problem.bands)
        is_thin = self.problem.dimension == 2 and min(rect.width(), rect.height()) < 4 * unit
        start = 2.2 * unit if is_thin and (self.plan or has_arrow) else ends
        if rect.width() >= rect.height():
            return rect.adjusted(start, sides, -ends, -sides)
        return rect.adjusted(
            max(sides, ends * (not is_thin)), ends, -max(sides, ends * (not is_thin)), -start
        )


def _hatching(rect: QRectF, spacing: float) -> list[QLineF]:
    """Diagonals as lines, since printers and SVG readers turn pattern brushes into bitmaps."""
    width, height = rect.width(), rect.height()
    lines = []
    for step in range(1, int((width + height) / spacing) + 1):
        reach = step * spacing
        top, side = min(reach, width), min(reach, height)
        lines.append(QLineF(top, reach - top, reach - side, side).translated(rect.topLeft()))
    return lines
