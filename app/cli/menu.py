"""`orthopack menu`: an entry in the Linux desktop's application menu."""

import re
import sys
from contextlib import suppress
from pathlib import Path

import click
from platformdirs import user_data_path

from packing import InputError
from packing.formats.atomic import replacing

from ..installed import ICONS
from .output import say

_ENTRY = """\
[Desktop Entry]
Type=Application
Name=Orthopack
GenericName=Load and cutting planner
Comment=Pack boxes, and cut sheets and bars
Exec={command} %f
Icon=orthopack
Terminal=false
Categories=Science;Engineering;
Keywords=packing;cutting;container;pallet;load;
"""


@click.command()
@click.option("--remove", is_flag=True, help="Take the entry out again.")
def menu(remove: bool) -> None:
    """Add Orthopack to the application menu of a Linux desktop."""
    if sys.platform in ("win32", "darwin"):
        raise InputError("This is for Linux desktops. Elsewhere, make a shortcut to orthopack-window.")
    entry = _entry_file()
    icon = user_data_path() / "icons/hicolor/scalable/apps/orthopack.svg"
    if remove:
        entry.unlink(missing_ok=True)
        icon.unlink(missing_ok=True)
        say("Orthopack is no longer in the application menu.")
        return
    contents = {
        icon: (ICONS / "orthopack.svg").read_bytes(),
        entry: _ENTRY.format(command=_command()).encode(),
    }
    for path, content in contents.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            temporary.write_bytes(content)
    say(f"Orthopack is in the application menu, through {entry}.")


def upgrade_entry() -> None:
    """Mend an entry of release 1.0, which starts a package that is no longer installed."""
    with suppress(OSError, UnicodeError):
        text, old = _entry_file().read_text("utf-8"), f"{_quoted(sys.executable)} -P -m app"
        if old in text:
            with replacing(_entry_file()) as temporary:
                temporary.write_text(text.replace(old, _command()), "utf-8")


def _entry_file() -> Path:
    return user_data_path() / "applications/orthopack.desktop"


def _command() -> str:
    """With -P, a folder called `orthopack` in the user's home does not stand in for ours."""
    is_bundle = getattr(sys, "frozen", False)
    return _quoted(sys.executable) + ("" if is_bundle else " -P -m orthopack")


def _quoted(argument: str) -> str:
    """As the Desktop Entry Specification asks: escaped once as an argument, and again as a string."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("\\", "\\\\").replace("%", "%%")
    return f'"{escaped}"'
