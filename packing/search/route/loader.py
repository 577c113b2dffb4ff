"""Filling one container for a delivery round."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load
from packing.search.route.kernel import load_some
from packing.search.route.state import MOVE, NODE, TALLY, Beam, Task
from packing.search.route.tops import Promise
from packing.search.run import Budget
from packing.space.boxes import HEIGHT, LENGTH, WIDTH, Floats, Integers, positions_of
from packing.space.catalogue import catalogue_of, narrowed

WORK_PER_CALL, WORK_AN_ITERATION = 2_000_000, 500  # the first is a few milliseconds
CELLS, SAMPLED_TURNS = 40, 400  # of the tables of promise
BOXES_KEPT, TOPS_KEPT = 96, 48  # for each node; more reach further back, and cost time
MOST_STEPS = 1_500_000  # bounds the memory of a beam, and so its width
LEAST_SUPPORT = 0.6  # that promise reckons with


class Manner(NamedTuple):
    """How the beam judges and chooses."""

    trust: float = 0.95  # the share of the room above a roomy top that is likely to be filled
    fussiness: float = 0.5  # the power of the share of pieces that a top can carry, in its promise
    haste: float = 1.0  # what placing a piece gains beyond its volume, so that large ones do not wait
    pull: float = 1.5  # toward the front wall, for each mean length of a piece
    choice: int = 10  # object types of one stop that may come next
    disorder: float = 0.0  # noise in their order
    loss: float = 100.0  # of leaving a piece out. Less packs tighter, and may leave what would have fitted

    @staticmethod
    def drawn(random: np.random.Generator) -> "Manner":
        """One about as good as the default, that leads to other loads."""
        trust, fussiness, haste, pull, choice, disorder = random.uniform(
            (0.8, 0.3, 0, 0.7, 4, 0), (1.05, 0.7, 1.5, 2, 16, 0.4)
        )
        return Manner(trust, fussiness, haste, pull, int(choice), disorder, random.choice([4.0, 100.0]))


class Loader:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._catalogue = instance, catalogue_of(instance, may_be_plain=False)
        self._volumes = self._catalogue.objects["volume"].copy()
        turns = np.flatnonzero(instance.demand[instance.turn_object])
        areas = instance.turn_size[:, :HEIGHT].prod(axis=1, dtype=float)
        self._areas = np.ones(len(instance.demand))
        np.maximum.at(self._areas, instance.turn_object, areas)
        density = (instance.mass * instance.demand).sum() / max(instance.total_volume, 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            self._bearable = np.nan_to_num(instance.max_load / (self._areas * density), posinf=np.inf)

        counts = instance.demand[instance.turn_object[turns]].cumsum()
        sample = instance.turn_size[turns[counts.searchsorted(np.linspace(1, counts[-1], SAMPLED_TURNS))]]
        self._mean_length = sample[:, LENGTH].mean()
        step = sample.max() / (CELLS - 1)
        lengths = (np.arange(CELLS) + 0.5) * step
        along, across = ((lengths[:, None] / sample[:, axis]).clip(max=1) for axis in (LENGTH, WIDTH))
        carried = along[:, None] * across >= max(float(instance.support), LEAST_SUPPORT)
        self._promise = Promise(
            carried.mean(axis=2), (lengths[:, None] >= sample[:, HEIGHT]).mean(axis=1), 1 / step, 1.0
        )

    def fill(
        self,
        container: int,
        room: Integers,
        demand: Integers,
        width: int,
        manner: Manner,
        budget: Budget,
        random: np.random.Generator,
        is_behind: Callable[[int], bool],
    ) -> Load | None:
        """The best load that a beam finds, or None if the budget ends first. Being behind cuts its choice."""
        instance = self._instance
        catalogue = narrowed(self._catalogue, instance, container, room)
        admitted = np.bincount(instance.turn_object, instance.admits[container], len(demand)) > 0
        rows = np.flatnonzero(demand * admitted)
        sizes = self._areas[rows] * (1 + manner.disorder * random.random(len(rows)))
        stops = np.where(instance.stop[rows] > 0, instance.stop[rows], instance.stop.max() + 1)
        strength = np.minimum(self._bearable[rows] / room[HEIGHT], 1).round(1)
        string = rows[
            np.lexsort((-sizes, -strength, -instance.least_under[rows], ~instance.floor_only[rows], -stops))
        ]
        promise = self._promise._replace(
            by_area=manner.trust * self._promise.by_area**manner.fussiness,
            by_height=self._promise.by_height**manner.fussiness,
            on_floor=1 / manner.trust,
        )
        values: Floats = instance.value_array.astype(float) + 1e-9 * self._volumes
        task = Task(
            string,
            demand[string],
            values,
            self._bearable,
            promise,
            1 + manner.haste,
            manner.pull / self._mean_length,
            manner.loss,
        )
        smallest_first = string[self._volumes[string].argsort()]
        held = (
            self._volumes[smallest_first]
            .repeat(demand[smallest_first])
            .cumsum()
            .searchsorted(room.prod(dtype=float), "right")
        )
        beam = self._empty_beam(int(held), width, manner.choice)

        def choice() -> int:
            return 1 if is_behind(int(beam.tally["steps"][0])) else manner.choice

        while not load_some(catalogue, task, beam, WORK_PER_CALL, choice()):
            if not budget.spend(WORK_PER_CALL // WORK_AN_ITERATION):
                return None
        budget.spend(1 + int(beam.tally["work"][0]) // WORK_AN_ITERATION)
        steps, step = [], int(beam.tally["best_step"][0])
        while step:
            steps.append(step)
            step = beam.trail[step, 1]
        steps.reverse()
        return Load(container, beam.trail[steps, 0], positions_of(beam.trail_boxes[steps], 3))

    def _empty_beam(self, pieces: int, width: int, choice: int) -> Beam:
        dtype = self._catalogue.turns.dtype
        width = max(1, min(width, MOST_STEPS // (pieces + 1)))
        kept = 3 + (pieces if self._catalogue.rules.limits_bearing else min(pieces, BOXES_KEPT))
        steps = (2 * pieces + 4) * width
        return Beam(
            tally=np.zeros(1, TALLY),
            nodes=np.empty(2 * width, NODE),
            taken=np.empty((2 * width, choice), np.int64),
            tops=np.empty((2 * width, TOPS_KEPT), dtype),
            boxes=np.empty((2 * width, kept), dtype),
            turns=np.empty((2 * width, kept), np.int64),
            borne=np.zeros((2 * width, kept)),
            passed=np.empty(kept),
            moves=np.empty(width, MOVE),
            move_boxes=np.empty(width, dtype),
            seen=np.zeros(64 << width.bit_length(), np.uint64),
            trail=np.empty((steps, 2), np.int64),
            trail_boxes=np.empty(steps, dtype),
        )
