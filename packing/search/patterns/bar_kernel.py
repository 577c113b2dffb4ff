"""The knapsack of one bar, with a payload: branch and bound, steered by tables of dynamic programming.

The tables may be on a coarser grid, with sizes rounded down, so they only ever overestimate. On the true
grid and without a payload they are exact, and the search walks straight to the best pattern.
"""

from typing import NamedTuple

from packing.search.bounds.lines import Floats, Ints
from packing.space.compiling import inlined, kernel


class Resource(NamedTuple):
    """Length or weight. `table[n, left >> shift]` bounds what the first `n` kinds add within `left`."""

    uses: Ints
    limit: int
    table: Floats
    shift: int


class Knapsack(NamedTuple):
    length: Resource
    weight: Resource
    limits: Ints
    values: Floats
    is_exact: bool  # whether the tables are
    taken: Ints  # scratch
    hopes: Floats  # scratch: a bound for each kind, as the last kind in a pattern


@inlined
def _hope(knapsack: Knapsack, kinds: int, room: int, payload: int) -> float:
    length, weight = knapsack.length, knapsack.weight
    return min(length.table[kinds, room >> length.shift], weight.table[kinds, payload >> weight.shift])


@inlined
def _most_copies(knapsack: Knapsack, kind: int, room: int, payload: int) -> int:
    size, weight = knapsack.length.uses[kind], knapsack.weight.uses[kind]
    if size > room:
        return 0
    copies = knapsack.limits[kind]
    if copies > 1:
        copies = min(copies, room // size)
    return min(copies, payload // weight) if weight else copies


@inlined
def _best_with(knapsack: Knapsack, head: int, beat: float, nodes: int, pattern: Ints) -> tuple[float, int]:
    """Depth first over patterns of `head` and earlier kinds. Gives the best value and the nodes left."""
    sizes, weights, taken = knapsack.length.uses, knapsack.weight.uses, knapsack.taken
    room, payload, value = knapsack.length.limit, knapsack.weight.limit, 0.0
    kind, entering = head, True
    while kind <= head and nodes > 0:
        nodes -= 1
        if entering:
            taken[kind] = change = _most_copies(knapsack, kind, room, payload)
        elif taken[kind] > (1 if kind == head else 0):
            taken[kind], change = taken[kind] - 1, -1
        else:
            kind += 1
            continue
        room, payload = room - change * sizes[kind], payload - change * weights[kind]
        value += change * knapsack.values[kind]
        if value > beat:
            beat = value * (1 + 1e-12)
            for other in range(len(pattern)):
                pattern[other] = taken[other] if kind <= other <= head else 0
        entering = kind > 0 and value + _hope(knapsack, kind, room, payload) > beat
        if entering:
            kind -= 1
            if knapsack.is_exact and beat >= knapsack.hopes[head] * (1 - 1e-12):
                break
    return beat, nodes


@kernel
def best_patterns(knapsack: Knapsack, least: float, nodes: int, patterns: Ints) -> tuple[int, float]:
    """Fill rows of `patterns` with patterns worth over `least`, each the best with its own last kind.

    Gives how many, and a value that no pattern passes. `nodes` limits the search for each.
    """
    length, weight, hopes = knapsack.length, knapsack.weight, knapsack.hopes
    for kind in range(len(hopes)):
        hopes[kind] = 0.0
        for copies in range(1, _most_copies(knapsack, kind, length.limit, weight.limit) + 1):
            room, payload = (
                length.limit - copies * length.uses[kind],
                weight.limit - copies * weight.uses[kind],
            )
            hopes[kind] = max(
                hopes[kind], copies * knapsack.values[kind] + _hope(knapsack, kind, room, payload)
            )
    found, most = 0, 0.0
    for _ in range(len(hopes)):
        head = 0
        for kind in range(len(hopes)):
            if hopes[kind] > hopes[head]:
                head = kind
        if hopes[head] <= least or found == len(patterns):
            return found, max(most, hopes[head])
        beat = max(least, hopes[head] * (1 - 1e-9)) if knapsack.is_exact else least
        value, nodes_left = _best_with(knapsack, head, beat, nodes, patterns[found])
        found += value > beat
        most = max(most, value if nodes_left else hopes[head])
        hopes[head] = -1.0
    return found, most
