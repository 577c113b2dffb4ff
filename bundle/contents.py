"""What goes into the bundle beside the modules that PyInstaller finds, and what stays out."""

import compileall
import hashlib
import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from py_compile import PycInvalidationMode

import packing
from bundle import processors
from bundle.build import WORK

ENGINE = Path(packing.__file__).parent

# Optional imports of our libraries. Readline is also under the GPL.
UNUSED_MODULES = [
    "PIL", "PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools", "_ssl", "curses", "pkg_resources",
    "readline", "setuptools", "ssl", "tkinter",
]  # fmt: skip
# Qt's translations, and plugins for other screens and desktops. The theme for GTK would bring all of GTK.
_UNUSED_FILES = re.compile(
    r"PySide6/.*(translations/|plugins/(egl|generic|networkinformation|tls)|EglFS|EglFs"
    r"|q(eglfs|gtk3|linuxfb|minimal|vkkhrdisplay|vnc|tiff|webp|wbmp|tga|icns|gif)\w*\.)"
)
# Of Linux's own libraries, only those that a desktop may lack. The others must be the system's: its graphics
# drivers and fonts do not load beside an older C++ library, X11 or Fontconfig.
_TAKEN_FROM_LINUX = re.compile(
    r"lib(python|bz2|crypto|expat|ffi|lzma|mpdec|sqlite3|uuid|xkbcommon"
    r"|xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xkb))"
)


def is_wanted(name: str, source: str, kind: str) -> bool:
    """For an entry of PyInstaller's tables."""
    if _UNUSED_FILES.search(Path(source if kind == "SYMLINK" else name).as_posix()):
        return False
    if sys.platform == "linux" and kind == "BINARY" and not Path(source).is_relative_to(sys.prefix):
        return bool(_TAKEN_FROM_LINUX.match(name))
    return True


def engine() -> list[tuple[str, str]]:
    """`packing` as source files, by whose text its kernels are found, with its bytecode and those kernels."""
    # Unchecked, since copying changes a file's time and the bundle's folder may be read-only.
    compileall.compile_dir(ENGINE, quiet=1, force=True, invalidation_mode=PycInvalidationMode.UNCHECKED_HASH)
    return [(str(ENGINE), "packing"), (str(_kernels()), "packing/kernels/compiled")]


def _kernels() -> Path:
    """A folder with a set for each processor. A later build of the same engine finds it filled."""
    sources = b"".join(path.read_bytes() for path in sorted(ENGINE.rglob("*.py")))
    folder = WORK / f"kernels-{version('numba')}-{hashlib.sha256(sources).hexdigest()[:12]}"
    for variables in processors.suitable():
        print(f"Compiling the kernels for {variables['NUMBA_CPU_NAME']}.", file=sys.stderr)
        environment = os.environ | variables | {"ORTHOPACK_CACHE": str(folder)}
        subprocess.run([sys.executable, "-m", "packing.warmup"], cwd=WORK, env=environment, check=True)
    for lock in folder.rglob("*.lock"):
        lock.unlink()
    return folder


def icon() -> str:
    """A picture that PyInstaller turns into the icon of Windows or macOS."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ENGINE.parent / "orthopack/resources/icons/orthopack.svg"))
    reader.setScaledSize(QSize(512, 512))
    picture = str(WORK / "icon.png")
    if not reader.read().save(picture):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    return picture
