"""One widget for each of the problem's rules, chosen by what kind of value it holds."""

from collections.abc import Callable
from itertools import permutations

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPushButton, QWidget

from ...controls.widgets import configured, label, menu_text, narrow, restyle, tooltip
from ...document.cells import Invalid
from ...document.columns import Column
from ...document.listings import summary
from ...document.row import Row
from ...document.wording import choices_for

DIRECTIONS: dict[tuple[int, ...], str] = {(1, 2, 3): " (walls)", (3, 1, 2): " (layers)"}


class RuleField:
    """`take` gets the text that was typed or picked. For a list it gets `None`, to open the editor."""

    def __init__(self, column: Column, take: Callable[[str | None], None]) -> None:
        self.title, self.line = label(), QLineEdit()
        self.widget: QWidget = self.line
        self._take, self._text = take, ""
        self._column: Column | None = None
        if column.declared.kind == "flag":
            self.widget = tick = QCheckBox()
            tick.clicked.connect(lambda ticked: take("yes" * ticked))
        elif column.is_list:
            self.widget = button = configured(QPushButton(), objectName="field")
            button.clicked.connect(lambda: take(None))
        elif _choices(column):
            self.widget = box = narrow(QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert))
            box.setCompleter(None)  # type: ignore[arg-type]
            box.activated.connect(self._pick)
            self.line = box.lineEdit() or self.line
        self.line.editingFinished.connect(self.commit)
        self.title.setBuddy(self.widget)

    def show(self, column: Column, settings: Row) -> None:
        if column != self._column:
            self._describe(column)
        value = settings.cells.get(column.key)
        if isinstance(self.widget, QCheckBox):
            self.widget.setChecked(value is True)
        elif isinstance(self.widget, QPushButton):
            self.widget.setText(menu_text(summary(column, value) if value else "none") + "…")
        elif column.declared.kind == "axes" and not isinstance(value, Invalid):
            self._text = _direction_text(column, value or tuple(range(1, column.dialect.dimension + 1)))
        else:
            self._text = settings.text(column)
        if not (self.line.hasFocus() and self.line.isModified()):
            self.line.setText(self._text)
            if not self.line.hasFocus():
                self.line.setCursorPosition(0)  # a long text shows its start

    def mark(self, complaint: str) -> None:
        restyle(self.widget, "invalid", bool(complaint))
        self.widget.setToolTip(tooltip(complaint or (self._column.declared.help if self._column else "")))

    def commit(self) -> None:
        self.line.setModified(False)
        if self.line.text() != self._text:
            self._take(self.line.text())

    def _pick(self, index: int) -> None:
        assert isinstance(self.widget, QComboBox)
        self.line.setText(self.widget.itemData(index))
        self.commit()

    def _describe(self, column: Column) -> None:
        self._column = column
        self.title.setText(column.heading)
        self.title.setToolTip(tooltip(column.declared.help))
        self.line.setPlaceholderText(column.declared.blank)
        for widget in (self.widget, self.line):
            widget.setAccessibleName(column.title)
        if isinstance(box := self.widget, QCheckBox):
            box.setText(column.title)
        elif isinstance(box, QComboBox):
            box.clear()
            for words, text in _choices(column).items():
                box.addItem(words, text)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 12)


def _choices(column: Column) -> dict[str, str]:
    """The text that each entry of the list stands for."""
    if column.declared.kind == "axes":
        # Every order up to 3D. Above that each axis leads once, and any other order can be typed.
        axes = tuple(range(1, column.dialect.dimension + 1))
        orders = permutations(axes) if len(axes) <= 3 else (axes[i:] + axes[:i] for i in range(len(axes)))
        return {text: text for text in (_direction_text(column, order) for order in orders)}
    choices = choices_for(column.declared, column.dialect) or dict.fromkeys(column.declared.choices, "")
    entries = {f"{text} ({meaning})" if meaning else text: text for text, meaning in choices.items()}
    return entries and entries | {column.declared.blank: ""}


def _direction_text(column: Column, order: tuple[int, ...]) -> str:
    return column.text(order) + DIRECTIONS.get(order, "")
