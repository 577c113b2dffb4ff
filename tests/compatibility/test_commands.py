"""The command lines that a release offered keep working. Add scripts here; never edit the old ones."""

import shlex
import shutil
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from app.cli import orthopack

HERE = Path(__file__).parent
SCRIPTS = sorted(HERE.glob("commands_*.txt"))


def command_lines(script):
    """A line begins with its exit status, or with `-` if it needs a server and is only parsed."""
    lines = (shlex.split(line, comments=True) for line in script.read_text("utf-8").splitlines())
    return [(words[0], words[1:]) for words in lines if words]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_script_still_runs(script, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(HERE / "inputs", tmp_path / "work"))
    for variable in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setenv("ORTHOPACK_STOCK", str(tmp_path / "stock.json"))
    for status, words in command_lines(script):
        if status == "-":
            assert isinstance(orthopack.commands[words[0]].make_context(words[0], words[1:]), click.Context)
        else:
            result = CliRunner().invoke(orthopack, words, catch_exceptions=False)
            assert result.exit_code == int(status), f"{shlex.join(words)}\n{result.output}"
