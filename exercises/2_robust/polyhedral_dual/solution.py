"""A polyhedron, by duality."""

from fractions import Fraction
from itertools import combinations

Matrix = list[list[int]]


def dual_bound(D: Matrix, d: list[int], v: list[int], y: list) -> float | None:
    """Task 1. The bound on v·ζ that the multipliers y prove, or None if they are not valid."""
    combined = [dot(column, y) for column in zip(*D, strict=True)]
    if min(y) < 0 or combined != list(v):
        return None
    return dot(d, y)


def best_multipliers(D: Matrix, d: list[int], v: list[int]) -> list:
    """Task 2. Valid multipliers, one for each row of D, with the least bound. D has two columns."""
    valid = []
    for i, k in combinations(range(len(D)), 2):
        (a, b), (e, f) = D[i], D[k]
        if determinant := a * f - b * e:
            y = [Fraction(0)] * len(D)
            y[i] = Fraction(v[0] * f - v[1] * e, determinant)
            y[k] = Fraction(a * v[1] - b * v[0], determinant)
            if dual_bound(D, d, v, y) is not None:
                valid.append(y)
    return min(valid, key=lambda y: dual_bound(D, d, v, y))


def robust_capacity(nominal: int, row: list[int], D: Matrix, d: list[int]) -> float:
    """Task 3. The least value of nominal + row·ζ over the polygon Dζ ≤ d."""
    return nominal - dot(d, best_multipliers(D, d, [-p for p in row]))


def dot(u: list, v: list) -> float:
    return sum(a * b for a, b in zip(u, v, strict=True))
