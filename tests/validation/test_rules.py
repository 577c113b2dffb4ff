"""Each rule at its edge: a plan that just keeps it, and the smallest change that breaks it."""

import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest

from packing import (
    Axle,
    ContainerType,
    Lock,
    ObjectType,
    Obstacle,
    PackedContainer,
    Placement,
    Problem,
    Solution,
    check,
)
from packing.model.solution import Unplaced
from packing.validation import container, lock_faults, stacking, stops
from tests.plans.by_hand import two_pallets


def piece(position, size, row=None, **rules):
    """A piece with a row of its own, whose size is `row` if that differs."""
    return ObjectType(row or size, **rules), position, size


def plan(pieces, room=None, container=None, **settings):
    kinds = [kind for kind, _, _ in pieces]
    holder = ContainerType(room or [10] * len(kinds[0].size), **container or {})
    placements = tuple(Placement(row, tuple(at), tuple(size)) for row, (_, at, size) in enumerate(pieces))
    return Solution(
        Problem([holder], kinds, **settings), (PackedContainer(0, placements),), (), 1, 0, False, 0
    )


CUBE = [2, 2, 2]
FLOOR = piece([0, 0, 0], CUBE)


def bridge(limit):
    """Six kilograms over two posts: a third of the contact is on the second."""
    posts = [FLOOR, piece([3, 0, 0], CUBE, max_load=limit)]
    return plan([*posts, piece([0, 0, 2], [4, 2, 1], weight=2), piece([0, 0, 3], CUBE, weight=4)])


def pinwheel(x):
    return [piece([0, 0], [2, 1]), piece([x, 0], [1, 2]), piece([1, 2], [2, 1]), piece([0, 1], [1, 2])]


def stepped(height, **settings):
    """A plank over a post of height 3 and a lower one."""
    posts = [piece([0, 0, 0], [2, 2, 3]), piece([2, 0, 0], [2, 2, height])]
    return plan([*posts, piece([0, 0, 3], [4, 2, 2])], support=1, **settings)


def stack(lower, upper, height=2, **settings):
    return plan([piece([0] * 3, CUBE, **lower), piece([0, 0, height], CUBE, **upper)], **settings)


def on_axles(x, axles, **container):
    """Eight kilograms with their centre at `x`."""
    return plan([piece([x - 1, 0, 0], CUBE, weight=8)], container={"axles": axles, **container})


def counterweighted(stop):
    """The piece behind the rear axle lifts the front one, once the other has left."""
    pieces = [piece([0, 0, 0], CUBE, weight=8, stop=stop), piece([8, 4, 0], CUBE, weight=8, stop=2)]
    return plan(pieces, container={"axles": [Axle(1, 0, 99), Axle(5, 0, 99)]})


def three_stages(**settings):
    pieces = [piece([0, 0], [4, 2]), piece([0, 2], [2, 2]), piece([2, 2], [2, 1]), piece([2, 3], [2, 1])]
    return plan(pieces, guillotine=True, **settings)


def fronts(position, size=(2, 3), **settings):
    first = piece([3, 0], [2, 3], grain_match="A")
    return plan([first, piece(position, size, [2, 3], grain_match="A", rotation="any")], gap=1, **settings)


ARCH = {"obstacles": [Obstacle([0, 0, 0], [2, 2, 1])]}

# The fault's words, a plan as a function of one value, a value that passes and one that does not.
EDGES = [
    ("carry nothing", lambda x: stack({"max_load": x}, {"weight": 900}, 3, gap=1), None, 0),
    ("bears 900", lambda x: stack({"max_load": x}, {"weight": 900}, 3, gap=1), 900, 899),
    ("hangs", lambda x: stack({}, {}, x, gap=1), 3, 3.1),
    ("needs 100%", lambda x: stepped(x, support_tolerance=1), 2, 1.9),
    ("hangs", lambda x: stack({}, {}, x, support_tolerance=1), 2, 2.5),
    ("too light", lambda x: stack({"weight": 1}, {"weight": x}, heavy_below=0.5), 2, 2.01),
    ("maximum load of 3", lambda x: stack({"weight": 2}, {"weight": x}, max_load_factor=1.5), 3, 3.01),
    ("kept apart", lambda x: stack({"category": "a"}, {"category": x}, apart=[("b", "a")]), "c", "b"),
    ("over its limit of 1", lambda x: stack({}, {}, container={"max_pieces": x}), 2, 1),
    ("obstacle 1", lambda x: plan([piece([x, 0, 0], CUBE)], container=ARCH, gap=1), 2, 1.9),
    ("needs 50%", lambda x: plan([piece([x, 0, 1], CUBE)], container=ARCH, support=0.5), 1, 1.1),
    (
        "balance",
        lambda x: plan([piece([0, x, 0], CUBE, weight=1)], container={"balance": [None, 0.1]}),
        5,
        5.01,
    ),
    ("Axle 2 carries", lambda x: on_axles(x, [Axle(-2, 1, 9), Axle(6, 1, 7)]), 4, 4.01),
    ("lifts", lambda x: on_axles(x, [Axle(-2, 1, 9), Axle(6, 1, 99)]), 7, 7.01),
    (
        "Axle 2 carries",
        lambda x: on_axles(x, [Axle(-2, 0, 9), Axle(2, 0, 3), Axle(9, 0, 9)], kingpin=1),
        5,
        4.9,
    ),
    ("after stop 1", counterweighted, None, 1),
    ("trim", lambda x: plan([piece([x], [2])], container={"trim": [(0, 3)]}), 5, 5.1),
    ("cut size is 3", lambda x: plan([piece([0], x, [2])], oversize=1), [3], [2]),
    (
        "cut size is 4 × 2",
        lambda x: plan([piece([0, 0], x, [4, 3], edges=["a", None, None, None])], bands={"a": 1}),
        [4, 2],
        [3, 3],
    ),
    ("needs 3 stages", lambda x: three_stages(stages=x), 3, 2),
    ("needs 4 stages", lambda x: three_stages(stages=3, first_cut=x), 1, 2),
    ("end to end", fronts, [6, 0], [6.1, 0]),
    ("end to end", fronts, [6, 0], [6, 0.1]),
    ("come first", fronts, [6, 0], [0, 0]),
    ("matched grain", lambda x: fronts([6, 0], x), (2, 3), (3, 2)),
    ("overlaps", lambda x: plan([piece([0], [0.1]), piece([x], [0.2])], [0.3]), 0.1, 0.0999999),
    ("overlaps", lambda x: plan([piece([0] * 5, [2] * 5), piece([1, 1, 1, 1, x], [2] * 5)]), 2, 1),
    ("overlaps", lambda x: plan([FLOOR, piece([0, 0, x], CUBE)]), 2, 1),
    ("sticks out", lambda x: plan([piece([0, x], [2, 2])]), 8, 8.000001),
    ("sticks out", lambda x: plan([piece([x, 0], [2, 2])]), 0, -1),
    ("sticks out", lambda x: plan([piece([x, 0], [2, 2]), piece([4, 4], [1, 1])]), 0, 10**40),
    ("trim", lambda x: plan([piece([x], [2])], container={"trim": 1}), 1, 0.9),
    ("trim", lambda x: plan([piece([x], [2])], container={"trim": 1}), 7, 7.1),
    ("gap of 1 mm", lambda x: plan([piece([0], [2]), piece([x], [7])], gap=1, unit="mm"), 3, 2.9),
    ("gap", lambda x: plan([piece([0, 0], [2, 2]), piece([2.5, x], [2, 2])], gap=1), 3, 2.5),
    ("gap", lambda x: plan([FLOOR, piece([0, 0, x], CUBE)], gap=1), 3, 2),
    ("gap", lambda x: plan([FLOOR, piece([0, 0, 2], CUBE)], gap=1, support=x), 1, 0),
    ("its row says 2 × 3", lambda x: plan([piece([0, 0], x, [2, 3], rotation="any")]), [3, 2], [3, 3]),
    ("rotation", lambda x: plan([piece([0, 0], [3, 2], [2, 3], rotation=x)]), "upright", "none"),
    ("rotation", lambda x: plan([piece([0] * 3, x, [1, 2, 3], rotation="upright")]), [2, 1, 3], [1, 3, 2]),
    ("rotation", lambda x: plan([piece([0] * 3, x, [1, 2, 3], rotation=[1, 2])]), [3, 2, 1], [1, 2, 3]),
    ("material", lambda x: plan([piece([0], [1], material="oak")], container={"material": x}), "oak", ""),
    ("material", lambda x: plan([piece([0], [1], material=x)], container={"material": "oak"}), "", "ash"),
    ("door", lambda x: plan([piece([0] * 3, [9, 3, 4])], container={"door": x}), [3, 4], [4, 3]),
    ("door", lambda x: plan([piece([0] * 3, [9, 3, 4])], container={"door": x}), [3, 4], [2.9, 4]),
    (
        "payload",
        lambda x: plan(
            [piece([0], [1], weight=0.1), piece([1], [1], weight=x)], container={"max_weight": 0.3}
        ),
        0.2,
        0.20000000000001,
    ),
    ("hangs", lambda x: plan([piece([0, 0, x], CUBE)]), 0, 0.001),
    ("hangs", lambda x: plan([FLOOR, piece([x, 0, 2], CUBE)]), 1.9, 2),
    ("hangs", lambda x: plan([FLOOR, piece([x, 0, 2], CUBE)], gap=1, support=0.01), 1.9, 2.5),
    ("needs 75%", lambda x: plan([FLOOR, piece([x, 0, 2], CUBE)], support=0.75), 0.5, 0.501),
    ("loaded before", lambda x: plan([FLOOR, piece([0, 0, 2], CUBE)][::x]), 1, -1),
    ("floor", lambda x: plan([FLOOR, piece(x, CUBE, floor_only=True)]), [2, 0, 0], [0, 0, 2]),
    ("carry nothing", lambda x: plan([piece([0] * 3, CUBE, max_load=x), piece([0, 0, 2], CUBE)]), 1, 0),
    ("bears 2,", bridge, 2, 1.99999),
    ("above", lambda x: plan([piece([0] * 3, CUBE, stop=2), piece([0, 0, 2], CUBE, stop=x)]), 1, 3),
    ("door", lambda x: plan([piece([0] * 3, CUBE, stop=1), piece([7, x, 0], CUBE, stop=2)]), 2, 1),
    (
        "door",
        lambda x: plan(
            [piece([0] * 3, CUBE, stop=x), piece([2, 0, 0], CUBE, stop=3), piece([5, 5, 0], CUBE, stop=1)]
        ),
        None,
        2,
    ),
    ("edge-to-edge", lambda x: plan(pinwheel(x), guillotine=True), 3, 2),
    (
        "edge-to-edge",
        lambda x: plan(
            [piece([0, 0], [4, 1]), piece([x, 0], [1, 4]), piece([2, 5], [4, 1]), piece([0, 2], [1, 4])],
            guillotine=True,
            gap=1,
        ),
        7,
        6.5,
    ),
]


@pytest.mark.parametrize(("words", "build", "good", "bad"), EDGES, ids=[edge[0] for edge in EDGES])
@pytest.mark.parametrize("as_if_large", [False, True])
def test_rule_at_its_edge(words, build, good, bad, as_if_large, monkeypatch):
    if as_if_large:
        monkeypatch.setattr(stacking, "_MANY_CONTACTS", 0)
        monkeypatch.setattr(stops, "_MANY", 0)
    assert check(build(good)) == []
    (fault,) = check(build(bad))
    assert words in fault


def test_messages_name_pieces_as_the_user_did():
    solution = plan([piece([0], [2], name="Shelf"), piece([1], [2])])
    assert check(solution) == ["Container 1: Piece 1 (Shelf) overlaps piece 2 (object row 2)."]


VALID = plan([piece([0], [2]), piece([2], [3])], container={"count": 1})
FIRST, SECOND = VALID.containers[0].placements


def holding(*containers):
    return {
        "containers": tuple(PackedContainer(0, pieces) for pieces in containers),
        "value": len(containers),
    }


def locking(*locks):
    return {"problem": replace(VALID.problem, locked=locks)}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (holding((FIRST,)), "0 placed and 0 unplaced, but the count is 1"),
        (holding((FIRST,), (SECOND,)), "2 used, but only 1 available"),
        (holding((FIRST, SECOND), ()), "Container 2 is empty"),
        (holding((FIRST, SECOND._replace(object=-1))), "object index -1"),
        (holding((FIRST, SECOND._replace(position=(2, 0)))), "needs 1 numbers"),
        ({"containers": (PackedContainer(3, (FIRST, SECOND)),)}, "type is index 3"),
        ({"unplaced": (Unplaced(0, 1, "full"),)}, "1 placed and 1 unplaced"),
        ({"unplaced": (Unplaced(0, 1, "full"), Unplaced(0, -1, "full"))}, "negative"),
        ({"unplaced": (Unplaced(7, 1, "full"),)}, "object index 7"),
        ({**holding((FIRST,)), "unplaced": (Unplaced(1, 1, ""),)}, "no reason"),
        ({"value": 2}, "comes to 1"),
        ({"bound": 2}, "above the value"),
        ({"optimal": True}, "called optimal"),
        (locking(Lock(0, [FIRST._replace(position=(7,))])), "locked pieces left"),
        (locking(Lock(0, [FIRST], closed=True)), "closed"),
        (locking(Lock(0, [FIRST]), Lock(0, [SECOND])), "Container 2 is locked"),
    ],
)
def test_faults_of_the_whole_plan(change, words):
    assert check(replace(VALID, **locking(Lock(0, [SECOND])))) == []
    assert any(words in fault for fault in check(replace(VALID, **change)))


def test_each_objective_has_its_value():
    pieces = [piece([1, 1], [2, 3], value=0.1), piece([3, 1], [1.5, 2])]
    for solution, value in [
        (plan(pieces, objective="cost"), 100),
        (plan(pieces, container={"cost": 0}, objective="cost"), 0),
        (plan(pieces, [None, 5], {"trim": 1}, objective="strip"), Decimal("5.5")),
        (plan(pieces, objective="knapsack"), Decimal("3.1")),
    ]:
        assert check(replace(solution, value=value, bound=value, optimal=True)) == []
        assert "comes to" in check(replace(solution, value=value + 1, bound=value))[0]
    assert "below the value" in check(replace(solution, value=value, bound=3))[0]


def test_a_shared_container_is_judged_once_and_counted_each_time():
    problem = Problem([ContainerType([1])], [ObjectType([2], 1000)])
    solution = Solution(problem, (PackedContainer(0, (FIRST,)),) * 1000, (), 1000, 0, False, 0)
    assert len(check(solution)) == 1


def test_weight_passes_through_a_weightless_piece_in_a_large_load(monkeypatch):
    monkeypatch.setattr(stacking, "_MANY_CONTACTS", 0)
    tower = [piece([0, 0, 0], CUBE, max_load=1), piece([0, 0, 2], CUBE), piece([0, 0, 4], CUBE, weight=2)]
    assert "bears 2" in check(plan(tower))[0]


def test_a_fault_among_many_containers_is_put_down_to_its_own(monkeypatch):
    monkeypatch.setattr(container, "_BATCH", 16)
    starts = [1 if number in (13, 29) else 2 for number in range(1, 30)]
    loads = tuple(PackedContainer(0, (FIRST, FIRST._replace(position=(at,)))) for at in starts)
    faults = check(Solution(Problem([ContainerType([5])], [ObjectType([2], 58)]), loads, (), 29, 0, False, 0))
    assert [fault.split(":")[0] for fault in faults] == ["Container 13", "Container 29"]


def test_a_group_is_in_one_container_or_all_left_out():
    problem = Problem([ContainerType([5])], [ObjectType([2], 2, group="A")])
    alone = PackedContainer(0, (FIRST,))
    assert "containers 1 and 2" in check(Solution(problem, (alone, alone), (), 2, 0, False, 0))[0]
    assert "left out" in check(Solution(problem, (alone,), (Unplaced(0, 1, "x"),), 1, 0, False, 0))[0]
    assert lock_faults(replace(problem, locked=[Lock(0, [FIRST])])) == []
    assert "closed" in lock_faults(replace(problem, locked=[Lock(0, [FIRST], closed=True)]))[0]


@pytest.mark.parametrize(
    ("room", "stock", "words"), [(3, None, "another container"), (4, 1, "container 1"), (3, 1, None)]
)
def test_a_plan_that_leaves_out_what_plainly_fits_is_not_optimal(room, stock, words):
    problem = Problem([ContainerType([room], stock)], [ObjectType([2], 100)])
    solution = Solution(problem, (PackedContainer(0, (FIRST,)),), (Unplaced(0, 99, "left"),), 1, 1, True, 0)
    assert [fault.partition("fits into ")[2] for fault in check(solution)] == ([f"{words}."] if words else [])
    assert check(replace(solution, optimal=False)) == []


def test_faults_of_pallets():
    good = two_pallets()
    problem, (load,), (first, second) = good.problem, good.containers, good.pallets
    (tins, drum), (kind,) = problem.objects, problem.pallets

    def with_rules(**rules):
        return {"problem": replace(problem, **rules)}

    lock = Lock(0, load.placements[:1], pallets=[second])
    for change, words in [
        (with_rules(pallets=[replace(kind, max_weight=3)]), "Pallet 1: The load weighs 4"),
        (with_rules(pallets=[replace(kind, deck=2)]), "Piece 1 (pallet 1) measures 4 × 2 × 2"),
        (with_rules(containers=[replace(problem.containers[0], max_weight=7)]), "weighs 8"),
        (with_rules(objects=[replace(tins, pallet=None), drum]), "travels loose"),
        (with_rules(objects=[tins, replace(drum, pallet=0)]), "is loaded loose"),
        (
            with_rules(
                objects=[replace(tins, category="a"), replace(drum, category="b")], apart=[("a", "b")]
            ),
            "apart",
        ),
        (with_rules(locked=[lock]), "left their places"),
        ({"pallets": (first, second, second)}, "Pallet 3 is built, but not loaded"),
        ({"pallets": (first,)}, "that the plan does not have"),
        ({"pallets": (first, replace(second, type=4))}, "Pallet 2: Its type is index 4"),
    ]:
        assert any(words in fault for fault in check(replace(good, **change))), words


def test_a_heap_at_one_point_is_cut_short():
    problem = Problem([ContainerType([5])], [ObjectType([2], 50_000)])
    assert len(check(Solution(problem, (PackedContainer(0, (FIRST,) * 50_000),), (), 1, 0, False, 0))) == 100


def test_locks_are_judged_alone():
    assert lock_faults(locking(Lock(0, [FIRST]))["problem"]) == []
    faults = " ".join(lock_faults(locking(Lock(0, [FIRST, FIRST]), Lock(0, [SECOND]))["problem"]))
    assert all(words in faults for words in ("overlaps", "only 1 available", "2 locked, but the count is 1"))


def test_the_validator_loads_nothing_from_the_searches():
    script = "import sys, packing; packing.check; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"numba", "packing.space.boxes", "packing.grid.grid"} & set(loaded.split())


@pytest.mark.parametrize("y", [0, Decimal("1e-20")])
@pytest.mark.parametrize("stray", [0, 1, 300, 598, 599])
@pytest.mark.parametrize("stop", [1, 3])
def test_one_piece_for_another_stop_is_found_anywhere_in_a_long_row(y, stray, stop):
    """Beside it runs a second row, so that the stops' stretches overlap all the way."""
    row = [piece([2 * at, y, 0], CUBE, stop=stop if at == stray else 2) for at in range(600)]
    beside = [piece([2 * at, 3, 0], CUBE, stop=4) for at in range(600)]
    faults = check(plan(row + beside, [1200, 5, 2]))
    assert all("and the door" in fault for fault in faults)
    assert bool(faults) == ((stop, stray) not in [(1, 599), (3, 0)])
