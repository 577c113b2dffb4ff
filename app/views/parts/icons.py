"""Line icons on a grid of 24, drawn in the palette's colours at any resolution."""

from functools import cache

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

_CUBE = "M12 3 20 7.5v9L12 21 4 16.5v-9z"
_PATHS = {
    "cube": f"{_CUBE}M4 7.5l8 4.5 8-4.5M12 12v9",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M9.5 9.5h5v5h-5z",
    "orthographic": "M4 9h11v11H4zM4 9l5-5h11v11l-5 5M15 9l5-5",
    "together": "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
    "labels": "M5 19 12 4l7 15M7.5 14h9",
    "spaces": "M4 7V4h3M10.5 4h3M17 4h3v3M20 10.5v3M20 17v3h-3M4 10.5V11M4 13h8v7H4z",
    "plane": "M12 2v20M9 6H4v12h5M15 6h1M19 6h1v1M20 11v2M20 17v1h-1M15 18h1",
    "cuts": "M8.5 15.5 18 4M15.5 15.5 6 4M9 18a2.5 2.5 0 1 0 0 .01M20 18a2.5 2.5 0 1 0 0 .01",
    "legend": "M4 5h3v3H4zM4 15h3v3H4zM11 6.5h9M11 16.5h9",
    "play": "M8 5v14l11-7z",
    "pause": "M8.5 5v14M15.5 5v14",
    "back": "M15 5l-7 7 7 7",
    "forward": "M9 5l7 7-7 7",
    "turn": "M19.5 12a7.5 7.5 0 1 1-2.5-5.6L19.5 9M19.5 4v5h-5",
    "take out": "M4 12v8h16v-8M12 15V3M8 7l4-4 4 4",
    "place": "M4 12v8h16v-8M12 3v12M8 11l4 4 4-4",
    "move": "M9 4H4v16h5M9 12h12M17 8l4 4-4 4",
    "lock": "M5.5 11h13v9h-13zM8 11V8a4 4 0 0 1 8 0v3",
    "unlock": "M5.5 11h13v9h-13zM8 11V7a4 4 0 0 1 7.7-1.5",
}


def paint_icon(painter: QPainter, name: str, rect: QRectF, color: QColor, weight: float = 1.7) -> None:
    drawing = (
        f'<svg viewBox="0 0 24 24"><path d="{_PATHS[name]}" fill="none" stroke="{color.name()}" '
        f'stroke-width="{weight}" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    painter.save()
    QSvgRenderer(QByteArray(drawing.encode())).render(painter, rect)
    painter.restore()


def icon(name: str, palette: QPalette) -> QIcon:
    groups = QPalette.ColorGroup.Active, QPalette.ColorGroup.Disabled
    return _rendered(name, *(palette.color(group, QPalette.ColorRole.Text).name() for group in groups))


@cache
def _rendered(name: str, normal: str, disabled: str) -> QIcon:
    result = QIcon()
    for mode, color in ((QIcon.Mode.Normal, normal), (QIcon.Mode.Disabled, disabled)):
        for side in (18, 36, 54):
            pixmap = QPixmap(side, side)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                paint_icon(painter, name, QRectF(pixmap.rect()), QColor(color))
            result.addPixmap(pixmap, mode)
    return result
