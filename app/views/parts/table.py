"""A read-only table that asks for the text of a row only when the row is on screen."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from packing import Problem
from packing.formats.tables.cells import csv_text

from ...controls.widgets import LEFT, RIGHT, tooltip
from ...drawing.colors import object_color
from ...drawing.words import object_name

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_DISPLAY, _TIP = Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.ToolTipRole.value
_SWATCH, _ALIGN = Qt.ItemDataRole.DecorationRole.value, Qt.ItemDataRole.TextAlignmentRole.value
_SAMPLE = 200  # rows that are read to choose the columns' widths
_PADDING = 16


class Column(NamedTuple):
    """A column of figures, or with `words` the one that takes the spare width and the colour swatch."""

    title: str
    text: Callable[[int], str]
    words: bool = False
    color: Callable[[int], str] | None = None


NUMBER = Column("#", lambda row: str(row + 1))


def object_column(problem: Problem, object_of: Callable[[int], int]) -> Column:
    """The name and colour of each row's object."""
    return Column(
        "Object",
        lambda row: object_name(problem, object_of(row)),
        words=True,
        color=lambda row: object_color(problem, object_of(row)),
    )


class _Model(QAbstractTableModel):
    columns: Sequence[Column] = ()
    rows = 0

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self.rows

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            column = self.columns[section]
            return {_DISPLAY: column.title, _ALIGN: LEFT if column.words else RIGHT}.get(role)
        return None

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGN, _SWATCH, _TIP):
            return None
        column = self.columns[index.column()]
        if role == _DISPLAY:
            return column.text(index.row())
        if role == _ALIGN:
            return LEFT if column.words else RIGHT
        if role == _TIP:
            return tooltip(column.text(index.row()))
        return QColor(column.color(index.row())) if column.color else None


class Table(QTableView):
    chosen = Signal(int)  # the row that the user selected, or -1

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Model(self)
        self._quiet = False
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setIconSize(QSize(11, 11))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(24)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)

    def show_rows(self, rows: int, columns: Sequence[Column]) -> None:
        sample = [*range(0, rows, rows // _SAMPLE + 1), *range(rows)[-1:]]
        advance = self.fontMetrics().horizontalAdvance
        self._widths = [
            max(advance(column.title + " "), advance(max(map(column.text, sample), key=len, default="")))
            + _PADDING
            for column in columns
        ]
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.rows, self._model.columns = rows, columns
        self._model.endResetModel()
        self.verticalScrollBar().setValue(scrolled)
        self._share_width()

    def _share_width(self) -> None:
        """Figures are never cut short. Words get the rest, down to a readable least."""
        columns, widths = self._model.columns, list(self._widths)
        wordy = [number for number, column in enumerate(columns) if column.words]
        for number in wordy:
            widths[number] = min(widths[number] + 16, 72)
        growing = wordy or range(len(columns))
        spare = max(0, self.viewport().width() - sum(widths))
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width + (spare // len(growing) if number in growing else 0))

    def height_for(self, rows: int) -> int:
        head = self.horizontalHeader().sizeHint().height()
        return head + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    @property
    def selected(self) -> int:
        rows = self.selectionModel().selectedRows()
        return rows[0].row() if rows else -1

    def select(self, row: int) -> None:
        """Select a row, or none with -1, without a signal."""
        self._quiet = True
        if 0 <= row < self._model.rows:
            self.selectRow(row)
            self.scrollTo(self._model.index(row, max(0, self.columnAt(0))))
        else:
            self.clearSelection()
        self._quiet = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._quiet:
            self.chosen.emit(self.selected)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.matches(QKeySequence.StandardKey.Copy)
        ):
            event.accept()  # or the window's own Copy would take the keys
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """Put the whole table on the clipboard, for a spreadsheet."""
        columns = self._model.columns
        cells = [[column.text(row) for column in columns] for row in range(self._model.rows)]
        QGuiApplication.clipboard().setText(csv_text([[column.title for column in columns], *cells], "\t"))
