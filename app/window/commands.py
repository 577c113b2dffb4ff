"""Every command of the window, and the menus and tool bar that offer them."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from ..controls import theme
from ..controls.theme import set_icon
from ..controls.widgets import action, configured, fill_menu, label, menu_text, submenu, tool_button
from .dialogs.about import show_about, show_shortcuts
from .problem.table_view import TableView
from .solving.search import ADD, IMPROVE
from .stock.menu import StockMenu

if TYPE_CHECKING:
    from .main_window import MainWindow

Key = QKeySequence.StandardKey


class Commands:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._make = partial(action, window)
        bar = window.menuBar()
        for title, entries in (
            ("&File", self._file_commands()),
            ("&Edit", self._edit_commands()),
            ("&Solve", self._solve_commands()),
            ("&View", self._view_commands()),
            ("&Help", self._help_commands()),
        ):
            fill_menu(submenu(bar, title), entries)
        self.stock = StockMenu(window)
        bar.insertMenu(bar.actions()[3], self.stock)
        self._add_tool_bar()

    def refresh(self) -> None:
        window, document = self._window, self._window.document
        running = window.search.running is not None
        has_plan = document.state.current_plan is not None
        for command, verb, step in (
            (self.undo, "&Undo", document.undo_text),
            (self.redo, "&Redo", document.redo_text),
        ):
            command.setEnabled(bool(step))
            command.setText(f"{verb} {menu_text(step[:1].lower() + step[1:])}".strip())
        self.stock.refresh()
        self.solve.setEnabled(not running)
        self.stop.setEnabled(running)
        self.fit.setEnabled(not running)
        for command in (self.improve, self.print, self.export):
            command.setEnabled(has_plan and not running)
        self.add.setEnabled(bool(document.state.late_pieces) and not running)
        self._add_button.setVisible(self.add.isEnabled() and window.tabs.currentWidget() is window.problem)
        self.picture.setEnabled(document.state.plan is not None)
        self._runs_button.setVisible(window.result.has_runs and window.tabs.currentWidget() is window.result)
        for command in self._table_commands:
            command.setEnabled(window.tabs.currentIndex() == 0)
        text = "Stop" if running else "Solve"
        if self.solve_button.text() != text:
            self.solve_button.setText(text)
            self.solve_button.setToolTip((self.stop if running else self.solve).toolTip())
            set_icon(self.solve_button, text.lower(), "#ffffff")

    def _file_commands(self) -> list[QAction | QMenu | None]:
        make, files, transfers = self._make, self._window.files, self._window.transfers
        self.new = make("&New…", files.new, Key.New, icon="new", tip="Start a new problem")
        self.open = make(
            "&Open…",
            files.choose_and_open,
            Key.Open,
            icon="open",
            tip="Open a document, table or benchmark file",
        )
        self.library = make(
            "&Library…",
            files.browse_library,
            "Ctrl+L",
            icon="library",
            tip="Examples and benchmark instances",
        )
        self.save = make("&Save", files.save, Key.Save, icon="save")
        self.import_objects = make(
            "&Import objects…", partial(transfers.choose_and_import, "objects"), "Ctrl+I", icon="import",
            tip="Import objects from a spreadsheet",
        )  # fmt: skip
        self.import_objects.setIconText("Import")
        self.print = make(
            "&Print…", transfers.print_plan, Key.Print, icon="print", tip="Preview and print the plan"
        )
        self.export = make(
            "&Export the plan…",
            transfers.export_plan,
            "Ctrl+E",
            icon="export",
            tip="PDF, spreadsheet, drawing or 3D model",
        )
        self.export.setIconText("Export")
        self.picture = make("Save the view as a pict&ure…", transfers.save_picture)
        recent = QMenu("Open &recent", self._window)
        recent.aboutToShow.connect(lambda: files.fill_recent(recent))
        quit_ = make("&Quit", self._window.close, Key.Quit, "Ctrl+Q")
        quit_.setMenuRole(QAction.MenuRole.QuitRole)
        return [
            self.new, self.open, recent, self.library, None,
            self.save, make("Save &as…", files.save_as, Key.SaveAs, "Ctrl+Shift+S"), None,
            self.import_objects,
            make("Import &containers…", partial(transfers.choose_and_import, "containers")),
            make("Export &tables…", transfers.export_tables),
            make("Save a te&mplate workbook…", transfers.save_template), None,
            self.print, self.export, self.picture, None,
            quit_,
        ]  # fmt: skip

    def _edit_commands(self) -> list[QAction | QMenu | None]:
        make, window, problem = self._make, self._window, self._window.problem
        self.undo = make("&Undo", partial(self._travel, window.document.undo), Key.Undo, icon="undo")
        self.redo = make(
            "&Redo", partial(self._travel, window.document.redo), Key.Redo, "Ctrl+Y", icon="redo"
        )
        on_table = self._on_table
        cells = [
            make("Cu&t", on_table(TableView.cut), Key.Cut),
            make("&Copy", on_table(TableView.copy), Key.Copy),
            make("&Paste", on_table(TableView.paste), Key.Paste),
            make("Paste as a &list…", window.transfers.paste_list, "Ctrl+Shift+V"),
            make("&Fill down", on_table(TableView.fill_down), "Ctrl+D"),
            make("Cl&ear cells", on_table(TableView.clear_cells)),
        ]
        rows = [
            make("&Add a row", lambda: problem.active_panel().add_row(), "Ctrl+Return", icon="add"),
            make("&Duplicate rows", on_table(TableView.duplicate_rows), "Ctrl+Shift+D", icon="duplicate"),
            make("Re&move rows", on_table(TableView.remove_rows), "Ctrl+-", icon="remove"),
            make("Move rows up", on_table(partial(TableView.move_rows, step=-1)), "Alt+Up"),
            make("Move rows down", on_table(partial(TableView.move_rows, step=1)), "Alt+Down"),
        ]
        find = make("F&ilter objects", problem.objects.filter.setFocus, Key.Find)
        self._table_commands = [*cells, *rows, find]
        for panel in problem.panels.values():
            panel.offer([*cells, None, *rows])
        return [self.undo, self.redo, None, *cells, None, *rows, None, find]

    def _solve_commands(self) -> list[QAction | QMenu | None]:
        make, window = self._make, self._window
        self.solve = make(
            "&Solve", window.solve, "F5", "Ctrl+R", icon="solve", tip="Search for the best plan"
        )
        self.stop = make(
            "S&top", window.search.stop, "Esc", icon="stop", tip="Stop, and keep the best plan so far"
        )
        self.improve = make(
            "&Keep improving", partial(window.solve, IMPROVE), "F6", icon="improve",
            tip="Search on from the present plan",
        )  # fmt: skip
        self.add = make(
            "&Add new pieces to the plan", partial(window.solve, ADD), "F8", icon="place",
            tip="Find places for the pieces that were added since, and move as little as can be",
        )  # fmt: skip
        self.add.setIconText(ADD)
        self.fit = make(
            "&How many fit?",
            window.how_many_fit,
            "F7",
            icon="fit",
            tip="Fill one container with the selected object",
        )
        return [self.solve, self.improve, self.add, self.stop, None, self.fit]

    def _view_commands(self) -> list[QAction | QMenu | None]:
        window = self._window
        tabs = [
            self._make(
                window.tabs.tabText(index), partial(window.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}"
            )
            for index in range(window.tabs.count())
        ]
        self.runs: QAction = self._make(
            "Search plot and &runs", lambda: window.show_runs(self.runs.isChecked()), "F9"
        )
        self.runs.setCheckable(True)
        self._runs_button = tool_button(self.runs)
        window.statusBar().addPermanentWidget(self._runs_button)
        self.runs.setChecked(window.result.runs_wanted)
        themes = QMenu("&Theme", window)
        group = QActionGroup(themes)
        for choice in theme.CHOICES:
            entry = self._make(
                "As the system" if choice == "system" else choice.title(),
                partial(window.choose_theme, choice),
            )
            entry.setCheckable(True)
            entry.setChecked(choice == window.theme.choice)
            themes.addAction(group.addAction(entry))
        return [*tabs, None, self.runs, themes]

    def _help_commands(self) -> list[QAction | QMenu | None]:
        window = self._window
        return [
            self._make(
                "&Keyboard shortcuts", lambda: show_shortcuts(window, window.result.view), Key.HelpContents
            ),
            self._make("Show &log", window.errors.show_log),
            self._make("&About Orthopack", partial(show_about, window)),
        ]

    def _on_table(self, do: Callable[[TableView], None]) -> Callable[[], None]:
        def run() -> None:
            self._window.problem.commit()
            do(self._window.problem.active_panel().view)

        return run

    def _travel(self, step: Callable[[], None]) -> None:
        self._window.problem.commit()
        step()

    def _add_tool_bar(self) -> None:
        window = self._window
        bar = configured(QToolBar("Commands"), objectName="main", movable=False, iconSize=QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        groups = (
            (self.new, self.open, self.library, self.save),
            (self.undo, self.redo),
            (self.import_objects, self.print, self.export),
        )
        for index, group in enumerate(groups):
            if index:
                bar.addSeparator()
            bar.addActions(group)
        for command in (self.undo, self.redo):
            if isinstance(button := bar.widgetForAction(command), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        bar.addWidget(_gap(8, QSizePolicy.Policy.Expanding))
        self._add_button = bar.addWidget(tool_button(self.add))
        bar.addActions((self.fit, self.improve))
        bar.addSeparator()
        bar.addWidget(label("Time ", "muted"))
        bar.addWidget(window.problem.search.seconds)
        bar.addWidget(_gap(4))
        self.solve_button = configured(QPushButton(), objectName="primary")
        self.solve_button.clicked.connect(
            lambda: (self.stop if window.search.running else self.solve).trigger()
        )
        bar.addWidget(self.solve_button)
        bar.addWidget(_gap(4))
        window.addToolBar(bar)


def _gap(width: int, policy: QSizePolicy.Policy = QSizePolicy.Policy.Fixed) -> QWidget:
    gap = QWidget(minimumWidth=width)
    gap.setSizePolicy(policy, QSizePolicy.Policy.Preferred)
    return gap
