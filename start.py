"""Install Orthopack into a virtual environment of its own, and run it.

python3 start.py             open the window
python3 start.py test        run the tests; further arguments go to pytest
python3 start.py ARGUMENTS   run `orthopack ARGUMENTS`
"""

import sys

# Before any other import, so that an older Python gets this line and no traceback.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Orthopack needs Python 3.11 or later. This is Python " + sys.version.split()[0] + ".")

import ctypes
import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
QT_LIBRARIES = ("PySide6", "pyqtgraph", "PyOpenGL")

INSTALL_COMMANDS = {
    "apt-get": "apt-get update && apt-get install -y --no-install-recommends",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
}
# What Linux must provide, with its package for each of the installers above.
TO_DRAW = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1 fonts-dejavu-core", "fontconfig dejavu-sans-fonts", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
FOR_THE_WINDOW = {
    **TO_DRAW,
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}
FOR_TESTS = {
    **FOR_THE_WINDOW,
    "libGLX_mesa.so.0": ("libglx-mesa0 libgl1-mesa-dri", "mesa-libGL mesa-dri-drivers", "mesa"),
    "Xvfb": ("xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
}
Needs = dict[str, tuple[str, str, str]]


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        python = prepare_tests()
        # Once, here: otherwise each test process would compile the same kernels.
        say("Compiling the kernels, unless they are cached.")
        return run([python, "-m", "packing.warmup"], ROOT) or run(
            [python, "-m", "pytest", "-n", "2", "--dist", "loadfile", *arguments[1:]], ROOT
        )
    provide(system_needs(arguments))
    # -P: a folder called `orthopack` in the user's own directory must not stand in for ours.
    return run([install(), "-P", "-m", "orthopack", *arguments])


def prepare_tests() -> str:
    """Install all that tests and linters need. Returns their Python."""
    provide(FOR_TESTS)
    return install("test")


def system_needs(arguments: list[str]) -> Needs:
    if arguments[:1] == ["report"]:
        return TO_DRAW
    opens_window = not arguments or any(mark in arguments[0] for mark in "./")
    has_display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return FOR_THE_WINDOW if opens_window and has_display else {}


def provide(needs: Needs) -> None:
    """Install the missing system packages if that takes no password. Otherwise print the line to run."""
    missing = [name for name in needs if sys.platform == "linux" and not is_present(name)]
    if not missing:
        return
    for column, (installer, command) in enumerate(INSTALL_COMMANDS.items()):
        if shutil.which(installer):
            line = " ".join([command, *dict.fromkeys(needs[name][column] for name in missing)])
            say(f"This system lacks {', '.join(missing)}.")
            if not run_as_root(line):
                sys.exit(f"Run this line, then start again:\n  sudo sh -c {shlex.quote(line)}")
            return
    sys.exit(f"Install the packages that provide {', '.join(missing)}, then start again.")


def is_present(name: str) -> bool:
    if ".so" not in name:
        return shutil.which(name) is not None
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def run_as_root(line: str) -> bool:
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if sudo and not shutil.which("sudo"):
        return False
    return succeeds([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "sh", "-c", line])


def install(extra: str = "") -> str:
    """The Python of an environment that holds Orthopack, as `pyproject.toml` now describes it."""
    folder = environment_folder()
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    # An editable installation writes into the checkout. A read-only one is copied, again when it changes.
    editable = folder.parent == ROOT
    watched = [ROOT / "pyproject.toml"] if editable else sources()
    wanted = fingerprint(str(ROOT).encode() + b"".join(path.read_bytes() for path in watched))
    # Written last, so that an interrupted installation starts again.
    stamp = folder / f"installed-{extra or 'app'}"
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return str(python)

    say(f"Installing Orthopack into {folder}. This takes a minute or two, once.")
    pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check", "--quiet", "--prefer-binary"]
    usable = python.exists() and succeeds([str(python), "-c", "import pip"])
    if not usable and not succeeds([sys.executable, "-m", "venv", "--clear", str(folder)]):
        sys.exit("Python could not make a virtual environment. On Debian and Ubuntu, install python3-venv.")
    if not extra:
        # The engine's libraries come first, so that it compiles while Qt downloads.
        engine = [name for name in settings()["project"]["dependencies"] if not name.startswith(QT_LIBRARIES)]
        require(succeeds([*pip, *engine]))
        compile_in_background(str(python))
    extras = f"[{extra}]" if extra else ""
    if editable:
        require(succeeds([*pip, "--editable", f"{ROOT}{extras}"]))
    else:
        with tempfile.TemporaryDirectory() as copy:
            copy_sources(Path(copy))
            require(succeeds([*pip, f"{copy}{extras}"]))
    for done in {stamp, folder / "installed-app"}:
        done.write_text(wanted)
    return str(python)


def require(installed: bool) -> None:
    if not installed:
        sys.exit("The installation failed, for the reason above. Start again to retry.")


def compile_in_background(python: str) -> None:
    """It lowers its own priority. Out of the reach of Ctrl-C, it goes on after this command has ended."""
    say("The searches are being compiled in the background.")
    apart: dict[str, Any]
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        # Not a session of its own: Linux gives each session an equal share, whatever its niceness.
        apart = {"process_group": 0}
    nowhere = subprocess.DEVNULL
    command = [python, "-m", "packing.warmup"]
    subprocess.Popen(command, cwd=ROOT, stdin=nowhere, stdout=nowhere, stderr=nowhere, **apart)


def environment_folder() -> Path:
    if is_writable(ROOT):
        return ROOT / ".venv"
    cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(cache, "orthopack", f"venv-{fingerprint(str(ROOT).encode())}")


def is_writable(folder: Path) -> bool:
    """By trying: on Windows, `os.access` says yes to every folder."""
    trial = folder / f".trial-{os.getpid()}"
    try:
        trial.touch()
        trial.unlink()
    except OSError:
        return False
    return True


def settings() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def sources() -> list[Path]:
    """The files that a wheel is built from."""
    folders = settings()["tool"]["setuptools"]["package-dir"].values()
    found = (path for folder in folders for path in (ROOT / folder).rglob("*.*") if path.suffix != ".pyc")
    return [ROOT / "pyproject.toml", ROOT / "setup.cfg", ROOT / "README.md", *sorted(found)]


def copy_sources(target: Path) -> None:
    for source in sources():
        copy = target / source.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, copy)


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def succeeds(command: list[str]) -> bool:
    """Run a step of the installation. Standard output is kept for the command's own results."""
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr).returncode == 0


def run(command: list[str], folder: Path | None = None) -> int:
    if os.name == "posix" and folder is None:
        os.execv(command[0], command)  # so that a signal sent to this process reaches Orthopack
    with subprocess.Popen(command, cwd=folder) as process:
        previous = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the child's to handle
        status = process.wait()
    signal.signal(signal.SIGINT, previous)
    return status


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
