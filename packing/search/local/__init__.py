"""Local improvement by ruin and recreate. See docs/methods/local-search.md."""

from packing.search.local.filling import empty_last, pack_more
from packing.search.local.shrinking import shorten_strip, use_less

__all__ = ["empty_last", "pack_more", "shorten_strip", "use_less"]
