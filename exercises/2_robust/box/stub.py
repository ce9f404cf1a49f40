"""The worst case over a box."""


def worst_case(row: list[float]) -> list[float]:
    """Task 1. A point ζ with every entry in [−1, 1] that makes row·ζ least."""
    raise NotImplementedError


def robust_capacity(nominal: float, row: list[float]) -> float:
    """Task 2. The least value of nominal + row·ζ over the box."""
    raise NotImplementedError


def robust_capacities(nominal: list[float], P: list[list[float]], alpha: float) -> list[float]:
    """Task 3. For each arc a, the least value of nominal[a] + alpha * P[a]·ζ over the box."""
    raise NotImplementedError
