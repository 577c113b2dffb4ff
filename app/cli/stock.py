"""`orthopack stock`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import packing
from packing import InputError, Problem
from packing.inventory import Change, Inventory, Item, marked_as_cut, unmarked, with_inventory
from packing.model.units import LENGTH_UNITS

from ..inputs import DEFAULT_UNIT, container_types
from ..reports.options import Paper
from ..stock import HEADINGS, cut_text, item_cells, item_text, items_text, offer_text, stock_file
from .output import say, show, table_text


def with_own_stock(problem: Problem) -> Problem:
    stocked, offered = with_inventory(problem, stock_file().read())
    say(offer_text(problem, stocked, offered))
    return stocked


@click.group(invoke_without_command=True)
@click.pass_context
def stock(context: click.Context) -> None:
    """Keep sheets, bars and offcuts between jobs.

    With no command, list them. `orthopack solve --stock` offers them to a job. Set ORTHOPACK_STOCK to keep
    them in a file of your choice.
    """
    if context.invoked_subcommand is None:
        file = stock_file()
        if items := file.read().items:
            show(table_text(HEADINGS, list(map(item_cells, items)), left=(0, 1, 5)))
        say(
            f"The stock is kept in {file.path}."
            if items
            else "The stock is empty. Try `orthopack stock add`."
        )


@stock.command()
@click.argument("source", metavar="SIZE|PRESET|FILE")
@click.option("--count", type=click.IntRange(min=1), metavar="N", help="How many.  [default: 1]")
@click.option("--material", help="As the parts of a job name it.")
@click.option("--name", help="What it is called, beside its number.")
@click.option("--price", help="Of a new one.")
@click.option("--trim", metavar="LENGTH", help="Margin to take off every edge.")
@click.option("--offcut", is_flag=True, help="It costs a job nothing, so it is used first.")
@click.option("--unit", type=click.Choice(list(LENGTH_UNITS)), default=DEFAULT_UNIT, show_default=True)
def add(
    source: str,
    count: int | None,
    material: str | None,
    name: str | None,
    price: str | None,
    trim: str | None,
    offcut: bool,
    unit: str,
) -> None:
    """Add sheets or bars of one size, such as 2800x2070, or a table of them."""
    from packing.formats.tables.quantities import parse_length, parse_number

    given = {
        "material": material,
        "name": name,
        "cost": price and parse_number(price),
        "trim": trim and parse_length(trim, unit),
    }
    changes: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    kinds = [replace(kind, **changes) for kind in container_types([source], unit) if kind.count != 0]

    def added(inventory: Inventory) -> tuple[Inventory, list[Item]]:
        items = []
        for kind in kinds:
            pieces = count or (kind.count if isinstance(kind.count, int) else 1)
            inventory, item = inventory.with_new(kind, pieces, unit, is_offcut=offcut or kind.cost == 0)
            items.append(item)
        return inventory, items

    show(items_text("In stock", stock_file().change(added)))


@stock.command()
@click.argument("number", type=int)
@click.option("--count", type=click.IntRange(min=1), metavar="N", help="How many.  [default: all]")
def remove(number: int, count: int | None) -> None:
    """Take the item with this NUMBER out of the stock."""

    def removed(inventory: Inventory) -> tuple[Inventory, Item]:
        item = inventory.item(number)
        if count and count > item.count:
            raise InputError(f"The stock holds only {item.count:,} of {item.title}.")
        item = replace(item, count=count or item.count)
        return inventory.without([item]), item

    show(f"Removed {item_text(stock_file().change(removed))}")


@stock.command()
@click.argument("file")
def cut(file: str) -> None:
    """Mark the plan in FILE as cut: take out what it used, and add its offcuts."""
    solution = packing.read_solution(file)
    change = stock_file().change(lambda inventory: marked_as_cut(inventory, solution))
    show(cut_text(solution.problem, change))
    if change.job.added:
        say("`orthopack stock labels -o labels.pdf` makes labels for these offcuts.")


@stock.command()
def jobs() -> None:
    """List the jobs that are marked as cut."""
    rows = [
        [
            str(number),
            job.name,
            job.date,
            *(f"{sum(i.count for i in items):,}" for items in (job.taken, job.added)),
        ]
        for number, job in enumerate(stock_file().read().jobs, 1)
    ]
    show(
        table_text(("No.", "Job", "Cut on", "Took", "Left"), rows, left=(0, 1, 2))
        if rows
        else "No job is marked as cut."
    )


@stock.command()
@click.argument("job", type=click.IntRange(min=1), required=False)
def undo(job: int | None) -> None:
    """Take back the last `cut`, or that of JOB as `jobs` numbers it."""

    def undone(inventory: Inventory) -> tuple[Inventory, Change]:
        if not inventory.jobs or (job or 0) > len(inventory.jobs):
            raise InputError(f"There is no job {job}." if inventory.jobs else "No job is marked as cut.")
        return unmarked(inventory, inventory.jobs[(job or 0) - 1].key)

    undid = stock_file().change(undone).job
    show(f"{undid.title} is no longer marked as cut.")
    show(f"{items_text('Back in the stock', undid.taken)}\n{items_text('Out of the stock', undid.added)}")


@stock.command()
@click.argument("numbers", type=int, nargs=-1)
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), metavar="OUT.pdf")
@click.option("--all", "everything", is_flag=True, help="Label the whole stock.")
@click.option(
    "--paper", type=click.Choice(["A4", "Letter"], case_sensitive=False), default="A4", show_default=True
)
def labels(numbers: tuple[int, ...], output: Path, everything: bool, paper: Paper) -> None:
    """Write labels for the items with these NUMBERS, or else for the last job's offcuts."""
    from ..reports.stock_labels import write_stock_labels

    inventory = stock_file().read()
    latest = {item.number for job in inventory.jobs[-1:] for item in job.added}
    items = list(map(inventory.item, numbers)) or [
        i for i in inventory.items if everything or i.number in latest
    ]
    if not items:
        raise InputError("No offcuts of the last job are in stock. Name the items' numbers, or give --all.")
    write_stock_labels(items, output, paper)
    say(f"Wrote {output}")
