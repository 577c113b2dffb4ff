"""A picture drawn with QPainter and kept, in a thread when it has many pieces."""

from collections.abc import Callable

from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ...controls.tones import Tones
from .background import FEW_PIECES, Latest


class PaintedSurface(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.job = Latest(self, steady=True)
        self._image = QImage()
        self._wanted: tuple[Callable[[QPainter], None], int] | None = None

    def draw(self, picture: Callable[[QPainter], None], pieces: int) -> None:
        """Show what `picture` paints. It must read nothing that may change meanwhile."""
        self._wanted = picture, pieces
        self.update()

    def finish(self) -> None:
        self._start()
        self.job.finish()

    def _start(self) -> None:
        if self._wanted is None:
            return
        (picture, pieces), self._wanted = self._wanted, None
        ratio, size, paper, font = self.devicePixelRatioF(), self.size(), Tones.current().paper, self.font()

        def render() -> QImage:
            image = QImage(size * ratio, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            image.fill(paper)
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setFont(font)
                picture(painter)
            return image

        self.job.run(render, self._keep, quick=pieces <= FEW_PIECES)

    def _keep(self, image: QImage) -> None:
        self._image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._start()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Tones.current().paper)
            painter.drawImage(0, 0, self._image)
