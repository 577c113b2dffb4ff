import pytest

import instance_library
import packing
from instance_library import folders
from packing import InputError
from tests.standard.test_layouts import BR, MPV


@pytest.fixture
def originals(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "_list_file", lambda: tmp_path / "settings/folders.json")
    root = tmp_path / "mpv"
    (root / "5_50").mkdir(parents=True)
    for name, text in {
        "5_50/10": MPV,
        "5_50/2": MPV,
        "BR7.txt": BR,
        "README": "Notes",
        ".hidden": MPV,
    }.items():
        (root / name).write_text(text)
    packing.write(instance_library.load("example/bars"), root / "bars.json")
    return root


def test_an_added_folder_is_listed_until_removed(originals):
    assert folders.add(originals) == folders.add(originals) == "mpv2"  # mpv is taken
    assert instance_library.names("mpv2") == [
        "mpv2/5_50/2",
        "mpv2/5_50/10",
        "mpv2/BR7.txt#1",
        "mpv2/BR7.txt#2",
        "mpv2/bars.json",
    ]
    assert instance_library.load("mpv2/BR7.txt#2").containers[0].size == (60, 40, 30)
    folders.remove("mpv2")
    assert instance_library.names("mpv2") == []
    assert (originals / "BR7.txt").exists()


def test_the_authors_file_names_give_the_class(originals):
    found = [(entry.class_, bool(entry.published)) for entry in folders.scan(originals)]
    assert found == [("5", True), ("5", True), ("7", True), ("7", True), ("mpv", False)]


def test_a_damaged_file_is_listed_and_explains_itself(originals):
    (originals / "short").write_text(MPV.removesuffix("4 5 6\n"))
    folders.add(originals)
    with pytest.raises(InputError, match="ends after line 3"):
        instance_library.load("mpv2/short")


def test_a_folder_that_has_gone_is_empty(originals):
    folders.add(originals)
    originals.rename(originals.with_name("elsewhere"))
    assert instance_library.names("mpv2") == []


def test_a_folder_without_instances_is_refused(originals):
    (originals / "empty").mkdir()
    with pytest.raises(InputError, match="holds no benchmark file"):
        folders.add(originals / "empty")
