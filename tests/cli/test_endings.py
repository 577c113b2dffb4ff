"""Bad input, interrupts and closed pipes."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import packing

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing.json", "missing.json"),
        ("solve mpv/9-50-1", "Close to it"),
        ("slove example/paper", "Did you mean solve?"),
        ("missing.json", "no file missing.json"),
        ("solve example/paper --time nan", "--time"),
        ("solve example/paper --time -1", "--time"),
        ("solve example/paper --threads 0", "--threads"),
        ("solve example/paper --support 75", "0 to 1"),
        ("solve example/paper --support nan", "0 to 1"),
        ("solve example/paper --gap wide", "--gap"),
        ("solve example/paper --gap 3x3", "--gap"),
        ("solve example/paper --guillotine", "guillotine"),
        ("solve example/paper --container 40hq", "40hc"),
        ("solve example/paper --container 10x10", "2D"),
        ("solve example/paper --container 10x0x10", "size"),
        ("solve example/paper --container 10kg", "10kg"),
        ("solve example/paper -o plan.pdf", "orthopack report"),
        ("fit 10x10", "--container"),
        ("library nothing", "mpv"),
        ("bench nothing", "mpv"),
    ],
)
def test_bad_input_has_status_2_and_names_its_cause(run, line, message):
    result = run(line, 2)
    assert message in result.stderr
    assert not result.stdout
    assert not list(Path().iterdir())


@pytest.mark.parametrize("command", ["solve example/paper", "fit 1x1 --container 2x2", "bench mpv"])
@pytest.mark.parametrize("output", ["nowhere/plan.json", "."])
def test_unwritable_output_is_found_before_the_search(run, monkeypatch, command, output):
    monkeypatch.setattr(packing, "solve", lambda *_, **__: pytest.fail("searched"))
    assert "Cannot write" in run(f"{command} -o {output}", 2).stderr


def test_bad_input_leaves_the_earlier_plan(run):
    Path("plan.json").write_text("earlier")
    run("solve missing.json -o plan.json", 2)
    assert [file.read_text() for file in Path().iterdir()] == ["earlier"]


def test_a_fault_of_ours_is_not_status_1(run, monkeypatch):
    monkeypatch.setattr(packing, "solve", lambda *_, **__: 1 / 0)
    assert "ZeroDivisionError" in run("solve example/paper", 70).stderr


def test_ctrl_c_saves_the_best_plan_so_far(run, monkeypatch):
    solve = packing.solve

    def interrupted(*arguments, **options):
        return solve(*arguments, **options | {"on_improve": lambda _: signal.raise_signal(signal.SIGINT)})

    monkeypatch.setattr(packing, "solve", interrupted)
    assert "best plan so far" in run("solve mpv/5-200-1 --time 100000 -o plan.json").stderr
    run("check plan.json")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_without_a_display_the_command_line_is_shown(run, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "orthopack solve example/paper" in run("", 2).stderr


@pytest.mark.skipif(os.name != "posix", reason="SIGPIPE's convention")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "app", "library"], cwd=ROOT, stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_the_command_line_loads_nothing_heavy():
    code = "import sys, app.cli; print(*{'PySide6', 'numba', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b""
