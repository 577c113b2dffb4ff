"""How to search: the time beside the Solve button, and the rest under the problem's settings."""

import os

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from ...bench import Settings
from ...controls.theme import set_icon
from ...controls.widgets import STRETCH, action, configured, narrow, row, tool_button

METHODS = {"auto": "Best for the job", "decode": "One decode", "genetic": "Genetic"}
DEFAULT_SECONDS = 5.0


class SecondsBox(QDoubleSpinBox):
    def __init__(self, seconds: float) -> None:
        super().__init__(decimals=1, minimum=0.1, maximum=86_400, suffix=" s")
        self.setAccessibleName("Time limit")
        self.setToolTip("How long to search. A search ends sooner once its plan is proven optimal.")
        self.setValue(seconds)

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 6).replace(self.locale().groupSeparator(), "")


class SearchSettings(QWidget):
    def __init__(self, form: QFormLayout) -> None:
        super().__init__()
        self.seconds = SecondsBox(DEFAULT_SECONDS)  # the tool bar shows it
        self.method = narrow(configured(QComboBox(), accessibleName="Method"))
        for key, text in METHODS.items():
            self.method.addItem(text, key)
        self.seed = configured(QSpinBox(), maximum=2**31 - 1, accessibleName="Seed")
        self.seed.setToolTip("Another seed makes other random choices.")
        self.threads = configured(
            QSpinBox(), maximum=os.cpu_count() or 1, specialValueText="all", accessibleName="Threads"
        )
        self.iterations = configured(
            QSpinBox(), maximum=2**31 - 1, specialValueText="no limit", accessibleName="Iterations"
        )
        self.iterations.setSingleStep(1000)
        self.iterations.setToolTip("A run that ends by iterations, not by time, can be repeated exactly.")
        self.setLayout(form)
        self._form, self.unfolded = form, True
        self._fold = action(
            self,
            "Search",
            lambda: self.unfold(not self.unfolded),
            tip="Method, seed, threads and iterations",
        )
        form.addRow(row(configured(tool_button(self._fold), objectName="heading"), STRETCH))
        for field in (self.method, self.seed, self.threads, self.iterations):
            form.addRow(field.accessibleName(), field)

    def unfold(self, unfolded: bool) -> None:
        self.unfolded = unfolded
        set_icon(self._fold, "down" if unfolded else "forward")
        for line in range(1, self._form.rowCount()):
            self._form.setRowVisible(line, unfolded)

    def value(self) -> Settings:
        for box in (self.seconds, self.seed, self.threads, self.iterations):
            box.interpretText()
        return Settings(
            time_limit=self.seconds.value(),
            threads=self.threads.value() or None,
            seed=self.seed.value(),
            iterations=self.iterations.value() or None,
            method=self.method.currentData(),
        )

    def set_value(self, settings: Settings) -> None:
        self.seconds.setValue(settings.time_limit or DEFAULT_SECONDS)
        self.threads.setValue(settings.threads or 0)
        self.seed.setValue(settings.seed)
        self.iterations.setValue(settings.iterations or 0)
        self.method.setCurrentIndex(self.method.findData(settings.method))
