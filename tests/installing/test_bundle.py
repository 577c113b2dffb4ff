"""How the bundle starts. `python3 -m bundle.check` tries a built one."""

import os
import platform
import subprocess
import sys

import pytest

import start
from bundle import processors

NEHALEM = dict.fromkeys(["cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3"], True)
HASWELL = NEHALEM | dict.fromkeys(
    ["avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"], True
)


@pytest.mark.parametrize(
    ("machine", "features", "names"),
    [
        ("AMD64", HASWELL, ["x86-64-v3", "x86-64-v2"]),
        ("x86_64", HASWELL | {"movbe": False}, ["x86-64-v2"]),  # as some virtual machines are
        ("x86_64", NEHALEM, ["x86-64-v2"]),
        ("x86_64", {"sse3": True}, []),
        ("arm64", {}, ["generic"]),
    ],
)
def test_a_processor_gets_only_kernels_that_it_can_run(monkeypatch, machine, features, names):
    monkeypatch.setattr(platform, "machine", lambda: machine)
    assert [variables["NUMBA_CPU_NAME"] for variables in processors.suitable(features)] == names


def test_the_entry_is_the_command_or_runs_a_module_as_python_does(tmp_path):
    for name in ("orthopack", "child"):
        told = f"import os, sys; print('{name}', sys.argv[1:], os.environ['NUMBA_CPU_NAME'])"
        (tmp_path / f"{name}.py").write_text(told)

    def entry(*arguments):
        environment = os.environ | {"PYTHONPATH": str(start.ROOT)}
        environment.pop("NUMBA_CPU_NAME", None)
        command = [sys.executable, "-m", "bundle.entry", *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    best = processors.suitable()[0]["NUMBA_CPU_NAME"]
    assert entry("solve", "-m") == f"orthopack ['solve', '-m'] {best}"
    assert entry("-m", "child", "--flag") == f"child ['--flag'] {best}"
