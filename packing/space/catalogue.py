"""An instance in the form that kernels read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.grid.instance import Instance
from packing.space.boxes import Boxes, Integers, as_boxes, as_sizes, box_dtype

Records = NDArray[Any]
Row = Any  # one of some `Records`; kernels read its fields as attributes

OBJECT = np.dtype(
    [
        ("first_turn", np.int64),
        ("end_turn", np.int64),
        ("volume", np.float64),
        ("weight", np.int64),
        ("mass", np.float64),
        ("max_load", np.float64),
        ("stop", np.int64),
        ("floor_only", np.bool_),
    ],
    align=True,
)


class Rules(NamedTuple):
    """The rules that hold for the whole problem. See `Instance`."""

    dimension: int
    stacking: bool
    limits_load: bool
    guillotine: bool
    gap: int
    support_numerator: float
    support_denominator: float


class Catalogue(NamedTuple):
    objects: Records  # of OBJECT
    turns: Boxes  # the size of each turn
    turn_object: Integers
    rooms: Boxes  # the inside of each container type
    payload: Integers
    admits: NDArray[np.bool_]
    thinnest: Boxes  # one size: the least side of any turn along each axis
    rules: Rules


def catalogue_of(instance: Instance) -> Catalogue:
    dtype = box_dtype(instance.dimension, int(instance.room.max()))
    objects = np.empty(len(instance.demand), OBJECT)
    objects["first_turn"], objects["end_turn"] = instance.first_turn[:-1], instance.first_turn[1:]
    objects["volume"] = instance.volumes
    for field in ("weight", "mass", "max_load", "stop", "floor_only"):
        objects[field] = getattr(instance, field)
    thinnest = instance.turn_size.min(axis=0, keepdims=True, initial=instance.room.max())
    rules = Rules(
        instance.dimension,
        instance.stacking,
        bool(np.isfinite(instance.max_load).any()),
        instance.guillotine,
        instance.gap,
        float(instance.support.numerator),
        float(instance.support.denominator),
    )
    return Catalogue(
        objects,
        as_sizes(instance.turn_size, dtype),
        instance.turn_object,
        as_boxes(0, instance.room, dtype),
        instance.payload,
        instance.admits,
        as_sizes(thinnest, dtype),
        rules,
    )
