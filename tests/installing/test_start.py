"""`start.py`, with the system's installers replaced by recorders."""

import sys

import pytest

import start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages are a matter for Linux")


@pytest.fixture
def commands(tmp_path, monkeypatch):
    ran = []

    def succeeds(command):
        ran.append(command)
        (tmp_path / ".venv/bin").mkdir(parents=True, exist_ok=True)
        (tmp_path / ".venv/bin/python").touch()
        return True

    (tmp_path / "pyproject.toml").write_text("first")
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "succeeds", succeeds)
    return ran


def test_installs_once_and_again_when_the_project_changes(commands, tmp_path):
    def installations():
        return sum("install" in command for command in commands)

    start.install("test")
    start.install("test")
    start.install()
    assert installations() == 1
    (tmp_path / "pyproject.toml").write_text("second")
    start.install()
    assert installations() == 2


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
