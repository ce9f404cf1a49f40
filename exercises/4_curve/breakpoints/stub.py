"""Every breakpoint, from a few solves."""

from collections.abc import Callable
from fractions import Fraction

Line = tuple[Fraction, Fraction]
Solver = Callable[[Fraction], Line]


def height(line: Line, alpha: Fraction) -> Fraction:
    """Given: the value of a line at alpha."""
    return line[0] + line[1] * alpha


def crossing(first: Line, second: Line) -> Fraction:
    """Given: the alpha at which two lines of different slopes meet."""
    return (second[0] - first[0]) / (first[1] - second[1])


def line_below(left: Line, right: Line, solve: Solver) -> Line | None:
    """Task 1. A line that is strictly lower where `left` and `right` cross, or None."""
    raise NotImplementedError


def breakpoints(solve: Solver, alpha_max: Fraction) -> list[Fraction]:
    """Task 2. The points strictly inside (0, alpha_max) where the slope changes, in order."""
    raise NotImplementedError
