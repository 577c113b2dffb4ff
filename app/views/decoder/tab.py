"""The Decoder tab: type a placement string, decode it, and step through it."""

import random
from collections.abc import Callable
from dataclasses import replace
from math import prod

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent, QTextCursor
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QPushButton, QTabWidget

from packing import InputError, Problem
from packing.plans.editing import Piece
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import headline

from ...controls.tones import SELECTED, SPACE
from ...controls.widgets import STRETCH, EmptyState, Note, Tool, column, label, local_action, row
from ...drawing.words import position_text
from ..page import Page
from ..parts.background import Latest
from ..parts.player import Player
from ..parts.table import NUMBER, Column, Table, object_column
from ..space_table import MOST_DRAWN, SpaceTable
from .notation import NotationError, write_string
from .trace import Stage, Trace

_NOT_DECODED = "Not decoded yet", "Press Decode to pack the string."
_MOST_SHUFFLED = 20_000  # entries; a longer string could not be edited by hand, and would stall its field


class DecoderTab(Page):
    decoded = Signal(object)  # the Solution, settled and in loading order

    def __init__(self) -> None:
        advice = "Enter containers and objects on the Problem tab, then try placement strings here."
        super().__init__(EmptyState("cube", "Nothing to decode yet", advice))
        self.problem: Problem | None = None
        self.trace: Trace | None = None
        self.string, self.direction = QPlainTextEdit(), QLineEdit()
        self.steps, self.spaces, self.player = (
            Table("Steps"),
            SpaceTable(self.viewer),
            Player("Decoding", self),
        )
        self.outcome, self.story = label(style="heading", wrap=True), Note()
        self._decode_job, self._step_job = Latest(self), Latest(self, steady=True)
        self._waiting = EmptyState("cube", *_NOT_DECODED)
        self._fresh = False  # the problem has not been seen on this tab
        self._step = 0
        self._deleted: list[int] = []  # objects of the container on show, by their number in it
        self._build()
        for canvas in self.viewer.canvases:
            canvas.clicked.connect(self._select)
        self.player.stepped.connect(self._show_step)
        self.steps.chosen.connect(lambda at: self.player.slider.setValue(at + 1) if at >= 0 else None)
        self.direction.returnPressed.connect(self.decode)

    def _build(self) -> None:
        self.string.setAccessibleName("Placement string")
        self.string.setTabChangesFocus(True)
        self.string.setFixedHeight(self.fontMetrics().height() * 5 + 12)
        self.direction.setAccessibleName("Load direction")
        self.decode_button = _button("Decode", self.decode)
        self.decode_button.setToolTip("Decode the string (Ctrl+Return)")
        self.decode_button.setObjectName("primary")
        local_action(self, "Decode", self.decode, key="Ctrl+Return")
        self.largest_button = _button("Largest first", lambda: self._offer(self._largest_first()))
        self.shuffle_button = _button("Shuffle", self._shuffle)
        tables = QTabWidget()
        tables.setDocumentMode(True)
        tables.tabBar().setDrawBase(False)
        for table in (self.steps, self.spaces):
            tables.addTab(table, table.accessibleName())
        panel = column(
            row(
                label("Placement string", style="heading"), STRETCH, self.largest_button, self.shuffle_button
            ),
            self.string,
            Note("3 is object 3 · 3*5 is five of it · 3:2 is its second turn"),
            row(label("Load direction"), (self.direction, 1), self.decode_button),
            self.outcome,
            (tables, 1),
            margins=(10, 8, 6, 8),
        )
        self.delete = local_action(
            self, "Delete the object", self._delete, key="Del", tip="Delete the selected object"
        )
        self.put_back = local_action(self, "Put back", self._put_back, tip="Put back the last one deleted")
        self.viewer.add_tools(
            Tool(self.delete, "remove", worded=True), Tool(self.put_back, "undo", worded=True), far=True
        )
        self.story.setContentsMargins(12, 6, 12, 0)
        self.viewer.add_below(self.story)
        self.viewer.add_below(self.player)
        self.lay_out(panel, column(self.viewer, self._waiting))

    def set_problem(self, problem: Problem | None) -> None:
        """The user's string is kept for as long as the counts of the objects stay the same."""
        if problem is not None and not any(kind.count for kind in problem.objects):
            problem = None
        if problem == self.problem:
            return
        before, self.problem = self.problem, problem
        self.set_empty(problem is None)
        self._decode_job.cancel()
        self._show_trace(None)
        if problem is None:
            return
        if before is None or [kind.count for kind in before.objects] != [
            kind.count for kind in problem.objects
        ]:
            self.string.setPlainText(write_string(self._largest_first()))
        if before is None or (before.dimension, before.load_direction) != (
            problem.dimension,
            problem.load_direction,
        ):
            self.direction.setText(", ".join(str(axis + 1) for axis in problem.load_axes))
        self._fresh = True
        if self.isVisible():
            self._preview()

    def showEvent(self, event: QShowEvent) -> None:
        self._preview()

    def _preview(self) -> None:
        """Looking at the tab decodes, but only the user's own request replaces their plan."""
        if self._fresh:
            self._start(announce=False)

    def decode(self) -> None:
        self._start(announce=True)

    def _start(self, *, announce: bool) -> None:
        if (problem := self.problem) is None:
            return
        self._fresh = False
        string, direction = self.string.toPlainText(), self.direction.text()

        def work() -> Trace | InputError:
            try:
                return Trace(problem, string, direction)
            except InputError as error:
                return error

        def show(outcome: Trace | InputError) -> None:
            if isinstance(outcome, InputError):
                self._complain(outcome)
                return
            self._show_trace(outcome)
            if announce:
                self.decoded.emit(outcome.solution)

        self.outcome.setText("Decoding…")
        self._waiting.say("Decoding…", "The first time takes longer, while the decoder is made ready.")
        self._decode_job.run(work, show)

    def _complain(self, error: InputError) -> None:
        self.outcome.setText(str(error))
        self._waiting.say("Not decoded", str(error))
        self.message.emit(str(error))
        if isinstance(error, NotationError):
            cursor, text = self.string.textCursor(), self.string.toPlainText()
            for end, mode in zip(error.span, QTextCursor.MoveMode, strict=True):
                cursor.setPosition(len(text[:end].encode("utf-16-le", "replace")) // 2, mode)
            self.string.setTextCursor(cursor)
            self.string.setFocus()

    def _largest_first(self) -> list[int]:
        kinds = self.problem.objects if self.problem else ()
        order = sorted(range(len(kinds)), key=lambda at: -prod(kinds[at].size))
        return [at for at in order for _ in range(kinds[at].count)]

    def _shuffle(self) -> None:
        rows = self._largest_first()
        if len(rows) > _MOST_SHUFFLED:
            self.outcome.setText(
                f"A shuffled string of more than {_MOST_SHUFFLED:,} pieces is too long to show."
            )
        else:
            self._offer(random.sample(rows, len(rows)))

    def _offer(self, rows: list[int]) -> None:
        self.string.selectAll()
        self.string.insertPlainText(write_string(rows))  # so that Undo brings the old string back
        self.decode()

    def _show_trace(self, trace: Trace | None) -> None:
        self.trace = trace
        self._step_job.cancel()
        self.viewer.clear()
        self._select(None)
        has_picture = trace is not None and bool(trace.containers)
        self.viewer.setVisible(has_picture)
        self._waiting.setVisible(not has_picture)
        self.outcome.setText("" if trace is None else headline(trace.solution))
        self.spaces.show_rows(0, [])
        if trace is None:
            self._waiting.say(*_NOT_DECODED)
            self.steps.show_rows(0, [])
            return
        self._waiting.say("Nothing is placed", "No object of this string fits any container.")
        self.steps.show_rows(len(trace.steps), _step_columns(trace))
        self.player.set_steps(len(trace.steps))
        self._show_step(len(trace.steps))

    def _show_step(self, step: int) -> None:
        self._step, self._deleted = step, []
        self.steps.select(step - 1)
        self._show_stage(keep_view=False)

    def _select(self, piece: Piece | None) -> None:
        self.viewer.canvas.selected = piece
        self.viewer.canvas.refresh()
        self.delete.setEnabled(piece is not None)

    def _delete(self) -> None:
        """The paper's section 3.4: the others stay where they are, even if they then float."""
        if self.trace and (piece := self.viewer.canvas.selected) and not self._step_job.busy:
            loaded = self.trace.moments[self._step].loaded
            self._deleted.append([n for n in range(loaded) if n not in self._deleted][piece.number])
            self._show_stage(keep_view=True)

    def _put_back(self) -> None:
        self._deleted.pop()
        self._show_stage(keep_view=True)

    def _show_stage(self, *, keep_view: bool) -> None:
        if (trace := self.trace) is None or not trace.containers:
            return
        step, deleted = self._step, tuple(self._deleted)
        container, loaded, placed = trace.moments[step]
        self.put_back.setEnabled(bool(deleted))

        def show(stage: Stage) -> None:
            viewer, containers = self.viewer, list(trace.containers)
            pieces = len(stage.packed.placements)
            # The later pieces are not drawn, but a strip takes its length from them.
            later = containers[container].placements[loaded:]
            containers[container] = replace(stage.packed, placements=stage.packed.placements + later)
            viewer.show_plan(
                Shipment.loose(trace.problem),
                containers,
                keep_view=keep_view,
                container=container,
                loaded=pieces,
            )
            self._select(Piece(container, pieces - 1) if placed and not deleted else None)
            if viewer.canvas.selected:
                viewer.reveal(stage.packed.placements[-1])
            self.spaces.show_spaces(trace.problem, container, stage.spaces)
            if stage.merged:
                older = [space for space in stage.spaces[:MOST_DRAWN] if space not in stage.merged]
                viewer.set_glass(
                    [viewer.mark(container, older, SPACE), viewer.mark(container, stage.merged, SELECTED)]
                )
            self.story.setText(stage.story)

        self._step_job.run(lambda: trace.stage(step, deleted), show)


def _button(text: str, run: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.clicked.connect(lambda: run())
    return button


def _step_columns(trace: Trace) -> list[Column]:
    problem, steps = trace.problem, trace.steps
    return [
        NUMBER,
        object_column(problem, lambda at: steps[at].object),
        Column("In", lambda at: "–" if (number := steps[at].container) is None else str(number + 1)),
        Column(
            "Position",
            lambda at: (
                position_text(one.position, problem.unit) if (one := steps[at].placement) else "no place"
            ),
        ),
    ]
