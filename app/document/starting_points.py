"""What File ▸ New offers: sensible rules for each kind of job, and only the columns that it needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from instance_library.presets import preset
from packing import ContainerType, InputError, Problem
from packing.model.units import convert_problem

from .dialect import Units
from .draft import Draft
from .listings import STANDARD_PALLETS
from .row import Row
from .units import relabelled

# Nothing over twice a piece's weight stands on it, and no stack of like pieces is over 16 high.
SAFE_STACKING: dict[str, Any] = {
    "support": Decimal("0.75"),
    "heavy_below": Decimal("0.5"),
    "max_load_factor": 15,
}
_ON_PALLETS: dict[str, Any] = SAFE_STACKING | {"support": Decimal("0.8")}
INCH_KERF, INCH_TRIM = Decimal("0.125"), Decimal("0.25")


@dataclass(frozen=True)
class Layout:
    """What is on show besides number, sizes and whatever is in use."""

    containers: tuple[str, ...] = ("name", "comment")
    objects: tuple[str, ...] = ("name", "rotation", "color", "comment")
    settings: tuple[str, ...] = ()
    first_object: Mapping[str, Any] = field(default_factory=dict)  # the cells that it starts with


PLAIN = Layout(settings=("load_direction", "gap", "support", "guillotine"))


def layout_for(draft: Draft) -> Layout:
    """For a document that was opened. One with a unit is somebody's job, and not a benchmark."""
    if not draft.units.length or draft.dimension > 3:
        return PLAIN
    turning = ("rotation",) if draft.dimension > 1 else ()
    settings = ("support",) if draft.dimension == 3 else ("gap", "guillotine", "stages")
    return Layout(("name",), ("name", *turning, "color"), settings)


@dataclass(frozen=True)
class StartingPoint:
    key: str  # also the name of its icon
    title: str
    description: str
    problem: Problem
    layout: Layout
    in_inches: Problem | None = None  # where a workshop has other round numbers and other stock

    def draft(self, units: Units | None = None) -> Draft:
        if units is None:
            return Draft.of(self.problem)
        problem = self.in_inches if self.in_inches and units.length in ("in", "ft") else self.problem
        return Draft.of(convert_problem(problem, *units))


def restarted(draft: Draft, units: Units) -> Draft | None:
    """A draft whose stock and rules are still a starting point's, with that point's own for other units.

    The numbers of its objects stay as they are.
    """
    if draft.locked or any(draft.showing) or not all((*units, *draft.units)):
        return None
    for start in STARTING_POINTS:
        try:
            old, new = start.draft(draft.units), start.draft(units)
        except InputError:  # a unit that is not known
            return None
        swaps = list(zip(old.containers, new.containers, strict=True))
        containers = [_swapped(row, swaps) for row in draft.containers]
        if start.problem.unit and old.settings.same_rules(draft.settings) and all(containers):
            name = draft.settings.cells.get("name")
            changed = replace(
                draft, containers=tuple(filter(None, containers)), settings=new.settings.holding("name", name)
            )
            return relabelled(changed, units)
    return None


def _swapped(row: Row, swaps: list[tuple[Row, Row]]) -> Row | None:
    material = row.cells.get("material")
    return next(
        (new.holding("material", material) for old, new in swaps if old == row.without(["material"])), None
    )


def _inches(container: ContainerType, **rules: Any) -> Problem:
    return Problem([container], (), unit="in", weight_unit="kg", gap=INCH_KERF, **rules)


def _metric(*containers: ContainerType) -> Problem:
    return Problem(containers, (), unit="mm", weight_unit="kg")


def _carton(name: str, *size: int) -> ContainerType:
    return ContainerType(size, name=name, max_weight=30)


CARGO = StartingPoint(
    "cargo",
    "Cargo load",
    "Boxes into shipping containers, trucks or vans, with payload, door and delivery stops.",
    replace(_metric(preset("20ft")), **SAFE_STACKING),
    Layout(
        ("name", "max_weight", "door"),
        ("name", "rotation", "weight", "max_load", "floor_only", "stop", "color"),
        ("support",),
        {"rotation": "upright"},
    ),
)
PALLET = StartingPoint(
    "pallet",
    "Pallet",
    "Cartons stacked on pallets, this side up, layer by layer.",
    replace(_metric(preset("eur-pallet")), **_ON_PALLETS, load_direction=(3, 1, 2)),
    Layout(
        ("name", "max_weight"),
        ("name", "rotation", "weight", "max_load", "color"),
        ("support",),
        {"rotation": "upright"},
    ),
)
PALLETS_IN_A_TRUCK = StartingPoint(
    "truck",
    "Pallets into a truck",
    "Cartons stacked on pallets, and those pallets loaded into trucks, in one go.",
    replace(
        _metric(preset("trailer")),
        **_ON_PALLETS,
        pallets=STANDARD_PALLETS[:1],
    ),
    Layout(
        ("name", "max_weight"),
        ("name", "rotation", "weight", "pallet", "stop", "color"),
        ("support", "pallets"),
        {"rotation": "upright", "pallet": 0},
    ),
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
    Layout(
        ("name", "max_weight", "cost"), ("name", "rotation", "weight", "color"), ("gap",), {"rotation": "any"}
    ),
)
SHEETS = StartingPoint(
    "sheet",
    "Sheet cutting",
    "Parts from boards or sheets on a panel saw, with kerf, trimmed edges and grain.",
    replace(_metric(replace(preset("sheet-2800x2070"), trim=10)), gap=4, guillotine=True, stages=3),
    Layout(
        ("name", "trim", "material"),
        ("name", "rotation", "material", "color"),
        ("gap", "guillotine", "stages"),
        {"rotation": "none"},
    ),
    _inches(replace(preset("sheet-8x4ft", "in"), trim=INCH_TRIM), guillotine=True, stages=3),
)
BARS = StartingPoint(
    "bar",
    "Bar cutting",
    "Lengths from bars, tubes or timber, with the saw's kerf.",
    replace(_metric(preset("bar-6m")), gap=3),
    Layout(("name", "trim", "material"), ("name", "material", "color"), ("gap",)),
    _inches(preset("bar-8ft", "in")),
)
RESEARCH = StartingPoint(
    "research",
    "Research problem",
    "Plain orthogonal packing in any dimension, with no units and no loading rules.",
    Problem([ContainerType((100, 100, 100))], ()),
    replace(PLAIN, containers=("comment",), objects=("rotation", "color", "comment")),
)

STARTING_POINTS = (CARGO, PALLET, PALLETS_IN_A_TRUCK, CARTONS, SHEETS, BARS, RESEARCH)
FOR_DIMENSION = {1: BARS, 2: SHEETS, 3: CARGO}
