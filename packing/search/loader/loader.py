"""One search of the loader: its memory, and the prices and temperature that steer its kernel."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from packing.grid.handling import BEYOND_REACH, Handling
from packing.grid.instance import NO_PAYLOAD_LIMIT, Instance
from packing.grid.plan import Load, Plan
from packing.kernels.random import seeded
from packing.rules.axles import limit_table
from packing.rules.bearing import most_layers
from packing.rules.contents import empty_stack
from packing.search.finishing.ordering import is_loaded_in_layers
from packing.search.loader import state
from packing.search.loader.annealing import anneal
from packing.search.loader.converting import Blocks, blocks_of, load_of
from packing.search.loader.state import Care, Heat, Job, Layout, Scratch, Yard
from packing.search.run import Budget
from packing.space.boxes import NONE, Floats, Integers, as_boxes, positions_of, sizes_of
from packing.space.catalogue import Records, catalogue_of

MOST_BLOCKS = 700  # in a hold: a move's work grows with their square
SPARE_BLOCKS = 150  # that a hold may gain
EFFORT_A_CALL, EFFORT_AN_ITERATION = 2_000_000, 2_000
STEADY_SUPPORT = 0.7  # what the loader's own blocks get, even if the problem asks for less
LEAST_CALLS = 50  # in one search, since it cools only between them
BLOCKS_A_HOLD = 10  # in a good plan, besides one for each object type
MOST_POSTURE = 0.05  # so that the place of one of a few pieces never outweighs a fault
EXCESS_PRICE = 50.0  # in blocks left out, for a load that stands a whole side from where it must
# Prices rise while plans are seldom valid or, from this share of the search on, seldom complete.
STEERING, INSISTING = 15.0, 0.6
LAST_CONTAINER = 40.0  # the flaws that a full last container counts for
CARELESS = Handling(np.inf, np.inf, BEYOND_REACH, BEYOND_REACH, BEYOND_REACH, 0)


class Cooling(NamedTuple):
    """How a search goes from its start to its end, each time by the same factor."""

    temperature: tuple[float, float]  # in flaws
    price: tuple[float, float]  # of leaving out a block of the usual size


# At a low price only large blocks are worth placing, so the load's frame is settled before its details.
BUILDING = Cooling((1.5, 0.4), (14.0, 140.0))
POLISHING = Cooling((1.2, 0.15), (150.0, 500.0))


def can_reload(instance: Instance, loads: Sequence[Load]) -> bool:
    """Whether the loads have few enough blocks for the loader to get anywhere."""
    large = (load for load in loads if len(load.turns) > MOST_BLOCKS)
    return all(len(blocks_of(instance, load.turns, load.positions).turns) <= MOST_BLOCKS for load in large)


def usual_blocks(wanted: Integers, holds: int) -> int:
    """About how many blocks a good plan has."""
    return min(int(np.count_nonzero(wanted)) + BLOCKS_A_HOLD * holds, int(wanted.sum()))


class Loader:
    """Loads the containers of `loads` again, each once whatever its copies, with at most `wanted` pieces.

    Loads may be empty, and their pieces must rest where they are. The first `fixed` of each stay there, and
    `afresh` only those are kept to start from. Groups stay in their containers. Load number `last` should
    end up emptiest.
    """

    def __init__(
        self,
        instance: Instance,
        loads: Sequence[Load],
        wanted: Integers,
        seed: int,
        *,
        fixed: Sequence[int] = (),
        afresh: bool = False,
        last: int = NONE,
    ) -> None:
        self.instance, pieces = instance, max(int(wanted.sum()), 1)
        self.blocks = max(usual_blocks(wanted, len(loads)), 1)
        catalogue, handling = catalogue_of(instance, may_be_plain=False), instance.handling or CARELESS
        # In a knapsack only some of the pieces find room.
        room = sum(instance.room_volumes[load.container] for load in loads)
        placed = pieces * min(1.0, room / (int(wanted @ instance.volume_array) or 1))
        self._block_pieces = max(placed / self.blocks, 1.0)
        care = Care(
            handling.shoulder,
            handling.play,
            handling.reach,
            handling.heap,
            is_loaded_in_layers(instance),
            max(float(instance.support), STEADY_SUPPORT),
            min(len(loads) / placed, MOST_POSTURE),
        )
        self._job = Job(catalogue, _articles(instance, loads, wanted), limit_table(instance), care)
        now = _layout(instance, loads, wanted, [*fixed, *[0] * len(loads)], afresh, catalogue.turns.dtype)
        if last != NONE:
            now.holds["reluctance"][last] = LAST_CONTAINER * len(loads) / placed
        self._yard = _yard(instance, now, pieces, seed)
        self._standing = self._yard.standing[0]
        self._pressure = self._strictness = 1.0
        for number in range(len(loads)):
            anneal(self._job, self._yard, Heat(1.0, 1.0, 1.0), 1, number)

    @property
    def found(self) -> bool:
        """Whether there is a best plan: one in which every load stands well."""
        return bool(self._standing["improvements"])

    @property
    def left_out(self) -> float:
        """The worth that the best plan leaves out."""
        return float(self._standing["best_left_out"])

    @property
    def flaws(self) -> float:
        return float(self._standing["best_flaws"])

    @property
    def faults(self) -> float:
        return float(self._yard.best.holds["faults"].sum())

    def best(self) -> Plan:
        """A load for each container, which may be empty. Its fixed pieces come first."""
        layout = self._yard.best
        loads = []
        for hold, boxes, turns in zip(layout.holds, layout.boxes, layout.turns, strict=True):
            own = boxes[: hold["blocks"]]
            blocks = Blocks(turns[: hold["blocks"]], positions_of(own, 3), sizes_of(own, 3))
            loads.append(load_of(self.instance, int(hold["container"]), blocks))
        return tuple(loads)

    def anneal(self, budget: Budget, cooling: Cooling, is_done: Callable[[], bool] = lambda: False) -> None:
        """Go on from where the search stands, cooling over the whole budget."""
        standing, per_call = (
            self._standing,
            min(EFFORT_A_CALL, budget.iterations * EFFORT_AN_ITERATION / LEAST_CALLS),
        )
        while budget.spend() and not is_done():
            progress = budget.progress
            temperature, price = (first * (last / first) ** progress for first, last in cooling)
            heat = Heat(
                temperature,
                self._pressure * price / self._block_pieces,
                self._strictness * EXCESS_PRICE * price,
            )
            standing["moves"] = standing["complete"] = standing["level"] = 0
            budget.spend(
                -(-anneal(self._job, self._yard, heat, int(per_call) + 1, NONE) // EFFORT_AN_ITERATION)
            )
            step, few = 1 + min(STEERING * (budget.progress - progress), 0.3), standing["moves"] / 3
            self._strictness = _steered(self._strictness, step**2, standing["level"] < few, 0.3)
            self._pressure = _steered(
                self._pressure, step, progress > INSISTING and standing["complete"] < few, 1.0
            )


def _steered(price: float, step: float, rises: bool, least: float) -> float:
    return min(price * step, 1000.0) if rises else max(price / step, least)


def _layout(
    instance: Instance,
    loads: Sequence[Load],
    wanted: Integers,
    fixed: Sequence[int],
    afresh: bool,
    dtype: np.dtype,
) -> Layout:
    parts = [
        [
            blocks_of(instance, load.turns[own], load.positions[own])
            for own in (slice(end), slice(end, end if afresh else None))
        ]
        for load, end in zip(loads, fixed, strict=False)
    ]
    most = max(len(firm.turns) + len(free.turns) for firm, free in parts)
    shape = len(loads), max(most, min(2 * int(np.count_nonzero(wanted)), MOST_BLOCKS)) + SPARE_BLOCKS
    layout = Layout(_holds(instance, loads), np.zeros(shape, dtype), np.zeros(shape, np.int64), wanted.copy())
    for number, own in enumerate(parts):
        turns, positions, sizes = map(np.concatenate, zip(*own, strict=True))
        layout.boxes[number, : len(turns)] = as_boxes(positions, sizes, dtype)
        layout.turns[number, : len(turns)] = turns
        layout.holds["fixed"][number], layout.holds["blocks"][number] = len(own[0].turns), len(turns)
        np.subtract.at(
            layout.left, instance.turn_object[turns], (sizes // instance.turn_size[turns]).prod(axis=1)
        )
    return layout


def _yard(instance: Instance, now: Layout, pieces: int, seed: int) -> Yard:
    capacity, dtype = now.boxes.shape[1], now.boxes.dtype
    standing = np.zeros(1, state.STANDING)
    standing["best_left_out"] = standing["best_flaws"] = np.inf
    return Yard(
        now,
        Layout(*(part.copy() for part in now)),
        standing,
        np.zeros(state.BAYS, state.BAY),
        (empty_stack(capacity, dtype), empty_stack(capacity, dtype)),
        now.left.copy(),
        _scratch(instance, capacity, pieces, dtype),
        seeded(seed),
    )


def _holds(instance: Instance, loads: Sequence[Load]) -> Records:
    holds, types = np.zeros(len(loads), state.HOLD), np.array([load.container for load in loads])
    holds["container"], holds["header"] = types, instance.header[types]
    counts = np.array(list(map(len, instance.limits)))
    holds["first_limit"], holds["end_limit"] = (counts.cumsum() - counts)[types], counts.cumsum()[types]
    heaviest, payload = instance.weight.argmax(), instance.payload[types]
    step = instance.mass[heaviest] / max(instance.weight[heaviest], 1)
    holds["most_mass"] = np.where(
        (payload == NO_PAYLOAD_LIMIT) | (payload * step == 0), np.inf, payload * step
    )
    return holds


def _articles(instance: Instance, loads: Sequence[Load], wanted: Integers) -> Records:
    articles, handling = np.zeros(len(wanted), state.ARTICLE), instance.handling or CARELESS

    def about_one(amounts: Floats) -> Floats:
        return amounts * (wanted.sum() / (amounts @ wanted or 1.0))

    articles["bulk"] = about_one(instance.volume_array.astype(float))
    articles["worth"] = about_one(instance.value_array.astype(float)).clip(1e-5)
    weighed = (instance.mass > 0) & (wanted > 0)
    if weighed.any():
        logs = np.log(instance.mass.clip(instance.mass[weighed].min(), instance.mass[weighed].max()))
        articles["heft"] = (2 * logs - logs.min() - logs.max()) / (np.ptp(logs) or 1.0)
    articles["supply"], articles["layers"], articles["leaves"] = (
        wanted,
        most_layers(instance),
        instance.leaves,
    )
    articles["crushes"], articles["heavy"] = (
        instance.mass >= handling.crushing_mass,
        instance.mass >= handling.heavy_mass,
    )
    articles["home"] = NONE
    for number, load in enumerate(loads):
        objects = instance.turn_object[load.turns]
        articles["home"][objects[instance.group[objects] > 0]] = number
    return articles


def _scratch(instance: Instance, capacity: int, pieces: int, dtype: np.dtype) -> Scratch:
    kinds = len(instance.demand)
    return Scratch(
        spaces=np.empty(state.MOST_SPACES, dtype),
        near=np.empty(state.MOST_SPACES + 1, dtype),
        site_spaces=np.empty(state.MOST_SITES, dtype),
        site_decks=np.empty(state.MOST_SITES, dtype),
        site_ranks=np.empty(state.MOST_SITES),
        whims=np.zeros(1, state.WHIM),
        waiting=np.empty(kinds, np.int64),
        appeals=np.empty(kinds),
        firm=np.empty(capacity, dtype),
        faces=np.empty(pieces + 1, np.int64),
        end_face=np.empty(capacity, np.int64),
        parents=np.empty(capacity, np.int64),
        members=np.empty(capacity, np.int64),
        stages=np.empty((int(instance.leaves.max()) + 1, 3)),
    )
