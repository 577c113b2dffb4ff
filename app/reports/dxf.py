"""Sheets and bars as DXF at true size, for CAD and CNC. The first container's corner is the origin."""

from collections.abc import Sequence
from pathlib import Path

from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts import Modelspace
from ezdxf.math import Vec2

from packing import Placement, Problem, Solution
from packing.model.numbers import Number
from packing.plans.materials import edges_as_placed

from ..drawing.words import has_grain, marked_name, sides_text
from .options import ReportOptions
from .stacking import Slot, stack

LAYER_COLORS = {
    "STOCK": 7, "PARTS": 5, "OFFCUTS": 8, "DEFECTS": 30, "CUTS": 1, "BANDS": 4, "GRAIN": 3, "LABELS": 7,
}  # fmt: skip
UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}  # values of $INSUNITS; 0 is no unit
LETTER_WIDTH = 0.9  # in text heights, generous since the reader picks the font


def write_dxf(solution: Solution, path: Path, options: ReportOptions) -> None:
    problem = solution.problem
    document = new("R2010", units=UNIT_CODES.get(problem.unit, 0))
    for layer, color in LAYER_COLORS.items():
        document.layers.add(layer, color=color)
    document.styles.get("Standard").dxf.font = "arial.ttf"  # the default stroke font has Latin only
    space = document.modelspace()
    slots, text_size = stack(solution, options)
    for slot in slots:
        _Sheet(space, problem, slot, slots[0].height - slot.top - slot.height, text_size).draw()
    zoom.window(space, (0, 0), (slots[0].length, slots[0].height + 3 * text_size))
    document.saveas(path)


class _Sheet:
    def __init__(
        self, space: Modelspace, problem: Problem, slot: Slot, bottom: float, text_size: float
    ) -> None:
        self.space, self.problem, self.slot, self.text_size = space, problem, slot, text_size
        self.origin = Vec2(0, bottom)

    def draw(self) -> None:
        slot = self.slot
        self._outline("STOCK", (0, 0), (slot.length, slot.height))
        title = self.space.add_text(
            _literal(slot.title), height=self.text_size, dxfattribs={"layer": "LABELS"}
        )
        title.set_placement(self.origin + Vec2(0, slot.height + self.text_size / 2))
        for defect in self.problem.containers[slot.packed.type].obstacles:
            self._outline("DEFECTS", defect.position, defect.size)
        for placement in slot.packed.placements:
            index, position, size = placement
            corner, sides = self._outline("PARTS", position, size)
            self._bands(placement, corner, sides)
            self._label(
                corner, sides, (marked_name(self.problem, index), sides_text(size, self.problem.unit))
            )
            if has_grain(self.problem, index):
                start, end = (corner + Vec2(share * sides.x, 0.1 * sides.y) for share in (0.35, 0.65))
                self.space.add_line(start, end, dxfattribs={"layer": "GRAIN"})
        if slot.plan:
            for offcut in slot.plan.offcuts:
                self._outline("OFFCUTS", *offcut)
            for cut in slot.plan.cuts:
                middle = float(cut.position) + float(self.problem.gap) / 2
                span = (float(cut.start), float(cut.end)) if self.problem.dimension == 2 else (0, slot.height)
                start, end = (
                    self.origin + (Vec2(at, middle) if cut.axis else Vec2(middle, at)) for at in span
                )
                self.space.add_line(start, end, dxfattribs={"layer": "CUTS"})

    def _bands(self, placement: Placement, corner: Vec2, sides: Vec2) -> None:
        """A line just inside each banded edge."""
        inset = min(self.text_size / 4, sides.x / 4, sides.y / 4)
        (left, bottom), (right, top) = corner + Vec2(inset, inset), corner + sides - Vec2(inset, inset)
        lines = (
            ((left, bottom), (right, bottom)), ((left, top), (right, top)),
            ((left, bottom), (left, top)), ((right, bottom), (right, top)),
        )  # fmt: skip
        for band, (start, end) in zip(edges_as_placed(self.problem, placement), lines, strict=True):
            if band is not None:
                self.space.add_line(start, end, dxfattribs={"layer": "BANDS"})

    def _outline(
        self, layer: str, position: Sequence[Number], size: Sequence[Number | float]
    ) -> tuple[Vec2, Vec2]:
        corner = self.origin + Vec2([float(at) for at in (*position, 0)[:2]])
        sides = Vec2([float(side) for side in (*size, self.slot.height)[:2]])
        points = (corner, corner + Vec2(sides.x, 0), corner + sides, corner + Vec2(0, sides.y))
        self.space.add_lwpolyline(points, format="xy", close=True, dxfattribs={"layer": layer})
        return corner, sides

    def _label(self, corner: Vec2, sides: Vec2, lines: tuple[str, str]) -> None:
        width = LETTER_WIDTH * max(map(len, lines))
        level = min(0.7 * self.text_size, sides.x / width, sides.y / 4)
        upward = min(0.7 * self.text_size, sides.y / width, sides.x / 4)
        height, angle, up = (upward, 90, Vec2(-1, 0)) if upward > level else (level, 0, Vec2(0, 1))
        for line, rise in zip(lines, (0.8, -0.8), strict=True):
            text = self.space.add_text(
                _literal(line), height=height, rotation=angle, dxfattribs={"layer": "LABELS"}
            )
            text.set_placement(
                corner + sides / 2 + up * rise * height, align=TextEntityAlignment.MIDDLE_CENTER
            )


def _literal(text: str) -> str:
    """CAD programs read %%d, ^J and \\U+00B0 in a text as codes."""
    if "%%" in text:
        text = text.replace("%", "%%%")
    return text.replace("^", "^ ").replace("\\", "\\U+005C")
