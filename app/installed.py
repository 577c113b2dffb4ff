"""What differs between a checkout, an installed package and the bundle."""

from pathlib import Path

PACKAGE = __name__.partition(".")[0]  # `app` in a checkout, `orthopack` once installed
_FOLDER = Path(__file__).parent
# Where a child process starts: it finds our packages there, and none of the user's.
ROOT = _FOLDER.parent
# A wheel holds `resources` inside this package, and a checkout beside it.
ICONS = (_FOLDER if (_FOLDER / "resources").is_dir() else ROOT) / "resources" / "icons"
