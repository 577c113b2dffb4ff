"""Guards against cliffs: orders that were once packed badly, under small limits on iterations."""

from dataclasses import replace
from math import prod

import pytest

import packing
from benchmarks.shapes import shape
from instance_library import generators
from packing.grid.grid import Grid
from packing.search.decoder.shares import decode_in_shares, shares_needed
from packing.search.run import Budget, Record, Run
from tests.cases.workloads import workload
from tests.search.helpers import faults


def fill(solution):
    problem = solution.problem
    room = prod(side or solution.value for side in problem.containers[0].size)
    packed = sum(prod(problem.objects[row].size) for one in solution.containers for row in one.objects)
    return packed / room / len(solution.containers)


@pytest.mark.parametrize(
    ("name", "iterations", "least"),
    [
        ("parcels-2500", 200_000, 0.8),
        ("parcels-fill", 200_000, 0.9),
        ("parcels-length", 200_000, 0.85),
        ("articles-300", 0, 0.9),
        ("round-6-stops", 0, 0.77),
        ("round-40-stops", 200_000, 0.58),
    ],
)
def test_supported_loads_are_dense(name, iterations, least):
    assert fill(packing.solve(workload(name, 2), threads=1, iterations=iterations)) >= least


def test_a_longer_van_holds_no_less_of_a_round():
    problem = replace(
        workload("round-40-stops", 3), objective="knapsack", containers=[packing.ContainerType((1, 1, 1))]
    )
    vans = [
        replace(problem, containers=[packing.ContainerType((length, 1780, 1930))])
        for length in (3000, 4500, 9000)
    ]
    solutions = [packing.solve(van, threads=1, iterations=30_000) for van in vans]
    assert solutions[0].value < solutions[1].value < solutions[2].value
    assert not solutions[2].unplaced


def test_cartons_bridge_tops_within_the_tolerance():
    feet = [packing.ObjectType((50, 100, height), floor_only=True) for height in (40, 43)]
    problem = packing.Problem(
        [packing.ContainerType((100, 100, 90))], [*feet, packing.ObjectType((100, 100, 45))], support=0.9
    )
    assert packing.solve(problem, iterations=3000).value == 2
    assert packing.solve(replace(problem, support_tolerance=3), iterations=3000).value == 1


@pytest.mark.parametrize("room", [(100, 100, 100), (None, 100, 100)])
def test_a_huge_order_is_decoded_in_shares_when_time_is_short(room):
    objects, objective = generators.mpv(8, 3000, 1).objects, "strip" if None in room else "bins"
    grid = Grid(packing.Problem([packing.ContainerType(room)], objects, objective=objective), merge=True)
    hurried, calm = (Run(Record(grid.instance), budget) for budget in (Budget(0), Budget()))
    assert (shares_needed(grid.instance, 0, 1) > 1, shares_needed(grid.instance, 1000, 1)) == (True, 1)
    for run in (hurried, calm):
        decode_in_shares(run)
        assert (run.record.score.left_out, faults(grid, run.record.plan)) == (0, [])
    assert hurried.record.score.value < 1.1 * calm.record.score.value


@pytest.mark.parametrize(
    ("seed", "iterations", "worst"),
    [
        pytest.param(1072, 0, 70_000, id="max_pieces makes the small bar the better buy"),
        pytest.param(1243, 0, 1620, id="a large order is turned to tile its container"),
        pytest.param(1122, 20_000, 2_800_000, id="a long strip of large boxes"),
        pytest.param(2096, 100_000, 5300, id="a strip is shortened though apart excludes some pieces"),
        pytest.param(1081, 100_000, -5_250_000, id="a crowded sheet whose payload binds"),
        pytest.param(
            3188, 400_000, 852, id="repeated parts lie densest in strips, though no saw asks for it"
        ),
        pytest.param(8124, 20_000, 100, id="a large round that needs no support is decoded too"),
        pytest.param(10197, 20_000, 2_100_000, id="and so is such a round in a strip"),
        pytest.param(20273, 0, 70_000, id="large boxes suit the cheapest container badly"),
    ],
)
def test_cliffs_that_the_sweep_found(seed, iterations, worst):
    problem = shape(seed, 10_000)
    value = packing.solve(problem, threads=1, iterations=iterations).value
    assert (-value if problem.objective == "knapsack" else value) <= worst


def test_two_small_containers_can_beat_the_large_one_that_takes_everything():
    problem = shape(6066, 10_000)
    solution = packing.solve(problem, threads=1, iterations=100_000)
    assert ([packed.type for packed in solution.containers], solution.unplaced) == ([1, 1], ())


def test_a_few_large_boxes_from_a_long_list_are_not_stacked_as_towers():
    assert packing.solve(shape(5421, 100_000), threads=1, iterations=0).value > 110e9
