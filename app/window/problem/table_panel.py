"""One table with its heading, its buttons and its menus."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QMenu, QVBoxLayout

from ...controls.widgets import action, configured, fill_menu, label, tool_button, yielding
from ...document import edits
from ...document.columns import Table
from ...document.document import Document
from .table_model import ALWAYS_SHOWN, TableModel, shown_key
from .table_view import TableView


class TablePanel(QFrame):
    def __init__(self, document: Document, table: Table) -> None:
        super().__init__()
        self.setObjectName("card")
        self.model = TableModel(document, table)
        self.view = view = TableView(self.model)
        self.filter = configured(
            QLineEdit(), placeholderText="Filter", clearButtonEnabled=True, maximumWidth=170
        )
        self.filter.setAccessibleName(f"Filter {table}")
        self.filter.textChanged.connect(self.model.set_filter)
        self.heading = label(style="heading")
        self.summary = yielding(label(style="muted"))
        self.add = action(self, "Add", self.add_row, icon="add", tip="Add a row")
        self.duplicate = action(
            self, "Duplicate", view.duplicate_rows, icon="duplicate", tip="Duplicate rows"
        )
        self.remove = action(self, "Remove", view.remove_rows, icon="remove", tip="Remove rows")
        self.columns_menu = QMenu("Columns", self)
        self.columns_menu.aboutToShow.connect(self._fill_columns_menu)

        self.bar = QHBoxLayout()
        self.bar.setContentsMargins(12, 4, 8, 4)
        self.bar.setSpacing(2)
        self.bar.addWidget(self.heading)
        self.bar.addSpacing(12)
        self.bar.addWidget(self.summary, 1)
        for source in (self.add, self.duplicate, self.remove):
            self.bar.addWidget(tool_button(source))
        self.bar.addWidget(tool_button(self.columns_menu, "columns"))
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 5)
        self.body.setSpacing(0)
        self.body.addLayout(self.bar)
        self.body.addWidget(view, 1)

        header = view.horizontalHeader()
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._offer_columns)
        view.selectionModel().selectionChanged.connect(self._enable)
        self.model.modelReset.connect(self._enable)

    def offer(self, commands: Sequence[QAction | None]) -> None:
        """The context menu of the cells."""
        menu = fill_menu(QMenu(self), commands)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda at: menu.popup(self.view.viewport().mapToGlobal(at))
        )

    def add_row(self) -> None:
        self.view.commit()
        self.filter.clear()
        model, draft = self.model, self.model.document.draft
        row = next(edits.new_rows(draft, model.table, model.template()))
        model.document.edit("Add a row", edits.inserted(draft, model.table, len(model.rows), [row]))
        self.view.go_to(len(model.rows) - 1)

    def show_field(self, field: str, shown: bool = True) -> None:
        self.model.fields = self.model.fields | {field} if shown else self.model.fields - {field}
        self.model.refresh()

    def _enable(self) -> None:
        chosen = bool(self.view.selected_rows())
        self.duplicate.setEnabled(chosen)
        self.remove.setEnabled(chosen)

    def _offer_columns(self, point: QPoint) -> None:
        self.columns_menu.popup(self.view.horizontalHeader().mapToGlobal(point))

    def _fill_columns_menu(self) -> None:
        """A column that holds values stays on show, so that no rule acts unseen."""
        draft, table = self.model.document.draft, self.model.table
        menu = self.columns_menu
        menu.clear()
        columns = [
            c
            for c in draft.columns(table)
            if c.field not in ALWAYS_SHOWN and not c.axis and shown_key(c.key) == c.key
        ]
        entries = []
        for column in columns:
            shown = column.field in self.model.fields
            entry = action(
                menu,
                column.declared.title,
                partial(self.show_field, column.field, not shown),
                tip=column.declared.help,
            )
            entry.setCheckable(True)
            entry.setChecked(shown)
            entry.setEnabled(column.field not in self.model.in_use)
            entries.append(entry)
        menu.setToolTipsVisible(True)
        fill_menu(menu, entries)
