import threading
from collections import Counter
from dataclasses import replace

import pytest

from app.reports import export
from packing import ContainerType, ObjectType, PalletType, Problem, check, solve
from tests.cases.dock_problems import with_some_locked
from tests.reports.plans import page_texts

EUR = PalletType((1200, 800, 1000), deck=144, tare=25)
LORRY = ContainerType((2500, 2450, 2400))  # six pallets


def cartons(count, size=(400, 200, 250), weight=5, **more):
    return ObjectType(size, count, rotation="upright", weight=weight, pallet=0, **more)


def order(*objects, container=LORRY, pallet=EUR, **rules):
    return Problem([container], objects, pallets=[pallet], support=0.75, unit="mm", weight_unit="kg", **rules)


def solved(problem, **settings):
    solution = solve(problem, iterations=15_000, threads=1, **settings)
    assert check(solution) == []
    return solution


def layers(pallet):
    levels = sorted({piece.position[2] for piece in pallet.placements})
    return [[piece for piece in pallet.placements if piece.position[2] == level] for level in levels]


def test_one_article_goes_in_whole_interlocked_layers():
    solution = solved(order(cartons(7 * 48)))
    assert (len(solution.pallets), solution.value, solution.optimal) == (7, 2, True)
    plans = [{(piece.position[:2], piece.size) for piece in layer} for layer in layers(solution.pallets[0])]
    assert list(map(len, plans)) == [12] * 4
    assert plans[0] == plans[2] and len(plans[0] & plans[1]) <= 6


def test_whole_layers_of_the_heavier_article_lie_below():
    (pallet,) = solved(order(cartons(24, weight=2), cartons(16, (400, 300, 200), weight=12))).pallets
    assert [{piece.object for piece in layer} for layer in layers(pallet)] == [{1}, {1}, {0}, {0}]


def test_a_pallet_holds_one_stop():
    solution = solved(order(cartons(3, stop=1), cartons(3, stop=2)))
    assert [set(pallet.objects) for pallet in solution.pallets] in ([{0}, {1}], [{1}, {0}])


def test_pallets_are_built_low_enough_for_the_door_and_light_enough_for_the_vehicle():
    assert len(solved(order(cartons(48), container=replace(LORRY, door=(2400, 700)))).pallets) == 2
    solution = solved(order(cartons(48), container=replace(LORRY, max_weight=145)))
    assert (solution.value, solution.unplaced) == (2, ())


@pytest.mark.parametrize("max_load", [500, None])
def test_stackable_pallets_are_built_for_two_tiers(max_load):
    tall = replace(EUR, size=(1200, 800, 1500), max_load=max_load)
    solution = solved(order(cartons(12 * 48), pallet=tall))
    assert (solution.value, solution.bound) == (1, 1)


@pytest.mark.parametrize(
    ("max_load", "words"), [(0, "Do not stack"), (500, "At most 500 kg on top"), (None, "May be stacked")]
)
def test_a_label_says_what_a_pallet_bears(max_load, words, tmp_path):
    export(solved(order(cartons(12), pallet=replace(EUR, max_load=max_load))), tmp_path / "plan.pdf")
    assert words in page_texts(tmp_path / "plan.pdf")[-1]


def test_small_groups_share_a_pallet_and_a_large_one_keeps_to_one_vehicle():
    assert len(solved(order(*(cartons(4, group=label) for label in "abcde"))).pallets) == 1
    assert solved(order(*(cartons(4 * 48, group=label) for label in "abc"))).value == 3


def test_categories_are_kept_apart_on_pallets_and_in_vehicles():
    loose = ObjectType((100, 100, 100), category="soap")
    solution = solved(
        order(cartons(2, category="food"), cartons(2, category="soap"), loose, apart=[("food", "soap")])
    )
    assert (len(solution.pallets), solution.value) == (2, 2)


def test_a_carton_too_large_for_its_pallet_is_left_out():
    solution = solved(order(cartons(5), cartons(1, (1300, 200, 200))))
    assert [(row.object, row.reason) for row in solution.unplaced] == [(1, "too large for its pallet")]
    assert solution.optimal


def test_a_knapsack_counts_the_cartons_on_the_pallets_that_fit():
    solution = solved(order(cartons(400, value=1), objective="knapsack"))
    assert (solution.value, len(solution.pallets)) == (6 * 48, 6)


def test_a_locked_pallet_comes_back_with_its_cartons():
    problem = with_some_locked(solved(order(cartons(60), cartons(10, (300, 300, 300)))), 1)
    solution = solved(problem)
    assert solution.containers[0].placements[0].position == problem.locked[0].placements[0].position
    assert Counter(solution.pallets[0].placements) == Counter(problem.locked[0].pallets[0].placements)


def test_progress_is_reported_and_a_stop_gives_a_whole_plan():
    stop, reported = threading.Event(), []
    stop.set()
    solution = solved(order(cartons(100)), stop=stop, on_improve=reported.append)
    assert solution.unplaced == () and [plan.pallets for plan in reported] == [solution.pallets]
