import random
from dataclasses import replace

import numpy as np
import pytest

import instance_library
from packing import (
    Container,
    ContainerType,
    Decoder,
    InputError,
    ObjectType,
    PalletType,
    Problem,
    check,
    solve,
)


def mixed(dimension, seed, **settings):
    rng = random.Random(seed)
    sizes = [[rng.randint(2, 14) / 2 for _ in range(dimension)] for _ in range(8)]
    objects = [ObjectType(size, rng.randint(1, 5)) for size in sizes]
    return Problem([ContainerType([10] * dimension)], objects, **settings)


def decode_as_the_paper_says(problem, string, direction):
    """An object at a time, through the open containers in turn."""
    containers, places = [], []
    for row in string:
        size = problem.objects[row].size
        if all(container.find(size) is None for container in containers):
            containers.append(Container(problem.containers[0].size, direction))
        number = next(n for n, container in enumerate(containers) if container.find(size) is not None)
        places.append((number, containers[number].find(size)))
        containers[number].place(size, places[-1][1])
    return places


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize("seed", range(4))
def test_the_decoder_is_the_papers(dimension, seed):
    rng, problem = random.Random(seed), mixed(dimension, seed)
    direction = rng.sample(range(1, dimension + 1), dimension)
    decoder = Decoder(problem, direction)
    string = decoder.largest_first()
    rng.shuffle(string)
    steps = decoder.steps(string)
    places = [(step.container, step.placement.position) for step in steps]
    assert places == decode_as_the_paper_says(problem, string, direction)
    assert decoder.steps(string[:7]) == steps[:7]


def test_decreasing_volume_gives_the_known_totals_on_the_standard_classes():
    totals = []
    for number in range(1, 9):
        decoders = [Decoder(instance_library.load(name)) for name in instance_library.names(f"mpv/{number}-")]
        totals.append(sum(decoder.score([decoder.largest_first()]).value[0] for decoder in decoders))
    assert totals == [1324, 1316, 1318, 2960, 734, 982, 621, 858]


def test_the_raw_decode_may_float_and_the_solution_does_not():
    objects = [ObjectType([1, 1, 2]), ObjectType([2, 1, 1]), ObjectType([1, 2, 1])]
    decoder = Decoder(Problem([ContainerType([2, 2, 3])], objects), [2, 1, 3])
    assert [piece.position for piece in decoder.decode([0, 1, 2])[0].placements] == [
        (0, 0, 0),
        (0, 0, 2),
        (1, 0, 0),
    ]
    for seed in range(5):
        decoder = Decoder(mixed(3, seed))
        assert check(decoder.solution(decoder.largest_first()[::-1])) == []


def test_a_turn_is_tried_first_and_the_others_after():
    decoder = Decoder(Problem([ContainerType([3, 2])], [ObjectType([2, 1], 3, rotation="any")]))
    assert decoder.turns(0) == [(2, 1), (1, 2)]
    (container,) = decoder.decode([0, 0, 0], turns=[1, 0, 1])
    assert [piece.size for piece in container.placements] == [(1, 2), (2, 1), (2, 1)]


def test_pieces_without_a_place_are_skipped():
    decoder = Decoder(
        Problem([ContainerType([5], 1)], [ObjectType([3], 2), ObjectType([9]), ObjectType([2])])
    )
    assert [step.container for step in decoder.steps([1, 0, 0, 2])] == [None, 0, None, 0]
    assert decoder.score([[1, 0, 0, 2]]).unplaced.tolist() == [2]
    assert decoder.decode([]) == ()
    assert check(decoder.solution([])) == []


def with_objective(problem, objective):
    containers = {
        "cost": [ContainerType([10, 10], 1, cost=1.5), ContainerType([8, 8], cost=2.25)],
        "strip": [ContainerType([10, None], trim=0.5)],
    }
    objects = [replace(kind, rotation="any") for kind in problem.objects]
    return Problem(
        containers.get(objective, [ContainerType([10, 10])]), objects, objective=objective, gap=0.25
    )


@pytest.mark.parametrize("objective", ["bins", "cost", "strip", "knapsack"])
def test_scores_are_those_of_the_packings(objective):
    decoder, rng = Decoder(with_objective(mixed(2, 1), objective)), np.random.default_rng(0)
    strings = rng.permuted(np.tile(decoder.largest_first(), (300, 1)), axis=1)
    turns = rng.integers(0, 2, strings.shape)
    scores = decoder.score(strings, turns, threads=2)
    for row in (0, 1, 150, 299):
        solution = decoder.solution(strings[row], turns[row])
        assert scores.value[row] == pytest.approx(float(solution.value))
        assert scores.unplaced[row] == sum(left.count for left in solution.unplaced)
    ranked = scores.value[scores.fitness.argsort()] * (-1 if objective == "knapsack" else 1)
    assert len(set(ranked)) > 1
    assert (np.diff(ranked) >= 0).all()


@pytest.mark.parametrize(
    ("strings", "turns", "words"),
    [
        ([[0, 2]], None, "rows run from 0 to 1"),
        ([[0, -1]], None, "names object -1"),
        ([[0, 1], [1, 1]], None, "object 1 2 times"),
        ([[0, 1], [0]], None, "rows of one length"),
        ([0, 1], None, "a table"),
        ([[0.5, 1]], None, "whole numbers"),
        ([[0, 1]], [[0]], "shape"),
    ],
)
def test_bad_strings_are_refused(strings, turns, words):
    with pytest.raises(InputError, match=words):
        Decoder(Problem([ContainerType([5])], [ObjectType([1], 2), ObjectType([2])])).score(strings, turns)


@pytest.mark.parametrize("objective", ["bins", "cost", "strip", "knapsack"])
def test_the_genetic_search_beats_its_decoder_whatever_the_threads(objective):
    problem = with_objective(instance_library.load("bin2d/3-60-3"), objective)
    shrunk = [replace(kind, size=[side / 4 for side in kind.size]) for kind in problem.objects]
    problem = replace(problem, objects=shrunk)
    one, two = (solve(problem, threads=n, seed=3, iterations=100_000, method="genetic") for n in (1, 2))
    assert one.containers == two.containers
    gain = solve(problem, method="decode").value - one.value
    assert gain < 0 if objective == "knapsack" else gain > 0


def test_cartons_for_pallets_are_refused():
    problem = Problem(
        [ContainerType([9, 9, 9])], [ObjectType([1, 1, 1], pallet=0)], pallets=[PalletType([2, 2, 2])]
    )
    with pytest.raises(InputError, match="builds no pallets"):
        Decoder(problem)


def test_a_group_is_refused_even_if_part_of_it_fits_nowhere():
    with pytest.raises(InputError, match="cannot keep this problem's rules: group"):
        Decoder(Problem([ContainerType([5])], [ObjectType([1], group="A"), ObjectType([6], group="A")]))
