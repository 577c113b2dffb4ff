"""For built pallets: their list, a build sheet for each different one, and a label for every one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from packing import PackedContainer
from packing.plans.loads.findings import pallet_findings
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import counted, summarise

from ...drawing.loads import contents_lines
from ...drawing.text import CENTRE, RIGHT, draw_text, text_width
from ...drawing.words import object_name, one_line, sides_text, size_text, title_of
from ..steps import Step, loading_steps, pick_list, turn_words
from . import parts
from .flow import Flowable
from .flowables import (
    INK,
    MUTED,
    RULE,
    STYLE,
    Column,
    draw_swatch,
    heading,
    number_column,
    paragraph,
    rule,
    table,
)
from .load_pictures import ABOVE, ANGLED, DrawnLoad, draw_this_side_up
from .parts import Report
from .wording import amount, distance, joined, ranges, stays_upright, titled, total_weight

CARDS_ACROSS = 3
WHOLE_PICTURE, CARD_HEAD, CARD_PICTURE, CARD_ROW = 170.0, 17.0, 100.0, 19.0
MOST_CONTENTS = 6  # kinds of carton, in the list of pallets


def pallet_list(report: Report, packed: PackedContainer) -> Iterator[Flowable]:
    """Those of one container."""
    problem, rows = report.problem, []
    for row in sorted(packed.objects):
        if (pallet := report.shipment.pallet(row)) is not None:
            kind, holds = problem.objects[row], ", ".join(contents_lines(problem, pallet, MOST_CONTENTS))
            size, weight = sides_text(kind.size, problem.unit), amount(kind.weight) if kind.weight else ""
            rows.append((report.swatch(row), holds, size, weight, str(kind.stop or "")))
    if rows:
        columns = [
            Column(""), Column("Holds", stretches=True), number_column(titled("Size", problem.unit)),
            number_column(titled("Gross", problem.weight_unit)), number_column("Stop"),
        ]  # fmt: skip
        yield heading("Pallets")
        yield from table(columns, rows, report.width)


def build_sheets(report: Report) -> Iterator[Flowable]:
    shipment = report.shipment
    alike: dict[object, list[int]] = defaultdict(list)
    for row in sorted(row for row, _ in _loaded(report)):
        pallet = shipment.pallets[row - shipment.first_pallet]
        alike[pallet.type, frozenset(pallet.placements)].append(row - shipment.first_pallet + 1)
    for numbers in alike.values():
        yield from _build_sheet(report, numbers)


def _loaded(report: Report) -> list[tuple[int, str]]:
    """The row of each pallet in the report's containers, and where it goes."""
    problem = report.problem
    return [
        (row, f"{title_of(problem, number, packed)} · {distance(problem, at[0])} from the front wall")
        for number, packed in report.options.chosen(report.solution)
        for row, at, _ in packed.placements
        if row >= report.shipment.first_pallet
    ]


def _build_sheet(report: Report, numbers: Sequence[int]) -> Iterator[Flowable]:
    shipment, problem = report.shipment, report.shipment.pallet_problem
    _, packed, steps = loading_steps(problem, shipment.pallets[numbers[0] - 1], in_layers=True)
    kind, built = shipment.pallet_type(packed), report.problem.objects[shipment.first_pallet + numbers[0] - 1]
    load = DrawnLoad(Shipment.loose(problem), packed, summarise(problem, packed), [])
    load.size[2] = float(load.high[:, 2].max())
    title = f"Build pallet{'s' * (len(numbers) > 1)} {ranges(numbers)}"
    badge = f"Build {len(numbers)} alike" if len(numbers) > 1 else ""
    yield heading(title, 15, badge=badge)._replace(new_page=True, section=title)
    facts = joined(
        f"{one_line(kind.name) or 'Deck'} {size_text(kind.size[:2], problem.unit)}",
        counted(packed.pieces, "piece"),
        f"{distance(problem, built.size[2])} high with the deck",
        built.weight and f"{amount(built.weight, problem.weight_unit)} gross",
        built.stop and f"stop {built.stop}",
    )
    yield from paragraph(facts, report.width, INK)
    for each in pallet_findings(shipment, packed):
        if each.is_warning:
            marks = ", ".join(dict.fromkeys(load.looks[carton].label for carton, _ in each.spots))
            yield from paragraph(
                f"Warning: {each.headline} ({marks}). {each.advice}", report.width, STYLE.accent
            )

    def whole(painter: QPainter, rect: QRectF) -> None:
        load.paint(painter, rect, ANGLED)

    yield Flowable(WHOLE_PICTURE, whole, space_before=4)
    yield from parts.piece_list(report, "Pick list", parts.contents(packed))
    yield heading("Layers, seen from above")
    cards = list(_same_layers(packed, steps).items())
    for first in range(0, len(cards), CARDS_ACROSS):
        row = cards[first : first + CARDS_ACROSS]
        lines = max(len(pick_list(packed.placements[step.start : step.stop])) for step, _ in row)
        yield Flowable(CARD_HEAD + CARD_PICTURE + 6 + lines * CARD_ROW, partial(_cards, report, load, row), 4)


def _same_layers(packed: PackedContainer, steps: Sequence[Step]) -> dict[Step, list[int]]:
    """The first of each different layer, with the numbers of all that are like it."""
    first_of: dict[object, Step] = {}
    numbers: dict[Step, list[int]] = defaultdict(list)
    built = 0
    for step in steps:
        layout = frozenset((row, at[:2], size) for row, at, size in packed.placements[step.start : step.stop])
        numbers[first_of.setdefault(layout, step)] += range(built + 1, built + step.times + 1)
        built += step.times
    return numbers


def _cards(
    report: Report, load: DrawnLoad, cards: Sequence[tuple[Step, list[int]]], painter: QPainter, rect: QRectF
) -> None:
    problem, pitch = report.problem, (rect.width() + 12) / CARDS_ACROSS
    for place, (step, numbers) in enumerate(cards):
        card = QRectF(rect.left() + place * pitch, rect.top(), pitch - 12, CARD_HEAD)
        rule(painter, card, card.top(), INK, 0.9)
        cartons = load.packed.placements[step.start : step.stop]
        weight = total_weight(problem, [carton.object for carton in cartons])
        weighs = amount(weight, problem.weight_unit) if weight else ""
        name = f"Layer{'s' * (len(numbers) > 1)} {ranges(numbers)}"
        draw_text(painter, card.adjusted(0, 0, -text_width(weighs, 8) - 4, 0), name, 9.5, INK, bold=True)
        draw_text(painter, card, weighs, 8, MUTED, align=RIGHT)
        picture = QRectF(card.left(), card.bottom(), card.width(), CARD_PICTURE)
        load.paint_among(painter, picture, ABOVE, np.arange(step.start, step.stop), np.arange(step.start))
        for line, ((row, size), count) in enumerate(pick_list(cartons).items()):
            upright = stays_upright(problem, problem.objects[row])
            top = picture.bottom() + 5 + line * CARD_ROW
            draw_text(painter, QRectF(card.left(), top, 20, 11), f"{count}×", 8, INK, align=RIGHT, bold=True)
            draw_swatch(painter, QRectF(card.left() + 23, top + 0.5, 17, 10), report.swatch(row))
            words = QRectF(card.left() + 44, top, card.width() - 54, 10)
            draw_text(painter, words, object_name(problem, row), 7.5, INK, bold=True)
            draw_text(
                painter,
                words.translated(0, 8.5),
                turn_words(problem.objects[row].size, size, upright),
                7,
                INK,
            )
            if upright:
                draw_this_side_up(painter, QRectF(card.right() - 9, top + 1, 9, 9))


def pallet_labels(report: Report) -> Iterator[Flowable]:
    """Two to a page, large enough to read from a forklift."""
    for count, (row, place) in enumerate(sorted(_loaded(report))):
        height = (report.height - 14) / 2 if report.height > report.width else report.height
        yield Flowable(
            height, partial(_label, report, row, place), 12, new_page=not count, section="Pallet labels"
        )


def _label(report: Report, row: int, place: str, painter: QPainter, rect: QRectF) -> None:
    problem, shipment, built = report.problem, report.shipment, report.problem.objects[row]
    painter.setPen(STYLE.pen(MUTED, 0.8, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)
    inner = rect.adjusted(20, 14, -20, -12)

    def line(top: float, height: float) -> QRectF:
        return QRectF(inner.left(), inner.top() + top, inner.width(), height)

    count = f"{row - shipment.first_pallet + 1} of {len(shipment.pallets)}"
    draw_text(painter, line(0, 18).adjusted(0, 0, -70, 0), problem.name, 13, MUTED)
    draw_text(painter, line(20, 50).adjusted(0, 0, -70, 0), f"Pallet {count}", 42, INK, bold=True)
    draw_this_side_up(painter, QRectF(inner.right() - 52, inner.top() + 4, 46, 46))
    draw_text(
        painter, QRectF(inner.right() - 64, inner.top() + 54, 70, 10), "This side up", 8, INK, align=CENTRE
    )
    gross = built.weight and f"{amount(built.weight, problem.weight_unit)} gross"
    draw_text(painter, line(76, 28), joined(built.stop and f"Stop {built.stop}", gross), 24, INK, bold=True)
    draw_text(painter, line(108, 16), place, 12, INK)
    draw_text(painter, line(125, 16), size_text(built.size, problem.unit), 12, INK)
    if built.max_load:
        on_top = f"At most {amount(built.max_load, problem.weight_unit)} on top"
    else:
        on_top = "May be stacked" if built.max_load is None else "Do not stack"
    draw_text(painter, line(125, 16), on_top, 13, INK, align=RIGHT, bold=True)
    rule(painter, inner, inner.top() + 148, INK, 1.2)

    goods = parts.contents(shipment.pallets[row - shipment.first_pallet]).most_common()
    room = int((inner.height() - 152) / 14)
    shown = goods if len(goods) <= room else goods[: room - 1]
    for number, (index, pieces) in enumerate(shown):
        text = line(152 + 14 * number, 14)
        draw_text(
            painter,
            text.adjusted(0, 0, 36 - text.width(), 0),
            f"{pieces:,} ×",
            10,
            INK,
            align=RIGHT,
            bold=True,
        )
        draw_text(painter, text.adjusted(44, 0, -130, 0), object_name(problem, index), 10, INK)
        draw_text(
            painter,
            text.adjusted(text.width() - 125, 0, 0, 0),
            problem.objects[index].code,
            10,
            INK,
            align=RIGHT,
        )
        rule(painter, text, text.bottom(), RULE, 0.4)
    if rest := sum(pieces for _, pieces in goods[len(shown) :]):
        draw_text(
            painter, line(152 + 14 * len(shown), 14), f"and {rest:,} more: see its build sheet", 10, MUTED
        )
