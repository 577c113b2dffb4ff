"""The clock that time limits run on. It stands still while kernels compile.

Otherwise the first solve after an install would spend its whole limit compiling, and search nothing.
"""

import time


class Clock:
    def __init__(self) -> None:
        self._pauses = 0
        # One tuple, so that other threads read both halves of one moment.
        self._state: tuple[float, float | None] = (0.0, None)

    def now(self) -> float:
        lost, paused_at = self._state
        return (time.perf_counter() if paused_at is None else paused_at) - lost

    def pause(self) -> None:
        self._pauses += 1
        if self._pauses == 1:
            self._state = (self._state[0], time.perf_counter())

    def resume(self) -> None:
        self._pauses -= 1
        if self._pauses == 0:
            self._state = (time.perf_counter() - self.now(), None)


CLOCK = Clock()
