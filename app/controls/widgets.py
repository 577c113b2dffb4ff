"""Small widgets. All of them show text as it is, never as markup."""

import sys
from collections.abc import Callable, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QFont, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QMenuBar,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from .theme import paint_icon, set_icon
from .tones import Tones

Shortcut = QKeySequence.StandardKey | str
Widget = TypeVar("Widget", bound=QWidget)

CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
STRETCH = None


def configured(widget: Widget, **properties: object) -> Widget:
    """Sets Qt properties. Constructors take them too, but their type hints leave out the inherited ones."""
    for name, value in properties.items():
        # Not setProperty, which takes no enum in PySide6 6.9.
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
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


def submenu(parent: QMenu | QMenuBar, title: str) -> QMenu:
    """In PySide6 6.9, one from `addMenu(title)` is lost as soon as its action is asked for it."""
    menu = QMenu(title, parent)
    parent.addMenu(menu)
    return menu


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


class WheelGuard(QObject):
    """The wheel changes a box only while it has the focus. Otherwise it scrolls what lies behind."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner)
        for box in (*owner.findChildren(QComboBox), *owner.findChildren(QAbstractSpinBox)):
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False


class Notice(QFrame):
    """A strip with a sentence and perhaps one button. Hidden while there is nothing to say."""

    def __init__(self, *, closable: bool = False) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.label = label(wrap=True)
        self.button = configured(QPushButton(), focusPolicy=Qt.FocusPolicy.TabFocus)  # it vanishes when used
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


def scaled(font: QFont, factor: float = 1, *, bold: bool = False) -> QFont:
    result = QFont(font)
    if font.pointSizeF() > 0:
        result.setPointSizeF(font.pointSizeF() * factor)
    else:
        result.setPixelSize(round(font.pixelSize() * factor))
    result.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return result


def draw_elided(painter: QPainter, rect: QRectF, align: Qt.AlignmentFlag, text: str) -> None:
    fitting = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(rect.width()))
    painter.drawText(rect, align, fitting)


def _box(direction: QBoxLayout.Direction, items: tuple, margins: tuple[int, ...], spacing: int) -> QWidget:
    widget = QWidget()
    layout = QBoxLayout(direction, widget)
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch()
        elif isinstance(item, int):
            layout.addSpacing(item)
        else:
            layout.addWidget(*(item if isinstance(item, tuple) else (item,)))
    return widget


_Item = QWidget | tuple[QWidget, int] | int | None


def row(*items: _Item, margins: tuple[int, ...] = (0, 0, 0, 0), spacing: int = 6) -> QWidget:
    """Widgets side by side. A pair gives one its stretch, and a number is a gap."""
    return _box(QBoxLayout.Direction.LeftToRight, items, margins, spacing)


def column(*items: _Item, margins: tuple[int, ...] = (0, 0, 0, 0), spacing: int = 6) -> QWidget:
    return _box(QBoxLayout.Direction.TopToBottom, items, margins, spacing)


def append(box: QWidget, child: QWidget) -> None:
    """Add to the end of a `row` or `column`."""
    layout = box.layout()
    assert layout is not None
    layout.addWidget(child)


def fill(parent: QWidget, child: QWidget) -> QLayout:
    layout = QBoxLayout(QBoxLayout.Direction.TopToBottom, parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(child)
    return layout


def local_action(
    owner: QWidget,
    text: str,
    do: Callable[[], object],
    *,
    key: str = "",
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    """An action whose key works while the focus is inside `owner`. `checked` makes it a switch."""
    # The key that a Mac's keyboard calls Delete is Backspace.
    keys = ["Backspace", key] if key == "Del" and sys.platform == "darwin" else filter(None, [key])
    result = action(owner, text, do, *keys, tip=tip)
    result.setCheckable(checked is not None)
    result.setChecked(bool(checked))
    result.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    owner.addAction(result)
    return result


class Tool(QToolButton):
    """A flat button that leaves the keyboard's focus in the picture."""

    def __init__(self, does: QAction, picture: str, *, worded: bool = False) -> None:
        super().__init__()
        self.setDefaultAction(does)
        self.setAccessibleName(does.text())
        self.setIconSize(QSize(18, 18))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if worded:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.set_picture(picture)

    def set_picture(self, picture: str) -> None:
        set_icon(self.defaultAction(), picture)


class Note(QLabel):
    """One line of quiet text that shortens itself rather than widen the window."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(Tones.current().muted)
            draw_elided(painter, QRectF(self.contentsRect()), self.alignment(), self.text())


class EmptyState(QWidget):
    """Says why there is nothing to see, and what to do next."""

    def __init__(self, picture: str, title: str, advice: str) -> None:
        super().__init__()
        self._picture = picture
        self.usual = title, advice
        self.say(title, advice)

    def say(self, title: str, advice: str) -> None:
        self.setAccessibleName(title)
        self.setAccessibleDescription(advice)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        tones, middle, width = Tones.current(), self.height() * 0.45, min(440, self.width() - 24)
        left = (self.width() - width) / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            frame = QRectF(self.width() / 2 - 28, middle - 76, 56, 56)
            paint_icon(painter, self._picture, frame, tones.shade(0.3).name())
            painter.setPen(tones.muted)
            wrapped = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(QRectF(left, middle + 28, width, 120), wrapped, self.accessibleDescription())
            painter.setPen(tones.ink)
            painter.setFont(scaled(self.font(), 1.3, bold=True))
            painter.drawText(QRectF(0, middle - 10, self.width(), 32), CENTRED, self.accessibleName())


class Rule(QWidget):
    """A hairline between panels."""

    def __init__(self, *, upright: bool = False) -> None:
        super().__init__()
        (self.setFixedWidth if upright else self.setFixedHeight)(1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Tones.current().rule)
