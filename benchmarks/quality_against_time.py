"""Plots quality against time for Orthopack and its rivals. Needs matplotlib.

python -m benchmarks.quality_against_time ORIGINALS PLOT.png [--rivals VENV]
"""

from collections import defaultdict
from pathlib import Path
from statistics import fmean

import click
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from app.cli.searching import wait_for_kernels
from benchmarks.measuring import Record, Session, originals_argument, results_option, rivals_option
from benchmarks.solvers import ORTHOPACK, Solvers
from benchmarks.workloads import WORKLOADS

PANELS = {
    "mpv": ("3D bin packing", "Bins in all (fewer is better)"),
    "bin2d": ("2D bin packing", "Bins in all (fewer is better)"),
    "br": ("Container loading", "Mean fill, %"),
}
LOOKS = {
    ORTHOPACK: ("Orthopack", "#0072B2", "o"),
    "packingsolver": ("PackingSolver", "#D55E00", "s"),
    "rectpack": ("rectpack", "#009E73", "^"),
    "py3dbp": ("py3dbp", "#CC79A7", "D"),
}
_TAKE_A_LIMIT = (ORTHOPACK, "packingsolver")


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
    wait_for_kernels()
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(PANELS)), PANELS, strict=True):
        _draw(axes, name, {limit: session.measure(name, limit) for limit in sorted(limits)})
    figure.savefig(plot, dpi=110)


def _draw(axes: Axes, name: str, runs: dict[float, list[Record]]) -> None:
    combine = fmean if WORKLOADS[name].as_fill else sum
    curves: defaultdict[str, list[tuple[float, float]]] = defaultdict(list)
    for limit, records in runs.items():
        for solver in LOOKS:
            own = [record for record in records if record.solver == solver]
            # A solver without a complete plan for every instance has no total at this limit.
            if own and not any(record.fault for record in own):
                value = combine(record.value for record in own)
                taken = fmean(record.seconds for record in own)
                print(
                    f"{name} {solver}: {value:.2f} at a limit of {limit:g} s, mean {taken:.3f} s", flush=True
                )
                if solver in _TAKE_A_LIMIT:
                    curves[solver].append((limit, value))
                else:
                    curves[solver] = [(taken, value)]
    for solver, points in curves.items():
        label, color, marker = LOOKS[solver]
        axes.plot(*zip(*points, strict=True), marker=marker, color=color, label=label)
    own = [record for record in runs[max(runs)] if record.solver == ORTHOPACK]
    if WORKLOADS[name].exact_reference:
        axes.axhline(combine(r.reference for r in own), color="grey", linestyle="--", label="Best known")
    title, quality = PANELS[name]
    axes.set(title=f"{title}, {len(own)} instances", xscale="log", xlabel="Seconds for each", ylabel=quality)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.tick_params(which="minor", labelbottom=False)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)


if __name__ == "__main__":
    main()
