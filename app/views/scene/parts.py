"""The boxes that are drawn for a container: each loose piece, and for a built pallet its deck and cartons."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packing import PackedContainer
from packing.plans.loads.shipment import WHOLE, Shipment, Spot

from .boxes import Cuboids, boxes_of, pieces_of
from .facts import Kept


class Parts(NamedTuple):
    boxes: Cuboids
    objects: np.ndarray  # a deck has the row of its pallet
    pieces: np.ndarray  # the number of the placement that it is, or is part of
    cartons: np.ndarray  # its number on its pallet, or WHOLE

    def among(self, spots: Sequence[Spot]) -> np.ndarray:
        piece, carton = np.array(spots, int).reshape(-1, 2).T
        pitch = self.cartons.max(initial=0) + 2
        named = np.isin(self.pieces * pitch + self.cartons, piece * pitch + carton)
        return named | np.isin(self.pieces, piece[carton == WHOLE])


@Kept
def parts_of(shipment: Shipment, packed: PackedContainer) -> Parts:
    if not shipment.pallets:
        boxes, objects = pieces_of(shipment.problem, packed)
        return Parts(boxes, objects, np.arange(len(objects)), np.full(len(objects), WHOLE))
    parts = list(shipment.parts(packed))
    numbers = np.array([(box.object, *spot) for spot, box in parts], int).reshape(-1, 3)
    return Parts(boxes_of([box for _, box in parts], 3), *numbers.T)
