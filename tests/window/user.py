"""Works the window as a person does: clicks go through the window system's hit testing, keys to the focus."""

import os
from collections import deque
from pathlib import Path

import numpy as np
from PySide6.QtCore import QMimeData, Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent, QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMessageBox

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
# Generous, since a first run compiles the kernels. No test waits this long unless it fails.
PATIENCE_MS = 400_000
GUIDE_IMAGES = os.environ.get("ORTHOPACK_GUIDE_IMAGES")
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.failures = []
        self._answers = deque()
        self._answering = []
        self._watch = QTimer(interval=10, timeout=self._look_for_dialogs)
        self._watch.start()

    def leave(self):
        self._watch.stop()
        if self.failures:
            raise self.failures[0]
        assert not self._answers, "A dialog that was expected never came."

    def expect(self, *answers):
        """How to answer the next dialogs: a function of the dialog, a button's text, or a file's path."""
        self._answers.extend(answers)

    def expect_message(self, words, button="OK"):
        def read(box):
            assert words in box.text()
            assert box.textFormat() == Qt.TextFormat.PlainText
            self.press(button, box)

        self.expect(read)

    def settle(self):
        """Wait until every expected dialog is answered and the keyboard is back with the window."""
        self.wait(lambda: not (self._answers or self._answering or self.window.files.saver.busy))
        self._activate(self.window)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(self.failures or condition()), timeout=PATIENCE_MS)
        if self.failures:
            raise self.failures[0]

    def click(self, widget, point=None, modifier=PLAIN, double=False):
        QApplication.processEvents()
        assert widget.isVisible()
        assert widget.isEnabled()
        top = widget.window()
        place = widget.mapTo(top, point or widget.rect().center())
        (QTest.mouseDClick if double else QTest.mouseClick)(top.windowHandle(), LEFT, modifier, place)
        self._after_input()

    def press(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = [each for each in buttons if each.isVisible() and each.text().replace("&", "") == text]
        self.click(button)

    def pick(self, menu, text):
        self.wait(menu.isVisible)
        (entry,) = [each for each in menu.actions() if each.text().replace("&", "").split("\t")[0] == text]
        assert entry.isEnabled()
        submenu = entry.menu()
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(entry).center())
        self._after_input()
        return submenu

    def menu(self, title, *path):
        bar = self.window.menuBar()
        (entry,) = [each for each in bar.actions() if each.text().replace("&", "") == title]
        QTest.mouseClick(bar, LEFT, PLAIN, bar.actionGeometry(entry).center())
        menu = entry.menu()
        for text in path:
            menu = self.pick(menu, text)

    def button_menu(self, panel, menu, *path):
        """A tool button's menu runs an event loop of its own, like a dialog."""

        def pick(opened):
            for text in path:
                opened = self.pick(opened, text)
            menu.close()  # Qt 6.9 may leave it open after a synthetic click in a submenu

        self._answering.append(menu)
        once = Qt.ConnectionType.SingleShotConnection
        menu.aboutToShow.connect(lambda: QTimer.singleShot(0, lambda: self._answer(pick, menu)), once)
        self.press(menu.title(), panel)
        self.settle()

    def choose(self, box, text):
        assert box.findText(text) >= 0
        box.showPopup()
        view, index = box.view(), box.model().index(box.findText(text), 0)
        view.setCurrentIndex(index)
        QTest.keyClick(view, Qt.Key.Key_Return)
        self._after_input()

    def tab(self, title):
        tabs = self.window.tabs
        index = [tabs.tabText(each) for each in range(tabs.count())].index(title)
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(index).center())

    def cell(self, panel, line, key, **how):
        index = cell_index(panel, line, key)
        panel.view.scrollTo(index)
        self.click(panel.view.viewport(), panel.view.visualRect(index).center(), **how)

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), KEYS.get(letter, letter))
            QApplication.processEvents()
        self._after_input()

    def fill(self, field, text):
        self.click(field)
        self.keys("Ctrl+A")
        self.type(text)

    def keys(self, sequence):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(sequence))
        self._after_input()

    def drop(self, path, widget):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        place = widget.mapTo(self.window, widget.rect().center())
        copy = Qt.DropAction.CopyAction
        QApplication.sendEvent(self.window.windowHandle(), QDragEnterEvent(place, copy, data, LEFT, PLAIN))
        QApplication.sendEvent(self.window.windowHandle(), QDropEvent(place, copy, data, LEFT, PLAIN))
        self.settle()

    def solve(self, button="Solve"):
        self.press(button)
        return self.result()

    def result(self):
        self.wait(lambda: not self.window.search.running)
        assert self.window.notice.text() == ""
        return self.window.document.state.current_plan

    def look(self, name, widget=None):
        """A screenshot of this step, kept when the guides' pictures are being made."""
        if GUIDE_IMAGES:
            for view in (self.window.result.view, self.window.spaces.view):
                view.finish()
            for _ in range(4):  # late figures change the layout, which takes a few rounds of events
                QTest.qWait(150)
            save_small(pixels((widget or self.window).grab().toImage()), Path(GUIDE_IMAGES, f"{name}.png"))

    def _after_input(self):
        QApplication.processEvents()
        if not self._answering and not QApplication.activePopupWidget():
            self._activate(QApplication.activeModalWidget() or self.window)

    def _activate(self, top):
        """Xvfb has no window manager to hand the focus on."""
        if top.isVisible() and not top.isActiveWindow():
            top.activateWindow()
            self.qtbot.waitUntil(lambda: top.isActiveWindow() or not top.isVisible())

    def _look_for_dialogs(self):
        dialog = QApplication.activeModalWidget()
        if dialog and dialog not in self._answering and type(dialog).__name__ != "QProgressDialog":
            self._answering.append(dialog)
            answer = self._answers.popleft() if self._answers else _unexpected
            QTimer.singleShot(0, lambda: self._answer(answer, dialog))

    def _answer(self, answer, dialog):
        try:
            if dialog.isModal():
                self.qtbot.waitUntil(lambda: dialog.windowHandle().isExposed())
                self._activate(dialog)
            if isinstance(answer, str):
                self.press(answer, dialog)
            elif isinstance(answer, Path):
                assert isinstance(dialog, QFileDialog)
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            else:
                answer(dialog)
        except BaseException as error:
            self.failures.append(error)
            dialog.done(0) if dialog.isModal() else dialog.close()
        finally:
            self._answering.remove(dialog)


def _unexpected(dialog):
    text = dialog.text() if isinstance(dialog, QMessageBox) else ""
    raise AssertionError(f"Unexpected dialog: {dialog.windowTitle()}. {text}")


def cell_index(panel, line, key):
    return panel.model.index(line, [column.key for column in panel.model.columns].index(key))


def pixels(image: QImage):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    rows = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return rows[..., :3].astype(float)


def share_in_color(image, color):
    """How much of the picture has this colour, in any light."""
    found, wanted = pixels(image), np.array(QColor(color).getRgb()[:3], float)
    lengths = np.linalg.norm(found, axis=2)
    likeness = found @ wanted / np.maximum(lengths * np.linalg.norm(wanted), 1)
    return float(np.mean((likeness > 0.99) & (lengths > 60)))


def save_small(rgb, path):
    """As a palette PNG. The commonest colours stay exact, so that backgrounds take no tint."""
    from PIL import Image

    picture = Image.fromarray(rgb.astype(np.uint8))
    codes, where, counts = np.unique(rgb @ (65536, 256, 1), return_inverse=True, return_counts=True)
    colors = codes[:, None] // (65536, 256, 1) % 256
    spread = picture.quantize(192, method=Image.Quantize.MAXCOVERAGE).getpalette()
    palette = np.vstack([colors[np.argsort(-counts)[:64]], np.reshape(spread, (-1, 3))])
    nearest = ((palette**2).sum(axis=1) - 2 * colors @ palette.T).argmin(axis=1)
    small = Image.fromarray(nearest[where].reshape(rgb.shape[:2]).astype(np.uint8))
    small.putpalette(palette.astype(np.uint8).tobytes())
    small.save(path, optimize=True)
