"""The worst point of an ellipsoid."""

import math


def worst_case(row: list[float]) -> list[float]:
    """Task 1. A point ζ of length at most 1 that makes row·ζ least."""
    length = math.hypot(*row)
    return [-p / length if length else 0 for p in row]


def robust_capacity(nominal: float, row: list[float]) -> float:
    """Task 2. The least value of nominal + row·ζ over the unit ball."""
    return nominal - math.hypot(*row)


def stretched_worst_case(row: list[float], radii: list[float]) -> list[float]:
    """Task 3. The point that makes row·ζ least, where the squares of ζ[j] / radii[j] sum to ≤ 1."""
    stretched = [p * r for p, r in zip(row, radii, strict=True)]
    return [r * u for r, u in zip(radii, worst_case(stretched), strict=True)]
