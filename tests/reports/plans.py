"""Plans laid out by rule, so that report tests need no search."""

from dataclasses import replace
from decimal import Decimal
from itertools import product

import pypdfium2

import packing
from packing import ContainerType, ObjectType, PackedContainer, Placement, Problem
from packing.model.solution import Unplaced
from packing.plans.assemble import assemble

MARKUP = '=1+1 <b>&amp;"x"</b> %%d'


def plan(problem, *containers, left_out=()):
    packed = tuple(PackedContainer(0, tuple(Placement(*piece) for piece in pieces)) for pieces in containers)
    solution = assemble(problem, packed, 0, 0.0)
    solution = replace(solution, unplaced=tuple(Unplaced(*row) for row in left_out))
    assert packing.check(solution) == []
    return solution


def van(name="Crate"):
    """Two vans alike and a third with one box; a piano stays behind."""
    problem = Problem(
        [ContainerType((300, 100, 100), name="Van", max_weight=900, door=(100, 100))],
        [
            ObjectType((60, 50, 40), 17, name=name, rotation="upright", weight=10, color="#FF0000"),
            ObjectType((100, 20, Decimal("32.5")), 2, name="Полка", rotation="any", max_load=0),
            ObjectType((400, 200, 200), 1, name="Piano"),
        ],
        name="Week 12",
        unit="cm",
        weight_unit="kg",
    )
    load = [(0, (x, y, z), (60, 50, 40)) for x, z, y in product((0, 60), (0, 40), (0, 50))]
    load.append((1, (120, 0, 0), (20, Decimal("32.5"), 100)))
    return plan(problem, load, load, [(0, (0, 0, 0), (50, 60, 40))], left_out=[(2, 1, "too large")])


def sheets(name="Door"):
    problem = Problem(
        [ContainerType((2800, 2070), name="Oak", trim=10, cost=148)],
        [
            ObjectType((700, 600), 3, name=name),
            ObjectType((Decimal("500.5"), 300), name="Shelf", rotation="any"),
        ],
        gap=4,
        guillotine=True,
        name="Kitchen",
        unit="mm",
    )
    first = [(0, (10, 10), (700, 600)), (0, (714, 10), (700, 600)), (1, (1418, 10), (300, Decimal("500.5")))]
    return plan(problem, first, first[:1])


def bars():
    problem = Problem(
        [ContainerType((600,), name="Tube")],
        [ObjectType((250,), 4, name="Leg")],
        gap=Decimal("0.3"),
        unit="cm",
    )
    bar = [(0, (0,), (250,)), (0, (Decimal("250.3"),), (250,))]
    return plan(problem, bar, bar)


def cubes(dimension, placed=True, strip=False):
    size = (None if strip else 3, *(2,) * (dimension - 1))
    problem = Problem(
        [ContainerType(size)], [ObjectType((1,) * dimension, 2)], objective="strip" if strip else "bins"
    )
    pieces = [(0, (x, *(0,) * (dimension - 1)), (1,) * dimension) for x in (0, 1)]
    return plan(problem, pieces) if placed else plan(problem, left_out=[(0, 2, "containers ran out")])


def unlike_walls(walls):
    """Walls of 25 cartons, each of other goods than the last."""
    objects = [ObjectType((500, 460, 520), 25 * walls // 2, name=name) for name in ("Tea", "Rice")]
    problem = Problem([ContainerType((500 * walls, 2350, 2693))], objects, unit="mm")
    places = product(range(walls), range(5), range(5))
    return plan(problem, [(x % 2, (500 * x, 460 * y, 520 * z), (500, 460, 520)) for x, z, y in places])


def page_texts(path):
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]
