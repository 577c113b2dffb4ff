"""`orthopack report`."""

import click

import packing
from packing import InputError

from ..reports import ReportOptions, export
from ..reports.options import Paper
from .output import say
from .overwriting import refuse_inputs


@click.command()
@click.argument("file")
@click.option(
    "-o", "--output", required=True, metavar="OUT", help="Ends in .pdf, .xlsx, .csv, .svg, .dxf or .glb."
)
@click.option(
    "--paper",
    type=click.Choice(["A4", "Letter"], case_sensitive=False),
    default="A4",
    show_default=True,
    help="The page size of a PDF.",
)
@click.option("--labels", is_flag=True, help="Add a label for every piece to a PDF.")
@click.option("--totals", is_flag=True, help="Write a CSV row for each container, not for each piece.")
@click.option("--container", type=int, metavar="N", help="Only this container, from 1.")
def report(file: str, output: str, paper: Paper, labels: bool, totals: bool, container: int | None) -> None:
    """Write loading instructions, a cutting plan or a drawing.

    FILE is a solved document. No display is needed.
    """
    for flag, given, suffix in (("--labels", labels, ".pdf"), ("--totals", totals, ".csv")):
        if given and not output.lower().endswith(suffix):
            raise InputError(f"{flag} applies only to a {suffix} report.")
    refuse_inputs(output, [file])
    solution = packing.read_solution(file)
    if faults := packing.check(solution):
        raise InputError(
            f"The plan is invalid, so no report is made (`orthopack check` says more): {faults[0]}"
        )
    options = ReportOptions(paper=paper, labels=labels, totals=totals, container=container)
    for note in export(solution, output, options):
        say(f"Note: {note}")
    say(f"Wrote {output}")
