"""The worst point of an ellipsoid."""


def worst_case(row: list[float]) -> list[float]:
    """Task 1. A point ζ of length at most 1 that makes row·ζ least."""
    raise NotImplementedError


def robust_capacity(nominal: float, row: list[float]) -> float:
    """Task 2. The least value of nominal + row·ζ over the unit ball."""
    raise NotImplementedError


def stretched_worst_case(row: list[float], radii: list[float]) -> list[float]:
    """Task 3. The point that makes row·ζ least, where the squares of ζ[j] / radii[j] sum to ≤ 1."""
    raise NotImplementedError
