"""Sections that every kind of plan has: the title, what was left out, and lists of pieces."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from packing import PackedContainer, Problem, Solution
from packing.model.numbers import as_text
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import (
    Group,
    Summary,
    container_noun,
    headline,
    identical_groups,
    percent,
    summarise,
)

from ...drawing.colors import mix, object_color
from ...drawing.words import (
    mark,
    object_name,
    one_line,
    sides_text,
)
from ..options import ReportOptions
from .flow import Flowable
from .flowables import (
    INK,
    STYLE,
    Column,
    Figure,
    Swatch,
    heading,
    number_column,
    paragraph,
    table,
)
from .wording import amount, handling, joined, ranges, titled


@dataclass
class Report:
    """A plan, and the room that a page has for it."""

    solution: Solution
    options: ReportOptions
    width: float
    height: float

    @cached_property
    def shipment(self) -> Shipment:
        return Shipment.of(self.solution)

    @property
    def problem(self) -> Problem:
        return self.shipment.problem

    @property
    def noun(self) -> str:
        return container_noun(self.problem)

    @cached_property
    def groups(self) -> list[tuple[Group, Summary]]:
        if self.options.container is None:
            groups = identical_groups(self.solution)
        else:
            groups = [Group(packed, (number,)) for number, packed in self.options.chosen(self.solution)]
        return [(group, summarise(self.problem, group.packed)) for group in groups]

    @cached_property
    def summaries(self) -> list[Summary]:
        """One for each container, repeats included."""
        return [summary for group, summary in self.groups for _ in group.numbers]

    @cached_property
    def placed(self) -> Counter[int]:
        counts: Counter[int] = Counter()
        for group, _ in self.groups:
            goods = Counter(self.shipment.goods(group.packed))
            counts.update({index: n * len(group.numbers) for index, n in goods.items()})
        return counts

    def swatch(self, index: int) -> Swatch:
        tint = STYLE.tint if self.problem.dimension < 3 else 0  # as in the drawings
        return Swatch(mark(self.problem, index), mix(object_color(self.problem, index), STYLE.paper, tint))

    def group_title(self, group: Group) -> str:
        name = one_line(self.problem.containers[group.packed.type].name)
        noun = self.noun.title() + ("s" if len(group.numbers) > 1 else "")
        return f"{noun} {ranges(group.numbers)}{': ' if name else ''}{name}"


def contents(packed: PackedContainer) -> Counter[int]:
    return Counter(placement.object for placement in packed.placements)


def title(report: Report, kind: str, result: str = "") -> Iterator[Flowable]:
    yield heading(one_line(report.problem.name) or kind, 20)._replace(section="Summary")
    only = report.options.container
    scope = f"These pages show {report.noun} {only} alone" if only else ""
    yield from paragraph(joined(result or headline(report.solution), scope), report.width, INK, 10.5)


def group_heading(report: Report, group: Group, size: float, verb: str) -> Flowable:
    text, count = report.group_title(group), len(group.numbers)
    return heading(text, size, badge=f"{verb} {count} alike" if count > 1 else "")._replace(section=text)


def pieces_figure(report: Report, title: str) -> Figure:
    left_out = sum(row.count for row in report.solution.unplaced)
    return Figure(
        title, f"{report.placed.total():,}", f"{left_out:,} left out" if left_out else "none left out"
    )


def weight_figure(problem: Problem, packed: PackedContainer, summary: Summary) -> list[Figure]:
    payload = problem.containers[packed.type].max_weight
    detail = (
        f"{percent(float(summary.weight) / float(payload))} of {amount(payload, problem.weight_unit)}"
        if payload
        else ""
    )
    return [Figure("Weight", amount(summary.weight, problem.weight_unit), detail)] if summary.weight else []


def left_out(report: Report) -> Iterator[Flowable]:
    problem = report.problem
    if report.solution.unplaced:
        yield heading("Left out", color=STYLE.accent)
        columns = [
            Column(""), Column("Name", stretches=True), Column(titled("Size", problem.unit)),
            number_column("Pieces"), Column("Why", stretches=True),
        ]  # fmt: skip
        rows = [
            (
                report.swatch(index),
                object_name(problem, index),
                sides_text(problem.objects[index].size, problem.unit),
                f"{count:,}",
                why,
            )
            for index, count, why in report.solution.unplaced
        ]
        yield from table(columns, rows, report.width)


def piece_list(
    report: Report, title: str, counts: Mapping[int, int], with_places: bool = False
) -> Iterator[Flowable]:
    """`with_places` adds the containers in which each type is found."""
    problem = report.problem
    places: dict[int, list[int]] = {}
    for group, _ in report.groups if with_places else ():
        for index in set(report.shipment.goods(group.packed)):
            places.setdefault(index, []).extend(group.numbers)
    columns = [
        Column(""), Column("Name", stretches=True), Column("Code"), number_column("Pieces"),
        number_column(titled("Size", problem.unit)),
        number_column(titled("Each", problem.weight_unit or "weight")),
        Column("Material"), Column("Notes", stretches=True), Column(f"{report.noun.title()}s"),
    ]  # fmt: skip
    rows = []
    for index in sorted(counts):
        kind = problem.objects[index]
        notes = joined(*handling(problem, kind), kind.comment)
        rows.append(
            (
                report.swatch(index), object_name(problem, index), one_line(kind.code), f"{counts[index]:,}",
                sides_text(kind.size, problem.unit),
                amount(kind.weight) if kind.weight else "", kind.material, notes,
                ranges(sorted(places.get(index, ()))),
            )
        )  # fmt: skip
    if rows:
        yield heading(title)
        yield from table(columns, rows, report.width)


def position_list(report: Report, packed: PackedContainer) -> Iterator[Flowable]:
    """Every piece with its coordinates, for plans that neither steps nor cuts describe."""
    problem = report.problem
    columns = [
        number_column("No."), Column(""), Column("Name", stretches=True),
        Column(titled("Corner nearest the origin", problem.unit)),
        Column(titled("Size as placed", problem.unit)),
    ]  # fmt: skip
    rows = [
        (
            str(order),
            report.swatch(index),
            object_name(problem, index),
            ", ".join(map(as_text, position)),
            sides_text(size, problem.unit),
        )
        for order, (index, position, size) in enumerate(packed.placements, 1)
    ]
    if rows:
        yield heading("Positions")
        yield from table(columns, rows, report.width)
