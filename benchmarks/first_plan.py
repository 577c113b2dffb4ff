"""Whole-process times of `orthopack solve`: with an empty kernel cache, and then warm.

python -m benchmarks.first_plan
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

WARM_REPEATS = 7


def solve_seconds(cache: str, *options: str) -> float:
    command = [
        sys.executable,
        "-m",
        "app",
        "solve",
        "example/paper",
        "-o",
        str(Path(cache, "plan.json")),
        *options,
    ]
    started = time.perf_counter()
    subprocess.run(command, env=os.environ | {"ORTHOPACK_CACHE": cache}, capture_output=True, check=True)
    return time.perf_counter() - started


def main() -> None:
    for options in (("--method", "decode"), ("--time", "1")):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
            first = solve_seconds(cache, *options)
            # Whatever is left to compile must not run beside the warm solves.
            environment = os.environ | {"ORTHOPACK_CACHE": cache}
            subprocess.run([sys.executable, "-m", "packing.warmup"], env=environment, check=True)
            warm = median(solve_seconds(cache, *options) for _ in range(WARM_REPEATS))
            print(f"solve example/paper {' '.join(options)}: empty cache {first:.1f} s, warm {warm:.2f} s")


if __name__ == "__main__":
    main()
