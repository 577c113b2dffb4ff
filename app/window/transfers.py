"""Lists in and instructions out. The libraries behind them load at first use."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication

from app.document import imports
from app.document.columns import Table
from app.document.document import State
from app.drawing.words import container_name
from app.window.widgets import busy, tell
from packing import InputError
from packing.formats.atomic import replacing
from packing.plans.summary import counted

if TYPE_CHECKING:
    from app.window.main_window import MainWindow
    from packing.formats.tables.table import Imported

TABLES = "Excel workbook (*.xlsx);;Comma-separated text (*.csv)"


class Transfers:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document = window, window.document

    def choose_and_import(self, role: Table) -> None:
        from app.importing import FILE_FILTER

        if path := self._window.files.ask_source(f"Import {role}", FILE_FILTER):
            self.import_list(path, role)

    def paste_list(self) -> None:
        if text := QGuiApplication.clipboard().text():
            self.import_list(text, self._window.problem.active_panel().model.table)
        else:
            self._window.say("The clipboard holds no text. Copy some rows of a spreadsheet first.")

    def import_list(self, source: Path | str, role: Table = "objects", *, as_new: bool = False) -> None:
        """Preview a file or pasted text, then put its rows into the document, or into a new one."""
        from app.importing import ask_import

        window, document = self._window, self._document
        window.problem.commit()
        # Nobody means their own cartons to go into the containers of the opening example.
        as_new = as_new or (role == "objects" and document.state is window.welcome)
        draft = document.draft
        units, dimension = (("", ""), None) if as_new else (draft.units, draft.dimension)
        found = ask_import(window, source, *units, role=role, dimension=dimension)
        if found is None:
            return
        if not as_new:
            document.edit("Import", imports.merged(draft, found))
            window.problem.fit_columns()
        elif window.files.may_discard():
            draft, start = imports.started(found, source.stem if isinstance(source, Path) else "")
            document.load(State(draft), saved=False)
            window.problem.arrange(start.layout)
        else:
            return
        window.tabs.setCurrentWidget(window.problem)
        self._report(found, guessed_container=as_new and not found.containers)

    def export_tables(self) -> None:
        from packing.formats.tables.writing import write_problem

        if self._window.require_problem("exported") and (problem := self._document.draft.problem):
            self._export("Export tables", TABLES, ".xlsx", partial(write_problem, problem))

    def save_template(self) -> None:
        from packing.formats.tables.writing import write_template

        self._export("Save a template", TABLES, ".xlsx", write_template, "Orthopack template")

    def print_plan(self) -> None:
        from app.reports.dialogs import show_print_preview

        if plan := self._document.state.current_plan:
            show_print_preview(self._window, plan)

    def export_plan(self) -> None:
        from app.reports.dialogs import ask_export

        plan = self._document.state.current_plan
        if plan and (path := ask_export(self._window, plan, self._window.picture())):
            self._window.say(f"Exported {path}.")

    def save_picture(self) -> None:
        image = self._window.picture()

        def write(path: Path) -> None:
            with replacing(path) as temporary:
                if not image.save(str(temporary), "PNG"):  # type: ignore[call-overload]
                    raise InputError(f"Cannot write {path}. The disk may be full.")

        self._export("Save the view as a picture", "PNG picture (*.png)", ".png", write)

    def _export(
        self, title: str, filters: str, suffix: str, write: Callable[[Path], None], stem: str = ""
    ) -> None:
        path = self._window.files.ask_target(title, filters, suffix, stem)
        if path is None:
            return
        try:
            with busy():
                write(path)
        except InputError as error:
            tell(self._window, "It was not written", str(error))
        else:
            self._window.say(f"Wrote {path}.")

    def _report(self, found: "Imported", guessed_container: bool) -> None:
        lists = ((found.objects, "object type"), (found.containers, "container type"))
        text = f"Imported {' and '.join(counted(len(rows), noun) for rows, noun in lists if rows)}."
        problem = self._document.draft.problem
        if guessed_container and problem:
            name = container_name(problem, 0)
            self._window.notice.say(
                f"{text} The list names no container, so “{name}” stands in. Check it, then solve."
            )
        else:
            self._window.say(text)
