"""Kernels compute what Python would, though they are compiled more briefly than Numba's usual code."""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from packing.kernels.compiling import inlined, kernel


class Inner(NamedTuple):
    flag: bool
    table: np.ndarray


class Outer(NamedTuple):
    factor: float
    inner: Inner
    rows: np.ndarray


@inlined
def entry(inner, row, column):
    return inner.table[row, column] if inner.flag else -1


@kernel
def gather(outer, out):
    for index in range(len(outer.rows)):
        out[index] = outer.factor * entry(outer.inner, outer.rows[index], index) + index // 2 + 2**index
    out[-1] = outer.rows[-1]


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda table: table[::2, 1:]])
@pytest.mark.parametrize("flag", [True, False])
def test_bundles_and_arrays_of_any_layout(layout, flag, monkeypatch, tmp_path):
    monkeypatch.setenv("ORTHOPACK_CACHE", str(tmp_path))
    outer = Outer(0.5, Inner(flag, layout(np.arange(30).reshape(6, 5))), np.array([2, 0, 1], np.int32))
    out = np.zeros(4)
    gather(outer, out)
    taken = [outer.inner.table[row, column] if flag else -1 for column, row in enumerate(outer.rows)]
    assert out.tolist() == [0.5 * value + index // 2 + 2**index for index, value in enumerate(taken)] + [1]


def test_with_bounds_checked_an_index_below_zero_raises(monkeypatch, tmp_path):
    monkeypatch.setenv("ORTHOPACK_CACHE", str(tmp_path))
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    program = """
from tests.kernels.test_lowering import *
gather(Outer(1.0, Inner(True, np.ones((2, 2))), np.array([0, -1])), np.zeros(3))
"""
    run = subprocess.run(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[2], capture_output=True, text=True
    )
    assert "IndexError" in run.stderr


def test_forms_that_different_processes_compiled_are_not_taken_for_each_other(monkeypatch, tmp_path):
    monkeypatch.setenv("ORTHOPACK_CACHE", str(tmp_path))
    program = """
import sys
from tests.kernels.test_lowering import *
for dtype in sys.argv[1:] * 2:
    out = np.zeros(2)
    gather(Outer(1.0, Inner(True, np.full((1, 1), 7, dtype)), np.array([0])), out)
    assert out[0] == 8
print(len({form.fndesc.mangled_name for form in gather.overloads.values()}))
"""
    for dtypes in (["int64"], ["float64"], ["int64", "float64"]):
        command = [sys.executable, "-c", program, *dtypes]
        symbols = subprocess.check_output(command, cwd=Path(__file__).parents[2])
        assert int(symbols) == len(dtypes)
