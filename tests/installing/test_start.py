"""`start.py`, with the system's installers replaced by recorders."""

import os
import sys

import pytest

import start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages are a matter for Linux")

PROJECT = """
project.dependencies = ["numba", "PySide6-Essentials"]
tool.setuptools.package-dir.orthopack = "app"
"""


@pytest.fixture
def commands(tmp_path, monkeypatch):
    ran = []

    def succeeds(command):
        ran.append(command)
        (tmp_path / ".venv/bin").mkdir(parents=True, exist_ok=True)
        (tmp_path / ".venv/bin/python").touch()
        return True

    (tmp_path / "pyproject.toml").write_text(PROJECT)
    monkeypatch.setattr(start, "compile_in_background", lambda _: ran.append(["compile"]))
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "succeeds", succeeds)
    return ran


def test_installs_once_and_again_when_the_project_changes(commands, tmp_path):
    def installations():
        return sum("--editable" in command for command in commands)

    start.install("test")
    start.install("test")
    start.install()
    assert installations() == 1
    (tmp_path / "pyproject.toml").write_text(PROJECT + "# changed")
    start.install()
    assert installations() == 2


def test_compiling_begins_once_before_qt_is_installed(commands, tmp_path):
    start.install()
    start.install()
    assert [command[-1] for command in commands[1:]] == ["numba", "compile", str(tmp_path)]
    start.install("test")
    assert commands.count(["compile"]) == 1


def test_a_read_only_checkout_is_installed_again_when_a_source_changes(commands, tmp_path, monkeypatch):
    monkeypatch.setattr(start, "environment_folder", lambda: tmp_path / ".venv")
    monkeypatch.setattr(start, "ROOT", tmp_path / "checkout")
    (start.ROOT / "app").mkdir(parents=True)
    (start.ROOT / "pyproject.toml").write_text(PROJECT)
    for name in ("README.md", "setup.cfg"):
        (start.ROOT / name).touch()
    for text in ("first", "first", "second"):
        (start.ROOT / "app/cli.py").write_text(text)
        start.install()
    assert commands.count(["compile"]) == 2
    assert not any(str(start.ROOT) in part for command in commands for part in command)


def test_the_compiler_runs_apart_but_in_our_session(tmp_path, monkeypatch):
    (tmp_path / "packing").mkdir()
    (tmp_path / "packing/__init__.py").touch()
    (tmp_path / "packing/warmup.py").write_text(
        "import os; print(os.getsid(0), os.getpgrp() == os.getpid(), file=open('told', 'w'))"
    )
    os.mkfifo(tmp_path / "told")
    monkeypatch.setattr(start, "ROOT", tmp_path)
    start.compile_in_background(sys.executable)
    assert (tmp_path / "told").read_text().split() == [str(os.getsid(0)), "True"]


def test_without_root_the_line_to_run_is_printed(commands, monkeypatch):
    monkeypatch.setattr(start.os, "geteuid", lambda: 1000)
    monkeypatch.setattr(start.shutil, "which", lambda name: name == "dnf" or None)
    with pytest.raises(SystemExit, match="sudo sh -c 'dnf install -y for-fedora'"):
        start.provide(
            {"libnone.so.1": ("for-debian", "for-fedora", "for-arch"), "libc.so.6": ("a", "b", "c")}
        )
    assert not commands


def test_the_command_line_needs_no_system_packages(monkeypatch):
    monkeypatch.setenv("DISPLAY", ":99")
    assert start.system_needs(["solve", "load.json"]) == {}
    assert start.system_needs(["load.json"]) == start.system_needs([]) == start.FOR_THE_WINDOW
