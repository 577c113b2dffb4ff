"""Loads laid out by hand, in mm and kg."""

from itertools import product

from instance_library.presets import preset
from packing import ContainerType, ObjectType, PackedContainer, PalletType, Placement, Problem
from packing.plans.assemble import assemble


def load(*pieces, container=None, **rules):
    """One container. Each piece is (position, size), with perhaps the fields of its own row."""
    objects = [ObjectType(size, **(fields[0] if fields else {})) for _, size, *fields in pieces]
    kind = ContainerType(**{"size": (6000, 2400, 2400), **(container or {})})
    problem = Problem([kind], objects, **{"unit": "mm", "weight_unit": "kg", **rules})
    placements = (Placement(row, piece[0], objects[row].size) for row, piece in enumerate(pieces))
    return assemble(problem, [PackedContainer(0, tuple(placements))], 1, 0.0)


def van_round():
    """Three stops in a van with wheel arches. A safe stands on the pillows."""
    objects = [
        ObjectType((600, 400, 400), 16, name="Books", code="BK-1", rotation="upright", weight=20, stop=3),
        ObjectType((600, 600, 500), 4, name="Pillows", rotation="any", weight=4, stop=2),
        ObjectType((400, 400, 400), name="Safe", rotation="upright", weight=60, stop=2),
        ObjectType((800, 600, 900), 2, name="Oven", code="OV-60", rotation="upright", weight=70, stop=1),
    ]
    problem = Problem([preset("van")], objects, support=0.75, name="Round", unit="mm", weight_unit="kg")
    places = [(0, at) for at in product((0, 600), (0, 400, 800, 1200), (0, 400))]
    places += [(1, at) for at in product((1200,), (215, 815), (0, 500))]
    places += [(2, (1200, 215, 1000)), (3, (2300, 215, 0)), (3, (2300, 815, 0))]
    placements = tuple(Placement(row, at, objects[row].size) for row, at in places)
    return assemble(problem, [PackedContainer(0, placements)], 1, 0.0)


def palletised(vehicle="semi-trailer", rows=3):
    """Rows of a pallet of tins, and a turned one with a drum on its crisps; then a loose crate."""
    upright = {"rotation": "upright", "pallet": 0}
    objects = [
        ObjectType((400, 400, 300), 18 * rows, name="Tins", code="T-400", weight=20, stop=2, **upright),
        ObjectType((600, 400, 300), 4 * rows, name="Crisps", weight=2, stop=1, **upright),
        ObjectType((500, 400, 500), rows, name="Drum", weight=30, stop=1, **upright),
        ObjectType((1000, 1000, 800), name="Crate", weight=150, stop=1),
    ]
    euro = PalletType((1200, 800, 1600), deck=144, tare=25, name="EUR pallet")
    problem = Problem(
        [preset(vehicle)], objects, pallets=[euro], support=0.75, name="Depot", unit="mm", weight_unit="kg"
    )
    tins = [(0, (x, y, z)) for z, x, y in product((0, 300, 600), (0, 400, 800), (0, 400))]
    mixed = [*((1, (x, y, 0)) for x, y in product((0, 600), (0, 400))), (2, (0, 0, 300))]
    built = [
        PackedContainer(0, tuple(Placement(row, at, objects[row].size) for row, at in cartons))
        for cartons in (tins, mixed)
    ]
    placements = []
    for row in range(rows):
        placements.append(Placement(4 + 2 * row, (1200 * row, 0, 0), (1200, 800, 1044)))
        placements.append(Placement(5 + 2 * row, (1200 * row, 800, 0), (800, 1200, 944)))
    placements.append(Placement(3, (1200 * rows, 0, 0), objects[3].size))
    return assemble(problem, [PackedContainer(0, tuple(placements))], 1, 0.0, tuple(built * rows))
