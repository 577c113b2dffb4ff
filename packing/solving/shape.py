"""What the table in `strategy` asks about a problem and its plan so far."""

from functools import cached_property
from math import inf
from operator import mul

import numpy as np

from packing.grid.plan import load_totals, spare_stock
from packing.rules.declared import Rule
from packing.search.decoder.shares import shares_needed
from packing.search.run import Run, Search

FEW_PIECES = 24  # up to here local search alone does as well, and it is set up sooner
SIZEABLE = 100  # pieces from which the decoder is a poor start for a supported load
TEEMING, TEEMING_TYPES = 150, 300  # pieces in a container, and types, from which towers rival blocks
LOOSE = 0.85  # the fill below which another search may well start better
SECONDS_A_PATTERN, SECONDS_A_DECODED_PIECE = 2e-3, 15e-6  # roughly, with finishing and validating
SECONDS_A_SHELVED_PIECE, SECONDS_A_ROUTED_TYPE, SECONDS_A_SORTED_TYPE = 40e-6, 70e-6, 2e-7
MOST_DECODED = 2000  # pieces; more get their first plan from patterns, unless nearly all differ
QUICKLY_DECODED = 300  # pieces in a container, however large the order
MOST_MOVED, MOST_MOVED_IN_ONE = 5000, 200  # pieces for local search, in all and in one container
CROWDED = 25  # pieces in a container from which blocks beat single pieces
MANY, BUSY = 250, 12  # likewise pieces in all, or half as many with so many in a container
REPETITIVE = 3  # pieces of a type from which patterns pay
LONG_LIST, LONG_LIST_IN_ONE = 60, 40  # containers from which, and pieces in one up to which


class Shape:
    def __init__(self, run: Run) -> None:
        self.run, self.instance = run, run.instance
        self.pieces, self.dimension = run.instance.pieces, run.instance.dimension
        self.strip, self.knapsack = run.instance.objective == "strip", run.instance.objective == "knapsack"
        self.complete = not run.record.score.left_out

    def has(self, rule: Rule) -> bool:
        return bool(self.run.rules & rule)

    def allows(self, search: Search) -> bool:
        return search.can_solve(self.run)

    @cached_property
    def containers(self) -> int:
        return sum(load.copies for load in self.run.record.plan)

    @cached_property
    def in_one(self) -> float:
        """Pieces in a container."""
        return sum(len(load.turns) * load.copies for load in self.run.record.plan) / max(1, self.containers)

    @cached_property
    def repetitive(self) -> bool:
        return bool(self.pieces >= REPETITIVE * np.count_nonzero(self.instance.demand))

    @property
    def few(self) -> bool:
        return self.pieces <= FEW_PIECES

    @property
    def sizeable(self) -> bool:
        """Of a knapsack's pieces, only those count that it has room for."""
        instance = self.instance
        room = sum(map(mul, instance.room_volumes, instance.stock.tolist())) if self.knapsack else inf
        return self.pieces * min(room / max(instance.total_volume, 1), 1) > SIZEABLE

    @property
    def large(self) -> bool:
        return self.pieces > MOST_DECODED

    @property
    def teeming(self) -> bool:
        """Hundreds of different pieces to a container."""
        instance = self.instance
        containers = 1 if self.strip else instance.total_volume / max(1, *instance.room_volumes)
        return bool(
            np.count_nonzero(instance.demand) >= TEEMING_TYPES and self.pieces >= TEEMING * containers
        )

    @property
    def bulk(self) -> bool:
        """So many pieces of each type that placing them one by one would waste time."""
        return self.large and self.repetitive

    @property
    def long_list(self) -> bool:
        """So many containers of different pieces that no search can keep them all in view."""
        spread = self.containers >= LONG_LIST and self.in_one <= LONG_LIST_IN_ONE and self.pieces > 2 * MANY
        return spread and self.complete and not (self.knapsack or self.repetitive)

    @property
    def worth_a_second_plan(self) -> bool:
        """Under `support`, the decoder is slow and loose in containers crowded with different pieces."""
        crammed = self.large and not self.repetitive and self.in_one > QUICKLY_DECODED
        return not (crammed and self.instance.support) or shares_needed(self.instance, 0, 1) > 1

    @property
    def wasteful(self) -> bool:
        """Whether there is no plan, or it leaves pieces out though containers are left."""
        plan = self.run.record.plan
        return not plan or (not self.complete and bool(spare_stock(self.instance, plan).any()))

    @property
    def excludes_some(self) -> bool:
        """Whether pieces are left out for another reason than a want of room."""
        return bool(self.run.record.plan) and not self.complete and (self.strip or self.wasteful)

    @property
    def loose(self) -> bool:
        instance, plan = self.instance, self.run.record.plan
        rooms = instance.room[[load.container for load in plan]].astype(float)
        if instance.open_axis is not None:
            rooms[:, instance.open_axis] = self.run.record.score.value
        packed = np.array(load_totals(instance, plan, instance.volume_array), float)
        fills = np.sort(packed / rooms.prod(axis=1))
        if not (self.strip or self.knapsack) and self.containers == 1:
            return False
        return bool(fills[len(fills) // 2] < LOOSE)

    @property
    def has_time_for_patterns(self) -> bool:
        patterns = min(self._least_containers, int(np.count_nonzero(self.instance.demand)))
        return self._is_soon(SECONDS_A_PATTERN * patterns)

    @property
    def has_time_for_routes(self) -> bool:
        """Each container starts by sorting all types. Without `support`, decoding beats a hurried round."""
        containers = self._least_containers
        decodable = not (self.instance.support or self.strip) and self.pieces <= QUICKLY_DECODED * containers
        a_type = SECONDS_A_SORTED_TYPE * containers + SECONDS_A_ROUTED_TYPE * decodable
        return self._is_soon(a_type * len(self.instance.demand))

    @property
    def has_time_for_shelves(self) -> bool:
        """Their first plan cannot be cut short."""
        return self.repetitive or SECONDS_A_SHELVED_PIECE * self.pieces <= self.run.budget.seconds_left

    @property
    def _least_containers(self) -> int:
        instance = self.instance
        return min(instance.total_volume // max(1, *instance.room_volumes), int(instance.stock.sum()))

    def _is_soon(self, seconds: float) -> bool:
        """Whether a first plan that takes so long comes in half the time, or sooner than a decoded one."""
        return bool(seconds <= max(self.run.budget.seconds_left / 2, SECONDS_A_DECODED_PIECE * self.pieces))

    @property
    def bars(self) -> bool:
        return self.dimension == 1 and not self.strip

    @property
    def one_to_fill(self) -> bool:
        return self.knapsack and self.instance.stock.sum() == 1

    @property
    def crowded(self) -> bool:
        return self.in_one >= CROWDED

    @property
    def busy(self) -> bool:
        return self.in_one >= BUSY

    @property
    def by_pieces(self) -> bool:
        """Whether moving single pieces gets anywhere."""
        return self.pieces <= MOST_MOVED and self.in_one <= MOST_MOVED_IN_ONE

    @property
    def by_blocks(self) -> bool:
        many = not self.strip and self.pieces > (MANY / 2 if self.busy else MANY)
        pays = many or self.crowded or self.repetitive or self.knapsack
        return not self.by_pieces or (pays and not self.few)

    @property
    def mixed_few(self) -> bool:
        """Few enough pieces, and different enough, for their order to matter more than patterns."""
        return self.pieces <= MANY and not self.repetitive
