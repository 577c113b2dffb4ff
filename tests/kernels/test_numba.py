"""What `packing.kernels` leans on inside Numba. A failure here means that Numba has changed."""

import subprocess
import sys
import tomllib
from operator import attrgetter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
INTERNALS = [
    "core.caching.NullCache.load_overload",
    "core.caching.NullCache.save_overload",
    "core.codegen.JITCodeLibrary._ensure_finalized",
    "core.codegen.JITCodeLibrary._optimize_final_module",
    "core.codegen.JITCodeLibrary._optimize_functions",
    "core.codegen.JITCodeLibrary.add_linking_library",
    "core.codegen.JITCPUCodegen._module_pass_manager",
    "core.codegen.JITCPUCodegen.magic_tuple",
    "core.compiler.CompileResult._rebuild",
    "core.compiler.CompileResult._reduce",
    "core.cpu.CPUTargetOptions._nrt",
    "core.cpu.CPUTargetOptions.forceinline",
    "core.cpu.CPUTargetOptions.no_cpython_wrapper",
    "core.lowering.Lower._cast_var",
    "core.lowering.Lower.lower_binop",
    "core.lowering.Lower.lower_getitem",
    "core.lowering.Lower.lower_setitem",
    "core.lowering.Lower.post_block",
    "core.lowering.Lower.setup_function",
    "core.lowering.Lower.storevar",
    "core.registry.CPUDispatcher.get_call_template",
    "core.registry.CPUDispatcher.typeof_pyval",
]
PROGRAM = """
import numpy as np
from numba.core import event
from packing.clock import CLOCK
from packing.space.boxes import as_boxes, as_sizes, box_dtype
from packing.space.potential import free_spaces

dtype, ones = box_dtype(2, 9), np.ones((1, 2), np.int64)
with event.install_recorder("numba:compile") as compiles:
    spaces = free_spaces(as_boxes(0, 9 * ones, dtype), as_boxes(3, ones, dtype), as_sizes(ones, dtype))
import time
print(len(spaces), "compiled" if compiles.buffer else "cached", time.perf_counter() - CLOCK.now() > 0.01)
"""


@pytest.mark.parametrize("name", INTERNALS)
def test_numba_still_has(name):
    import numba.core.caching
    import numba.core.cpu

    try:
        attrgetter(name)(numba)
    except AttributeError:
        pytest.fail(
            f"Numba {numba.__version__} has no numba.{name}: mend packing/kernels before raising the cap."
        )


def test_numba_is_capped():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert any(line.startswith("numba") and "<" in line for line in declared)


def test_only_the_kernels_package_imports_numba():
    users = {
        path.relative_to(ROOT).parent.as_posix()
        for folder in ("app", "instance_library", "packing")
        for path in (ROOT / folder).rglob("*.py")
        if any(line.split()[1].startswith(("numba", "llvmlite")) for line in _imports(path))
    }
    assert users == {"packing/kernels"}


def _imports(path):
    lines = map(str.strip, path.read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line.startswith(("import ", "from ")) and len(line.split()) > 1]


def test_a_kernel_is_cached_and_a_damaged_file_is_compiled_again(tmp_path, monkeypatch):
    """Two processes start at once, and only one compiles. The clock stands only while that is done."""
    monkeypatch.setenv("ORTHOPACK_CACHE", str(tmp_path))

    def start():
        return subprocess.Popen([sys.executable, "-c", PROGRAM], cwd=ROOT, stdout=subprocess.PIPE, text=True)

    answers = sorted(process.communicate()[0].split()[:2] for process in [start(), start()])
    assert answers == [["4", "cached"], ["4", "compiled"]]
    assert start().communicate()[0] == "4 cached False\n"
    (file,) = tmp_path.rglob("*.kernel")
    file.write_bytes(file.read_bytes()[:1000])
    assert start().communicate()[0] == "4 compiled True\n"
    assert start().communicate()[0] == "4 cached False\n"
