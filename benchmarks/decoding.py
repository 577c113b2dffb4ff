"""Decoding 2,000 boxes of class 5, beside py3dbp on the same boxes, largest first.

Once with every turn allowed, as py3dbp always works, and once with its turning switched off.

python -m benchmarks.decoding [--rivals VENV] [--rotation any|none]
"""

import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median

import click

import instance_library
import packing
from benchmarks.measuring import rivals_option
from benchmarks.solvers import Solvers
from packing import Decoder, Problem

REPEATS = 15
ROTATIONS = ("any", "none")


def mixed_boxes(rotation: str) -> Problem:
    """The ten published instances of class 5 with 200 boxes, as one order."""
    parts = [instance_library.load(f"mpv/5-200-{number}") for number in range(1, 11)]
    objects = [replace(kind, rotation=rotation) for part in parts for kind in part.objects]
    return replace(parts[0], containers=[replace(parts[0].containers[0], count=400)], objects=objects)


def median_seconds(work: Callable[[], object], repeats: int = REPEATS) -> float:
    work()  # loads the kernels
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return median(times)


def compare(problem: Problem, rivals: Path | None) -> None:
    decoder = Decoder(problem)
    string = decoder.largest_first()

    def from_scratch() -> object:
        fresh = Decoder(problem)
        return fresh.decode(fresh.largest_first())

    rival = Solvers(rivals or Path(sys.prefix)).run("py3dbp", problem, 600)
    if not rival.seconds:
        raise click.ClickException(f"py3dbp did not run ({rival.fault}). Install it, or give --rivals.")
    print(f"py3dbp: {rival.seconds:.1f} s, {rival.value:g} containers {rival.fault}")
    print(f"Orthopack: {packing.solve(problem, method='decode').value} containers, validated")
    for title, work in {
        "Decoder.score: the figures only": lambda: decoder.score([string]),
        "Decoder.decode: every placement": lambda: decoder.decode(string),
        "the same from the Problem, with grid and sort": from_scratch,
        "solve: also bounded, settled, ordered and validated": lambda: packing.solve(
            problem, method="decode"
        ),
    }.items():
        seconds = median_seconds(work)
        print(f"{seconds * 1000:7.1f} ms {rival.seconds / seconds:7,.0f}× as fast  {title}")


@click.command(help=__doc__)
@rivals_option
@click.option("--rotation", "rotations", type=click.Choice(ROTATIONS), multiple=True, default=ROTATIONS)
def main(rivals: Path | None, rotations: tuple[str, ...]) -> None:
    for rotation in rotations:
        print(f"rotation: {rotation}")
        compare(mixed_boxes(rotation), rivals)


if __name__ == "__main__":
    main()
