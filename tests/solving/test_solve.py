"""What `solve` promises besides density: reports, stopping, repeating, and plans that people can follow."""

import threading
from concurrent.futures import ThreadPoolExecutor
from math import prod

import numpy as np
import pytest

import packing
from instance_library import generators
from packing import ContainerType, InputError, ObjectType, Problem
from packing.grid.grid import Grid
from packing.grid.plan import Load
from packing.search.finishing import finish_load

HARD = generators.mpv(5, 200, 7)  # never proven, so only a limit or a stop ends its search


def planned(containers, objects, **rules):
    return packing.solve(Problem(containers, objects, **rules), threads=1, iterations=20_000)


def test_reports_are_valid_never_worse_and_end_with_the_result():
    reports = []
    solution = packing.solve(HARD, threads=2, iterations=50_000, on_improve=reports.append)
    values = [report.value for report in reports]
    assert values == sorted(values, reverse=True) and values[-1] == solution.value
    assert all(packing.check(report) == [] and not report.unplaced for report in reports)


@pytest.mark.parametrize("method", ["auto", "genetic"])
def test_a_stop_ends_a_search_that_has_no_other_limit(method):
    stop = threading.Event()
    solution = packing.solve(HARD, 1e6, 2, method=method, stop=stop, on_improve=lambda _: stop.set())
    assert not solution.unplaced and not solution.optimal


def test_a_fault_in_the_callback_ends_the_search_and_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        packing.solve(HARD, 1e6, 2, on_improve=lambda _: 1 / 0)


def test_a_proven_plan_ends_the_search():
    solution = packing.solve(Problem([ContainerType((4, 4, 4))], [ObjectType((2, 2, 2), 17)]), 1e6)
    assert (solution.value, solution.bound, solution.optimal) == (3, 3, True)


def test_no_time_at_all_still_gives_a_whole_plan():
    assert not packing.solve(HARD, 0).unplaced


def test_solves_at_once_give_what_each_gives_alone():
    def plan(problem):
        return packing.solve(problem, threads=2, seed=3, iterations=20_000).containers

    problems = [HARD, generators.br(3, 1), generators.strip(4, 40, 1), generators.triplets(60, 1)]
    with ThreadPoolExecutor(len(problems)) as pool:
        assert list(pool.map(plan, problems)) == list(map(plan, problems))


@pytest.mark.parametrize(
    "setting", [{"time_limit": -1}, {"threads": 0}, {"iterations": 1.5}, {"seed": "a"}, {"method": "best"}]
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(InputError, match=next(iter(setting)).replace("_", " ")):
        packing.solve(HARD, **setting)


def test_the_last_container_is_emptied_as_far_as_it_goes():
    rods = [ObjectType((side, 1, 1)) for side in (5, 4, 3, 3, 3, 2, 1)]
    last = planned([ContainerType((10, 1, 1))], rods).containers[-1]
    assert sum(prod(piece.size) for piece in last.placements) == 1


def test_what_is_left_of_a_sheet_is_one_piece():
    (sheet,) = planned([ContainerType((100, 60))], [ObjectType((30, 20), 3)], guillotine=True).containers
    reach = [max(piece.position[axis] + piece.size[axis] for piece in sheet.placements) for axis in range(2)]
    assert reach == [30, 60]


@pytest.mark.parametrize("seed", range(3))
def test_a_part_load_that_needs_support_stands_compactly(seed):
    sizes = np.random.default_rng(seed).integers(200, 600, (10, 3)).tolist()
    cartons = [ObjectType(size, 10, rotation="upright") for size in sizes]
    problem = Problem([ContainerType((5000, 1700, 1800))], cartons, support=0.75)
    (van,) = packing.solve(problem, threads=1, iterations=20_000).containers
    length = max(piece.position[0] + piece.size[0] for piece in van.placements)
    assert 10 * sum(map(prod, sizes)) > 0.83 * length * 1700 * 1800


def test_boxes_are_loaded_last_stop_first_from_the_far_wall_and_the_floor():
    boxes = [ObjectType((1, 1, 1), 4, stop=stop) for stop in (1, 2)]
    (van,) = planned([ContainerType((4, 1, 2))], boxes).containers
    assert [piece.object for piece in van.placements] == [1] * 4 + [0] * 4
    assert [piece.position for piece in van.placements] == [(x, 0, z) for x in range(4) for z in range(2)]


def test_a_load_is_mirrored_to_bring_its_weight_toward_the_middle():
    boxes = [ObjectType((3, 1, 1), weight=100), ObjectType((2, 1, 1), weight=1)]
    (van,) = planned([ContainerType((8, 1, 1))], boxes).containers
    assert {piece.object: piece.position[0] for piece in van.placements} == {0: 2, 1: 0}


def test_each_material_is_kept_together_and_has_its_own_emptiest_last():
    stock = [ContainerType((10, 1), material=name) for name in ("oak", "ash")]
    parts = [
        ObjectType((side, 1), material=name) for side in (5, 4, 3, 3, 3, 2, 1) for name in ("ash", "oak")
    ]
    solution = planned(stock, parts)
    used = [
        (packed.type, sum(piece.size[0] for piece in packed.placements)) for packed in solution.containers
    ]
    assert used == [(0, 10), (0, 10), (0, 1), (1, 10), (1, 10), (1, 1)]
    assert solution.optimal


def test_stacks_are_pushed_to_the_far_wall_as_a_whole():
    grid = Grid(Problem([ContainerType((20, 4, 4))], [ObjectType((4, 4, 2), 3)], support=0.75))
    load = Load(0, np.zeros(3, np.int64), np.array([[0, 0, 0], [4, 0, 0], [4, 0, 1]]))
    positions = [
        piece.position for piece in grid.packed_containers([finish_load(grid.instance, load)])[0].placements
    ]
    assert positions == [(0, 0, 0), (4, 0, 0), (4, 0, 2)]
