"""The tables that only a 3D load has: its pallets, warnings, axle loads and gaps."""

from collections.abc import Iterator, Sequence
from functools import cache

from packing import PackedContainer, Placement
from packing.formats.tables.cells import Value
from packing.plans.loads.axles import axle_names, legs
from packing.plans.loads.cargo import Cargo
from packing.plans.loads.findings import findings
from packing.plans.loads.gaps import gaps
from packing.plans.loads.shipment import WHOLE, Shipment, Spot

from ..drawing.loads import gap_place, gap_way
from ..drawing.words import object_name

Numbered = Sequence[tuple[int, PackedContainer]]
Rows = Iterator[list[Value]]
DIGITS = 4


def unpacked(shipment: Shipment, chosen: Numbered) -> Numbered:
    """With each carton at its true place, and no pallets."""
    if not shipment.pallets:
        return chosen
    return [
        (number, PackedContainer(packed.type, tuple(box for _, box in _goods(shipment, packed))))
        for number, packed in chosen
    ]


def _goods(shipment: Shipment, packed: PackedContainer) -> list[tuple[Spot, Placement]]:
    return [(spot, box) for spot, box in shipment.parts(packed) if box.object < shipment.first_pallet]


def with_pallet_column(shipment: Shipment, chosen: Numbered, rows: Rows) -> Rows:
    """`rows` has a header, then one row for each piece of the `unpacked` containers."""
    if not shipment.pallets:
        yield from rows
        return
    yield [*next(rows), "Pallet"]
    for _, packed in chosen:
        for (piece, carton), _ in _goods(shipment, packed):
            number = packed.placements[piece].object - shipment.first_pallet + 1
            yield [*next(rows), None if carton == WHOLE else number]


def load_sheets(shipment: Shipment, chosen: Numbered) -> dict[str, Rows]:
    """Those that have a row."""
    if shipment.problem.dimension != 3:
        return {}
    makers = {"Pallets": _pallets, "Warnings": _warnings, "Axle loads": _axle_loads, "Gaps": _gaps}
    tables = {title: list(make(shipment, chosen)) for title, make in makers.items()}
    return {title: iter(rows) for title, rows in tables.items() if len(rows) > 1}


def headed(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _pallets(shipment: Shipment, chosen: Numbered) -> Rows:
    problem = shipment.problem
    lengths = [headed(f"{what} {axis}", problem.unit) for what in ("Position", "Size") for axis in "XYZ"]
    gross = headed("Gross weight", problem.weight_unit)
    yield ["Pallet", "Pallet type", "Container", "Loaded as", *lengths, "Pieces", gross, "Stop"]
    for number, packed in chosen if shipment.pallets else ():
        for order, (row, position, size) in enumerate(packed.placements, 1):
            if (pallet := shipment.pallet(row)) is not None:
                name, built = shipment.pallet_type(pallet).name, problem.objects[row]
                yield [
                    row - shipment.first_pallet + 1, name, number, order, *position, *size,
                    pallet.pieces, built.weight, built.stop,
                ]  # fmt: skip


def _warnings(shipment: Shipment, chosen: Numbered) -> Rows:
    """A row for each piece. Its *Order* is as in the table of placements."""
    yield ["Container", "Level", "What", "Order", "Object"]
    judged = cache(lambda packed: findings(shipment, packed))
    for number, packed in chosen:
        goods = _goods(shipment, packed) if judged(packed) else []
        order_of = {spot: (order, box.object) for order, (spot, box) in enumerate(goods, 1)}
        for each in judged(packed):
            for spot in each.spots:
                order, row = order_of.get(spot, (None, packed.placements[spot.piece].object))
                level = "warning" if each.is_warning else "note"
                yield [number, level, each.title, order, object_name(shipment.problem, row)]


def _axle_loads(shipment: Shipment, chosen: Numbered) -> Rows:
    problem = shipment.problem
    weights = (headed(title, problem.weight_unit) for title in ("Load", "Limit", "Cargo"))
    yield ["Container", "After stop", "Axle", *weights, headed("Centre of gravity X", problem.unit)]
    for number, packed in chosen:
        kind = problem.containers[packed.type]
        for stop, weight, centre, loads in legs(problem, packed) if kind.axles else ():
            for name, axle, load in zip(axle_names(kind), kind.axles, loads, strict=True):
                figures = round(load, DIGITS), axle.max, round(weight, DIGITS), round(centre, DIGITS)
                yield [number, stop or None, name, *figures]


def _gaps(shipment: Shipment, chosen: Numbered) -> Rows:
    problem = shipment.problem
    yield ["Container", "Where", "Runs", headed("Least", problem.unit), headed("Most", problem.unit)]
    voids = cache(lambda packed: gaps(Cargo(problem, packed)))
    for number, packed in chosen:
        for gap in voids(packed):
            yield [
                number,
                gap_place(problem, gap),
                gap_way(gap),
                round(gap.least, DIGITS),
                round(gap.most, DIGITS),
            ]
