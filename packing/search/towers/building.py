"""Sorting an order into towers that take as little floor as can be."""

from typing import NamedTuple

import numpy as np

from packing.grid.instance import Instance
from packing.kernels.random import seeded
from packing.search.run import Budget
from packing.search.towers.kernel import FACE, MOST_LAYERS, STACK, TALLY, Bench, Yard, build_some
from packing.space.boxes import HEIGHT, LENGTH, NONE, WIDTH, Floats, Integers
from packing.space.catalogue import catalogue_of

WORK_PER_CALL, WORK_AN_ITERATION = 2_000_000, 500  # the first is a few milliseconds
BANDS = 96  # of heights; more find tighter stacks, and take longer
OFFERS, HURRIED_OFFERS = 24, 10  # faces for one tower
CALM = 0.7  # while this share of the time is left, a first build need not hurry
OUTLINES = 6
CORRECTION = 0.25  # how far one pass moves the values
MOST_CORRECTION = 6.0


class Towers(NamedTuple):
    turns: Integers  # the pieces of each tower, from the floor up
    starts: Integers  # where each tower's pieces begin, and where the last one's end
    copies: Integers
    sizes: Integers  # tower × axis

    @property
    def floor_area(self) -> float:
        return float((self.sizes[:, :HEIGHT].prod(axis=1, dtype=float) * self.copies).sum())

    def totals(self, per_piece: np.ndarray, reduction: np.ufunc = np.add) -> np.ndarray:
        return reduction.reduceat(per_piece, self.starts[:-1])


def swivelled(instance: Instance) -> Integers:
    """For each turn, the one with length and width swapped, or NONE."""
    sizes, twins = instance.turn_size, np.full(len(instance.turn_size), NONE)
    turns, swapped = np.arange(len(sizes)), sizes[:, [WIDTH, LENGTH, HEIGHT]]
    for offset in range(int(np.diff(instance.first_turn).max())):
        others = (instance.first_turn[instance.turn_object] + offset).clip(max=len(sizes) - 1)
        found = (sizes[others] == swapped).all(axis=1) & (
            instance.turn_object[others] == instance.turn_object
        )
        twins[turns[found]] = others[found]
    return twins


class Builder:
    """Builds towers for one container type again and again, learning which pieces are hard to place."""

    def __init__(self, instance: Instance, container: int, seed: int) -> None:
        self._instance, self._container, self._catalogue = (
            instance,
            container,
            catalogue_of(instance, may_be_plain=False),
        )
        self._random, self._kernel_random = np.random.default_rng(seed), seeded(seed)
        turns = np.flatnonzero(instance.admits[container] & (instance.demand[instance.turn_object] > 0))
        areas = instance.turn_size[turns, :HEIGHT].prod(axis=1, dtype=float)
        order = (-areas).argsort(kind="stable")
        turns, twins = turns[order], swivelled(instance)
        faces = self._faces = np.empty(len(turns), FACE)
        faces["turn"], faces["object"], faces["area"] = turns, instance.turn_object[turns], areas[order]
        faces["length"], faces["width"] = instance.turn_size[turns, :HEIGHT].T
        faces["swivels"] = (twins[turns] != NONE) & instance.admits[container, twins[turns]]
        self._face_of = np.full(len(twins), NONE)
        self._face_of[turns] = np.arange(len(turns))
        self._least_area = np.zeros(len(instance.demand))
        self._least_area[faces["object"]] = faces["area"]  # the last of an object's faces stays
        self._depth = _depths(instance)
        self._corrections = np.ones(len(instance.demand))

    def build(self, demand: Integers, worth: Floats, budget: Budget, *, thorough: bool) -> Towers | None:
        """Towers of all of `demand` that the container admits. A `thorough` build ends with the budget."""
        instance, random = self._instance, self._random
        demand, height = demand * (self._least_area > 0), int(instance.room[self._container, HEIGHT])
        hardness = self._least_area * self._corrections ** (random.uniform(0, 1.5) if thorough else 0)
        seeds = np.flatnonzero(demand)
        values = worth * self._corrections
        most = int(demand.sum())
        yard = Yard(
            container=self._container,
            height=height,
            faces=self._faces,
            face_of=self._face_of,
            seeds=seeds[(-hardness[seeds]).argsort(kind="stable")],
            values=values / (values * demand).sum(),
            depth=self._depth,
            left=demand.copy(),
            outlines=OUTLINES if thorough else 1,
            tally=np.zeros(1, TALLY),
            random=self._kernel_random,
            turns=np.empty(most, np.int64),
            towers=np.empty((most, 2), np.int64),
        )
        layers = min(height // int(instance.turn_size[self._faces["turn"], HEIGHT].min()), int(demand.max()))
        bench = Bench(
            offers=np.empty((OFFERS, 2), np.int64),
            offered=np.zeros(len(demand), np.int64),
            stacks=np.empty(BANDS + 2, STACK),
            links=np.empty((OFFERS * (BANDS + 1) * min(layers, MOST_LAYERS), 2), np.int64),
            growths=np.empty(OUTLINES + 1),
            widenings=np.empty(OUTLINES + 1, np.int64),
        )
        while not build_some(self._catalogue, yard, bench, WORK_PER_CALL):
            if not budget.spend(WORK_PER_CALL // WORK_AN_ITERATION) and thorough:
                return None
            if budget.stopped() or (not thorough and budget.seconds_left < CALM * budget.seconds):
                bench = bench._replace(offers=bench.offers[:HURRIED_OFFERS])
        tally = yard.tally[0]
        budget.spend(1 + int(tally["work"]) // WORK_AN_ITERATION)
        ends, copies = yard.towers[: tally["towers"]].T.copy()
        turns, starts = yard.turns[: tally["pieces"]].copy(), np.append(0, ends)
        sizes = np.maximum.reduceat(instance.turn_size[turns], starts[:-1])
        sizes[:, HEIGHT] = np.add.reduceat(instance.turn_size[turns, HEIGHT], starts[:-1])
        return Towers(turns, starts, copies, sizes)

    def correct(self, towers: Towers) -> None:
        """Sequential value correction: pieces that ended in loose towers are wanted more next time."""
        instance, counts = self._instance, np.diff(towers.starts)
        objects = instance.turn_object[towers.turns]
        volumes = towers.totals(self._catalogue.objects["volume"][objects])
        rooms = towers.sizes[:, :HEIGHT].prod(axis=1, dtype=float) * instance.room[self._container, HEIGHT]
        looseness = (rooms / volumes).clip(max=MOST_CORRECTION)
        pieces = np.bincount(objects, towers.copies.repeat(counts), len(instance.demand))
        totals = np.bincount(objects, (looseness * towers.copies).repeat(counts), len(instance.demand))
        seen = pieces > 0
        self._corrections[seen] += CORRECTION * (totals[seen] / pieces[seen] - self._corrections[seen])


def _depths(instance: Instance) -> Floats:
    """Later stops go lower; then the heavy if they must, and the strong. That order bears most."""
    strength = np.where(instance.max_load > 0, instance.max_load + instance.mass, 0)
    keys = np.array([strength, instance.heaviness, instance.stop, instance.floor_only], float)
    order = np.lexsort(keys)
    depths = np.zeros(len(order))
    depths[order[1:]] = (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0).cumsum()
    return depths
