"""An instance in the form that kernels read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.grid.instance import Instance
from packing.grid.obstacles import empty_spaces
from packing.space.boxes import Boxes, Integers, as_boxes, as_sizes, box_dtype

Records = NDArray[Any]
Row = Any  # one of some `Records`; kernels read its fields as attributes

# What a piece or a block takes of a container besides room. See `rules.capacity`.
CARGO = [("weight", np.int64), ("pieces", np.int64), ("categories", np.int64), ("shunned", np.int64)]
OBJECT = np.dtype(
    [
        ("first_turn", np.int64),
        ("end_turn", np.int64),
        ("volume", np.float64),
        *CARGO,
        ("mass", np.float64),
        ("max_load", np.float64),
        ("heaviness", np.int32),
        ("least_under", np.int32),
        ("stop", np.int32),
        ("floor_only", np.bool_),
    ],
    align=True,
)
CONTAINER = np.dtype(
    [
        ("payload", np.int64),
        ("most_pieces", np.int64),
        ("first_obstacle", np.int64),
        ("end_obstacle", np.int64),
        ("first_space", np.int64),
        ("end_space", np.int64),
    ]
)
_AS_IN_INSTANCE = [
    name for name in OBJECT.names or () if name not in ("first_turn", "end_turn", "volume", "pieces")
]


class Rules(NamedTuple):
    """The rules that hold for the whole problem. See `Instance`.

    In a *plain* problem all five switches are None. Its kernels leave those rules out.
    """

    dimension: int
    stacking: bool | None
    limits_bearing: bool | None  # whether some piece has a `max_load`
    routed: bool | None  # whether there are several stops
    obstructed: bool | None  # whether some container has obstacles
    guillotine: bool | None
    gap: int
    tolerance: int
    support_numerator: float
    support_denominator: float


class Catalogue(NamedTuple):
    objects: Records  # of OBJECT
    turns: Boxes  # the size of each turn
    turn_object: Integers
    thinnest: Boxes  # one size: the least side of any turn along each axis
    containers: Records  # of CONTAINER
    rooms: Boxes  # the inside of each container type
    obstacles: Boxes
    empty_spaces: Boxes  # the potential containers of each type while it is empty
    admits: NDArray[np.bool_]
    rules: Rules


def catalogue_of(instance: Instance, *, may_be_plain: bool = True) -> Catalogue:
    """A search that seldom meets a plain problem spares its kernels that form."""
    dtype = box_dtype(instance.dimension, int(instance.room.max()))
    objects = np.empty(len(instance.demand), OBJECT)
    objects["first_turn"], objects["end_turn"] = instance.first_turn[:-1], instance.first_turn[1:]
    objects["volume"], objects["pieces"] = instance.volume_array, instance.joined
    for field in _AS_IN_INSTANCE:
        objects[field] = getattr(instance, field)
    thinnest = instance.turn_size.min(axis=0, keepdims=True, initial=instance.room.max())
    switches: tuple[Any, Any, Any, Any, Any] = (
        instance.stacking,
        bool(np.isfinite(instance.max_load).any()),
        bool(instance.stop.any()),
        any(map(len, instance.obstacles)),
        instance.guillotine,
    )
    if may_be_plain and not any(switches) and dtype == box_dtype(1, 1):
        switches = (None, None, None, None, None)
    rules = Rules(
        instance.dimension,
        *switches,
        instance.gap,
        instance.tolerance,
        float(instance.support.numerator),
        float(instance.support.denominator),
    )
    return Catalogue(
        objects,
        as_sizes(instance.turn_size, dtype),
        instance.turn_object,
        as_sizes(thinnest, dtype),
        *_containers(instance, slice(None), instance.room, dtype),
        rules,
    )


def narrowed(catalogue: Catalogue, instance: Instance, container: int, room: Integers) -> Catalogue:
    """The catalogue with one container type, which becomes type 0 and is cut back to `room`."""
    chosen = _containers(instance, slice(container, container + 1), room[None], catalogue.turns.dtype)
    return Catalogue(*catalogue[:4], *chosen, catalogue.rules)


def _containers(
    instance: Instance, types: slice, room: Integers, dtype: np.dtype[Any]
) -> tuple[Records, Boxes, Boxes, Boxes, NDArray[np.bool_]]:
    containers, rooms = np.zeros(len(room), CONTAINER), as_boxes(0, room, dtype)
    containers["payload"], containers["most_pieces"] = instance.payload[types], instance.most_pieces[types]

    def listed(name: str, boxes: tuple[Integers, ...]) -> Boxes:
        counts, corners = np.array(list(map(len, boxes))), np.concatenate(boxes)
        containers[f"first_{name}"], containers[f"end_{name}"] = counts.cumsum() - counts, counts.cumsum()
        return as_boxes(corners[:, 0], corners[:, 1] - corners[:, 0], dtype)

    obstacles = instance.obstacles[types]
    if not any(map(len, obstacles)):  # the usual case, made quickly
        containers["first_space"], containers["end_space"] = np.arange(len(room)), np.arange(len(room)) + 1
        return containers, rooms, rooms[:0], rooms, instance.admits[types]
    spaces = tuple(map(empty_spaces, room, obstacles))
    return containers, rooms, listed("obstacle", obstacles), listed("space", spaces), instance.admits[types]
