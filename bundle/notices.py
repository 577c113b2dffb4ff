"""The licences of all that the bundle holds, as one text."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import distributions, version
from pathlib import Path

_LICENCE_FILE = re.compile(r"LICEN[CS]E|COPYING|NOTICE|\.dist-info/licenses/", re.IGNORECASE)
_QT = """\
Orthopack uses Qt and Qt for Python {0}, copyright The Qt Company Ltd. and others, under the GNU Lesser
General Public License, version 3. That licence follows, with the GNU General Public License that it adds to.
They are unchanged shared libraries in the folder PySide6, and you may replace them with your own.
Their source code: https://download.qt.io/official_releases/qt/ and .../official_releases/QtForPython/
The parts of Qt that others wrote, ICU among them: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def text(sources: Iterable[str]) -> str:
    """`sources` are the files that go into the bundle."""
    files = {Path(source).resolve() for source in sources}
    sections = [*_qt(), *_python(), *_packages(files), *_system_libraries(files)]
    return "".join(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{body.strip()}\n\n" for title, body in sections)


def _qt() -> Iterator[tuple[str, str]]:
    yield "Qt", _QT.format(version("PySide6-Essentials"))
    for name in ("LGPL-3.0", "GPL-3.0"):  # Qt's wheels come without them
        yield name, _read(Path(__file__).parent / "licences" / f"{name}.txt")


def _python() -> Iterator[tuple[str, str]]:
    places = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    yield f"Python {sys.version.split()[0]}", _read(next(filter(Path.exists, places)))


def _packages(files: set[Path]) -> Iterator[tuple[str, str]]:
    for package in sorted(distributions(), key=lambda package: package.name.casefold()):
        own = {str(file): Path(file.locate()).resolve() for file in package.files or ()}
        if package.name != "orthopack" and not files.isdisjoint(own.values()):
            stated = (package.metadata.get_all(key, []) for key in ("License-Expression", "License"))
            texts = (_read(path) for name, path in own.items() if _is_licence(name))
            body = "\n\n".join(texts) or "\n".join(line for lines in stated for line in lines)
            yield f"{package.name} {package.version}", body


def _is_licence(name: str) -> bool:
    return bool(_LICENCE_FILE.search(name)) and not name.endswith((".py", ".pyc"))


def _system_libraries(files: set[Path]) -> Iterator[tuple[str, str]]:
    """As Debian and its relatives state them. Python's own notice covers those of Windows and macOS."""
    libraries = sorted(file for file in files if ".so" in file.name and not file.is_relative_to(sys.prefix))
    if not shutil.which("dpkg"):
        if sys.platform == "linux":
            print("Without dpkg, the notices lack the licences of the system's libraries.", file=sys.stderr)
        return
    patterns = [f"*/{library.name}" for library in libraries]
    found = subprocess.run(["dpkg", "--search", *patterns], capture_output=True, text=True).stdout
    for package in sorted({line.partition(":")[0] for line in found.splitlines()}):
        if (notice := Path("/usr/share/doc", package, "copyright")).exists():
            yield package, _read(notice)


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace")
