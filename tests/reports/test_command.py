import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

import packing
from app.cli import orthopack
from tests.reports.plans import page_texts, sheets, van


def run_alone(tmp_path, output, **variables):
    """In a new process, with no display."""
    packing.write(van(), tmp_path / "plan.json")
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key} | variables
    command = [sys.executable, "-m", "app", "report", tmp_path / "plan.json", "-o", tmp_path / output]
    return subprocess.run(
        command, env=environment, cwd=Path(__file__).parents[2], capture_output=True, text=True
    )


def test_a_pdf_needs_no_display(tmp_path):
    assert run_alone(tmp_path, "plan.pdf", QT_QPA_PLATFORM="xcb").returncode == 0
    assert "Week 12" in page_texts(tmp_path / "plan.pdf")[0]


@pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts through fontconfig")
def test_a_machine_without_fonts_is_told_so(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    result = run_alone(tmp_path, "plan.pdf", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    assert result.returncode == 2
    assert "No font is installed" in result.stderr
    assert not (tmp_path / "plan.pdf").exists()


def report(tmp_path, document, output, *flags):
    packing.write(document, tmp_path / "plan.json")
    return CliRunner().invoke(
        orthopack, ["report", str(tmp_path / "plan.json"), "-o", str(tmp_path / output), *flags]
    )


def test_flags_reach_the_report(tmp_path, qapp):
    assert (
        report(tmp_path, sheets(), "a.PDF", "--paper", "letter", "--labels", "--container", "2").exit_code
        == 0
    )
    _, sheet, labels = page_texts(tmp_path / "a.PDF")
    assert "Sheet 2" in sheet
    assert labels.count("Door") == 1


@pytest.mark.parametrize(
    ("document", "flags", "words"),
    [
        (van().problem, (), "solution"),
        (replace(van(), unplaced=()), (), "The plan is invalid"),
        (van(), ("--container", "4"), "no container 4"),
        (van(), ("--labels",), "only to a .pdf"),
    ],
)
def test_refusals(tmp_path, document, flags, words):
    result = report(tmp_path, document, "out.csv", *flags)
    assert result.exit_code == 2
    assert words in result.stderr
    assert not (tmp_path / "out.csv").exists()
