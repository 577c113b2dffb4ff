"""`python3 -m bundle.build` makes the application in `dist`, for the system that it runs on."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import start
from app import __version__

WORK = start.ROOT / "build" / "bundle"
PYTHON = WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
DIST = start.ROOT / "dist"
FOLDER = DIST / ("Orthopack.app" if sys.platform == "darwin" else "orthopack")
ARCHIVE = DIST / f"orthopack-{__version__}-{sys.platform}-{platform.machine().lower()}"  # and a suffix


def main() -> None:
    start.provide(start.FOR_THE_WINDOW)  # the bundle takes some of these libraries along
    install()
    spec = Path(__file__).with_name("orthopack.spec")
    folders = [f"--workpath={WORK / 'work'}", f"--distpath={DIST}"]
    run(PYTHON, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN", *folders, spec)
    start.say(f"Built {FOLDER}, and packed it as {archive()}.")


def install() -> None:
    """Orthopack's wheel and the bundler, in an environment that holds nothing else."""
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", WORK / "venv")
    with tempfile.TemporaryDirectory() as copy:
        start.copy_sources(Path(copy))
        run(PYTHON, "-m", "pip", "--disable-pip-version-check", "--quiet", "install", f"{copy}[bundle]")


def archive() -> str:
    # A zip file would lose the links and permissions that Linux and macOS need.
    return shutil.make_archive(str(ARCHIVE), "zip" if os.name == "nt" else "gztar", DIST, FOLDER.name)


def run(*command: str | Path) -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if subprocess.run(command, cwd=WORK).returncode:
        sys.exit("The build failed, for the reason above.")


if __name__ == "__main__":
    main()
