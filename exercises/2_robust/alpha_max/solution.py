"""How much uncertainty is too much?"""

import math

Vector = list[float]


def support(points: list[Vector], v: Vector) -> float:
    """Task 1. The largest value of v·ζ over the mixtures of the points."""
    return max(sum(a * z for a, z in zip(v, point, strict=True)) for point in points)


def losses(P: list[Vector], points: list[Vector]) -> Vector:
    """Task 2. For each row of P, how fast the robust capacity falls as alpha grows."""
    return [support(points, [-p for p in row]) for row in P]


def alpha_max(nominal: Vector, P: list[Vector], points: list[Vector]) -> float:
    """Task 3. The largest alpha at which no robust capacity is negative, or math.inf."""
    arcs = zip(nominal, losses(P, points), strict=True)
    return min((c / loss for c, loss in arcs if loss > 0), default=math.inf)
