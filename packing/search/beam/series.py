"""A large order of different pieces, one container after another, each from all the pieces that are left.

Among thousands of sizes some always fit a gap closely, so single pieces and a narrow beam fill a container
better than blocks made from a sample.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from packing.grid.plan import Load
from packing.rules.declared import CAPACITY, Rule, keeps
from packing.search.beam.beam import Beam, Start
from packing.search.beam.library import Library
from packing.search.beam.state import Job
from packing.search.beam.table import Terms, prices_of
from packing.search.beam.tactics import Tactic, style_of
from packing.search.decoder.shares import decoded_in_shares, shares_needed, tried_containers
from packing.search.run import Budget, Run
from packing.space.boxes import as_boxes
from packing.space.catalogue import catalogue_of, narrowed

LARGE_FIRST = 1.2  # a piece is worth its volume to this power, so that small ones stay for gaps
FILLS_A_PRICING = 16  # after which used pieces are struck off the table
GRACE = 0.1  # seconds past the budget for decoding the rest
MOST_MOVES, WIDEST = 2000, 64
WIDTH_POWER = 0.4  # of the effort, that goes into the width of the beam; the rest goes into branching
FILL_ITERATIONS = 200  # what starting a fill counts as


@keeps(CAPACITY | Rule.GUILLOTINE, shares_threads=True)
def fill_in_series(run: Run) -> None:
    """The beam is as wide as lets the last container be filled in time. The decoder packs any rest."""
    instance, budget = run.instance, run.budget
    series = _Series(run, next(kind for kind in tried_containers(instance).tolist() if instance.stock[kind]))
    effort = 8.0  # completions at each step of a beam
    with ThreadPoolExecutor(run.threads, "series") as pool:
        while series.waiting and series.stock and run.goes_on():
            progress, volume = budget.progress, series.volume
            series.price()
            for _ in range(max(1, FILLS_A_PRICING // run.threads)):
                budgets = [Budget(budget.seconds_left, stopped=budget.stopped) for _ in range(run.threads)]
                fills = (pool.map if run.threads > 1 else map)(
                    partial(series.fill, effort), series.seeds(), budgets
                )
                for load in list(fills):
                    series.take(load)
                budget.spend(FILL_ITERATIONS + budgets[0].spent)
            needed = (budget.progress - progress) * series.volume / max(volume - series.volume, 1)
            effort *= min(max((0.95 - budget.progress) / max(needed, 1e-9), 0.5), 2.0) ** 0.5
            effort = min(max(effort, 3.0), WIDEST**2)
    stock = instance.stock - len(series.loads) * (np.arange(len(instance.stock)) == series.container)
    rest = replace(instance, demand=series.demand, stock=stock)
    grace = Budget(max(budget.seconds_left, 0) + GRACE)
    shares = shares_needed(rest, grace.seconds, run.threads)
    run.record.offer((*series.loads, *decoded_in_shares(rest, shares, run.threads, grace, budget.stopped)))


class _Series:
    def __init__(self, run: Run, container: int) -> None:
        self._instance = instance = run.instance
        self.container, self.demand, self._threads = container, instance.demand.copy(), run.threads
        self.loads: list[Load] = []
        catalogue, room = catalogue_of(instance), instance.room[container]
        library = Library(instance, catalogue, container)
        self._table, self._catalogue = library.plain, narrowed(catalogue, instance, container, room)
        self._volumes = catalogue.objects["volume"]
        self._admitted = np.zeros(len(self.demand), bool)
        self._admitted[instance.turn_object[library.maker.turns]] = True
        self._values = (self._volumes / self._volumes.max()) ** LARGE_FIRST
        rows = np.flatnonzero(self._admitted)
        self.waiting = rows[self._volumes[rows].argsort(kind="stable")].tolist()  # the largest last
        every_axis = 0 if instance.guillotine else (1 << instance.dimension) - 1
        tactic = Tactic(every_axis, None, 0.0, False)
        self._style = style_of(tactic, len(self._table.axes))
        self._terms = Terms(room.prod(dtype=float), tactic.pieces_power, 1.0, 0.0)

    @property
    def stock(self) -> int:
        return int(self._instance.stock[self.container]) - len(self.loads)

    @property
    def volume(self) -> float:
        return float((self._volumes * self.demand)[self._admitted].sum())

    def price(self) -> None:
        wanted = self.demand * self._admitted
        prices, self._available = prices_of(self._table, wanted, self._values, self._values, self._terms)
        self._job = Job(self._catalogue, self._table, prices, self._style)

    def seeds(self) -> list[int]:
        """For each thread a piece to start with: the largest, and others a few places behind it."""
        while self.waiting and not self.demand[self.waiting[-1]]:
            self.waiting.pop()
        return [row for row in self.waiting[: -8 * self._threads : -8] if self.demand[row]]

    def fill(self, effort: float, row: int, budget: Budget) -> Load:
        instance, demand = self._instance, self.demand.copy()
        demand[row] -= 1
        own = np.arange(*instance.first_turn[row : row + 2])
        own = own[instance.admits[self.container, own]]
        turn = own[[len(self.loads) % len(own)]]
        boxes = as_boxes(0, instance.turn_size[turn], self._catalogue.turns.dtype)
        start = Start(demand, self._available, boxes, turn, MOST_MOVES, np.inf)
        beam, width = Beam(self._job, start, lambda beam: None, None, 1), max(1, round(effort**WIDTH_POWER))
        beam.run(width, round(effort / width), budget)
        turns, positions = beam.pieces()
        return Load(
            self.container, np.append(turn, turns), np.vstack([np.zeros_like(instance.room[0]), positions])
        )

    def take(self, load: Load) -> None:
        """Keep a load, unless another thread's has just taken one of its pieces."""
        rows, counts = np.unique(self._instance.turn_object[load.turns], return_counts=True)
        if self.stock and (self.demand[rows] >= counts).all():
            self.demand[rows] -= counts
            self.loads.append(load)
