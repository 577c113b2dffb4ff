import random
from decimal import Decimal
from math import prod

import pytest

from packing import ContainerType, ObjectType, PackedContainer, Placement, Problem
from packing.plans.cuts import Offcut, cut_plan


def plan_for(size, parts, gap=0, trim=0, guillotine=True):
    objects = tuple(ObjectType(sides) for _, sides in parts) or (ObjectType(size),)
    problem = Problem(
        (ContainerType(size, trim=trim),), objects, gap=gap, guillotine=guillotine and len(size) == 2
    )
    return cut_plan(problem, PackedContainer(0, tuple(Placement(i, *part) for i, part in enumerate(parts))))


def saw(size, plan, gap):
    """The pieces on the bench after following the plan. Each cut must cross exactly one whole piece."""
    pieces = [[(0, side) for side in size]]
    for cut in plan.cuts:
        [piece] = [
            piece
            for piece in pieces
            if (len(size) == 1 or piece[1 - cut.axis] == (cut.start, cut.end))
            and piece[cut.axis][0] < cut.position + gap
            and cut.position < piece[cut.axis][1]
        ]
        pieces.remove(piece)
        low, high = piece[cut.axis]
        assert cut.measure == max(cut.position - low, 0)
        for span in ((low, cut.position), (cut.position + gap, high)):
            if span[0] < span[1]:
                pieces.append([span if axis == cut.axis else old for axis, old in enumerate(piece)])
    return {(tuple(low for low, _ in p), tuple(high - low for low, high in p)) for p in pieces}


def random_parts(rng, low, size, gap):
    axis = rng.randrange(len(size))
    if size[axis] < 25 or rng.random() < 0.1:
        slack = [rng.choice([0, 0, 1, 4]) if side > 5 else 0 for side in size]
        position = tuple(at + rng.choice([0, 0, free]) for at, free in zip(low, slack, strict=True))
        return [(position, tuple(a - b for a, b in zip(size, slack, strict=True)))] * (rng.random() < 0.8)
    first = rng.randint(6, int(size[axis]) - 10)
    near, far, start = list(size), list(size), list(low)
    near[axis], far[axis], start[axis] = first, size[axis] - first - gap, low[axis] + first + gap
    return random_parts(rng, low, near, gap) + random_parts(rng, start, far, gap)


@pytest.mark.parametrize("seed", range(60))
def test_following_the_cuts_frees_every_part_and_offcut(seed):
    rng = random.Random(seed)
    size = rng.choice([(300,), (120, 90), (200, 60)])
    gap, trim = rng.choice([0, 3, Decimal("2.5")]), rng.choice([0, 2, 10])
    parts = random_parts(rng, [trim] * len(size), [side - 2 * trim for side in size], gap)
    plan = plan_for(size, parts, gap, trim)
    pieces = saw(size, plan, gap)
    assert pieces >= {*parts, *plan.offcuts}
    if not trim:
        assert pieces == {*parts, *plan.offcuts}
    if len(parts) > 1:
        assert sorted(index for cut in plan.cuts for index in cut.frees) == list(range(len(parts)))


def test_free_space_above_two_columns_stays_in_one_piece():
    plan = plan_for((100, 100), [((0, 0), (20, 100)), ((20, 0), (40, 30)), ((60, 0), (40, 20))])
    assert plan.offcuts == (Offcut((20, 30), (80, 70)), Offcut((60, 20), (40, 10)))
    assert plan.length == 100 + 80 + 30 + 40


def test_the_second_offcut_is_not_chopped_up_either():
    plan = plan_for((100, 100), [((x, y), (20, 30)) for x in (0, 20, 40) for y in (0, 30, 60)])
    assert plan.offcuts == (Offcut((60, 0), (40, 100)), Offcut((0, 90), (60, 10)))


def test_the_first_cut_goes_the_way_that_leaves_more():
    assert prod(plan_for((200, 100), [((0, 0), (50, 60))], gap=4).offcuts[0].size) == 146 * 100
    assert prod(plan_for((200, 100), [((0, 0), (150, 10))], gap=4).offcuts[0].size) == 200 * 86


def test_a_bar_loses_its_trim_and_one_kerf_a_cut():
    plan = plan_for((1000,), [((10,), (300,)), ((313,), (300,))], gap=3, trim=10)
    assert [(cut.stage, cut.measure) for cut in plan.cuts] == [(0, 7), (0, 980), (1, 300), (1, 300)]
    assert plan.offcuts == (Offcut((616,), (374,)),)


def test_a_part_as_large_as_the_stock_needs_no_cut():
    assert plan_for((50, 40), [((0, 0), (50, 40))], gap=3).cuts == ()
    assert plan_for((50,), [((0,), (50,))], gap=3).cuts == ()


def test_a_pinwheel_and_a_free_layout_have_no_cut_plan():
    pinwheel = [((0, 0), (2, 1)), ((2, 0), (1, 2)), ((1, 2), (2, 1)), ((0, 1), (1, 2))]
    assert plan_for((3, 3), pinwheel) is None
    assert plan_for((3, 3), pinwheel[:1], guillotine=False) is None
