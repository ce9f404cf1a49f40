"""A budget of bad luck."""


def worst_case(row: list[float], gamma: float) -> list[float]:
    """Task 1. A point of the budget set that makes row·ζ least. gamma may be fractional."""
    zeta = [0.0] * len(row)
    left = gamma
    for j in sorted(range(len(row)), key=lambda j: -abs(row[j])):
        spent = min(1, left)
        zeta[j] = -spent if row[j] > 0 else spent
        left -= spent
    return zeta


def robust_capacity(nominal: float, row: list[float], gamma: float) -> float:
    """Task 2. The least value of nominal + row·ζ over the budget set."""
    return nominal + sum(p * z for p, z in zip(row, worst_case(row, gamma), strict=True))


def best_price(row: list[float], gamma: float) -> float:
    """Task 3. A price θ ≥ 0 that makes gamma * θ + Σ max(0, |row[j]| − θ) least."""
    sizes = sorted(map(abs, row), reverse=True)
    return sizes[int(gamma)] if gamma < len(row) else 0
