"""The paper's example, and lifelike jobs that show the rules at work."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

from instance_library.presets import preset
from packing import ContainerType, ObjectType, Obstacle, PalletType, Problem

_upright = partial(ObjectType, rotation="upright")
_free = partial(ObjectType, rotation="any")


def paper() -> Problem:
    rows = (
        (30, (20, 20, 20), "#8030E2"),
        (20, (30, 30, 25), "#D1C097"),
        (20, (10, 30, 60), "#26CF4C"),
        (10, (40, 30, 60), "#3DE3E8"),
        (20, (30, 30, 30), "#0E80CB"),
        (30, (10, 20, 40), "#80C15E"),
        (10, (20, 30, 20), "#1218AB"),
        (20, (10, 20, 10), "#6C19F5"),
        (10, (45, 30, 45), "#CF4A39"),
        (10, (20, 20, 10), "#415676"),
    )
    objects = tuple(ObjectType(size, count, color=color) for count, size, color in rows)
    return Problem((ContainerType((100, 100, 100), 4),), objects, name="The paper's example")


def van() -> Problem:
    return Problem(
        (ContainerType((330, 172, 188), 2, name="Panel van", max_weight=1150, door=(156, 179)),),
        (
            _upright((70, 66, 176), 1, name="Fridge", weight=74, floor_only=True, max_load=0, stop=3),
            _upright(
                (66, 64, 89), 2, name="Washing machine", weight=71, floor_only=True, max_load=60, stop=3
            ),
            _upright((60, 40, 40), 10, name="Removal carton", weight=14, max_load=60, stop=3),
            _free((120, 42, 18), 6, name="Flat-pack shelf", weight=22, max_load=90, stop=2),
            _upright((60, 40, Decimal("32.5")), 12, name="Stacking crate", weight=12, max_load=80, stop=2),
            _upright((136, 18, 84), 2, name="Television", weight=21, max_load=0, stop=1),
            _upright((50, 34, 18), 8, name="Wine case", weight=17, max_load=70, stop=1),
            _free((40, 30, 25), 14, name="Parcel", weight=Decimal("4.5"), max_load=20, stop=1),
        ),
        support=Decimal("0.75"),
        name="A van with three stops",
        unit="cm",
        weight_unit="kg",
    )


def pallet() -> Problem:
    return Problem(
        (preset("eur-pallet"),),
        (
            _upright((400, 300, 240), 24, name="Tinned tomatoes", weight=19, max_load=150),
            _upright((380, 255, 310), 18, name="Mineral water", weight=Decimal("18.6"), max_load=90),
            _upright((400, 200, 240), 24, name="Pasta", weight=10, max_load=60),
            _upright((600, 400, 300), 8, name="Breakfast cereal", weight=Decimal("6.5"), max_load=20),
            _upright((390, 290, 260), 8, name="Crisps", weight=Decimal("1.8"), max_load=4),
        ),
        load_direction=(3, 1, 2),
        support=Decimal("0.8"),
        name="Mixed grocery pallets",
        unit="mm",
        weight_unit="kg",
    )


def container() -> Problem:
    return Problem(
        (preset("40hc"),),
        (
            _upright((1150, 760, 920), 8, name="Generator", weight=310, floor_only=True, max_load=400),
            _upright((820, 620, 660), 40, name="Office chair", weight=19),
            _free((1420, 720, 110), 90, name="Desk top", weight=24),
            _free((1080, 310, 220), 90, name="Desk frame", weight=27),
            _upright((610, 450, 640), 70, name="Drawer unit", weight=23),
            ObjectType((700, 180, 460), 160, name="Monitor", rotation=(2, 3), weight=Decimal("7.4")),
            _free((520, 380, 340), 180, name="Desk lamps", weight=9),
        ),
        objective="knapsack",
        support=Decimal("0.75"),
        name="The fullest 40 ft high cube",
        unit="mm",
        weight_unit="kg",
    )


def lorry() -> Problem:
    return Problem(
        (replace(preset("lorry"), count=1),),
        (
            _upright((1200, 800, 700), 3, name="Floor tiles", code="FT-600", weight=1050, stop=3),
            _upright(
                (1200, 800, 1000), 2, name="Tile adhesive", code="TA-25", weight=980, max_load=0, stop=2
            ),
            _upright((1200, 1000, 900), 2, name="Bricks", code="BR-NF", weight=1100, stop=2),
            _upright((1200, 800, 1900), 4, name="Insulation", code="IN-100", weight=140, max_load=0, stop=1),
            _upright((1200, 800, 1100), 2, name="Paint", code="PT-10", weight=520, max_load=0, stop=1),
        ),
        support=Decimal("0.75"),
        heavy_below=Decimal("0.5"),
        name="Building materials on a lorry",
        unit="mm",
        weight_unit="kg",
    )


def trailer() -> Problem:
    carton = partial(_upright, pallet=0)
    return Problem(
        (preset("semi-trailer"),),
        (
            carton((400, 300, 240), 240, name="Tinned tomatoes", code="10412", weight=19, stop=2),
            carton((380, 255, 310), 180, name="Mineral water", code="20077", weight=Decimal("18.6"), stop=2),
            carton((400, 200, 240), 170, name="Pasta", code="10950", weight=10, stop=2),
            carton((600, 400, 300), 50, name="Breakfast cereal", code="30218", weight=Decimal("6.5"), stop=2),
            carton((350, 265, 300), 110, name="Olive oil", code="10633", weight=Decimal("12.5"), stop=1),
            carton((400, 300, 200), 130, name="Rice", code="10961", weight=16, stop=1),
            carton((390, 290, 260), 70, name="Crisps", code="30544", weight=Decimal("1.8"), stop=1),
        ),
        pallets=(PalletType((1200, 800, 1656), deck=144, tare=25, max_weight=1000, name="EUR pallet"),),
        support=Decimal("0.8"),
        heavy_below=Decimal("0.5"),
        name="Groceries on pallets, in a semi-trailer",
        unit="mm",
        weight_unit="kg",
    )


def kitchen() -> Problem:
    carcass = partial(_free, material="White 18 mm")
    front = partial(ObjectType, material="Oak 19 mm", comment="Grain along the length")
    back = partial(_free, material="Hardboard 3 mm")
    return Problem(
        (
            ContainerType((2800, 2070), name="White chipboard", material="White 18 mm", cost=62, trim=10),
            ContainerType((2800, 2070), name="Oak veneer", material="Oak 19 mm", cost=148, trim=10),
            ContainerType((2440, 1220), name="Hardboard", material="Hardboard 3 mm", cost=14, trim=5),
        ),
        (
            carcass((720, 560), 12, name="Base side"),
            carcass((564, 560), 6, name="Base bottom"),
            carcass((564, 100), 12, name="Rail"),
            carcass((562, 520), 4, name="Base shelf"),
            carcass((720, 320), 10, name="Wall side"),
            carcass((564, 320), 10, name="Wall top and bottom"),
            carcass((562, 290), 10, name="Wall shelf"),
            carcass((2100, 560), 2, name="Larder side"),
            front((716, 596), 9, name="Door"),
            front((236, 596), 6, name="Drawer front"),
            front((2096, 596), 1, name="Larder door"),
            front((2400, 146), 2, name="Plinth"),
            back((716, 596), 11, name="Back"),
            back((2096, 596), 1, name="Larder back"),
        ),
        objective="cost",
        gap=Decimal("3.2"),
        guillotine=True,
        name="Kitchen panels",
        unit="mm",
    )


def banded_kitchen() -> Problem:
    white, oak, thin, thick = "White 18 mm", "Oak 19 mm", "White 0.8 mm", "Oak 2 mm"
    carcass = partial(_free, material=white, edges=(thin, None, None, None))
    wall_side = partial(_free, material=white, edges=(thin, None, thin, thin))
    front = partial(ObjectType, material=oak, edges=(thick,) * 4)
    knot = Obstacle((1380, 90), (70, 60))
    return Problem(
        (
            ContainerType((2800, 2070), name="White board", material=white, cost=62, owned=1, trim=10),
            ContainerType((2800, 2070), name="Oak veneer", material=oak, cost=148, trim=10),
            ContainerType((2500, 900), 1, name="Oak offcut", material=oak, cost=0, obstacles=(knot,)),
        ),
        (
            carcass((720, 560), 12, name="Base side", code="B-01"),
            carcass((564, 560), 6, name="Base bottom", code="B-02"),
            carcass((564, 100), 12, name="Rail", code="B-03"),
            carcass((562, 520), 4, name="Base shelf", code="B-04"),
            wall_side((720, 320), 10, name="Wall side", code="W-01"),
            carcass((564, 320), 10, name="Wall top and bottom", code="W-02"),
            carcass((562, 290), 6, name="Wall shelf", code="W-03"),
            carcass((2100, 560), 2, name="Larder side", code="L-01"),
            front((716, 596), 8, name="Door", code="F-01"),
            front((140, 596), name="Top drawer", code="F-02", grain_match="Drawers"),
            front((284, 596), 2, name="Pan drawer", code="F-03", grain_match="Drawers"),
            front((2096, 596), name="Larder door", code="F-04"),
            ObjectType(
                (2400, 146), 2, name="Plinth", code="F-05", material=oak, edges=(thick, None, None, None)
            ),
        ),
        objective="cost",
        gap=Decimal("3.2"),
        guillotine=True,
        stages=3,
        bands={thin: Decimal("0.8"), thick: 2},
        name="Banded kitchen",
        unit="mm",
    )


def bars() -> Problem:
    return Problem(
        (
            ContainerType((6000,), name="Tube 6 m", cost=41, trim=10),
            ContainerType((7500,), name="Tube 7.5 m", cost=Decimal("49.5"), trim=10),
            ContainerType((3150,), 3, name="Remnant", cost=8),
        ),
        (
            ObjectType((2850,), 16, name="Post"),
            ObjectType((2240,), 24, name="Beam"),
            ObjectType((1675,), 32, name="Brace"),
            ObjectType((1120,), 40, name="Cross member"),
            ObjectType((Decimal("742.5"),), 28, name="Strut"),
            ObjectType((380,), 36, name="Bracket"),
        ),
        objective="cost",
        gap=3,
        name="Steel bars",
        unit="mm",
    )


def schedule() -> Problem:
    return Problem(
        (ContainerType((120, 80, 60, None), name="Curing oven", comment="Axis 4 is time, in minutes"),),
        (
            _upright((110, 35, 20, 180), 4, name="Wing rib"),
            _upright((60, 40, 30, 120), 10, name="Seat shell"),
            _upright((45, 45, 40, 240), 4, name="Nose cone"),
            _upright((80, 25, 15, 90), 12, name="Fairing"),
            _upright((30, 20, 20, 60), 24, name="Bracket"),
        ),
        objective="strip",
        load_direction=(4, 3, 1, 2),
        name="An oven schedule in four dimensions",
    )


EXAMPLES: dict[str, Callable[[], Problem]] = {
    example.__name__.replace("_", "-"): example
    for example in (paper, van, pallet, container, lorry, trailer, kitchen, banded_kitchen, bars, schedule)
}
