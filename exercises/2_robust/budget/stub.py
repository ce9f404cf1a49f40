"""A budget of bad luck."""


def worst_case(row: list[float], gamma: float) -> list[float]:
    """Task 1. A point of the budget set that makes row·ζ least. gamma may be fractional."""
    raise NotImplementedError


def robust_capacity(nominal: float, row: list[float], gamma: float) -> float:
    """Task 2. The least value of nominal + row·ζ over the budget set."""
    raise NotImplementedError


def best_price(row: list[float], gamma: float) -> float:
    """Task 3. A price θ ≥ 0 that makes gamma * θ + Σ max(0, |row[j]| − θ) least."""
    raise NotImplementedError
