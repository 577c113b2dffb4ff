"""Plain widgets that the tabs are put together from. None of them reads its text as markup."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QFont, QGuiApplication, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QLayout, QSizePolicy, QToolButton, QWidget

from app.views.parts.icons import icon, paint_icon
from app.views.parts.theme import Theme

CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
STRETCH = None


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup. This makes sure that it shows `text` as typed."""
    return f"<p style='white-space:pre-wrap'>{escape(text)}</p>" if text else ""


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


def label(text: str = "", *, bold: bool = False, wrap: bool = False) -> QLabel:
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setWordWrap(wrap)
    if bold:
        result.setFont(scaled(result.font(), bold=True))
    return result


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


def action(
    owner: QWidget,
    text: str,
    run: Callable[[], object],
    *,
    key: str = "",
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    """An action whose key works while the focus is inside `owner`. `checked` makes it a switch."""
    result = QAction(text, owner)
    result.setCheckable(checked is not None)
    result.setChecked(bool(checked))
    result.setShortcut(QKeySequence(key))
    result.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    result.setToolTip((tip or text) + (f" ({key})" if key else ""))
    result.triggered.connect(lambda: run())
    owner.addAction(result)
    return result


class Tool(QToolButton):
    """A flat button for an action, with an icon that follows the palette."""

    def __init__(self, does: QAction, picture: str, *, worded: bool = False) -> None:
        super().__init__()
        self._picture = picture
        self.setDefaultAction(does)
        self.setAccessibleName(does.text())
        self.setAutoRaise(True)
        self.setIconSize(QSize(18, 18))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if worded:
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.set_picture(picture)

    def set_picture(self, picture: str) -> None:
        self._picture = picture
        drawn = icon(picture, QGuiApplication.palette())
        if drawn.cacheKey() != self.icon().cacheKey():
            self.defaultAction().setIcon(drawn)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self.defaultAction():
            self.set_picture(self._picture)
        super().changeEvent(event)


class Note(QLabel):
    """One line of quiet text that shortens itself rather than widen the window."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(Theme.current().muted)
            draw_elided(painter, QRectF(self.contentsRect()), self.alignment(), self.text())


class EmptyState(QWidget):
    """Says why there is nothing to see, and what to do next."""

    def __init__(self, picture: str, title: str, advice: str) -> None:
        super().__init__()
        self._picture = picture
        self.say(title, advice)

    def say(self, title: str, advice: str) -> None:
        self.setAccessibleName(title)
        self.setAccessibleDescription(advice)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, middle, width = Theme.current(), self.height() * 0.45, min(440, self.width() - 24)
        left = (self.width() - width) / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            frame = QRectF(self.width() / 2 - 36, middle - 92, 72, 72)
            paint_icon(painter, self._picture, frame, theme.shade(0.35), 1)
            painter.setPen(theme.muted)
            wrapped = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(QRectF(left, middle + 28, width, 120), wrapped, self.accessibleDescription())
            painter.setPen(theme.ink)
            painter.setFont(scaled(self.font(), 1.3, bold=True))
            painter.drawText(QRectF(0, middle - 10, self.width(), 32), CENTRED, self.accessibleName())


class Rule(QWidget):
    """A hairline between panels."""

    def __init__(self, *, upright: bool = False) -> None:
        super().__init__()
        (self.setFixedWidth if upright else self.setFixedHeight)(1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Theme.current().rule)
