"""`orthopack menu`: an entry in the Linux desktop's application menu."""

import re
import sys
from importlib.resources import files

import click
from platformdirs import user_data_path

from app.cli.output import say
from packing import InputError
from packing.formats.atomic import replacing

_ENTRY = """\
[Desktop Entry]
Type=Application
Name=Orthopack
GenericName=Load and cutting planner
Comment=Pack boxes, and cut sheets and bars
Exec={python} -P -m app %f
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
    entry = user_data_path() / "applications/orthopack.desktop"
    icon = user_data_path() / "icons/hicolor/scalable/apps/orthopack.svg"
    if remove:
        entry.unlink(missing_ok=True)
        icon.unlink(missing_ok=True)
        say("Orthopack is no longer in the application menu.")
        return
    contents = {
        icon: files("resources").joinpath("icons/orthopack.svg").read_bytes(),
        entry: _ENTRY.format(python=_quoted(sys.executable)).encode(),
    }
    for path, content in contents.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            temporary.write_bytes(content)
    say(f"Orthopack is in the application menu, through {entry}.")


def _quoted(argument: str) -> str:
    """As the Desktop Entry Specification asks: escaped once as an argument, and again as a string."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("\\", "\\\\").replace("%", "%%")
    return f'"{escaped}"'
