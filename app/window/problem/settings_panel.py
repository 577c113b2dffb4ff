"""The problem's own keys, beside its tables. A rule is on show if it is in use, or usual for the job."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QMenu, QPushButton, QWidget

from packing import InputError, Problem
from packing.model.declaring import fields_of
from packing.model.limits import MAX_DIMENSION
from packing.model.units import LENGTH_UNITS, WEIGHT_UNITS
from packing.plans.summary import counted

from ...controls.messages import Cancelled, ask, in_background, tell
from ...controls.widgets import STRETCH, action, configured, label, narrow, row, tool_button, tooltip
from ...document import edits
from ...document.columns import NOT_SETTINGS, Column, settings_of
from ...document.dialect import Dialect
from ...document.document import Document
from ...document.draft import Fault
from ...document.listings import without_rule
from ...document.locks import locked_pieces
from ...document.starting_points import restarted
from ...document.units import in_unit, relabelled
from ...document.wording import objectives
from .list_editors import edit_setting
from .rule_fields import RuleField

DIMENSIONS = {1: "1D: bars", 2: "2D: sheets", 3: "3D: boxes"}
KEEP = "Keep the numbers"
NOT_RULES = (*NOT_SETTINGS, "name", "objective", "unit", "weight_unit")


class SettingsPanel(QWidget):
    def __init__(self, document: Document, form: QFormLayout) -> None:
        super().__init__()
        self._document, self._form = document, form
        self.wanted: set[str] = set()  # the rules on show, if they apply
        self.setLayout(form)
        self.dimension = narrow(configured(QComboBox(), accessibleName="Dimension"))
        self.dimension.addItems([DIMENSIONS.get(n, f"{n}D") for n in range(1, MAX_DIMENSION + 1)])
        self.dimension.activated.connect(self._set_dimension)
        self.objective = _choice("objective", objectives(document.draft.dialect))
        self.objective.activated.connect(lambda: self.set("objective", self.objective.currentData()))
        self.unit = _choice("unit", {"": "none"} | {unit: unit for unit in LENGTH_UNITS})
        self.weight_unit = _choice("weight_unit", {"": "none"} | {unit: unit for unit in WEIGHT_UNITS})
        self.unit.activated.connect(lambda: self._set_unit("length", self.unit.currentData()))
        self.weight_unit.activated.connect(lambda: self._set_unit("weight", self.weight_unit.currentData()))
        self.rules_menu = QMenu("Rules", self, toolTipsVisible=True)
        self.rules_menu.aboutToShow.connect(self._fill_rules_menu)
        self.unlock = configured(QPushButton(), toolTip="Locked pieces stay where they are when you solve.")
        self.unlock.clicked.connect(lambda: document.edit("Unlock all", replace(document.draft, locked=())))
        columns = {key: column for n in (1, 2, 3) for key, column in settings_of(Dialect(n)).items()}
        keys = ["name", *(key for key in fields_of(Problem) if key not in NOT_RULES)]
        self.fields = {key: RuleField(columns[key], partial(self.set, key)) for key in keys}
        self.lines = {key: field.line for key, field in self.fields.items()}

        name, *rules = self.fields.values()
        form.addRow(row(label("Problem", "heading"), STRETCH, tool_button(self.rules_menu, "add")))
        form.addRow(name.title, name.widget)
        form.addRow("Dimension", self.dimension)
        form.addRow("Objective", self.objective)
        form.addRow("Units", row(self.unit, self.weight_unit))
        for field in rules:
            if isinstance(field.widget, QCheckBox):
                form.addRow(field.widget)
            else:
                form.addRow(field.title, field.widget)
        form.addRow(self.unlock)

    def refresh(self) -> None:
        draft = self._document.draft
        self.dimension.setCurrentIndex(draft.dimension - 1)
        for index, text in enumerate(objectives(draft.dialect).values()):
            self.objective.setItemText(index, text)
        boxes = self.objective, self.unit, self.weight_unit
        for box, value in zip(boxes, (draft.objective, *draft.dialect.shown), strict=True):
            if box.findData(value) < 0:
                box.addItem(value, value)  # a document may name any unit
            box.setCurrentIndex(box.findData(value))
        for box, own, showing in zip(boxes[1:], draft.units, draft.showing, strict=True):
            kept = f"Shown in {showing}. The document keeps its exact numbers in {own}."
            box.setToolTip(tooltip(kept if showing else box.accessibleName()))
        self.wanted |= draft.settings.cells.keys()
        shown = {"name", *(column.key for column in self._rules() if column.key in self.wanted)}
        for key, field in self.fields.items():
            if key in shown:
                field.show(draft.setting_columns[key], draft.settings)
            self._form.setRowVisible(field.widget, key in shown)
        self.unlock.setText(f"Unlock {counted(locked_pieces(draft), 'piece')}")
        self._form.setRowVisible(self.unlock, bool(draft.locked))

    def set(self, key: str, text: str | None) -> None:
        """Take the text of a setting, or with `None` open the editor of a list."""
        draft = self._document.draft
        if text is None:
            edit_setting(self, self._document, key)
        elif key in draft.setting_columns and (key, text) != ("objective", draft.objective):
            title = draft.setting_columns[key].title.lower()
            self._document.edit(f"Change {title}", edits.with_setting(draft, key, text))
        self.refresh()

    def set_fault(self, fault: Fault | None) -> None:
        draft = self._document.draft
        for key in self.fields.keys() & draft.setting_columns.keys():
            marked = fault.message if fault and fault.table is None and fault.key == key else ""
            self.fields[key].mark(draft.settings.complaint(draft.setting_columns[key]) or marked)

    def go_to(self, key: str) -> None:
        widgets = {name: field.widget for name, field in self.fields.items()}
        if widget := (widgets | {"objective": self.objective, "locked": self.unlock}).get(key):
            widget.setFocus(Qt.FocusReason.TabFocusReason)

    def commit(self) -> None:
        for field in self.fields.values():
            if field.line.isModified():
                field.commit()

    def _rules(self) -> list[Column]:
        """Those that mean something in this job."""
        draft = self._document.draft
        idle = {"load_direction"} if draft.dimension == 1 else set()
        if not draft.dialect.sawn:
            idle.update(edits.NEED_GUILLOTINE)
        idle -= draft.settings.cells.keys()
        return [column for key, column in draft.setting_columns.items() if key not in (*NOT_RULES, *idle)]

    def _fill_rules_menu(self) -> None:
        menu = self.rules_menu
        menu.clear()
        for column in self._rules():
            entry = action(
                menu, column.title, partial(self._toggle, column), tip=tooltip(column.declared.help)
            )
            entry.setCheckable(True)
            entry.setChecked(column.key in self.wanted)
            menu.addAction(entry)

    def _toggle(self, column: Column) -> None:
        """A rule that is taken off the screen is switched off, so that none acts unseen."""
        key = column.key
        if key in self.wanted:
            self._document.edit(f"Switch off {column.title.lower()}", without_rule(self._document.draft, key))
            self.wanted.discard(key)
            self.refresh()
            return
        self.wanted.add(key)
        self.refresh()
        self.go_to(key)
        if column.is_list or column.declared.kind == "flag":
            self.set(key, None if column.is_list else "yes")

    def _set_dimension(self, index: int) -> None:
        self._document.edit("Change dimension", edits.with_dimension(self._document.draft, index + 1))

    def _set_unit(self, measure: str, unit: str) -> None:
        document, draft = self._document, self._document.draft
        old, units = getattr(draft.dialect.shown, measure), draft.units._replace(**{measure: unit})
        fresh = restarted(draft, units) if measure == "length" or not draft.objects else None
        answer: str | None = KEEP
        if old and unit and old != unit and not (fresh and not draft.objects):
            what = "size" if measure == "length" else "weight"
            question = f"Convert every {what} from {old} to {unit}, or were the numbers in {unit} all along?"
            # While another unit is only shown, the numbers on screen are not the document's to keep.
            is_shown = getattr(draft.showing, measure)
            answer = "Convert" if is_shown else ask(self, "Change unit", question, ["Convert", KEEP])
        try:
            if answer == "Convert":
                state = document.state
                changed = in_background(self, "Converting…", lambda _: in_unit(state, measure, unit))
                if document.state is state:  # or a search has ended meanwhile
                    document.restore("Change unit", changed)
            elif answer and old != unit:
                document.edit("Change unit", fresh or relabelled(draft, units))
        except Cancelled:
            pass
        except InputError as error:
            tell(self, "The unit was not changed", str(error))
        self.refresh()


def _choice(key: str, choices: dict[str, str]) -> QComboBox:
    declared = fields_of(Problem)[key]
    box = narrow(configured(QComboBox(), accessibleName=declared.title, toolTip=tooltip(declared.help)))
    for value, text in choices.items():
        box.addItem(text, value)
    return box
