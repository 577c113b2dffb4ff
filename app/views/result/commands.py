"""The Result tab's editing commands, with their buttons and menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from packing import Solution
from packing.plans import editing
from packing.plans.editing import Piece
from packing.plans.summary import container_noun

from ...controls.widgets import Tool, local_action, menu_text
from ...drawing.words import title_of, type_title
from ..scene.facts import shipment_of

if TYPE_CHECKING:
    from .tab import ResultTab

_MOST_ENTRIES = 24  # of containers in a menu; the list of containers takes drops for the others


class Commands:
    def __init__(self, tab: "ResultTab") -> None:
        self._tab, self._hand = tab, tab.hand
        self.turn = local_action(tab, "Turn", self._turn, key="R", tip="Turn the selected piece")
        self.take_out = local_action(
            tab, "Take out", self._take_out, key="Del", tip="Take the selected piece out"
        )
        self.take_stack = local_action(
            tab, "Take out with all on top", partial(self._take_out, True), key="Shift+Del"
        )
        self.lock = local_action(tab, "Lock", self._lock, key="L", tip="Lock or unlock the selected piece")
        self.place = local_action(tab, "Place", self._place, tip="Point at a place for one of these pieces")
        self.give_up = local_action(tab, "Give up the move", self._hand.let_go, key="Esc")
        self.move, self._move_tool = self._menu_tool("Move to", "move", self._fill_move_menu)
        self.send, self.send_tool = self._menu_tool("Put in", "move", self._fill_send_menu)
        self._lock_tool = Tool(self.lock, "lock", worded=True)
        self.tools = [
            Tool(self.turn, "turn", worded=True),
            self._move_tool,
            Tool(self.take_out, "take-out", worded=True),
            self._lock_tool,
        ]
        self.place_tool = Tool(self.place, "place", worded=True)
        self.locks, self.locks_tool = self._menu_tool("Locks", "lock", self._fill_lock_menu)

    def _menu_tool(self, text: str, picture: str, fill: Callable[[QMenu], None]) -> tuple[QMenu, Tool]:
        menu = QMenu(text, self._tab)
        menu.aboutToShow.connect(menu.clear)
        menu.aboutToShow.connect(lambda: fill(menu))
        tool = Tool(menu.menuAction(), picture, worded=True)
        tool.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return menu, tool

    def update(self) -> None:
        tab, carrying = self._tab, self._hand.carry is not None
        solution, piece = tab.solution, tab.selected
        free = tab.editable and solution is not None and not carrying
        locked = piece is not None and self._is_locked(piece)
        for each in (self.take_out, self.take_stack, self.move.menuAction()):
            each.setEnabled(free and piece is not None and not locked)
        self.take_stack.setVisible(solution is not None and solution.problem.dimension == 3)
        self.turn.setEnabled(carrying or self.take_out.isEnabled())
        self.lock.setEnabled(free and piece is not None)
        if self.lock.text() != (text := "Unlock" if locked else "Lock"):
            self.lock.setText(text)
            self.lock.setIconText(text)
            self._lock_tool.set_picture(text.lower())
        has_containers = solution is not None and bool(solution.containers)
        self.locks.menuAction().setEnabled(free and has_containers)
        self.send.menuAction().setEnabled(free and tab.unplaced.selected >= 0)
        self.place.setEnabled(free and has_containers and tab.unplaced.selected >= 0)
        self.give_up.setEnabled(carrying)

    def show_menu(self, at: QPoint) -> None:
        """For the selected piece, or else for the container."""
        if not self.locks.menuAction().isEnabled():
            return
        menu = QMenu(self._tab)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._tab.selected is not None:
            menu.addActions([self.turn, self.move.menuAction(), self.take_out, self.take_stack, self.lock])
            menu.addSeparator()
        self._fill_lock_menu(menu)
        menu.popup(at)

    def _is_locked(self, piece: Piece) -> bool:
        solution = self._tab.solution
        if solution is None or piece.container >= len(solution.problem.locked):
            return False
        placement = solution.containers[piece.container].placements[piece.number]
        return placement in shipment_of(solution).problem.locked[piece.container].placements

    def _unplaced_row(self) -> int:
        assert self._tab.solution is not None
        return self._tab.solution.unplaced[self._tab.unplaced.selected].object

    def _turn(self) -> None:
        if self._hand.carry is not None:
            self._hand.turn_carried()
        elif (piece := self._tab.selected) is not None:
            self._hand.edit(f"Turn {self._hand.name(piece)}", partial(editing.turn, piece=piece))

    def _take_out(self, with_load: bool = False) -> None:
        if (piece := self._tab.selected) is not None:
            change = partial(editing.take_out, piece=piece, with_load=with_load)
            advice = (
                "" if with_load or not self.take_stack.isVisible() else "Shift+Del takes out the whole stack."
            )
            self._hand.edit(f"Take out {self._hand.name(piece)}", change, advice=advice)

    def _lock(self) -> None:
        if (piece := self._tab.selected) is not None:
            change = editing.unlock if self._is_locked(piece) else editing.lock
            self._hand.edit(f"{self.lock.text()} {self._hand.name(piece)}", partial(change, piece=piece))

    def _place(self) -> None:
        self._tab.viewer.canvas.setFocus()
        self._hand.lift(self._unplaced_row())

    def _fill_move_menu(self, menu: QMenu) -> None:
        if self._tab.selected is not None:
            self._offer_containers(menu, self._tab.selected)

    def _fill_send_menu(self, menu: QMenu) -> None:
        self._offer_containers(menu, self._unplaced_row())

    def _offer_containers(self, menu: QMenu, source: Piece | int) -> None:
        solution, hand = self._tab.solution, self._hand
        assert solution is not None
        problem, count = solution.problem, len(solution.containers)
        near = max(0, self._tab.container - _MOST_ENTRIES // 4)
        # The last containers are the ones with room.
        for number in sorted(
            {*range(count)[near:][: _MOST_ENTRIES // 2], *range(count)[-_MOST_ENTRIES // 2 :]}
        ):
            if not isinstance(source, Piece) or number != source.container:
                title = menu_text(title_of(problem, number + 1, solution.containers[number]))
                menu.addAction(title, partial(hand.put_anywhere, source, number))
        menu.addSeparator()
        for kind in range(min(len(problem.containers), _MOST_ENTRIES)):
            change = partial(editing.put_in_new, container_type=kind, source=source)
            title = f"New {container_noun(problem)}: {type_title(problem, kind)}"
            text = f"Put {hand.name(source)} in a new {container_noun(problem)}"
            menu.addAction(menu_text(title), partial(hand.edit, text, change, searches=True))

    def _fill_lock_menu(self, menu: QMenu) -> None:
        solution, number = self._tab.solution, self._tab.container
        assert solution is not None
        name = f"{container_noun(solution.problem)} {number + 1}"

        def offer(text: str, change: Callable[..., Solution]) -> QAction:
            return menu.addAction(text, partial(self._hand.edit, text, partial(change, container=number)))

        offer(f"Lock {name} as it is", partial(editing.lock_container, closed=True))
        offer(
            f"Lock the pieces of {name}, but let it be topped up",
            partial(editing.lock_container, closed=False),
        )
        offer(f"Unlock {name}", editing.unlock_container).setEnabled(number < len(solution.problem.locked))
