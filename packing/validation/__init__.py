"""The validator: every rule of `docs/format.md`, written a second time, in exact arithmetic.

It shares no code with the searches and uses no kernels, so that a fault in them cannot hide here too.
"""

from packing.validation.container import container_faults
from packing.validation.plan import check, lock_faults

__all__ = ["check", "container_faults", "lock_faults"]
