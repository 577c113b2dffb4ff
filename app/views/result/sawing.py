"""Stepping through the cuts of a sheet or bar. The player, the table and the picture follow each other."""

from PySide6.QtCore import QSignalBlocker

from packing import PackedContainer, Problem
from packing.cuts import CutPlan
from packing.model.placement import PotentialContainer

from ...controls.tones import SELECTED, SPACE
from ...drawing.sawing import step_text
from ..parts.player import Player
from ..viewer import Viewer
from .details import Details


class Sawing:
    def __init__(self, details: Details, player: Player, viewer: Viewer) -> None:
        self._details, self._player, self._viewer = details, player, viewer
        self._shown: tuple[Problem, PackedContainer, CutPlan] | None = None
        self._container = 0
        self._speaks = False
        details.cuts.chosen.connect(lambda row: player.slider.setValue(row + 1))
        player.stepped.connect(self._step)

    def show_cuts(
        self, problem: Problem, packed: PackedContainer, container: int, plan: CutPlan | None
    ) -> None:
        """The player stands before the first cut."""
        self._shown, self._container = (problem, packed, plan) if plan else None, container
        self._details.show_cuts(problem, packed, plan)
        self._say("")
        if plan:
            self._player.pause()
            self._player.set_steps(len(plan.cuts), at=0)

    def _step(self, number: int) -> None:
        if self._shown is None:
            return
        problem, packed, plan = self._shown
        if number:
            with QSignalBlocker(self._details):
                self._details.setCurrentWidget(self._details.cuts)
        self._details.cuts.select(number - 1)
        if not number:
            self._viewer.set_marks([])
            self._say("")
            return
        cut = plan.cuts[number - 1]
        piece = cut.gives[0].box if cut.measure else None
        kerf = cut.panel.box.between(cut.axis, cut.position, cut.position + problem.gap)
        self._viewer.set_marks(
            [
                self._viewer.mark(self._container, [PotentialContainer(box.low, box.size)], color)
                for box, color in ((piece, SPACE), (kerf, SELECTED))
                if box
            ]
        )
        self._say(f"Cut {number}. {step_text(problem, packed, plan, cut)}")

    def _say(self, text: str) -> None:
        if text or self._speaks:
            self._viewer.say(text, SELECTED)
        self._speaks = bool(text)
