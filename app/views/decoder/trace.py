"""A decoded placement string, and the state of the packing after each of its entries."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import packing
from packing import PackedContainer, Problem
from packing.model.placement import PotentialContainer
from packing.plans.summary import container_noun, container_size, counted

from ...drawing.words import object_name, position_text
from ..scene.facts import spaces_of
from .notation import read_direction, read_string


class Moment(NamedTuple):
    container: int
    loaded: int  # of that container's pieces
    placed: bool  # whether this step placed one


class Stage(NamedTuple):
    """What the picture shows: one container, its potential containers, and how they came about."""

    packed: PackedContainer
    spaces: list[PotentialContainer]
    story: str
    merged: Sequence[PotentialContainer] = ()  # those that a deletion has just made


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

    def stage(self, step: int, deleted: Sequence[int] = ()) -> Stage:
        """The container that a step filled, after its objects of these numbers were deleted in turn."""
        container, loaded, placed = self.moments[step]
        packed, spaces = self._holding(container, loaded, deleted)
        now = counted(len(spaces), "potential container")
        if deleted:
            before = set(self._holding(container, loaded, deleted[:-1])[1])
            merged = [space for space in spaces if space not in before]
            name = object_name(self.problem, self.containers[container].placements[deleted[-1]].object)
            change = f"{len(before - set(spaces)):,} gone, merged into {len(merged):,} new"
            return Stage(packed, spaces, f"{name} is deleted. {now}: {change}.", merged)
        if not step:
            return Stage(packed, spaces, "The first container is empty: it is one potential container.")
        name = object_name(self.problem, self.steps[step - 1].object)
        if not placed:
            return Stage(packed, spaces, f"{name} finds no place.")
        before, after = set(self._holding(container, loaded - 1)[1]), set(spaces)
        at = position_text(packed.placements[-1].position, self.problem.unit)
        where = f"{container_noun(self.problem)} {container + 1} at ({at})"
        change = f"{len(before - after):,} gone, {len(after - before):,} new"
        return Stage(packed, spaces, f"{name} goes into {where}. {now}: {change}.")

    def _holding(
        self, container: int, loaded: int, deleted: Sequence[int] = ()
    ) -> tuple[PackedContainer, list[PotentialContainer]]:
        problem, full = self.problem, self.containers[container]
        if problem.objective == "strip":  # at its final length, so that the open end shows from the start
            closed = replace(problem.containers[0], size=container_size(problem, full))
            problem = replace(problem, containers=(closed,), objective="bins")
        kept = tuple(piece for number, piece in enumerate(full.placements[:loaded]) if number not in deleted)
        packed = PackedContainer(full.type, kept)
        return packed, spaces_of(problem, packed)
