"""Qt for drawing into files, on a machine that may have no display."""

import sys
from functools import cache

from packing import InputError


def start_qt() -> None:
    """Make sure that Qt runs and can draw text. The window's application is used if there is one."""
    try:
        from PySide6.QtGui import QGuiApplication

        from ..drawing.text import has_glyph
    except ImportError as error:
        raise InputError(
            f"PDF and SVG are drawn with Qt, which cannot load: {error}. On Debian and Ubuntu, install "
            "libegl1, libgl1, libfontconfig1, libxkbcommon0, libdbus-1-3 and libglib2.0-0."
        ) from error
    if QGuiApplication.instance() is None:
        _application()
    if not has_glyph("A"):
        raise InputError(
            "No font is installed, so no text can be drawn. Install one, such as fonts-dejavu-core, "
            "or write .xlsx or .csv."
        )


@cache  # which also keeps the application alive
def _application() -> object:
    from PySide6.QtCore import QLoggingCategory
    from PySide6.QtGui import QGuiApplication

    QLoggingCategory.setFilterRules("qt.text.font.db=false")  # the report has its own note on missing fonts
    # Windows and macOS always have their own platform, and only it finds their fonts.
    platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
    return QGuiApplication(["orthopack", *platform])
