"""Showing the bounds of a long solve on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from armfp._cli.output import console, print_error
from armfp._models.clock import Progress
from armfp._views.page import decimal

_SECONDS_BETWEEN_LINES = 5


def _bounds(model: str, lower: float, upper: float) -> str:
    return f"{model}: between {decimal(lower)} and {decimal(upper)}"


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """A spinner in a terminal; elsewhere, a line every few seconds."""
    if not sys.stderr.isatty():
        yield _Log()
        return
    from rich import progress

    columns = progress.SpinnerColumn(), progress.TimeElapsedColumn(), "{task.description}"
    with progress.Progress(*columns, console=console(stderr=True), transient=True) as display:
        task = display.add_task("solving")
        yield lambda *state: display.update(
            task, description=f"{_bounds(*state)} (Ctrl-C stops with these bounds)"
        )


class _Log:
    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, model: str, lower: float, upper: float) -> None:
        if time.monotonic() - self._last >= _SECONDS_BETWEEN_LINES:
            self._last = time.monotonic()
            print_error(_bounds(model, lower, upper))
