import random
from decimal import Decimal
from itertools import combinations, permutations, product

import numpy as np
import pytest

from packing import Container, InputError


def maximal_free_boxes(size, placements):
    """By the definition: every box of free cells that cannot grow by one cell in any direction."""
    taken = np.ones([side + 2 for side in size], bool)  # with a wall all round
    taken[(slice(1, -1),) * len(size)] = False
    for _, position, sides in placements:
        taken[tuple(slice(x + 1, x + 1 + side) for x, side in zip(position, sides, strict=True))] = True
    found = set()
    for spans in product(*(combinations(range(1, side + 2), 2) for side in size)):
        box = tuple(slice(*span) for span in spans)
        if not taken[box].any() and all(
            taken[(*box[:axis], layer, *box[axis + 1 :])].any()
            for axis, (start, end) in enumerate(spans)
            for layer in (start - 1, end)
        ):
            found.add((tuple(start - 1 for start, _ in spans), tuple(end - start for start, end in spans)))
    return found


@pytest.mark.parametrize("size", [(24,), (9, 8), (5, 4, 5), (3, 4, 3, 3), (3, 2, 3, 2, 3)], ids=len)
@pytest.mark.parametrize("seed", range(2))
def test_placing_and_deleting_keep_exactly_the_maximal_free_boxes(size, seed):
    rng = random.Random(seed)
    direction = rng.sample(range(1, len(size) + 1), len(size))
    container = Container(size, direction)
    for _ in range(40):
        spaces = container.potential_containers()
        if container.placements and (not spaces or rng.random() < 0.35):
            container.delete(rng.choice(list(container.placements)))
        else:
            space = rng.choice(spaces)
            sides = [rng.randint(1, min(side, 4)) for side in space.size]
            corner = [x + rng.randint(0, room - side) for x, room, side in zip(*space, sides, strict=True)]
            container.place(sides, corner)
        spaces = container.potential_containers()
        assert sorted(spaces) == sorted(maximal_free_boxes(size, container.placements.values()))
        ranks = [[space.position[axis - 1] for axis in direction] for space in spaces]
        assert ranks == sorted(ranks)


@pytest.mark.parametrize("dimension", [1, 3, 8])
def test_an_object_in_the_middle_leaves_two_potential_containers_an_axis(dimension):
    container = Container([3] * dimension)
    number = container.place([1] * dimension, [1] * dimension)
    assert len(container.potential_containers()) == 2 * dimension
    container.delete(number)
    assert container.potential_containers() == [((0,) * dimension, (3,) * dimension)]


@pytest.mark.parametrize("direction", list(permutations([1, 2, 3])))
def test_find_fills_the_last_axis_of_the_load_direction_first(direction):
    container = Container([2, 2, 2], direction)
    container.place([1, 1, 1], container.find([1, 1, 1]))
    assert container.find([1, 1, 1]) == tuple(int(axis == direction[-1]) for axis in (1, 2, 3))
    assert container.find([2, 2, 2]) is None


def test_decimals_are_exact_and_may_get_finer():
    container = Container([0.3])
    container.place([0.1], [0])
    last = container.place([0.2], container.find([0.2]))
    assert container.potential_containers() == []
    container.delete(last)
    container.place([0.025], [0.1])
    assert container.potential_containers() == [((Decimal("0.125"),), (Decimal("0.175"),))]


@pytest.mark.parametrize(
    ("size", "position", "words"),
    [
        ([2, 2], [3, 3], "overlap"),
        ([2, 2], [9, 0], "stick out"),
        ([2, 0], [5, 5], "size 2 must be above 0"),
        ([2, 2], [-1, 5], "position 1 must be 0 or more"),
        ([2], [5, 5], "one number for each axis"),
        ([1e-20, 1], [5, 5], "17 digits"),
    ],
)
def test_a_refused_placement_changes_nothing(size, position, words):
    container = Container([10, 10])
    container.place([4, 4], [0, 0])
    with pytest.raises(InputError, match=words):
        container.place(size, position)
    assert container.potential_containers() == [((0, 4), (10, 6)), ((4, 0), (6, 10))]
    assert len(container.placements) == 1


def test_an_object_is_deleted_once():
    container = Container([10])
    number = container.place([4], [0])
    container.delete(number)
    with pytest.raises(InputError, match="no object number 0"):
        container.delete(number)
