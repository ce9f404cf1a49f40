"""Every cut is a line."""

import math
from itertools import combinations

Arcs = list[tuple[int, int]]
Matrix = list[list[float]]


def sides(n: int) -> list[set[int]]:
    """Given: the source side of every cut."""
    return [{0, *some} for size in range(n - 1) for some in combinations(range(1, n - 1), size)]


def cut_line(arcs: Arcs, nominal: list[float], P: Matrix, side: set[int]) -> tuple[float, float]:
    """Task 1. (intercept, slope) of the cut's robust capacity over the ball, as a line in alpha."""
    cut = [a for a, (tail, head) in enumerate(arcs) if tail in side and head not in side]
    return sum(nominal[a] for a in cut), -sum(math.hypot(*P[a]) for a in cut)


def static_value(n: int, arcs: Arcs, nominal: list[float], P: Matrix, alpha: float) -> float:
    """Task 2. The value of the best flow that fits every ζ in the ball, at this scale."""
    lines = [cut_line(arcs, nominal, P, side) for side in sides(n)]
    return min(intercept + slope * alpha for intercept, slope in lines)


def marginal_change(n: int, arcs: Arcs, nominal: list[float], P: Matrix, alpha: float) -> float:
    """Task 3. The slope of the static value just to the right of alpha."""
    lines = [cut_line(arcs, nominal, P, side) for side in sides(n)]
    return min(lines, key=lambda line: (round(line[0] + line[1] * alpha, 9), line[1]))[1]
