"""A row of cards in "How many fit?", each with a layer pattern seen from above."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from packing.plans.contacts import corners
from packing.plans.summary import container_size, counted
from packing.solving.layer_patterns import MOST_PATTERNS, LayerPattern

from ...controls.tones import Tones
from ...controls.widgets import CENTRED, draw_elided, scaled
from ...drawing.colors import object_color
from ...drawing.solid import Look, SolidDrawing, Viewpoint
from ...drawing.words import rounded, size_text, with_unit

PICTURE = 84


class PatternCards(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.cards = [_Card() for _ in range(MOST_PATTERNS)]
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 4)
        for card in self.cards:
            row.addWidget(card, 1)
            card.clicked.connect(lambda _, card=card: self._keep_only(card))
        self.offer([])

    @property
    def chosen(self) -> LayerPattern | None:
        return next((card.pattern for card in self.cards if card.isChecked()), None)

    def offer(self, patterns: Sequence[LayerPattern]) -> None:
        for number, card in enumerate(self.cards):
            card.show_pattern(patterns[number] if number < len(patterns) else None)
        self.setVisible(bool(patterns))

    def _keep_only(self, clicked: "_Card") -> None:
        """A second click on a card goes back to the search's own answer."""
        for card in self.cards:
            card.setChecked(card is clicked and card.isChecked())
        self.changed.emit()


class _Card(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self.pattern: LayerPattern | None = None
        self._lines: list[str] = []
        self.setCheckable(True)
        self.setMaximumWidth(2 * PICTURE + 5 * self.fontMetrics().height())
        self.setAutoDefault(False)
        self.setFixedHeight(PICTURE + 4 * self.fontMetrics().height() + 22)

    def show_pattern(self, pattern: LayerPattern | None) -> None:
        self.pattern = pattern
        self.setChecked(False)
        self.setVisible(pattern is not None)
        if pattern is not None:
            problem = pattern.plan.problem
            weight = with_unit(rounded(pattern.weight), problem.weight_unit) if pattern.weight else ""
            self._lines = [
                counted(pattern.cartons, "piece"),
                f"{pattern.per_layer:,} a layer × {counted(pattern.layers, 'layer')}",
                " · ".join(filter(None, [weight, f"{size_text([pattern.height], problem.unit)} high"])),
                pattern.title,
            ]
            self.setAccessibleName(", ".join(self._lines))
            self.setToolTip("\n".join(self._lines[:2] + self._lines[3:]))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.pattern is None:
            return
        problem, packed = self.pattern.plan.problem, self.pattern.plan.containers[0]
        layer, tones = packed.placements[: self.pattern.per_layer], Tones.current()
        place = QRectF(10, 9, self.width() - 20, PICTURE)
        size = [float(side) for side in container_size(problem, packed)]
        drawing = SolidDrawing(size, *corners(layer, 3), place, Viewpoint(-90, 90), tones.style)
        pitch = self.fontMetrics().height()
        with QPainter(self) as painter:
            drawing.paint(painter, [Look(object_color(problem, 0))] * len(layer))
            for number, line in enumerate(self._lines):
                painter.setFont(scaled(self.font(), 0.9 if number else 1, bold=not number))
                painter.setPen(tones.muted if number > 1 else tones.ink)
                room = QRectF(3, place.bottom() + 5 + number * pitch, self.width() - 6, pitch)
                draw_elided(painter, room, CENTRED, line)
