"""Plots quality against time for Orthopack and its rivals. Needs matplotlib.

A hollow point covers only as many instances as its number says: the solver had no plan for the others.

python -m benchmarks.quality_against_time ORIGINALS PLOT.png [--rivals VENV]
"""

from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import click
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from benchmarks.measuring import Record, Session, originals_argument, results_option, rivals_option
from benchmarks.solvers import ORTHOPACK, Solvers
from benchmarks.workloads import WORKLOADS
from packing.warmup import compile_kernels

PANELS = {"mpv": "3D bin packing", "bin2d": "2D bin packing", "br": "Container loading"}
LOOKS = {
    ORTHOPACK: ("Orthopack", "#0072B2", "o"),
    "packingsolver": ("PackingSolver", "#D55E00", "s"),
    "rectpack": ("rectpack", "#009E73", "^"),
    "py3dbp": ("py3dbp", "#CC79A7", "D"),
}
_TAKE_A_LIMIT = (ORTHOPACK, "packingsolver")


class Point(NamedTuple):
    seconds: float
    gap: float  # per cent from the best plans, over the instances that were answered
    answered: int


@click.command()
@originals_argument
@click.argument("plot", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--sample", default=1, show_default=True, help="The first N of each group.")
@click.option("--time", "limits", multiple=True, default=(0.1, 0.3, 1.0, 2.0), help="May be repeated.")
@rivals_option
@results_option
def main(
    originals: Path, plot: Path, sample: int, limits: tuple[float, ...], rivals: Path | None, results: Path
) -> None:
    """Run three workloads at each time limit, and draw them into PLOT (.png or .svg)."""
    session = Session(originals, results, Solvers(rivals), sample)
    compile_kernels()
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(PANELS)), PANELS, strict=True):
        _draw(axes, name, {limit: session.measure(name, limit) for limit in sorted(limits)})
    figure.savefig(plot, dpi=110)


def _curve(solver: str, runs: dict[float, list[Record]], best: dict[str, float]) -> list[Point]:
    points = []
    for limit, records in runs.items():
        if own := [record for record in records if record.solver == solver and not record.fault]:
            gap = abs(sum(record.value for record in own) / sum(best[record.instance] for record in own) - 1)
            seconds = limit if solver in _TAKE_A_LIMIT else fmean(record.seconds for record in own)
            points.append(Point(seconds, 100 * gap, len(own)))
    return points if solver in _TAKE_A_LIMIT else points[-1:]


def _draw(axes: Axes, name: str, runs: dict[float, list[Record]]) -> None:
    valid = [record for records in runs.values() for record in records if not record.fault]
    # The best of each instance comes last, and so stays.
    valid.sort(key=lambda record: record.value, reverse=not WORKLOADS[name].as_fill)
    best = {record.instance: record.value for record in valid}
    for solver, (label, color, marker) in LOOKS.items():
        if points := _curve(solver, runs, best):
            times, gaps, _ = zip(*points, strict=True)
            axes.plot(times, gaps, marker=marker, color=color, label=label)
        for seconds, gap, answered in points:
            print(f"{name} {solver}: {gap:.2f}% at {seconds:.3f} s, {answered} of {len(best)} answered")
            if answered < len(best):
                axes.plot(seconds, gap, marker, color=color, markerfacecolor="white")
                axes.annotate(
                    str(answered),
                    (seconds, gap),
                    (0, 7),
                    textcoords="offset points",
                    ha="center",
                    color=color,
                )
    axes.set(title=f"{PANELS[name]}, {len(best)} instances", xscale="log", xlabel="Seconds for each")
    axes.set_ylabel("From the best plans found, %")
    axes.margins(y=0.12)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.tick_params(which="minor", labelbottom=False)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)


if __name__ == "__main__":
    main()
