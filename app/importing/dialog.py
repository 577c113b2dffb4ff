"""The dialog that shows how a list will be read, and lets the user correct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from packing import InputError
from packing.formats.tables import without_advice
from packing.formats.tables.fields import Role
from packing.formats.tables.importing import DEFAULT_UNIT, DEFAULT_WEIGHT_UNIT
from packing.formats.tables.reading import SUFFIXES
from packing.formats.tables.table import Imported
from packing.model.errors import shorten
from packing.model.numbers import as_text
from packing.model.units import LENGTH_UNITS
from packing.plans.summary import counted

from ..controls.messages import busy, run_dialog, tell
from ..controls.widgets import label, restyle
from ..drawing.words import size_text
from .grid import Choice, ColumnGrid
from .preview import Job, Preview

FILE_FILTER = f"Spreadsheets and lists ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"

_ROLES = {"objects": "Objects", "containers": "Containers"}
_DECIMALS = {"": "Automatic", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_TURNS = {"none": "Never", "upright": "About the vertical", "any": "Any way"}
_ENCODINGS = {
    "": "Automatic",
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "mac-roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp866": "Cyrillic (DOS)",
    "koi8-r": "Cyrillic (KOI8)",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gb18030": "Chinese, simplified",
    "big5hkscs": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_HEADER_ROWS = 30
_MOST_ANSWERS = 3
_MOST_ORDERS = 2000
_AS_LISTED = {"": "As the list says"}


def ask_import(
    parent: QWidget | None,
    source: Path | str,
    unit: str,
    weight_unit: str,
    *,
    role: Role = "objects",
    dimension: int | None = None,
    job: Job | None = None,
) -> Imported | None:
    """Preview a file or pasted text. `dimension` and `job` describe what it may join, if anything."""
    try:
        preview = Preview(source, unit, weight_unit, role, dimension, job)
    except InputError as error:
        tell(parent, _title(source), str(error))
        return None
    dialog = ImportDialog(parent, preview)
    run_dialog(dialog)
    return dialog.imported


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, preview: Preview) -> None:
        super().__init__(parent)
        self.preview = preview
        self.imported: Imported | None = None
        self.setWindowTitle(_title(preview.source))
        self.resize(980, 620)
        self.choices: dict[str, Choice] = {}
        self.grid = ColumnGrid()
        self.grid.field_chosen.connect(partial(self._change, preview.set_field))
        self.grid.unit_chosen.connect(partial(self._change, preview.set_column_unit))
        self.verdict = label(style="heading", wrap=True)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setObjectName("prose")
        self.notes.setAccessibleName("Notes")
        self.notes.document().setDocumentMargin(0)
        self.notes.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 6)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        joins = preview.dimension is not None
        self.add_button = buttons.addButton("&Add to the list", QDialogButtonBox.ButtonRole.AcceptRole)
        self.replace_button = buttons.addButton(
            "&Replace the list" if joins else "&Import", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.add_button.setVisible(joins)
        self.add_button.clicked.connect(lambda: self._finish(append=True))
        self.replace_button.clicked.connect(lambda: self._finish(append=False))

        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 14, 16, 14)
        layout.setSpacing(10)
        layout.addLayout(self._choice_bar())
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.verdict)
        layout.addLayout(self._answer_bar())
        for widget in (self.notes, buttons):
            layout.addWidget(widget)
        self._refresh()
        (self.add_button if joins and self.add_button.isEnabled() else self.replace_button).setDefault(True)

    def _answer_bar(self) -> QHBoxLayout:
        bar = QHBoxLayout()
        self.answer_buttons = [QPushButton(autoDefault=False) for _ in range(_MOST_ANSWERS)]
        for at, button in enumerate(self.answer_buttons):
            button.clicked.connect(partial(self._answer, at))
            bar.addWidget(button)
        bar.addStretch()
        return bar

    def _answer(self, at: int) -> None:
        self._change(self.preview.answer, self.preview.answers[at])

    def _choice_bar(self) -> QGridLayout:
        preview, table = self.preview, self.preview.tables[0]
        headers = {"": "Automatic", "0": "None"} | {
            str(row): f"Row {row}" for row in range(1, _HEADER_ROWS + 1)
        }
        entries: list[tuple[str, dict[str, str], str, Callable[[Any], None]]] = []
        if len(preview.titles) > 1:
            entries.append(
                ("Sheet", {title: title for title in preview.titles}, table.title, preview.set_sheet)
            )
        if len(orders := preview.orders[:_MOST_ORDERS]) > 1:
            options = {"": "Choose one" if table.orders_are_apart else "All"} | {
                name: shorten(name) for name in orders
            }
            entries.append(("Order", options, "", preview.set_pick))
        entries += [
            ("Rows are", _ROLES, table.role, preview.set_role),
            ("Header", headers, "", lambda row: preview.set_header(int(row) if row else None)),
            ("Decimal sign", _DECIMALS, "", preview.set_decimal),
        ]
        if preview.sheets[0].notes and isinstance(preview.source, Path):
            entries.append(("Encoding", _ENCODINGS, "", preview.set_encoding))
        entries.append(("Pieces may turn", _TURNS, "none", preview.set_turn))
        if not preview.unit:
            unit = preview.result.unit if preview.result else DEFAULT_UNIT
            entries.append(
                ("Work in", {unit: unit for unit in (*LENGTH_UNITS, unit)}, unit, preview.set_unit)
            )
        bar = QGridLayout()
        bar.setVerticalSpacing(3)
        for at, (name, options, value, setter) in enumerate(entries):
            self.choices[name] = Choice(name, options, value, partial(self._change, setter))
            bar.addWidget(label(name, "muted"), 0, at)
            bar.addWidget(self.choices[name], 1, at)
        bar.setColumnStretch(len(entries), 1)
        self.choices["Pieces may turn"].setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.choices["Pieces may turn"].setToolTip("For rows that state no rotation or grain of their own")
        return bar

    def _change(self, setter: Callable[..., None], *values: object) -> None:
        with busy():
            setter(*values)
            self._refresh()

    def _refresh(self) -> None:
        preview, found = self.preview, self.preview.result
        self.grid.setEnabled(bool(preview.tables))
        if preview.tables:
            length = found.unit if found else preview.unit or DEFAULT_UNIT
            weight = found.weight_unit if found else preview.weight_unit or DEFAULT_WEIGHT_UNIT
            self.grid.show_table(preview.tables[0], {"length": length, "weight": weight}, preview.faulty_cell)
            self.choices["Rows are"].offer(_ROLES, preview.tables[0].role)
            is_open = found.follows_turn if found else preview.tables[0].role == "objects"
            self.choices["Pieces may turn"].offer(_TURNS if is_open else _AS_LISTED, preview.turn)
            self.choices["Pieces may turn"].setEnabled(is_open)
        for button, answer in zip_longest(self.answer_buttons, preview.answers):
            button.setText(answer.label if answer else "")
            button.setVisible(answer is not None)
        advice = [] if preview.answers else ["Correct the choices above, or the list itself."]
        notes = list(found.notes) if found else advice
        sides = len((found.objects or found.containers)[0].size) if found else None
        if found and preview.dimension not in (None, sides):
            notes.insert(
                0,
                f"These {sides}D rows cannot be added to the present {preview.dimension}D ones.",
            )
        self.verdict.setText(_describe(found) if found else without_advice(str(preview.error)))
        restyle(self.verdict, "tone", "" if found else "warning" if preview.answers else "error")
        self.notes.setPlainText("\n".join(without_advice(note) for note in notes))
        self.replace_button.setEnabled(found is not None)
        self.add_button.setEnabled(found is not None and sides == preview.dimension)

    def _finish(self, append: bool) -> None:
        if found := self.preview.result:
            notes = tuple(without_advice(note) for note in found.notes)
            self.imported = replace(found, notes=notes, append=append)
            self.accept()


def _title(source: Path | str) -> str:
    return f"Import {source.name}" if isinstance(source, Path) else "Paste a list"


def _describe(found: Imported) -> str:
    """The totals, and the first row as it was understood."""
    totals = []
    if found.objects:
        pieces = sum(item.count for item in found.objects)
        totals.append(f"{counted(pieces, 'piece')} in {counted(len(found.objects), 'row')}")
    if found.containers:
        totals.append(counted(len(found.containers), "container type"))
    first = (found.objects or found.containers)[0]
    facts = [shorten(first.name), size_text(first.size, found.unit)]
    if found.objects and found.objects[0].weight:
        facts.append(f"{as_text(found.objects[0].weight)} {found.weight_unit}".strip())
    return f"{', '.join(totals)}. The first: {', '.join(filter(None, facts))}."
