"""The Stock menu: offering the stock to the open job, and marking that job as cut."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtWidgets import QMenu

from packing import InputError
from packing.inventory import Inventory, Item, marked_as_cut, with_inventory
from packing.plans.summary import counted

from ...controls.messages import Cancelled, ask, in_background, run_dialog, tell
from ...controls.widgets import action, fill_menu
from ...document import edits
from ...document.row import Row
from ...inputs import DEFAULT_UNIT
from ...reports.options import Progress
from ...stock import cut_text, offer_text, stock_file

if TYPE_CHECKING:
    from ..main_window import MainWindow

Result = TypeVar("Result")


class StockMenu(QMenu):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__("Stoc&k", window)
        self._window, self.file = window, stock_file(window.preferences.folder)
        self.use = action(window, "&Use the stock in this job", self._use)
        self.mark = action(window, "&Mark this job as cut…", self._mark)
        fill_menu(self, [action(window, "&Show the stock…", self._show), None, self.use, self.mark])

    def refresh(self) -> None:
        """Only a job of sheets or bars has the menu."""
        document, idle = self._window.document, self._window.search.running is None
        self.menuAction().setVisible(document.draft.dimension <= 2)
        self.use.setEnabled(idle)
        self.mark.setEnabled(idle and document.state.current_plan is not None)

    def _from_file(self, failure: str, work: Callable[[Inventory], Result]) -> Result | None:
        return self._attempt(failure, lambda _: work(self.file.read()))

    def _changed(self, failure: str, how: Callable[[Inventory], tuple[Inventory, Result]]) -> Result | None:
        def change(progress: Progress, inventory: Inventory) -> tuple[Inventory, Result]:
            changed = how(inventory)
            progress(0, 0)  # raises if the user has given up waiting, so that nothing is saved unseen
            return changed

        return self._attempt(failure, lambda progress: self.file.change(partial(change, progress)))

    def _attempt(self, failure: str, work: Callable[[Progress], Result]) -> Result | None:
        """The file may be on a slow share, or in another program's hands. None if `work` did not succeed."""
        try:
            return in_background(self._window, "Waiting for the stock…", work)
        except Cancelled:
            return None
        except InputError as error:
            tell(self._window, failure, str(error))
            return None

    def save_labels(self, items: Sequence[Item]) -> None:
        from ...reports.stock_labels import write_stock_labels

        paper = self._window.preferences.paper()
        self._window.transfers.export(
            "Save labels",
            "Labels (*.pdf)",
            lambda path, _: write_stock_labels(items, path, paper),
            "Stock labels",
        )

    def _show(self) -> None:
        from .dialog import StockDialog

        def change(how: Callable[[Inventory], Inventory]) -> None:
            dialog.show_inventory(
                self._changed("The stock is unchanged", lambda held: (new := how(held), new))
            )

        if inventory := self._from_file("The stock cannot be shown", lambda held: held):
            draft = self._window.document.draft
            materials = [str(row.cells.get("material", "")) for row in draft.containers]
            dialog = StockDialog(
                self._window, inventory, draft.dialect.shown.length or DEFAULT_UNIT, materials
            )
            dialog.change_wanted.connect(change)
            dialog.labels_wanted.connect(self.save_labels)
            run_dialog(dialog)

    def _use(self) -> None:
        window = self._window
        if not window.require_problem("given the stock") or not (problem := window.document.draft.problem):
            return
        if found := self._from_file("The stock cannot be used", partial(with_inventory, problem)):
            stocked, offered = found
            if stocked != problem:
                draft = window.document.draft.with_rows("containers", tuple(map(Row.of, stocked.containers)))
                window.document.edit(
                    "Use the stock", edits.with_setting(draft, "objective", stocked.objective)
                )
            window.tabs.setCurrentWidget(window.problem)
            window.notice.say(offer_text(problem, stocked, offered))

    def _mark(self) -> None:
        window, failure = self._window, "It was not marked as cut"
        if (plan := window.document.state.current_plan) is None:
            return
        marking = partial(marked_as_cut, solution=plan)
        tried = self._from_file(failure, marking)
        if not tried or not ask(
            window, "Mark this job as cut", cut_text(plan.problem, tried[1]), ["Mark as cut"]
        ):
            return
        if change := self._changed(failure, marking):
            added = change.job.added
            window.notice.say(
                f"Marked as cut, with {counted(sum(item.count for item in added), 'offcut')} for the stock. "
                "Stock > Show the stock can undo it.",
                button="Save their labels…" if added else "",
                do=lambda: self.save_labels(added),
            )
