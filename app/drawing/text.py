"""Plain text at any size and on any device. Nothing here reads markup."""

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPaintEngine, QPainter, QTextLayout

from .words import one_line

# Text is laid out once at this size and scaled, so that screen, paper and SVG agree on its width.
LAYOUT_SIZE = 100
CAPITAL_HEIGHT = 0.72
FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans"]
STAND_IN = "?"

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0


@cache
def font(bold: bool = False) -> QFont:
    result = QFont(FAMILIES)
    result.setStyleHint(QFont.StyleHint.SansSerif)
    result.setPixelSize(LAYOUT_SIZE)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return result


@cache
def has_glyph(character: str) -> bool:
    """Whether any installed font can draw it."""
    if not QFontInfo(font()).family():  # with no font at all, Qt draws boxes
        return False
    layout = QTextLayout(character, font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(0 not in run.glyphIndexes() for run in layout.glyphRuns())


def printable(text: str) -> str:
    """`text` on one line, with a stand-in where a font would print an empty box."""
    line = one_line(text)
    return line if line.isascii() else "".join(c if has_glyph(c) else STAND_IN for c in line)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _advance(text, bold) * size / LAYOUT_SIZE


def draw_text(
    painter: QPainter,
    rect: QRectF,
    text: str,
    size: float,
    color: str = "#000000",
    *,
    align: float = LEFT,
    bold: bool = False,
) -> None:
    """One line, centred in the height of `rect` and cut short with an ellipsis at its width."""
    scale = size / LAYOUT_SIZE
    # SVG keeps characters, not shapes: its reader may have the fonts that this machine lacks.
    as_it_is = text.isascii() or painter.paintEngine().type() == QPaintEngine.Type.SVG
    text = one_line(text) if as_it_is else printable(text)
    width = text_width(text, size, bold)
    if width > rect.width() * 1.001:
        text = QFontMetricsF(font(bold)).elidedText(text, Qt.TextElideMode.ElideRight, rect.width() / scale)
        width = text_width(text, size, bold)
    if not text:
        return
    left = rect.left() + (rect.width() - width) * align
    painter.save()
    painter.translate(left, rect.center().y() + size * CAPITAL_HEIGHT / 2)
    painter.scale(scale, scale)
    painter.setFont(font(bold))
    painter.setPen(QColor(color))
    painter.drawText(QPointF(0, 0), text)
    painter.restore()


def wrap(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    """`text` as lines no wider than `width`, broken by the rules of its script."""
    if text_width(text, size, bold) <= width:
        return [text]
    text = printable(text)
    units = text.encode("utf-16-le")  # Qt counts in these
    layout = QTextLayout(text, font(bold))
    option = layout.textOption()
    option.setWrapMode(option.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    lines = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width * LAYOUT_SIZE / size)
        start = 2 * line.textStart()
        lines.append(units[start : start + 2 * line.textLength()].decode("utf-16-le").strip())
    layout.endLayout()
    return lines


@lru_cache(maxsize=20_000)
def _advance(text: str, bold: bool) -> float:
    return QFontMetricsF(font(bold)).horizontalAdvance(printable(text))
