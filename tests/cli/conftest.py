import pytest
from click.testing import CliRunner

from app.cli import orthopack


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command line in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        result = CliRunner().invoke(orthopack, line.split(), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run
