"""The order in which to paint boxes so that near ones hide far ones, in a parallel projection. No Qt."""

import heapq
from typing import NamedTuple

import numpy as np

from packing.plans.contacts import Floats, Indices, contacts, overlapping_pairs

TOLERANCE = 1e-9  # of the scene's size: outlines that only touch do not overlap


class Stroke(NamedTuple):
    """Paint `box`, but not over the boxes in `behind`, which are nearer and yet painted already."""

    box: int
    behind: list[int]


def open_shares(low: Floats, high: Floats, toward_eye: Floats) -> Floats:
    """For each box and axis, the share of the face turned to the eye that no neighbour lies against."""
    shares = np.zeros_like(low)
    sides = high - low
    for axis in np.flatnonzero(toward_eye).tolist():
        near, far, area = contacts(low, high, axis)
        covered = np.bincount(near if toward_eye[axis] > 0 else far, area, len(low))
        shares[:, axis] = 1 - covered * sides[:, axis] / sides.prod(axis=1)
    return np.where(shares > TOLERANCE, shares, 0.0)


def ray_spans(low: Floats, high: Floats, start: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """How far from `start` a line enters and leaves each box. It misses those that it leaves first."""
    with np.errstate(divide="ignore", invalid="ignore"):
        one, other = (low - start) / direction, (high - start) / direction
    return np.minimum(one, other).max(axis=-1), np.maximum(one, other).min(axis=-1)


def hidden_faces(low: Floats, high: Floats, boxes: Indices, axis: int, toward_eye: Floats) -> int:
    """How many of `boxes` have the middle of their high face on `axis` hidden by another box."""
    middles = (low[boxes] + high[boxes]) / 2
    middles[:, axis] = high[boxes, axis] + TOLERANCE * np.abs(high).max()
    enters, leaves = ray_spans(low, high, middles[:, None], toward_eye)
    return int((np.maximum(enters, 0) < leaves).any(axis=1).sum())


def painting_order(low: Floats, high: Floats, toward_eye: Floats) -> list[Stroke]:
    """Far to near. Three boxes can hide each other in a ring, so no plain order is always right."""
    if not len(low):
        return []
    back, front = _hiding_pairs(low, high, toward_eye)
    hides: list[list[int]] = [[] for _ in low]
    for hidden, hiding in zip(back, front, strict=True):
        hides[hidden].append(hiding)
    waits_for = np.bincount(front, minlength=len(low)).tolist()
    depth = ((low + high) @ toward_eye).tolist()
    farthest = iter(np.argsort(depth).tolist())

    ready = sorted((depth[box], box) for box, count in enumerate(waits_for) if not count)
    painted: set[int] = set()
    strokes: list[Stroke] = []
    while len(strokes) < len(low):
        box = heapq.heappop(ready)[1] if ready else next(farthest)
        if box in painted:
            continue
        strokes.append(Stroke(box, [nearer for nearer in hides[box] if nearer in painted]))
        painted.add(box)
        for nearer in hides[box]:
            waits_for[nearer] -= 1
            if not waits_for[nearer]:
                heapq.heappush(ready, (depth[nearer], nearer))
    return strokes


def _hiding_pairs(low: Floats, high: Floats, toward_eye: Floats) -> tuple[list[int], list[int]]:
    """The far and the near box of each pair whose outlines overlap."""
    # An outline is a hexagon with sides along the three axes: two overlap if they do across each side.
    x, y, z = toward_eye.tolist()
    normals = np.array([normal for normal in ((-y, x, 0), (z, 0, -x), (0, -z, y)) if any(normal)])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    middle = (low + high) / 2 @ normals.T
    reach = (high - low) / 2 @ np.abs(normals).T - TOLERANCE * np.abs(high).max()
    first, second = overlapping_pairs(middle - reach, middle + reach)

    # Any plane between two boxes tells which is nearer: the one on the eye's side.
    apart = (high[first] <= low[second]).astype(float) - (high[second] <= low[first])
    second_is_nearer = apart @ np.sign(toward_eye) > 0
    return np.where(second_is_nearer, first, second).tolist(), np.where(
        second_is_nearer, second, first
    ).tolist()
