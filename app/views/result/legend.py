"""What the colours mean, with a switch to hide each type."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QListView, QWidget

from packing import Problem

from ...controls.tones import Tones
from ...controls.widgets import LEFT, RIGHT, Tool, column, fill, label, local_action, scaled, tooltip
from ...drawing.colors import object_color
from ...drawing.words import mark, object_name, size_text
from ..scene.coloring import BY_TYPE, RAMP, Scale, colorings
from ..scene.parts import parts_of
from ..scene.scene import Scene

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class _Types(QAbstractListModel):
    toggled = Signal(int)
    problem: Problem
    kinds: list[tuple[int, int]]  # an object row, and its pieces in the containers in view
    hidden: frozenset[int] = frozenset()
    swatches = True

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.kinds)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        kind, count = self.kinds[index.row()]
        if role == _Role.DisplayRole:
            letters = (
                f"{mark(self.problem, kind)}: " if self.problem.dimension < 3 else ""
            )  # as on small flat pieces
            return letters + object_name(self.problem, kind)
        if role == _Role.CheckStateRole:
            return Qt.CheckState.Unchecked if kind in self.hidden else Qt.CheckState.Checked
        if role == _Role.DecorationRole and self.swatches:
            return QColor(object_color(self.problem, kind))
        if role == _Role.ToolTipRole:
            size = size_text(self.problem.objects[kind].size, self.problem.unit)
            return tooltip(f"{object_name(self.problem, kind)}\n{count:,} of {size}")
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.toggled.emit(self.kinds[index.row()][0])
        return True


class _Ramp(QWidget):
    scale = Scale("", "")

    def paintEvent(self, event: QPaintEvent) -> None:
        bar = QRectF(0, 2, self.width(), 10)
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for at, color in zip(np.linspace(0, 1, len(RAMP)), RAMP.tolist(), strict=True):
            gradient.setColorAt(at, QColor(*color))
        with QPainter(self) as painter:
            painter.fillRect(bar, gradient)
            painter.setPen(Tones.current().muted)
            painter.setFont(scaled(self.font(), 0.9))
            for align, text in zip((LEFT, RIGHT), self.scale, strict=True):
                painter.drawText(QRectF(self.rect()).adjusted(0, 13, 0, 0), align, text)


class Legend(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.coloring, self.types, self.ramp = QComboBox(), QListView(), _Ramp()
        self._model = _Types(self)
        self._model.kinds = []
        self._model.toggled.connect(lambda kind: self._hide(self.hidden ^ {kind}))
        self.types.setModel(self._model)
        self.types.setAccessibleName("Object types in view")
        self.types.setUniformItemSizes(True)
        self.types.setLayoutMode(QListView.LayoutMode.Batched)
        self.types.setIconSize(QSize(11, 11))
        self.types.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.types.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.coloring.setAccessibleName("Colour by")
        self.coloring.addItem(BY_TYPE)
        self.coloring.activated.connect(self.changed)
        self.ramp.setFixedHeight(self.fontMetrics().height() + 16)
        self.ramp.hide()
        self.show_all = Tool(
            local_action(self, "Show all", lambda: self._hide(frozenset())), "legend", worded=True
        )
        self.show_all.hide()
        self._title = label()
        parts = (self._title, self.coloring, self.ramp, (self.types, 1), self.show_all)
        fill(self, column(*parts, margins=(8, 8, 8, 8)))

    @property
    def hidden(self) -> frozenset[int]:
        return self._model.hidden

    def set_problem(self, problem: Problem, *, keep_hidden: bool) -> None:
        ways, chosen = colorings(problem), self.coloring.currentText()
        if ways != [self.coloring.itemText(index) for index in range(self.coloring.count())]:
            self.coloring.clear()
            self.coloring.addItems(ways)
            self.coloring.setCurrentText(chosen)
        self.coloring.setVisible(len(ways) > 1)
        self._title.setText("Colour by" if len(ways) > 1 else "Object types")
        # As wide as the longest name with its tick and swatch, within reason.
        metrics, longest = self.fontMetrics(), max((row.name for row in problem.objects), key=len, default="")
        wanted = metrics.horizontalAdvance(f"AA: {longest}") + 72
        self.setFixedWidth(min(max(wanted, 11 * metrics.height()), 16 * metrics.height()))
        if not keep_hidden:
            self._model.hidden = frozenset()

    def show_scene(self, scene: Scene) -> None:
        objects = np.concatenate(
            [parts_of(scene.shipment, bay.packed).objects for bay in scene.bays.values()]
        )
        objects = objects[objects < scene.shipment.first_pallet]
        kinds = list(zip(*(each.tolist() for each in np.unique(objects, return_counts=True)), strict=True))
        model = self._model
        model.problem, model.swatches = scene.problem, scene.scale is None
        if kinds != model.kinds:
            model.beginResetModel()
            model.kinds = kinds
            model.endResetModel()
        self.types.viewport().update()
        self.ramp.scale = scene.scale or Scale("", "")
        self.ramp.setVisible(scene.scale is not None)
        self.ramp.update()
        self.show_all.setVisible(bool(self.hidden))

    def _hide(self, hidden: frozenset[int]) -> None:
        self._model.hidden = hidden
        self.changed.emit()
