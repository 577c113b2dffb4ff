"""A plan in a few lines of text."""

from collections.abc import Iterator, Sequence

from packing import Solution
from packing.model.numbers import as_text
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import Group, headline, identical_groups, percent, summarise

from ..drawing.words import container_name, object_name, size_text
from .loads import axles_text, findings_text, numbers_text
from .output import table_text
from .sawing import sawing_text

_MOST_ROWS = 20  # of each list; the saved plan and the reports hold them all


def summary_text(solution: Solution) -> str:
    parts = [f"{headline(solution)} ({solution.seconds:.2f} s)"]
    if solution.containers:
        shipment, groups = Shipment.of(solution), identical_groups(solution)
        parts.append("\n".join(_containers(shipment, groups)))
        if solution.problem.dimension == 3:
            parts += filter(
                None, [axles_text(shipment, groups[:_MOST_ROWS]), findings_text(shipment, groups)]
            )
        elif solution.problem.dimension < 3:
            parts += filter(None, [sawing_text(solution, groups)])
    if solution.unplaced:
        parts.append("\n".join(_left_out(solution)))
    return "\n\n".join(parts)


def _containers(shipment: Shipment, groups: Sequence[Group]) -> Iterator[str]:
    rows = [_figures(shipment, group) for group in groups[:_MOST_ROWS]]
    yield table_text(list(rows[0]), [list(row.values()) for row in rows], left=(0, 1))
    if rest := sum(len(group.numbers) for group in groups[_MOST_ROWS:]):
        yield f"and {rest:,} more"


def _figures(shipment: Shipment, group: Group) -> dict[str, str]:
    problem = shipment.problem
    figures = summarise(problem, group.packed)
    named = problem.containers[group.packed.type].name
    row = {
        "No.": numbers_text(group.numbers),
        "Container": container_name(problem, group.packed.type) if named else size_text(figures.size),
        **({"Pallets": f"{shipment.pallets_in(group.packed):,}"} if shipment.pallets else {}),
        "Pieces": f"{len(shipment.goods(group.packed)):,}",
        "Fill": percent(figures.fill),
        "Length used": f"{as_text(figures.length_used)} {problem.unit}".rstrip(),
    }
    if any(kind.weight for kind in problem.objects):
        row["Weight"] = f"{as_text(figures.weight)} {problem.weight_unit}".rstrip()
        if problem.dimension == 3:
            sides = zip(figures.offset[:2], figures.size, strict=False)
            row["Off centre (L, W)"] = ", ".join(f"{offset / float(side):+.0%}" for offset, side in sides)
    return row


def _left_out(solution: Solution) -> Iterator[str]:
    problem = solution.problem
    yield "Left out:"
    for row in solution.unplaced[:_MOST_ROWS]:
        size = size_text(problem.objects[row.object].size, problem.unit)
        yield f"  {row.count:,} × {object_name(problem, row.object)} ({size}): {row.reason}"
    if rest := sum(row.count for row in solution.unplaced[_MOST_ROWS:]):
        yield f"  and {rest:,} more"
