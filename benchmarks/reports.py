"""Time `orthopack report` on plans of 1,000 boxes, from process start to the finished PDF. Target: 5 s.

python -m benchmarks.reports
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path

import pypdfium2

import packing
from instance_library.presets import preset
from packing import ContainerType, ObjectType, Problem

BOXES = 1000
RUNS = 3


def cartons(container: ContainerType, kinds: int, smallest: int, largest: int) -> Problem:
    rng = random.Random(0)
    sizes = [[rng.randrange(smallest, largest, 10) for _ in range(3)] for _ in range(kinds)]
    objects = [
        ObjectType(size, BOXES // kinds, name=f"Article {number}", rotation="upright", weight=8)
        for number, size in enumerate(sizes, 1)
    ]
    return Problem([container], objects, support=Decimal("0.75"), unit="mm", weight_unit="kg")


def main() -> None:
    problems = {
        "10 kinds, 40hc": cartons(preset("40hc"), 10, 250, 520),
        "1,000 kinds, 40hc": cartons(preset("40hc"), BOXES, 250, 520),
        "1,000 kinds, pallets": cartons(preset("eur-pallet"), BOXES, 250, 700),
    }
    print(f"{'Plan':24}{'Containers':>11}{'Pages':>7}{'kB':>7}{f'Seconds, median of {RUNS}':>23}")
    with tempfile.TemporaryDirectory() as folder:
        plan, pdf = Path(folder, "plan.json"), Path(folder, "plan.pdf")
        for name, problem in problems.items():
            solution = packing.solve(problem, method="decode")
            packing.write(solution, plan)
            seconds = []
            for _ in range(RUNS):
                start = time.perf_counter()
                subprocess.run(
                    [sys.executable, "-m", "app", "report", plan, "-o", pdf], check=True, capture_output=True
                )
                seconds.append(time.perf_counter() - start)
            with pypdfium2.PdfDocument(pdf) as document:
                figures = f"{len(solution.containers):11}{len(document):7}{pdf.stat().st_size // 1000:7}"
            print(f"{name:24}{figures}{statistics.median(seconds):23.2f}")


if __name__ == "__main__":
    main()
