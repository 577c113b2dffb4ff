"""The paper's decoder, in a problem's own rows and numbers."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from packing.grid.grid import Grid
from packing.grid.plan import Plan
from packing.model.errors import InputError
from packing.model.numbers import Number
from packing.model.placement import PackedContainer, Placement
from packing.model.problem import Problem
from packing.model.solution import Solution
from packing.model.values import check_whole
from packing.plans.assemble import assemble
from packing.plans.pallets import has_pallets
from packing.rules.declared import BY_DECODING, Rule, in_words, rules_of
from packing.search.bounds import stated_bound
from packing.search.decoder import decode, decoding_order
from packing.search.finishing import finish_loads
from packing.search.genetic.scorer import Scorer
from packing.space.boxes import NONE, Floats, Integers
from packing.validation import check


class Step(NamedTuple):
    """What became of one entry of a string. `container` and `placement` are None if it found no place."""

    object: int
    container: int | None
    placement: Placement | None


class Scores(NamedTuple):
    """One element for each string."""

    fitness: Floats  # less is better under every objective; only its order has a meaning
    value: Floats  # containers, cost, strip length or packed value
    unplaced: Integers  # pieces of the problem that the packing lacks


class Decoder:
    """Turns placement strings into packings, under the rules of `problem` but without its locks.

    A string lists rows of `problem.objects`, each at most `count` times. `turns`, of the same shape,
    says which of `Decoder.turns(row)` each piece tries first. Rules that no order of pieces can keep, such
    as groups or axle limits, are refused.
    """

    def __init__(self, problem: Problem, load_direction: Iterable[int] | None = None) -> None:
        direction = problem.load_direction if load_direction is None else tuple(load_direction)
        as_given = direction == problem.load_direction and not problem.locked
        self.problem = problem if as_given else replace(problem, load_direction=direction, locked=())
        if has_pallets(problem):
            raise InputError("The decoder builds no pallets. Load the cartons loose, or use solve.")
        self._grid = Grid(self.problem)
        unkept = rules_of(self._grid.instance) & ~BY_DECODING
        # The grid drops a group that fits nowhere, but a string may still list some of its pieces.
        if any(kind.count and kind.group for kind in problem.objects):
            unkept |= Rule.GROUP
        if unkept:
            raise InputError(f"The decoder cannot keep this problem's rules: {in_words(unkept)}.")
        self._counts = np.array([kind.count for kind in problem.objects], np.int64)

    def largest_first(self) -> list[int]:
        """The string of every piece, by decreasing volume. Stops and `floor_only` go before that."""
        rows = decoding_order(self._grid.instance)
        return rows.repeat(self._counts[rows]).tolist()

    def turns(self, row: int) -> list[tuple[Number, ...]]:
        """The sizes that an object may take and that some container admits."""
        check_whole("row", int(row), 0, len(self._counts) - 1)
        return list(map(self._grid.true_size, range(*self._grid.instance.first_turn[row : row + 2])))

    def decode(self, string: ArrayLike, turns: ArrayLike | None = None) -> tuple[PackedContainer, ...]:
        """The raw packing: pieces in the string's order, where the decoder put them. Boxes may float."""
        return tuple(self._grid.packed_containers(self._plan(string, turns)))

    def steps(self, string: ArrayLike, turns: ArrayLike | None = None) -> list[Step]:
        """The raw packing, entry by entry. The first n steps are the packing of the first n entries."""
        containers = self.decode(string, turns)
        steps = [Step(row, None, None) for row in np.asarray(string, np.int64).tolist()]
        waiting = defaultdict(list)
        for entry, step in enumerate(steps):
            waiting[step.object].append(entry)
        for number, container in enumerate(containers):
            entry = -1
            for placement in container.placements:
                entries = waiting[placement.object]
                entry = entries.pop(bisect_right(entries, entry))
                steps[entry] = Step(placement.object, number, placement)
        return steps

    def solution(self, string: ArrayLike, turns: ArrayLike | None = None) -> Solution:
        """The packing as a valid plan: settled, in loading order and with a bound."""
        instance, plan = self._grid.instance, self._plan(string, turns)
        containers = self._grid.packed_containers(tuple(finish_loads(instance, plan)))
        bound = self._grid.objective_number(stated_bound(instance, plan))
        solution = assemble(self.problem, containers, bound, 0.0)
        if faults := check(solution):
            raise RuntimeError(f"a fault in Orthopack: its plan failed validation: {faults[0]}")
        return solution

    def score(self, strings: ArrayLike, turns: ArrayLike | None = None, threads: int = 1) -> Scores:
        """Decode each row of a table of strings, at native speed, and keep only the figures."""
        check_whole("threads", threads, 1, 1024)
        outcomes = self._scorer.outcomes(self._turn_strings(strings, turns, 2), threads=threads)
        assert outcomes is not None
        match self.problem.objective:
            case "bins":
                value = outcomes["containers"].astype(float)
            case objective:
                field = {"cost": "cost", "strip": "length", "knapsack": "gain"}[objective]
                steps, which = np.unique(outcomes[field], return_inverse=True)
                sign = -1 if objective == "knapsack" else 1
                value = np.array([self._grid.objective_number(sign * int(x)) for x in steps], float)[which]
        return Scores(self._scorer.fitness(outcomes), value, self._counts.sum() - outcomes["pieces"])

    @cached_property
    def _scorer(self) -> Scorer:
        return Scorer(self._grid.instance)

    def _plan(self, string: ArrayLike, turns: ArrayLike | None) -> Plan:
        entries = self._turn_strings(string, turns, 1)
        return decode(self._grid.instance, entries[entries != NONE])

    def _turn_strings(self, strings: ArrayLike, turns: ArrayLike | None, axes: int) -> Integers:
        """Rows and turns as the grid's turn numbers, with NONE for a piece that no container admits."""
        rows, types = _whole_numbers("string", strings, axes), len(self._counts)
        if rows.size == 0:
            return rows
        if (stray := rows[(rows < 0) | (rows >= types)]).size:
            raise InputError(f"A string names object {stray[0]}, but the rows run from 0 to {types - 1}.")
        table = np.atleast_2d(rows)
        slots = table + types * np.arange(len(table))[:, None]
        most = np.bincount(slots.ravel(), minlength=types * len(table)).reshape(-1, types).max(axis=0)
        if (over := np.flatnonzero(most > self._counts)).size:
            row = over[0]
            raise InputError(
                f"A string holds object {row} {most[row]} times, but its count is {self._counts[row]}."
            )
        first_turn = self._grid.instance.first_turn
        choices = np.diff(first_turn)[rows]
        if turns is None:
            return np.where(choices > 0, first_turn[rows], NONE)
        chosen = _whole_numbers("turns", turns, axes)
        if chosen.shape != rows.shape:
            raise InputError(f"turns must have the shape of the strings, {rows.shape}, not {chosen.shape}.")
        return np.where(choices > 0, first_turn[rows] + chosen % np.maximum(choices, 1), NONE)


def _whole_numbers(name: str, given: ArrayLike, axes: int) -> Integers:
    shape = "a list" if axes == 1 else "a table, with rows of one length,"
    error = InputError(f"The {name} must be {shape} of whole numbers.")
    try:
        array = np.asarray(given)
    except ValueError:
        raise error from None
    if array.ndim != axes or (array.size and array.dtype.kind not in "iu"):
        raise error
    return array.astype(np.int64, copy=False)
