"""The search that chooses cartons for a small order."""

import random

import pytest

from packing import ContainerType, ObjectType, Problem
from packing.grid.grid import Grid
from packing.plans.assemble import assemble
from packing.search.cartons import choose_cartons
from packing.search.decoder import decode_by_volume
from packing.search.finishing import finish_load
from packing.search.local import save_containers
from packing.search.run import Budget, Record, Run
from packing.validation import check


def searched(problem, *searches):
    grid = Grid(problem)
    run = Run(Record(grid.instance), Budget(iterations=3000))
    for search in searches:
        search(run)
    containers = grid.packed_containers([finish_load(grid.instance, load) for load in run.record.plan])
    assert check(assemble(problem, containers, 0, 0)) == []
    return run.record


@pytest.mark.parametrize(
    ("small", "large", "types"),
    [
        ({"cost": 6}, {"cost": 11}, [1]),
        ({"cost": 5}, {"cost": 11}, [0, 0]),
        ({"cost": 5, "count": 1}, {"cost": 11}, [1]),
        ({"cost": 6}, {"cost": 11, "max_weight": 1}, [0, 0]),
    ],
)
def test_the_cheapest_set_is_found_and_proven(small, large, types):
    # By volume both cubes fit the small carton, but they clash on every axis.
    cartons = [ContainerType((10, 10, 10), **small), ContainerType((12, 10, 10), **large)]
    record = searched(
        Problem(cartons, [ObjectType((6, 6, 6), 2, weight=1)], objective="cost"), choose_cartons
    )
    assert [load.container for load in record.plan] == types
    assert record.proven


def test_the_bound_holds_against_another_search():
    draw = random.Random(0)
    for _ in range(60):
        cartons = [
            ContainerType(
                [draw.randint(6, 14) for _ in range(3)], draw.choice([None, None, 1]), cost=draw.randint(1, 9)
            )
            for _ in range(3)
        ]
        objects = [
            ObjectType(
                [draw.randint(2, 8) for _ in range(3)],
                draw.randint(0, 3),
                rotation=draw.choice(["none", "any"]),
            )
            for _ in range(3)
        ]
        objects.append(ObjectType((1, 1, 1)))
        problem = Problem(
            cartons, objects, objective="cost", gap=draw.choice([0, 1]), support=draw.choice([0, 0.7])
        )
        own = searched(problem, choose_cartons)
        other = searched(
            problem, decode_by_volume, lambda run: run.record.score.left_out or save_containers(run)
        )
        assert all(record.score.left_out or own.bound <= record.score.value for record in (own, other))
