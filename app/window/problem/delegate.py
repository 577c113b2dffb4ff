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

from ...controls.theme import colors, icon
from ...controls.widgets import action, configured, menu_text
from ...document.columns import Column
from ...document.wording import choices_for
from ...drawing.colors import distinct_color
from .list_editors import edit_cell, edit_setting, edit_trim
from .table_model import Index, TableModel

SWATCH = 16
# Columns that pick from one of the problem's lists: that list, and the entry that leaves the cell blank.
PICKED_FROM = {"edges": ("bands", "none"), "pallet": ("pallets", "loose")}
LABELS = ("material", "group", "category", "grain_match")  # typed many times over, so they are completed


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
        if choices := self._completions(column):
            completer = QCompleter(editor, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
            completer.setModel(QStringListModel(choices, completer))
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
        if column.declared.kind == "trim":
            each_edge = editor.addAction(icon("more"), QLineEdit.ActionPosition.LeadingPosition)
            each_edge.setToolTip("Set each edge apart")
            each_edge.triggered.connect(partial(self._choose_later, index.row(), index.column()))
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
        is_flag = self._model.columns[index.column()].declared.kind == "flag"
        on_tick = is_flag and event.position().x() - option.rect.left() < 2 * SWATCH
        if event.type() == QEvent.Type.MouseButtonRelease and on_tick:
            self.choose(index)
            return True
        if event.type() == QEvent.Type.MouseButtonDblClick and self.has_chooser(index):
            if self._model.columns[index.column()].declared.kind == "trim":
                return False  # mostly it is one number, to type over
            if not is_flag:
                self._choose_later(index.row(), index.column())
            return True
        return False

    def has_chooser(self, index: Index) -> bool:
        if not index.isValid() or self._model.row_on(index.row()) >= len(self._model.rows):
            return False
        column = self._model.columns[index.column()]
        kinds = ("flag", "color", "rotation", "trim")
        return column.is_list or column.declared.kind in kinds or column.field in PICKED_FROM

    def choose(self, index: Index) -> None:
        """Change a cell without typing: flip its tick, offer its choices, or open its editor."""
        if not self.has_chooser(index):
            return
        model = self._model
        column, row = model.columns[index.column()], model.row_on(index.row())
        if column.declared.kind == "flag":
            model.setData(index, "" if model.rows[row].cells.get(column.key) is True else "yes")
        elif column.declared.kind == "color":
            color = QColorDialog.getColor(self._swatch(index) or QColor("white"), self._view, "Colour")
            if color.isValid():
                model.setData(index, color.name().upper())
        elif column.is_list or column.declared.kind == "trim":
            (edit_cell if column.is_list else edit_trim)(self._view, model.document, model.table, row, column)
        else:
            self._offer(index, row, column)

    def _choose_later(self, line: int, section: int) -> None:
        """Once the click has been dealt with, and any editor has closed."""

        def choose() -> None:
            self._view.setFocus()
            self.choose(self._model.index(line, section))

        QTimer.singleShot(0, self, choose)

    def _offer(self, index: Index, row: int, column: Column) -> None:
        """A choice goes into every selected cell of the same field."""
        model, menu = self._model, QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        selected = [
            (model.row_on(at.row()), model.columns[at.column()]) for at in self._view.selectedIndexes()
        ]
        cells = [cell for cell in selected if cell[1].field == column.field and cell[0] < len(model.rows)]
        cells = cells if (row, column) in cells else [(row, column)]

        def offer(words: str, text: str) -> None:
            enter = partial(model.enter, f"Edit {column.title.lower()}", [(*cell, text) for cell in cells])
            menu.addAction(action(menu, words, enter))

        for text, meaning in self._choices(column).items():
            offer(f"{menu_text(text)}\t{meaning}", text)
        if column.field in PICKED_FROM:
            key, blank = PICKED_FROM[column.field]
            offer(blank, "")
            menu.addSeparator()
            title = model.document.draft.setting_columns[key].title
            menu.addAction(action(menu, f"{title}…", partial(edit_setting, self._view, model.document, key)))
        menu.popup(self._view.viewport().mapToGlobal(self._view.visualRect(index).bottomLeft()))

    def _choices(self, column: Column) -> dict[str, str]:
        if column.field == "edges":
            return dict.fromkeys(self._model.document.draft.listed("bands"), "")
        return choices_for(column.declared, column.dialect)

    def _completions(self, column: Column) -> list[str]:
        draft = self._model.document.draft
        if column.field not in LABELS:
            return list(self._choices(column))
        used = {row.cells.get(column.key, "") for row in (*draft.containers, *draft.objects)}
        if column.field == "category":
            used.update(*draft.listed("apart"))
        return sorted(used - {""})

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
