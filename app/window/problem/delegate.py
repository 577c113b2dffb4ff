"""Draws and edits the cells that are more than text: colours, rotations and ticks."""

from functools import partial

from PySide6.QtCore import QAbstractItemModel, QEvent, QRectF, QStringListModel, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QColorDialog,
    QCompleter,
    QLineEdit,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from app.controls.theme import colors
from app.controls.widgets import action, configured
from app.document import cells
from app.drawing.colors import distinct_color
from app.window.problem.table_model import Index, TableModel

SWATCH = 16


def rotations(dimension: int) -> dict[str, str]:
    if dimension <= 2:
        return {"none": "keeps the grain", "any": "may be turned"}
    usual = {"none": "exactly as given", "upright": "this side up", "any": "every turn"}
    sides = {
        "sides 2, 3 up": "width or height stands vertical",
        "sides 1, 3 up": "length or height stands vertical",
        "sides 1, 2 up": "length or width stands vertical",
        "side 1 up": "length stands vertical",
        "side 2 up": "width stands vertical",
    }
    return usual | sides if dimension == 3 else usual


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel, view: QTableView) -> None:
        super().__init__(view)
        self._model, self._view = model, view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        swatch = self._swatch(index)
        if swatch is None:
            super().paint(painter, option, index)
        else:
            self._paint_swatch(painter, option, swatch)
        if option.state & QStyle.StateFlag.State_HasFocus:
            wrong = index.data(Qt.ItemDataRole.AccessibleDescriptionRole)
            painter.save()
            painter.setPen(QPen(QColor(colors().error if wrong else colors().accent_text), 2))
            painter.drawRect(QRectF(option.rect).adjusted(1, 1, -1, -1))
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.columns[index.column()]
        editor = configured(QLineEdit(parent), accessibleName=column.title, maxLength=2**30)
        if choices := self._choices(column.field):
            completer = QCompleter(editor, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
            completer.setModel(QStringListModel(choices, completer))
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
        return editor

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        # An editor that was only opened writes nothing: it holds one line, and the cell may hold several.
        if isinstance(editor, QLineEdit) and editor.text() != (index.data(Qt.ItemDataRole.EditRole) or ""):
            model.setData(index, editor.text())

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        if not isinstance(event, QMouseEvent) or event.button() != Qt.MouseButton.LeftButton:
            return False
        is_flag = self._model.columns[index.column()].read is cells.read_flag
        on_tick = is_flag and event.position().x() - option.rect.left() < 2 * SWATCH
        if event.type() == QEvent.Type.MouseButtonRelease and on_tick:
            self.choose(index)
            return True
        if event.type() == QEvent.Type.MouseButtonDblClick and self.has_chooser(index):
            if not is_flag:
                line, column = index.row(), index.column()
                QTimer.singleShot(0, self, lambda: self.choose(self._model.index(line, column)))
            return True
        return False

    def has_chooser(self, index: Index) -> bool:
        is_row = index.isValid() and self._model.row_on(index.row()) < len(self._model.rows)
        return is_row and self._model.columns[index.column()].field in ("floor_only", "color", "rotation")

    def choose(self, index: Index) -> None:
        """Change a cell without typing: flip its tick, or offer its colours or rotations."""
        if not self.has_chooser(index):
            return
        field = self._model.columns[index.column()].field
        if field == "floor_only":
            ticked = index.data(Qt.ItemDataRole.CheckStateRole) in (Qt.CheckState.Checked, 2)
            self._model.setData(index, "" if ticked else "yes")
        elif field == "rotation":
            self._offer_rotations(index)
        else:
            color = QColorDialog.getColor(self._swatch(index) or QColor("white"), self._view, "Colour")
            if color.isValid():
                self._model.setData(index, color.name().upper())

    def _offer_rotations(self, index: Index) -> None:
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        column, row = self._model.columns[index.column()], self._model.row_on(index.row())
        for text, meaning in rotations(self._model.document.draft.dimension).items():
            enter = partial(self._model.enter, "Edit rotation", [(row, column, text)])
            menu.addAction(action(menu, f"{text}\t{meaning}", enter))
        menu.popup(self._view.viewport().mapToGlobal(self._view.visualRect(index).bottomLeft()))

    def _choices(self, field: str) -> list[str]:
        draft = self._model.document.draft
        if field == "rotation":
            return ["none", "upright", "any"]
        if field == "material":
            return sorted({row.cells.get(field, "") for row in (*draft.containers, *draft.objects)} - {""})
        return []

    def _swatch(self, index: Index) -> QColor | None:
        number = self._model.row_on(index.row())
        if self._model.columns[index.column()].field != "color" or number >= len(self._model.rows):
            return None
        color = self._model.rows[number].cells.get("color") or distinct_color(number)
        return QColor(color) if isinstance(color, str) else None

    def _paint_swatch(self, painter: QPainter, option: QStyleOptionViewItem, color: QColor) -> None:
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colors().selection))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(color.darker(125))
        painter.setBrush(color)
        cell = QRectF(option.rect)
        painter.drawRoundedRect(QRectF(cell.left() + 8.5, cell.center().y() - 7, 2.5 * SWATCH, 14), 4, 4)
        painter.restore()
