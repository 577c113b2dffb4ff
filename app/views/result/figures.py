"""The figures of one container, in a strip above its picture."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from packing import PackedContainer
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import percent

from ...controls.tones import Tones
from ...controls.widgets import LEFT, draw_elided, scaled, tooltip
from ...drawing.words import rounded, sides_text, with_unit
from ..scene.facts import cuts_of, summary_of

_GAP, _LEAST_GAP = 36, 16


class Figure(NamedTuple):
    name: str
    value: str
    remark: str = ""


def figures_of(shipment: Shipment, packed: PackedContainer) -> list[Figure]:
    problem = shipment.problem
    summary, plan, unit = summary_of(problem, packed), cuts_of(problem, packed), problem.unit
    kind = problem.containers[packed.type]
    figures = [Figure("Fill", percent(summary.fill)), Figure("Pieces", f"{len(shipment.goods(packed)):,}")]
    if pallets := shipment.pallets_in(packed):
        figures.insert(1, Figure("Pallets", f"{pallets:,}"))
    if summary.weight:
        payload = "" if kind.max_weight is None else f"of {rounded(kind.max_weight)}"
        figures.append(Figure("Weight", rounded(summary.weight), with_unit(payload, problem.weight_unit)))
    length = "" if None in kind.size else f"of {rounded(summary.size[0])}"
    figures.append(Figure("Length used", rounded(summary.length_used), with_unit(length, unit)))
    if plan is not None:
        figures.append(Figure("Cuts", f"{len(plan.cuts):,}"))
        figures.append(Figure("Fence settings", f"{plan.settings:,}"))
        largest = (sides_text(plan.offcuts[0].size, unit), unit) if plan.offcuts else ("none", "")
        figures.append(Figure("Largest offcut", *largest))
    else:
        # To the same precision as the container's longest side.
        places = max(0, 3 - len(str(int(max(summary.size))))) + (3 if max(summary.size) < 1 else 0)
        centre = " / ".join(f"{at:.{places}f}" for at in summary.centre)
        offset = " / ".join(_signed(at, places) for at in summary.offset[:2])
        figures.append(Figure("Centre of gravity" if summary.weight else "Centre of volume", centre, unit))
        figures.append(Figure("Off the middle", offset, unit))
    return figures


def _signed(value: float, places: int) -> str:
    return f"{value:+.{places}f}".replace("-", "−") if round(value, places) else "0"


class FigureStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figures: Sequence[Figure] = ()
        self.setAccessibleName("Figures of the container")
        self.setFixedHeight(round(self.fontMetrics().height() * 2.2) + 18)

    def set_figures(self, figures: Sequence[Figure]) -> None:
        self.figures = figures
        text = "\n".join(f"{name}: {with_unit(value, remark)}" for name, value, remark in figures)
        self.setAccessibleDescription(text)
        self.setToolTip(tooltip(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        tones, small = Tones.current(), scaled(self.font(), 0.88)
        for factor in (1.25, 1.1, 0.95):
            large = scaled(self.font(), factor, bold=True)
            minor, major = QFontMetrics(small).horizontalAdvance, QFontMetrics(large).horizontalAdvance
            widths = [
                max(minor(name), major(value) + 5 + minor(rest)) + 2 for name, value, rest in self.figures
            ]
            gap = min(_GAP, (self.width() - 20 - sum(widths)) / max(1, len(widths)))
            if gap >= _LEAST_GAP:
                break
        left, gap, baseline = 14.0, max(gap, _LEAST_GAP), self.height() - 12
        with QPainter(self) as painter:
            for (name, value, remark), width in zip(self.figures, widths, strict=True):
                if left + width > self.width():  # the tooltip still has it
                    break
                painter.setFont(small)
                painter.setPen(tones.muted)
                draw_elided(painter, QRectF(left, 7, width, self.fontMetrics().height()), LEFT, name)
                painter.drawText(round(left) + major(value) + 5, baseline, remark)
                painter.setFont(large)
                painter.setPen(tones.ink)
                painter.drawText(round(left), baseline, value)
                left += width + gap
