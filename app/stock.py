"""Where the workshop's stock is kept, and how the window and the command line speak of it. No Qt."""

import os
from collections.abc import Sequence
from pathlib import Path

from platformdirs import user_data_path

from packing import Problem
from packing.inventory import Change, InventoryFile, Item
from packing.plans.summary import container_noun, counted, price_text

from .drawing.words import container_name, one_line, size_text

VARIABLE = "ORTHOPACK_STOCK"
HEADINGS = ("Stock", "Material", "Size", "Count", "Price", "Left by")
MOST_LISTED = 12


def stock_file(folder: Path | None = None) -> InventoryFile:
    """The file that `VARIABLE` names, which several people may share, or else the user's own."""
    own = (folder or user_data_path("orthopack", appauthor=False)) / "stock.json"
    return InventoryFile(Path(os.environ.get(VARIABLE) or own).expanduser())


def item_cells(item: Item) -> list[str]:
    """One for each of `HEADINGS`."""
    kind = item.kind
    defects = f", {counted(len(kind.obstacles), 'defect')}" if kind.obstacles else ""
    price = "" if kind.cost is None else price_text(kind.cost)
    size = size_text(kind.size, item.unit) + defects
    return [
        one_line(item.title),
        one_line(kind.material),
        size,
        f"{item.count:,}",
        price,
        one_line(item.origin),
    ]


def item_text(item: Item) -> str:
    title, material, size, *_ = item_cells(item)
    return f"{item.count:,} of " * (item.count > 1) + f"{title}: {', '.join(filter(None, (size, material)))}"


def items_text(title: str, items: Sequence[Item]) -> str:
    more = [f"and {len(items) - MOST_LISTED:,} more"] * (len(items) > MOST_LISTED)
    lines = [*map(item_text, items[:MOST_LISTED]), *more]
    return "\n    ".join([f"{title}:", *lines]) if items else f"{title}: nothing."


def cut_text(problem: Problem, change: Change) -> str:
    """What marking a job as cut does."""
    lines = [items_text("Out of the stock", change.job.taken), items_text("Into the stock", change.job.added)]
    lines += [
        f"The job counts on {count:,} of {container_name(problem, row)} that the stock does not hold."
        for row, count in change.missing
    ]
    return "\n".join(lines)


def offer_text(before: Problem, after: Problem, offered: Sequence[Item]) -> str:
    """What using the stock did to a job."""
    noun = container_noun(after).replace("container", "sheet")
    if not offered:
        return f"The stock has no {noun}s or offcuts of this job's materials."
    offcuts = sum(item.count for item in offered if item.is_offcut)
    whole = sum(item.count for item in offered) - offcuts
    counts = " and ".join(
        counted(n, name) for n, name in ((offcuts, "offcut"), (whole, f"whole {noun}")) if n
    )
    changed = " The objective is now the least cost, which uses offcuts before new stock."
    return f"The job may use {counts} from the stock." + changed * (before.objective != after.objective)
