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
    cut = leaving(arcs, side)
    return sum(nominal[a] for a in cut) - sum(map(abs, summed_row(P, cut)))


def worst_day(n: int, arcs: Arcs, nominal: Vector, P: Matrix) -> Vector:
    """Task 2. A ζ in the box at which the maximum flow is least."""
    worst = min(sides(n), key=lambda side: worst_capacity(arcs, nominal, P, side))
    return [-1 if p > 0 else 1 for p in summed_row(P, leaving(arcs, worst))]


def value_of_waiting(n: int, arcs: Arcs, nominal: Vector, P: Matrix) -> float:
    """Task 3. The adjustable value less the static value."""
    robust = [c - sum(map(abs, row)) for c, row in zip(nominal, P, strict=True)]
    static = min(sum(robust[a] for a in leaving(arcs, side)) for side in sides(n))
    return min(worst_capacity(arcs, nominal, P, side) for side in sides(n)) - static


def summed_row(P: Matrix, cut: list[int]) -> Vector:
    return [sum(P[a][j] for a in cut) for j in range(len(P[0]))]
