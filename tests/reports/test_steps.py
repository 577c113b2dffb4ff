from itertools import product

import pytest

from app.reports.steps import LAYERS, MOST_ROWS, WALLS, Step, loading_steps, turn_words
from packing import PackedContainer, Placement


def cubes_at(places):
    return PackedContainer(0, tuple(Placement(kind, place, (1, 1, 1)) for kind, place in places))


def test_equal_walls_are_one_step_and_a_different_wall_another():
    packed = cubes_at((x == 3, (x, y, z)) for x, z, y in product(range(4), range(3), range(2)))
    assert loading_steps(packed) == (WALLS, [Step(0, 6, times=3), Step(18, 24)])


def test_a_load_built_bottom_up_goes_by_layers():
    packed = cubes_at((z, (x, y, z)) for z, x, y in product(range(2), range(3), range(2)))
    assert loading_steps(packed) == (LAYERS, [Step(0, 6), Step(6, 12)])


def test_a_wall_of_many_kinds_is_split_to_fit_its_table():
    _, steps = loading_steps(cubes_at((y, (0, y, 0)) for y in range(MOST_ROWS + 2)))
    assert steps == [Step(0, MOST_ROWS), Step(MOST_ROWS, MOST_ROWS + 2)]


@pytest.mark.parametrize(
    ("placed", "words"),
    [
        ((60, 40, 30), "Right way up, lengthwise"),
        ((40, 60, 30), "Right way up, crosswise"),
        ((60, 30, 40), "On its side, lengthwise"),
        ((30, 40, 60), "On end, crosswise"),
    ],
)
def test_turn_words(placed, words):
    assert turn_words((60, 40, 30), placed) == words
