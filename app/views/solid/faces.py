"""Which faces of packed boxes can be seen at all. In a dense load, few can."""

import numpy as np

from ..scene.boxes import Cuboids

_STEPS = 1 << 20  # coordinates are compared on a grid this fine, far finer than any screen
_MOST_PAIRS = 3_000_000  # past this, drawing the covered faces costs less than finding them
_MIXERS = np.random.default_rng(0).integers(1, 1 << 62, 5) | 1


def open_faces(boxes: Cuboids) -> np.ndarray:
    """Shape (boxes, axis, near or far side): False where neighbours cover the whole face."""
    is_open = np.ones((len(boxes.low), 3, 2), bool)
    if len(boxes.low) < 2:
        return is_open
    step = np.abs(boxes.high).max(axis=0) / _STEPS
    # The odd offset keeps round numbers away from the grid's lines, where float error would split them.
    low, high = (np.floor(corner / step + 0.318).astype(np.int64) for corner in boxes)
    for axis in range(3):
        across = [other for other in range(3) if other != axis]
        outline = np.column_stack([low[:, across], high[:, across]])
        near, far = np.column_stack([low[:, axis], outline]), np.column_stack([high[:, axis], outline])
        is_open[:, axis, 0], is_open[:, axis, 1] = _uncovered(near, far)
    return is_open


def _uncovered(near: np.ndarray, far: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rows are faces: their plane, then two low and two high coordinates in it."""
    near_keys, far_keys = near @ _MIXERS, far @ _MIXERS
    near_open, far_open = ~_among(near_keys, far_keys), ~_among(far_keys, near_keys)
    near_rows, far_rows = np.flatnonzero(near_open), np.flatnonzero(far_open)
    near, far = near[near_rows], far[far_rows]
    if len(near) and len(far):
        first, second = _neighbours(near, far)
        a, b = near[first], far[second]
        shared = (np.minimum(a[:, 3:], b[:, 3:]) - np.maximum(a[:, 1:3], b[:, 1:3])).clip(0).prod(axis=1)
        near_open[near_rows] = np.bincount(first, shared, len(near)) < _areas(near)
        far_open[far_rows] = np.bincount(second, shared, len(far)) < _areas(far)
    return near_open, far_open


def _among(keys: np.ndarray, others: np.ndarray) -> np.ndarray:
    others = np.sort(others)
    return others[np.searchsorted(others, keys).clip(max=len(others) - 1)] == keys


def _areas(faces: np.ndarray) -> np.ndarray:
    return (faces[:, 3:] - faces[:, 1:3]).prod(axis=1).clip(1)


def _neighbours(near: np.ndarray, far: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of faces in one plane that may overlap, found by a sweep along the plane's first axis."""
    keys = far[:, 0] * 4 * _STEPS + far[:, 1]
    order = np.argsort(keys)
    plane, widest = near[:, 0] * 4 * _STEPS, (far[:, 3] - far[:, 1]).max()
    begin = np.searchsorted(keys[order], plane + near[:, 1] - widest, side="right")
    counts = (np.searchsorted(keys[order], plane + near[:, 3]) - begin).clip(0)
    counts[np.cumsum(counts) > _MOST_PAIRS] = 0
    first = np.repeat(np.arange(len(near)), counts)
    return first, order[np.arange(len(first)) + (begin - np.cumsum(counts) + counts)[first]]
