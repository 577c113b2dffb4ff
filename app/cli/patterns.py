"""Layer patterns as text: a table, and each layer drawn in characters."""

from collections.abc import Sequence
from itertools import zip_longest

from packing.plans.summary import grouped
from packing.solving.layer_patterns import LayerPattern

from ..drawing.words import size_text
from .output import table_text

COLUMNS, MOST_LINES = 24, 16  # of one drawing
ACROSS = 3  # drawings side by side


def patterns_text(patterns: Sequence[LayerPattern]) -> str:
    problem = patterns[0].plan.problem
    rows = [
        {
            "No.": str(number),
            "Pattern": each.title,
            "A layer": f"{each.per_layer:,}",
            "Layers": f"{each.layers:,}",
            "Pieces": f"{each.cartons:,}",
            **({"Weight": f"{grouped(each.weight)} {problem.weight_unit}"} if each.weight else {}),
            "Height": size_text([each.height], problem.unit),
        }
        for number, each in enumerate(patterns, 1)
    ]
    parts = [table_text(list(rows[0]), [list(row.values()) for row in rows], left=(0, 1))]
    drawn = [[f"No. {number}", *lines] for number, each in enumerate(patterns, 1) if (lines := _drawn(each))]
    for first in range(0, len(drawn), ACROSS):
        lines_of = zip_longest(*drawn[first : first + ACROSS], fillvalue="")
        parts.append(
            "\n".join("".join(part.ljust(COLUMNS + 3) for part in line).rstrip() for line in lines_of)
        )
    return "\n\n".join(parts)


def _drawn(pattern: LayerPattern) -> list[str]:
    """The lowest layer from above. Nothing, if its cartons would be too small to tell apart."""
    length, width, _ = (float(side or 0) for side in pattern.plan.problem.containers[0].size)
    layer = pattern.plan.containers[0].placements[: pattern.per_layer]
    # A character is about twice as high as wide, and each carton needs a line between its edges.
    lines = max(COLUMNS * width / length / 2, 2 * width / float(min(piece.size[1] for piece in layer)))
    if lines > MOST_LINES or COLUMNS * min(piece.size[0] for piece in layer) < 2 * length:
        return []
    grid = [[" "] * (COLUMNS + 1) for _ in range(round(lines) + 1)]
    for _, (x, y, _), (along, across, _) in layer:
        left, right = (round(float(at) * COLUMNS / length) for at in (x, x + along))
        near, far = (round(float(at) * lines / width) for at in (y, y + across))
        edges = [(line, column, "-") for line in (near, far) for column in range(left, right + 1)]
        edges += [(line, column, "|") for line in range(near, far + 1) for column in (left, right)]
        for line, column, sign in edges:
            grid[line][column] = sign if grid[line][column] in (" ", sign) else "+"
    return [text for line in reversed(grid) if (text := "".join(line).rstrip())]
