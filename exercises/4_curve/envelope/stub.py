"""The lower envelope."""

from fractions import Fraction

Line = tuple[int, int]


def crossing(first: Line, second: Line) -> Fraction | None:
    """Task 1. The alpha at which two lines (intercept, slope) meet, or None for equal slopes."""
    raise NotImplementedError


def lowest(lines: list[Line], alpha: Fraction) -> list[int]:
    """Task 2. The indices of all the lines that are least at alpha."""
    raise NotImplementedError


def envelope(lines: list[Line], alpha_max: int) -> list[Line]:
    """Task 3. The line of each piece of the lower envelope on [0, alpha_max], left to right."""
    raise NotImplementedError
