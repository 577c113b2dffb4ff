"""A slider that plays through steps."""

from collections.abc import Callable
from math import ceil

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from ...controls.widgets import RIGHT, Tool, fill, label, local_action, row

_WHOLE_RUN = 12_000  # milliseconds, unless steps would then be slower or faster than these:
_SLOWEST, _FASTEST = 450, 60


class Player(QWidget):
    stepped = Signal(int)

    def __init__(self, name: str, owner: QWidget) -> None:
        """Its keys work anywhere in `owner`."""
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(name)
        self.slider.valueChanged.connect(self._moved)
        self.slider.sliderPressed.connect(self.pause)
        self.title, self._count = label(name), label()
        self._count.setAlignment(RIGHT)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        self.play = Tool(
            local_action(owner, "Play", self._toggle, key="P", tip=f"Play the {name.lower()}"), "play"
        )
        self.back = Tool(local_action(owner, "Step back", self._stepper(-1), key=","), "back")
        self.forward = Tool(local_action(owner, "Step forward", self._stepper(+1), key="."), "forward")
        parts = (self.title, 6, self.play, self.back, self.forward, 4, (self.slider, 1), self._count)
        fill(self, row(*parts, margins=(12, 3, 12, 3), spacing=2))

    def set_steps(self, steps: int, at: int | None = None) -> None:
        """Stand at step `at`, or else after the last one. No signal is sent."""
        if at is None:
            self.pause()
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, steps)
            self.slider.setPageStep(max(1, steps // 10))
            self.slider.setValue(steps if at is None else at)
        self._count.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"{steps:,} of {steps:,}") + 14)
        self._write_count()

    def pause(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self.play.set_picture("play")

    def hideEvent(self, event: QHideEvent) -> None:
        self.pause()

    def _stepper(self, change: int) -> Callable[[], None]:
        def step() -> None:
            self.pause()
            self.slider.setValue(self.slider.value() + change)

        return step

    def _toggle(self) -> None:
        steps = self.slider.maximum()
        if self._timer.isActive() or not steps:
            self.pause()
            return
        if self.slider.value() == steps:
            self.slider.setValue(0)
        self._timer.start(min(_SLOWEST, max(_FASTEST, _WHOLE_RUN // steps)))
        self.play.set_picture("pause")

    def _advance(self) -> None:
        steps = self.slider.maximum()
        self.slider.setValue(self.slider.value() + ceil(steps * _FASTEST / _WHOLE_RUN))
        if self.slider.value() == steps:
            self.pause()

    def _moved(self, step: int) -> None:
        self._write_count()
        self.stepped.emit(step)

    def _write_count(self) -> None:
        self._count.setText(f"{self.slider.value():,} of {self.slider.maximum():,}")
