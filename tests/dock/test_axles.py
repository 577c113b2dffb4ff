from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from packing import (
    Axle,
    ContainerType,
    InputError,
    Lock,
    ObjectType,
    Obstacle,
    PackedContainer,
    Placement,
    Problem,
    check,
    solve,
)
from packing.grid.weighing import heaviest_cargo
from packing.plans.assemble import assemble

TRAILER = ContainerType(
    (13600, 2500, 3000),
    max_weight=25950,
    kingpin=1600,
    axles=[Axle(-1400, 5306, 10000), Axle(2200, 3415, 11500), Axle(9200, 5329, 24000)],
)
# An axle under each end: a weight's distance from the front, in tenths, is its share on the rear one.
BEAM = ContainerType((10, 2, 2), axles=[Axle(0, 0, 60), Axle(10, 0, 60)])


def solved(containers, objects, iterations=15_000, **rules):
    solution = solve(Problem(containers, objects, **rules), iterations=iterations, threads=1)
    assert check(solution) == []
    return solution


def pallets(count, weight, **more):
    return ObjectType((1200, 800, 1000), count, rotation="upright", weight=weight, floor_only=True, **more)


def starts(solution):
    return [piece.position[0] for piece in solution.containers[0].placements]


def test_a_load_stands_off_the_wall_by_just_enough():
    assert starts(solved([BEAM], [ObjectType((2, 2, 2), weight=100)])) == [3]


def test_a_load_at_both_limits_has_one_place():
    assert starts(solved([BEAM], [ObjectType((3, 2, 2), weight=120)])) == [Decimal("3.5")]


def test_the_gap_does_not_move_the_centre():
    assert starts(solved([BEAM], [ObjectType((4, 2, 2), weight=120)], gap=1)) == [3]


def test_a_light_load_stays_at_the_wall():
    assert starts(solved([BEAM], [ObjectType((2, 2, 2), weight=60)])) == [0]


def test_a_piece_beyond_the_axles_is_left_out_and_the_rest_is_packed():
    solution = solved([BEAM], [ObjectType((2, 2, 2), weight=121), ObjectType((2, 2, 2), 2, weight=5)])
    assert [(row.object, "axles" in row.reason) for row in solution.unplaced] == [(0, True)]
    assert (solution.value, solution.optimal) == (1, True)


def test_the_axles_limit_the_payload_and_so_the_bound():
    assert heaviest_cargo(BEAM) == 120
    assert heaviest_cargo(replace(BEAM, axles=[Axle(-10, 0, 60), Axle(1, 0, 60)])) == Fraction(66)
    solution = solved([BEAM], [ObjectType((1, 2, 2), 7, weight=50)])
    assert (solution.value, solution.bound) == (4, 4)


@pytest.mark.parametrize("side", [3, Decimal("0.001"), 7])
def test_perfect_balance_puts_a_piece_in_the_very_middle(side):
    solution = solved([ContainerType((10, 8, 9), balance=(0, 0))], [ObjectType((side,) * 3, weight=1)])
    assert solution.containers[0].placements[0].position == (5 - Decimal(side) / 2, 4 - Decimal(side) / 2, 0)


def test_a_full_trailer_is_put_in_an_order_that_the_axles_bear():
    solution = solved([TRAILER], [pallets(12, 1700), pallets(21, 200)], 60_000)
    assert (solution.value, solution.unplaced) == (1, ())


def test_heavy_and_light_cargo_share_the_vehicles():
    solution = solved([TRAILER], [pallets(33, 1400), pallets(33, 100)], 100_000)
    assert (solution.value, solution.optimal) == (2, True)


def test_the_axles_hold_after_each_stop():
    """Together they could stand at the wall. The front one alone would then overload its axle."""
    vehicle = ContainerType((10, 2, 2), axles=[Axle(0, 0, 60), Axle(2, 0, 500)])
    solution = solved(
        [vehicle], [ObjectType((1, 2, 2), weight=100, stop=2), ObjectType((3, 2, 2), weight=100, stop=1)]
    )
    assert (solution.value, min(starts(solution))) == (1, Decimal("0.3"))


def test_a_knapsack_takes_the_most_that_the_axles_bear():
    objects = [ObjectType((2, 2, 2), 3, weight=50, value=10), ObjectType((2, 2, 2), 3, weight=10, value=3)]
    assert solved([BEAM], objects, objective="knapsack").value == 26


def test_a_strip_is_as_long_as_its_axles_need():
    strip = replace(BEAM, size=(None, 2, 2))
    assert solved([strip], [ObjectType((2, 2, 2), weight=100)], objective="strip").value == 5


def test_a_load_stands_clear_of_an_obstacle():
    vehicle = replace(BEAM, obstacles=[Obstacle((3, 0, 0), (Decimal("1.5"), 2, 2))])
    assert starts(solved([vehicle], [ObjectType((2, 2, 2), weight=100)])) == [Decimal("4.5")]


def test_a_lock_gets_a_counterweight():
    lock = Lock(0, [Placement(0, (0, 0, 0), (2, 2, 2))])
    holder = ContainerType((10, 2, 2), balance=(0.05, None))
    solution = solved([holder], [ObjectType((2, 2, 2), 2, weight=10)], locked=[lock])
    assert solution.value == 1 and starts(solution)[0] == 0 and starts(solution)[1] >= 7


def half_locked_plan():
    """Only a second box in the far corner of the width balances the locked one, and two more wait."""
    problem = Problem(
        [ContainerType((13, 25, 11), balance=(None, 0))],
        [ObjectType((13, 10, 11), 4, weight=5)],
        locked=[Lock(0, [Placement(0, (0, 1, 0), (13, 10, 11))])],
    )
    load = PackedContainer(0, (*problem.locked[0].placements, Placement(0, (0, 14, 0), (13, 10, 11))))
    return assemble(problem, [load], 0, 0.0)


def test_the_plan_to_continue_from_completes_a_lock_and_the_rest_is_packed():
    plan = half_locked_plan()
    solution = solve(plan.problem, iterations=3000, threads=1, start=plan)
    assert (check(solution), solution.value, solution.unplaced) == ([], 2, ())


def test_a_lock_that_nothing_can_balance_is_refused():
    lock = Lock(0, [Placement(0, (0, 0, 0), (2, 2, 2))])
    with pytest.raises(InputError, match=r"locked container 1.*balance"):
        solved(
            [ContainerType((10, 2, 2), balance=(0.05, None))],
            [ObjectType((2, 2, 2), weight=10)],
            locked=[lock],
        )
