"""What a release offered keeps working. Add documents and programs here; never edit the old ones."""

import json
import re
import runpy
from decimal import Decimal
from pathlib import Path

import pytest

import packing

HERE = Path(__file__).parent
DOCUMENTS = sorted(HERE.glob("documents/*.json"))
PROGRAMS = sorted(HERE.glob("program_*.py"))


def content(path):
    return json.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_saved_document_opens_whole(path, tmp_path):
    saved = content(path)
    opened = packing.read_solution(path) if "solution" in saved else packing.read(path)
    if "solution" in saved:
        assert packing.check(opened) == []
    packing.write(opened, tmp_path / "again.json")
    assert content(tmp_path / "again.json") == {key: saved[key] for key in saved.keys() - {"order", "batch"}}


def test_the_saved_documents_cover_every_objective_and_key():
    from packing.formats.document.reading import PROBLEM_KEYS, ROW_KEYS

    text = "".join(path.read_text(encoding="utf-8") for path in DOCUMENTS)
    words = [*PROBLEM_KEYS, *ROW_KEYS["containers"], *ROW_KEYS["objects"], "closed", "reason", "order"]
    assert [word for word in [*words, "strip", "knapsack"] if f'"{word}"' not in text] == []


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_still_runs(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(path))["solution"].containers


def test_the_programs_use_every_public_name():
    text = "".join(path.read_text(encoding="utf-8") for path in PROGRAMS)
    assert [name for name in packing.__all__ if not re.search(rf"\b{name}(\(|\)| as)", text)] == []
