"""What Windows and macOS do differently, as far as it can be acted out on any system."""

import errno
import io
import os
import stat
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QWidget

import start
from app.batch import workers
from app.cli import orthopack
from app.controls.widgets import local_action
from app.window.solving.engine import Engine
from packing import InputError
from packing.formats import atomic
from packing.kernels import folder


def refuse(*_, **__):
    raise PermissionError(errno.EACCES, "Access is denied")


def look_at_standard_streams(report, stop):
    print("as a library might", flush=True)
    return stat.S_ISFIFO(os.fstat(0).st_mode), sys.stdin.read()


def test_no_thread_of_the_worker_waits_on_standard_input(qtbot, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    engine = Engine(compile_ahead=False)
    try:
        with qtbot.waitSignal(engine.submit(look_at_standard_streams).ended, timeout=120_000) as ended:
            pass
    finally:
        engine.close()
    assert ended.args == [(False, "")]


@pytest.mark.parametrize(("platform", "count"), [("win32", 61), ("linux", 128)])
def test_a_pool_is_no_larger_than_the_system_allows(monkeypatch, platform, count):
    monkeypatch.setattr(workers._Processes, "_start", lambda _: None)
    monkeypatch.setattr(sys, "platform", platform)
    assert workers._Processes(128).count() == count


def test_a_folder_that_only_seems_writable_gets_no_environment(tmp_path, monkeypatch):
    monkeypatch.setattr(start, "ROOT", tmp_path)
    assert start.environment_folder() == tmp_path / ".venv"
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(Path, "touch", refuse)
    assert tmp_path not in start.environment_folder().parents


def test_a_file_that_another_program_holds_is_kept_and_the_cause_is_named(tmp_path, monkeypatch):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match="another program has it open"), atomic.replacing(path) as new:
        new.write_bytes(b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def status_of(*arguments):
    with pytest.raises(SystemExit) as ended:
        orthopack(arguments)
    return ended.value.code


def test_redirected_output_keeps_every_script(monkeypatch):
    file = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "stderr", file)
        windows.setattr(sys, "platform", "win32")
        assert status_of("check", "ящик.json") == 2
    assert "ящик.json" in file.buffer.getvalue().decode()


def test_without_a_console_commands_work_and_the_window_tells_of_a_missing_file(monkeypatch):
    opened = []
    monkeypatch.setattr("app.window.run", opened.append)
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    for stream in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, stream, None)
    assert status_of("library") == 0
    status_of("missing.json")
    assert opened == ["missing.json"]
    monkeypatch.setattr("packing.read_solution", refuse)
    assert status_of("report", "plan.json", "-o", "plan.pdf") == 2


def test_the_delete_key_of_a_mac_deletes(qtbot, monkeypatch):
    owner = QWidget()
    qtbot.addWidget(owner)
    monkeypatch.setattr(sys, "platform", "darwin")
    keys = local_action(owner, "Take out", print, key="Del").shortcuts()
    assert [key.toString() for key in keys] == ["Backspace", "Del"]


def test_kernels_suit_every_version_of_macos(monkeypatch):
    def target(triple):
        monkeypatch.setattr("llvmlite.binding.get_process_triple", lambda: triple)
        return folder._target.__wrapped__()

    assert target("arm64-apple-darwin23.4.0") == target("arm64-apple-darwin24.0.0")
    assert target("arm64-apple-darwin23.4.0") != target("x86_64-apple-darwin23.4.0")
