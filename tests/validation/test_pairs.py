import numpy as np
import pytest

from packing.validation import pairs


def scatter(rng, dimension, count, offset):
    """Small boxes, with a few long rods among them that straddle every cut."""
    low = rng.integers(0, 40, (dimension, count))
    sides = np.where(rng.random(low.shape) < 0.05, 40, rng.integers(1, 5, low.shape))
    return pairs.boxes(
        (low.astype(object) + offset).tolist(), ((low + sides).astype(object) + offset).tolist()
    )


@pytest.mark.parametrize("dimension", [1, 2, 3, 5])
@pytest.mark.parametrize("offset", [0, 10**30])
@pytest.mark.parametrize("same", [True, False])
def test_halving_finds_each_pair_once(dimension, offset, same, monkeypatch):
    monkeypatch.setattr(pairs, "_PAIRS_AT_ONCE", 100)
    rng = np.random.default_rng(dimension)
    first = scatter(rng, dimension, 250, offset)
    second = first if same else scatter(rng, dimension, 150, offset)
    meet = (
        (first.low[:, :, None] < second.high[:, None]) & (first.high[:, :, None] > second.low[:, None])
    ).all(0)
    expected = [(a, b) for a, b in np.argwhere(meet).tolist() if a < b or not same]
    assert expected
    assert sorted(pairs.meeting_pairs(first, second)) == expected
