"""The views' colours, all derived from the application's palette."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication, QPalette

from ..drawing.style import Style

SPACE = QColor("#1FA2D6")
ALLOWED = QColor("#1FB866")
REFUSED = QColor("#E5484D")
SELECTED = QColor("#FFB000")


def mix(first: QColor, second: QColor, share: float) -> QColor:
    """`first`, moved `share` of the way to `second`."""
    return QColor.fromRgbF(
        first.redF() + (second.redF() - first.redF()) * share,
        first.greenF() + (second.greenF() - first.greenF()) * share,
        first.blueF() + (second.blueF() - first.blueF()) * share,
    )


def with_alpha(color: QColor, alpha: float) -> QColor:
    faint = QColor(color)
    faint.setAlphaF(alpha)
    return faint


@dataclass(frozen=True)
class Tones:
    paper: QColor
    ink: QColor
    accent: QColor

    @classmethod
    def current(cls) -> "Tones":
        # Not a widget's own palette, which a style sheet may have made transparent.
        palette = QGuiApplication.palette()
        active, role = QPalette.ColorGroup.Active, QPalette.ColorRole
        return cls(*(palette.color(active, each) for each in (role.Base, role.Text, role.Highlight)))

    def shade(self, share: float) -> QColor:
        """A grey between the paper (0) and the ink (1)."""
        return mix(self.paper, self.ink, share)

    @property
    def style(self) -> Style:
        """For the drawings that the reports share."""
        cuts = "#FF7A70" if self.paper.lightness() < 128 else Style.accent
        return Style(self.ink.name(), self.paper.name(), cuts, text_size=13)

    @property
    def muted(self) -> QColor:
        return self.shade(0.66)

    @property
    def rule(self) -> QColor:
        return self.shade(0.16)
