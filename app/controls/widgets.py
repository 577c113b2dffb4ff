"""Small widgets. All of them show text as it is, never as markup."""

from collections.abc import Callable, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from app.controls.theme import set_icon

Shortcut = QKeySequence.StandardKey | str
Widget = TypeVar("Widget", bound=QWidget)


def configured(widget: Widget, **properties: object) -> Widget:
    """Sets Qt properties. Constructors take them too, but their type hints leave out the inherited ones."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise TypeError(f"{type(widget).__name__} has no property {name} that takes {value!r}")
    return widget


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` is a name in the style sheet: heading, title or muted."""
    result = configured(QLabel(), objectName=style, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    result.setText(text)
    return result


def yielding(widget: QLabel) -> QLabel:
    """A label that is cut short sooner than widen the window."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return widget


def narrow(box: QComboBox) -> QComboBox:
    """A combo box that takes the room that it is given, however long its items."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(2)
    return box


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so plain text goes in as escaped markup."""
    return f"<p style='white-space:pre-wrap'>{escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    """A menu would underline the letter after an ampersand."""
    return text.replace("&", "&&").replace("\t", " ")


def restyle(widget: QWidget, name: str, value: str | bool) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def action(
    parent: QWidget, text: str, do: Callable[[], object], *shortcuts: Shortcut, icon: str = "", tip: str = ""
) -> QAction:
    result = QAction(text, parent)
    result.triggered.connect(lambda: do())
    keys: list[QKeySequence] = []
    for shortcut in shortcuts:
        found = [QKeySequence(shortcut)] if isinstance(shortcut, str) else QKeySequence.keyBindings(shortcut)
        keys += [key for key in found if key not in keys]  # a key listed twice would be ambiguous
    result.setShortcuts(keys)
    result.setIconText(text.replace("&", "").removesuffix("…"))
    hint = f" ({keys[0].toString(QKeySequence.SequenceFormat.NativeText)})" if keys else ""
    result.setToolTip((tip or result.iconText()) + hint)
    if icon:
        set_icon(result, icon)
    return result


def fill_menu(menu: QMenu, entries: Sequence[QAction | QMenu | None]) -> QMenu:
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def tool_button(source: QAction | QMenu, icon: str = "") -> QToolButton:
    button = configured(
        QToolButton(), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon, iconSize=QSize(16, 16)
    )
    if isinstance(source, QMenu):
        button.setMenu(source)
        button.setText(source.title().replace("&", ""))
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        set_icon(button, icon)
    else:
        button.setDefaultAction(source)
    button.setAccessibleName(button.text())
    return button


def icon_button(source: QAction) -> QToolButton:
    return configured(tool_button(source), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonIconOnly)


class UndoRelay(QObject):
    """Lets Undo and Redo reach the document from any field in which nothing is being typed."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        for line in window.findChildren(QLineEdit):
            (line.focusProxy() or line).installEventFilter(self)  # a spin or combo box takes its line's keys

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return False
        line = watched if isinstance(watched, QLineEdit) else watched.findChild(QLineEdit)
        is_undo = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
        return is_undo and line is not None and not line.isModified()


class Notice(QFrame):
    """A strip with a sentence and perhaps one button. Hidden while there is nothing to say."""

    def __init__(self, *, closable: bool = False) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.label = label(wrap=True)
        self.button = QPushButton()
        self._do: Callable[[], object] | None = None
        self.button.clicked.connect(lambda: self._do and self._do())
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 5, 10, 5)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        if closable:
            row.addWidget(icon_button(action(self, "Dismiss", self.hide, icon="close")))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def say(
        self, text: str, tone: str = "", button: str = "", do: Callable[[], object] | None = None
    ) -> None:
        self.label.setText(text)
        self.setAccessibleName(text)
        restyle(self, "tone", tone)
        self._do = do
        self.button.setText(button)
        self.button.setVisible(bool(button))
        self.setVisible(bool(text))

    def text(self) -> str:
        return "" if self.isHidden() else self.label.text()
