"""The main window: it joins the document, the search, the tabs and the commands."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QMainWindow, QSplitter, QTabWidget, QVBoxLayout, QWidget

import instance_library
from packing import InputError, Solution
from packing.plans.advice import objective_advice
from packing.plans.summary import counted

from ..controls.messages import run_dialog, tell
from ..controls.theme import Theme
from ..controls.widgets import Notice, UndoRelay, WheelGuard, configured, label
from ..document.document import Document
from ..document.own_presets import OwnPresets
from ..document.state import State
from ..document.wording import objectives
from ..views import DecoderTab, ResultTab, SpacesTab, reserve_opengl
from .commands import Commands
from .dialogs.fit import FitDialog
from .errors import ErrorReporter
from .files import Files
from .pages import Page, PlanPage, ResultPage
from .preferences import Preferences
from .problem.tab import ProblemTab
from .recovery import Autosave
from .solving.engine import Engine
from .solving.runs_panel import RunsPanel
from .solving.search import ADD, SOLVE, Run, Search
from .solving.status import Status
from .transfers import Transfers

WELCOME = "example/paper"
FIRST_SIZE = (1340, 820)
TALL_SCREEN = 1100  # on a lower one, the plot and the runs would take too much from the picture
MESSAGE_MS = 8000
COMPILING = "First start: compiling the search for this computer. You can work and solve meanwhile."
SEARCHING = "Searching…", "The first plan appears here, and improves while the search runs."
WAITING_FOR_COMPILER = (
    "Compiling the search…",
    "This happens once, after installing. The plan appears here as soon as it is done.",
)


class MainWindow(QMainWindow):
    def __init__(self, engine: Engine, theme: Theme, preferences: Preferences) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.engine, self.theme, self.preferences = engine, theme, preferences
        self.welcome = State.of(instance_library.load(WELCOME))
        self.document = document = Document(self.welcome)
        self.errors = ErrorReporter(self, preferences.folder / "orthopack.log")
        self.autosave = Autosave(document, preferences.folder / "autosave")
        self.search = Search(document, engine)
        self.files = Files(self)
        self.transfers = Transfers(self)

        self.notice = Notice(closable=True)
        self.problem = ProblemTab(document, OwnPresets(preferences.folder / "presets"))
        self.runs = RunsPanel(document, self.search)
        self.result = ResultPage(self.runs, preferences.get("show_runs", self._is_tall()))
        self.spaces = PlanPage(SpacesTab)
        self.decoder = Page(DecoderTab)
        self.status = Status(document, self.search, engine)
        self.compiling = label(COMPILING, "muted")
        self.tabs = configured(QTabWidget(), accessibleName="Tabs")
        self._lay_out()
        self.commands = Commands(self)
        UndoRelay(self)
        WheelGuard(self)
        self._connect()
        self._restore_layout()
        document.start(self.welcome, title=WELCOME)
        self.problem.objects.view.setFocus()

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, MESSAGE_MS)

    def require_problem(self, verb: str) -> bool:
        """Whether the tables make a problem. If they do not, the user is taken to the first fault."""
        self.problem.commit()
        fault = self.document.draft.fault
        if fault:
            self.tabs.setCurrentWidget(self.problem)
            tell(self, f"It cannot be {verb} yet", fault.message)
            self.problem.go_to(fault)
        return fault is None

    def solve(self, command: str = SOLVE) -> None:
        if self._has_objects() and not self.search.running:
            self.notice.hide()
            self.search.start(self.problem.search.value(), command)
            if self.tabs.currentWidget() is not self.spaces:
                self.tabs.setCurrentWidget(self.result)

    def how_many_fit(self) -> None:
        if not self._has_objects() or (problem := self.document.draft.problem) is None:
            return
        row, container = (
            (panel.view.selected_rows() or [0])[0]
            for panel in (self.problem.objects, self.problem.containers)
        )
        dialog = FitDialog(self, problem, (row, container), self.problem.search.value(), self.engine)
        if run_dialog(dialog) and (plan := dialog.plan) and self.files.may_discard():
            self.document.start(State.of(plan), title="How many fit")

    def picture(self) -> QImage:
        """The view of the plan that is on show, or else the result's."""
        if self.tabs.currentWidget() is not self.spaces:
            self.tabs.setCurrentWidget(self.result)
        return (self.spaces if self.spaces.isVisible() else self.result).view.grab_image()

    def choose_theme(self, choice: str) -> None:
        self.theme.choose(choice)
        self.preferences.set("theme", choice)

    def show_runs(self, wanted: bool) -> None:
        self.result.show_runs(wanted)
        self.preferences.set("show_runs", wanted)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) or (data.hasText() and not data.hasUrls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        data = event.mimeData()
        files = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        containers = self.problem.containers
        on_containers = containers.isVisible() and containers.rect().contains(
            containers.mapFrom(self, event.position().toPoint())
        )
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, because the program that the drag came from waits for as long as this handler runs.
        sources: Sequence[Path | str] = files or [data.text()]
        QTimer.singleShot(
            0, self, lambda: self.files.take_dropped(sources, "containers" if on_containers else "objects")
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        self.preferences.set("seconds", self.problem.search.seconds.value())
        self.preferences.set("search_unfolded", self.problem.search.unfolded)
        self.preferences.flush()
        self.autosave.close()
        self.search.finish_now()
        super().closeEvent(event)

    def _is_tall(self) -> bool:
        return self.screen().availableGeometry().height() >= TALL_SCREEN

    def _has_objects(self) -> bool:
        if not self.require_problem("solved"):
            return False
        if not self.document.draft.objects:
            self.tabs.setCurrentWidget(self.problem)
            tell(
                self,
                "Nothing to pack yet",
                "Add the objects first: type them, paste them or import a spreadsheet.",
            )
            self.problem.objects.view.go_to(0)
        return bool(self.document.draft.objects)

    def _lay_out(self) -> None:
        # From the outside in: the style sheet is applied again to whatever gets a new parent.
        self.setCentralWidget(centre := QWidget())
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notice)
        column.addWidget(self.tabs, 1)
        self.tabs.addTab(self.problem, "Problem")
        self.tabs.addTab(self.result, "Result")
        self.tabs.addTab(self.spaces, "Potential containers")
        self.tabs.addTab(self.decoder, "Decoder")
        self.tabs.setCornerWidget(self.status)
        self.statusBar().setSizeGripEnabled(False)
        self.compiling.setContentsMargins(0, 0, 10, 0)
        self.statusBar().addPermanentWidget(self.compiling)
        reserve_opengl(self)

    def _connect(self) -> None:
        document = self.document
        document.resets.append(self._opened)
        document.listeners += [self._refresh, self._mention_unlocked]
        self.search.changed.connect(self._refresh)
        self.search.failed.connect(self._warn)
        self.search.remarked.connect(self.notice.say)
        self.search.warned.connect(lambda text: self.notice.say(text, "warning"))
        self.autosave.failed.connect(self._warn)
        self.tabs.currentChanged.connect(self._tab_changed)
        self.engine.compiling_changed.connect(self._refresh)
        self.theme.changed.connect(self._recolor)
        self.runs.restore_requested.connect(self._restore_run)
        for page in (self.result, self.spaces, self.decoder):
            page.view_created.connect(self._adopt)
        for panel in self.problem.panels.values():
            panel.view.list_pasted.connect(partial(self.transfers.import_list, role=panel.model.table))

    def _adopt(self, view: ResultTab | SpacesTab | DecoderTab) -> None:
        WheelGuard(view)
        view.message.connect(self.say)
        if isinstance(view, DecoderTab):
            view.decoded.connect(self._decoded)
        else:
            view.edited.connect(self._plan_edited)
        for splitter in (view.parent(), *view.findChildren(QSplitter)):
            if isinstance(splitter, QSplitter) and splitter.objectName():
                splitter.restoreState(self.preferences.get(splitter.objectName(), QByteArray()))
                splitter.splitterMoved.connect(partial(self._remember_splitter, splitter))
        self._refresh()

    def _remember_splitter(self, splitter: QSplitter, *_: int) -> None:
        self.preferences.set(splitter.objectName(), splitter.saveState())

    def _restore_layout(self) -> None:
        room = self.screen().availableGeometry().size()
        self.resize(min(FIRST_SIZE[0], room.width() - 16), min(FIRST_SIZE[1], room.height() - 48))
        self.restoreGeometry(self.preferences.get("geometry", QByteArray()))
        self.problem.search.unfold(self.preferences.get("search_unfolded", False))
        seconds = self.problem.search.seconds
        seconds.setValue(self.preferences.get("seconds", seconds.value()))

    def _opened(self) -> None:
        self.statusBar().clearMessage()
        self.notice.hide()
        for page in (self.result, self.spaces):
            page.show_plan(None)
        self.tabs.setCurrentWidget(self.result if self.document.state.plan else self.problem)

    def _refresh(self) -> None:
        state, run = self.document.state, self.search.running
        # "[*]" is where Qt puts the mark of unsaved work, and doubling it makes it plain text.
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – Orthopack")
        self.setWindowModified(self.document.modified)
        live = run.plan if run else None
        waiting = WAITING_FOR_COMPILER if self.engine.compiling else SEARCHING
        for page in (self.result, self.spaces):
            page.show_plan(self.document.shown(live or state.plan), editable=not (run or state.out_of_date))
            page.notice.say(*self._remark())
            page.show_waiting(waiting if run else None)
        self.result.set_has_runs(bool(run or self.search.runs))
        if self.tabs.currentWidget() is self.decoder:
            self.decoder.view.set_problem(state.draft.problem)
        self.compiling.setVisible(self.engine.compiling)
        self.commands.refresh()

    def _remark(self) -> tuple[str, str, str, Callable[[], None] | None]:
        """What there is to say above the plan, in which tone, and the button that deals with it."""
        state = self.document.state
        if state.plan is None or self.search.running:
            return "", "", "", None
        if late := state.late_pieces:
            were = "was" if late == 1 else "were"
            text = (
                f"{counted(late, 'piece')} {were} added after this plan was made. Solve would start afresh."
            )
            return text, "warning", ADD, partial(self.solve, ADD)
        if state.out_of_date:
            return "The problem has changed since this plan was made.", "warning", "Solve again", self.solve
        if advice := objective_advice(state.plan.problem):
            better = objectives(state.draft.dialect)[advice.objective].lower()
            return (
                advice.reason,
                "warning",
                f"Solve for the {better}",
                partial(self._solve_for, advice.objective),
            )
        return "", "", "", None

    def _solve_for(self, objective: str) -> None:
        self.problem.settings.set("objective", objective)
        self.solve()

    def _tab_changed(self) -> None:
        self.problem.commit()
        self._refresh()

    def _mention_unlocked(self) -> None:
        if pieces := self.document.unlocked:
            self.say(f"This change unlocked {counted(pieces, 'piece')}. Undo takes it back.")

    def _warn(self, text: str) -> None:
        self.notice.say(text, "error")

    def _recolor(self) -> None:
        self.runs.recolor()
        self.problem.refresh()

    def _plan_edited(self, plan: Solution, text: str) -> None:
        try:
            self.document.edit_plan(text, self.document.lens.kept(plan))
        except InputError as error:
            self.result.view.set_solution(self.result.plan, keep_view=True)
            self.say(str(error))

    def _decoded(self, plan: Solution) -> None:
        if self.document.draft.locked:
            self.say(
                "The decoder starts from empty containers, so the locks are gone. Undo brings them back."
            )
        self.document.restore("Decode", State.of(plan).showing(self.document.draft.showing))

    def _restore_run(self, run: Run) -> None:
        self.problem.search.set_value(run.settings)
        self.document.restore(f"Restore run {run.number}", State(run.draft, run.plan, run.draft))
