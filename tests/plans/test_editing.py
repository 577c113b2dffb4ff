import random
from decimal import Decimal

import pytest

import packing
from packing import ContainerType, ObjectType, PackedContainer, Placement, Problem
from packing.model.placement import PotentialContainer
from packing.plans import editing
from packing.plans.assemble import assemble
from packing.plans.editing import Piece, Refusal
from packing.plans.spaces import holding, largest

CUBE = (2, 2, 2)


def plan(*loads, objects=None, container=None, bound=1, **rules):
    """Each load lists the positions of its cubes."""
    objects = objects or [ObjectType(CUBE, sum(map(len, loads)), name="Cube")]
    problem = Problem([container or ContainerType((6, 4, 6))], objects, **rules)
    packed = [PackedContainer(0, tuple(Placement(0, at, objects[0].size) for at in load)) for load in loads]
    solution = assemble(problem, packed, bound, 0.0)
    assert packing.check(solution) == []
    return solution


def positions(solution, container=0):
    assert packing.check(solution) == []
    return [placement.position for placement in solution.containers[container].placements]


TOWER = [(0, 0, 0), (2, 0, 0), (0, 0, 2), (0, 0, 4)]


def test_a_piece_that_is_taken_out_is_listed_and_can_go_back():
    without = editing.take_out(plan(TOWER), Piece(0, 3))
    assert positions(without) == TOWER[:3]
    assert without.unplaced == ((0, 1, editing.BY_HAND),)
    assert not without.optimal

    back = editing.put(without, 0, Placement(0, (4, 2, 0), CUBE))
    assert (4, 2, 0) in positions(back)
    assert back.unplaced == ()
    assert back.optimal
    with pytest.raises(Refusal, match="placed already"):
        editing.put(back, 0, Placement(0, (2, 2, 0), CUBE))


def test_a_refusal_counts_pieces_as_the_user_sees_them():
    with pytest.raises(Refusal, match=r"piece 3 \(Cube\) hangs in the air"):
        editing.take_out(plan(TOWER), Piece(0, 0))
    with pytest.raises(Refusal, match=r"this piece \(Cube\).*piece 2 |piece 2 .*this piece"):
        editing.put(plan(TOWER), 0, Placement(0, (3, 0, 0), CUBE), Piece(0, 3))


def test_a_whole_stack_can_be_taken_out():
    result = editing.take_out(plan(TOWER), Piece(0, 0), with_load=True)
    assert positions(result) == [(2, 0, 0)]
    assert result.unplaced == ((0, 3, editing.BY_HAND),)


def test_a_piece_is_loaded_before_those_that_bar_its_way_or_rest_on_it():
    moved = editing.put(
        plan([(2, 0, 0), (4, 0, 0), (4, 2, 0)]), 0, Placement(0, (0, 0, 0), CUBE), Piece(0, 2)
    )
    assert positions(moved) == [(0, 0, 0), (2, 0, 0), (4, 0, 0)]

    # The gap under the overhang has its floor loaded last, so the overhang must wait for both.
    overhang = plan([(0, 0, 0), (0, 0, 2), (1, 0, 4), (2, 0, 0), (4, 2, 0)])
    filled = editing.put(overhang, 0, Placement(0, (2, 0, 2), CUBE), Piece(0, 4))
    assert positions(filled) == [(0, 0, 0), (0, 0, 2), (2, 0, 0), (2, 0, 2), (1, 0, 4)]


def test_an_emptied_container_leaves_the_plan():
    result = editing.put_anywhere(plan([(0, 0, 0)], TOWER), 1, Piece(0, 0))
    assert (result.value, result.optimal) == (1, True)
    assert len(positions(result)) == 5


def test_a_new_container_needs_stock():
    assert editing.put_in_new(plan(TOWER), 0, Piece(0, 3)).value == 2
    with pytest.raises(Refusal, match="No container of this type is left"):
        editing.put_in_new(plan(TOWER, container=ContainerType((6, 4, 6), 1)), 0, Piece(0, 3))


def test_the_payload_of_the_receiving_container_holds():
    heavy = [ObjectType(CUBE, 2, weight=6)]
    solution = plan(
        [(0, 0, 0)], [(0, 0, 0)], objects=heavy, container=ContainerType((6, 4, 6), max_weight=10)
    )
    with pytest.raises(Refusal, match="over the payload"):
        editing.put_anywhere(solution, 0, Piece(1, 0))


def test_a_turn_pivots_away_from_a_wall():
    plank = [ObjectType((3, 1, 1), rotation="upright")]
    turned = editing.turn(plan([(0, 3, 0)], objects=plank), Piece(0, 0))
    assert turned.containers[0].placements == (Placement(0, (0, 1, 0), (1, 3, 1)),)
    with pytest.raises(Refusal, match="no other turn"):
        editing.turn(plan([(0, 0, 0)], objects=[ObjectType((3, 1, 1))]), Piece(0, 0))


def test_places_are_exact_and_keep_gap_and_trim():
    part = [ObjectType((0.2,), 2)]
    bar = plan([(Decimal("0.1"),)], objects=part, container=ContainerType((0.7,), trim=0.1), gap=0.1)
    assert positions(editing.put_anywhere(bar, 0, 0)) == [(Decimal("0.1"),), (Decimal("0.4"),)]


def test_a_strip_grows_to_take_a_piece():
    strip = plan(
        [(0, 0)], objects=[ObjectType((2, 2), 2)], container=ContainerType((None, 2)), objective="strip"
    )
    assert editing.put_anywhere(strip, 0, 0).value == 4


def test_lit_places_include_the_top_of_a_lone_box():
    solution = plan([(2, 1, 0)], objects=[ObjectType(CUBE, 2)], support=1)
    room = editing.openings_for(solution, 0, 0)
    lit = {room.placement(room.anchors, row).position for row in editing.places(solution, 0, room, None)}
    assert lit == {(0, 0, 0), (0, 2, 0), (4, 0, 0), (4, 2, 0), (2, 1, 2)}


def test_a_lock_takes_in_what_the_piece_rests_on_and_moves_its_container_first():
    locked = editing.lock(plan([(4, 2, 0)], TOWER), Piece(1, 2))
    assert positions(locked) == TOWER
    assert [piece.position for piece in locked.problem.locked[0].placements] == [(0, 0, 0), (0, 0, 2)]
    with pytest.raises(Refusal, match="Piece 3 is locked"):
        editing.take_out(locked, Piece(0, 2), with_load=True)
    assert editing.unlock(locked, Piece(0, 0)).problem.locked == ()


def test_unlocking_a_container_keeps_lock_n_on_container_n():
    solution = plan([(0, 0, 0)], [(2, 0, 0)], [(4, 0, 0)])
    for number in (0, 1):
        solution = editing.lock_container(solution, number, closed=True)
    with pytest.raises(Refusal, match="Container 1 is locked"):
        editing.put_anywhere(solution, 0, Piece(2, 0))
    solution = editing.unlock_container(solution, 0)
    assert [positions(solution, number) for number in range(3)] == [[(2, 0, 0)], [(0, 0, 0)], [(4, 0, 0)]]


def test_filters_of_potential_containers():
    slot, slab, cube = (PotentialContainer((0, 0, 0), size) for size in ((9, 1, 1), (1, 9, 2), (3, 3, 3)))
    assert largest([slot, slab, cube], 2) == [cube, slab]
    for rotation, expected in (("none", []), ("upright", [slab]), ("any", [slab]), ((2,), [])):
        problem = Problem([ContainerType((9, 9, 9))], [ObjectType((8, 1, 2), rotation=rotation)])
        assert holding([slot, slab, cube], problem, 0) == expected


def test_a_potential_container_holds_a_banded_part_at_its_cut_size():
    door = ObjectType((10, 10), edges=["Oak"] * 4)
    spaces = [PotentialContainer((0, 0), (8, 8)), PotentialContainer((0, 0), (7, 20))]
    assert holding(spaces, Problem([ContainerType((20, 20))], [door], bands={"Oak": 1}), 0) == spaces[:1]


@pytest.mark.parametrize("seed", range(16))
def test_any_run_of_edits_leaves_a_valid_plan(seed):
    draw, dimension = random.Random(seed), seed % 4 + 1
    solid = dimension == 3
    objects = [
        ObjectType(
            [draw.randint(4, 12) / 2 for _ in range(dimension)],
            draw.randint(2, 4),
            rotation="any",
            weight=draw.randint(1, 5),
            stop=draw.choice([None, 1, 2]) if solid else None,
            max_load=draw.choice([None, 6]) if solid else None,
        )
        for _ in range(4)
    ]
    rules = {
        "gap": draw.choice([0, 0.5]),
        "support": draw.choice([0, 0.7]) * solid,
        "guillotine": seed % 8 == 1,
    }
    problem = Problem([ContainerType([12] * dimension, max_weight=25)], objects, **rules)
    solution, done = packing.solve(problem, method="decode"), 0
    for _ in range(30):
        if not solution.containers:
            solution = editing.put_in_new(solution, 0, solution.unplaced[0].object)
        here, there = (draw.randrange(len(solution.containers)) for _ in range(2))
        piece = Piece(here, draw.randrange(len(solution.containers[here].placements)))
        edits = [(edit, piece) for edit in (editing.take_out, editing.turn, editing.lock, editing.unlock)]
        edits += [(editing.put_anywhere, there, piece), (editing.put_in_new, 0, piece)]
        edits += [(editing.put_anywhere, there, row.object) for row in solution.unplaced]
        edit, *arguments = draw.choice(edits)
        try:
            solution = edit(solution, *arguments)
            done += 1
        except Refusal:
            continue
        assert packing.check(solution) == []
        assert packing.validation.lock_faults(solution.problem) == []
    assert done >= 10
