"""A table that behaves like a spreadsheet."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from packing.plans.summary import counted

from ...document import clipboard, edits
from ...document.columns import Column
from .delegate import CellDelegate
from .table_model import TableModel, shown_text

# The least widths of columns, and the most, in digits. Between them a column fits its text.
WIDTHS = {
    "name": 18,
    "count": 9,
    "rotation": 13,
    "stop": 6,
    "floor_only": 6,
    "material": 12,
    "pallet": 14,
    "axles": 13,
    "color": 7,
}
NUMBER_WIDTH = 10
WIDEST = 36
ROWS_MEASURED = 100
ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class TableView(QTableView):
    list_pasted = Signal(str)  # text whose columns have to be mapped first

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.setAccessibleName(model.table.capitalize())
        self.setWordWrap(False)
        self.source = model
        self._delegate = CellDelegate(model, self)
        self._entry_column: int | None = None  # where a run of Tab began, and Enter returns to
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.verticalHeader().setMinimumWidth(34)
        header = self.horizontalHeader()
        # Highlighting asks whether whole columns are selected, one cell at a time.
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sectionPressed.disconnect()
        header.sectionClicked.connect(self._sort)
        model.modelReset.connect(self.fit_columns)
        self.pressed.connect(self._end_entry)

    def fit_columns(self) -> None:
        metrics = self.fontMetrics()
        self.horizontalHeader().setStretchLastSection(False)
        for section, column in enumerate(self.source.columns):
            title = self.source.headerData(section, Qt.Orientation.Horizontal)
            rows = () if column.field in ("color", "comment") else self.source.rows[:ROWS_MEASURED]
            needed = (
                max(map(metrics.horizontalAdvance, (title, *(shown_text(row, column) for row in rows)))) + 18
            )
            digit = metrics.horizontalAdvance("0")
            least = WIDTHS.get(column.field, NUMBER_WIDTH) * digit
            self.setColumnWidth(section, min(max(least, needed), WIDEST * digit))
        self.horizontalHeader().setStretchLastSection(self.source.columns[-1].field == "comment")

    def selected_lines(self) -> list[int]:
        return sorted({line for part in self._ranges() for line in range(part.top(), part.bottom() + 1)})

    def selected_rows(self) -> list[int]:
        rows = map(self.source.row_on, self.selected_lines())
        return [row for row in rows if row < len(self.source.rows)]

    def select_rows(self, rows: Sequence[int]) -> None:
        lines = {row: line for line, row in enumerate(self.source.lines)}
        wanted = [lines[row] for row in rows if row in lines]
        if wanted:
            self.setCurrentIndex(self.source.index(wanted[0], max(self.currentIndex().column(), 0)))
            self._select(wanted[0], 0, wanted[-1], len(self.source.columns) - 1)

    def go_to(self, row: int, key: str = "") -> None:
        keys = [column.key for column in self.source.columns]
        self.setCurrentIndex(self.source.index(row, keys.index(key) if key in keys else 0))
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def commit(self) -> None:
        """Take what is being typed, as a menu command must before it acts."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        columns = [self.source.columns[section] for section in self._selected_sections()]
        rows = [self.source.rows[row] for row in self.selected_rows()]
        if rows:
            grid = ([row.text(column) for column in columns] for row in rows)
            QGuiApplication.clipboard().setText(clipboard.as_text(grid))

    def cut(self) -> None:
        self.copy()
        self.clear_cells("Cut")

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        grid = clipboard.as_grid(text)
        if not text.strip():
            return
        lines, sections = self.selected_lines(), self._selected_sections()
        top, left = (
            (lines[0], sections[0]) if lines else (len(self.source.lines) - (not self.source.filter), 0)
        )
        columns = self.source.columns[left:]
        adds_rows = self.source.row_on(top + len(grid) - 1) >= len(self.source.rows)
        if left == 0 and clipboard.needs_preview(grid, columns, adds_rows):
            self.list_pasted.emit(text)
        elif lines and len(grid) == len(grid[0]) == 1:
            self.source.enter("Paste", [(row, column, grid[0][0]) for row, column in self._selected_cells()])
        else:
            entries = [
                (self.source.row_on(top + offset), column, cell)
                for offset, line in enumerate(grid)
                for column, cell in zip(columns, line, strict=False)
            ]
            self.source.enter("Paste", entries)
            self._select(top, left, top + len(grid) - 1, left + max(map(len, grid)) - 1)

    def clear_cells(self, text: str = "Clear cells") -> None:
        self.source.enter(text, [(row, column, "") for row, column in self._selected_cells()])

    def fill_down(self) -> None:
        """The top selected row fills those below it. A single row is filled from the one above."""
        lines, rows = self.selected_lines(), self.source.rows
        if not self.selected_rows() or lines == [0]:
            return
        top = rows[self.source.row_on(lines[0] if len(lines) > 1 else lines[0] - 1)]
        cells = [(row, column) for row, column in self._selected_cells() if row < len(rows)]
        document = self.source.document
        document.edit("Fill down", edits.filled(document.draft, self.source.table, top, cells))

    def duplicate_rows(self) -> None:
        if rows := self.selected_rows():
            document = self.source.document
            text = f"Duplicate {counted(len(rows), 'row')}"
            document.edit(text, edits.duplicated(document.draft, self.source.table, rows))
            self.select_rows(range(rows[-1] + 1, rows[-1] + 1 + len(rows)))

    def remove_rows(self) -> None:
        if rows := self.selected_rows():
            document = self.source.document
            text = f"Remove {counted(len(rows), 'row')}"
            document.edit(text, edits.removed(document.draft, self.source.table, rows))
            self.clearSelection()
            self.select_rows([min(rows[0], len(self.source.rows) - 1)])

    def move_rows(self, step: int) -> None:
        rows = self.selected_rows()
        order = edits.shifted_order(len(self.source.rows), rows, step)
        self.source.document.reorder("Move rows", self.source.table, order)
        places = edits.places(order)
        self.select_rows([places[row] for row in rows])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableView.State.EditingState
        if event.key() in ENTER and not editing:
            self._step_down()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            whole_rows = len(self._selected_sections()) == len(self.source.columns)
            self.remove_rows() if whole_rows else self.clear_cells()
        elif event.key() == Qt.Key.Key_Space and self._delegate.has_chooser(self.currentIndex()):
            self._delegate.choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def moveCursor(
        self, cursorAction: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        if cursorAction != QTableView.CursorAction.MoveNext:
            self._end_entry()
        elif self._entry_column is None:
            self._entry_column = max(self.currentIndex().column(), 0)
        return super().moveCursor(cursorAction, modifiers)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        # As in a spreadsheet, the next cell is chosen but not opened.
        if hint == hints.SubmitModelCache:
            self._step_down()
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            move = (
                self.CursorAction.MoveNext if hint == hints.EditNextItem else self.CursorAction.MovePrevious
            )
            self._go(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def _step_down(self) -> None:
        here = self.currentIndex()
        column = here.column() if self._entry_column is None else self._entry_column
        self._end_entry()
        self._go(self.source.index(min(here.row() + 1, len(self.source.lines) - 1), column))

    def _go(self, index: QModelIndex) -> None:
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _end_entry(self) -> None:
        self._entry_column = None

    def _sort(self, section: int) -> None:
        column = self.source.columns[section]
        descending = self.horizontalHeader().sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        order = edits.sorted_order(self.source.rows, column, descending)
        self.source.document.reorder(f"Sort by {column.title.lower()}", self.source.table, order)
        self.horizontalHeader().setSortIndicator(section, Qt.SortOrder(int(descending)))

    def _select(self, top: int, left: int, bottom: int, right: int) -> None:
        last = self.source.index(
            min(bottom, len(self.source.lines) - 1), min(right, len(self.source.columns) - 1)
        )
        selection = QItemSelection(self.source.index(top, left), last)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _selected_sections(self) -> list[int]:
        return sorted(
            {section for part in self._ranges() for section in range(part.left(), part.right() + 1)}
        )

    def _selected_cells(self) -> list[tuple[int, Column]]:
        return [
            (self.source.row_on(line), column)
            for part in self._ranges()
            for line in range(part.top(), part.bottom() + 1)
            for column in self.source.columns[part.left() : part.right() + 1]
        ]
