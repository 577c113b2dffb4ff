"""A benchmark file as lines of whole numbers."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from packing.model.errors import InputError

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n|\Z)")
_WHOLE = re.compile(r"[0-9]{1,18}")
_PADDING = " \t\r\n\ufeff\x1a\xa0"  # old files end in DOS's end-of-file mark
_OPENING_LINES = 5  # enough to tell all layouts apart


def opening_shape(text: str) -> tuple[int, ...]:
    """How many numbers each of the first lines starts with."""
    return tuple(len(_leading_numbers(words)) for _, words in islice(_filled_lines(text), _OPENING_LINES))


class Lines:
    """A cursor over the lines that are not blank. In a `labelled` file, text may follow the numbers."""

    def __init__(self, text: str, *, labelled: bool) -> None:
        self._lines = _filled_lines(text)
        self._labelled = labelled
        self._next = next(self._lines, None)
        self.number = 0

    @property
    def at_end(self) -> bool:
        return self._next is None

    def take(self, fields: str, *, may_lack: int = 0) -> list[int]:
        """The next line, which must hold one number for each of the comma-separated `fields`."""
        if self._next is None:
            raise InputError(f"it ends after line {self.number}, where a line of {fields} is due")
        self.number, words = self._next
        self._next = next(self._lines, None)
        numbers = _leading_numbers(words)
        lacking = fields.count(",") + 1 - len(numbers)
        if not 0 <= lacking <= may_lack or (len(numbers) < len(words) and not self._labelled):
            raise InputError(f'line {self.number} should hold {fields} and reads "{" ".join(words)[:60]}"')
        return numbers

    def take_count(self, what: str) -> int:
        (count,) = self.take(f"the number of {what}")
        if count == 0:
            raise InputError(f"line {self.number} announces no {what}")
        return count

    def take_rows(self, count: int, fields: str) -> list[list[int]]:
        return [self.take(fields) for _ in range(count)]

    def expect_end(self) -> None:
        if self._next is not None:
            raise InputError(f"line {self._next[0]} comes after all that the file announces")


def _filled_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(_LINE.finditer(text), 1):
        if words := line[0].strip(_PADDING).split():
            yield number, words


def _leading_numbers(words: list[str]) -> list[int]:
    return [int(word) for word in takewhile(_WHOLE.fullmatch, words)]
