"""The kernel that decides whether a few boxes fit into one room, in any dimension.

Two boxes are apart if one lies before the other along some axis. The search chooses such a *relation* for
each pair that still overlaps, and a turn for each box, as in Martello, Pisinger, Vigo, den Boef and Korst's
constraint program. A choice that fails is denied from then on, so no layout is met twice.
"""

from typing import NamedTuple

from packing.kernels.compiling import inlined, kernel
from packing.kernels.vectors import lowest_bit
from packing.space.boxes import NONE, Floats, Integers

PAUSED, FOUND, EXHAUSTED = 0, 1, 2
DEPTH, RETREATING, NODES = 0, 1, 2  # the entries of `Tree.cursor`
FAILURE_WEIGHT = 0.05  # pairs that failed are decided sooner; more forgets their size sooner


class Tree(NamedTuple):
    """The path to the present node, one row for each depth. The room's origin counts as a last box."""

    ahead: Integers  # depth × axis × box × box: how far at least the second starts ahead of the first
    sides: Integers  # depth × box × axis: the least over the turns that the box may still take
    turns: Integers  # depth × box: those turns, one bit each
    mirrors: Integers  # depth: the axes along which nothing yet tells the two ends apart, one bit each
    choices: Integers  # depth × 3: a box, the box after it and the axis; or a box, NONE and its turn
    cursor: Integers


class Puzzle(NamedTuple):
    room: Integers
    pieces: int  # the boxes after them are obstacles, which may overlap each other
    sizes: Integers  # box × turn × axis
    urgency: Floats  # box × box
    last_axis: int  # relations along it are tried last, so that a box is lifted only onto another


@kernel
def explore(puzzle: Puzzle, tree: Tree, most_nodes: int) -> int:
    """Go on until a layout is FOUND, all are EXHAUSTED, or `most_nodes` are done and the search is PAUSED."""
    cursor = tree.cursor
    for nodes in range(1, most_nodes + 1):
        cursor[NODES] = nodes
        if cursor[RETREATING]:
            if cursor[DEPTH] == 0:
                return EXHAUSTED
            cursor[DEPTH] -= 1
        else:
            _copy_down(tree, cursor[DEPTH])
            cursor[DEPTH] += 1
        depth = cursor[DEPTH]
        alive = depth == 0 or _follow(tree, depth, cursor[RETREATING] != 0)
        cursor[RETREATING] = 1
        if depth and alive and _propagate(puzzle, tree, depth):
            if not _choose(puzzle, tree, depth):
                return FOUND
            cursor[RETREATING] = 0
    return PAUSED


@inlined
def _copy_down(tree: Tree, depth: int) -> None:
    boxes = tree.turns.shape[1]
    for axis in range(tree.sides.shape[2]):
        for one in range(boxes + 1):
            for other in range(boxes + 1):
                tree.ahead[depth + 1, axis, one, other] = tree.ahead[depth, axis, one, other]
        for box in range(boxes):
            tree.sides[depth + 1, box, axis] = tree.sides[depth, box, axis]
    for box in range(boxes):
        tree.turns[depth + 1, box] = tree.turns[depth, box]
    tree.mirrors[depth + 1] = tree.mirrors[depth]


@inlined
def _follow(tree: Tree, depth: int, denied: bool) -> bool:
    """Make the parent's choice, or deny this node's own. The root's parent has chosen nothing."""
    choice = tree.choices[depth if denied else depth - 1]
    first, second, which = choice[0], choice[1], choice[2]
    if first == NONE:
        return True
    if second == NONE:
        tree.turns[depth, first] &= ~(1 << which) if denied else 1 << which
        return True
    ahead, sides = tree.ahead[depth, which], tree.sides[depth]
    if not denied:
        tree.mirrors[depth] &= ~(1 << which)
        return _require(ahead, first, second, sides[first, which])
    for _ in range(1 + (tree.mirrors[depth] >> which & 1)):  # the mirror image would fail too
        if not _require(ahead, second, first, 1 - sides[first, which]):
            return False
        first, second = second, first
    return True


@inlined
def _require(ahead: Integers, first: int, second: int, distance: int) -> bool:
    """Make `second` start at least `distance` ahead of `first`, with all that follows. False if it cannot."""
    if ahead[second, first] + distance > 0:
        return False
    for one in range(len(ahead)):
        through = ahead[one, first] + distance
        if through > ahead[one, second]:
            for other in range(len(ahead)):
                ahead[one, other] = max(ahead[one, other], through + ahead[second, other])
    return True


@inlined
def _ways_apart(tree: Tree, depth: int, box: int, size: Integers, other: int) -> int:
    """The relations still open to `box`, at this size, and `other`: two bits for each axis."""
    ways = 0
    for axis in range(len(size)):
        ways |= (tree.ahead[depth, axis, other, box] + size[axis] <= 0) << 2 * axis
        ways |= (tree.ahead[depth, axis, box, other] + tree.sides[depth, other, axis] <= 0) << 2 * axis + 1
    return ways


@inlined
def _propagate(puzzle: Puzzle, tree: Tree, depth: int) -> bool:
    """Drop the turns that cannot be, and take each relation that is a pair's last. False at a dead end."""
    sides, changed = tree.sides[depth], True
    while changed:
        changed = False
        for box in range(puzzle.pieces):
            if not _narrow_turns(puzzle, tree, depth, box):
                return False
        for box in range(len(sides)):
            for other in range(min(box, puzzle.pieces)):
                ways = _ways_apart(tree, depth, box, sides[box], other)
                if ways == 0:
                    puzzle.urgency[box, other] += FAILURE_WEIGHT
                    return False
                if ways & (ways - 1) == 0:
                    axis = lowest_bit(ways) >> 1
                    first, second = (other, box) if lowest_bit(ways) & 1 else (box, other)
                    if tree.ahead[depth, axis, first, second] < sides[first, axis]:
                        changed = _require(tree.ahead[depth, axis], first, second, sides[first, axis])
                        tree.mirrors[depth] &= ~(1 << axis)
    return True


@inlined
def _narrow_turns(puzzle: Puzzle, tree: Tree, depth: int, box: int) -> bool:
    origin, turns = tree.turns.shape[1], tree.turns[depth, box]
    untested = turns if turns & (turns - 1) else 0
    while untested:
        turn = lowest_bit(untested)
        untested &= untested - 1
        size, possible = puzzle.sizes[box, turn], True
        for axis in range(len(size)):
            possible &= tree.ahead[depth, axis, origin, box] + size[axis] <= puzzle.room[axis]
        for other in range(origin):
            possible = possible and (other == box or _ways_apart(tree, depth, box, size, other) != 0)
        turns ^= (not possible) << turn
    tree.turns[depth, box] = turns
    for axis in range(len(puzzle.room) if turns else 0):
        least, untested = puzzle.room[axis], turns
        while untested:
            least = min(least, puzzle.sizes[box, lowest_bit(untested), axis])
            untested &= untested - 1
        if least > tree.sides[depth, box, axis]:
            tree.sides[depth, box, axis] = least
            if not _require(tree.ahead[depth, axis], box, origin, least - puzzle.room[axis]):
                return False
    return turns != 0


@inlined
def _choose(puzzle: Puzzle, tree: Tree, depth: int) -> bool:
    """Choose for the most urgent pair that overlaps when all lie nearest the origin. False if none does."""
    ahead, sides, turns, choice = tree.ahead[depth], tree.sides[depth], tree.turns[depth], tree.choices[depth]
    origin, one, another, most = len(sides), NONE, NONE, 0.0
    for box in range(origin):
        for other in range(min(box, puzzle.pieces)):
            overlap = True
            for axis in range(len(ahead)):
                shift = ahead[axis, origin, box] - ahead[axis, origin, other]
                overlap &= (shift < sides[other, axis]) & (-shift < sides[box, axis])
            if overlap:
                ways, urgency = _ways_apart(tree, depth, box, sides[box], other), puzzle.urgency[box, other]
                while ways:
                    ways, urgency = ways & (ways - 1), urgency * 0.7
                if urgency > most:
                    one, another, most = other, box, urgency
    for box in range(origin):
        if turns[box] & (turns[box] - 1) and (one == NONE or box in (one, another)):
            choice[0], choice[1], choice[2] = box, NONE, lowest_bit(turns[box])
            return True
    ways, best = _ways_apart(tree, depth, one, sides[one], another) if one != NONE else 0, -2.0
    while ways:
        axis = lowest_bit(ways) >> 1
        first, second = (another, one) if lowest_bit(ways) & 1 else (one, another)
        ways &= ways - 1
        slack = -(ahead[axis, second, first] + sides[first, axis]) / puzzle.room[axis]
        merit = -1.0 if axis == puzzle.last_axis else 1.0 - slack
        if merit > best:
            choice[0], choice[1], choice[2], best = first, second, axis, merit
    return one != NONE
