"""Ranges of cells as the tab-separated text that spreadsheets exchange."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from .cells import Invalid
from .columns import Column

Grid = list[list[str]]


def as_text(grid: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(grid)
    return text.getvalue()


def as_grid(text: str) -> Grid:
    try:
        grid = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # a stray quote, as in 23 5/8"
        grid = [line.split("\t") for line in text.splitlines()]
    return [line or [""] for line in grid]


def needs_preview(grid: Grid, columns: Sequence[Column], adds_rows: bool) -> bool:
    """Whether a whole list was copied, which cannot be dropped cell by cell into `columns`."""
    width = max(map(len, grid))
    if width == 1:
        several_cells = r"[;,].*[;,]|;|\d\s*[x×]\s*\d.*\s\d"
        return len(grid) > 1 and all(re.search(several_cells, line[0]) for line in grid[-2:])
    sizes = [index for index, column in enumerate(columns) if column.field == "size"]
    if width > len(columns) or (adds_rows and sizes and width <= sizes[-1]):
        return True
    return any(
        text.strip() and isinstance(column.parse(text), Invalid)
        for line in grid[:20]
        for column, text in zip(columns, line, strict=False)
    )
