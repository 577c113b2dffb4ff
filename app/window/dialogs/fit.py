"""How many fit? One object type in one container, under the problem's rules."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from packing import InputError, Problem, Solution
from packing.plans.capacity import holders, how_many_fit
from packing.plans.contacts import corners
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import summarise

from ...bench import Settings
from ...controls.theme import colors
from ...controls.widgets import configured, label, narrow
from ...drawing.colors import object_color
from ...drawing.flat import FlatDrawing
from ...drawing.solid import Look, SolidDrawing
from ...drawing.style import Style
from ...drawing.words import container_name, object_name, one_line, size_text
from ..solving import jobs
from ..solving.engine import Engine, Task
from ..solving.jobs import Progress
from .fit_patterns import PatternCards

MOST_DRAWN = 3000  # a painter would take too long over more, and they would be specks


class FitDialog(QDialog):
    """After it is accepted, `plan` is the answer that the user wants to open."""

    def __init__(
        self, parent: QWidget, problem: Problem, rows: tuple[int, int], settings: Settings, engine: Engine
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("How many fit?")
        self._problem, self._settings, self._engine = problem, settings, engine
        self._task: Task | None = None
        self._pattern_task: Task | None = None
        self._found: Solution | None = None
        self.plan: Solution | None = None
        self.object = narrow(configured(QComboBox(), accessibleName="Object"))
        self.object.addItems(
            [
                f"{object_name(problem, i)},  {size_text(row.size, problem.unit)}"
                for i, row in enumerate(problem.objects)
            ]
        )
        self.container = narrow(configured(QComboBox(), accessibleName="Container"))
        self.container.addItems(
            [
                f"{one_line(row.name) or container_name(problem, i)},  {size_text(row.size, problem.unit)}"
                for i, row in enumerate(holders(problem))
            ]
        )
        if (pallet := problem.objects[rows[0]].pallet) is not None:
            rows = rows[0], len(problem.containers) + pallet
        self.answer = label(style="title")
        self.details = label(style="muted", wrap=True)
        self.picture = _Picture()
        self.patterns = PatternCards()
        self.patterns.changed.connect(self._show_choice)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.use_button = buttons.addButton("Open this plan", QDialogButtonBox.ButtonRole.AcceptRole)
        self.use_button.setToolTip("Open it as a new document, to explore, change or print")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        form = QFormLayout()
        for box, row in zip((self.object, self.container), rows, strict=True):
            box.setCurrentIndex(row)
            box.currentIndexChanged.connect(self._ask)
            form.addRow(box.accessibleName(), box)
        column = QVBoxLayout(self)
        column.setContentsMargins(18, 16, 18, 14)
        column.addLayout(form)
        column.addSpacing(6)
        column.addWidget(self.answer)
        column.addWidget(self.details)
        column.addWidget(self.picture, 1)
        column.addWidget(self.patterns)
        column.addWidget(buttons)
        self.resize(720, 640)
        self._ask()

    @property
    def searching(self) -> bool:
        return self._task is not None

    def done(self, result: int) -> None:
        self._drop_task()
        super().done(result)

    def _ask(self) -> None:
        self._drop_task()
        self.patterns.offer([])
        try:
            question = how_many_fit(self._problem, self.object.currentIndex(), self.container.currentIndex())
        except InputError as error:
            self._say(None, "No answer", str(error))
            return
        piece = replace(question.objects[0], color=object_color(self._problem, self.object.currentIndex()))
        question = replace(question, objects=(piece,))
        self._pattern_task = self._engine.submit(partial(jobs.find_patterns, question))
        self._pattern_task.ended.connect(lambda patterns: self.patterns.offer(patterns or []))
        self._task = self._engine.submit(partial(jobs.solve, question, self._settings, None))
        self._task.progressed.connect(self._show)
        self._task.ended.connect(self._end)
        self._say(None, "Counting…", "Compiling the search, this first time only." * self._engine.compiling)

    def _end(self, result: Progress | None) -> None:
        task, self._task = self._task, None
        if result:
            self._show(result)
        else:
            self._say(None, "No answer", task.error if task else "")

    def _show(self, progress: Progress) -> None:
        plan = progress.plan
        if not plan.containers:
            self._say(None, "None fits", f"Why: {plan.unplaced[0].reason}.")
            return
        fill = summarise(Shipment.of(plan).problem, plan.containers[0]).fill
        proof = "No more can fit." if plan.optimal else f"At most {plan.bound:,} could fit."
        details = f"{fill:.1%} full. {proof}{' Looking for more…' * self.searching}"
        self._say(plan, f"{plan.value:,} fit{'s' * (plan.value == 1)}", details)

    def _say(self, plan: Solution | None, answer: str, details: str) -> None:
        self._found = plan
        self.answer.setText(answer)
        self.details.setText(details)
        self._show_choice()

    def _show_choice(self) -> None:
        pattern = self.patterns.chosen
        self.plan = self.picture.plan = self._found if pattern is None else pattern.plan
        self.picture.update()
        self.use_button.setEnabled(self.plan is not None)

    def _drop_task(self) -> None:
        for task in filter(None, (self._pattern_task, self._task)):
            self._engine.drop(task)
        self._pattern_task = self._task = None


class _Picture(QWidget):
    plan: Solution | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.plan is None or self.plan.problem.dimension > 3 or self.plan.value > MOST_DRAWN:
            return
        shipment, packed = Shipment.of(self.plan), self.plan.containers[0]
        problem = shipment.problem
        rect = QRectF(self.rect()).adjusted(4, 10, -4, -10)
        style = Style(ink=colors().text, paper=colors().base)
        with QPainter(self) as painter:
            if problem.dimension < 3:
                FlatDrawing(problem, packed, rect, style).paint(painter)
            else:
                size = [float(side or 0) for side in problem.containers[0].size]
                boxes = [box for _, box in shipment.parts(packed)]
                drawing = SolidDrawing(size, *corners(boxes, 3), rect, style=style)
                drawing.paint(painter, [Look(object_color(problem, box.object)) for box in boxes])
