"""Controls that look inside a load: the cutting plane, and above 3D the choice of axes and slices."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QSlider, QWidget

from packing.model.limits import MAX_DIMENSION

from ..controls.widgets import STRETCH, fill, label, row
from ..drawing.words import axis_name
from .scene.boxes import Cuboids

_NOTCHES = 200


def _slider(name: str) -> QSlider:
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setAccessibleName(name)
    return slider


class CuttingPlane(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.axis, self.slider = QComboBox(), _slider("Cutting plane")
        self.axis.setAccessibleName("Axis of the cutting plane")
        self.axis.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.axis.addItems([""] * 3)
        self.axis.setCurrentIndex(2)
        self.slider.setRange(1, _NOTCHES)
        self.slider.setValue(_NOTCHES // 2)
        self.axis.currentIndexChanged.connect(self.changed)
        self.slider.valueChanged.connect(self.changed)
        self._at = label()
        self._at.setMinimumWidth(76)
        fill(self, row(label("Cut away past"), self.axis, (self.slider, 1), self._at, margins=(12, 3, 12, 3)))

    @property
    def cut(self) -> tuple[int, float]:
        return self.axis.currentIndex(), self.slider.value() / _NOTCHES

    def describe(self, names: list[str], at: str) -> None:
        for index, name in enumerate(names):
            self.axis.setItemText(index, name)
        self._at.setText(at)


class Slices(QWidget):
    """Each notch of a slider is one stretch of its axis in which no piece starts or ends."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.axes: tuple[int, ...] = (0, 1, 2)
        self.choices = [QComboBox() for _ in self.axes]
        for place, (choice, name) in enumerate(
            zip(self.choices, ("First", "Second", "Upright"), strict=True)
        ):
            choice.setAccessibleName(f"{name} axis of the view")
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            choice.activated.connect(lambda axis, place=place: self._choose(place, axis))
        self.sliders = [_slider(f"Slice on axis {axis + 1}") for axis in range(MAX_DIMENSION)]
        self._spans = [label() for _ in self.sliders]
        self._breaks: list[np.ndarray] = []
        self._levels = [0.0] * MAX_DIMENSION
        self._rows = []
        for axis, slider in enumerate(self.sliders):
            slider.setPageStep(1)
            slider.valueChanged.connect(lambda notch, axis=axis: self._slide(axis, notch))
            self._spans[axis].setMinimumWidth(76)
            self._rows.append(row(label(axis_name(axis)), (slider, 1), self._spans[axis]))
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 4, 12, 2)
        self._grid.setHorizontalSpacing(16)
        self._grid.setVerticalSpacing(2)
        self._grid.addWidget(row(label("Show"), *self.choices, STRETCH), 0, 0)
        for each in self._rows:
            each.setParent(self)

    @property
    def levels(self) -> tuple[float, ...]:
        return tuple(self._levels[: len(self._breaks)])

    def set_dimension(self, dimension: int) -> None:
        if dimension != len(self._breaks):
            self.axes, self._levels = (0, 1, 2), [0.0] * MAX_DIMENSION
            self._breaks = [np.array([0.0, 1.0])] * dimension
            for slider in self.sliders:
                with QSignalBlocker(slider):
                    slider.setRange(0, 0)
            for choice in self.choices:
                choice.clear()
                choice.addItems([axis_name(axis) for axis in range(dimension)])
            self._arrange()

    def set_load(self, boxes: Cuboids, extent: np.ndarray) -> None:
        """Set the notches, and keep each slice where it is."""
        for axis, end in enumerate(extent):
            marks = np.unique(np.concatenate([[0, end], boxes.low[:, axis], boxes.high[:, axis]]))
            self._breaks[axis] = breaks = marks[np.diff(marks, prepend=-end) > end * 1e-12]
            with QSignalBlocker(self.sliders[axis]):
                self.sliders[axis].setRange(0, len(breaks) - 2)
                self.sliders[axis].setValue(int(np.searchsorted(breaks, self._levels[axis], "right")) - 1)
            self._write_span(axis)

    def pass_through(self, low: np.ndarray, high: np.ndarray) -> None:
        """Move the slices just enough to show this box."""
        for axis, breaks in enumerate(self._breaks):
            if axis not in self.axes and not low[axis] <= self._levels[axis] < high[axis]:
                self._levels[axis] = float(low[axis] + (high[axis] - low[axis]) * 1e-6)
                with QSignalBlocker(self.sliders[axis]):
                    self.sliders[axis].setValue(int(np.searchsorted(breaks, self._levels[axis], "right")) - 1)
                self._write_span(axis)
                self.changed.emit()

    def _span(self, axis: int) -> np.ndarray:
        return self._breaks[axis][self.sliders[axis].value() :][:2]

    def _write_span(self, axis: int) -> None:
        self._spans[axis].setText("{:.10g} to {:.10g}".format(*self._span(axis)))

    def _slide(self, axis: int, notch: int) -> None:
        self._levels[axis] = float(self._span(axis) @ (1 - 1e-6, 1e-6))
        self._write_span(axis)
        self.changed.emit()

    def _choose(self, place: int, axis: int) -> None:
        """Choosing an axis that is in view already swaps the two."""
        swap = {axis: self.axes[place], self.axes[place]: axis}
        self.axes = tuple(swap.get(shown, shown) for shown in self.axes)
        self._arrange()
        self.changed.emit()

    def _arrange(self) -> None:
        for choice, axis in zip(self.choices, self.axes, strict=True):
            choice.setCurrentIndex(axis)
        sliced = [axis for axis in range(len(self._breaks)) if axis not in self.axes]
        for axis, each in enumerate(self._rows):
            self._grid.removeWidget(each)
            each.setVisible(axis in sliced)
        for place, axis in enumerate(sliced, 1):
            self._grid.addWidget(self._rows[axis], *divmod(place, 2 if len(sliced) < 8 else 3))
        self._grid.setColumnStretch(1, 1)
        self._grid.activate()
        self.updateGeometry()
