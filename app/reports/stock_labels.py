"""Labels for the pieces in the workshop's stock, as a PDF."""

from collections.abc import Sequence
from pathlib import Path

from packing import InputError
from packing.formats.atomic import replacing
from packing.inventory import Item

from ..drawing.words import one_line, size_text
from .headless import start_qt
from .options import Paper

MOST_LABELS = 5000


def write_stock_labels(items: Sequence[Item], path: Path, paper: Paper) -> None:
    """One for each offcut, and one for each pile of whole sheets or bars."""
    counts = [item.count if item.is_offcut else 1 for item in items]
    if not 0 < sum(counts) <= MOST_LABELS:
        raise InputError(f"Choose from 1 to {MOST_LABELS:,} pieces to label, not {sum(counts):,}.")
    if path.suffix.lower() != ".pdf":
        raise InputError(f"Labels are written as a PDF, so the name must end in .pdf: {path}")
    start_qt()
    from .paper.flowables import PANEL, Swatch
    from .paper.labels import Label, grain_arrow, label_pages
    from .pdf import page_size, write_pages

    labels = []
    for item, count in zip(items, counts, strict=True):
        kind = item.kind
        details = [
            one_line(kind.material),
            one_line(item.origin and f"Left by {item.origin}"),
            one_line(kind.comment),
        ]
        label = Label(
            Swatch(f"#{item.number}", PANEL), one_line(item.title), size_text(kind.size, item.unit), details
        )
        if len(kind.size) == 2:
            details.insert(1, "Any grain runs along the first side")
            label = label._replace(picture=grain_arrow, picture_width=22)
        labels += [label] * count
    with replacing(path) as temporary:
        write_pages(label_pages(labels, paper, page_size(paper)), "Stock labels", paper, temporary)
