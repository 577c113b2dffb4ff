"""What File ▸ New offers: sensible rules for each kind of job, and only the columns that it needs."""

from dataclasses import dataclass, replace
from decimal import Decimal

from app.document.draft import Draft
from packing import ContainerType, Problem
from resources.presets import preset


@dataclass(frozen=True)
class Layout:
    """The columns on show besides number, sizes and those in use, and how a new object may turn."""

    containers: tuple[str, ...] = ("name", "comment")
    objects: tuple[str, ...] = ("name", "rotation", "color", "comment")
    rotation: str = ""


@dataclass(frozen=True)
class StartingPoint:
    key: str  # also the name of its icon
    title: str
    description: str
    problem: Problem
    layout: Layout

    def draft(self) -> Draft:
        return Draft.of(self.problem)


def _metric(*containers: ContainerType) -> Problem:
    return Problem(containers, (), unit="mm", weight_unit="kg")


def _carton(name: str, *size: int) -> ContainerType:
    return ContainerType(size, name=name, max_weight=30)


CARGO = StartingPoint(
    "cargo",
    "Cargo load",
    "Boxes into shipping containers, trucks or vans, with payload, door and delivery stops.",
    replace(_metric(preset("20ft")), support=Decimal("0.75")),
    Layout(
        ("name", "max_weight", "door"),
        ("name", "rotation", "weight", "max_load", "floor_only", "stop", "color"),
        "upright",
    ),
)
PALLET = StartingPoint(
    "pallet",
    "Pallet",
    "Cartons stacked on pallets, this side up, layer by layer.",
    replace(_metric(preset("eur-pallet")), support=Decimal("0.8"), load_direction=(3, 1, 2)),
    Layout(("name", "max_weight"), ("name", "rotation", "weight", "max_load", "color"), "upright"),
)
CARTONS = StartingPoint(
    "carton",
    "Cartons for an order",
    "The cheapest choice of shipping cartons that holds the articles of one order.",
    replace(
        _metric(
            _carton("Small", 250, 175, 100), _carton("Medium", 400, 300, 200), _carton("Large", 600, 400, 400)
        ),
        objective="cost",
        load_direction=(3, 1, 2),
    ),
    Layout(("name", "max_weight", "cost"), ("name", "rotation", "weight", "color"), "any"),
)
SHEETS = StartingPoint(
    "sheet",
    "Sheet cutting",
    "Parts from boards or sheets on a panel saw, with kerf, trimmed edges and grain.",
    replace(_metric(replace(preset("sheet-2800x2070"), trim=10)), gap=4, guillotine=True),
    Layout(("name", "trim", "material"), ("name", "rotation", "material", "color"), "none"),
)
BARS = StartingPoint(
    "bar",
    "Bar cutting",
    "Lengths from bars, tubes or timber, with the saw's kerf.",
    replace(_metric(preset("bar-6m")), gap=3),
    Layout(("name", "trim", "material"), ("name", "material", "color")),
)
RESEARCH = StartingPoint(
    "research",
    "Research problem",
    "Plain orthogonal packing in any dimension, with no units and no loading rules.",
    Problem([ContainerType((100, 100, 100))], ()),
    Layout(("comment",), ("rotation", "color", "comment")),
)

STARTING_POINTS = (CARGO, PALLET, CARTONS, SHEETS, BARS, RESEARCH)
FOR_DIMENSION = {1: BARS, 2: SHEETS, 3: CARGO}
