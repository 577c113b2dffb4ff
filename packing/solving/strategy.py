"""Which searches run on which shape of problem."""

from collections.abc import Sequence

from packing.grid.plan import Load
from packing.search.decoder import decode_by_volume
from packing.search.genetic import evolve
from packing.search.run import Run


def search(run: Run, method: str, locks: Sequence[tuple[Load, bool]]) -> None:
    if not locks:
        (evolve if method == "genetic" else decode_by_volume)(run)
