"""The wheel beside a user's own `app` and `resources` packages."""

import os
import re
import subprocess
import sys
import zipfile

import pytest

import start

# The window's end of a search, with a job that needs no kernel.
SEARCH = """
import operator
from PySide6.QtCore import QCoreApplication
from orthopack.installed import ICONS
from orthopack.window.solving.engine import Engine

application, engine = QCoreApplication(), Engine(compile_ahead=False)
engine.submit(operator.is_not).ended.connect(lambda result: application.exit(0 if result else 1))
assert application.exec() == 0
engine.close()
print(ICONS / "orthopack.svg")
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The wheel, unpacked. It is built from a checkout in which release 1.0 was built before."""
    source, site = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    start.copy_sources(source)
    (source / "build/lib/app").mkdir(parents=True)
    (source / "build/lib/app/__init__.py").touch()
    build = "from setuptools.build_meta import build_wheel; build_wheel('.')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    return site


def test_the_wheel_holds_every_source_under_names_of_our_own(site):
    names = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert names == {"instance_library", "orthopack", "packing"}
    renamed = {"app": "orthopack", "resources": "orthopack/resources"}
    for source in start.sources():
        folder, *rest = source.relative_to(start.ROOT).parts
        assert not rest or site.joinpath(renamed.get(folder, folder), *rest).exists()


def test_no_source_spells_out_the_name_of_the_folder():
    spelled = re.compile(r"""^\s*(from|import) (app|resources)\b|["']app[."']""", re.MULTILINE)
    python = (path for path in start.sources() if path.suffix == ".py")
    assert [path for path in python if spelled.search(path.read_text("utf-8"))] == []


def test_it_runs_beside_packages_of_the_same_names(site, tmp_path):
    for name in ("app", "resources"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('this is the package of the user')")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(site)])}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True, timeout=120)

    assert "example/van" in python("-m", "orthopack", "library", "example")
    assert python("-c", SEARCH).strip() == str(site / "orthopack/resources/icons/orthopack.svg")
