"""A decoded placement string, and the state of the packing after each of its entries."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import packing
from app.drawing.words import object_name, position_text
from app.views.decoder.notation import read_direction, read_string
from app.views.scene.facts import spaces_of
from packing import PackedContainer, Problem
from packing.model.placement import PotentialContainer
from packing.plans.summary import container_noun, container_size, counted


class Moment(NamedTuple):
    container: int
    loaded: int  # of that container's pieces
    placed: bool  # whether this step placed one


class Trace:
    """Making one decodes the string, which may take a while."""

    def __init__(self, problem: Problem, string: str, direction: str) -> None:
        decoder = packing.Decoder(problem, read_direction(direction, problem.dimension))
        entries = read_string(string, problem, lambda row: len(decoder.turns(row)))
        self.problem = decoder.problem
        self.containers = decoder.decode(*entries)
        self.steps = decoder.steps(*entries)
        self.solution = decoder.solution(*entries)
        self.moments = [Moment(0, 0, False)]  # before the first step, then after each
        loaded = Counter[int]()
        for step in self.steps:
            if step.container is None:
                self.moments.append(self.moments[-1]._replace(placed=False))
            else:
                loaded[step.container] += 1
                self.moments.append(Moment(step.container, loaded[step.container], True))

    def spaces_after(self, step: int) -> tuple[list[PotentialContainer], str]:
        """The potential containers of the container that a step filled, and what the step did, in words."""
        container, loaded, placed = self.moments[step]
        spaces = self._spaces(container, loaded)
        if not step:
            return spaces, "The first container is empty: it is one potential container."
        name, placement = (
            object_name(self.problem, self.steps[step - 1].object),
            self.steps[step - 1].placement,
        )
        if not placed or placement is None:
            return spaces, f"{name} finds no place."
        before, after = set(self._spaces(container, loaded - 1)), set(spaces)
        at = position_text(placement.position, self.problem.unit)
        where = f"{container_noun(self.problem)} {container + 1} at ({at})"
        change = f"{len(before - after):,} gone, {len(after - before):,} new"
        return spaces, f"{name} goes into {where}. {counted(len(spaces), 'potential container')}: {change}."

    def _spaces(self, container: int, loaded: int) -> list[PotentialContainer]:
        problem, packed = self.problem, self.containers[container]
        if problem.objective == "strip":  # at its final length, so that the open end shows from the start
            closed = replace(problem.containers[0], size=container_size(problem, packed))
            problem = replace(problem, containers=(closed,), objective="bins")
        return spaces_of(problem, PackedContainer(packed.type, packed.placements[:loaded]))
