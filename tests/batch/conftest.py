import json
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def cartons(tmp_path):
    path = tmp_path / "cartons.csv"
    path.write_text("Name,Length,Width,Height,Price\nSmall,200,150,100,0.5\nLarge,400,300,300,1.25\n")
    return path


def write_orders(path, count):
    draw = random.Random(1)
    rows = [
        f"A{order},{draw.randint(40, 200)},{draw.randint(40, 150)},{draw.randint(20, 100)},2"
        for order in range(count)
        for _ in range(2)
    ]
    path.write_text("\n".join(["Order,Length,Width,Height,Qty", *rows]))
    return path


def lines_of(path):
    return [json.loads(line) for line in path.read_bytes().splitlines()]


def start(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


def wait_until(condition, process):
    """The limit allows for a first compilation of the kernels."""
    deadline = time.monotonic() + 400
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_lines(path):
    return lambda: path.exists() and path.stat().st_size > 0
