"""Every cut is a line."""

from itertools import combinations

Arcs = list[tuple[int, int]]
Matrix = list[list[float]]


def sides(n: int) -> list[set[int]]:
    """Given: the source side of every cut."""
    return [{0, *some} for size in range(n - 1) for some in combinations(range(1, n - 1), size)]


def cut_line(arcs: Arcs, nominal: list[float], P: Matrix, side: set[int]) -> tuple[float, float]:
    """Task 1. (intercept, slope) of the cut's robust capacity over the ball, as a line in alpha."""
    raise NotImplementedError


def static_value(n: int, arcs: Arcs, nominal: list[float], P: Matrix, alpha: float) -> float:
    """Task 2. The value of the best flow that fits every ζ in the ball, at this scale."""
    raise NotImplementedError


def marginal_change(n: int, arcs: Arcs, nominal: list[float], P: Matrix, alpha: float) -> float:
    """Task 3. The slope of the static value just to the right of alpha."""
    raise NotImplementedError
