"""Starts Qt, shows the window and tidies up after it."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from .. import __version__
from ..controls.theme import Theme
from ..installed import PACKAGE
from ..views import prepare_opengl
from ..views.solid.opengl import SWITCH
from .main_window import MainWindow
from .preferences import Preferences
from .solving import jobs
from .solving.engine import Engine

# Python's own 5 ms would be the price of each call from Qt while autosave or a pipe's thread is busy.
SWITCH_INTERVAL = 0.0005
IDLE_MS = 150
# Each would hold up input for long if it were imported at first use. None makes a Qt object on import.
IMPORTED_AHEAD = (
    ".window.solving.plot",
    ".views.solid.gl_surface",
    ".window.dialogs.print_preview",
    ".importing",
)
GREETING = (
    "This is an example: press Solve to pack it. For your own job, press New or drop a spreadsheet here."
)


def run_application(path_or_name: str | None) -> int:
    sys.setswitchinterval(SWITCH_INTERVAL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would never see Ctrl-C; autosave holds the work
    prepare_opengl()
    application = QApplication(["orthopack"])
    application.setApplicationName("Orthopack")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("orthopack")
    preferences = Preferences()
    engine = Engine()
    window = MainWindow(engine, Theme(application, preferences.get("theme", "system")), preferences)
    window.errors.install()
    window.show()
    QTimer.singleShot(0, window, lambda: _begin(window, path_or_name))
    importer = threading.Thread(target=_import_ahead, daemon=True)
    steps: list[Callable[[], object]] = [
        window.runs.prepare,
        window.result.build,
        window.result.prepare,
        window.spaces.prepare,
    ]
    steps.append(lambda: window.result.view.viewer.solid.rehearse())
    # Frozen, the libraries' objects are spared each full collection, which would stall the window.
    _when_idle(window, [gc.freeze, importer.start, *steps, gc.freeze], importer)
    try:
        return application.exec()
    finally:
        engine.close()
        window.errors.uninstall()
        if importer.is_alive():
            importer.join()


def _import_ahead() -> None:
    for name in IMPORTED_AHEAD:
        if name.endswith("gl_surface") and os.environ.get(SWITCH):
            continue  # the driver is not to be touched
        with suppress(Exception):  # whatever needs the module later deals with its absence
            import_module(name, PACKAGE)
        gc.freeze()


def _when_idle(window: MainWindow, steps: list[Callable[[], object]], after: threading.Thread) -> None:
    """Make what the first result needs while the user reads the problem, pausing for input in between."""

    def step() -> None:
        if not after.is_alive():
            steps.pop(0)()
        _when_idle(window, steps, after)

    if steps:
        QTimer.singleShot(IDLE_MS, window, step)


def _begin(window: MainWindow, path_or_name: str | None) -> None:
    window.engine.submit(jobs.warm_kernels)
    recovered = window.autosave.offer_recovery(window)
    if recovered:
        return
    if path_or_name is not None:
        window.files.open(path_or_name)
    elif not window.preferences.recent_files():
        window.notice.say(GREETING, button="New…", do=window.files.new)
