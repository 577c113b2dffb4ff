"""The paper's methods, for researchers. `docs/python.md` shows them at work."""

from packing.research.container import Container
from packing.research.decoder import Decoder

__all__ = ["Container", "Decoder"]
