"""What waiting is worth: k − √k."""

import math
from fractions import Fraction

Vector = list[float]


def worst_day(deviation: Vector) -> Vector:
    """Task 1. The ζ in the unit ball that makes the total capacity of the arcs least."""
    length = math.hypot(*deviation)
    return [-d / length for d in deviation]


def best_rule(nominal: Vector, deviation: Vector) -> tuple[Vector, list[Vector]]:
    """Task 2. (x0, Y) of a feasible affine rule with the greatest guarantee."""
    k = len(nominal)
    Y = [[deviation[a] if j == a else 0 for j in range(k)] for a in range(k)]
    return nominal, Y


def arcs_needed(share: Fraction) -> int:
    """Task 3. The least k with k − √k ≥ share * k."""
    return math.ceil(1 / (1 - share) ** 2)
