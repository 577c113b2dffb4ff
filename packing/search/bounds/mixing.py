"""Turns measures of each container into one inequality, when pieces can choose a turn or a container.

A piece takes whichever shape weighs least, so a single measure is easy to dodge. A linear program
spreads the pieces over their shapes against all measures at once, and its duals give the mix of measures
that is hardest to dodge. The inequality is worked out from that mix afresh: it does not trust the solver.
"""

from collections.abc import Sequence

import numpy as np

from packing.grid.instance import Instance
from packing.search.bounds.inequality import Inequality, prices_of
from packing.search.bounds.lines import Floats
from packing.search.bounds.shapes import Shapes
from packing.search.linear import LinearProgram
from packing.search.run import Budget


def mixed_inequality(
    instance: Instance, shapes: dict[int, Shapes], mix: Sequence[tuple[int, float, Floats]]
) -> Inequality:
    """The inequality of a mix: container type, a factor of 0 or more, and a measure of that container."""
    capacities = np.zeros(len(instance.stock))
    sums = {container: np.zeros(len(its.owner)) for container, its in shapes.items()}
    for container, factor, measure in mix:
        capacities[container] += factor
        sums[container] += factor * measure
    weights = np.full(len(instance.demand), np.inf)
    for container, its in shapes.items():
        np.minimum.at(weights, its.owner, sums[container])
    return Inequality.from_floats(np.where(weights < np.inf, weights, 0.0), capacities)


class Mixing:
    """The program. Its columns are the shapes, then containers beyond those granted, or pieces left out."""

    def __init__(self, instance: Instance, shapes: dict[int, Shapes]) -> None:
        self.instance, self.shapes = instance, shapes
        self.granted = np.zeros(len(instance.stock))
        self._rows: list[tuple[int, float, Floats]] = []  # container type, unit, measure
        owners = np.concatenate([its.owner for its in shapes.values()])
        objects, rows = np.unique(owners, return_inverse=True)
        self._objects, self._first_extra = len(objects), len(owners)
        ends = np.cumsum([len(its.owner) for its in shapes.values()])
        self._columns = dict(zip(shapes, np.split(np.arange(len(owners)), ends[:-1]), strict=True))
        self._program = LinearProgram(instance.demand[objects], instance.demand[objects])
        self._program.add_columns(np.zeros(len(owners)), [([row], [1.0]) for row in rows.tolist()])
        self._can_buy = instance.objective != "knapsack"
        if self._can_buy:
            prices = np.maximum(_relative(prices_of(instance)), 1e-3)  # free containers run out too
            self._program.add_columns(prices, [((), ())] * len(prices))
        else:
            values = _relative([instance.values[kind] for kind in objects.tolist()])
            self._program.add_columns(values, [([row], [1.0]) for row in range(len(objects))])
            self.granted = instance.stock.astype(np.float64)

    def add(self, container: int, measure: Floats) -> None:
        # A strip's measures are lengths, which may be too large for the solver as they stand.
        unit = 1.0 if self.instance.open_axis is None else float(self.shapes[container].sides.max())
        used = np.flatnonzero(measure)
        columns, numbers = self._columns[container][used], measure[used] / unit
        if self._can_buy:
            columns, numbers = np.append(columns, self._first_extra + container), np.append(numbers, -1.0)
        self._program.add_rows([self.granted[container]], [(columns, numbers)])
        self._rows.append((container, unit, measure))

    def grant(self, containers: Sequence[int]) -> None:
        """Test whether these containers are enough."""
        self.granted = np.array(containers, np.float64)
        most = [self.granted[container] for container, _, _ in self._rows]
        self._program.bound_rows(self._objects + np.arange(len(most)), np.full(len(most), -np.inf), most)

    def solve(self, budget: Budget) -> Inequality | None:
        if not self._program.solve(budget):
            return None
        factors = (-self._program.duals[self._objects :]).tolist()
        mix = [
            (row[0], factor, row[2]) for row, factor in zip(self._rows, factors, strict=True) if factor > 0
        ]
        return mixed_inequality(self.instance, self.shapes, mix)

    def amounts(self, container: int) -> Floats:
        """How many pieces the last solution gives each shape."""
        return np.maximum(self._program.values[self._columns[container]], 0.0)

    def breaks(self, container: int, measure: Floats) -> bool:
        """Whether the last solution passes what its containers allow under this measure."""
        allowed = self.granted[container]
        if self._can_buy:
            allowed += self._program.values[self._first_extra + container] * self._rows[0][1]
        return float((self.amounts(container) * measure).sum()) > allowed * (1 + 1e-5) + 1e-7


def _relative(numbers: Sequence[int]) -> list[float]:
    greatest = max(numbers) or 1
    return [number / greatest for number in numbers]
