"""Placements and totals as XLSX and CSV, with every number exact."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import localcontext
from functools import cache
from pathlib import Path

from packing import PackedContainer, Problem, Solution
from packing.cuts import CutPlan
from packing.formats.tables.cells import Value, write_csv, write_xlsx
from packing.model.numbers import EXACT
from packing.plans.cuts import cut_plan
from packing.plans.loads.shipment import Shipment
from packing.plans.materials import bands_used, is_turned, lot_price, lots, pieces_placed
from packing.plans.summary import overall_fill, summarise

from ..drawing.sawing import EDGE_NAMES, gives_of, strip_number
from ..drawing.words import container_name, mark, object_name
from .load_sheets import headed, load_sheets, unpacked, with_pallet_column
from .options import ReportOptions

Numbered = Sequence[tuple[int, PackedContainer]]
Rows = Iterator[list[Value]]
CENTRE_DIGITS = 4


def write_table(solution: Solution, path: Path, options: ReportOptions) -> None:
    rows = _totals if options.totals else _pieces
    write_csv(path, rows(Shipment.of(solution), options.chosen(solution)))


def write_workbook(solution: Solution, path: Path, options: ReportOptions) -> None:
    problem, chosen = solution.problem, options.chosen(solution)
    shipment = Shipment.of(solution)
    sheets = {
        "Placements": _pieces(shipment, chosen),
        "Totals": _totals(shipment, chosen),
        "Objects": _objects(solution, unpacked(shipment, chosen)),
        **load_sheets(shipment, chosen),
    }
    plan_of = cache(lambda packed: cut_plan(problem, packed))
    if plans := [(number, packed, plan) for number, packed in chosen if (plan := plan_of(packed))]:
        sheets |= {"Cuts": _cuts(problem, plans), "Offcuts": _offcuts(problem, plans)}
    if problem.dimension < 3:
        sheets["Stock"] = _stock(problem, chosen)
    if problem.bands:
        sheets["Bands"] = _bands(problem, chosen)
    write_xlsx(path, sheets)


def _axis_names(problem: Problem) -> list[str]:
    count = problem.dimension
    return list("XYZ"[:count]) if count <= 3 else [f"axis {axis}" for axis in range(1, count + 1)]


def _for_each_axis(title: str, problem: Problem) -> list[str]:
    return [headed(f"{title} {axis}", problem.unit) for axis in _axis_names(problem)]


def _part_titles(problem: Problem) -> list[str]:
    """Columns that only some jobs need."""
    titles = ["Code"] * any(kind.code for kind in problem.objects)
    if problem.bands or problem.oversize:
        sides = ("length", "width")[: problem.dimension]
        titles += [headed(f"{size} {side}", problem.unit) for size in ("Finished", "Cut") for side in sides]
    return titles + [f"Edge {name}" for name in EDGE_NAMES if problem.bands]


def _part_cells(problem: Problem) -> Rows:
    """Those columns' cells, for each object type."""
    has_codes = any(kind.code for kind in problem.objects)
    for index, kind in enumerate(problem.objects):
        sizes = (*kind.size, *problem.cut_size(index)) if problem.bands or problem.oversize else ()
        edges = (kind.edges or (None,) * len(EDGE_NAMES)) if problem.bands else ()
        yield [*[kind.code] * has_codes, *sizes, *edges]


def _pieces(shipment: Shipment, chosen: Numbered) -> Rows:
    return with_pallet_column(shipment, chosen, _placements(shipment.stated, unpacked(shipment, chosen)))


def _placements(problem: Problem, chosen: Numbered) -> Rows:
    yield [
        "Container", "Container type", "Order", "Mark", "Object",
        *_for_each_axis("Position", problem), *_for_each_axis("Size", problem),
        "Turned", headed("Weight", problem.weight_unit), "Stop", "Material", *_part_titles(problem),
    ]  # fmt: skip
    names = [(mark(problem, index), object_name(problem, index)) for index in range(len(problem.objects))]
    extras = list(_part_cells(problem))
    for number, packed in chosen:
        container = container_name(problem, packed.type)
        for order, placement in enumerate(packed.placements, 1):
            index, position, size = placement
            kind = problem.objects[index]
            turned = "yes" if is_turned(problem, placement) else "no"
            yield [
                number, container, order, *names[index], *position, *size,
                turned, kind.weight, kind.stop, kind.material, *extras[index],
            ]  # fmt: skip


def _totals(shipment: Shipment, chosen: Numbered) -> Rows:
    problem = shipment.problem
    yield [
        "Container", "Container type", "Pieces", "Fill (%)", headed("Weight", problem.weight_unit),
        "Cost", headed("Length used", problem.unit), *_for_each_axis("Size", problem),
        *_for_each_axis("Centre of gravity", problem), *_for_each_axis("Offset from middle", problem),
    ]  # fmt: skip
    summaries = [
        summarise(problem, packed)._replace(pieces=len(shipment.goods(packed))) for _, packed in chosen
    ]
    costs = [problem.containers[packed.type].cost for _, packed in chosen]
    for (number, packed), summary, cost in zip(chosen, summaries, costs, strict=True):
        yield [
            number, container_name(problem, packed.type), summary.pieces, round(100 * summary.fill, 2),
            summary.weight, cost, summary.length_used, *summary.size,
            *(round(at, CENTRE_DIGITS) for at in (*summary.centre, *summary.offset)),
        ]  # fmt: skip
    with localcontext(EXACT):
        weight = sum(summary.weight for summary in summaries)
        cost = sum(filter(None, costs)) if any(costs) else None
    pieces = sum(summary.pieces for summary in summaries)
    yield ["Total", None, pieces, round(100 * overall_fill(summaries), 2), weight, cost]


def _objects(solution: Solution, chosen: Numbered) -> Rows:
    problem = solution.problem
    yield [
        "Mark", "Object", *_for_each_axis("Size", problem), headed("Weight", problem.weight_unit),
        "Wanted", "Placed", "Left out", "Reason", "Comment", *_part_titles(problem),
    ]  # fmt: skip
    placed = Counter(placement.object for _, packed in chosen for placement in packed.placements)
    left_out: Counter[int] = Counter()
    reasons: dict[int, list[str]] = {}
    for row in solution.unplaced:
        left_out[row.object] += row.count
        reasons.setdefault(row.object, []).append(row.reason)
    for index, (kind, extras) in enumerate(zip(problem.objects, _part_cells(problem), strict=True)):
        yield [
            mark(problem, index), object_name(problem, index), *kind.size, kind.weight,
            kind.count, placed[index], left_out[index], "; ".join(reasons.get(index, ())), kind.comment,
            *extras,
        ]  # fmt: skip


def _cuts(problem: Problem, plans: Sequence[tuple[int, PackedContainer, CutPlan]]) -> Rows:
    lengths = (headed(title, problem.unit) for title in ("Position", "From", "To", "Measure"))
    yield ["Container", "Cut", "Stage", "Across axis", *lengths, "Frees", "Strip", "Gives"]
    axes = _axis_names(problem)
    for number, packed, plan in plans:
        for order, cut in enumerate(plan.cuts, 1):
            span = (cut.start, cut.end) if problem.dimension == 2 else (None, None)
            frees = ", ".join(mark(problem, packed.placements[index].object) for index in cut.frees)
            yield [
                number, order, cut.stage, axes[cut.axis], cut.position, *span, cut.measure, frees,
                strip_number(cut.strip), gives_of(problem, packed, plan, cut),
            ]  # fmt: skip


def _offcuts(problem: Problem, plans: Sequence[tuple[int, PackedContainer, CutPlan]]) -> Rows:
    yield ["Container", "Material", *_for_each_axis("Position", problem), *_for_each_axis("Size", problem)]
    for number, packed, plan in plans:
        for offcut in plan.offcuts:
            yield [number, problem.containers[packed.type].material, *offcut.position, *offcut.size]


def _stock(problem: Problem, chosen: Numbered) -> Rows:
    yield ["Container type", "Material", *_for_each_axis("Size", problem), "Owned", "To buy", "Each", "Cost"]
    for lot in lots(problem, chosen):
        kind, count = problem.containers[lot.type], len(lot.numbers)
        counts = [count, 0] if lot.owned else [0, count, kind.cost, lot_price(problem, lot)]
        yield [container_name(problem, lot.type), kind.material, *lot.size, *counts]


def _bands(problem: Problem, chosen: Numbered) -> Rows:
    yield ["Band", headed("Thickness", problem.unit), "Edges", headed("Length", problem.unit)]
    for name, edges, length in bands_used(problem, pieces_placed(packed for _, packed in chosen)):
        yield [name, problem.bands[name], edges, length]
