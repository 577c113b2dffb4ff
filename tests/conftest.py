"""What every test runs in: a screen of its own, and settings apart from the user's."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from packing import warmup
from packing.kernels.announcing import MISS_LISTENERS

# The cache folder is left alone, so that tests share the compiled kernels.
USER_FOLDERS = ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")


def pytest_configure(config):
    home = tempfile.mkdtemp(prefix="orthopack-tests-")
    config.add_cleanup(lambda: shutil.rmtree(home, ignore_errors=True))
    for variable in USER_FOLDERS:
        os.environ[variable] = str(Path(home, variable.lower()))


@pytest.fixture(autouse=True)
def warm_up_left_nothing_to_compile():
    """A test that has to compile has found a kernel, or a form of one, that `solving/samples.py` misses."""
    missed, was_compiled = [], warmup.is_compiled()
    MISS_LISTENERS.append(missed.append)
    yield
    MISS_LISTENERS.remove(missed.append)
    ours = [kernel.__name__ for kernel in missed if kernel.__module__.startswith("packing.")]
    assert not (was_compiled and ours), f"The warm-up did not compile {ours} as this test calls it."


@pytest.fixture(scope="session")
def display():
    """An Xvfb for each test process, so that parallel tests never take each other's focus."""
    if sys.platform != "linux":
        return None
    if not shutil.which("Xvfb"):
        pytest.fail("The window's tests need Xvfb. `python3 start.py test` installs it.")
    # Qt aborts if its server goes first, so Xvfb stays until this process ends and closes the shell's input.
    # Xvfb picks a free display and prints its number once it is ready.
    script = "Xvfb -displayfd 1 -screen 0 1600x1000x24 -nolisten tcp -noreset & exec >&-; read _; kill $!"
    keep_alive, _held_open = os.pipe()
    server = subprocess.Popen(
        ["sh", "-c", script], stdin=keep_alive, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    number = server.stdout.readline().strip()
    if not number:
        pytest.fail("Xvfb did not start.")
    os.environ.update(DISPLAY=f":{number}", QT_QPA_PLATFORM="xcb", LIBGL_ALWAYS_SOFTWARE="1")
    os.environ.pop("WAYLAND_DISPLAY", None)
    return server


@pytest.fixture(scope="session")
def qapp_args(display):
    """pytest-qt asks for these just before it makes the application."""
    from PySide6.QtCore import QCoreApplication, Qt

    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    return ["orthopack"]


@pytest.fixture(scope="session", autouse=True)
def windowed_application_first(request):
    """A process gets one Qt application. Make it before a report test makes one that cannot show windows."""
    if any("qapp" in test.fixturenames for test in request.session.items):
        request.getfixturevalue("qapp")
