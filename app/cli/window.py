"""`orthopack [FILE]`: the desktop application."""

import os
import sys

import click

from packing import InputError
from packing.formats.standard import split_instance_number

from ..inputs import is_library_name
from .menu import upgrade_entry

_NO_DISPLAY = """\
There is no display to open the window on. The command line needs none:
  orthopack solve example/paper -o plan.json
  orthopack report plan.json -o plan.pdf
  orthopack --help"""


@click.command()
@click.argument("file", required=False)
def window(file: str | None = None) -> None:
    """Open the window."""
    missing = file is not None and not is_library_name(file) and not split_instance_number(file)[0].exists()
    if missing and sys.stderr:  # without a console, the window says so
        raise InputError(f"There is no file {file}.")
    if not _has_display():
        raise InputError(_NO_DISPLAY)
    try:
        from ..window import run
    except ImportError as error:
        raise InputError(
            f"Qt cannot be loaded: {error}. `python3 start.py` installs its libraries."
        ) from None
    upgrade_entry()
    sys.exit(run(file))


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
