"""Show that model (66) is unbounded."""

from itertools import permutations

Vector = list[float]


def runaway(nominal: float, p: float, target: float) -> tuple[float, Vector]:
    """Task 1. (x, y) with x ≥ target, x ≤ nominal + y[0] + y[1], y[0] − y[1] = p and y ≥ 0."""
    return target, [max(p, 0) + target, max(-p, 0) + target]


def ray(D: list[Vector], d: Vector) -> Vector:
    """Task 2. Weights r ≥ 0, one for each row of D, with Dᵀr = 0 and d·r > 0."""
    for i, j, k in permutations(range(len(D)), 3):
        weights = cross(D[j], D[k]), cross(D[k], D[i]), cross(D[i], D[j])
        if min(weights) >= 0 and any(weights):
            r = [0] * len(D)
            r[i], r[j], r[k] = weights
            return r  # 0 is strictly inside, so every entry of d is positive, and so is d·r.
    raise ValueError("the polygon is not bounded")


def repaired(nominal: float, p: float, low: float, high: float) -> tuple[float, Vector]:
    """Task 3. The largest x of the repaired model on [low, high], and the y that allows it."""
    y = [max(-p, 0), max(p, 0)]
    return nominal - (high * y[0] - low * y[1]), y


def cross(u: Vector, v: Vector) -> float:
    return u[0] * v[1] - u[1] * v[0]
