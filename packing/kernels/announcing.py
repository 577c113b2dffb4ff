"""Telling whoever waits that a kernel has to be compiled first. Listening loads no Numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

MISS_LISTENERS: list[Callable[[Callable[..., object]], object]] = []  # each is given the kernel


@contextmanager
def on_first_compile(announce: Callable[[], object]) -> Iterator[None]:
    """Within this context, call `announce` when a kernel is first found missing from the cache."""
    waiting = [announce]

    def once(_: object) -> None:
        while waiting:
            waiting.pop()()

    MISS_LISTENERS.append(once)
    try:
        yield
    finally:
        MISS_LISTENERS.remove(once)
