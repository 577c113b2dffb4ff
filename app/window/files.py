"""New, Open and Save."""

import re
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtWidgets import QFileDialog, QInputDialog, QMenu

import instance_library
import packing
from packing import InputError, Solution
from packing.formats.files import read_bytes, read_document
from packing.formats.standard import (
    AmbiguousLayoutError,
    is_standard_csv,
    parse_standard,
    split_instance_number,
)
from packing.formats.tables import TableNote, without_advice
from packing.formats.text import decode

from ..controls.messages import Cancelled, ask, in_background, run_dialog, tell
from ..controls.widgets import action, menu_text
from ..document.columns import Table
from ..document.state import State
from ..document.units import as_last_shown
from ..inputs import is_library_name
from .dialogs.family import FamilyDialog
from .dialogs.library import LibraryDialog
from .dialogs.new import NewDialog
from .saving import Saver

if TYPE_CHECKING:
    from .main_window import MainWindow

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
SUFFIX = re.compile(r"\*(\.\w+)")  # in a file dialog's filter
DOCUMENTS = "Orthopack documents (*.json)"
READABLE = (
    "Everything Orthopack reads (*.json *.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.2bp *.bpp *.dat);;"
    f"{DOCUMENTS};;All files (*)"
)


class Files:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document, self._preferences = window, window.document, window.preferences
        self.saver = Saver(window, window.document)
        self.saver.said.connect(window.say)
        self.saver.saved.connect(self._remember)

    def new(self) -> None:
        dialog = NewDialog(self._window)
        if run_dialog(dialog) and dialog.chosen and self.may_discard():
            self._document.start(State(dialog.chosen.draft()))
            self._window.problem.arrange(dialog.chosen.layout)
            self._window.problem.objects.view.go_to(0)

    def choose_and_open(self) -> None:
        if path := self.ask_source("Open", READABLE):
            self.open(str(path))

    def browse_library(self) -> None:
        engine = self._window.engine
        dialog = LibraryDialog(
            self._window,
            lambda parent, family, names: run_dialog(FamilyDialog(parent, family, names, engine)),
        )
        if run_dialog(dialog) and dialog.problem and self.may_discard():
            self._document.start(State.of(dialog.problem), title=dialog.name)

    def open(self, name: str) -> None:
        """A document, a table, a benchmark file or a library instance. A failure changes nothing."""
        try:
            if is_library_name(name):
                state = State.of(instance_library.load(name))
                if self.may_discard():
                    self._document.start(state, title=name)
                return
            path, number = split_instance_number(name)
            path = path.absolute()
            layout = ""
            try:
                kind, instances = kind_of(path)
            except AmbiguousLayoutError as doubt:
                if not (layout := self._ask_layout(path, doubt.layouts)):
                    return
                kind, instances = kind_of(path, layout)
            if kind == "table":
                self._window.transfers.import_list(path, as_new=True)
            elif kind == "document":
                self._open_document(path)
            else:
                self._open_benchmark(path, number, instances, layout)
        except InputError as error:
            if not Path(name).exists():
                self._preferences.forget_file(Path(name))
            tell(self._window, "It could not be opened", str(error))

    def take_dropped(self, sources: Sequence[Path | str], role: Table) -> None:
        """Lists and text go into the table that they were dropped on. Anything else is opened."""
        for source in sources:
            try:
                is_list = isinstance(source, str) or kind_of(source)[0] == "table"
            except InputError:
                is_list = False  # opening it says why
            if not is_list:
                self.open(str(source))
                return
            self._window.transfers.import_list(source, role)

    def save(self) -> bool:
        """Whether a write has begun."""
        return self._save_to(self._document.path)

    def save_as(self) -> bool:
        return self._save_to(None)

    def may_discard(self) -> bool:
        """Whether the open document may go, after asking about unsaved work."""
        self._window.problem.commit()
        self.saver.finish()
        if self.saver.busy:
            return False
        running = self._window.search.running
        if not self._document.modified and not (running and running.plan):
            return True
        question = f"Save the changes to “{self._document.title}”?"
        answer = ask(self._window, "Unsaved work", question, ["Save", "Don't save"])
        if answer == "Save":
            self._window.search.finish_now()
            return self.save() and self.saver.finish()
        return answer is not None

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._preferences.recent_files():
            text = f"{menu_text(path.name)}\t{menu_text(str(path.parent))}"
            menu.addAction(action(menu, text, partial(self.open, str(path))))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)

    def ask_source(self, title: str, filters: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, title, str(self._preferences.working_folder()), filters
        )
        return self._chosen(name)

    def ask_target(self, title: str, filters: str, stem: str = "") -> Path | None:
        """A name that ends in no suffix of the filters gets that of the chosen one."""
        known, suffixes = self._document.path, SUFFIX.findall(filters)
        stem = stem or (known.stem if known else self._document.title)
        stem = "".join(
            "-" if letter in '\\/:*?"<>|' or not letter.isprintable() else letter for letter in stem
        )
        path = (known.parent if known else self._preferences.working_folder()) / (stem[:100] + suffixes[0])
        while True:
            dialog = QFileDialog(self._window, title, str(path.parent), filters)
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.selectFile(path.name)
            if not run_dialog(dialog):
                return None
            name = dialog.selectedFiles()[0]
            if Path(name).suffix.lower() in suffixes:
                return self._chosen(name)
            path = Path(name + (SUFFIX.findall(dialog.selectedNameFilter()) or suffixes)[0])
            if not path.exists():  # or else ask again, since the user has not agreed to replace that file
                return self._chosen(str(path))

    def _remember(self, path: Path) -> None:
        self._preferences.remember_file(path)
        self._preferences.remember_units(path, self._document.draft.showing)

    def _save_to(self, path: Path | None) -> bool:
        if not self._window.require_problem("saved"):
            return False
        if path := path or self.ask_target("Save as", DOCUMENTS):
            self.saver.save(path)
        return path is not None

    def _chosen(self, name: str) -> Path | None:
        if not name:
            return None
        self._preferences.set("folder", str(Path(name).parent))
        return Path(name)

    def _open_document(self, path: Path) -> None:
        if not self.may_discard():  # first, since saving may change this very file
            return
        try:
            state, faults = in_background(self._window, f"Opening {path.name}…", lambda _: _read(path))
        except Cancelled:
            return
        if faults:
            # Opened as a copy, so that Save cannot wipe out the plan that is not shown.
            self._document.start(state, title=path.name)
            more = f" ({len(faults) - 1:,} more)" if len(faults) > 1 else ""
            self._window.notice.say(
                f"The plan in {path.name} is not valid, so only its problem is open: {faults[0]}{more}",
                "warning",
            )
        else:
            self._document.start(as_last_shown(state, self._preferences.shown_units(path)), path)
        self._preferences.remember_file(path)

    def _ask_layout(self, path: Path, layouts: dict[str, str]) -> str:
        keys = {meaning.capitalize(): key for key, meaning in layouts.items()}
        question = f"The numbers in {path.name} can be read in more than one way. What does each row hold?"
        return keys.get(ask(self._window, "Open", question, list(keys)) or "", "")

    def _open_benchmark(self, path: Path, number: int | None, instances: int, layout: str) -> None:
        if number is None and instances > 1:
            number, chosen = QInputDialog.getInt(
                self._window,
                "Open",
                f"This file holds {instances:,} instances. Open number:",
                1,
                1,
                instances,
            )
            if not chosen:
                return
        suffix = f"#{number}" if number else ""
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", TableNote)
            problem = packing.read(f"{path}{suffix}", columns={"layout": layout})
        if self.may_discard():
            self._document.start(State.of(problem), title=path.stem + suffix)
            self._preferences.remember_file(path)
            for note in notes:
                self._window.notice.say(without_advice(str(note.message)))


def _read(path: Path) -> tuple[State, list[str]]:
    """A document, and the faults of its plan. A plan that has any is left out."""
    content = read_document(path)
    faults = packing.check(content) if isinstance(content, Solution) else []
    state = State.of(content.problem if faults and isinstance(content, Solution) else content)
    _ = state.draft.problem  # checked here, and not on the window's thread
    return state, faults


def kind_of(path: Path, layout: str = "") -> tuple[Literal["document", "table", "benchmark"], int]:
    """What a file is, and how many instances it holds."""
    suffix = path.suffix.lower()
    if suffix in TABLE_SUFFIXES and not is_standard_csv(path):
        return "table", 1
    text = "" if suffix == ".json" else decode(read_bytes(path))
    if suffix == ".json" or text.lstrip().startswith("{"):
        return "document", 1
    found = parse_standard(text, path.name, layout)
    if found is None and suffix != ".txt":
        raise InputError(f"{path.name} is no Orthopack document, table or benchmark file.")
    return ("table", 1) if found is None else ("benchmark", len(found))
