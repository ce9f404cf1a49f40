"""The worst cut."""

from itertools import combinations

Arcs = list[tuple[int, int]]
Vector = list[float]
Matrix = list[list[float]]


def sides(n: int) -> list[set[int]]:
    """Given: the source side of every cut."""
    return [{0, *some} for size in range(n - 1) for some in combinations(range(1, n - 1), size)]


def leaving(arcs: Arcs, side: set[int]) -> list[int]:
    """Given: the indices of the arcs that leave a side."""
    return [a for a, (tail, head) in enumerate(arcs) if tail in side and head not in side]


def worst_capacity(arcs: Arcs, nominal: Vector, P: Matrix, side: set[int]) -> float:
    """Task 1. The least capacity of one cut over the box."""
    raise NotImplementedError


def worst_day(n: int, arcs: Arcs, nominal: Vector, P: Matrix) -> Vector:
    """Task 2. A ζ in the box at which the maximum flow is least."""
    raise NotImplementedError


def value_of_waiting(n: int, arcs: Arcs, nominal: Vector, P: Matrix) -> float:
    """Task 3. The adjustable value less the static value."""
    raise NotImplementedError
