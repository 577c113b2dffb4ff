"""The cutting plan: what the job takes and leaves, then each different sheet or bar with its cuts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from packing.cuts import CutPlan
from packing.model.numbers import Number
from packing.plans.advice import objective_advice
from packing.plans.cuts import cut_plan, min_offcut
from packing.plans.materials import Lot, bands_used, lot_price, lots, total_price
from packing.plans.summary import counted, overall_fill, percent, price_text

from ...drawing.sawing import edges_text, running_length
from ...drawing.words import (
    container_name,
    has_grain,
    length_text,
    object_name,
    one_line,
    sides_text,
    size_text,
)
from . import parts
from .bars import bar_flowables
from .flow import Flowable
from .flowables import (
    STYLE,
    Cell,
    Column,
    Figure,
    heading,
    key_figures,
    number_column,
    paragraph,
    table,
    table_in_halves,
)
from .parts import Report
from .sheets import sheet_flowables
from .wording import amount, distance, joined, ranges, titled

Plans = Sequence[CutPlan | None]  # one for each of the report's groups


def cutting_flowables(report: Report, kind: str) -> Iterator[Flowable]:
    problem = report.problem
    plans = [cut_plan(problem, group.packed) for group, _ in report.groups]
    yield from parts.title(report, kind)
    if advice := objective_advice(problem):
        yield from paragraph(advice.reason, report.width, STYLE.accent)
    if report.groups:
        yield key_figures(_totals(report, plans))
    yield from parts.left_out(report)
    # From the whole plan, since the sheets before a chosen one may have used up what is owned.
    shown = {number for group, _ in report.groups for number in group.numbers}
    stock = [
        lot._replace(numbers=numbers)
        for lot in lots(problem, enumerate(report.solution.containers, 1))
        if (numbers := tuple(number for number in lot.numbers if number in shown))
    ]
    yield from _stock_list(report, "Stock to buy", [lot for lot in stock if not lot.owned])
    yield from _stock_list(report, "From your own stock", [lot for lot in stock if lot.owned])
    yield from _band_list(report)
    yield from _offcut_list(report, plans)
    yield from _part_list(report)
    for (group, summary), plan in zip(report.groups, plans, strict=True):
        yield from (bar_flowables if problem.dimension == 1 else sheet_flowables)(
            report, group, summary, plan
        )


def _totals(report: Report, plans: Plans) -> list[Figure]:
    problem = report.problem
    figures = [
        Figure(
            f"{report.noun.title()}s", f"{len(report.summaries):,}", counted(len(report.groups), "layout")
        ),
        parts.pieces_figure(report, "Parts"),
        Figure("Yield", percent(overall_fill(report.summaries)), "of the stock is parts"),
    ]
    sawn = [(plan, len(group.numbers)) for (group, _), plan in zip(report.groups, plans, strict=True) if plan]
    if sawn:
        cuts = sum(len(plan.cuts) * copies for plan, copies in sawn)
        settings = sum(plan.settings for plan, _ in sawn)  # a stack is cut with one setting
        figures.append(Figure("Cuts", f"{cuts:,}", counted(settings, "fence setting")))
        if problem.dimension == 2:
            kerf = f"kerf {distance(problem, problem.gap)}" if problem.gap else "no kerf allowed for"
            length = sum(plan.length * copies for plan, copies in sawn)
            figures.append(Figure("Cut length", running_length(problem, length), kerf))
    return figures


def _stock_list(report: Report, title: str, stock: Sequence[Lot]) -> Iterator[Flowable]:
    problem = report.problem
    columns = [
        Column("Stock", stretches=True), number_column("Count"), number_column(titled("Size", problem.unit)),
        Column("Material"), Column(f"{report.noun.title()}s"), number_column("Each"), number_column("Cost"),
    ]  # fmt: skip
    rows = []
    for lot in stock:
        kind = problem.containers[lot.type]
        prices = [None, None] if lot.owned else [kind.cost, lot_price(problem, lot)]
        size = sides_text(lot.size, problem.unit)
        name, count = container_name(problem, lot.type), f"{len(lot.numbers):,}"
        rows.append([name, count, size, kind.material, ranges(lot.numbers), *map(_price, prices)])
    if len(rows) > 1 and not stock[0].owned:
        count = f"{sum(len(lot.numbers) for lot in stock):,}"
        rows.append(["Total", count, "", "", "", "", _price(total_price(problem, stock))])
    if rows:
        yield heading(title)
        yield from table(columns, rows, report.width)


def _price(price: Number | None) -> str:
    return "" if price is None else price_text(price)


def _band_list(report: Report) -> Iterator[Flowable]:
    problem = report.problem
    columns = [
        Column("Band", stretches=True), number_column(titled("Thickness", problem.unit)),
        number_column("Edges"), number_column("Length, without overhang"),
    ]  # fmt: skip
    rows = [
        [name, length_text(problem.bands[name], problem.unit), f"{edges:,}", running_length(problem, length)]
        for name, edges, length in bands_used(problem, report.placed)
    ]
    if rows:
        yield heading("Edge banding")
        yield from table(columns, rows, report.width)


def _offcut_list(report: Report, plans: Plans) -> Iterator[Flowable]:
    problem = report.problem
    found: dict[tuple[str, tuple[Number, ...]], list[int]] = defaultdict(list)
    for (group, _), plan in zip(report.groups, plans, strict=True):
        for offcut in plan.offcuts if plan else ():
            found[problem.containers[group.packed.type].material, offcut.size] += group.numbers
    columns = [
        number_column(titled("Size", problem.unit)), number_column("Count"),
        Column("Material", stretches=True), Column(report.noun.title(), stretches=True),
    ]  # fmt: skip
    rows = [
        [sides_text(size, problem.unit), f"{len(numbers):,}", material, ranges(sorted(set(numbers)))]
        for (material, size), numbers in found.items()
    ]
    if rows:
        yield heading("Offcuts to keep")
        least = f"What is smaller than {size_text(min_offcut(problem), problem.unit)} is waste."
        yield from (line._replace(keep_with_next=True) for line in paragraph(least, report.width))
        yield from table_in_halves(columns, rows, report.width)


def _part_list(report: Report) -> Iterator[Flowable]:
    """One table for each material."""
    problem, unit = report.problem, report.problem.unit
    places: dict[int, list[int]] = defaultdict(list)
    for group, _ in report.groups:
        for index in parts.contents(group.packed):
            places[index] += group.numbers
    tables: dict[str, list[int]] = defaultdict(list)
    for index in sorted(report.placed):
        tables[one_line(problem.objects[index].material)].append(index)
    for material, indices in tables.items():
        differs = any(problem.cut_size(index) != problem.objects[index].size for index in indices)
        columns = [
            Column(""), Column("Name", stretches=True), Column("Code"), number_column("Pieces"),
            number_column(titled("Finished" if differs else "Size", unit)),
            number_column(titled("Cut", unit)),
            Column("Edges", stretches=True), number_column(titled("Each", problem.weight_unit or "weight")),
            Column("Notes", stretches=True), Column(f"{report.noun.title()}s"),
        ]  # fmt: skip
        rows: list[list[Cell]] = []
        for index in indices:
            kind = problem.objects[index]
            match = kind.grain_match and f"match {kind.grain_match}"
            rows.append([
                report.swatch(index), object_name(problem, index), one_line(kind.code),
                f"{report.placed[index]:,}", sides_text(kind.size, unit),
                sides_text(problem.cut_size(index), unit) if differs else "", edges_text(problem, index),
                amount(kind.weight) if kind.weight else "",
                joined(has_grain(problem, index) and "grain ↔", match, kind.comment),
                ranges(sorted(places[index])),
            ])  # fmt: skip
        yield heading(f"Parts: {material}" if material else "Parts")
        yield from table(columns, rows, report.width)
    if bands_used(problem, report.placed):
        yield from paragraph(
            "L1 and L2 are the two edges along a part's length, W1 and W2 along its width.", report.width
        )
