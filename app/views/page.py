"""The frame that all three tabs share: a side panel and a picture, or else an empty state."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from ..controls.widgets import EmptyState, fill
from .parts.background import Latest
from .viewer import Viewer

_PANEL_WIDTH = 412


class Page(QWidget):
    message = Signal(str)

    def __init__(self, empty: EmptyState) -> None:
        super().__init__()
        self.empty, self.viewer = empty, Viewer(self)
        self._pages, self._split = QStackedWidget(), QSplitter()
        self._pages.addWidget(empty)
        self._pages.addWidget(self._split)
        fill(self, self._pages)

    def lay_out(self, panel: QWidget, picture: QWidget) -> None:
        self._split.setObjectName(f"{type(self).__name__}Split")
        self._split.addWidget(panel)
        self._split.addWidget(picture)
        self._split.setStretchFactor(1, 1)
        self._split.setCollapsible(1, False)
        self._split.setSizes([_PANEL_WIDTH, 2 * _PANEL_WIDTH])

    def set_empty(self, empty: bool) -> None:
        self._pages.setCurrentWidget(self.empty if empty else self._split)
        if empty:
            self.viewer.clear()

    def wait_for_work(self) -> None:
        while busy := [job for job in self.findChildren(Latest) if job.busy]:
            busy[0].finish()

    def finish(self) -> None:
        """Wait for all background work, and complete the picture at its best."""
        self.wait_for_work()
        self.viewer.finish()

    def grab_image(self) -> QImage:
        """The picture alone, as it is on screen."""
        self.finish()
        return self.viewer.canvas.grab().toImage()
