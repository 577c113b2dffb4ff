import pytest

from packing import Axle, ContainerType, ObjectType, Obstacle, PalletType, Problem
from packing.plans.reasons import Reasons
from tests.plans.by_hand import plan

BOX, SHEET, CUBE = (10, 4, 4), (10, 4), (2, 2, 2)
AXLES = [Axle(0, 1, 6), Axle(10, 1, 6)]


def problem(room, *rows, container=None, **settings):
    return Problem([ContainerType(room, **container or {})], rows, **settings)


def on_pallet(size, pallet, **container):
    return problem(BOX, ObjectType(size, weight=3, pallet=0), container=container, pallets=[pallet])


def pair(room, size, container=None, **rules):
    return problem(room, ObjectType(size, 2, **rules), container=container)


# The reason's words, a problem as a function of one value, a value that lets row 0 in and one that does not.
EXCLUSIONS = [
    ("once its trim", lambda x: problem(SHEET, ObjectType((9, 2)), container={"trim": x}), 0.5, 0.6),
    (
        "once its trim",
        lambda x: problem(SHEET, ObjectType((9, 2)), container={"trim": [(x, 0), (0, 0)]}),
        1,
        2,
    ),
    ("oversize", lambda x: problem(SHEET, ObjectType((9, 2)), oversize=x), 1, 2),
    ("without turning", lambda x: problem(SHEET, ObjectType((2, 9), rotation=x)), "any", "none"),
    ("any container$", lambda x: problem(SHEET, ObjectType((x, 2))), 10, 11),
    ("door", lambda x: problem(BOX, ObjectType(CUBE), container={"door": (x, 4)}), 2, 1),
    ("obstacles", lambda x: pair(BOX, (x, 4, 4), {"obstacles": [Obstacle((4, 0, 0), (1, 1, 1))]}), 5, 6),
    ("axles", lambda x: pair(BOX, CUBE, {"axles": AXLES}, weight=x), 10, 11),
    ("large for its pallet", lambda x: on_pallet((x, 2, 2), PalletType((4, 4, 3))), 4, 5),
    ("heavy for its pallet", lambda x: on_pallet(CUBE, PalletType((4, 4, 3), max_weight=x)), 3, 2),
    ("its pallet: too large", lambda x: on_pallet(CUBE, PalletType((4, 4, 3), deck=x)), 2, 3),
    ("its pallet: too heavy", lambda x: on_pallet(CUBE, PalletType((4, 4, 3), tare=x), max_weight=5), 2, 3),
    ('group "A" is too large', lambda x: pair(BOX, (x, 4, 4), group="A"), 5, 6),
    ('group "A" is too heavy', lambda x: pair(BOX, CUBE, {"max_weight": x}, weight=2, group="A"), 4, 3),
    ('group "A" has more pieces', lambda x: pair(BOX, CUBE, {"max_pieces": x}, group="A"), 2, 1),
    ('grain "A" is too long', lambda x: pair(SHEET, (x, 1), grain_match="A"), 5, 6),
    (
        "Sofa is left out: too large",
        lambda x: problem(BOX, ObjectType(CUBE, group="A"), ObjectType((x, 1, 1), name="Sofa", group="A")),
        10,
        11,
    ),
    (
        "mixes the categories",
        lambda x: problem(BOX, *(ObjectType(CUBE, group="A", category=c) for c in "ab"), apart=[("a", x)]),
        "c",
        "b",
    ),
]


@pytest.mark.parametrize(("words", "build", "good", "bad"), EXCLUSIONS, ids=[case[0] for case in EXCLUSIONS])
def test_the_rule_that_excludes_a_piece_is_named(words, build, good, bad):
    assert Reasons(build(good)).why_excluded(0) == ""
    reason = Reasons(build(bad)).why_unplaced(0)
    assert reason.proven
    assert words in f"{reason.text}$"


def test_a_likely_cause_is_named_without_being_called_proven():
    rows = [ObjectType(CUBE, category="food"), ObjectType(CUBE, category="soap")]
    for words, case in [
        ('apart from "food"', problem(BOX, *rows, container={"count": 1}, apart=[("food", "soap")])),
        ("most pieces", problem(BOX, *rows, container={"count": 1, "max_pieces": 1})),
        (
            "an axle",
            problem(
                BOX, rows[0], ObjectType((10, 2, 2), weight=9), container={"axles": [AXLES[0], Axle(6, 1, 6)]}
            ),
        ),
    ]:
        solution = plan(case, [(0, (0, 0, 0))])
        assert words in solution.unplaced[0].reason
        assert not Reasons(case, solution.containers).why_unplaced(1).proven


def test_pieces_that_fit_one_by_one_do_not_vouch_for_one_as_long_and_as_heavy_as_both():
    long_and_light, short_and_strong = (
        ContainerType((20, 5), max_weight=1),
        ContainerType((5, 5), max_weight=9),
    )
    objects = [
        ObjectType((20, 5), weight=1),
        ObjectType((5, 5), weight=9),
        ObjectType((20, 5), weight=9),
        ObjectType((9, 5)),
    ]
    reasons = Reasons(Problem([long_and_light, short_and_strong], objects))
    assert [reasons.why_excluded(row) for row in range(4)] == [
        "",
        "",
        "too heavy for any container that it fits",
        "",
    ]
