from decimal import Decimal
from random import Random

import numpy as np
import pytest

from packing import ContainerType, ObjectType, Problem
from packing.grid.grid import Grid
from packing.grid.plan import Load
from packing.search.patterns import first_patterns, pack_patterns
from packing.search.patterns.pattern import Layouts
from tests.search.helpers import layout, searched


def random_order(random):
    dimension, objective = random.choice([2, 3, 3, 4]), random.choice(["bins", "cost", "knapsack"])
    solid = dimension == 3
    containers = [
        ContainerType(
            [random.randint(10, 20) for _ in range(dimension)],
            random.randint(1, 3) if objective == "knapsack" else random.choice([None, None, 2]),
            cost=random.randint(0, 9),
            max_weight=random.choice([None, 25]),
            material=random.choice(["", "oak"]),
        )
        for _ in range(random.randint(1, 3))
    ]
    objects = [
        ObjectType(
            [random.randint(3, 11) for _ in range(dimension)],
            random.randint(0, 20),
            rotation=random.choice(["none", "upright", "any"]),
            weight=random.randint(0, 6),
            value=random.randint(0, 9),
            material=random.choice(["", "", "", "oak"]),
            max_load=random.choice([None, None, 0, 8]) if solid else None,
            stop=random.choice([None, 1, 2]) if solid else None,
        )
        for _ in range(random.randint(1, 5))
    ]
    return Problem(
        containers,
        objects,
        objective=objective,
        gap=random.choice([0, 0, 1]),
        support=random.choice([0, Decimal("0.75"), 1]) if solid else 0,
        guillotine=dimension == 2 and random.random() < 0.5,
    )


@pytest.mark.parametrize("seed", range(20))
def test_any_mix_of_rules_gives_valid_plans(seed):
    problem = random_order(Random(seed))
    record = searched(problem, pack_patterns, 12_000)
    assert record.score.left_out or record.score.value >= record.bound
    if all(problem.stock(row) is None for row in range(len(problem.containers))):
        assert record.score.left_out == 0


def test_a_large_order_is_a_few_patterns_even_with_no_iterations():
    cartons = [ObjectType((30 + 7 * row, 25 + 3 * row, 20), 10_000, rotation="upright") for row in range(4)]
    record = searched(Problem([ContainerType((240, 120, 100))], cartons, support=1), first_patterns, 0)
    assert record.score.left_out == 0
    assert len(record.plan) <= 12
    assert record.score.value < 1.3 * record.bound


def test_column_generation_mixes_what_a_sequence_uses_up():
    pieces = [ObjectType((side, 10), count) for side, count in [(51, 60), (27, 60), (26, 60), (23, 120)]]
    problem = Problem([ContainerType((100, 10))], pieces)
    assert searched(problem, first_patterns).score.value > 90
    assert searched(problem, pack_patterns).score.value == 90


def test_heavy_and_light_cargo_share_the_containers():
    cargo = [ObjectType((10, 10, 10), 400, weight=19), ObjectType((5, 10, 10), 800, weight=1)]
    record = searched(Problem([ContainerType((100, 50, 20), max_weight=1000)], cargo), first_patterns)
    assert record.score.value == 9


def test_the_last_container_is_the_cheapest_that_will_do():
    stock = [
        ContainerType((20, 20), cost=10),
        ContainerType((10, 10), cost=4),
        ContainerType((20, 10), cost=6),
    ]
    record = searched(Problem(stock, [ObjectType((10, 10), 42)], objective="cost"), first_patterns)
    assert [(load.container, load.copies) for load in record.plan] == [(0, 10), (2, 1)]


def test_scarce_stock_goes_to_the_pieces_that_need_it():
    stock = [ContainerType((20, 10), 2, cost=1), ContainerType((10, 10), cost=5)]
    problem = Problem(stock, [ObjectType((10, 10), 4), ObjectType((15, 5), 4)], objective="cost")
    assert searched(problem, pack_patterns).score[:2] == (0, 22)


def test_the_same_seed_gives_the_same_plan():
    problem = random_order(Random(0))
    first, second = (searched(problem, pack_patterns, 5_000, seed=4).plan for _ in range(2))
    assert layout(first) == layout(second) != []


def test_a_piece_is_never_pulled_from_under_another():
    cubes = [ObjectType((1, 1, 1), 2), ObjectType((1, 1, 1))]
    layouts = Layouts(Grid(Problem([ContainerType((2, 1, 2))], cubes, support=1)).instance)
    pattern = layouts.add(Load(0, np.array([0, 0, 1]), np.array([[0, 0, 0], [1, 0, 0], [1, 0, 1]])))
    (load,) = layouts.plan([(layouts.cut_down(pattern, np.array([1, 1])), 1)])
    assert load.positions.tolist() == [[1, 0, 0], [1, 0, 1]]
    assert layouts.cut_down(pattern, np.array([0, 1])) is None
