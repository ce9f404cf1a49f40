"""Refute inequality (40)."""

from itertools import combinations

Vector = list[float]


def sides(n: int) -> list[set[int]]:
    """Given: the source side of every cut."""
    return [{0, *some} for size in range(n - 1) for some in combinations(range(1, n - 1), size)]


def counterexample(nominal: float, row: Vector) -> tuple[float, Vector]:
    """Task 1. A flow that (40) allows, and a ζ in the ball at which it exceeds the capacity."""
    raise NotImplementedError


def audit(nominal: Vector, P: list[Vector], flow: Vector) -> tuple[int, Vector] | None:
    """Task 2. An arc's index and a ζ in the ball at which it overflows, or None."""
    raise NotImplementedError


def refuting_cut(
    n: int, arcs: list[tuple[int, int]], nominal: Vector, claimed: float
) -> set[int] | None:
    """Task 3. A side which shows that no robust flow has the claimed value, or None."""
    raise NotImplementedError
