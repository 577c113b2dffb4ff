from dataclasses import replace
from pathlib import Path

import pytest

import packing
from packing import ContainerType, Lock, ObjectType, Placement, Problem, check, solve
from packing.plans.loads.counts import counts

JOBS = Path(__file__).parent / "jobs"
FAULTS = ("crushing", "high", "loose", "far", "over_door", "tipping")
BOX = ContainerType((5898, 2350, 2392), door=(2338, 2280))


def solved(problem, iterations=60_000, **settings):
    solution = solve(problem, iterations=iterations, **{"threads": 1, **settings})
    assert check(solution) == []
    return solution


def cargo(*objects, **rules):
    return Problem([BOX], objects, unit="mm", weight_unit="kg", **rules)


def faults(solution):
    found = counts(solution)
    return sum(found[name] for name in FAULTS)


@pytest.mark.parametrize(
    ("job", "iterations", "value", "most_faults", "most_heaps"),
    [
        ("heavy-pallets", 60_000, 1, 0, 0),
        ("grocery-pallets", 400_000, 8, 4, 15),
        ("van-round", 500_000, 1, 9, 0),
    ],
)
def test_a_dispatchers_jobs(job, iterations, value, most_faults, most_heaps):
    solution = solved(packing.read(JOBS / f"{job}.json"), iterations)
    assert (solution.value, solution.unplaced) == (value, ())
    assert faults(solution) <= most_faults and counts(solution)["heaps"] <= most_heaps


def test_heavy_pieces_go_under_light_ones_whatever_their_size():
    problem = cargo(
        ObjectType((700, 580, 560), 70, weight=4), ObjectType((400, 390, 300), 90, weight=40), support=0.75
    )
    assert faults(solved(problem)) == 0 < faults(solved(problem, 0))


def test_a_part_load_lies_low_against_the_front_wall():
    pieces = solved(cargo(ObjectType((580, 580, 500), 40, weight=15))).containers[0].placements
    assert max(piece.position[2] for piece in pieces) == 0 == min(piece.position[0] for piece in pieces)


def test_locked_pieces_stay_while_the_others_are_loaded_well():
    locked = Placement(0, (1000, 300, 0), (580, 580, 500))
    solution = solved(cargo(ObjectType(locked.size, 12, weight=15), locked=[Lock(0, [locked])]))
    assert locked in solution.containers[0].placements and faults(solution) == 0


def test_the_work_ends_when_nothing_is_left_to_gain():
    """With no end of its own it would not return."""
    assert solved(packing.read(JOBS / "heavy-pallets.json"), 10**15).optimal


def test_without_a_unit_the_plan_is_the_searchs_own():
    problem = replace(cargo(ObjectType((580, 580, 500), 40, weight=15)), unit="")
    assert max(piece.position[2] for piece in solved(problem).containers[0].placements) > 0


def test_two_threads_repeat_their_plan():
    problem = packing.read(JOBS / "grocery-pallets.json")
    assert solved(problem, 130_000, threads=2).containers == solved(problem, 130_000, threads=2).containers


def test_what_is_left_after_a_stop_does_not_ride_on_one_side():
    pallets = [
        ObjectType((1200, 800, 1700), count, rotation="upright", weight=600, max_load=0, stop=stop)
        for stop, count in ((1, 12), (2, 10))
    ]
    trailer = ContainerType((13600, 2500, 2700), max_weight=24_000)
    pieces = (
        solved(Problem([trailer], pallets, unit="mm", weight_unit="kg", support=1)).containers[0].placements
    )
    across = [piece.position[1] + piece.size[1] / 2 for piece in pieces if piece.object == 1]
    assert abs(sum(across) / len(across) - 1250) < 200
