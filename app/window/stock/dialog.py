"""The dialog that lists the stock and the jobs cut from it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QDialog,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QWidget,
)

from packing import ContainerType, InputError
from packing.formats.tables.quantities import parse_length, parse_number
from packing.inventory import Inventory, Item, unmarked
from packing.model.limits import MAX_COUNT

from ...controls.messages import ask, tell
from ...controls.widgets import STRETCH, column, configured, fill, label, row
from ...drawing.words import one_line
from ...inputs import parse_size
from ...stock import HEADINGS, item_cells, items_text
from ...views.parts.table import Column, Table

WORDY = ("Stock", "Material", "Left by")


class StockDialog(QDialog):
    change_wanted = Signal(object)  # a function from the inventory on disk to the new one
    labels_wanted = Signal(object)  # for these items

    def __init__(self, parent: QWidget, inventory: Inventory, unit: str, materials: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Stock")
        self.inventory, self._unit = inventory, unit
        self.items, self.jobs = Table("Stock"), Table("Jobs cut")
        self.items.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self._remove = self._button("Take one out", lambda: self._take_out(one=True))
        self._remove_all = self._button("Remove…", lambda: self._take_out(one=False))
        self._labels = self._button(
            "Save labels…", lambda: self.labels_wanted.emit(self._chosen() or self.inventory.items)
        )
        self._undo = self._button("Undo this job…", self._undo_job)
        self._empty = label(
            "Nothing yet. Add what you own below; a job that is marked as cut adds its offcuts.", "muted"
        )

        self.tabs = configured(QTabWidget(), documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        tools = row(self._remove, self._remove_all, STRETCH, self._labels)
        stock = column(self._empty, (self.items, 1), tools, 6, self._form(materials), margins=(0, 8, 0, 0))
        self.tabs.addTab(stock, "In stock")
        self.tabs.addTab(column((self.jobs, 1), row(self._undo, STRETCH), margins=(0, 8, 0, 0)), "Jobs cut")
        close = row(STRETCH, self._button("Close", self.accept))
        fill(self, column((self.tabs, 1), close, margins=(16, 12, 16, 14), spacing=12))
        for table in (self.items, self.jobs):
            table.chosen.connect(self._enable)
        self.resize(860, 540)
        self.show_inventory(inventory)
        self.sides.setFocus()

    def _form(self, materials: Sequence[str]) -> QWidget:
        example = "96 x 48" if self._unit == "in" else "2800 x 2070"
        self.sides = configured(QLineEdit(), placeholderText=f"{example}, or a length", minimumWidth=200)
        self.material = configured(QComboBox(), editable=True, minimumWidth=150)
        self.material.addItems(
            list(dict.fromkeys([*materials, *(i.kind.material for i in self.inventory.items)]))
        )
        self.count = configured(QSpinBox(minimum=1, maximum=MAX_COUNT), maximumWidth=80)
        self.trim, self.price = (configured(QLineEdit(), maximumWidth=70) for _ in range(2))
        self.offcut = QCheckBox("Offcut")
        self.offcut.setToolTip("An offcut costs a job nothing, so it is used first.")
        self.offcut.toggled.connect(self.price.setDisabled)
        add = self._button("Add", self._add)
        add.setDefault(True)
        fields = {
            f"Size, {self._unit}": self.sides, "Material": self.material, "Count": self.count,
            f"Trim, {self._unit}": self.trim, "Price": self.price,
        }  # fmt: skip
        for title, field in fields.items():
            field.setAccessibleName(title)
        titled = [column(label(title, "muted"), field, spacing=2) for title, field in fields.items()]
        return row(
            (titled[0], 1), (titled[1], 1), *titled[2:], column(STRETCH, row(self.offcut, add)), spacing=8
        )

    def _button(self, text: str, do: Callable[[], object]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: do())
        return button

    def show_inventory(self, inventory: Inventory | None) -> None:
        if inventory is None:
            return
        self.inventory = inventory
        cells, jobs = list(map(item_cells, inventory.items)), inventory.jobs[::-1]

        def item_column(place: int, title: str) -> Column:
            return Column(title, lambda row: cells[row][place], words=title in WORDY)

        self.items.show_rows(len(cells), [item_column(*each) for each in enumerate(HEADINGS)])
        columns = [
            Column("Job", lambda row: one_line(jobs[row].title), words=True),
            Column("Cut on", lambda row: jobs[row].date),
            Column("Took from the stock", lambda row: f"{sum(item.count for item in jobs[row].taken):,}"),
            Column("Left offcuts", lambda row: f"{sum(item.count for item in jobs[row].added):,}"),
        ]
        self.jobs.show_rows(len(jobs), columns)
        self.jobs.select(0)
        self._empty.setVisible(not cells)
        self._enable()

    def _chosen(self) -> list[Item]:
        rows = sorted(index.row() for index in self.items.selectionModel().selectedRows())
        return [self.inventory.items[row] for row in rows]

    def _enable(self) -> None:
        self._remove.setEnabled(len(self._chosen()) == 1 and self._chosen()[0].count > 1)
        self._remove_all.setEnabled(bool(self._chosen()))
        self._labels.setEnabled(bool(self.inventory.items))
        self._undo.setEnabled(self.jobs.selected >= 0)

    def _add(self) -> None:
        unit, count, is_offcut = self._unit, self.count.value(), self.offcut.isChecked()
        trim, price = self.trim.text().strip(), "" if is_offcut else self.price.text().strip()
        try:
            if not self.sides.text().strip():
                raise InputError("Type its size first.")
            kind = ContainerType(
                parse_size(self.sides.text(), unit),
                material=self.material.currentText().strip(),
                trim=parse_length(trim, unit) if trim else 0,
                cost=parse_number(price) if price else None,
            )
        except InputError as error:
            tell(self, "It was not added", str(error))
            return
        before = self.inventory
        self.change_wanted.emit(lambda held: held.with_new(kind, count, unit, is_offcut=is_offcut)[0])
        if self.inventory is not before:
            self.sides.clear()
            self.count.setValue(1)
            self.sides.setFocus()

    def _take_out(self, *, one: bool) -> None:
        items, row = [replace(item, count=1) if one else item for item in self._chosen()], self.items.selected
        if one or ask(self, "Remove from the stock", items_text("This removes", items), ["Remove"]):
            self.change_wanted.emit(lambda held: held.without(items))
            self.items.select(row if one else -1)
            self._enable()

    def _undo_job(self) -> None:
        job = self.inventory.jobs[-1 - self.jobs.selected]
        text = f"{items_text('Back into the stock', job.taken)}\n{items_text('Out of the stock', job.added)}"
        if ask(self, "Undo this job", text, ["Undo"]):
            self.change_wanted.emit(lambda held: unmarked(held, job.key)[0])
