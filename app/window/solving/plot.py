"""Value and bound against time."""

from collections.abc import Sequence
from fractions import Fraction

import pyqtgraph as pg
from PySide6.QtCore import Qt

from ...controls.theme import colors
from .jobs import Point


class ProgressPlot(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName("Value and bound against time")
        self._full: Fraction | None = None
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(0, 6, 8, 0)
        self.getAxis("bottom").tickStrings = lambda values, *_: [f"{value:.6g} s" for value in values]
        self.getAxis("left").tickStrings = lambda values, *_: list(map(self.tick_text, values))
        self.bound = self.plot(antialias=True, stepMode="right")
        self.value = self.plot(antialias=True, stepMode="right")
        self.found = self.plot(pen=None, symbol="o", symbolSize=6, symbolPen=None)
        self.recolor()

    def recolor(self) -> None:
        tones = colors()
        self.setBackground(tones.base)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(tones.edge)
            self.getAxis(side).setTextPen(tones.muted)
            self.getAxis(side).setStyle(maxTickLevel=0, tickLength=3)
        self.value.setPen(pg.mkPen(tones.accent_text, width=2))
        self.found.setSymbolBrush(tones.accent_text)
        self.bound.setPen(pg.mkPen(tones.good, width=2, style=Qt.PenStyle.DashLine))

    def tick_text(self, value: float) -> str:
        if self._full:
            return f"{value / self._full:.1%}"
        return pg.siFormat(value, precision=5) if value >= 10**7 else f"{value:,.10g}"

    def show_history(self, history: Sequence[Point], now: float = 0, full: Fraction | None = None) -> None:
        """The lines run on to `now`. Values are written as shares of `full`, if there is one."""
        self._full = full
        self.getAxis("left").setScale(float(1 / full) if full else 1.0)  # for round shares
        for side in ("left", "bottom"):
            if self.getAxis(side).style["showValues"] != bool(history):
                self.getAxis(side).setStyle(showValues=bool(history))
        if not history:
            for curve in (self.value, self.bound, self.found):
                curve.setData([], [])
            return
        points = [*history, history[-1]._replace(seconds=max(now, history[-1].seconds))]
        seconds, values, bounds = map(list, zip(*points, strict=True))
        self.value.setData(seconds, values)
        self.bound.setData(seconds, bounds)
        # Dots at both ends, since an instant answer has no line.
        self.found.setData([seconds[0], seconds[-1]], [values[0], values[-1]])
        low, high = min(*values, *bounds), max(*values, *bounds)
        margin = (high - low) * 0.12 or max(abs(high) * 0.02, 1)
        self.setRange(
            xRange=(0, max(seconds[-1], 0.1) * 1.03), yRange=(low - margin, high + margin), padding=0
        )
        whole = all(number.is_integer() for number in (*values, *bounds)) and high - low + 2 * margin < 6
        self.getAxis("left").setTickSpacing(*((1, 1) if whole and not full else (None, None)))
