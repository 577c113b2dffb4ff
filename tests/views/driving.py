"""Small plans in plain colours, and a user who works a tab with the mouse and looks at its pixels."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import packing
from packing import ContainerType, ObjectType, PackedContainer, Placement, Problem
from packing.plans.assemble import assemble

RED, BLUE, GREEN, AMBER, CYAN = 0, 240, 147, 41, 197  # hues: two object types, then lit, selected and free
LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def plan(size, loads, *, red=None, blue=None, spare=0, container=None, **rules):
    """Each load lists (0 for red or 1 for blue, position). `spare` blue pieces are left unplaced."""
    rows = [row for load in loads for row, _ in load]
    usual = {"size": (40,) * len(size)}
    objects = [
        ObjectType(**{**usual, "name": "Red", **(red or {})}, count=rows.count(0), color="#FF0000"),
        ObjectType(**{**usual, "name": "Blue", **(blue or {})}, count=rows.count(1) + spare, color="#0000FF"),
    ]
    problem = Problem([ContainerType(size, **(container or {}))], objects, **rules)
    packed = [
        PackedContainer(0, tuple(Placement(row, at, objects[row].size) for row, at in load)) for load in loads
    ]
    solution = assemble(problem, packed, 1, 0.0)
    assert packing.check(solution) == []
    return solution


def stack(**options):
    """A blue box on a red one, in the far corner."""
    return plan((120, 100, 100), [[(0, (0, 0, 0)), (1, (0, 0, 40))]], **options)


def hues(image):
    """The hue of each pixel in degrees, or NaN where it is nearly grey."""
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    rgb = (
        np.frombuffer(image.constBits(), np.uint8)
        .reshape(image.height(), -1, 4)[::2, ::2, :3]
        .astype(np.float32)
    )
    red, green, blue = np.moveaxis(rgb, 2, 0)
    across, up = 2 * red - green - blue, 3**0.5 * (green - blue)
    return np.where(np.hypot(across, up) > 36, np.degrees(np.arctan2(up, across)), np.nan)


def area(picture, hue):
    return int((abs((picture - hue + 180) % 360 - 180) < 12).sum())


class Driver:
    def __init__(self, tab):
        self.tab, self.edits = tab, []
        if not tab.isActiveWindow():
            tab.show()
            tab.raise_()
            assert QTest.qWaitForWindowExposed(tab)
            tab.activateWindow()
            assert QTest.qWaitForWindowActive(tab)

    def note_edit(self, solution, text):
        assert packing.check(solution) == []
        self.edits.append(text)

    @property
    def canvas(self):
        return self.tab.viewer.canvas

    @property
    def hint(self):
        return self.canvas.hint[0]

    def show(self, solution, **options):
        self.tab.set_solution(solution, **options)
        self.wait()

    def wait(self):
        QApplication.processEvents()
        self.tab.wait_for_work()

    def look(self):
        self.wait()
        return hues(self.canvas.grab().toImage())

    def pixel(self, *point, container=0):
        full = np.array([(*point, 0.5, 0.5)[:3]], float)
        return QPointF(*self.canvas.to_pixels(container, full)[0]).toPoint()

    def sees(self, hue, *point, container=0):
        at = self.pixel(*point, container=container)
        return area(self.look()[at.y() // 2, at.x() // 2], hue) == 1

    def click(self, at, button=LEFT):
        QTest.mouseClick(self.canvas, button, pos=at)
        self.wait()

    def press(self, button):
        QTest.mouseClick(button, LEFT)
        self.wait()

    def click_row(self, view, row, x=None):
        cell = view.visualRect(view.model().index(row, 0))
        QTest.mouseClick(
            view.viewport(), LEFT, pos=cell.center() if x is None else QPoint(x, cell.center().y())
        )
        self.wait()

    def key(self, key, modifiers=Qt.KeyboardModifier.NoModifier, on=None):
        (on or self.canvas).setFocus()
        QTest.keyClick(on or self.canvas, key, modifiers)
        self.wait()

    def hold(self, start, end, button=LEFT):
        QTest.mousePress(self.canvas, button, pos=start)
        for at in (start + QPoint(8, 8), end):
            QTest.mouseMove(self.canvas, at)
            self.wait()

    def release(self, at, button=LEFT):
        QTest.mouseRelease(self.canvas, button, pos=at)
        self.wait()

    def drag(self, start, end, button=LEFT):
        self.hold(start, end, button)
        self.release(end, button)

    def scroll(self, at, notches):
        none, turn = Qt.MouseButton.NoButton, QPoint(0, 120 * notches)
        plain, phase = Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(at, self.canvas.mapToGlobal(at), QPoint(), turn, none, plain, phase, False)
        QApplication.sendEvent(self.canvas, event)

    def positions(self, container=0):
        return [placement.position for placement in self.tab.solution.containers[container].placements]


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]
