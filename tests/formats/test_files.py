import errno
import os
import stat
import sys

import pytest

import packing
from packing import ContainerType, InputError, ObjectType, Problem
from packing.formats import files
from packing.formats.atomic import replacing
from packing.formats.document import dumps

PROBLEM = Problem([ContainerType([10, 10], name="Größe")], [ObjectType([2, 3.5])], unit="cm", weight_unit="t")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and links")


@pytest.fixture
def path(tmp_path):
    packing.write(PROBLEM, tmp_path / "load.json")
    return tmp_path / "load.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_windows_encodings_read_the_same(path, encoding):
    path.write_bytes(dumps(PROBLEM).replace("\n", "\r\n").encode(encoding))
    assert packing.read(path) == PROBLEM


def test_a_document_is_known_by_its_content(path):
    assert packing.read(path.rename(path.with_suffix(".txt"))) == PROBLEM


def test_unit_and_containers_apply_to_a_document(path):
    problem = packing.read(path, unit="mm", containers=[ContainerType([500, 400], max_weight=1500)])
    assert problem.objects[0].size == (20, 35)
    assert problem.containers == (ContainerType([500, 400], max_weight=1.5),)


def test_the_problem_is_read_even_if_its_solution_is_damaged(path):
    path.write_text(dumps(PROBLEM, extra={"solution": 5}), encoding="utf-8")
    assert packing.read(path) == PROBLEM
    with pytest.raises(InputError, match=r"load\.json: solution"):
        packing.read_solution(path)


def test_what_cannot_be_read_says_why(path, monkeypatch):
    photo = path.with_name("photo.png")
    photo.write_bytes(b"not a list")
    for attempt, words in [
        (lambda: packing.read(path.with_name("none.json")), r"Cannot read .*none\.json"),
        (lambda: packing.read(path.parent), "folder"),
        (lambda: packing.read(photo), "no document"),
        (lambda: packing.read(f"{path}#2"), "benchmark"),
        (lambda: packing.read(path, columns="name,length"), "no columns"),
        (lambda: packing.read_solution(path), "no solution"),
        (lambda: packing.write(PROBLEM, path.parent), "folder"),
        (lambda: packing.write(PROBLEM, path.parent / "none" / "a.json"), "does not exist"),
    ]:
        with pytest.raises(InputError, match=words):
            attempt()
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 50)
    with pytest.raises(InputError, match="larger than the limit"):
        packing.read(path)


def test_a_full_disk_leaves_the_old_file_and_no_litter(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        packing.write(Problem([ContainerType([1])], []), path)
    assert packing.read(path) == PROBLEM
    assert list(path.parent.iterdir()) == [path]


def test_an_interrupted_write_leaves_the_old_file(path):
    with pytest.raises(KeyboardInterrupt), replacing(path) as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert packing.read(path) == PROBLEM
    assert list(path.parent.iterdir()) == [path]


@posix
def test_links_and_permissions_are_kept(path):
    usual = path.with_name("usual")
    usual.touch()
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o640)
    link = path.with_name("link.json")
    link.symlink_to(path)
    other = Problem([ContainerType([1])], [])
    packing.write(other, link)
    assert link.is_symlink()
    assert packing.read(path) == other
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


@posix
def test_a_pipe_is_written_to_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        packing.write(PROBLEM, pipe)
        assert reader.read().decode() == dumps(PROBLEM)
    assert pipe.is_fifo()
