"""Whole-process times of `orthopack solve`, with the kernels cached and with none.

python -m benchmarks.start_up
"""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

WARM_RUNS = 5
# As after an installation, Python keeps its bytecode.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def seconds(*options: str, **environment: str) -> float:
    command = [sys.executable, "-m", "app", "solve", "example/paper", *options]
    started = time.perf_counter()
    subprocess.run(command, env=ENVIRONMENT | environment, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    for method in ("decode", "auto"):
        with tempfile.TemporaryDirectory() as cache:
            options = ("--method", method, "--time", "1")
            cold = seconds(*options, ORTHOPACK_CACHE=cache)
            warm = median(seconds(*options, ORTHOPACK_CACHE=cache) for _ in range(WARM_RUNS))
        print(f"--method {method} --time 1: first run {cold:.1f} s; then {warm:.2f} s, median of {WARM_RUNS}")


if __name__ == "__main__":
    main()
