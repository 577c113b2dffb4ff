"""Cartons onto pallets, and pallets into containers, in one solve. See docs/methods/loading.md."""

from packing.solving.pallets.session import PalletSession

__all__ = ["PalletSession"]
