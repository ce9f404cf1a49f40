"""Refute inequality (40)."""

import math
from itertools import combinations

Vector = list[float]


def sides(n: int) -> list[set[int]]:
    """Given: the source side of every cut."""
    return [{0, *some} for size in range(n - 1) for some in combinations(range(1, n - 1), size)]


def counterexample(nominal: float, row: Vector) -> tuple[float, Vector]:
    """Task 1. A flow that (40) allows, and a ζ in the ball at which it exceeds the capacity."""
    return nominal + math.hypot(*row), worst_case(row)


def audit(nominal: Vector, P: list[Vector], flow: Vector) -> tuple[int, Vector] | None:
    """Task 2. An arc's index and a ζ in the ball at which it overflows, or None."""
    for a, row in enumerate(P):
        if flow[a] > nominal[a] - math.hypot(*row):
            return a, worst_case(row)
    return None


def refuting_cut(
    n: int, arcs: list[tuple[int, int]], nominal: Vector, claimed: float
) -> set[int] | None:
    """Task 3. A side which shows that no robust flow has the claimed value, or None."""
    for side in sides(n):
        cut = [a for a, (tail, head) in enumerate(arcs) if tail in side and head not in side]
        if sum(nominal[a] for a in cut) < claimed:
            return side
    return None


def worst_case(row: Vector) -> Vector:
    length = math.hypot(*row)
    return [-p / length if length else 0 for p in row]
