"""One parser for each layout. `docs/library.md` lists them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from packing.formats.standard import problems
from packing.formats.standard.lines import Lines
from packing.model.errors import InputError
from packing.model.problem import Objective, Problem

Instance = Callable[[], Problem]


class Layout(NamedTuple):
    name: str
    opening: tuple[int, ...]  # how many numbers the first lines hold
    parse: Callable[[Lines], Iterator[Instance]]
    labelled: bool = False
    # A parts list without a header can open the same way, so only a flawless file counts as this layout.
    resembles_a_list: bool = False


def _martello_pisinger_vigo(lines: Lines) -> Iterator[Instance]:
    container = lines.take("the bin's width, height, depth")
    sizes = lines.take_rows(lines.take_count("items"), "width, height, depth")
    yield partial(problems.bin_packing, container, sizes)


def _thpack(lines: Lines, heading: str, objective: Objective) -> Iterator[Instance]:
    for _ in range(lines.take_count("instances")):
        lines.take(heading)
        container = lines.take("the container's length, width, height")
        boxes = [_flagged_box(lines) for _ in range(lines.take_count("box types"))]
        yield partial(problems.container_loading, container, boxes, objective)


def _flagged_box(lines: Lines) -> list[int]:
    box = lines.take("number, side, flag, side, flag, side, flag, count", may_lack=1)[1:]
    # The published Ivancic file drops a flag from three lines; all its other flags are 1.
    if len(box) == 6:
        for flag in (1, 3):
            if box[flag] > 1:
                box.insert(flag, 1)
                break
    if len(box) != 7 or max(box[1:6:2]) > 1:
        raise InputError(f"line {lines.number} should hold three sides, each with a flag 0 or 1, and a count")
    return box


def _berkey_wang(lines: Lines) -> Iterator[Instance]:
    while not lines.at_end:
        lines.take("the class")
        count = lines.take_count("items")
        lines.take("the instance's relative number, absolute number")
        height, width = lines.take("the bin's height, width")
        sizes = [size[::-1] for size in lines.take_rows(count, "height, width")]
        yield partial(problems.bin_packing, (width, height), sizes)


def _strip(lines: Lines, fields: str) -> Iterator[Instance]:
    count = lines.take_count("items")
    width, _ = lines.take("the strip's width, height")
    yield partial(problems.strip_packing, width, [row[-2:] for row in lines.take_rows(count, fields)])


def _pisinger_sigurd(lines: Lines) -> Iterator[Instance]:
    item_count, bin_count, _ = lines.take("the number of items, of bin types, and 1")
    bins = lines.take_rows(bin_count, "width, height, 1, cost")
    items = lines.take_rows(item_count, "number, width, height, copies")
    if not (bins and items) or any(item[3] != 1 for item in items):
        raise InputError("it should list bins, and then items of one copy each")
    yield partial(
        problems.priced_bin_packing,
        [(width, height, cost) for width, height, _, cost in bins],
        [item[1:3] for item in items],
    )


def _okp(lines: Lines) -> Iterator[Instance]:
    sheet = lines.take("the sheet's width, height")
    items = lines.take_rows(lines.take_count("item types"), "width, height, value, copies")
    yield partial(problems.sheet_knapsack, sheet, items)


def _ngcut(lines: Lines) -> Iterator[Instance]:
    for _ in range(lines.take_count("instances")):
        count = lines.take_count("item types")
        sheet = lines.take("the sheet's length, width")
        items = []
        for _ in range(count):
            length, width, least, most, value = lines.take("length, width, least copies, most copies, value")
            if least:
                raise InputError(
                    f"line {lines.number} demands a least number of copies, which is not supported"
                )
            items.append((length, width, value, most))
        yield partial(problems.sheet_knapsack, sheet, items)


def _bpplib(lines: Lines) -> Iterator[Instance]:
    count = lines.take_count("items")
    (capacity,) = lines.take("the capacity")
    sizes = [size for (size,) in lines.take_rows(count, "a size")]
    if max(sizes) > capacity:
        raise InputError("an item is longer than the capacity")
    yield partial(problems.bar_cutting, capacity, sizes)


LAYOUTS = (
    Layout("Martello–Pisinger–Vigo", (3, 1, 3), _martello_pisinger_vigo),
    Layout("Bischoff–Ratcliff", (1, 2, 3, 1), partial(_thpack, heading="number, seed", objective="knapsack")),
    Layout("Ivancic", (1, 1, 3, 1), partial(_thpack, heading="the instance's number", objective="bins")),
    Layout("Berkey–Wang", (1, 1, 2, 2, 2), _berkey_wang, labelled=True),
    Layout("Hopper–Turton", (1, 2, 2), partial(_strip, fields="width, height"), resembles_a_list=True),
    Layout("Burke", (1, 2, 3), partial(_strip, fields="number, width, height")),
    Layout("Pisinger–Sigurd", (3, 4, 4), _pisinger_sigurd, resembles_a_list=True),
    Layout("Fekete–Schepers okp", (2, 1, 4), _okp),
    Layout("Beasley ngcut", (1, 1, 2, 5), _ngcut),
    Layout("BPPLIB", (1, 1, 1), _bpplib, resembles_a_list=True),
)
