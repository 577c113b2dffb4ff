"""The warm-up reaches every kernel. `conftest.py` fails any other test that still has to compile one."""

import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import packing
from packing import ContainerType, ObjectType, Problem, solve, warmup
from packing.kernels.announcing import MISS_LISTENERS
from packing.kernels.compiling import _Kernel
from packing.kernels.folder import claimed

ROOT = Path(__file__).parents[2]
REACHED = """
from packing.solving.samples import samples
from tests.kernels.test_warmup import kernels
for sample in samples():
    sample()
print(*(kernel.__name__ for kernel in kernels() if not kernel.signatures))
"""


def kernels():
    modules = [
        importlib.import_module(found.name) for found in pkgutil.walk_packages(packing.__path__, "packing.")
    ]
    return {value for module in modules for value in vars(module).values() if isinstance(value, _Kernel)}


def output_of(program):
    return subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def test_the_samples_call_every_kernel():
    assert len(kernels()) > 20
    assert output_of(REACHED).split() == []


@pytest.mark.parametrize("dimension", [1, 2, 3, 5, 8, 9, 16])
@pytest.mark.parametrize("scale", [1, 10**9])
def test_after_the_warm_up_no_dimension_or_scale_compiles(dimension, scale):
    assert warmup.compile_kernels() == 0
    sizes = [
        [(3 + (row * 5 + axis) % 7) * scale + 1 if axis < 3 else 1 for axis in range(dimension)]
        for row in range(7)
    ]
    room = [17 * scale if axis < 3 else 2 for axis in range(dimension)]
    missed = []
    MISS_LISTENERS.append(missed.append)
    try:
        for objective in ("bins", "knapsack"):
            problem = Problem(
                [ContainerType(room)], [ObjectType(size, 9) for size in sizes], objective=objective
            )
            solve(problem, iterations=30_000, threads=1)
    finally:
        MISS_LISTENERS.remove(missed.append)
    assert missed == []


def test_kernels_for_another_processor_are_not_taken_for_compiled(monkeypatch):
    assert warmup.compile_kernels() == 0
    asking = "from packing import warmup; print(warmup.is_compiled())"
    assert output_of(asking) == "True\n"
    elsewhere = "from llvmlite import binding; binding.get_host_cpu_name = lambda: 'another'; "
    assert output_of(elsewhere + asking) == "False\n"


def test_a_claim_excludes_others_until_it_ends(tmp_path):
    with claimed(tmp_path / "work") as first, claimed(tmp_path / "work", wait=False) as second:
        assert (first, second) == (True, False)
    with claimed(tmp_path / "work", wait=False) as later:
        assert later


def test_a_solve_goes_on_where_nothing_can_be_kept(tmp_path):
    (tmp_path / "file").touch()
    with claimed(tmp_path / "file" / "work") as is_ours:
        assert is_ours
