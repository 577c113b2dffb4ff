"""Shows one table of the document to Qt, with a blank last row to type into."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from ...controls.theme import colors
from ...controls.widgets import LEFT, RIGHT, tooltip
from ...document import cells, edits
from ...document.columns import Column, Table
from ...document.document import Document
from ...document.draft import Fault
from ...document.listings import summary
from ...document.row import Row

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()

ALWAYS_SHOWN = frozenset({"count", "size"})
# Marks are given by the window itself, and a kingpin is edited with the axles.
QUIET = frozenset({"mark", "kingpin"})
EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class TableModel(QAbstractTableModel):
    """A line is a row as it is counted on screen, where the filter may have left rows out."""

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__()
        self.document, self.table = document, table
        self.fields: set[str] = set()  # the columns on show
        self.in_use: set[str] = set()  # those that hold values, and must be on show
        self.first_row: Mapping[str, Any] = {}  # the cells that the first new object starts with
        self.columns: tuple[Column, ...] = ()
        self.rows: tuple[Row, ...] = ()
        self.lines: list[int] = []  # the row on each line; one past the last row is the blank line
        self.filter = ""
        self._fault: Fault | None = None
        self._answers = {
            Role.DisplayRole: self._display,
            Role.EditRole: lambda index, row, column: row.text(column),
            Role.ForegroundRole: self._ink,
            Role.BackgroundRole: self._ground,
            Role.TextAlignmentRole: lambda index, row, column: LEFT if column.is_wordy else RIGHT,
            Role.ToolTipRole: self._tooltip,
            Role.AccessibleDescriptionRole: self.complaint,
            Role.CheckStateRole: self._check,
        }

    def refresh(self) -> None:
        """Catch up with the document. Only a change of columns resets the view."""
        draft = self.document.draft
        rows = draft.rows(self.table)
        self.in_use = draft.fields_in_use(self.table) - QUIET
        self.fields |= ALWAYS_SHOWN | self.in_use
        columns = tuple(c for c in draft.columns(self.table) if c.field in self.fields)
        lines = self._matching(rows)
        old, new = len(self.lines), len(lines)
        if columns != self.columns:
            self.beginResetModel()
            self.columns, self.rows, self.lines = columns, rows, lines
            self.endResetModel()
            return
        if new > old:
            self.beginInsertRows(NO_PARENT, old, new - 1)
        elif new < old:
            self.beginRemoveRows(NO_PARENT, new, old - 1)
        self.rows, self.lines = rows, lines
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        self._repaint()

    def set_filter(self, text: str) -> None:
        self.filter = text.strip().casefold()
        self.refresh()

    def set_fault(self, fault: Fault | None) -> None:
        fault = fault if fault and fault.table == self.table else None
        if fault != self._fault:
            self._fault = fault
            self._repaint()

    def enter(self, text: str, entries: Iterable[edits.Entry]) -> None:
        """One undo step, called `text`."""
        self.document.edit(text, edits.typed(self.document.draft, self.table, entries, self.template()))

    def template(self) -> Row:
        """What a new row starts as. An object has the turns, material and pallet of the one above."""
        if self.table == "containers":
            return Row()
        above = self.rows[-1].cells if self.rows else self.first_row
        return Row({key: above[key] for key in ("rotation", "material", "pallet") if key in above})

    def row_on(self, line: int) -> int:
        """Lines past the end stand for rows that would be added."""
        if line < len(self.lines):
            return self.lines[line]
        return len(self.rows) + line - len(self.lines) + (not self.filter)

    def complaint(self, index: int, row: Row, column: Column) -> str:
        fault = self._fault
        marked = fault.message if fault and (fault.row, shown_key(fault.key)) == (index, column.key) else ""
        return row.complaint(column) or marked

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            EDITABLE & ~Qt.ItemFlag.ItemIsEditable
            if index.isValid() and self.columns[index.column()].is_list
            else EDITABLE
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = self._answers.get(role)  # type: ignore[call-overload]
        if answer is None or not index.isValid():
            return None
        number = self.lines[index.row()]
        if number < len(self.rows):
            return answer(number, self.rows[number], self.columns[index.column()])
        if role == Role.ForegroundRole:
            return QColor(colors().faint)
        return "Type to add…" if role == Role.DisplayRole and index.column() == 0 else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        column = self.columns[index.column()]
        self.enter(f"Edit {column.title.lower()}", [(self.lines[index.row()], column, str(value))])
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole and section < len(self.lines):
                return str(self.lines[section] + 1) if self.lines[section] < len(self.rows) else "+"
            return RIGHT if role == Role.TextAlignmentRole else None
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return column.heading
        if role == Role.TextAlignmentRole:
            return LEFT if column.is_wordy else RIGHT
        return tooltip(column.declared.help) if role == Role.ToolTipRole else None

    def _display(self, index: int, row: Row, column: Column) -> str:
        if column.key in row.cells:
            return shown_text(row, column)
        if column.is_list:
            return "none"
        if (self.table, column.key) == ("containers", "count"):
            return "1" if self.document.draft.objective in ("knapsack", "strip") else cells.UNLIMITED
        if (self.table, column.key) == ("objects", "name"):
            return f"Object {index + 1}"
        if (
            column.key == "max_load"
            and "weight" in row.cells
            and self.document.draft.setting("max_load_factor")
        ):
            return "by weight"
        return column.declared.blank

    def _ink(self, index: int, row: Row, column: Column) -> QColor | None:
        if self.complaint(index, row, column):
            return QColor(colors().error)
        is_grain = column.key == "rotation" and column.dialect.sawn  # a rule, even where it is the default
        is_blank = column.key not in row.cells and not is_grain
        return QColor(colors().faint) if is_blank or row.cells.get("count") == 0 else None

    def _ground(self, index: int, row: Row, column: Column) -> QColor | None:
        if not self.complaint(index, row, column):
            return None
        return QColor(colors().error_ground if column.key in row.cells else colors().warning_ground)

    def _tooltip(self, index: int, row: Row, column: Column) -> str:
        words = "Double-click to edit." if column.is_list else row.text(column) * column.is_wordy
        return tooltip(self.complaint(index, row, column) or words)

    def _check(self, index: int, row: Row, column: Column) -> Qt.CheckState | None:
        if column.declared.kind != "flag":
            return None
        return Qt.CheckState.Checked if row.cells.get(column.key) is True else Qt.CheckState.Unchecked

    def _matching(self, rows: tuple[Row, ...]) -> list[int]:
        if not self.filter:
            return list(range(len(rows) + 1))
        words = self.filter.split()
        draft = self.document.draft
        dialect, columns = draft.dialect, [c for c in draft.columns(self.table) if c.field != "color"]
        for row in rows:
            if dialect not in row.memo:
                row.memo[dialect] = " ".join(row.text(c) for c in columns if c.key in row.cells).casefold()
        return [index for index, row in enumerate(rows) if all(word in row.memo[dialect] for word in words)]

    def _repaint(self) -> None:
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        if self.lines:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.lines) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.lines) - 1, len(self.columns) - 1))


def shown_text(row: Row, column: Column) -> str:
    value = row.cells.get(column.key)
    if column.is_list and value:
        return summary(column, value)
    return "" if isinstance(value, bool) else row.text(column)


def shown_key(key: str) -> str:
    """The column in which a value is edited."""
    return "axles" if key == "kingpin" else key
