"""Colours of pieces: by type, or along a scale of weight, stop or load borne."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packing import PackedContainer, Problem
from packing.plans.loads.shipment import DECK_COLOR, WHOLE, Shipment
from packing.plans.summary import loads_borne

from ...drawing.colors import channels, object_color
from ...drawing.words import rounded, with_unit
from .parts import parts_of

BY_TYPE, BY_WEIGHT, BY_STOP, BY_LOAD = "Type", "Weight", "Stop", "Load borne"

# Light to dark, so that the order survives any colour blindness.
RAMP = np.array([(255, 240, 170), (253, 184, 92), (232, 108, 76), (170, 52, 112), (84, 36, 130)])
NO_VALUE = (170, 174, 180)


class Scale(NamedTuple):
    """The two ends of the ramp, in words."""

    least: str
    most: str


def colorings(problem: Problem) -> list[str]:
    """The ways of colouring that mean something for this problem."""
    weighed = any(kind.weight for kind in problem.objects)
    offered = {
        BY_TYPE: True,
        BY_WEIGHT: weighed,
        BY_STOP: any(kind.stop is not None for kind in problem.objects),
        BY_LOAD: weighed and problem.dimension == 3,
    }
    return [name for name, wanted in offered.items() if wanted]


def piece_colors(
    shipment: Shipment, containers: Sequence[PackedContainer], way: str
) -> tuple[np.ndarray, Scale | None]:
    """RGB bytes for every part of these containers, in order."""
    problem = shipment.problem
    objects = np.concatenate([parts_of(shipment, packed).objects for packed in containers])
    if way == BY_TYPE or not len(objects):
        kinds, kind_of = np.unique(objects, return_inverse=True)
        digits = "".join(object_color(problem, int(kind))[1:] for kind in kinds)
        return np.frombuffer(bytes.fromhex(digits), np.uint8).reshape(-1, 3)[kind_of], None
    if way == BY_LOAD:
        values = known = np.concatenate([_loads_borne(shipment, each) for each in containers])
    else:
        stated = [kind.weight if way == BY_WEIGHT else kind.stop for kind in problem.objects]
        stated[shipment.first_pallet :] = [None] * len(shipment.pallets)
        known = np.array([np.nan if value is None else float(value) for value in stated])
        values = known[objects]
    least, most = np.nanmin(known), np.nanmax(known)
    steps = np.nan_to_num((values - least) / (most - least or 1)) * (len(RAMP) - 1)
    colors = np.column_stack([np.interp(steps, range(len(RAMP)), channel) for channel in RAMP.T])
    colors[np.isnan(values)] = NO_VALUE
    colors[objects >= shipment.first_pallet] = channels(DECK_COLOR)
    unit = "" if way == BY_STOP else problem.weight_unit
    return colors.astype(np.uint8), Scale(*(with_unit(rounded(end), unit) for end in (least, most)))


def _loads_borne(shipment: Shipment, packed: PackedContainer) -> np.ndarray:
    """For each part. A carton on a pallet has that of the cartons above it, and a deck has none."""
    parts = parts_of(shipment, packed)
    loads = np.array(loads_borne(shipment.problem, packed), float)[parts.pieces]
    if shipment.pallets:
        loads[parts.objects >= shipment.first_pallet] = np.nan
        built = filter(None, (shipment.pallet(placement.object) for placement in packed.placements))
        cartons = [load for pallet in built for load in loads_borne(shipment.pallet_problem, pallet)]
        loads[parts.cartons != WHOLE] = cartons
    return loads
