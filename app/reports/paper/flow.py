"""Blocks of a known height, flowed down pages."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

Paint = Callable[[QPainter, QRectF], None]


class Block(NamedTuple):
    height: float
    paint: Paint
    space_before: float = 0  # dropped at the top of a page
    keep_with_next: bool = False
    new_page: bool = False
    section: str | None = None  # from here on, the head of each page says this
    header: "Block | None" = None  # painted first if this block opens a page


@dataclass
class Page:
    section: str | None  # None: no head and foot, as on a sheet of labels
    contents: list[tuple[Paint, QRectF]] = field(default_factory=list)


def paginate(blocks: Iterable[Block], body: QRectF) -> list[Page]:
    pages: list[Page] = []
    section = ""
    top = body.top()
    for run in _kept_together(blocks):
        needed = sum(block.space_before + block.height for block in run)
        for block in run:
            section = section if block.section is None else block.section
            needed = needed if block is run[0] else block.space_before + block.height
            if not pages or block.new_page or top + needed > body.bottom():
                pages.append(Page(section))
                top = body.top()
                placed = [block.header, block] if block.header else [block]
            else:
                top += block.space_before
                placed = [block]
            for each in placed:
                pages[-1].contents.append((each.paint, QRectF(body.left(), top, body.width(), each.height)))
                top += each.height
    return pages


def _kept_together(blocks: Iterable[Block]) -> Iterable[list[Block]]:
    run: list[Block] = []
    for block in blocks:
        run.append(block)
        if not block.keep_with_next:
            yield run
            run = []
    if run:
        yield run
