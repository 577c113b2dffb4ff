"""The flags that set a problem's rules. Each is a field of the model, written as in a table's cell."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import click

from packing import ContainerType, Problem
from packing.formats.stock import respellings
from packing.model.declaring import Field, fields_of
from packing.model.problem import Objective

from ..inputs import pallet_types, read_flag


class Flag(NamedTuple):
    name: str
    metavar: str
    help: str
    key: str = ""  # of the field, if that is not the flag's name
    repeats: bool = False

    @property
    def field(self) -> Field:
        key = self.key or self.name.replace("-", "_")
        return fields_of(Problem).get(key) or fields_of(ContainerType)[key]


FLAGS = (
    Flag("gap", "LENGTH", "Saw kerf, or clearance between objects."),
    Flag("max-pieces", "N", "The most pieces in one container."),
    Flag("obstacle", "TEXT", 'In every container, as "position 0x0, size 90x40".', "obstacles", repeats=True),
    Flag("apart", "A+B", "Two categories that never share a container.", repeats=True),
    Flag("support", "SHARE", "Share of each base that must rest."),
    Flag("support-tolerance", "LENGTH", "Tops this far below a base still support it."),
    Flag("heavy-below", "SHARE", "A piece rests only on pieces of this share of its weight."),
    Flag("max-load-factor", "N", "A piece bears at most N times its weight."),
    Flag("balance", "SHARE", "How far the centre of gravity may lie from the middle."),
    Flag("axle", "TEXT", 'Front first, as "position -900, empty 1400, max 1850".', "axles", repeats=True),
    Flag("kingpin", "LENGTH", "A semi-trailer's coupling, from the front wall."),
    Flag("trim", "LENGTH", "Margin at every edge, or at each, as 5+10x0+10."),
    Flag("oversize", "LENGTH", "Added to every side of every part."),
    Flag("min-offcut", "SIZE", "The least remnant worth keeping."),
    Flag("stages", "N", "The most stages of edge-to-edge cuts."),
    Flag("first-cut", "1|2", "1 rips first, 2 crosscuts first."),
    Flag("band", "NAME=LENGTH", "The thickness of an edge band.", "bands", repeats=True),
)


def _option(flag: Flag) -> Callable[[Any], Any]:
    where = ", ".join(f"{dimension}D" for dimension in flag.field.dimensions)
    text = f"{where}: {flag.help[0].lower()}{flag.help[1:]}" if where else flag.help
    return click.option(
        f"--{flag.name}", flag.field.name, metavar=flag.metavar, multiple=flag.repeats, help=text
    )


RULE_OPTIONS = (
    click.option(
        "--rotation", type=click.Choice(["none", "upright", "any"]), help="How all objects may turn."
    ),
    *map(_option, FLAGS),
    click.option("--guillotine/--no-guillotine", default=None, help="2D: edge-to-edge cuts only."),
    click.option(
        "--pallet",
        "pallets",
        multiple=True,
        metavar="PRESET|SIZE|TEXT",
        help="3D: build pallets of this type first, such as eur-pallet.",
    ),
)


def with_rules(
    problem: Problem,
    *,
    objective: Objective | None = None,
    rotation: str | None = None,
    guillotine: bool | None = None,
    pallets: Sequence[str] = (),
    **texts: str | Sequence[str] | None,
) -> Problem:
    """`problem` with the rules that were given. They change at once, since each may depend on another."""
    units = (problem.unit, problem.weight_unit)
    changes = {
        flag.field.name: read_flag(flag.name, flag.field, text, *units)
        for flag in FLAGS
        if (text := texts.get(flag.field.name)) is not None and text != ()
    }
    of_containers = {key: changes.pop(key) for key in fields_of(ContainerType) if key in changes}
    of_objects: dict[str, Any] = {"rotation": rotation} if rotation else {}
    if "bands" in changes:
        changes["bands"] = {**problem.bands, **changes["bands"]}
    if "apart" in changes:
        meant = respellings(chain(*changes["apart"]), (item.category for item in problem.objects))
        changes["apart"] = [[meant.get(label, label) for label in pair] for pair in changes["apart"]]
    if guillotine is False:
        changes = {"stages": None, "first_cut": None, **changes}
    if guillotine is not None or changes.keys() & {"stages", "first_cut"}:
        changes["guillotine"] = guillotine is not False
    if pallets:
        changes["pallets"] = pallet_types(pallets, *units)
        if all(item.pallet is None for item in problem.objects):
            of_objects["pallet"] = 0
    containers = [replace(row, **of_containers) for row in problem.containers]
    if objective == "strip" and problem.objective != "strip":
        containers = [replace(row, size=(None, *row.size[1:]), count="auto") for row in containers]
    if objective:
        changes["objective"] = objective
    if of_objects:
        changes["objects"] = [replace(row, **of_objects) for row in problem.objects]
    return replace(problem, containers=containers, **changes) if changes or of_containers else problem
