"""Editing by hand: turns the user's gestures into calls of `packing.plans.editing`."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, QPointF, QTimer, Signal
from PySide6.QtGui import QColor

from packing import Solution
from packing.plans import editing
from packing.plans.editing import Piece, Refusal
from packing.plans.openings import Openings

from ...controls.tones import ALLOWED, REFUSED, SELECTED
from ...drawing.words import object_name, position_text
from ..parts.background import FEW_PIECES, Latest
from ..scene.facts import shipment_of
from ..viewer import Viewer
from .carry import Carry, Target

_REFUSAL_SHOWN = 6000  # milliseconds
_JUDGED_LIVE = 3000  # pieces; in a fuller container a place is judged when the piece is dropped
_HOME = 10  # pixels around its start, in which a dragged piece has not moved


class Hand(QObject):
    edited = Signal(object, str)
    refused = Signal(str)
    changed = Signal()  # a piece was lifted or let go, or its places lit up

    def __init__(self, viewer: Viewer, container_under: Callable[[QPoint], int | None]) -> None:
        """`container_under` finds a container outside the picture, at a point of the screen."""
        super().__init__(viewer)
        self.solution: Solution | None = None
        self.carry: Carry | None = None
        self._viewer, self._container_under = viewer, container_under
        self._edit_job, self._room_job, self._light_job = Latest(self), Latest(self), Latest(self)
        self._aimed: Target | None = None
        self._home: QPointF | None = None
        self._forget = QTimer(self, singleShot=True, interval=_REFUSAL_SHOWN)
        self._forget.timeout.connect(lambda: viewer.say(""))
        for canvas in viewer.canvases:
            canvas.lifted.connect(self.lift)
            canvas.carried.connect(self._aim)
            canvas.dropped.connect(self._drop)

    def set_solution(self, solution: Solution | None) -> None:
        if solution is not self.solution:
            self.stop()
        self.solution = solution

    def stop(self) -> None:
        """Give up whatever edit is under way."""
        self.let_go()
        self._edit_job.cancel()
        self._say("")

    def name(self, source: Piece | int) -> str:
        assert self.solution is not None
        if isinstance(source, Piece):
            source = self.solution.containers[source.container].placements[source.number].object
        return object_name(shipment_of(self.solution).problem, source)

    def edit(
        self, text: str, change: Callable[[Solution], Solution], *, searches: bool = False, advice: str = ""
    ) -> None:
        """Apply `change`. One that `searches` for a place may be slow, whatever the plan's size."""
        if (solution := self.solution) is None:
            return

        def attempt() -> Solution | Refusal:
            try:
                return change(solution)
            except Refusal as refusal:
                return refusal

        def report(outcome: Solution | Refusal) -> None:
            if isinstance(outcome, Refusal):
                self.refuse(f"{outcome} {advice}".strip())
            else:
                self._say("")
                self.edited.emit(outcome, text)

        small = max((len(packed.placements) for packed in solution.containers), default=0) <= FEW_PIECES
        self._edit_job.run(attempt, report, quick=small and not searches)

    def put_anywhere(self, source: Piece | int, container: int) -> None:
        text = f"{'Move' if isinstance(source, Piece) else 'Place'} {self.name(source)}"
        self.edit(text, partial(editing.put_anywhere, container=container, source=source), searches=True)

    def refuse(self, reason: str) -> None:
        self._say(reason, REFUSED)
        self._forget.start()
        self.refused.emit(reason)

    def _say(self, text: str, color: QColor | None = None) -> None:
        self._forget.stop()
        self._viewer.say(text, color)

    # Carrying a piece.

    def lift(self, source: Piece | int) -> None:
        """Start to carry a placed piece, or one of an unplaced object row."""
        solution, canvas = self.solution, self._viewer.canvas
        scene = canvas.scene
        if solution is None or scene is None or scene.containers is not solution.containers:
            return
        self.let_go()
        grip = QPointF()
        if isinstance(source, Piece):
            if (row := scene.row(source)) is None:
                return
            if scene.locked[row]:
                self.refuse(f"Piece {source.number + 1} is locked. Unlock it first.")
                return
            centre = scene.box(source).centres - scene.bays[source.container].origin
            grip = QPointF(*canvas.to_pixels(source.container, centre)[0]) - canvas.pointer
            self._home = canvas.pointer
        self.carry = carry = Carry(solution, source, grip)
        canvas.carrying = True
        self._say("Finding the free space…")
        self._viewer.change(lifted=carry.piece)
        containers = sorted(scene.bays, key=lambda number: abs(number - scene.display.container))
        self._room_job.run(partial(carry.find_rooms, containers), self._take_rooms)
        self.changed.emit()

    def let_go(self) -> None:
        if self.carry is None:
            return
        self.carry = self._aimed = self._home = None
        self._room_job.cancel()
        self._light_job.cancel()
        self._viewer.canvas.carrying = False
        self._viewer.set_marks([])
        self._viewer.change(lifted=None)
        self._say("")
        self.changed.emit()

    def turn_carried(self) -> None:
        if self.carry is not None:
            self.carry.next_turn()
            self._aim(self._viewer.canvas.pointer)

    def _take_rooms(self, rooms: dict[int, Openings]) -> None:
        if self.carry is not None:
            self.carry.rooms = rooms
            self._light_job.run(self.carry.find_places, self._light)
            self._say("Point at a place and click. R turns the piece, Esc gives up.")
            if self.carry.piece is not None:
                self._aim(self._viewer.canvas.pointer)

    def _light(self, lit: dict[int, list[int]]) -> None:
        if self.carry is not None:
            self.carry.lit = lit
        if not any(lit.values()) and self._aimed is None:
            self._say("No place in view takes this piece. Esc gives up.", REFUSED)
        self.changed.emit()

    def _aim(self, pointer: QPointF) -> None:
        carry, viewer = self.carry, self._viewer
        if carry is None or not carry.rooms:
            return
        listed = self._container_under(viewer.canvas.mapToGlobal(pointer.toPoint()))
        target = carry.target(viewer.canvas, pointer) if listed is None else None
        if target is None:
            viewer.set_marks([])
            if listed is None:
                self._say("No free space here holds it, in any allowed turn.", REFUSED)
            else:
                self._say(f"Let go to move it into number {listed + 1}.", ALLOWED)
        elif target != self._aimed:
            judged = len(carry.solution.containers[target.container].placements) <= _JUDGED_LIVE
            fault = editing.objection(carry.solution, *target, carry.piece) if judged else ""
            where = position_text(target.placement.position, carry.solution.problem.unit)
            color = REFUSED if fault else ALLOWED
            viewer.set_marks(
                [viewer.mark(target.container, [target.placement], REFUSED if fault else SELECTED)]
            )
            self._say(fault or f"At {where} · R turns it · Esc gives up", color)
        self._aimed = target

    def _drop(self, pointer: QPointF) -> None:
        if (carry := self.carry) is None:
            return
        self._room_job.finish()
        self._aim(pointer)
        canvas, target, source = self._viewer.canvas, self._aimed, carry.source
        listed = self._container_under(canvas.mapToGlobal(pointer.toPoint()))
        unmoved = (
            self._home is not None and (pointer - self._home).manhattanLength() < _HOME and not carry.turn
        )
        if carry.piece is not None and target is not None:
            now = carry.solution.containers[carry.piece.container].placements[carry.piece.number]
            unmoved |= target == (carry.piece.container, now)
        self.let_go()
        if listed is not None:
            self.put_anywhere(source, listed)
        elif unmoved or not canvas.rect().contains(pointer.toPoint()):
            return
        elif target is None:
            self.refuse("No free space here holds it, in any allowed turn.")
        else:
            text = f"{'Place' if carry.piece is None else 'Move'} {self.name(source)}"
            self.edit(text, lambda solution: editing.put(solution, *target, carry.piece))
