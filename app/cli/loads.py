"""The axle loads and warnings of a 3D plan, as text."""

from collections import defaultdict
from collections.abc import Sequence

from packing.plans.loads.axles import axle_names, legs
from packing.plans.loads.findings import Finding, findings, gravity
from packing.plans.loads.shipment import Shipment
from packing.plans.summary import Group, counted

from ..drawing.words import one_line, rounded, with_unit
from .output import table_text

# Judging takes a second or so for this many pieces, with each container counted as some more.
_MOST_JUDGED, _A_CONTAINER = 20_000, 40
_MOST_NUMBERS = 6


def numbers_text(numbers: Sequence[int]) -> str:
    """The numbers of containers that are alike."""
    if len(numbers) == 1:
        return str(numbers[0])
    if numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]}-{numbers[-1]}"
    return f"{numbers[0]} and {len(numbers) - 1} alike"


def axles_text(shipment: Shipment, groups: Sequence[Group]) -> str:
    """Each axle group with the full load, and at its heaviest if that comes after a stop."""
    problem, rows = shipment.problem, []
    for packed, numbers in groups:
        kind = problem.containers[packed.type]
        trip = legs(problem, packed) if kind.axles else []
        for at, (name, axle) in enumerate(zip(axle_names(kind), kind.axles, strict=True)):
            load, stop = max((leg.loads[at], -leg.after_stop) for leg in trip)
            weights = [
                with_unit(rounded(each), problem.weight_unit) for each in (trip[0].loads[at], axle.max)
            ]
            later = f"{with_unit(rounded(load), problem.weight_unit)} after stop {-stop}" if stop else ""
            rows.append([numbers_text(numbers), one_line(name), *weights, later])
    headings = ["No.", "Axle", "Full load", "Limit", "Heaviest"][: 4 + any(row[-1] for row in rows)]
    return table_text(headings, [row[: len(headings)] for row in rows], left=(0, 1, 4)) if rows else ""


def findings_text(shipment: Shipment, groups: Sequence[Group]) -> str:
    """Each kind of finding once, for the whole plan."""
    alike: dict[Finding, list[tuple[int, int]]] = defaultdict(list)  # a container's number, and its pieces
    left, unjudged = _MOST_JUDGED, 0
    for packed, numbers in groups:
        work = len(shipment.goods(packed)) + _A_CONTAINER
        if work > left:
            unjudged += len(numbers)
            continue
        left -= work
        for each in findings(shipment, packed):
            alike[each._replace(spots=())] += [(number, len(each.spots)) for number in numbers]
    lines = []
    for each in sorted(alike, key=gravity):
        places, pieces = zip(*sorted(alike[each]), strict=True)
        listed = ", ".join(map(str, places[:_MOST_NUMBERS])) + " and more" * (len(places) > _MOST_NUMBERS)
        count = f": {counted(sum(pieces), 'piece')} in no. {listed}" if any(pieces) else ""
        lines += [f"{'Warning' if each.is_warning else 'Note'}: {each.title}{count}.", f"  {each.advice}"]
    if unjudged:
        lines.append(
            f"Note: To save time, {counted(unjudged, 'container')} went unchecked for warnings. "
            "The window and the PDF report check all."
        )
    return "\n".join(lines)
