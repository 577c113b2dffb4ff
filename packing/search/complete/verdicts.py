"""What is known of whether some pieces go into one container.

Only geometry, obstacles and `floor_only` ever prove that they do not. Every other rule of place just
removes layouts, so the proof holds under it. A layout is used only once it has passed all the rules.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load
from packing.kernels.compiling import kernel
from packing.kernels.vectors import fetch
from packing.rules.contents import Contents, empty_contents
from packing.rules.cuts import stays_separable
from packing.rules.declared import Rule
from packing.rules.pieces import try_to_add
from packing.rules.whole import load_holds
from packing.search.complete.layouts import Layouts
from packing.search.run import Budget
from packing.space.boxes import Boxes, Integers, as_boxes
from packing.space.catalogue import Catalogue, catalogue_of

Rows = tuple[int, ...]  # the object type of each piece, in the order of `largest_pieces_first`
Found = dict[tuple[int, Rows], Load | bool]  # a layout, or else whether all layouts were tried


def largest_pieces_first(instance: Instance) -> Rows:
    rows = np.arange(len(instance.demand)).repeat(instance.demand).tolist()
    return tuple(sorted(rows, key=instance.volumes.__getitem__, reverse=True))


class Verdicts:
    def __init__(self, instance: Instance, rules: Rule, budget: Budget) -> None:
        self._instance, self._rules, self._budget = instance, rules, budget
        self._effort = 0
        self._any: Found = {}
        self._valid: Found = {}

    def try_harder(self, effort: int) -> None:
        """Reopen what was left in doubt. Each question may now take `effort` iterations."""
        self._effort = effort
        for found in (self._any, self._valid):
            for key in [key for key, verdict in found.items() if not verdict]:
                del found[key]

    @property
    def in_doubt(self) -> bool:
        return not all([*self._any.values(), *self._valid.values()])

    def may_fit(self, container: int, rows: Rows) -> bool:
        """False only if it is proven that no layout exists."""
        return self._first(self._any, container, rows, lambda load: True) is not True

    def load(self, container: int, rows: Rows) -> Load | None:
        """A layout that keeps every rule, if one is found."""
        verdict = self._first(self._any, container, rows, lambda load: True)
        if isinstance(verdict, Load) and not self._keeps_rules(verdict):
            verdict = self._first(self._valid, container, rows, self._keeps_rules)
        return verdict if isinstance(verdict, Load) else None

    def _first(self, found: Found, container: int, rows: Rows, accept: Callable[[Load], bool]) -> Load | bool:
        if (container, rows) not in found:
            layouts = Layouts(self._instance, container, rows, self._budget.part(1, self._effort))
            found[container, rows] = next(filter(accept, layouts), None) or layouts.exhausted
        return found[container, rows]

    @cached_property
    def _catalogue(self) -> Catalogue:
        return catalogue_of(self._instance, may_be_plain=False)

    def _keeps_rules(self, load: Load) -> bool:
        instance = self._instance
        if instance.stacking or instance.guillotine:
            catalogue, lowest_first = self._catalogue, load.positions[:, -1].argsort()
            turns = load.turns[lowest_first]
            boxes = as_boxes(load.positions[lowest_first], instance.turn_size[turns], catalogue.turns.dtype)
            contents = empty_contents(catalogue, len(turns))
            if not _can_be_built(catalogue, load.container, boxes, turns, contents, boxes.copy()):
                return False
        return load_holds(instance, self._rules, load)


@kernel
def _can_be_built(
    catalogue: Catalogue, container: int, boxes: Boxes, turns: Integers, contents: Contents, scratch: Boxes
) -> bool:
    for index in range(len(turns)):
        box = fetch(boxes, index)
        if catalogue.rules.guillotine and not stays_separable(boxes, index, box, scratch):
            return False
        if not try_to_add(catalogue, container, contents, index, box, turns[index]):
            return False
    return True
