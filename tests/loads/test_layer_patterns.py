import random

import pytest

import packing
from packing import ContainerType, ObjectType, Problem
from packing.plans.capacity import how_many_fit
from packing.solving.layer_patterns import layer_patterns
from tests.loads.plans import palletised


def patterns(size, piece=None, container=None, **rules):
    pallet = ContainerType((1200, 800, 1500), **(container or {}))
    carton = ObjectType(size, **{"rotation": "upright", "weight": 10, **(piece or {})})
    found = layer_patterns(how_many_fit(Problem([pallet], [carton], unit="mm", **rules), 0, 0))
    assert all(packing.check(each.plan) == [] for each in found)
    return found


def test_the_fullest_comes_first_and_simpler_ones_follow():
    found = [(each.name, each.per_layer, each.layers, each.weight) for each in patterns((310, 230, 300))]
    assert found == [("Nested", 12, 5, 600), ("Two blocks", 11, 5, 550), ("Rows", 10, 5, 500)]


def test_how_many_fit_counts_a_banded_front_at_its_cut_size_and_unmatched():
    front = ObjectType((12, 12), edges=["Oak"] * 4, grain_match="Drawers")
    question = how_many_fit(Problem([ContainerType((50, 50))], [front], bands={"Oak": 1}), 0, 0)
    assert packing.solve(question, method="decode").value == 25


def test_two_blocks_are_interlocked():
    rows, bonded = patterns((380, 255, 310), support=0.75)
    assert (rows.cartons, rows.interlocked, bonded.cartons, bonded.interlocked) == (36, False, 36, True)
    layers = [
        {piece.position[:2] for piece in bonded.plan.containers[0].placements[at:][:9]} for at in (0, 9, 18)
    ]
    assert layers[0] == layers[2] != layers[1]


@pytest.mark.parametrize(
    ("options", "layers"),
    [
        ({}, 5),
        ({"container": {"max_weight": 250}}, 3),
        ({"container": {"max_pieces": 17}}, 2),
        ({"piece": {"max_load": 35}}, 4),
        ({"piece": {"max_load": 0}}, 1),
        ({"max_load_factor": 1}, 2),
    ],
)
def test_the_rules_limit_the_layers(options, layers):
    assert {each.layers for each in patterns((400, 300, 300), **options) if each.name == "Rows"} == {layers}


@pytest.mark.parametrize("seed", range(6))
def test_any_carton_gets_valid_patterns(seed):
    chance = random.Random(seed)
    size = [chance.randint(2000, 6000) / 10 for _ in range(3)]
    container = chance.choice([{}, {"balance": (0.05, 0.05)}])
    found = patterns(
        size, {"rotation": chance.choice(["any", "none", (2, 3)])}, container, gap=seed % 3 * 2.5
    )
    assert found
    assert [each.cartons for each in found] == sorted((each.plan.value for each in found), reverse=True)


def test_the_question_may_be_asked_of_a_pallet_type():
    (best, *_) = layer_patterns(how_many_fit(palletised().problem, 0, 1))
    assert (best.per_layer, best.layers, best.height) == (6, 5, 1500)
