"""Light and dark themes, and icons that follow them."""

from functools import cache
from pathlib import Path
from string import Template
from typing import NamedTuple

from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from ..installed import ICONS

STYLE_SHEET = Path(__file__).with_name("theme.qss")
CHOICES = ("system", "light", "dark")


class Colors(NamedTuple):
    window: str
    base: str
    stripe: str
    hover: str
    line: str
    edge: str
    text: str
    muted: str
    faint: str
    accent: str
    accent_hover: str
    accent_text: str
    selection: str
    good: str
    warning: str
    warning_ground: str
    error: str
    error_ground: str


# fmt: off
LIGHT = Colors(
    window="#f3f5f8", base="#ffffff", stripe="#f8f9fb", hover="#e6eaf0", line="#e0e4ea", edge="#c6ccd6",
    text="#1b2330", muted="#5a6575", faint="#939ca9",
    accent="#2160d4", accent_hover="#1a4fb3", accent_text="#1c57c4", selection="#dbe7fd",
    good="#17753c", warning="#7a4e00", warning_ground="#fff3d6", error="#b3261e", error_ground="#fde4e2",
)
DARK = Colors(
    window="#1b1f26", base="#242932", stripe="#282e38", hover="#333a46", line="#343b47", edge="#4a5362",
    text="#e5e9f0", muted="#a3adbc", faint="#737d8c",
    accent="#3572e3", accent_hover="#4a83ec", accent_text="#85b1ff", selection="#2b4470",
    good="#6fd394", warning="#f2cb79", warning_ground="#40361c", error="#ffa39b", error_ground="#522a2b",
)
# fmt: on


class Theme(QObject):
    """Dresses the application, and again whenever the choice or the system's scheme changes."""

    changed = Signal()

    def __init__(self, application: QApplication, choice: str) -> None:
        super().__init__(application)
        self._application = application
        self._colors: Colors | None = None
        application.setStyle("Fusion")
        application.setWindowIcon(QIcon(str(ICONS / "orthopack.svg")))
        application.styleHints().colorSchemeChanged.connect(self._apply)
        self.choose(choice)

    def choose(self, choice: str) -> None:
        self.choice = choice if choice in CHOICES else "system"
        scheme = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(self.choice)
        self._application.styleHints().setColorScheme(scheme or Qt.ColorScheme.Unknown)  # the title bar
        self._apply()

    def _apply(self) -> None:
        system_is_dark = self._application.styleHints().colorScheme() == Qt.ColorScheme.Dark
        wanted = DARK if self.choice == "dark" or (self.choice == "system" and system_is_dark) else LIGHT
        if wanted is self._colors:
            return
        self._colors = wanted
        self._application.setPalette(_palette(wanted))
        sheet = Template(STYLE_SHEET.read_text(encoding="utf-8"))
        self._application.setStyleSheet(sheet.substitute(wanted._asdict(), icons=ICONS.as_posix()))
        for window in self._application.topLevelWidgets():
            targets: list[QAction | QAbstractButton] = [
                *window.findChildren(QAction),
                *window.findChildren(QAbstractButton),
            ]
            for target in targets:
                if name := target.property("icon_name"):
                    set_icon(target, name, target.property("icon_color"))
        self.changed.emit()


def colors() -> Colors:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def set_icon(target: QAction | QAbstractButton, name: str, color: str | None = None) -> None:
    """Give `target` a line icon, in `color` or else in the colour of text, whatever the theme becomes."""
    target.setProperty("icon_name", name)
    target.setProperty("icon_color", color)
    target.setIcon(icon(name, color))


def icon(name: str, color: str | None = None) -> QIcon:
    return _icon(name, color or colors().text, colors().faint)


def paint_icon(painter: QPainter, name: str, rect: QRectF, color: str) -> None:
    painter.save()
    QSvgRenderer(_drawing(name).replace("currentColor", color).encode()).render(painter, rect)
    painter.restore()


@cache
def _drawing(name: str) -> str:
    return (ICONS / f"{name}.svg").read_text(encoding="utf-8")


@cache
def _icon(name: str, normal: str, disabled: str) -> QIcon:
    result = QIcon()
    for mode, color in ((QIcon.Mode.Normal, normal), (QIcon.Mode.Disabled, disabled)):
        pixmap = QPixmap(72, 72)  # enough for the largest icon on a high-DPI screen
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            paint_icon(painter, name, QRectF(pixmap.rect()), color)
        result.addPixmap(pixmap, mode)
    return result


def _palette(tones: Colors) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(tones.base), QColor(tones.window))
    for color, roles in (
        (tones.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (tones.base, (role.Base, role.Button, role.ToolTipBase)),
        (tones.stripe, (role.AlternateBase,)),
        (tones.muted, (role.PlaceholderText,)),
        (tones.edge, (role.Mid,)),
        (tones.line, (role.Midlight,)),
        (tones.accent, (role.Highlight, role.Accent)),
        (tones.accent_text, (role.Link,)),
        ("#ffffff", (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(color))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(tones.faint))
    return palette
