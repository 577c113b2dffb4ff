"""Sheets and bars as SVG at true size. One user unit is one unit of the problem."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgGenerator

from packing import Solution
from packing.model.units import LENGTH_UNITS, ratio

from ..drawing.flat import LAYERS, FlatDrawing
from ..drawing.style import Style
from ..drawing.text import FAMILIES, draw_text
from ..drawing.words import one_line
from .options import ReportOptions
from .stacking import stack

SVG = "http://www.w3.org/2000/svg"
INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"  # its way of marking layers is widely read
UNITLESS_WIDTH = 1000  # pixels


def write_svg(solution: Solution, path: Path, options: ReportOptions) -> None:
    problem = solution.problem
    slots, text_size = stack(solution, options)
    style = Style(text_size=text_size, tint=0.6)
    margin = 3 * text_size
    width = max(slot.length for slot in slots) + 2 * margin
    height = slots[-1].top + slots[-1].height + 2 * margin
    if problem.unit in LENGTH_UNITS:
        scale, unit = float(ratio(problem.unit, "mm")), "mm"
    else:
        scale, unit = UNITLESS_WIDTH / width, ""
    root = ElementTree.Element(
        f"{{{SVG}}}svg",
        width=f"{width * scale:.12g}{unit}",
        height=f"{height * scale:.12g}{unit}",
        viewBox=" ".join(f"{side:.12g}" for side in (-margin, -margin, width, height)),
        attrib={"font-family": ", ".join([*FAMILIES, "sans-serif"])},
    )
    ElementTree.SubElement(root, f"{{{SVG}}}title").text = one_line(problem.name) or "Layout"

    drawings = [
        FlatDrawing(problem, slot.packed, QRectF(0, 0, slot.length, slot.height), style, plan=slot.plan)
        for slot in slots
    ]
    for name in LAYERS:
        marks = {f"{{{INKSCAPE}}}groupmode": "layer", f"{{{INKSCAPE}}}label": name.capitalize()}
        layer = ElementTree.Element(f"{{{SVG}}}g", marks, id=name.replace(" ", "-"))
        for slot, drawing in zip(slots, drawings, strict=True):
            # Qt writes six digits, so each container is drawn at the origin and moved here.
            group = ElementTree.Element(f"{{{SVG}}}g", transform=f"translate(0 {slot.top:.12g})")
            with _painting_into(group) as painter:
                drawing.paint(painter, [name])
                if name == "labels":
                    above = QRectF(0, -2 * text_size, width - 2 * margin, 2 * text_size)
                    draw_text(painter, above, slot.title, 1.2 * text_size, style.ink, bold=True)
            if len(group):
                layer.append(group)
        if len(layer):
            root.append(layer)

    ElementTree.register_namespace("", SVG)
    ElementTree.register_namespace("inkscape", INKSCAPE)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


@contextmanager
def _painting_into(group: ElementTree.Element) -> Iterator[QPainter]:
    """Qt's generator knows no layers, so what it draws is moved into our own tree."""
    buffer = QBuffer()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    with QPainter(generator) as painter:
        yield painter
    drawn = ElementTree.fromstring(bytes(buffer.data().data()))
    for element in drawn.iter():
        element.attrib.pop("font-family", None)
    group.extend(state for state in drawn.iterfind(f"{{{SVG}}}g/{{{SVG}}}g") if len(state))
