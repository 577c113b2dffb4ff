"""Colours of object types, as `#RRGGBB`. No Qt."""

from functools import lru_cache

from packing import Problem

# Okabe and Ito's colours for colour-blind readers, then some of Paul Tol's, light and dark in turn.
PALETTE = (
    "#56B4E9", "#E69F00", "#009E73", "#F0E442", "#0072B2", "#D55E00",
    "#CC79A7", "#44BB99", "#882255", "#EEDD88", "#332288", "#999933",
)  # fmt: skip

# Later rounds of the palette differ in lightness, which every eye tells apart.
ROUNDS = (("#FFFFFF", 0.0), ("#FFFFFF", 0.5), ("#000000", 0.35), ("#FFFFFF", 0.25), ("#000000", 0.18))


def distinct_color(index: int) -> str:
    """The colour of row `index` (from 0). The first sixty all differ."""
    turn, place = divmod(index, len(PALETTE))
    return mix(PALETTE[place], *ROUNDS[turn % len(ROUNDS)])


def object_color(problem: Problem, index: int) -> str:
    return problem.objects[index].color or distinct_color(index)


def channels(color: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    return tuple(bytes.fromhex(color[1:7]))


@lru_cache(maxsize=4096)
def mix(color: str, other: str, share: float) -> str:
    """`color` moved toward `other` by `share`, from 0 to 1."""
    blend = (round(a + (b - a) * share) for a, b in zip(channels(color), channels(other), strict=True))
    return "#" + bytes(blend).hex().upper()


def lightness(color: str) -> float:
    """The grey that a black and white printer makes of it, from 0 to 1."""
    red, green, blue = channels(color)
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255


@lru_cache(maxsize=4096)
def ink_on(color: str) -> str:
    """Black or white, whichever reads better on `color`."""
    return "#000000" if lightness(color) > 0.42 else "#FFFFFF"
