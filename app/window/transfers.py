"""Lists in and instructions out. The libraries behind them load at first use."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication

from packing import InputError
from packing.formats.atomic import replacing
from packing.plans.summary import counted

from ..controls.messages import Cancelled, in_background, run_dialog, tell
from ..document import imports
from ..document.columns import Table
from ..document.state import State
from ..reports import export
from ..reports.options import Progress

if TYPE_CHECKING:
    from packing.formats.tables.table import Imported

    from .main_window import MainWindow

TABLES = "Excel workbook (*.xlsx);;Comma-separated text (*.csv)"
MOST_NOTES = 3


class Transfers:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document = window, window.document

    def choose_and_import(self, role: Table) -> None:
        from ..importing import FILE_FILTER

        if path := self._window.files.ask_source(f"Import {role}", FILE_FILTER):
            self.import_list(path, role)

    def paste_list(self) -> None:
        if text := QGuiApplication.clipboard().text():
            self.import_list(text, self._window.problem.active_panel().model.table)
        else:
            self._window.say("The clipboard holds no text. Copy some rows of a spreadsheet first.")

    def import_list(self, source: Path | str, role: Table = "objects", *, as_new: bool = False) -> None:
        """Preview a file or pasted text, then put its rows into the document, or into a new one."""
        from ..importing import Job, ask_import

        window, document = self._window, self._document
        window.problem.commit()
        # Nobody means their own cartons to go into the containers of the opening example.
        as_new = as_new or (role == "objects" and document.draft is window.welcome.draft)
        draft = document.draft
        first_object = window.problem.objects.model.first_row
        if as_new:
            found = ask_import(window, source, "", "", role=role, job=Job(imports.turns(None, {})))
        else:
            lists = draft.listed("pallets"), dict(draft.listed("bands"))
            job = Job(imports.turns(draft, first_object), *lists, draft.showing._asdict())
            found = ask_import(window, source, *draft.units, role=role, dimension=draft.dimension, job=job)
        if found is None:
            return
        found, notes = imports.respelt(found, None if as_new else draft)
        if not as_new:
            pallet = imports.habits(draft, first_object).get("pallet")
            document.edit("Import", imports.merged(draft, found, pallet))
            window.problem.fit_columns()
        elif window.files.may_discard():
            draft, start = imports.started(found, source.stem if isinstance(source, Path) else "")
            document.start(State(draft), saved=False)
            window.problem.arrange(start.layout)
        else:
            return
        window.tabs.setCurrentWidget(window.problem)
        self._report(found, notes, guessed_container=as_new and not found.containers)

    def export_tables(self) -> None:
        from packing.formats.tables.writing import write_problem

        if self._window.require_problem("exported") and (problem := self._document.draft.problem):
            self.export("Export tables", TABLES, lambda path, _: write_problem(problem, path))

    def save_template(self) -> None:
        from packing.formats.tables.writing import write_template

        self.export("Save a template", TABLES, lambda path, _: write_template(path), "Orthopack template")

    def print_plan(self) -> None:
        from .dialogs.print_preview import PrintPreview

        window = self._window
        if plan := self._document.shown(self._document.state.current_plan):
            with suppress(Cancelled):
                dialog = PrintPreview(window, plan, window.preferences.paper())
                if run_dialog(dialog):
                    window.preferences.set("paper", dialog.paper.value())

    def export_plan(self) -> None:
        from .dialogs.export import ExportDialog

        window, plan = self._window, self._document.shown(self._document.state.current_plan)
        if plan is None or not run_dialog(dialog := ExportDialog(window, plan, window.preferences.paper())):
            return
        options = dialog.options()
        window.preferences.set("paper", options.paper)
        if dialog.suffix == ".png":
            self.save_picture()
        else:
            self.export(
                "Export the plan",
                dialog.file_filter,
                lambda path, report: export(plan, path, options, report),
            )

    def save_picture(self) -> None:
        image = self._window.picture()

        def write(path: Path, _: Progress) -> None:
            with replacing(path) as temporary:
                if not image.save(str(temporary), "PNG"):  # type: ignore[call-overload]
                    raise InputError(f"Cannot write {path}. The disk may be full.")

        self.export("Save the view as a picture", "PNG picture (*.png)", write)

    def export(
        self, title: str, filters: str, write: Callable[[Path, Progress], list[str] | None], stem: str = ""
    ) -> None:
        """Ask for a file and `write` it, which may return notes for the user."""
        window = self._window
        path = window.files.ask_target(title, filters, stem)
        if path is None:
            return
        try:
            notes = in_background(window, f"Writing {path.name}…", partial(write, path))
        except Cancelled:
            return
        except InputError as error:
            kept = "\n\nThe earlier file of that name is as it was." if path.exists() else ""
            tell(window, "It was not written", f"{error}{kept}")
            return
        window.say(f"Wrote {path}.")
        if notes:
            tell(window, "Written, with a note", "\n\n".join(notes))

    def _report(self, found: "Imported", notes: list[str], guessed_container: bool) -> None:
        lists = ((found.objects, "object type"), (found.containers, "container type"))
        text = f"Imported {' and '.join(counted(len(rows), noun) for rows, noun in lists if rows)}."
        text = " ".join([text, *notes[:MOST_NOTES]]) + " …" * (len(notes) > MOST_NOTES)
        if guessed_container:
            self._window.notice.say(
                f"{text} The list names no container, so a standard one stands in. "
                "Type in yours or pick it under Presets, then solve."
            )
        elif found.objects and imports.lacks_support(self._document.draft):
            self._window.notice.say(
                f"{text} Support is 0, so a box may hang over an edge by any amount.",
                "warning",
                "Switch on safe stacking",
                self._stack_safely,
            )
        elif notes:
            self._window.notice.say(text)
        else:
            self._window.say(text)

    def _stack_safely(self) -> None:
        self._window.notice.hide()
        if imports.lacks_support(draft := self._document.draft):
            self._document.edit("Switch on safe stacking", imports.with_safe_stacking(draft))
