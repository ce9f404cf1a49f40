"""Time limits and progress reports for long solves."""

import math
import time
from collections.abc import Callable

from armfp._errors import InputError

Progress = Callable[[str, float, float], None]
"""Called with a model's name, and a lower and an upper bound on its value."""


class OutOfTime(Exception):
    """The time limit has passed."""


class Clock:
    def __init__(self, model: str, seconds: float | None, progress: Progress | None) -> None:
        if seconds is not None and not seconds >= 0:
            raise InputError(f"the time limit is {seconds}. Give a number of seconds, such as 30.")
        self._model = model
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        self._progress = progress

    def seconds_left(self) -> float:
        """The time that remains. Raises OutOfTime if none does."""
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise OutOfTime
        return left

    def report(self, lower: float, upper: float) -> None:
        """Pass on the bounds so far. Raises OutOfTime if no time remains."""
        if self._progress:
            self._progress(self._model, lower, upper)
        self.seconds_left()

    def part(self, share: float, most: float) -> "Clock":
        """A silent clock for a first step, which gets a share of the time that remains."""
        left = max(self._deadline - time.monotonic(), 0)
        return Clock(self._model, min(share * left, most), None)


def status_of(stop: BaseException) -> str:
    """The status of a result that `stop` cut short."""
    return "time-limit" if isinstance(stop, OutOfTime) else "interrupted"
