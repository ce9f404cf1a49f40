"""The robust counterpart of any constraint."""

from collections.abc import Callable

Vector = list[float]
Matrix = list[list[float]]


def exposure(P: Matrix, x: Vector) -> Vector:
    """Task 1. The transpose of P times x: one entry for each factor."""
    return [dot(column, x) for column in zip(*P, strict=True)]


def worst_left_side(a: Vector, P: Matrix, x: Vector, support: Callable[[Vector], float]) -> float:
    """Task 2. The largest value of (a + Pζ)·x over the set with that support function."""
    return dot(a, x) + support(exposure(P, x))


def box_counterpart(a: Vector, P: Matrix, b: float) -> tuple[Matrix, Vector]:
    """Task 3. Rows G and right sides h, over the variables x and then u."""
    k = len(P[0])
    G, h = [a + [1] * k], [b]
    for j in range(k):
        for sign in (1, -1):
            G.append([sign * row[j] for row in P] + [-(i == j) for i in range(k)])
            h.append(0)
    return G, h


def dot(u: Vector, v: Vector) -> float:
    return sum(a * b for a, b in zip(u, v, strict=True))
