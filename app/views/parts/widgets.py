"""Plain widgets that the tabs are put together from. None of them reads its text as markup."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QAction, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QLayout, QSizePolicy, QToolButton, QWidget

from app.controls.theme import paint_icon, set_icon
from app.controls.widgets import action
from app.views.parts.tones import Tones

CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
STRETCH = None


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
    result = action(owner, text, do, *filter(None, [key]), tip=tip)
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
