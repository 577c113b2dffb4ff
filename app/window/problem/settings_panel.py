"""The problem's own keys, beside its tables."""

from dataclasses import replace
from functools import partial
from itertools import permutations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QHBoxLayout, QLineEdit, QPushButton, QWidget

from app.controls.messages import ask, tell
from app.controls.widgets import configured, label, narrow, restyle, tooltip
from app.document import cells, edits
from app.document.columns import SETTINGS
from app.document.document import Document
from app.document.draft import Draft, Fault
from app.document.locks import locked_pieces
from packing import InputError
from packing.model.limits import MAX_DIMENSION
from packing.model.units import LENGTH_UNITS, WEIGHT_UNITS
from packing.plans.summary import counted

OBJECTIVES = {
    "bins": "Fewest containers",
    "cost": "Least cost",
    "strip": "Shortest strip",
    "knapsack": "Most value",
}
DIMENSIONS = {1: "1D: bars", 2: "2D: sheets", 3: "3D: boxes"}
DIRECTIONS: dict[tuple[int, ...], str] = {(1, 2, 3): " (walls)", (3, 1, 2): " (layers)"}


class SettingsPanel(QWidget):
    def __init__(self, document: Document, form: QFormLayout) -> None:
        super().__init__()
        self._document, self._form = document, form
        self._shown: Draft | None = None
        self.setLayout(form)
        self.dimension = narrow(configured(QComboBox(), accessibleName="Dimension"))
        self.dimension.addItems([DIMENSIONS.get(n, f"{n}D") for n in range(1, MAX_DIMENSION + 1)])
        self.dimension.activated.connect(self._set_dimension)
        self.objective = self._choice("objective", OBJECTIVES)
        self.unit = self._choice("unit", {"": "none"} | {unit: unit for unit in LENGTH_UNITS})
        self.weight_unit = self._choice("weight_unit", {"": "none"} | {unit: unit for unit in WEIGHT_UNITS})
        self.direction = narrow(QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert))
        self.direction.setAccessibleName(SETTINGS["load_direction"].title)
        self.direction.setCompleter(None)  # type: ignore[arg-type]
        self.direction.activated.connect(lambda: self._take("load_direction"))
        self.lines = {
            key: QLineEdit(placeholderText=SETTINGS[key].blank) for key in ("name", "gap", "support")
        }
        self.lines["load_direction"] = self.direction.lineEdit() or QLineEdit()
        for key, line in self.lines.items():
            line.setAccessibleName(SETTINGS[key].title)
            line.editingFinished.connect(partial(self._take, key))
        self.guillotine = configured(
            QCheckBox(SETTINGS["guillotine"].title), toolTip=tooltip(SETTINGS["guillotine"].help)
        )
        self.guillotine.clicked.connect(lambda ticked: self._set("guillotine", "yes" * ticked))
        self.unlock = configured(QPushButton(), toolTip="Locked pieces stay where they are when you solve.")
        self.unlock.clicked.connect(lambda: document.edit("Unlock all", replace(document.draft, locked=())))
        self._gap_title = label()
        self._gap_title.setBuddy(self.lines["gap"])

        units = QHBoxLayout()
        units.setSpacing(6)
        units.addWidget(self.unit)
        units.addWidget(self.weight_unit)
        form.addRow(label("Problem", "heading"))
        form.addRow("Name", self.lines["name"])
        form.addRow("Dimension", self.dimension)
        form.addRow("Objective", self.objective)
        form.addRow("Units", units)
        form.addRow("Load direction", self.direction)
        form.addRow(self._gap_title, self.lines["gap"])
        form.addRow("Support", self.lines["support"])
        form.addRow(self.guillotine)
        form.addRow(self.unlock)

    def refresh(self) -> None:
        draft, before = self._document.draft, self._shown
        self._shown = draft
        if before is None or before.dimension != draft.dimension:
            self.dimension.setCurrentIndex(draft.dimension - 1)
            self.direction.clear()
            self.direction.addItems([_direction_text(order) for order in _directions(draft.dimension)])
        for key, box in (
            ("objective", self.objective),
            ("unit", self.unit),
            ("weight_unit", self.weight_unit),
        ):
            value = draft.objective if key == "objective" else draft.setting(key)
            if box.findData(value) < 0:
                box.addItem(value, value)  # a document may name any unit
            box.setCurrentIndex(box.findData(value))
        for key, line in self.lines.items():
            if not (line.hasFocus() and line.isModified()):
                line.setText(self._text(key))
                if not line.hasFocus():
                    line.setCursorPosition(0)  # a long text shows its start
        self.guillotine.setChecked(draft.settings.cells.get("guillotine") is True)
        gap = "Kerf" if draft.dimension < 3 else "Gap"
        self._gap_title.setText(f"{gap}, {draft.units.length}" if draft.units.length else gap)
        self.unlock.setText(f"Unlock {counted(locked_pieces(draft), 'piece')}")
        self._form.setRowVisible(self.direction, draft.dimension > 1)
        self._form.setRowVisible(self.lines["support"], draft.dimension == 3)
        self._form.setRowVisible(self.guillotine, draft.dimension == 2)
        self._form.setRowVisible(self.unlock, bool(draft.locked))

    def set_fault(self, fault: Fault | None) -> None:
        for key, line in self.lines.items():
            marked = fault.message if fault and fault.table is None and fault.key == key else ""
            complaint = self._document.draft.settings.complaint(SETTINGS[key]) or marked
            restyle(self.direction if key == "load_direction" else line, "invalid", bool(complaint))
            line.setToolTip(tooltip(complaint or SETTINGS[key].help))

    def go_to(self, key: str) -> None:
        widget = self.lines.get(key) or {"objective": self.objective, "locked": self.unlock}.get(key)
        if widget:
            widget.setFocus(Qt.FocusReason.TabFocusReason)

    def commit(self) -> None:
        for key, line in self.lines.items():
            if line.isModified():
                self._take(key)

    def _choice(self, key: str, choices: dict[str, str]) -> QComboBox:
        box = narrow(
            configured(QComboBox(), accessibleName=SETTINGS[key].title, toolTip=tooltip(SETTINGS[key].help))
        )
        for value, text in choices.items():
            box.addItem(text, value)
        change = self._set if key == "objective" else self._set_unit
        box.activated.connect(lambda: change(key, box.currentData()))
        return box

    def _text(self, key: str) -> str:
        draft = self._document.draft
        order = draft.settings.cells.get(key, tuple(range(1, draft.dimension + 1)))
        is_order = key == "load_direction" and not isinstance(order, cells.Invalid)
        return _direction_text(order) if is_order else draft.setting(key)

    def _take(self, key: str) -> None:
        line = self.lines[key]
        line.setModified(False)
        if line.text() != self._text(key):
            self._set(key, line.text())

    def _set(self, key: str, text: str) -> None:
        draft = self._document.draft
        if (key, text) != ("objective", draft.objective):
            self._document.edit(f"Change {SETTINGS[key].title.lower()}", edits.with_setting(draft, key, text))
        self.refresh()

    def _set_dimension(self, index: int) -> None:
        self._document.edit("Change dimension", edits.with_dimension(self._document.draft, index + 1))

    def _set_unit(self, key: str, unit: str) -> None:
        draft = self._document.draft
        old = draft.setting(key)
        units = draft.units._replace(**{"length" if key == "unit" else "weight": unit})
        answer: str | None = "Keep the numbers"
        if old and unit and old != unit:
            question = f"Convert every {'size' if key == 'unit' else 'weight'} from {old} to {unit}?"
            answer = ask(self, "Change unit", question, ["Convert", "Keep the numbers"])
        try:
            if answer:
                change = edits.converted if answer == "Convert" else edits.relabelled
                self._document.edit("Change unit", change(draft, units))
        except InputError as error:
            tell(self, "The unit was not changed", str(error))
        self.refresh()


def _directions(dimension: int) -> list[tuple[int, ...]]:
    """Every order up to 3D. Above that each axis leads once, and any other order can be typed."""
    axes = tuple(range(1, dimension + 1))
    return list(permutations(axes)) if dimension <= 3 else [axes[i:] + axes[:i] for i in range(dimension)]


def _direction_text(order: tuple[int, ...]) -> str:
    return cells.show(order) + DIRECTIONS.get(order, "")
