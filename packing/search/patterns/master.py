"""The linear program over patterns (Gilmore and Gomory), with columns generated as they are needed."""

from collections.abc import Iterable
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from packing.search.linear import LinearProgram
from packing.search.patterns.pattern import Counts, Floats, Order, Pattern, Usage
from packing.search.patterns.source import Source
from packing.search.run import Budget

TOLERANCE = 1e-6
PATTERNS_PER_ROW, SPARE_PATTERNS = 1, 200  # kept when the program is thinned out
SLACK_GIVEN_UP = 0.05  # pricing ends once the program is this share of a step from its floor


class Goal(NamedTuple):
    """What the program counts: containers used and pieces left out. One container is about 1."""

    prices: Floats
    penalties: Floats
    step: float  # two plans that differ do so by a multiple of this; 0 if that is too fine to use

    def cost(self, usage: Usage, left_out: Counts) -> float:
        paid = sum(self.prices[pattern.container] * copies for pattern, copies in usage)
        return float(paid + (self.penalties * left_out).sum())

    def rounded_up(self, cost: float) -> float:
        return ceil((cost - TOLERANCE) / self.step) * self.step if self.step else cost


class Master:
    """Rows are the object types of the order, then the container types. `order` is what is left to plan."""

    def __init__(self, pricer: Source, goal: Goal, order: Order, guess: Floats, smoothing: float) -> None:
        """`guess` is a likely dual value of each object type. Pricing leans to it by `smoothing`."""
        self.pricer, self.goal, self.order = pricer, goal, order.copy()
        self.patterns: list[Pattern] = []
        self.proof: tuple[Floats, Floats] | None = None  # values, and the most that each container holds
        self._centre, self._smoothing = np.minimum(guess, goal.penalties), smoothing
        self._kinds = np.flatnonzero(order.demand)
        self._rows = {kind: row for row, kind in enumerate(self._kinds.tolist())}
        self._columns: dict[Pattern, int] = {}
        self._barred: set[Pattern] = set()
        self._crowded = 2 * self._roomy
        self._program = LinearProgram(*self._row_bounds())
        self._program.add_columns(
            goal.penalties[self._kinds], [([row], [1.0]) for row in self._rows.values()]
        )

    @property
    def cost(self) -> float:
        return self._program.cost

    def used(self) -> list[tuple[Pattern, float]]:
        amounts = self._program.values[len(self._kinds) :]
        return [
            (self.patterns[at], float(amounts[at])) for at in np.flatnonzero(amounts > TOLERANCE).tolist()
        ]

    def add(self, patterns: Iterable[Pattern]) -> int:
        """Add patterns, cut down to the order. Gives how many were new."""
        first, entries = len(self.patterns), []
        for whole in patterns:
            pattern = self.pricer.layouts.cut_down(whole, self.order.demand)
            if pattern is not None and pattern not in self._columns:
                self._columns[pattern] = len(self._kinds) + len(self.patterns)
                self.patterns.append(pattern)
                rows = [self._rows[kind] for kind, _ in pattern.pieces]
                counts = [count for _, count in pattern.pieces]
                entries.append(([*rows, len(self._kinds) + pattern.container], [*counts, 1]))
        if entries:
            self._program.add_columns(
                [self.goal.prices[new.container] for new in self.patterns[first:]], entries
            )
        return len(entries)

    def restrict(self, order: Order) -> None:
        """Plan only `order`, a part of the first."""
        if (order.demand > self.order.demand).any():
            self._program.bound_columns([self._columns[pattern] for pattern in self._barred], inf)
            self._barred.clear()
        self.order = order.copy()
        least, most = self._row_bounds()
        self._program.bound_rows(np.arange(len(least)), least, most)

    def settle(self, budget: Budget, floor: float, hopeless: float, rounds: float = inf) -> float | None:
        """Solve and price in turn, until the cost is near its `floor` or that passes `hopeless`.

        Gives the floor, which pricing may have raised, or None if the budget ran out.
        """
        while self._program.solve(budget):
            if self._replace_surplus():
                continue
            slack = SLACK_GIVEN_UP * (self.goal.rounded_up(floor) - floor) + TOLERANCE
            if floor > hopeless or self.cost <= floor + slack or rounds <= 0:
                return floor
            rounds -= 1
            if len(self.patterns) > self._crowded:
                self._thin_out()
            for smoothing in (self._smoothing, 0.0) if self._smoothing else (0.0,):
                added, floor = self._price(smoothing, floor, budget)
                if added:
                    break
            else:
                return max(floor, self.cost)
        return None

    def solve_whole(self, below: float, most_nodes: int, budget: Budget) -> Usage | None:
        """The integer program over the patterns so far. The master is of no use afterwards."""
        if not self._program.solve_whole(below, most_nodes, budget):
            return None
        return [(pattern, round(amount)) for pattern, amount in self.used()]

    @property
    def _roomy(self) -> int:
        return PATTERNS_PER_ROW * len(self._kinds) + SPARE_PATTERNS

    def _thin_out(self) -> None:
        """Forget the patterns that are furthest from paying: every pivot looks at them all."""
        first = len(self._kinds)
        dropped = set(self._program.drop_columns(first, self._roomy))
        self.patterns = [pattern for at, pattern in enumerate(self.patterns, first) if at not in dropped]
        self._columns = {pattern: at for at, pattern in enumerate(self.patterns, first)}
        self._barred &= self._columns.keys()
        self._crowded = len(self.patterns) + self._roomy

    def _row_bounds(self) -> tuple[Floats, Floats]:
        least = np.concatenate([self.order.demand[self._kinds], np.full(len(self.order.stock), -inf)])
        return least, np.concatenate([np.full(len(self._kinds), inf), self.order.stock])

    def _replace_surplus(self) -> bool:
        """Bar the used patterns that count for more than they would once cut down to the order."""
        demand, layouts = self.order.demand, self.pricer.layouts
        suspects = [pattern for pattern, _ in self.used()]
        if layouts.instance.stacking:
            suspects = [one for one in suspects if any(count > demand[kind] for kind, count in one.pieces)]
        else:  # a type that is no longer wanted counts for nothing, and can simply be left out
            suspects = [
                one for one in suspects if any(count > demand[kind] > 0 for kind, count in one.pieces)
            ]
        if suspects:
            columns = [self._columns[pattern] for pattern in suspects]
            self.add(suspects)
            self._program.bound_columns(columns, 0.0)
            self._barred.update(suspects)
        return bool(suspects)

    def _price(self, smoothing: float, floor: float, budget: Budget) -> tuple[int, float]:
        """Price at a point between the duals and the best known ones (Wentges), which steadies them."""
        demand, stock = self.order
        duals = np.zeros(len(demand))
        duals[self._kinds] = np.maximum(self._program.duals[: len(self._kinds)], 0.0)
        charges = self.goal.prices - self._program.duals[len(self._kinds) :]
        values = np.minimum(smoothing * self._centre + (1 - smoothing) * duals, self.goal.penalties)
        most, gaining, worth = np.zeros(len(stock)), [], duals.tolist()
        for container in np.flatnonzero(stock).tolist():
            charge = float(charges[container])
            least = charge * (1 - 0.1 * smoothing) + TOLERANCE / 10
            offer = self.pricer.price(container, demand, values, least, budget)
            most[container] = offer.most
            gaining += [
                pattern
                for pattern in offer.patterns
                if sum(worth[kind] * count for kind, count in pattern.pieces) > charge + TOLERANCE / 10
            ]
        if np.isfinite(most).all() and (proven := self._floor(values, most)) > floor:
            floor, self._centre, self.proof = proven, values, (values, most)
        return self.add(gaining), floor

    def _floor(self, values: Floats, most: Floats) -> float:
        """Lagrange's bound on the program, or Farley's if that is better."""
        prices, total = self.goal.prices, float((values * self.order.demand).sum())
        shrink = float(np.min(prices[most > 0] / most[most > 0], initial=1.0))
        return max(total * shrink, total + float((self.order.stock * np.minimum(prices - most, 0.0)).sum()))
