"""Asking for OpenGL, and finding out whether there is any."""

import os
import sys
from functools import cache

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat

SWITCH = "ORTHOPACK_NO_OPENGL"


def prepare_opengl() -> None:
    """Call this before the QApplication exists."""
    # Without shared contexts, a second or reparented view goes blank.
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    surface = QSurfaceFormat.defaultFormat()
    surface.setDepthBufferSize(24)
    if sys.platform == "darwin":
        surface.setVersion(4, 1)
        surface.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    QSurfaceFormat.setDefaultFormat(surface)


def opengl_usable() -> bool:
    return not os.environ.get(SWITCH) and _context_works()


@cache
def _context_works() -> bool:
    if QGuiApplication.platformName() in ("offscreen", "minimal", "vnc", "linuxfb"):
        return False  # these may grant a context, but never show what it draws
    surface, context = QOffscreenSurface(), QOpenGLContext()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return False
    context.doneCurrent()
    granted = context.format()
    if (granted.majorVersion(), granted.minorVersion()) < (3, 0):
        return False
    try:
        import pyqtgraph.opengl  # noqa: F401
    except Exception:  # PyOpenGL reports a missing system library in many ways
        return False
    return True
