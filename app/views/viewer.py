"""A plan's picture with its tools: flat in 1D and 2D, solid above. Every tab has one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QMenu, QStackedWidget, QToolButton, QWidget

from packing import PackedContainer, Placement
from packing.model.placement import PotentialContainer
from packing.plans.loads.shipment import Shipment

from ..controls.widgets import STRETCH, Note, Rule, Tool, append, column, fill, local_action, row
from ..drawing.words import axis_name, rounded, with_unit
from .canvas import Canvas, Mark
from .flat_view import FlatView
from .parts.background import FEW_PIECES, Latest
from .scene.boxes import boxes_of, extent_of, pieces_of
from .scene.scene import Display, Scene, build_scene
from .slices import CuttingPlane, Slices
from .solid.camera import STANDARD_VIEWS
from .solid.view import SolidView

NO_OPENGL = "OpenGL is not available, so this is a simpler, slower drawing without perspective."
_SOLID_HINT = "Drag to orbit · right-drag to pan · scroll to zoom"
_FLAT_HINT = "Scroll to zoom · drag the background to pan"
_BARS_HINT = "Ctrl + scroll to zoom · drag the background to pan"


class Viewer(QWidget):
    shown = Signal(object)  # the Scene, once it is on screen

    def __init__(self, owner: QWidget) -> None:
        """Its keys work anywhere in `owner`."""
        super().__init__()
        self.display = Display()
        self.solid, self.flat = SolidView(), FlatView()
        self.plane, self.slices, self.notice = CuttingPlane(), Slices(), Note(NO_OPENGL)
        self.job = Latest(self, steady=True)
        self._plan: tuple[Shipment, Sequence[PackedContainer]] | None = None
        self._outdated, self._keep_view = False, True
        self._stack = QStackedWidget()
        self._stack.addWidget(self.solid)
        self._stack.addWidget(self.flat)
        self._make_tools(owner)
        self.notice.setContentsMargins(12, 4, 12, 4)
        self.picture = row((self._stack, 1), spacing=0)
        self._column = column(self._tools, Rule(), (self.picture, 1), Rule(), spacing=0)
        fill(self, self._column)
        for below in (self.notice, self.slices, self.plane):
            self.add_below(below)
        self.plane.changed.connect(self._rebuild)
        self.slices.changed.connect(self._rebuild)
        self.solid.opengl_lost.connect(self._offer_tools)
        self._offer_tools()

    def _make_tools(self, owner: QWidget) -> None:
        self.standard_views = {
            name: local_action(owner, name, partial(self.solid.look_from, name), key=str(number))
            for number, name in enumerate(STANDARD_VIEWS, 1)
        }
        self.orthographic = local_action(
            owner,
            "Orthographic",
            lambda: self.solid.set_orthographic(self.orthographic.isChecked()),
            key="O",
            tip="Orthographic instead of perspective",
            checked=False,
        )
        self.cutting = local_action(owner, "Cutting plane", self._toggle_plane, key="C", checked=False)
        self.labels = local_action(
            owner, "Labels", lambda: self.change(labels=self.labels.isChecked()), key="T", checked=True
        )
        views = Tool(local_action(owner, "View", lambda: None, tip="Standard views"), "cube", worded=True)
        views.setMenu(QMenu(views))
        views.menu().addActions(list(self.standard_views.values()))
        views.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.fit = Tool(local_action(owner, "Fit to window", lambda: self.canvas.fit(), key="F"), "frame")
        self._solid_tools = [views, Tool(self.orthographic, "orthographic"), Tool(self.cutting, "plane")]
        self._own_tools = row(self.fit, *self._solid_tools, Tool(self.labels, "labels"), spacing=2)
        self._tools = row(self._own_tools, STRETCH, margins=(8, 3, 8, 3), spacing=2)

    def add_tools(self, *tools: QWidget, far: bool = False) -> None:
        for tool in tools:
            append(self._tools if far else self._own_tools, tool)

    def add_below(self, widget: QWidget) -> None:
        append(self._column, widget)

    @property
    def canvas(self) -> Canvas:
        return self.flat if self._dimension < 3 else self.solid

    @property
    def canvases(self) -> tuple[Canvas, ...]:
        return self.solid, self.flat

    @property
    def _dimension(self) -> int:
        return 3 if self._plan is None else self._plan[0].problem.dimension

    def show_plan(
        self, shipment: Shipment, containers: Sequence[PackedContainer], *, keep_view: bool, **choices: Any
    ) -> None:
        """`choices` are fields of `Display`. There must be at least one container."""
        fresh = self._plan is None or self._dimension != shipment.problem.dimension
        self._plan = shipment, containers
        self._keep_view &= keep_view
        if fresh:
            self.job.cancel()
            self._offer_tools()
            self.say("")
        self.change(**choices)

    def clear(self) -> None:
        self._plan = None
        self.job.cancel()
        for canvas in self.canvases:
            canvas.clear()

    def change(self, **choices: Any) -> None:
        self.display = replace(self.display, **choices)
        self._rebuild()

    def set_glass(self, glass: Sequence[Mark]) -> None:
        if glass or self.canvas.glass:
            self.canvas.glass = glass
            self.canvas.redraw()

    def set_marks(self, marks: Sequence[Mark]) -> None:
        self.canvas.marks = marks
        self.canvas.refresh()

    def mark(
        self, container: int, items: Sequence[Placement] | Sequence[PotentialContainer], color: QColor
    ) -> Mark:
        return Mark(container, boxes_of(items, self._dimension), color)

    def reveal(self, item: Placement | PotentialContainer) -> None:
        """Above 3D, move the slices to where this is."""
        if self._dimension > 3:
            low, high = boxes_of([PotentialContainer(item.position, item.size)], self._dimension)
            self.slices.pass_through(low[0], high[0])

    def say(self, text: str, color: QColor | None = None) -> None:
        """Write at the foot of the picture. No text brings back the advice on using the mouse."""
        usual = {1: _BARS_HINT, 2: _FLAT_HINT}.get(self._dimension, _SOLID_HINT)
        self.canvas.hint = (text, color) if text else (usual, None)
        self.canvas.refresh()

    def finish(self) -> None:
        """Wait until the picture is complete."""
        if self._outdated:
            self._build()
        self.job.finish()
        self.canvas.finish()

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self._build()

    def _toggle_plane(self) -> None:
        self._offer_tools()
        self._rebuild()

    def _offer_tools(self) -> None:
        solid, has_opengl = self._dimension >= 3, self.solid.gl is not None
        self._stack.setCurrentWidget(self.canvas)
        for tool in self._solid_tools:
            tool.setVisible(solid)
        for each in (*self.standard_views.values(), self.cutting):
            each.setEnabled(solid)
        self.orthographic.setEnabled(solid and has_opengl)
        self.orthographic.setChecked(self.solid.camera.orthographic)
        self.notice.setVisible(solid and not has_opengl)
        self.plane.setVisible(solid and self.cutting.isChecked())
        self.slices.setVisible(self._dimension > 3)
        self.slices.set_dimension(max(3, self._dimension))

    def _rebuild(self) -> None:
        self._outdated = True
        if self.isVisible():
            self._build()

    def _build(self) -> None:
        self._outdated = False
        if self._plan is None:
            return
        (shipment, containers), canvas = self._plan, self.canvas
        cut = self.plane.cut if self._dimension >= 3 and self.cutting.isChecked() else None
        self.display = display = replace(
            self.display, cut=cut, axes=self.slices.axes, levels=self.slices.levels
        )

        def work() -> tuple[Scene, Any]:
            scene = build_scene(shipment, containers, display)
            return scene, canvas.prepare(scene)

        pieces = sum(len(containers[number].placements) + 5 for number in display.numbers(len(containers)))
        pieces += sum(len(pallet.placements) for pallet in shipment.pallets)
        self.job.run(work, self._present, quick=pieces <= FEW_PIECES)

    def _present(self, result: tuple[Scene, Any]) -> None:
        scene, prepared = result
        before, problem = self.canvas.scene, scene.problem
        keep_view = self._keep_view and (before is None or before.display.axes == scene.display.axes)
        self.canvas.show_scene(scene, prepared, keep_view=keep_view)
        self._keep_view |= not self.job.busy
        packed, _, size = scene.bays[scene.display.container]
        if problem.dimension > 3:
            self.slices.set_load(pieces_of(problem, packed).boxes, extent_of(problem, packed))
        axis, share = self.plane.cut
        names = [axis_name(each) for each in scene.display.axes]
        self.plane.describe(names, with_unit(rounded(size[axis] * share), problem.unit))
        self.shown.emit(scene)
