"""Runs searches on the open document and remembers them."""

from dataclasses import dataclass, replace
from functools import partial
from time import monotonic

from PySide6.QtCore import QObject, Signal

from packing import Solution
from packing.plans.editing import has_half_locked_load

from ...bench import Settings
from ...document.document import Document
from ...document.draft import Draft
from . import jobs
from .engine import Engine, Task
from .jobs import Point, Progress

SOLVE, IMPROVE, ADD = "Solve", "Keep improving", "Add to the plan"


@dataclass
class Run:
    number: int
    settings: Settings
    draft: Draft
    command: str  # SOLVE, IMPROVE or ADD
    change: str = ""  # how its problem differs from that of the run before
    before: tuple[Point, ...] = ()  # the history of the run that it continues
    history: tuple[Point, ...] = ()
    plan: Solution | None = None

    def take(self, progress: Progress) -> None:
        # The window's own problem is equal to the copy that comes back, and views compare by identity.
        self.plan = replace(progress.plan, problem=self.draft.problem or progress.plan.problem)
        offset = self.before[-1].seconds if self.before else 0
        self.history = (*self.before, *(p._replace(seconds=p.seconds + offset) for p in progress.history))


class Search(QObject):
    changed = Signal()  # it began, improved or ended
    failed = Signal(str)
    warned = Signal(str)
    remarked = Signal(str)

    def __init__(self, document: Document, engine: Engine) -> None:
        super().__init__()
        self._document, self._engine = document, engine
        self.runs: list[Run] = []
        self.running: Run | None = None
        self._task: Task | None = None
        self._began = 0.0
        document.resets.append(self._forget)

    @property
    def elapsed(self) -> float:
        """Seconds of search so far, which leave out any wait for the compiler."""
        return monotonic() - self._began

    @property
    def stopping(self) -> bool:
        return self._task is not None and self._task.stopping

    def start(self, settings: Settings, command: str = SOLVE) -> None:
        """Search for the document's problem, which must have no fault. All but Solve build on its plan."""
        draft = self._document.draft
        if self.running or draft.problem is None:
            return
        state = self._document.state
        start = {IMPROVE: state.current_plan, ADD: state.plan_before_late_pieces}.get(command)
        run = Run(len(self.runs) + 1, settings, draft, command if start else SOLVE)
        if self.runs:
            run.change = ", ".join(draft.differences(self.runs[-1].draft)) or "same"
        if run.command == IMPROVE:
            earlier = self.run_of(start)
            run.before = earlier.history if earlier else ()
            # The same seed would repeat the choices that have just been tried.
            run.settings = replace(settings, seed=(settings.seed + run.number - 1) % 2**31)
        if run.command == SOLVE and has_half_locked_load(draft.problem):
            start = state.current_plan
        if start and run.command == ADD:
            self._task = self._engine.submit(partial(jobs.add_pieces, draft.problem, run.settings, start))
        else:
            self._task = self._engine.submit(partial(jobs.solve, draft.problem, run.settings, start))
        self._task.progressed.connect(self._improved)
        self._task.ended.connect(self._ended)
        self.running, self._began = run, monotonic()
        self.changed.emit()

    def stop(self) -> None:
        if self._task:
            self._engine.stop(self._task)
            self.changed.emit()

    def finish_now(self) -> None:
        """End the search with the best plan that has arrived, without waiting for its answer."""
        if self._task:
            self._abandon()
            self._ended(None)

    def run_of(self, plan: Solution | None) -> Run | None:
        """The run that found this plan, if one did."""
        found = (
            run for run in self.runs[::-1] if plan and run.plan and run.plan.containers is plan.containers
        )
        return next(found, None)

    def _improved(self, progress: Progress) -> None:
        if self.running:
            self._began = monotonic() - progress.plan.seconds
            self.running.take(progress)
            self.changed.emit()

    def _ended(self, result: Progress | None) -> None:
        run, task = self.running, self._task
        self.running = self._task = None
        if run and result:
            run.take(result)
        if run and run.plan:
            self.runs.append(run)
            self._document.solved(run.command, run.plan, run.draft)
        self.changed.emit()
        if result and result.remark:
            self.remarked.emit(result.remark)
        if result and result.warning:
            self.warned.emit(result.warning)
        if task and task.error:
            self.failed.emit(task.error)

    def _abandon(self) -> None:
        if self._task:
            self._engine.drop(self._task)

    def _forget(self) -> None:
        self._abandon()
        self.running = self._task = None
        self.runs = []
        self.changed.emit()
