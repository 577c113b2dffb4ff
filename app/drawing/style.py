"""The look of a drawing."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from .colors import mix


@dataclass(frozen=True)
class Style:
    """Sizes are in the painter's units. Line widths follow the text size."""

    ink: str = "#1B1F24"
    paper: str = "#FFFFFF"
    accent: str = "#C62828"  # of cuts
    text_size: float = 12.0
    tint: float = 0.0  # how far flat parts fade toward the paper, which saves ink

    def grey(self, share: float) -> str:
        """Paper at 0, ink at 1."""
        return mix(self.paper, self.ink, share)

    def pen(self, color: str, weight: float = 1.0, line: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
        width = weight * self.text_size / 12
        return QPen(QColor(color), width, line, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


SCREEN = Style()
