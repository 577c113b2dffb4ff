"""The menu that adds a standard container, or one of the user's own."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu

from instance_library.presets import PRESETS, preset
from packing import ContainerType, InputError

from ...controls.messages import tell
from ...controls.widgets import action, menu_text, submenu
from ...document import edits
from ...document.draft import Draft
from ...document.own_presets import OwnPresets
from ...document.row import Row
from ...drawing.words import one_line, size_text, with_unit
from .table_view import TableView


class PresetsMenu(QMenu):
    def __init__(self, view: TableView, own: OwnPresets) -> None:
        super().__init__("Presets", view)
        self._view, self._own = view, own
        self._document = view.source.document
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        for old in self.findChildren(QMenu):
            old.deleteLater()
        draft = self._document.draft
        own = self._own.listed(draft.dimension, draft.units)
        groups = [group for group in (self._standard(), own) if group]
        replaced = self._replaced()
        for group in groups:
            self._list(self, group, partial(self._use, replaced))
            self.addSeparator()
        if replaced and groups:
            beside = submenu(self, "Add beside the others")
            for group in groups:
                self._list(beside, group, partial(self._use, []))
        keep = action(self, "Keep the selected row as a preset", self._keep)
        keep.setEnabled(bool(replaced))
        self.addAction(keep)
        if own:
            self._list(submenu(self, "Forget a preset"), own, self._own.forget)

    def _standard(self) -> list[ContainerType]:
        draft = self._document.draft
        with suppress(InputError):  # a unit that presets cannot be converted to
            return [
                preset(key, *draft.units)
                for key, each in PRESETS.items()
                if len(each.size) == draft.dimension
            ]
        return []

    def _list(
        self, menu: QMenu, containers: list[ContainerType], do: Callable[[ContainerType], None]
    ) -> None:
        for container in containers:
            size = _size_text(self._document.draft, container)
            menu.addAction(
                action(menu, f"{menu_text(one_line(container.name))}\t{size}", partial(do, container))
            )

    def _replaced(self) -> list[int]:
        """The rows that a preset takes the place of: the selected ones, or the only one."""
        return [0] if len(self._document.draft.containers) == 1 else self._view.selected_rows()

    def _use(self, chosen: list[int], container: ContainerType) -> None:
        draft, row = self._document.draft, Row.of(container)
        if chosen:
            draft = draft.with_rows("containers", edits.restocked(draft.containers, chosen, row))
        else:
            chosen = [len(draft.containers)]
            draft = edits.inserted(draft, "containers", chosen[0], [row])
        self._document.edit("Use a preset", draft)
        self._view.select_rows(chosen)

    def _keep(self) -> None:
        draft = self._document.draft
        try:
            for index in self._replaced():
                row = draft.containers[index]
                if complaint := next(filter(None, map(row.complaint, draft.columns("containers"))), ""):
                    raise InputError(f"Row {index + 1} is not complete. {complaint}")
                container = ContainerType(**row.arguments(ContainerType))
                self._own.keep(
                    replace(container, name=container.name or size_text(container.size)), draft.units
                )
        except InputError as error:
            tell(self._view, "The preset was not kept", str(error))


def _size_text(draft: Draft, container: ContainerType) -> str:
    row = Row.of(container)
    sides = (row.text(column) for column in draft.columns("containers") if column.field == "size")
    return with_unit(" × ".join(sides), draft.dialect.shown.length)
