"""Asking for OpenGL, and finding out whether there is any."""

import os
import sys
from functools import cache

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QWidget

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


def reserve_opengl(window: QWidget) -> None:
    """Call this before showing a window whose views come later, or Qt will close and reopen it then."""
    if not os.environ.get(SWITCH) and _context_works():
        QOpenGLWidget(window).hide()


def opengl_usable() -> bool:
    return not os.environ.get(SWITCH) and _context_works() and _library_loads()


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
    return (granted.majorVersion(), granted.minorVersion()) >= (3, 0)


@cache
def _library_loads() -> bool:
    try:
        import pyqtgraph.opengl  # noqa: F401
    except Exception:  # PyOpenGL reports a missing system library in many ways
        return False
    return True
