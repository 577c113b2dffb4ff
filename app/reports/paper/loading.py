"""Loading instructions: a summary, then each different container with its overview and steps.

Past three dimensions there is nothing to draw, and a list of positions stands for the pictures.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import localcontext

from packing import Solution
from packing.model.numbers import EXACT
from packing.plans.loads.findings import Finding, findings
from packing.plans.summary import Group, Summary, counted, full_value, headline, overall_fill, percent

from ...drawing.words import container_name, length_text, size_text
from . import parts
from .flow import Flowable
from .flowables import (
    STYLE,
    Column,
    Figure,
    heading,
    key_figures,
    number_column,
    paragraph,
    table,
)
from .load_checks import axle_flowables, finding_flowables, gap_flowables
from .load_pallets import build_sheets, pallet_labels, pallet_list
from .load_pictures import DrawnLoad, overview
from .load_steps import step_flowables
from .load_stops import stop_flowables
from .parts import Report
from .wording import about, amount, balance, distance, joined, ranges, titled


def loading_flowables(report: Report, kind: str) -> Iterator[Flowable]:
    yield from parts.title(report, kind, _result(report.solution))
    found = [findings(report.shipment, group.packed) for group, _ in report.groups]
    warnings = [sum(each.is_warning for each in of_group) for of_group in found]
    if total := sum(
        count * len(group.numbers) for count, (group, _) in zip(warnings, report.groups, strict=True)
    ):
        advice = f"{counted(total, 'warning')}: read {'it' if total == 1 else 'them'} before loading."
        yield from paragraph(advice, report.width, STYLE.accent, 10.5)
    alone = len(report.summaries) == 1  # then the container's own figures are the summary
    if report.groups and not alone:
        yield key_figures(_totals(report))
    yield from parts.left_out(report)
    if report.groups and not alone:
        yield from _container_list(report, warnings)
        yield from parts.piece_list(report, "Goods", report.placed, with_places=True)
    for (group, summary), of_group in zip(report.groups, found, strict=True):
        yield parts.group_heading(report, group, 15, "Load")._replace(new_page=not alone)
        yield from _container(report, group, summary, of_group)
    yield from build_sheets(report)
    yield from pallet_labels(report)


def _result(solution: Solution) -> str:
    """Without costs and values: these pages go to the crew, and travel with the goods."""
    problem, left_out = solution.problem, sum(row.count for row in solution.unplaced)
    if problem.objective != "cost" and (problem.objective != "knapsack" or full_value(solution)):
        return headline(solution)
    used = counted(len(solution.containers), "container")
    return f"{used}; {counted(left_out, 'piece')} left out" if left_out else used


def _totals(report: Report) -> list[Figure]:
    problem, summaries = report.problem, report.summaries
    different = len(report.groups)
    figures = [
        Figure(
            "Containers", f"{len(summaries):,}", f"{different:,} different" if different > 1 else "all alike"
        ),
        parts.pieces_figure(report, "Pieces"),
        Figure("Fill", percent(overall_fill(summaries)), "by volume"),
    ]
    if pallets := sum(report.shipment.pallets_in(group.packed) for group, _ in report.groups):
        figures.insert(1, Figure("Pallets", f"{pallets:,}", "each has a build sheet"))
    with localcontext(EXACT):
        if weight := sum(summary.weight for summary in summaries):
            figures.append(
                Figure(
                    "Weight",
                    amount(weight, problem.weight_unit),
                    "with pallets" if pallets else "of the goods",
                )
            )
    return figures


def _container_list(report: Report, warnings: Sequence[int]) -> Iterator[Flowable]:
    problem = report.problem
    columns = [
        Column("No."), Column("Type", stretches=True), number_column("Count"), number_column("Pieces"),
        number_column("Fill"), number_column(titled("Weight", problem.weight_unit)),
        number_column(titled("Length used", problem.unit)), Column(_centre_title(report.summaries[0])),
        number_column("Warnings"),
    ]  # fmt: skip
    rows = [
        (
            ranges(group.numbers), container_name(problem, group.packed.type), f"{len(group.numbers):,}",
            f"{len(report.shipment.goods(group.packed)):,}", percent(summary.fill),
            amount(summary.weight) if summary.weight else "",
            length_text(summary.length_used, problem.unit),
            balance(problem, group.packed, summary) if problem.dimension == 3 else _centre(summary),
            str(count or ""),
        )
        for (group, summary), count in zip(report.groups, warnings, strict=True)
    ]  # fmt: skip
    yield heading("Containers")
    yield from table(columns, rows, report.width)


def _centre_title(summary: Summary) -> str:
    return "Centre of gravity" if summary.weight else "Centre of volume"


def _centre(summary: Summary) -> str:
    return ", ".join(about(at, side) for at, side in zip(summary.centre, summary.size, strict=True))


def _container(
    report: Report, group: Group, summary: Summary, found: Sequence[Finding]
) -> Iterator[Flowable]:
    problem, packed, shipment = report.problem, group.packed, report.shipment
    goods, pallets = Counter(shipment.goods(packed)), shipment.pallets_in(packed)
    container = problem.containers[packed.type]
    door = container.door and f"door {size_text(container.door, problem.unit)}"
    inside = f"Inside {size_text(summary.size, problem.unit)}"
    yield from paragraph(joined(inside, door, container.material, container.comment), report.width)
    yield key_figures(
        [
            *([Figure("Pallets", f"{pallets:,}", "each has a build sheet")] if pallets else []),
            Figure("Pieces", f"{goods.total():,}", counted(len(goods), "kind")),
            Figure("Fill", percent(summary.fill), "by volume"),
            *parts.weight_figure(problem, packed, summary),
            Figure("Length used", distance(problem, summary.length_used), _of_length(report, group)),
        ]
    )
    if problem.dimension != 3:
        yield from paragraph(f"{_centre_title(summary)}: {_centre(summary)} {problem.unit}", report.width)
        yield from parts.position_list(report, packed)
        return
    load = DrawnLoad(shipment, packed, summary, found)
    yield from finding_flowables(report, load, warnings=True)
    yield from overview(load, report.width, report.height)
    height = f"{about(summary.centre[2], summary.size[2])} {problem.unit}".rstrip()
    yield from paragraph(
        f"{_centre_title(summary)} (the target mark): {balance(problem, packed, summary)}; "
        f"{height} above the floor. Offsets are from the middle, as seen from the {load.near_end}.",
        report.width,
    )
    yield from finding_flowables(report, load, warnings=False)
    yield from axle_flowables(report, load)
    yield from gap_flowables(report, load)
    yield from parts.piece_list(report, "Pick list", goods)
    yield from pallet_list(report, packed)
    yield from step_flowables(report, load)
    if load.cargo.is_walked_into or not load.cargo.has_scale:
        yield from stop_flowables(report, load, report.group_title(group))


def _of_length(report: Report, group: Group) -> str:
    size = report.problem.containers[group.packed.type].size
    return "" if size[0] is None or None in size else f"of {distance(report.problem, size[0])}"
