"""The editor of a value that does not fit into a cell: axles, defects, pallet types, each edge's trim."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QMenu,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from packing import InputError

from ...controls.theme import colors
from ...controls.widgets import (
    LEFT,
    RIGHT,
    STRETCH,
    action,
    configured,
    label,
    restyle,
    row,
    tool_button,
    tooltip,
)
from ...document.columns import Column
from ...document.draft import Draft
from ...document.row import Row

# The draft with these rows, which came from these places, and with the form's cells. It may refuse them.
Apply = Callable[[Sequence[Row], Mapping[int, int], Row], Draft]


class ListDialog(QDialog):
    """A table, a form, or both. `draft` is the outcome, and OK closes it only if there is one."""

    def __init__(self, parent: QWidget, title: str, advice: str, apply: Apply) -> None:
        super().__init__(parent.window())  # not the table, whose style would reach into it
        self.setWindowTitle(title)
        self.draft: Draft | None = None
        self.table = configured(QTableWidget(), accessibleName=title, wordWrap=False)
        self.lines: dict[str, QLineEdit] = {}
        self.complaint = label(wrap=True)
        restyle(self.complaint, "tone", "error")
        self._apply = apply
        self._columns: Sequence[Column] = ()
        self._rows: list[tuple[Row, int | None]] = []  # each with its place when the dialog opened
        self._asked: Sequence[Column] = ()
        self._answers = Row()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._body = QVBoxLayout()
        page = QVBoxLayout(self)
        page.setContentsMargins(18, 14, 18, 14)
        page.setSpacing(10)
        page.addWidget(label(title, "title"))
        page.addWidget(label(advice, "muted", wrap=True))
        page.addLayout(self._body, 1)
        page.addWidget(self.complaint)
        page.addWidget(buttons)
        self.setMinimumWidth(420)

    def add_table(self, columns: Sequence[Column], rows: Sequence[Row], offers: Mapping[str, Row]) -> None:
        """`offers` are standard rows to add, by name."""
        self._columns, self._rows = columns, [(each, place) for place, each in enumerate(rows)]
        table = self.table
        table.setColumnCount(len(columns))
        for section, column in enumerate(columns):
            heading = QTableWidgetItem(column.heading)
            heading.setToolTip(tooltip(column.declared.help))
            heading.setTextAlignment(LEFT if column.is_wordy else RIGHT)
            table.setHorizontalHeaderItem(section, heading)
            mode = (
                QHeaderView.ResizeMode.Stretch if column.is_wordy else QHeaderView.ResizeMode.ResizeToContents
            )
            table.horizontalHeader().setSectionResizeMode(section, mode)
        if not any(column.is_wordy for column in columns):
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        table.itemDelegate().closeEditor.connect(self._left_cell)
        table.itemChanged.connect(self._take_cell)
        self.standard = QMenu("Add a standard one", self)
        for name, offer in offers.items():
            self.standard.addAction(action(self, name, partial(self._add, offer)))
        tools = [tool_button(self.standard, "add")] if offers else []
        remove = action(self, "Remove", self._remove, icon="remove", tip="Remove the selected rows")
        self._body.insertWidget(0, table, 1)
        self._body.insertWidget(1, row(*tools, tool_button(remove), STRETCH))
        advance = self.fontMetrics().horizontalAdvance
        self.resize(sum(max(advance(each.heading) + 24, 150 * each.is_wordy) for each in columns) + 100, 400)
        self._show()
        table.setCurrentCell(0, 0)
        table.setFocus()

    def add_form(self, columns: Sequence[Column], answers: Row) -> None:
        self._asked, self._answers = columns, answers
        form = QFormLayout()
        for column in columns:
            line = QLineEdit(answers.text(column), placeholderText=column.declared.blank)
            configured(line, accessibleName=column.title, toolTip=tooltip(column.declared.help))
            line.textEdited.connect(partial(self._take_line, column))
            self.lines[column.key] = line
            form.addRow(column.heading, line)
        self._body.addLayout(form)
        self._check()

    def accept(self) -> None:
        self._close_editor()
        self._check(insist=True)
        if self.draft is not None:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """In the table, Enter goes to the next row as in any other. On an empty line it presses OK."""
        table, line = self.table, self.table.currentRow()
        in_table = table.isAncestorOf(self.focusWidget() or self)
        if in_table and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and line < len(self._rows):
            table.setCurrentCell(line + 1, 0)
            return
        if in_table and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for item in table.selectedItems():
                item.setText("")
        super().keyPressEvent(event)

    def _left_cell(self, _: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # by Enter
            self.table.setCurrentCell(min(self.table.currentRow() + 1, len(self._rows)), 0)

    def _close_editor(self) -> None:
        if editor := self.table.indexWidget(self.table.currentIndex()):
            self.table.commitData(editor)
            self.table.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _take_cell(self, item: QTableWidgetItem) -> None:
        if item.row() == len(self._rows):
            self._rows.append((Row(), None))
        old, place = self._rows[item.row()]
        self._rows[item.row()] = old.typed(self._columns[item.column()], item.text()), place
        self._show()

    def _take_line(self, column: Column, text: str) -> None:
        self._answers = self._answers.typed(column, text)
        self._check()

    def _add(self, offer: Row) -> None:
        self._rows.append((offer, None))
        self._show()

    def _remove(self) -> None:
        gone = {index.row() for index in self.table.selectedIndexes()}
        self._rows = [each for line, each in enumerate(self._rows) if line not in gone]
        self._show()

    def _show(self) -> None:
        table = self.table
        with QSignalBlocker(table):
            table.setRowCount(len(self._rows) + 1)
            table.setVerticalHeaderLabels([*(str(line + 1) for line in range(len(self._rows))), "+"])
            for line, (each, _) in enumerate([*self._rows, (Row(), None)]):
                for section, column in enumerate(self._columns):
                    if (item := table.item(line, section)) is None:
                        table.setItem(line, section, item := QTableWidgetItem())
                    item.setText(each.text(column))
                    item.setTextAlignment(LEFT if column.is_wordy else RIGHT)
                    wrong = colors().error_ground if column.key in each.cells else colors().warning_ground
                    item.setBackground(
                        QColor(wrong if each.cells and each.complaint(column) else colors().base)
                    )
        self._check()

    def _check(self, *, insist: bool = False) -> None:
        """A list that is only unfinished draws no complaint until the user presses OK."""
        self.draft, said = None, ""
        listed = [(line, *each) for line, each in enumerate(self._rows, 1) if each[0].cells]
        cells = [(f"Row {line}, ", each, column) for line, each, _ in listed for column in self._columns]
        cells += [("", self._answers, column) for column in self._asked]
        wrong = [cell for cell in cells if cell[1].complaint(cell[2])]
        for where, each, column in wrong:
            if insist or column.key in each.cells:
                said = said or f"{where}{column.title}: {each.complaint(column)}"
        if not wrong:
            moved = {place: new for new, (_, _, place) in enumerate(listed) if place is not None}
            try:
                self.draft = self._apply([each for _, each, _ in listed], moved, self._answers)
            except InputError as error:
                said = str(error) if insist or self.complaint.text() else ""
        self.complaint.setText(said)
