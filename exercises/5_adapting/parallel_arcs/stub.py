"""What waiting is worth: k − √k."""

from fractions import Fraction

Vector = list[float]


def worst_day(deviation: Vector) -> Vector:
    """Task 1. The ζ in the unit ball that makes the total capacity of the arcs least."""
    raise NotImplementedError


def best_rule(nominal: Vector, deviation: Vector) -> tuple[Vector, list[Vector]]:
    """Task 2. (x0, Y) of a feasible affine rule with the greatest guarantee."""
    raise NotImplementedError


def arcs_needed(share: Fraction) -> int:
    """Task 3. The least k with k − √k ≥ share * k."""
    raise NotImplementedError
