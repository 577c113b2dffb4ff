"""The tabs that show a plan. They know nothing of the main window; `docs/window.md` describes them."""

from .decoder.tab import DecoderTab
from .result.tab import ResultTab
from .result.tally import WarningTally
from .solid.opengl import prepare_opengl, reserve_opengl
from .spaces_tab import SpacesTab

__all__ = ["DecoderTab", "ResultTab", "SpacesTab", "WarningTally", "prepare_opengl", "reserve_opengl"]
