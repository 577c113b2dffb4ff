"""Sheets from HTML and from Excel's XML, which many web shops and stock systems export under the name XLS."""

import re
from html.parser import HTMLParser

from packing.formats.tables.table import Numeric, Row, Sheet

_WIDEST_GAP = 256  # columns that one merged cell may skip


def is_markup(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?table\b", text, re.IGNORECASE))


def read_markup(text: str) -> list[Sheet]:
    parser = _Tables()
    parser.feed(text)
    parser.close()
    return [
        Sheet(title, [Row(number, cells) for number, cells in enumerate(rows, 1) if any(cells)])
        for title, rows in parser.tables
    ]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[str]]]] = []
        self._title = ""
        self._row: list[str] = []
        self._parts: list[str] | None = None  # of the open cell
        self._numeric = False
        self._span = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        values = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        numbers = {name: min(int(text[:6]), _WIDEST_GAP) for name, text in values.items() if text.isdecimal()}
        self.handle_endtag(tag)  # HTML lets end tags be left out
        if tag == "worksheet":
            self._title = values.get("name", "")
        elif tag == "table":
            self.tables.append((self._title or f"Table {len(self.tables) + 1}", []))
        elif tag in ("tr", "row") and self.tables:
            self._row = []
            self.tables[-1][1].append(self._row)
        elif tag in ("td", "th", "cell"):
            self._row += [""] * (numbers.get("index", 0) - 1 - len(self._row))
            self._parts, self._numeric = [], False
            self._span = numbers.get("colspan", numbers.get("mergeacross", 0) + 1)
        elif tag == "data":
            self._numeric = values.get("type") == "Number"
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self._parts is not None and tag.rpartition(":")[2] in ("td", "th", "cell", "tr", "row", "table"):
            text = " ".join("".join(self._parts).split())
            self._row += [Numeric(text) if self._numeric else text, *[""] * (self._span - 1)]
            self._parts = None

    def handle_data(self, data: str) -> None:
        if self._parts is not None:
            self._parts.append(data)
